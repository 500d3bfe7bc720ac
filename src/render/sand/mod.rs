//! Sand: a height field drawn as tessellated patches, displaced by a window of footprints.

mod grass;
mod ground;
mod patches;
mod prints;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use self::{grass::Grass, ground::Ground, patches::Patch, prints::PrintWindow};
use super::{
    cache::SharedCache,
    gbuffer::GBuffer,
    settings::Settings,
    shadows::GroundShadow,
    sky::Sky,
    view::{Lens, View},
};
use crate::{
    gpu::{self, Device, Format, Geometry, ImageDesc, Sampler, Texture, shaders},
    graph::{Buffer, Cull, Draw, Graph, Image},
    scene::{HeightField, Picture, Scene},
    shader_struct,
};

/// The window lies this share of its width ahead of the eye, where more of it is seen.
const WINDOW_LEAD: f32 = 0.2;
/// Cells along a patch's side where the device cannot tessellate.
const GRID_CELLS: u32 = 32;

shader_struct! {
    struct Field { color: Vec3, ground_width: f32, window_center: Vec2, window_width: f32, edge_angle: f32 }
}

shader_struct! {
    struct GridNode { node: UVec2 }
}

pub(super) struct SandRenderer {
    device: Arc<Device>,
    grounds: SharedCache<HeightField, Ground>,
    turfs: SharedCache<Picture, (Texture, Geometry)>,
    window: Option<PrintWindow>,
    /// Made on first use, and only where the device cannot tessellate.
    grid: Option<Geometry>,
}

/// This frame's sand, ready to draw.
pub(super) struct SandFrame {
    pub prints: Image,
    pub shadow: GroundShadow,
    heights: Image,
    slopes: Image,
    turf: Option<(Image, Grass)>,
    field: Buffer<Field>,
    patches: Buffer<Patch>,
    patch_count: u32,
    grid: Option<Geometry>,
    print_shadow_steps: u32,
}

impl SandRenderer {
    pub fn new(device: &Arc<Device>) -> Self {
        Self {
            device: device.clone(),
            grounds: SharedCache::default(),
            turfs: SharedCache::default(),
            window: None,
            grid: None,
        }
    }

    pub fn forget(&mut self) {
        (self.grounds, self.window) = Default::default();
    }

    /// Brings the footprints and the ground's shadow up to date, and picks the patches in view.
    pub fn update(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        lens: &Lens,
        settings: &Settings,
    ) -> gpu::Result<Option<SandFrame>> {
        self.grounds.sweep();
        self.turfs.sweep();
        let Some(sand) = &scene.sand else { return Ok(None) };
        if self.grid.is_none() && !self.device.adapter().has_tessellation {
            self.grid = Some(grid(&self.device)?);
        }
        let window = self.window.get_or_insert_with(|| PrintWindow::new(settings.print_window));
        let window_center = (lens.eye + lens.forward * window.width() * WINDOW_LEAD).xz();
        let prints = window.stamp(graph, sand, scene.time, window_center);

        let turf = sand.turf.as_ref().map(|turf| {
            let desc = ImageDesc::new(turf.size(), Format::R8G8B8A8_UNORM);
            let upload = || {
                Ok::<_, gpu::Error>((
                    Texture::new(&self.device, "sand.turf", desc, turf.pixels().as_flattened())?,
                    grass::blades(&self.device)?,
                ))
            };
            let (texture, blades) = self.turfs.get_or_make(turf, upload)?;
            Ok((graph.texture(texture), Grass::select(graph, blades, &sand.ground, turf, lens, settings)))
        });
        let turf = turf.transpose()?;
        let ground = self.grounds.get_or_make(&sand.ground, || Ground::new(&self.device, &sand.ground))?;
        let heights = graph.texture(&ground.heights);
        let patches = ground.quadtree.select(lens, sand.ground.height_at(lens.eye.xz()));
        let field = Field {
            color: sand.color,
            ground_width: sand.ground.width(),
            window_center,
            window_width: window.width(),
            edge_angle: lens.pixel_angle * settings.sand_edge,
        };
        Ok(Some(SandFrame {
            prints,
            shadow: ground.cast_shadow(graph, &heights, scene.sun.map_or(Vec3::Y, |sun| -sun.direction)),
            heights,
            turf,
            slopes: graph.texture(&ground.slopes),
            field: graph.upload("sand.field", &[field]),
            patches: graph.upload("sand.patches", &patches),
            patch_count: patches.len() as u32,
            grid: self.grid.clone(),
            print_shadow_steps: settings.print_shadow_steps,
        }))
    }
}

impl SandFrame {
    pub fn draw(&self, graph: &mut Graph, gbuffer: &mut GBuffer, view: &View, sky: &Sky) {
        if let Some((turf, grass)) = &self.turf {
            graph
                .graphics("gbuffer.grass", &[&shaders::SAND_GRASS_VERT, &shaders::SAND_GRASS_FRAG])
                .instances(&grass.squares)
                .read("view", &view.data)
                .read("sky", &sky.data)
                .read("ground_heights", &self.heights)
                .sample("turf", turf, Sampler::Linear)
                .constants(&grass.meadow)
                .with(|pass| gbuffer.attach(pass))
                .draw(grass.draws.iter().cloned());
        }
        let (name, surface) = ("gbuffer.sand", &*shaders::SAND_SURFACE_FRAG);
        let (pass, draw) = match &self.grid {
            None => {
                let stages =
                    [&*shaders::SAND_PATCH_VERT, &shaders::SAND_PATCH_TESC, &shaders::SAND_PATCH_TESE, surface];
                (graph.graphics(name, &stages), Draw::vertices(1))
            }
            Some(grid) => (
                graph.graphics(name, &[&shaders::SAND_GRID_VERT, surface]).constants(&GRID_CELLS),
                Draw::geometry(grid),
            ),
        };
        pass.instances(&self.patches)
            .read("view", &view.data)
            .read("sky", &sky.data)
            .read("field", &self.field)
            .read("ground_heights", &self.heights)
            .sample("ground_slopes", &self.slopes, Sampler::Linear)
            .sample("prints", &self.prints, Sampler::LinearRepeat)
            .sample("turf", self.turf.as_ref().map_or(&self.slopes, |(turf, _)| turf), Sampler::Linear)
            .switch("HAS_TURF", self.turf.is_some())
            .switch("PRINT_SHADOW_STEPS", self.print_shadow_steps)
            .with(|pass| gbuffer.attach(pass))
            .draw([Draw { cull: Cull::Back, instances: 0..self.patch_count, ..draw }]);
    }
}

fn grid(device: &Arc<Device>) -> gpu::Result<Geometry> {
    let side = GRID_CELLS + 1;
    let nodes: Vec<_> =
        (0..side * side).map(|index| GridNode { node: UVec2::new(index % side, index / side) }).collect();
    let corners = (0..GRID_CELLS * GRID_CELLS).map(|cell| cell / GRID_CELLS * side + cell % GRID_CELLS);
    let indices: Vec<_> =
        corners.flat_map(|first| [0, side, side + 1, 0, side + 1, 1].map(|offset| first + offset)).collect();
    Geometry::new(device, "sand.grid", &nodes, &indices)
}
