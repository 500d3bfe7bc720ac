//! The ground of the whole archipelago.

use fastnoise_lite::FastNoiseLite;
use glam::{FloatExt, Vec2};

use super::{
    Road,
    crags::CRAGS,
    desert,
    earthworks::Earthworks,
    ease,
    layout::{
        CAUSEWAYS, DESERT, FOREST, FOREST_WIDTH, HOME, HOME_RADIUS, MEADOW_HEIGHT, SEABED, TERRACE_HEIGHT, from_strip,
    },
    meadow,
    models::HeightMaps,
    shaping::{Noise, beach, smooth_min},
    shoals,
};
use crate::scene::HeightField;

const CENTER: Vec2 = Vec2::new(164.0, -10.0);
const WIDTH: f32 = 704.0;
const CELLS: usize = 2048;
/// Knolls on the home island: where, how wide and how high.
const KNOLLS: [(Vec2, f32, f32); 3] =
    [(Vec2::new(16.0, 153.0), 17.0, 3.2), (Vec2::new(-20.0, 98.0), 20.0, 3.4), (Vec2::new(42.0, 148.0), 10.0, 1.3)];

pub fn ground(maps: &HeightMaps, road: &Road) -> HeightField {
    let mut source = FastNoiseLite::with_seed(7);
    source.set_frequency(Some(1.0));
    // Everything but the dunes' crests is broad, so the noise is sampled coarsely and interpolated.
    let layers = [(70.0, 3.0), (85.0, 17.0), (31.0, 29.0), (60.0, 41.0)].map(|(size, shift)| {
        HeightField::from_fn(Vec2::ZERO, 460.0, 307, |point| {
            source.get_noise_2d((point.x - DESERT.x) / size + shift, (point.y - DESERT.y) / size)
        })
    });
    let (shoals, earthworks) = (shoals::field(CENTER, WIDTH), Earthworks::new(&CAUSEWAYS));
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
            island += if island > 1.6 { meadow::hummocks(point) * ease(1.6, 2.3, island) } else { 0.0 };
        }
        let bank = shoals.height_at(point);
        if bank > SEABED {
            island = -smooth_min(-island, -bank, 0.6);
        }
        earthworks.reshape(point, island)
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

#[test]
fn the_walls_part_the_islands_even_for_someone_who_wades_twice_as_deep() {
    use super::layout::{Causeway, PILLAR_CIRCLE, TERRACE};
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

#[test]
fn every_causeway_lies_on_the_field_with_its_paving_on_its_bank() {
    let world = super::shared();
    for (way, step) in CAUSEWAYS.iter().flat_map(|way| (0..=20_u8).map(move |step| (way, step))) {
        let point = way.home_end.lerp(way.far_end, f32::from(step) / 20.0);
        assert!((point - CENTER).abs().max_element() < WIDTH / 2.0, "{point}");
        assert!(world.ground.height_at(point) > TERRACE_HEIGHT - 0.05, "{point}");
    }
}
