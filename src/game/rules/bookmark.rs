//! Saving a story, and taking it up again.

use glam::Vec2;

use super::{
    Game, Phase,
    course::RING_COUNT,
    flight::Flight,
    mode::{Bookmark, Mode, Progress},
    wayfinding::Goal,
};
use crate::{
    game::movement::{
        TICKS_PER_SECOND,
        pose::Gaze,
        walker::{self, WADING_DEPTH, Walker},
    },
    world::layout,
};

impl Game {
    /// What to save of a story; none once a cheat has been used.
    pub fn progress(&self) -> Option<Progress> {
        let solved = self.state.trials.iter().filter(|trial| trial.is_solved()).map(|trial| trial.brief().name.into());
        let progress = || Progress { seed: self.state.seed, solved: solved.collect(), bookmark: self.bookmark() };
        self.is_saved().then(progress)
    }

    pub fn is_saved(&self) -> bool {
        self.state.mode == Mode::Story && !self.state.has_cheated
    }

    fn bookmark(&self) -> Option<Bookmark> {
        let (Walker { position, gaze, .. }, hundredths) =
            (self.state.walker.clone(), |it: f32| (f64::from(it) * 100.0).round() / 100.0);
        let (place, rings) = match &self.state.phase {
            Phase::Waking(_) => return None,
            Phase::OnFoot | Phase::SkyRun(_) => (position, None),
            Phase::Driving(_) => (self.driven_trial().map_or(position, |trial| trial.waiting_place()), None),
            Phase::TakeOff(_) => (layout::WAKING_PLACE, Some(0)),
            Phase::Flying(flight) => (layout::WAKING_PLACE, Some(flight.rings)),
            Phase::Pulled(_) | Phase::Ending(_) => (layout::WAKING_PLACE, Some(RING_COUNT - 1)),
        };
        Some(Bookmark {
            place: place.to_array().map(hundredths),
            heading: hundredths(gaze.yaw.to_degrees()),
            goal: self.next_trial().map(|trial| trial.brief().name.into()),
            rings,
            seconds: self.state.story_ticks.map(|ticks| (ticks / u64::from(TICKS_PER_SECOND)) as u32),
        })
    }

    /// A trial that was under way begins again from its wall, and a place where nobody can stand is not gone to.
    pub(super) fn resume(&mut self, bookmark: &Bookmark) {
        let (world, state) = (&self.world, &mut self.state);
        let (place, yaw) = (Vec2::from(bookmark.place.map(|it| it as f32)), (bookmark.heading as f32).to_radians());
        let can_stand = || {
            let body = walker::body(world.on_ground(place));
            let mut overlaps = world.colliders.near(&body, 0.0).into_iter().filter_map(|solid| body.overlap(solid));
            world.depth_at(place) <= WADING_DEPTH + 0.02 && overlaps.all(|depth| depth.length() < 0.05)
        };
        let is_within = |trial: &&super::Trial| {
            let way = trial.brief().causeway;
            trial.is_shut() && trial.is_near(place) && (way.beyond_gate(place) > -0.5 || way.locate(place).y > 12.0)
        };
        if let Some(trial) = state.trials.iter().find(is_within) {
            state.walker = Walker::standing(world, trial.waiting_place(), world.on_ground(trial.brief().heart));
        } else if place.extend(yaw).is_finite() && can_stand() {
            state.walker = Walker::standing(world, place, layout::HOMEWARD);
            state.walker.gaze = Gaze { yaw, pitch: 0.0 };
        }
        state.story_ticks = bookmark.seconds.map(|seconds| u64::from(seconds) * u64::from(TICKS_PER_SECOND));
        let named = state.trials.iter().position(|trial| bookmark.goal.as_deref() == Some(trial.brief().name));
        self.state.goal =
            named.map(Goal::Trial).filter(|goal| self.is_open(*goal)).unwrap_or_else(|| self.nearest_goal());
        self.state.phase = match bookmark.rings.filter(|_| self.is_repaired()) {
            Some(rings) => Phase::Flying(Flight::after_ring(rings.min(RING_COUNT - 1))),
            None => Phase::OnFoot,
        };
    }
}
