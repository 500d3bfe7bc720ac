//! What covers the ground: sand, the four materials, and grass.

use std::{sync::Arc, thread};

use fastnoise_lite::FastNoiseLite;
use glam::{UVec2, Vec2};

use super::{
    Road,
    crags::CRAGS,
    ease, joined,
    layout::{
        CAUSEWAYS, FOREST, FOREST_WIDTH, HOME, HOME_RADIUS, Inlay, LAKE_AREA, LAKE_LEVEL, SEABED, STRIP, from_strip,
        inlay_at, is_embankment, is_paved,
    },
    meadow,
    models::HeightMaps,
};
use crate::scene::{Grass, GroundMaterial, HeightField, Picture, Sand, Terrain};

/// Half a metre to a texel.
const SIZE: u32 = 1408;
/// The texels that one thread paints.
const BAND: u32 = SIZE * SIZE / 8;

/// Meadows in the forest, from its middle: one lets the evening sun onto the lake, and one greets the causeway.
const GLADES: [(Vec2, f32); 2] = [(Vec2::new(-93.0, 12.0), 21.0), (Vec2::new(-112.0, 56.0), 12.0)];

/// Stands of pines on the home island, clear of the strip and of the ways between the causeways.
const GROVES: [(Vec2, f32); 4] = [
    (Vec2::new(-16.0, 108.0), 10.0),
    (Vec2::new(-3.0, 90.0), 6.0),
    (Vec2::new(30.0, 154.0), 6.5),
    (Vec2::new(1.0, 156.0), 5.0),
];

/// Each from 0 to 1. Turf has what the other materials leave.
#[derive(Clone, Copy, Default)]
struct Cover {
    rock: f32,
    dirt: f32,
    needles: f32,
    sand: f32,
    growth: f32,
}

const SAND: Cover = Cover { rock: 0.0, dirt: 0.0, needles: 0.0, sand: 1.0, growth: 0.0 };

/// The blend map, the sand's and the grass's.
pub struct Maps([Arc<Picture>; 3]);

impl Maps {
    pub fn paint(ground: &HeightField, maps: &HeightMaps, road: &Road) -> Self {
        let mut noise = FastNoiseLite::with_seed(5);
        noise.set_frequency(Some(0.045));
        let patches = HeightField::from_fn(ground.center(), ground.width(), 256, |at| noise.get_noise_2d(at.x, at.y));
        let texel = |index: u32| {
            let point = ground.corner()
                + (UVec2::new(index % SIZE, index / SIZE).as_vec2() + 0.5) / SIZE as f32 * ground.width();
            let height = ground.height_at(point);
            let Cover { rock, dirt, needles, sand, growth } = if height < SEABED + 1.0 {
                SAND
            } else {
                cover_at(point, height, ground, maps, road, patches.height_at(point))
            };
            [rock, dirt, needles, sand, growth].map(|share| (share * 255.0 + 0.5) as u8)
        };
        let all: Vec<_> = thread::scope(|scope| {
            let band = |band: u32| scope.spawn(move || Vec::from_iter((band * BAND..(band + 1) * BAND).map(texel)));
            Vec::from_iter((0..SIZE * SIZE / BAND).map(band)).into_iter().flat_map(joined).collect()
        });
        let texels: [Vec<_>; 3] = [
            all.iter().map(|&[rock, dirt, needles, ..]| [rock, dirt, needles, 255]).collect(),
            all.iter().map(|&[.., sand, _]| [sand, 0, 0, 255]).collect(),
            all.iter().map(|&[.., growth]| [growth, 0, 0, 255]).collect(),
        ];
        let mut names = ["blend map", "sand map", "grass map"].into_iter();
        Self(texels.map(|texels| {
            Arc::new(Picture::new(names.next().unwrap_or_default(), UVec2::splat(SIZE), texels).expect("it is square"))
        }))
    }

    pub fn terrain(self, ground: Arc<HeightField>, materials: Arc<[GroundMaterial; 4]>) -> Terrain {
        let [blend_map, sand_map, grass_map] = self.0.map(Some);
        let (sand, grass) =
            (Sand::default().with_map(sand_map), Grass::default().with_map(grass_map).with_flowers(0.7));
        Terrain::new(ground)
            .with_materials(materials)
            .with_blend_map(blend_map)
            .with_sand(sand)
            .with_grass(grass)
            .with_micro_occlusion(true)
    }
}

/// `patch` is a noise from -1 to 1 with features some twenty metres across.
fn cover_at(point: Vec2, height: f32, ground: &HeightField, maps: &HeightMaps, road: &Road, patch: f32) -> Cover {
    // This fills the joints, and from afar, where the flagstones sink into the ground, it passes for them.
    if is_paved(point) {
        return match inlay_at(point) {
            Some(Inlay::Terracotta) => Cover { dirt: 1.0, ..Cover::default() },
            Some(Inlay::Slate) => Cover { rock: 1.0, ..Cover::default() },
            _ => SAND,
        };
    }
    let craggy = CRAGS.iter().fold(0.0, |most, crag| crag.presence(point).max(most));
    let is_forest = point.distance(FOREST) < FOREST_WIDTH / 2.0 - 12.0;
    let fertile = craggy.max(ease(HOME_RADIUS - 2.0, HOME_RADIUS - 7.0, point.distance(HOME))).max(is_forest.into());
    // Reefs darken the shallows, well off the beaches. Where sand and rock have even shares they are mottled.
    if height < -1.5 {
        let reef = (0.62 * ease(-0.3, 0.7, patch) + 0.35 * craggy) * ease(-1.5, -2.6, height);
        return Cover { rock: 1.0, sand: 1.0 - reef, ..Cover::default() };
    }
    if is_embankment(point, height) {
        return Cover { rock: 1.0, ..Cover::default() };
    }
    if fertile == 0.0 {
        return SAND;
    }
    let steepness = ground.slope_at(point).length();
    // The sea strips a crag's foot bare.
    let rock = ease(0.98, 1.3, steepness + 0.14 * patch)
        .max(craggy * ease(2.8, 1.6, height + patch) * ease(0.2, 0.4, steepness));
    let mut cover = Cover {
        rock,
        sand: (1.0 - fertile * ease(1.0, 1.75, height + 0.55 * patch + 0.15)) * (1.0 - rock),
        ..Cover::default()
    };
    let mut growth = 1.0;
    if is_forest {
        let is_by_lake = point == point.clamp(LAKE_AREA[0], LAKE_AREA[1]);
        let shingle = if is_by_lake { ease(LAKE_LEVEL + 0.45, LAKE_LEVEL + 0.15, height) } else { 0.0 };
        cover.sand *= 1.0 - shingle;
        // Soil gathers in the gullies of even the steepest face.
        let rock = rock * ease(0.5, 0.3, maps.runoff.height_at(point) + 0.1 * patch).max(0.35);
        cover.rock = rock;
        // Two ruts, with a little grass between them.
        let aside = road.distance(point);
        let track = ease(Road::HALF_WIDTH + 0.3, Road::HALF_WIDTH - 0.7, aside) * (0.6 + 0.4 * ease(0.1, 0.5, aside));
        let gully = ease(0.6, 0.78, maps.runoff.height_at(point)) * ease(0.12, 0.3, steepness);
        (cover.dirt, cover.sand) = (shingle.max(track).max(gully) * (1.0 - rock), cover.sand * (1.0 - track));
        let above_water = height - if is_by_lake { LAKE_LEVEL + 0.4 } else { 2.0 };
        let glade = GLADES.iter().fold(1.0, |least, (center, radius)| {
            ease(0.8, 1.1, (point.distance(FOREST + *center) + 5.0 * patch) / radius).min(least)
        });
        let woods = glade * ease(-0.85, -0.6, patch) * ease(0.0, 0.7, above_water) * ease(2.4, 3.6, aside);
        cover.needles = woods * (1.0 - rock - cover.dirt);
    } else {
        // The strip is mown and has two bare ruts, and the grass is trodden short toward each causeway.
        let (aside, is_alongside) = (from_strip(point), point.x < STRIP[0].x - 7.0);
        let ruts = if is_alongside { ease(0.75, 0.2, (aside - 1.35).abs()) } else { 0.0 };
        let trodden: f32 = CAUSEWAYS.iter().map(|way| ease(9.0, 1.0, point.distance(way.home_end))).sum();
        // The aircraft came in from the sea, and ploughed a furrow that widens to where it lies.
        let skid = point - STRIP[0];
        let half_width = 1.7 * ease(26.0, -2.0, skid.x) * ease(-4.2, -2.5, skid.x);
        let furrow =
            ease(0.5, -0.4, (skid.y - 0.3 - 0.012 * skid.x * skid.x).abs() - half_width) * ease(0.0, 0.3, half_width);
        let path = 0.8 * ease(1.0, 0.3, meadow::from_path(point) + 0.25 * patch);
        cover.dirt = ruts.max(furrow).max(path).max(ease(0.55, 0.95, trodden)) * (1.0 - rock);
        let grove = |(center, radius): &(Vec2, f32)| ease(1.1, 0.7, (point.distance(*center) + 3.0 * patch) / radius);
        let wooded = craggy * ease(-0.1, 0.25, patch) * ease(3.5, 5.0, height) + GROVES.iter().map(grove).sum::<f32>();
        cover.needles = wooded * (1.0 - rock - cover.dirt);
        growth = (0.72 + 0.28 * ease(3.5, 6.0, aside)) * (1.0 - 0.6 * trodden);
    }
    cover.growth = growth * ease(0.35, 1.0, (1.0 - rock - cover.dirt - cover.needles) * (1.0 - cover.sand));
    cover
}
