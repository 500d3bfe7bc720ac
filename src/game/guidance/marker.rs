//! The marker that says where to go next.

use glam::{Vec2, Vec3};

use crate::world::{World, waypoint};

/// Metres above the ground.
const HEIGHT: f32 = 2.2;
/// It moves on round a turn as the player comes within this many metres, or it would be overhead.
const LEAD: f32 = 6.0;

#[derive(Clone, Debug)]
pub struct Marker {
    pub place: Vec3,
    pub name: String,
    /// Metres that are left from there to what it names.
    pub beyond: f32,
}

impl Marker {
    pub(super) fn new(world: &World, place: Vec2, name: &str, beyond: f32) -> Self {
        Self { place: world.on_ground(place) + Vec3::Y * HEIGHT, name: name.into(), beyond }
    }

    /// A straight line to another island would lead into the sea, so it leads to each causeway first, and says that
    /// this is only the way to the `region`.
    pub(super) fn toward(world: &World, player: Vec2, goal: Vec2, name: &str, region: &str) -> Self {
        let turn = waypoint(player, goal);
        if turn == goal {
            return Self::new(world, goal, name, 0.0);
        }
        // No way has more than four legs after this turn.
        let turns: Vec<_> = std::iter::successors(Some(turn), |from| Some(waypoint(*from, goal))).take(5).collect();
        let place = turn.move_towards(turns[1], (LEAD - player.distance(turn)).max(0.0));
        let rest: f32 = turns.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        Self::new(world, place, &format!("Way to {region}"), rest - turn.distance(place))
    }
}
