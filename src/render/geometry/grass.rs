//! Blades of grass on the terrain round the eye. The CPU picks squares; the vertex shader grows the blades.

use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::gbuffer::GBuffer;
use crate::{
    gpu::{self, Device, Geometry, Sampler, shaders},
    graph::{Buffer, Draw, Image, Pass},
    render::{context::FrameContext, environment::sky::Sky, settings::Settings, view::lens::Lens},
    scene::{Grass, HeightField, Terrain},
    shader_struct,
};

/// Metres along the side of a square, and the blades in one at full density.
const SQUARE: f32 = 2.0;
const BLADES: u32 = 1024;
/// A blade's corners as side and height, and its three triangles.
const BLADE: [[f32; 2]; 5] = [[-1.0, 0.0], [1.0, 0.0], [-1.0, 0.55], [1.0, 0.55], [0.0, 1.0]];
const BLADE_INDICES: [u32; 9] = [0, 1, 3, 0, 3, 2, 2, 3, 4];
/// Where the square has no more blades than this, each is one triangle of the same area.
const MOST_COARSE: u32 = BLADES / 4;
const COARSE_BLADE: [[f32; 2]; 3] = [[-1.35, 0.0], [1.35, 0.0], [0.0, 1.0]];
/// Grass ends where this many times fewer blades stand than near the eye.
const LAST_THINNING: f32 = 160.0;

shader_struct! {
    struct BladeCorner { blade: Vec3 }
}

shader_struct! {
    struct Square { corner: Vec2, slope: Vec2 }
}

shader_struct! {
    struct MeadowData {
        partings: [Vec4; Grass::MAX_PARTINGS],
        ground_square: Vec3,
        height: f32,
        color: Vec3,
        flowers: f32,
        dry_color: Vec3,
        square: f32,
        blades: f32,
        dense_range: f32,
        range: f32,
        _pad: f32,
        flower_colors: [Vec4; 2],
    }
}

#[derive(Default)]
pub struct GrassRenderer {
    blades: Option<[Geometry; 2]>,
}

impl GrassRenderer {
    pub fn draw(
        &mut self,
        cx: &mut FrameContext<'_>,
        gbuffer: &mut GBuffer,
        meadow: &Meadow,
        terrain: &Terrain,
        heights: &Image,
        sky: &Sky,
    ) -> gpu::Result<()> {
        let (graph, view, dense_range) = (&mut *cx.graph, cx.view, cx.settings.dense_grass_range);
        let Some(grass) = &terrain.grass else { return Ok(()) };
        let blades = match &mut self.blades {
            Some(blades) => blades,
            none => {
                none.insert([blades(cx.device, &BLADE, &BLADE_INDICES)?, blades(cx.device, &COARSE_BLADE, &[0, 1, 2])?])
            }
        };
        let visible = select(grass, &terrain.ground, &view.lens, range_of(cx.settings));
        // Rounded up to half an octave, so that there are few draws.
        let count = |nearest: f32| {
            (BLADES as f32 / (((nearest / dense_range).max(1.0).log2() * 4.0).floor() / 2.0).exp2()).ceil() as u32
        };
        let mut first = 0;
        let draws = visible.chunk_by(|one, next| count(one.0) == count(next.0)).map(|alike| {
            let instances = first..first + alike.len() as u32;
            first = instances.end;
            let (count, is_coarse) = (count(alike[0].0), count(alike[0].0) <= MOST_COARSE);
            let whole = Draw::geometry(&blades[usize::from(is_coarse)]);
            Draw { elements: 0..whole.elements.end / BLADES * count, instances, ..whole }
        });
        let squares = graph.upload("grass.squares", &visible.iter().map(|(_, square)| *square).collect::<Vec<_>>());
        graph
            .graphics("gbuffer.grass", &[&shaders::GRASS_BLADE_VERT, &shaders::GRASS_BLADE_FRAG])
            .instances(&squares)
            .with(|pass| view.bind(pass))
            .read("sky", &sky.data)
            .read("ground_heights", heights)
            .with(|pass| meadow.bind(pass))
            .with(|pass| gbuffer.attach(pass))
            .draw(draws);
        Ok(())
    }
}

fn range_of(settings: &Settings) -> f32 {
    settings.dense_grass_range * LAST_THINNING.sqrt()
}

/// What the blades need, and the terrain too in order to look like the grass on it.
pub struct Meadow {
    data: Buffer<MeadowData>,
    map: Image,
}

impl Meadow {
    /// `ground_square` is the terrain's least X and Z, and its width.
    pub fn new(cx: &mut FrameContext<'_>, terrain: &Terrain, ground_square: Vec3) -> gpu::Result<Self> {
        let bare = Grass::default();
        let grass = terrain.grass.as_ref().unwrap_or(&bare);
        let data = MeadowData {
            partings: std::array::from_fn(|index| grass.parted_by.get(index).copied().unwrap_or(Vec4::ZERO)),
            ground_square,
            height: grass.height,
            color: grass.color,
            flowers: grass.flowers,
            dry_color: grass.dry_color,
            square: SQUARE,
            blades: BLADES as f32,
            dense_range: cx.settings.dense_grass_range,
            range: range_of(cx.settings),
            _pad: 0.0,
            flower_colors: grass.flower_colors.map(|color| color.extend(0.0)),
        };
        Ok(Self {
            data: cx.graph.upload("grass.meadow", &[data]),
            map: cx.maps.get(cx.graph, grass.map.as_ref(), &cx.placeholders.white)?,
        })
    }

    /// Supplies `grass/meadow.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("meadow", &self.data).sample("grass_map", &self.map, Sampler::Linear)
    }
}

/// The blades of one square, in order of rank, so that a thinner square draws fewer indices.
fn blades(device: &Arc<Device>, shape: &[[f32; 2]], triangles: &[u32]) -> gpu::Result<Geometry> {
    let blade =
        |rank: u32| shape.iter().map(move |[side, up]| BladeCorner { blade: Vec3::new(rank as f32, *side, *up) });
    let corners = (0..BLADES).flat_map(blade);
    let indices = (0..BLADES).flat_map(|rank| triangles.iter().map(move |corner| rank * shape.len() as u32 + corner));
    Geometry::new(device, "grass", &corners.collect::<Vec<_>>(), &indices.collect::<Vec<_>>())
}

/// The squares in view that have grass on them, nearest first, each with its least distance from the eye.
fn select(grass: &Grass, ground: &HeightField, lens: &Lens, range: f32) -> Vec<(f32, Square)> {
    let grows_at = |point: Vec2| {
        let uv = (point - ground.corner()) / ground.width();
        uv.min_element() >= 0.0
            && uv.max_element() <= 1.0
            && grass.map.as_ref().is_none_or(|map| map.nearest(uv)[0] > 0)
    };
    let (frustum, middle, reach) =
        (lens.frustum_from(0.0), (lens.detail_eye.xz() / SQUARE).floor(), (range / SQUARE).ceil() as i32);
    let [low, high] = [-1.0, 1.0].map(|side| lens.detail_eye.y + side * (range + SQUARE));
    let corners =
        (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| (middle + IVec2::new(x, y).as_vec2()) * SQUARE));
    let visible = corners.filter_map(|corner| {
        let center = corner + SQUARE / 2.0;
        // The cheapest tests come first: each look at a map misses the cache.
        let column = [low, high].map(|height| center.extend(height).xzy());
        if center.distance(lens.detail_eye.xz()) - 0.8 * SQUARE >= range
            || !frustum.touches_box(column[0] - SQUARE - grass.height, column[1] + SQUARE + grass.height)
        {
            return None;
        }
        let on_ground = center.extend(ground.height_at(center)).xzy();
        let nearest = on_ground.distance(lens.detail_eye) - 0.8 * SQUARE;
        let mut samples = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE, Vec2::splat(0.5)].into_iter();
        (nearest < range
            && frustum.touches_sphere(on_ground.extend(SQUARE + grass.height))
            && samples.any(|at| grows_at(corner + at * SQUARE)))
        .then(|| (nearest, Square { corner, slope: ground.slope_at(center) }))
    });
    let mut visible: Vec<_> = visible.collect();
    visible.sort_by(|one, other| one.0.total_cmp(&other.0));
    visible
}
