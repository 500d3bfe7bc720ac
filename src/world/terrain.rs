//! The ground of the whole archipelago, and where grass grows on it.

use fastnoise_lite::FastNoiseLite;
use glam::{FloatExt, UVec2, Vec2};

use super::{
    desert, ease,
    layout::{
        CAUSEWAYS, DESERT, HOME, HOME_RADIUS, MEADOW_HEIGHT, STRIP, TERRACE, TERRACE_HALF, TERRACE_HEIGHT, WELL,
        is_paved,
    },
};
use crate::scene::{HeightField, Picture};

const WIDTH: f32 = 384.0;
const CELLS: usize = 1536;
const TURF_SIZE: u32 = 768;
/// Too deep to see, so the field's edge does not show.
const SEABED: f32 = -9.0;
/// The height at which a beach levels off.
const BERM: f32 = 1.5;
/// Knolls on the home island: where, how wide and how high.
const KNOLLS: [(Vec2, f32, f32); 3] =
    [(Vec2::new(16.0, 153.0), 17.0, 3.2), (Vec2::new(-20.0, 98.0), 20.0, 3.4), (Vec2::new(42.0, 148.0), 10.0, 1.3)];

/// Broad variations from -1 to 1, each on its own scale.
#[derive(Clone, Copy)]
pub struct Noise {
    pub coast: f32,
    pub bend: f32,
    pub wiggle: f32,
    pub swell: f32,
}

pub fn ground() -> HeightField {
    let mut source = FastNoiseLite::with_seed(7);
    source.set_frequency(Some(1.0));
    // Everything but the dunes' crests is broad, so the noise is sampled coarsely and interpolated.
    let layers = [(70.0, 3.0), (85.0, 17.0), (31.0, 29.0), (60.0, 41.0)].map(|(size, shift)| {
        HeightField::from_fn(WIDTH, WIDTH as usize, |point| {
            source.get_noise_2d((point.x - DESERT.x) / size + shift, (point.y - DESERT.y) / size)
        })
    });
    HeightField::from_fn(WIDTH, CELLS, |point| {
        let noise = || {
            let [coast, bend, wiggle, swell] = layers.each_ref().map(|layer| layer.height_at(point));
            Noise { coast, bend, wiggle, swell }
        };
        let island = if point.distance(DESERT) < 140.0 && point.y < 46.0 {
            desert::height_at(point, noise())
        } else if point.distance(HOME) < HOME_RADIUS + 36.0 {
            home(point, noise())
        } else {
            SEABED
        };
        let shoal = -0.8 - 0.012 * (point.distance(WELL) - 7.0).max(0.0).powi(2);
        let off_terrace = ((point - TERRACE).abs() - TERRACE_HALF).max(Vec2::ZERO).length();
        let built =
            CAUSEWAYS.iter().fold(TERRACE_HEIGHT - 0.7 * off_terrace, |most, way| most.max(way.height_at(point)));
        // A channel is scoured under each wall, so that its ends stand in water too deep to wade.
        let scour: f32 = CAUSEWAYS
            .iter()
            .map(|way| {
                1.8 * ease(19.0, 12.0, point.distance(way.gate())) * ease(9.0, 2.0, way.beyond_gate(point).abs())
            })
            .sum();
        let natural = -smooth_min(-island, -shoal, 0.5) - scour;
        (natural.max(built) + SEABED * ease(WIDTH / 2.0 - 8.0, WIDTH / 2.0, point.abs().max_element())).max(SEABED)
    })
}

fn home(point: Vec2, noise: Noise) -> f32 {
    let inland = HOME_RADIUS + 4.0 * noise.coast + 1.5 * noise.wiggle - point.distance(HOME);
    let knolls: f32 =
        KNOLLS.iter().map(|(center, width, height)| height * ease(*width, 0.0, point.distance(*center))).sum();
    let meadow = (MEADOW_HEIGHT + 0.35 * noise.wiggle + knolls).lerp(MEADOW_HEIGHT, ease(17.0, 9.0, from_strip(point)));
    // The meadow dips to meet each causeway.
    let dip = CAUSEWAYS.iter().map(|way| ease(16.0, 5.0, point.distance(way.home_end))).sum();
    beach(inland).lerp(meadow.lerp(TERRACE_HEIGHT - 0.05, dip), ease(3.0, 15.0, inland))
}

/// The distance to the strip's middle line.
fn from_strip(point: Vec2) -> f32 {
    point.distance(point.clamp(STRIP[1], STRIP[0]))
}

/// How much of the ground, at this height, is turf rather than sand.
pub fn turf_cover(point: Vec2, height: f32) -> f32 {
    let ragged = 0.1 * ((point.x * 0.9).sin() + (point.y * 0.7 + point.x * 0.3).sin());
    ease(1.15, 1.6, height + ragged) * ease(HOME_RADIUS - 2.0, HOME_RADIUS - 7.0, point.distance(HOME))
}

pub fn turf(ground: &HeightField) -> Picture {
    let texel = |index: u32| {
        let point =
            ((UVec2::new(index % TURF_SIZE, index / TURF_SIZE).as_vec2() + 0.5) / TURF_SIZE as f32 - 0.5) * WIDTH;
        // From afar, coarse paving sinks into the ground, which must then be of its colour.
        if is_paved(point) {
            return [0, 0, 255, 255];
        }
        if point.distance(HOME) > HOME_RADIUS {
            return [0, 0, 0, 255];
        }
        let cover = turf_cover(point, ground.height_at(point));
        // The strip is mown and has two bare ruts, and the grass is trodden short toward each causeway.
        let (aside, is_alongside) = (from_strip(point), point.x < STRIP[0].x - 1.0);
        let ruts = if is_alongside { ease(0.15, 0.7, (aside - 1.35).abs()) } else { 1.0 };
        let trodden: f32 = CAUSEWAYS.iter().map(|way| ease(9.0, 1.0, point.distance(way.home_end))).sum();
        let growth = cover * ruts * (0.55 + 0.45 * ease(3.5, 6.0, aside)) * (1.0 - 0.8 * trodden);
        [(cover * 255.0) as u8, (growth * 255.0) as u8, 0, 255]
    };
    Picture::new("turf", UVec2::splat(TURF_SIZE), (0..TURF_SIZE * TURF_SIZE).map(texel).collect())
        .expect("it is square")
}

/// The height of a shore this many metres inland: it levels off above the water and falls away below.
pub fn beach(inland: f32) -> f32 {
    if inland > 0.0 { BERM * (1.0 - (-inland / 11.0).exp()) } else { inland * (BERM / 11.0 - inland * 0.006) }
}

/// The lesser of two values, rounded off where they are within `width` of each other.
pub fn smooth_min(one: f32, other: f32, width: f32) -> f32 {
    one.min(other) - (width - (one - other).abs()).max(0.0).powi(2) / (4.0 * width)
}

#[test]
fn the_walls_part_the_islands_even_for_someone_who_wades_twice_as_deep() {
    use super::layout::{Causeway, PILLAR_CIRCLE};
    const STEP: f32 = 0.5;
    let world = super::shared();
    let reaches = |walls_are_shut: bool, goal: Vec2| {
        let is_walled = |point| {
            CAUSEWAYS
                .iter()
                .any(|way| way.beyond_gate(point).abs() < STEP && way.locate(point).y < Causeway::WALL_SIZE.x / 2.0)
        };
        let (mut seen, mut open) = (std::collections::HashSet::new(), vec![(HOME / STEP).as_ivec2()]);
        while let Some(cell) = open.pop() {
            let point = cell.as_vec2() * STEP;
            if world.ground.height_at(point) > -0.5 && !(walls_are_shut && is_walled(point)) && seen.insert(cell) {
                open.extend(glam::IVec2::AXES.into_iter().flat_map(|step| [cell + step, cell - step]));
            }
        }
        seen.contains(&(goal / STEP).as_ivec2())
    };
    assert!([PILLAR_CIRCLE, TERRACE].into_iter().all(|goal| reaches(false, goal) && !reaches(true, goal)));
}
