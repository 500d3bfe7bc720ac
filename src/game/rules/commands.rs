//! What each one-off key does: the trials' keys, the weather and the cheats.

use super::{
    Game, Phase,
    cutscenes::{Ending, TakeOff},
    flight::Flight,
    mode::Mode,
    trials::{Trial, contract::Status},
    wayfinding::Goal,
};
use crate::game::movement::{
    car::Car, drive::Drive, events::Event, input::Command, overlook::Overlook, walker::Walker,
};

impl Game {
    pub(super) fn obey(&mut self, command: Command, events: &mut Vec<Event>) {
        let (time, eye) = (self.time(), self.eye());
        let is_on_foot = matches!(self.state.phase, Phase::OnFoot);
        let is_story = self.state.mode == Mode::Story;
        let is_on_land = is_story && (is_on_foot || matches!(self.state.phase, Phase::Driving(_)));
        match command {
            Command::Skip | Command::ResetZoom => {}
            Command::Goal(number) => {
                let picked = self.goals().get(usize::from(number)).copied().filter(|goal| self.is_open(*goal));
                // The car is its trial's, and goes to no other.
                if picked.is_some_and(|goal| goal != self.state.goal) && is_story && !is_on_foot && is_on_land {
                    self.obey(Command::Hint, events);
                }
                self.state.goal = picked.unwrap_or(self.state.goal);
            }
            Command::DriftSun => self.state.weather.is_drifting ^= true,
            Command::Fog => self.state.weather.is_foggy ^= true,
            Command::FreeCamera => {
                self.state.free_camera = self.state.free_camera.xor(Some(eye));
                self.state.cuts += 1;
            }
            Command::Start if let Phase::Driving(drive) = &mut self.state.phase => {
                *drive = drive.back_on_track(&self.world);
                self.state.cuts += 1;
            }
            Command::Hint if self.state.mode == Mode::SkyRun => self.state.weather.change(),
            Command::Hint | Command::Start | Command::Reset if is_on_land && self.state.free_camera.is_none() => {
                let (player, state) = (self.state.walker.position, &mut self.state);
                // In the car they are its trial's keys, wherever it has been driven.
                let is_meant = |trial: &Trial| if is_on_foot { trial.is_near(player) } else { trial.brief().is_driven };
                let Some((index, trial)) = state.trials.iter_mut().enumerate().find(|(_, trial)| is_meant(trial))
                else {
                    return;
                };
                // To play a trial is to pick it.
                state.goal = if trial.is_solved() { state.goal } else { Goal::Trial(index) };
                if let Some((place, sight)) = trial.obey(command, &self.world, player, time, &mut state.rng, events) {
                    (state.walker, state.phase) = (Walker::standing(&self.world, place, sight), Phase::OnFoot);
                    // The view cuts, so the day need not come back slowly.
                    state.weather.dusk = 0.0;
                    (state.overlook, state.cuts) = (Overlook::default(), state.cuts + 1);
                }
                if let Some(car) = trial.car().filter(|_| trial.attempt.status == Status::Playing) {
                    state.phase = Phase::Driving(Drive::new(Car { has_lights_on: true, ..car }));
                    state.cuts += 1;
                }
                let has_gone_home = command == Command::Hint && trial.is_solved();
                if has_gone_home {
                    self.state.walker = Walker::standing(&self.world, self.state.walker.position, self.way_on());
                }
            }
            Command::Hint | Command::Start | Command::Reset => {}
            Command::Fly | Command::TakeOff | Command::Ending if !is_story => {}
            Command::Fly if is_on_foot => self.cheat(Phase::Flying(Flight::above(eye))),
            Command::Fly if matches!(self.state.phase, Phase::Flying(_)) => {
                // Left beside the repaired aircraft, the walker would board it again at once.
                if self.is_within_boarding_range() {
                    self.state.walker = Walker::waking(&self.world);
                }
                self.cheat(Phase::OnFoot);
            }
            Command::Fly => {}
            Command::TakeOff => self.cheat(Phase::TakeOff(TakeOff::default())),
            Command::Ending => self.cheat(Phase::Ending(Ending::default())),
        }
    }

    fn cheat(&mut self, phase: Phase) {
        if matches!(self.state.phase, Phase::Driving(_)) {
            self.state.free_camera = None;
            self.obey(Command::Hint, &mut Vec::new());
        }
        let state = &mut self.state;
        (state.phase, state.free_camera, state.has_cheated, state.cuts) = (phase, None, true, state.cuts + 1);
    }
}
