//! What each one-off key does: the trials' keys, the weather and the cheats.

use super::{
    BOARDING_RANGE, Command, Event, Game, Phase,
    cutscenes::{Ending, TakeOff},
    flight::Flight,
    walker::Walker,
};
use crate::world::layout;

impl Game {
    pub(super) fn obey(&mut self, command: Command, events: &mut Vec<Event>) {
        let (time, eye) = (self.time(), self.eye());
        let is_on_foot = matches!(self.state.phase, Phase::OnFoot);
        match command {
            Command::Skip => {}
            Command::DriftSun => self.state.weather.is_drifting ^= true,
            Command::Fog => self.state.weather.is_foggy ^= true,
            Command::FreeCamera => {
                self.state.free_camera = self.state.free_camera.xor(Some(eye));
                self.state.cuts += 1;
            }
            Command::Hint | Command::Start | Command::Reset if is_on_foot && self.state.free_camera.is_none() => {
                let state = &mut self.state;
                let near = state.trials.iter_mut().find(|trial| trial.is_near(state.walker.position));
                if let Some((place, sight)) = near
                    .and_then(|it| it.obey(command, &self.world, state.walker.position, time, &mut state.rng, events))
                {
                    state.walker = Walker::standing(&self.world, place, sight);
                    state.cuts += 1;
                }
            }
            Command::Hint | Command::Start | Command::Reset => {}
            Command::Fly if is_on_foot => self.cheat(Phase::Flying(Flight::above(eye))),
            Command::Fly if matches!(self.state.phase, Phase::Flying(_)) => {
                // Left beside the repaired aircraft, the walker would board it again at once.
                if self.state.walker.position.distance(layout::STRIP[0]) < BOARDING_RANGE {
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
        let state = &mut self.state;
        (state.phase, state.free_camera, state.has_cheated, state.cuts) = (phase, None, true, state.cuts + 1);
    }
}
