//! Finding the way between islands.

use glam::Vec2;

use super::layout::{self, CAUSEWAYS, Causeway};

/// The causeway that `point` lies on or beyond; none on the home island.
pub fn causeway_to(point: Vec2) -> Option<Causeway> {
    let nearest = CAUSEWAYS.into_iter().min_by(|one, other| one.distance(point).total_cmp(&other.distance(point)));
    nearest.filter(|way| point.distance(layout::HOME) > layout::HOME_RADIUS + 6.0 && way.distance(point) < 15.0)
}

/// The next point to head straight for on the way from one island to another.
pub fn waypoint(from: Vec2, to: Vec2) -> Vec2 {
    let is_on = |way: &Causeway| {
        let Vec2 { x: along, y: aside } = way.locate(from);
        // At its ends one must be well within its width, or the next leg would run into the boulders beside it.
        let half_width = if (3.0..way.length() - 3.0).contains(&along) { Causeway::HALF_WIDTH + 1.5 } else { 2.2 };
        aside < half_width && (-2.5..way.length() + 2.5).contains(&along)
    };
    let (here, there) = (causeway_to(from), causeway_to(to));
    match (CAUSEWAYS.into_iter().find(is_on), here, there) {
        (Some(way), _, _) if there == Some(way) => to,
        (Some(way), _, _) => way.landing(),
        (None, Some(way), _) if here != there => way.far_end,
        (None, None, Some(way)) => way.home_end,
        _ => to,
    }
}

/// `to`, or a point beside the wreck if that is in the way. Its wings and fuselage make corners to be caught in.
pub fn round_the_wreck(from: Vec2, to: Vec2) -> Vec2 {
    const BERTH: f32 = 7.5;
    let (wreck, course) = (layout::STRIP[0] - from, (to - from).normalize_or_zero());
    let is_in_the_way = to != layout::STRIP[0]
        && wreck.dot(course) > 1.0
        && wreck.perp_dot(course).abs() < BERTH
        && wreck.length() < 3.0 * BERTH;
    if is_in_the_way { layout::STRIP[0] + course.perp() * wreck.perp_dot(course).signum() * (BERTH + 2.0) } else { to }
}
