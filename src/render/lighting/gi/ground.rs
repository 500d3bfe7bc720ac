//! The terrain as rays see it: a small map of its mean colours.

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use super::proxy::pack_roots;
use crate::{
    gpu::{self, Device, Format, ImageDesc, Texture},
    render::resources::{cache::address, pictures},
    scene::{Bounds, Picture, Terrain, Water},
};

const SIDE: u32 = 256;

pub struct GroundColors {
    /// Square roots.
    pub texture: Texture,
    pub bounds: Bounds,
    made_for: Identity,
}

type Identity = ([Option<usize>; 5], Vec<Vec3>);

fn identity(terrain: &Terrain, waters: &[Water]) -> Identity {
    let (sand, grass) = (terrain.sand.as_ref(), terrain.grass.as_ref());
    let maps = [terrain.blend_map.as_ref(), sand.and_then(|it| it.map.as_ref()), grass.and_then(|it| it.map.as_ref())];
    let [blend, sand_map, grass_map] = maps.map(|map| map.map(address));
    let colors = sand.map(|it| it.color).into_iter().chain(grass.map(|it| it.color));
    let addresses = [Some(address(&terrain.ground)), Some(address(&terrain.materials)), blend, sand_map, grass_map];
    (addresses, colors.chain(waters.iter().map(|it| it.color)).collect())
}

impl GroundColors {
    pub fn is_of(&self, terrain: &Terrain, waters: &[Water]) -> bool {
        self.made_for == identity(terrain, waters)
    }

    pub fn new(device: &Arc<Device>, terrain: &Terrain, waters: &[Water]) -> gpu::Result<Self> {
        let ground = &terrain.ground;
        let mean = |map: &Arc<Picture>| {
            let texels = map.pixels().iter().step_by(61).map(|it| pictures::linear_color(*it));
            texels.sum::<Vec3>() / map.pixels().len().div_ceil(61) as f32
        };
        let materials = terrain.materials.each_ref().map(|it| it.color * it.color_map.as_ref().map_or(Vec3::ONE, mean));
        let places = (0..SIDE * SIDE).map(|index| {
            let uv = (UVec2::new(index % SIDE, index / SIDE).as_vec2() + 0.5) / SIDE as f32;
            let point = ground.corner() + uv * ground.width();
            (uv, Vec3::new(point.x, ground.height_at(point), point.y))
        });
        let color = |(uv, point): (Vec2, Vec3)| {
            let read = |map: &Arc<Picture>| Vec3::from_slice(&map.nearest(uv).map(|byte| f32::from(byte) / 255.0));
            let cover = |map: &Option<Arc<Picture>>| map.as_ref().map_or(1.0, |map| read(map).x);
            let shares = terrain.blend_map.as_ref().map_or(Vec3::ZERO, read);
            let mut color = materials[0] * (1.0 - shares.element_sum()).max(0.0);
            color += glam::Mat3::from_cols(materials[1], materials[2], materials[3]) * shares;
            color = terrain.sand.iter().fold(color, |under, it| under.lerp(it.color, cover(&it.map)));
            color = terrain
                .grass
                .iter()
                .fold(color, |under, it| under.lerp(it.color.lerp(it.dry_color, 0.25), cover(&it.map)));
            let covers = |it: &&Water| {
                it.level > point.y && it.area.is_none_or(|[min, max]| point.xz().clamp(min, max.max(min)) == point.xz())
            };
            color = waters.iter().filter(covers).fold(color, |bed, it| it.color.lerp(bed, (point.y - it.level).exp()));
            pack_roots(color.extend(1.0))
        };
        let texels: Vec<_> = places.clone().map(color).collect();
        let desc = ImageDesc::new(UVec2::splat(SIDE), Format::R8G8B8A8_UNORM);
        Ok(Self {
            texture: Texture::new(device, "gi.ground", desc, bytemuck::cast_slice(&texels))?,
            bounds: Bounds::around(places.map(|it| it.1)).expect("the map has texels"),
            made_for: identity(terrain, waters),
        })
    }
}
