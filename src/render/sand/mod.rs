//! Sand: a height field drawn as tessellated patches, displaced by a window of footprints.

mod ground;
mod patches;
mod prints;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use self::{ground::Ground, patches::Patch, prints::PrintWindow};
use super::{
    cache::SharedCache,
    gbuffer::GBuffer,
    settings::Settings,
    shadows::GroundShadow,
    sky::Sky,
    view::{Lens, View},
};
use crate::{
    gpu::{self, Device, Geometry, Sampler, shaders},
    graph::{Buffer, Cull, Draw, Graph, Image},
    scene::{HeightField, Scene},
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
    field: Buffer<Field>,
    patches: Buffer<Patch>,
    patch_count: u32,
    grid: Option<Geometry>,
    print_shadow_steps: u32,
}

impl SandRenderer {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), grounds: SharedCache::default(), window: None, grid: None }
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
        let Some(sand) = &scene.sand else { return Ok(None) };
        if self.grid.is_none() && !self.device.adapter().has_tessellation {
            self.grid = Some(grid(&self.device)?);
        }
        let window = self.window.get_or_insert_with(|| PrintWindow::new(settings.print_window));
        let window_center = (lens.eye + lens.forward * window.width() * WINDOW_LEAD).xz();
        let prints = window.stamp(graph, sand, scene.time, window_center);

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
