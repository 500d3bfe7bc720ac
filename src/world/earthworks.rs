//! What building has done to the ground: the causeways' banks, the terrace and the well's shoal.

use glam::Vec2;

use super::{
    ease,
    layout::{Causeway, FOREST_TOP, SEABED, TERRACE, TERRACE_HALF, TERRACE_HEIGHT, WELL},
    shaping::smooth_min,
};

/// The terrace is quarried into its skerry, behind a ledge this wide.
const QUARRY_LEDGE: f32 = 1.5;
const QUARRY_SLOPE: f32 = 0.9;
/// The well's shoal is level out to this radius, and beyond it falls with the square of the distance.
const SHOAL_RADIUS: f32 = 7.0;
const SHOAL_FALL: f32 = 0.012;

/// Most of the field is far from anything built, so each work is kept with the bounds of what it can change.
pub struct Earthworks {
    causeways: Vec<(Causeway, [Vec2; 2])>,
    terrace: [Vec2; 2],
    well: [Vec2; 2],
}

impl Earthworks {
    pub fn new(causeways: &[Causeway]) -> Self {
        let around = |center: Vec2, reach: f32| [center - reach, center + reach];
        Self {
            causeways: causeways.iter().map(|way| (*way, way.bounds())).collect(),
            terrace: around(TERRACE, TERRACE_HALF + QUARRY_LEDGE + (FOREST_TOP - TERRACE_HEIGHT) / QUARRY_SLOPE),
            well: around(WELL, SHOAL_RADIUS + (-SEABED / SHOAL_FALL).sqrt()),
        }
    }

    /// The height at `point`, where nature has left the ground at `island`.
    pub fn reshape(&self, point: Vec2, island: f32) -> f32 {
        let is_within = |[least, most]: [Vec2; 2]| point.cmpge(least).all() && point.cmple(most).all();
        let mut height = island;
        if is_within(self.well) {
            let shoal = -0.8 - SHOAL_FALL * (point.distance(WELL) - SHOAL_RADIUS).max(0.0).powi(2);
            height = -smooth_min(-height, -shoal, 0.5);
        }
        let (mut built, mut scour) = (SEABED, 0.0);
        for (way, _) in self.causeways.iter().filter(|(_, bounds)| is_within(*bounds)) {
            built = built.max(way.height_at(point));
            // A channel is scoured under each wall, so that its ends stand in water too deep to wade.
            scour += 1.8 * ease(19.0, 12.0, point.distance(way.gate())) * ease(9.0, 2.0, way.beyond_gate(point).abs());
        }
        height -= scour;
        if is_within(self.terrace) {
            let off_terrace = ((point - TERRACE).abs() - TERRACE_HALF).max(Vec2::ZERO).length();
            height = height.min(TERRACE_HEIGHT + QUARRY_SLOPE * (off_terrace - QUARRY_LEDGE).max(0.0));
            built = built.max(TERRACE_HEIGHT - 0.7 * off_terrace);
        }
        height.max(built)
    }
}

#[test]
fn a_causeway_anywhere_gets_its_whole_bank_and_the_bounds_cut_nothing_off() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut near = |center: Vec2, reach: f32| center + (Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0) * reach;
    let everywhere = [Vec2::MIN, Vec2::MAX];
    for mut way in super::layout::CAUSEWAYS.repeat(30) {
        way.home_end = near(Vec2::ZERO, 600.0);
        way.far_end = near(way.home_end, 150.0);
        let bounded = Earthworks::new(&[way]);
        for on_paving in [way.home_end, way.gate(), way.far_end] {
            assert!(bounded.reshape(on_paving, SEABED) > TERRACE_HEIGHT - 0.01, "{way:?}");
        }
        let unbounded = Earthworks { causeways: vec![(way, everywhere)], terrace: everywhere, well: everywhere };
        for center in [way.home_end, way.far_end, TERRACE, WELL].repeat(500) {
            let point = near(center, 150.0);
            for island in [SEABED, 0.0, FOREST_TOP] {
                assert_eq!(bounded.reshape(point, island), unbounded.reshape(point, island), "{point} by {way:?}");
            }
        }
    }
}
