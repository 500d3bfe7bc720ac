//! Blades of grass on the turf round the eye. The host picks squares; the vertex shader grows the blades.

use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{
    gpu::{self, Device, Geometry},
    graph::{Buffer, Draw, Graph},
    render::{settings::Settings, view::Lens},
    scene::{HeightField, Picture},
    shader_struct,
};

/// Metres along the side of a square, and the blades in one at full density.
const SQUARE: f32 = 2.0;
const BLADES: u32 = 1024;
/// A blade's corners as side and height, and its three triangles.
const BLADE: [[f32; 2]; 5] = [[-1.0, 0.0], [1.0, 0.0], [-1.0, 0.55], [1.0, 0.55], [0.0, 1.0]];
const BLADE_INDICES: [u32; 9] = [0, 1, 3, 0, 3, 2, 2, 3, 4];
/// Grass ends where this many times fewer blades stand than near the eye.
const LAST_THINNING: f32 = 160.0;

shader_struct! {
    struct BladeCorner { blade: Vec3 }
}

shader_struct! {
    pub(super) struct Square { corner: Vec2 }
}

shader_struct! {
    pub(super) struct Meadow { ground_width: f32, square: f32, blades: f32, dense_range: f32, range: f32 }
}

pub(super) struct Grass {
    pub squares: Buffer<Square>,
    pub draws: Vec<Draw>,
    pub meadow: Meadow,
}

/// The blades of one square, in order of rank, so that a thinner square draws fewer indices.
pub(super) fn blades(device: &Arc<Device>) -> gpu::Result<Geometry> {
    let corners =
        (0..BLADES).flat_map(|rank| BLADE.map(|[side, up]| BladeCorner { blade: Vec3::new(rank as f32, side, up) }));
    let indices = (0..BLADES).flat_map(|rank| BLADE_INDICES.map(|corner| rank * BLADE.len() as u32 + corner));
    Geometry::new(device, "grass", &corners.collect::<Vec<_>>(), &indices.collect::<Vec<_>>())
}

impl Grass {
    pub fn select(
        graph: &mut Graph,
        blades: &Geometry,
        ground: &HeightField,
        turf: &Picture,
        lens: &Lens,
        settings: &Settings,
    ) -> Self {
        let (dense_range, frustum) = (settings.dense_grass_range, lens.frustum_from(0.0));
        let range = dense_range * LAST_THINNING.sqrt();
        let is_turf = |point: Vec2| {
            let texel = ((point / ground.width() + 0.5) * turf.size().as_vec2()).as_uvec2().min(turf.size() - 1);
            turf.pixels()[(texel.y * turf.size().x + texel.x) as usize][0] > 0
        };
        let (middle, reach) = ((lens.eye.xz() / SQUARE).floor(), (range / SQUARE).ceil() as i32);
        let corners = (-reach..=reach)
            .flat_map(|y| (-reach..=reach).map(move |x| (middle + IVec2::new(x, y).as_vec2()) * SQUARE));
        let visible = corners.filter(|corner| is_turf(corner + SQUARE / 2.0)).filter_map(|corner| {
            let center = (corner + SQUARE / 2.0).extend(ground.height_at(corner + SQUARE / 2.0)).xzy();
            let nearest = center.distance(lens.eye) - 0.8 * SQUARE;
            (nearest < range && frustum.touches_sphere(center.extend(SQUARE))).then_some((nearest, corner))
        });
        let mut visible: Vec<_> = visible.collect();
        visible.sort_by(|one, other| one.0.total_cmp(&other.0));

        // Rounded up to half an octave, so that there are few draws.
        let count = |nearest: f32| {
            (BLADES as f32 / (((nearest / dense_range).max(1.0).log2() * 4.0).floor() / 2.0).exp2()).ceil() as u32
        };
        let mut first = 0;
        let draws = visible.chunk_by(|one, next| count(one.0) == count(next.0)).map(|alike| {
            let instances = first..first + alike.len() as u32;
            first = instances.end;
            Draw { elements: 0..count(alike[0].0) * BLADE_INDICES.len() as u32, instances, ..Draw::geometry(blades) }
        });
        let squares: Vec<_> = visible.iter().map(|&(_, corner)| Square { corner }).collect();
        Self {
            draws: draws.collect(),
            squares: graph.upload("grass.squares", &squares),
            meadow: Meadow { ground_width: ground.width(), square: SQUARE, blades: BLADES as f32, dense_range, range },
        }
    }
}
