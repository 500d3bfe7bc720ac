//! The ground of the whole archipelago.

use fastnoise_lite::FastNoiseLite;
use glam::{FloatExt, Vec2};

use super::{
    Road,
    crags::CRAGS,
    desert, ease,
    layout::{
        CAUSEWAYS, DESERT, FOREST, FOREST_WIDTH, HOME, HOME_RADIUS, MEADOW_HEIGHT, STRIP, TERRACE, TERRACE_HALF,
        TERRACE_HEIGHT, WELL,
    },
    models::HeightMaps,
    shoals,
};
use crate::scene::HeightField;

const CENTER: Vec2 = Vec2::new(164.0, -10.0);
const WIDTH: f32 = 704.0;
const CELLS: usize = 2048;
/// Too deep to see, so the field's edge does not show.
pub const SEABED: f32 = -12.0;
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

pub fn ground(maps: &HeightMaps, road: &Road) -> HeightField {
    let mut source = FastNoiseLite::with_seed(7);
    source.set_frequency(Some(1.0));
    // Everything but the dunes' crests is broad, so the noise is sampled coarsely and interpolated.
    let layers = [(70.0, 3.0), (85.0, 17.0), (31.0, 29.0), (60.0, 41.0)].map(|(size, shift)| {
        HeightField::from_fn(Vec2::ZERO, 460.0, 307, |point| {
            source.get_noise_2d((point.x - DESERT.x) / size + shift, (point.y - DESERT.y) / size)
        })
    });
    let shoals = shoals::field(CENTER, WIDTH);
    HeightField::from_fn(CENTER, WIDTH, CELLS, |point| {
        let noise = || {
            let [coast, bend, wiggle, swell] = layers.each_ref().map(|layer| layer.height_at(point));
            Noise { coast, bend, wiggle, swell }
        };
        let is_forest = (point - FOREST).abs().max_element() < FOREST_WIDTH / 2.0;
        let forest = if is_forest { road.cut(point, maps.forest.height_at(point)) } else { SEABED };
        let mut island = CRAGS.iter().fold(forest, |most, crag| most.max(crag.height_at(maps, point)));
        if point.distance_squared(DESERT) < 165_f32.powi(2) {
            island = island.max(desert::height_at(point, noise()));
        }
        if point.distance_squared(HOME) < (HOME_RADIUS + 56.0).powi(2) {
            island = -smooth_min(-island, -home(point, noise()), 1.0);
        }
        let bank = shoals.height_at(point);
        if bank > SEABED {
            island = -smooth_min(-island, -bank, 0.6);
        }
        // Most of the field is far from anything built.
        if !(-15.0..230.0).contains(&point.x) || !(-40.0..160.0).contains(&point.y) {
            return island.max(SEABED);
        }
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
        // The terrace is quarried into its skerry.
        let quarry = TERRACE_HEIGHT + 0.9 * (off_terrace - 1.5).max(0.0);
        let natural = (-smooth_min(-island, -shoal, 0.5) - scour).min(quarry);
        natural.max(built).max(SEABED)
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
pub fn from_strip(point: Vec2) -> f32 {
    point.distance(point.clamp(STRIP[1], STRIP[0]))
}

/// The height of a shore this many metres inland: it levels off above the water and falls away below.
pub fn beach(inland: f32) -> f32 {
    if inland > 0.0 { BERM * (1.0 - (-inland / 11.0).exp()) } else { inland * (BERM / 13.0 - inland * 0.003) }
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
    assert!(
        [PILLAR_CIRCLE, TERRACE, world.road.at(0.5).0]
            .into_iter()
            .all(|goal| reaches(false, goal) && !reaches(true, goal))
    );
}

#[test]
fn the_lake_is_held_in_by_its_shores_and_the_track_is_dry_and_gentle() {
    use super::layout::{LAKE_AREA, LAKE_LEVEL};
    let (world, [low, high]) = (super::shared(), LAKE_AREA);
    for share in (0..500).map(|step| step as f32 / 500.0) {
        let along = low.lerp(high, share);
        for rim in [along.with_x(low.x), along.with_x(high.x), along.with_y(low.y), along.with_y(high.y)] {
            assert!(world.ground.height_at(rim) > LAKE_LEVEL + 0.05, "{rim}");
        }
        let on_track = world.road.at(share).0;
        assert!(world.depth_at(on_track) < -0.5 && world.ground.slope_at(on_track).length() < 0.3, "{on_track}");
    }
    assert!(world.depth_at(low.midpoint(high)) > 2.0);
}
