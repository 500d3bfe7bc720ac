//! Which island a place belongs to.

use glam::Vec2;

use super::layout::{self, CAUSEWAYS, Causeway};

/// The causeway that `point` lies on or beyond; none on the home island.
pub fn causeway_to(point: Vec2) -> Option<Causeway> {
    let nearest = CAUSEWAYS.into_iter().min_by(|one, other| one.distance(point).total_cmp(&other.distance(point)));
    nearest.filter(|way| point.distance(layout::HOME) > layout::HOME_RADIUS + 6.0 && way.distance(point) < 15.0)
}
