//! The seabed between the islands: lagoons, sandbanks, and the spits and cays where those break the surface.

use fastnoise_lite::{FastNoiseLite, FractalType};
use glam::Vec2;

use super::layout::SEABED;
use crate::scene::HeightField;

const CELLS: usize = 448;

/// A ridge along a line.
struct Bank {
    ends: [Vec2; 2],
    /// Its height at each end.
    tops: [f32; 2],
    /// How far from the line it has fallen by a metre. Beyond that it falls ever faster.
    breadth: f32,
}

const fn bank([x, z, top]: [f32; 3], [end_x, end_z, end_top]: [f32; 3], breadth: f32) -> Bank {
    Bank { ends: [Vec2::new(x, z), Vec2::new(end_x, end_z)], tops: [top, end_top], breadth }
}

/// None that can be waded joins two islands.
const BANKS: [Bank; 13] = [
    // The lagoon that the causeways cross.
    bank([20.0, 45.0, -2.4], [150.0, 30.0, -2.6], 26.0),
    bank([85.0, 85.0, -2.2], [190.0, 70.0, -3.0], 22.0),
    bank([120.0, -20.0, -2.4], [140.0, -110.0, -3.6], 20.0),
    // A hooked spit south of the meadow, and the flat that it shelters.
    bank([-4.0, 166.0, 1.0], [-18.0, 196.0, 0.7], 7.0),
    bank([-18.0, 196.0, 0.7], [2.0, 216.0, 0.2], 5.5),
    bank([10.0, 190.0, -1.3], [70.0, 225.0, -2.8], 20.0),
    // A tail of sand off the desert.
    bank([-80.0, -30.0, 1.2], [-104.0, 2.0, 0.7], 10.0),
    bank([-104.0, 2.0, 0.6], [-132.0, 42.0, -1.6], 7.0),
    bank([-55.0, 25.0, -2.0], [-90.0, 55.0, -3.2], 20.0),
    bank([-60.0, -165.0, 0.9], [-100.0, -225.0, -1.6], 10.0),
    // Cays.
    bank([75.0, -205.0, -1.4], [100.0, -190.0, 0.6], 11.0),
    bank([150.0, 170.0, -2.2], [195.0, 190.0, -1.4], 16.0),
    bank([235.0, 118.0, 0.6], [275.0, 135.0, -1.2], 11.0),
];

pub fn field(center: Vec2, width: f32) -> HeightField {
    let mut noise = FastNoiseLite::with_seed(12);
    noise.set_frequency(Some(0.018));
    noise.set_fractal_type(Some(FractalType::FBm));
    HeightField::from_fn(center, width, CELLS, |point| {
        if BANKS.iter().all(|bank| bank.height_at(point, 0.7) < SEABED) {
            return SEABED;
        }
        let rough = noise.get_noise_2d(point.x, point.y);
        BANKS.iter().fold(SEABED, |most, bank| most.max(bank.height_at(point, 1.0 - 0.35 * rough) + 0.5 * rough))
    })
}

impl Bank {
    /// `steepness` scales the distance from its line.
    fn height_at(&self, point: Vec2, steepness: f32) -> f32 {
        let way = self.ends[1] - self.ends[0];
        let along = ((point - self.ends[0]).dot(way) / way.length_squared()).clamp(0.0, 1.0);
        let aside = point.distance(self.ends[0] + way * along) / self.breadth * steepness;
        let fall = aside * aside * (1.6 + 0.3 * aside) / (0.9 + aside);
        self.tops[0] + (self.tops[1] - self.tops[0]) * along - fall
    }
}
