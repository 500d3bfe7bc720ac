//! Where the story leads next, and the way there.

use glam::{Vec2, Vec3};

use super::{Game, Phase, trials::Trial};
use crate::world::{World, layout, waypoint};

/// Metres above the ground.
const SIGN_HEIGHT: f32 = 2.2;
/// The way moves on round a turn as the player comes within this many metres, or its sign would be overhead.
const LEAD: f32 = 6.0;

impl Game {
    /// The unsolved trial that the player is at, or else the nearest.
    pub(in crate::game) fn next_trial(&self) -> Option<&Trial> {
        let player = self.state.walker.position;
        let remoteness = |trial: &Trial| if self.is_at(trial) { 0.0 } else { trial.waiting_place().distance(player) };
        self.state
            .trials
            .iter()
            .filter(|trial| !trial.is_solved())
            .min_by(|one, other| remoteness(one).total_cmp(&remoteness(other)))
    }

    pub(in crate::game) fn is_at(&self, trial: &Trial) -> bool {
        if matches!(self.state.phase, Phase::Driving(_)) {
            trial.brief().is_driven
        } else {
            trial.is_near(self.state.walker.position)
        }
    }

    /// What a player on foot should face, to be on their way to the next trial or else to the aircraft.
    pub(super) fn way_on(&self) -> Vec3 {
        let goal = self.next_trial().map_or(layout::STRIP[0], Trial::waiting_place);
        sign_over(&self.world, next_turn(self.state.walker.position, goal).map_or(goal, |(place, _)| place))
    }
}

/// Where a sign for this place hangs.
pub fn sign_over(world: &World, place: Vec2) -> Vec3 {
    world.on_ground(place) + Vec3::Y * SIGN_HEIGHT
}

/// A straight line to another island would lead into the sea. Unless the way is straight, this is the place to make
/// for first, and the metres that are left from there.
pub fn next_turn(player: Vec2, goal: Vec2) -> Option<(Vec2, f32)> {
    let turn = Some(waypoint(player, goal)).filter(|turn| *turn != goal)?;
    // No way has more than four legs after this turn.
    let turns: Vec<_> = std::iter::successors(Some(turn), |from| Some(waypoint(*from, goal))).take(5).collect();
    let place = turn.move_towards(turns[1], (LEAD - player.distance(turn)).max(0.0));
    let rest: f32 = turns.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    Some((place, rest - turn.distance(place)))
}
