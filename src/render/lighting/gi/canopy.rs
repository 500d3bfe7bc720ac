//! What stands in for the probes where they cost too much: a map from above of how much of the sky tall plants hide.
//! It is made once for the scenery, and is one tap to look up.

use std::sync::Arc;

use foldhash::HashMap;
use glam::{IVec2, UVec2, Vec2, Vec3, Vec3Swizzles};
use half::f16;

use super::{
    bindings::{Gi, ProbeData},
    proxy::{LEAST_FOLIAGE, is_foliage},
};
use crate::{
    gpu::{self, Device, ImageDesc, Texture, bytemuck::Zeroable},
    render::{
        context::{FrameContext, HDR_FORMAT},
        resources::cache::{SharedCache, address},
    },
    scene::{Bounds, Object},
};

/// Texels along the map's side, and the fewest metres along each.
const SIDE: usize = 128;
const LEAST_TEXEL: f32 = 2.0;
/// The share of its box's side that a plant's outline fills with leaves.
const FILL: f32 = 0.3;
/// A plant shades the ground out to this share of its height, which is at most so many texels.
const REACH: f32 = 0.9;
const MAX_REACH: f32 = 12.0;

#[derive(Default)]
pub struct Canopies(SharedCache<[Object], Option<Canopy>>);

struct Canopy {
    /// The optical depth of the leaves at their foot; and that times the height of their feet, and of their tops.
    texture: Texture,
    /// The least X and Z, and what heights are measured from.
    corner: Vec3,
    width: f32,
}

impl Canopies {
    pub fn stand_in(&mut self, cx: &mut FrameContext<'_>) -> gpu::Result<Gi> {
        self.0.sweep();
        let (none, scenery) = (Gi::none(cx), &cx.scene.scenery);
        if !cx.settings.canopy_occlusion {
            return Ok(none);
        }
        let Some(canopy) = self.0.get_or_make(scenery, || Canopy::new(cx.device, scenery))? else { return Ok(none) };
        let mut data = ProbeData::zeroed();
        data.corners[0] = canopy.corner.extend(canopy.width);
        let (probes, irradiance) = (cx.graph.upload("gi.canopy", &[data]), cx.graph.texture(&canopy.texture));
        Ok(Gi { has_canopy: true, probes, irradiance, ..none })
    }
}

impl Canopy {
    fn new(device: &Arc<Device>, scenery: &[Object]) -> gpu::Result<Option<Self>> {
        let plants = tall_plants(scenery);
        let Some(all) = Bounds::around(plants.iter().flat_map(|it| [it.min, it.max])) else { return Ok(None) };
        let span = (all.max - all.min).xz().max_element();
        let texel = (span / (SIDE as f32 - 2.0 * MAX_REACH - 2.0)).max(LEAST_TEXEL);
        let (width, corner) = (texel * SIDE as f32, all.center() - Vec3::new(0.5, 0.0, 0.5) * texel * SIDE as f32);

        let mut sums = vec![Vec3::ZERO; SIDE * SIDE];
        for plant in plants {
            let (size, center) = (plant.max - plant.min, (plant.center() - corner).xz() / texel);
            let reach = (REACH * size.y.max(size.x) / texel).clamp(1.5, MAX_REACH);
            // The kernel's integral is a third of its disc.
            let depth =
                FILL * size.y * size.x.midpoint(size.z) * 3.0 / (std::f32::consts::PI * (reach * texel).powi(2));
            let value = Vec3::new(1.0, plant.min.y - corner.y, plant.max.y - corner.y) * depth;
            let [low, high] =
                [-reach, reach].map(|it| (center + it).as_ivec2().clamp(IVec2::ZERO, IVec2::splat(SIDE as i32 - 1)));
            for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
                let offset = (Vec2::new(x as f32, y as f32) + 0.5 - center) / reach;
                sums[y as usize * SIDE + x as usize] += value * (1.0 - offset.length_squared()).max(0.0).powi(2);
            }
        }
        let packed =
            |sum: &Vec3| (sum / (sum.x / 4.0).max(1.0)).clamp_length_max(6e4).extend(0.0).to_array().map(f16::from_f32);
        let (texels, desc) =
            (Vec::from_iter(sums.iter().map(packed)), ImageDesc::new(UVec2::splat(SIDE as u32), HDR_FORMAT));
        let texture = Texture::new(device, "gi.canopy", desc, bytemuck::cast_slice(&texels))?;
        Ok(Some(Self { texture, corner, width }))
    }
}

/// Their boxes, as wide as if they were not turned.
fn tall_plants(scenery: &[Object]) -> Vec<Bounds> {
    let mut boxes = HashMap::default();
    let plants = scenery.iter().filter(|it| is_foliage(&it.material)).filter_map(|plant| {
        let own = (*boxes.entry(address(&plant.mesh)).or_insert_with(|| plant.mesh.bounds()))?;
        let placed = Bounds::around(own.corners().map(|it| plant.transform.transform_point3(it)))?;
        let width = plant.transform.transform_vector3((own.max - own.min).with_y(0.0)).length() / 2_f32.sqrt();
        let half = Vec3::new(width, placed.max.y - placed.min.y, width) / 2.0;
        Some(Bounds { min: placed.center() - half, max: placed.center() + half })
    });
    plants.filter(|it| it.radius().is_finite() && it.radius() >= LEAST_FOLIAGE).collect()
}
