//! Terrain: a height field drawn as tessellated patches, under four materials and sand.

mod ceilings;
mod ground;
mod materials;
mod patches;
mod ranges;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use self::{
    ground::Ground,
    patches::{Cover, Patch},
    ranges::Ranges,
};
use super::{gbuffer::GBuffer, grass::Meadow, sand::Prints};
use crate::{
    gpu::{self, Device, Geometry, Sampler, Texture, shaders},
    graph::{Cull, Draw, Image},
    render::{
        context::FrameContext,
        environment::sky::Sky,
        resources::{cache::SharedCache, grid::grid},
        shadows::sun::GroundShadow,
    },
    scene::{GroundMaterial, HeightField, Picture, Terrain},
    shader_struct,
};

/// Cells along a patch's side where the device does not tessellate.
const GRID_CELLS: u32 = 32;
/// A sea level that nothing lies beneath.
const NO_SEA: f32 = -1e30;

shader_struct! {
    struct Field {
        materials: [Vec4; 4],
        roughnesses: Vec4,
        square: Vec3,
        edge_angle: f32,
        sand_color: Vec3,
        sea_level: f32,
        window_center: Vec2,
        window_width: f32,
        samples: f32,
        map_texels: f32,
        _pad: [f32; 3],
    }
}

#[derive(Default)]
pub struct TerrainRenderer {
    grounds: SharedCache<HeightField, Ground>,
    materials: SharedCache<[GroundMaterial; 4], [Texture; 2]>,
    sand_ranges: SharedCache<Picture, Ranges>,
    /// Made on first use, and only where the device does not tessellate.
    grid: Option<Geometry>,
}

/// This frame's terrain, ready to draw.
pub struct TerrainFrame<'a> {
    pub terrain: &'a Terrain,
    pub shadow: GroundShadow,
    pub heights: Image,
    slopes: Image,
    materials: [Image; 2],
    blend_map: Image,
    sand_map: Image,
    patches: Vec<(Cover, Patch)>,
    sea_level: f32,
    grid: Option<Geometry>,
}

impl TerrainRenderer {
    pub fn forget(&mut self) {
        self.grounds.values_mut().for_each(Ground::forget);
    }

    /// Brings the ground's shadow up to date, and picks the patches in view.
    pub fn update<'a>(&mut self, cx: &mut FrameContext<'a>, sky: &Sky) -> gpu::Result<Option<TerrainFrame<'a>>> {
        let FrameContext { device, scene, view, settings, placeholders, .. } = *cx;
        let (graph, maps) = (&mut *cx.graph, &mut *cx.maps);
        self.grounds.sweep();
        self.materials.sweep();
        self.sand_ranges.sweep();
        let Some(terrain) = &scene.terrain else { return Ok(None) };
        if self.grid.is_none() && !device.adapter().tessellates_terrain() {
            self.use_grid(device)?;
        }
        let ground = self.grounds.get_or_make(&terrain.ground, || Ground::new(device, &terrain.ground))?;
        let materials = self.materials.get_or_make(&terrain.materials, || {
            materials::upload(device, &terrain.materials, settings.decodes_late())
        })?;

        let (sand_map, all_sand) = (terrain.sand.as_ref().and_then(|sand| sand.map.as_ref()), Ranges::everywhere(1.0));
        let sand_ranges = match sand_map {
            Some(map) => Some(&*self.sand_ranges.get_or_make(map, || Ok::<_, gpu::Error>(Ranges::of_red(map)))?),
            None => terrain.sand.as_ref().map(|_| &all_sand),
        };
        // What lies too deep under the sea to be seen is left out.
        let (lens, sea) = (&view.lens, scene.waters.iter().find(|water| water.area.is_none()));
        let floor = sea.filter(|sea| lens.eye.y > sea.level).map_or(f32::MIN, |sea| sea.level - sea.clarity);
        let patches = ground.quadtree.select(lens, terrain.ground.height_at(lens.eye.xz()), floor, sand_ranges);

        let heights = graph.texture(&ground.heights);
        Ok(Some(TerrainFrame {
            terrain,
            shadow: ground.cast_shadow(graph, &heights, sky.to_light(), view.moment.is_cut()),
            heights,
            slopes: graph.texture(&ground.slopes),
            materials: materials.each_ref().map(|texture| graph.texture(texture)),
            blend_map: maps.get(graph, terrain.blend_map.as_ref(), &placeholders.black)?,
            sand_map: maps.get(graph, sand_map, &placeholders.white)?,
            patches,
            sea_level: sea.map_or(NO_SEA, |sea| sea.level),
            grid: self.grid.clone(),
        }))
    }

    pub fn use_grid(&mut self, device: &Arc<Device>) -> gpu::Result<()> {
        self.grid = Some(grid(device, "terrain.grid", UVec2::splat(GRID_CELLS))?);
        Ok(())
    }
}

impl TerrainFrame<'_> {
    pub fn draw(
        &self,
        cx: &mut FrameContext<'_>,
        gbuffer: &mut GBuffer,
        meadow: &Meadow,
        prints: Option<&Prints>,
        sky: &Sky,
    ) {
        let (graph, view, settings) = (&mut *cx.graph, cx.view, cx.settings);
        let materials = self.terrain.materials.each_ref();
        let field = Field {
            materials: materials.map(|material| material.color.extend(material.tile.max(1e-3).recip())),
            roughnesses: materials.map(|material| material.roughness).into(),
            square: self.shadow.square,
            edge_angle: view.lens.pixel_angle * settings.terrain_edge,
            sand_color: self.terrain.sand.as_ref().map_or(Vec3::ZERO, |sand| sand.color),
            sea_level: self.sea_level,
            window_center: prints.map_or(Vec2::ZERO, |prints| prints.center),
            window_width: prints.map_or(1.0, |prints| prints.width),
            samples: self.heights.size().x as f32,
            map_texels: self.materials[0].size().as_vec2().element_product().sqrt(),
            _pad: [0.0; 3],
        };
        let patches: Vec<_> = self.patches.iter().map(|(_, patch)| *patch).collect();
        let (field, patches) = (graph.upload("terrain.field", &[field]), graph.upload("terrain.patches", &patches));

        let (name, surface) = ("gbuffer.terrain", &*shaders::TERRAIN_SURFACE_FRAG);
        let (pass, draw) = match &self.grid {
            None => {
                let stages = [
                    &*shaders::TERRAIN_PATCH_VERT,
                    &shaders::TERRAIN_PATCH_TESC,
                    &shaders::TERRAIN_PATCH_TESE,
                    surface,
                ];
                (graph.graphics(name, &stages), Draw::vertices(1))
            }
            Some(grid) => (
                graph.graphics(name, &[&shaders::TERRAIN_GRID_VERT, surface]).constants(&GRID_CELLS),
                Draw::geometry(grid),
            ),
        };
        let mut first = 0;
        let draws = self.patches.chunk_by(|one, next| one.0 == next.0).map(|alike| {
            let instances = first..first + alike.len() as u32;
            first = instances.end;
            Draw { cull: Cull::Back, instances, variant: alike[0].0 as u32, ..draw.clone() }
        });
        pass.instances(&patches)
            .with(|pass| view.bind(pass))
            .read("sky", &sky.data)
            .read("field", &field)
            .read("ground_heights", &self.heights)
            .sample("ground_slopes", &self.slopes, Sampler::Linear)
            .sample("blend_map", &self.blend_map, Sampler::Linear)
            .sample("sand_map", &self.sand_map, Sampler::Linear)
            .sample("material_colors", &self.materials[0], settings.texture_sampler(settings.anisotropy))
            .sample("material_normals", &self.materials[1], settings.texture_sampler(settings.anisotropy))
            .sample("prints", prints.map_or(&cx.placeholders.black, |prints| &prints.image), Sampler::LinearRepeat)
            .with(|pass| meadow.bind(pass))
            .specialize("HAS_GRASS", self.terrain.grass.is_some())
            .specialize("HAS_MICRO_OCCLUSION", self.terrain.micro_occlusion)
            .specialize("DECODES_LATE", settings.decodes_late())
            .specialize("IS_ANISOTROPIC", settings.anisotropy > 1 && cx.device.adapter().has_anisotropy)
            .specialize("BLENDS_BANDS", settings.is_detailed)
            .specialize("PRINT_SHADOW_STEPS", settings.print_shadow_steps)
            .with(|pass| gbuffer.attach(pass))
            .draw(draws);
    }
}
