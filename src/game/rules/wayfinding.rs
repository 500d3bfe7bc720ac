//! The player's goal, and the way there. A goal stays until it is done, or another is picked.

use glam::{Vec2, Vec3};
use serde::Serialize;

use super::{BOARDING_RANGE, Game, Phase, mode::Mode, trials::Trial};
use crate::world::{Lead, Target, World, layout};

/// Metres above the ground.
const SIGN_HEIGHT: f32 = 2.2;
/// A sign hangs at least this many metres ahead, or it would be overhead.
const LEAST_LEAD: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Goal {
    /// By its place among the trials.
    Trial(usize),
    Aircraft,
    Lap,
    Dunes,
}

impl Game {
    /// All that the map offers. [`Command::Goal`](crate::game::Command::Goal) counts in this order.
    pub(in crate::game) fn goals(&self) -> Vec<Goal> {
        match self.state.mode {
            Mode::Story => (0..self.state.trials.len()).map(Goal::Trial).chain([Goal::Aircraft]).collect(),
            Mode::Drive => vec![Goal::Lap, Goal::Dunes],
            Mode::SkyRun => Vec::new(),
        }
    }

    pub(in crate::game) fn is_open(&self, goal: Goal) -> bool {
        match goal {
            Goal::Trial(index) => !self.state.trials[index].is_solved(),
            Goal::Aircraft => self.is_repaired(),
            Goal::Lap => true,
            Goal::Dunes => self.state.walker.position.distance(layout::PILLAR_CIRCLE) > 14.0,
        }
    }

    /// Once the goal is done, the nearest that is not takes its place.
    pub(super) fn renew_goal(&mut self) {
        if !self.is_open(self.state.goal) {
            self.state.goal = self.nearest_goal();
        }
    }

    pub(super) fn nearest_goal(&self) -> Goal {
        let remoteness = |goal: &Goal| self.target_of(*goal).0.distance(self.state.walker.position) as u32;
        self.goals().into_iter().filter(|goal| self.is_open(*goal)).min_by_key(remoteness).unwrap_or(Goal::Lap)
    }

    pub(in crate::game) fn target_of(&self, goal: Goal) -> Target {
        match goal {
            Goal::Trial(index) => (self.state.trials[index].waiting_place(), 0.8),
            Goal::Aircraft => (layout::STRIP[0], BOARDING_RANGE - 0.5),
            Goal::Lap => (self.world.road.at(super::lap::LINE).0, 1.5),
            Goal::Dunes => (layout::PILLAR_CIRCLE, 3.0),
        }
    }

    /// The trial that is the goal, if one is.
    pub(in crate::game) fn next_trial(&self) -> Option<&Trial> {
        if let Goal::Trial(index) = self.state.goal { self.state.trials.get(index) } else { None }
    }

    pub(in crate::game) fn is_at(&self, trial: &Trial) -> bool {
        if matches!(self.state.phase, Phase::Driving(_)) {
            trial.brief().is_driven
        } else {
            trial.is_near(self.state.walker.position)
        }
    }

    pub(in crate::game) fn navigation(&self) -> &crate::world::Navigation {
        if matches!(self.state.phase, Phase::Driving(_)) { &self.world.by_car } else { &self.world.on_foot }
    }

    /// Where to head for now, on the way to the goal. None where there is no way on.
    pub(in crate::game) fn lead(&self) -> Option<Lead> {
        self.lead_to(self.target_of(self.state.goal))
    }

    pub(in crate::game) fn lead_to(&self, target: Target) -> Option<Lead> {
        let player = self.state.walker.position;
        let trials = self.state.trials.iter().filter(|_| self.state.mode == Mode::Story);
        let way_out = trials.filter_map(|trial| trial.rules().way_out(player, trial.is_solved())).next();
        let Lead { place, beyond } = match way_out {
            Some(place) => Lead { place, beyond: place.distance(target.0) },
            None => self.navigation().lead(player, target)?,
        };
        let short = if beyond > 0.0 { (LEAST_LEAD - player.distance(place)).max(0.0) } else { 0.0 };
        Some(Lead {
            place: place + (place - player).normalize_or_zero() * short,
            beyond: (beyond - short).max(beyond.min(0.1)),
        })
    }

    /// What a player on foot should face, to be on their way.
    pub(super) fn way_on(&self) -> Vec3 {
        sign_over(&self.world, self.lead().map_or(layout::HOME, |lead| lead.place))
    }
}

/// Where a sign for this place hangs.
pub fn sign_over(world: &World, place: Vec2) -> Vec3 {
    Vec3::new(place.x, world.top_at(place) + SIGN_HEIGHT, place.y)
}
