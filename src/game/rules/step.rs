//! One tick: the present phase is played, and when it is over the story moves on to the next.

use super::{
    Game, Phase, ROAMING_SPEEDS,
    cutscenes::{Ending, Pull, TakeOff, Waking},
    flight::Flight,
    mode::Mode,
    trials::{CELEBRATION_SECONDS, Trial},
};
use crate::{
    game::movement::{
        TICK_SECONDS,
        crates::Crates,
        events::{Effect, Event},
        input::{Command, Input},
        walker::{Surroundings, Walker},
    },
    world::layout,
};

impl Game {
    pub fn step(&mut self, input: Input) -> Vec<Event> {
        let (input, mut events) = (input.sanitized(), Vec::new());
        self.state.ticks += 1;
        if let Some(command) = input.command {
            self.obey(command, &mut events);
        }
        self.state.weather.step(self.is_playing_driven_trial());
        if let Some(camera) = &mut self.state.free_camera {
            camera.roam(&self.world, input, ROAMING_SPEEDS[usize::from(input.run)] * TICK_SECONDS);
            return events;
        }
        self.state.clock += 1;
        let is_told = matches!(&self.state.phase, Phase::Waking(scene) if scene.epilogue().is_some());
        self.state.story_ticks.iter_mut().for_each(|ticks| *ticks += u64::from(!is_told));
        self.rise_to_overlook();
        let (time, skips) = (self.time(), input.command == Some(Command::Skip));
        let is_over = match &mut self.state.phase {
            Phase::Waking(scene) => scene.step(skips),
            Phase::OnFoot => self.walk(input, &mut events),
            Phase::Driving(drive) => {
                let barriers = Trial::barriers(&self.state.trials);
                drive.step(&self.world, &barriers, &mut self.state.crates, input, time, &mut events);
                (self.state.walker.position, self.state.walker.lift) = (drive.car.position, 0.0);
                if self.state.mode == Mode::Drive && self.state.laps.step(&self.world.road, &drive.car) {
                    let above = self.world.on_ground(drive.car.position) + glam::Vec3::Y * 4.0;
                    events.extend([Event::Story("lap"), Event::Effect(Effect::Won, above, time)]);
                }
                self.play_trials(&mut events);
                self.state.mode == Mode::Story && self.has_celebrated_drive()
            }
            Phase::SkyRun(run) => {
                self.state.cuts += u32::from(run.step(input, time, &mut events));
                false
            }
            Phase::TakeOff(scene) => scene.step(skips),
            Phase::Flying(flight) => {
                self.state.cuts += u32::from(flight.step(&self.world, input, time, &mut events));
                flight.has_finished()
            }
            Phase::Pulled(pull) => pull.step(skips),
            Phase::Ending(scene) => scene.step(skips, &mut events),
        };
        if is_over {
            self.move_on(&mut events);
        }
        self.renew_goal();
        events
    }

    fn rise_to_overlook(&mut self) {
        let wanted = self.state.trials.iter().find_map(|trial| trial.overlook(self.state.walker.position, self.time()));
        self.state.overlook.step(self.state.walker.eye(), wanted);
    }

    /// Returns whether the player has boarded.
    fn walk(&mut self, input: Input, events: &mut Vec<Event>) -> bool {
        let (time, state) = (self.time(), &mut self.state);
        let barriers = Trial::barriers(&state.trials);
        let mut surroundings = Surroundings { world: &self.world, barriers: &barriers, crates: &mut state.crates };
        state.walker.step(&mut surroundings, input, time, &mut state.rng, events);
        self.play_trials(events);
        self.is_repaired() && self.is_within_boarding_range()
    }

    fn play_trials(&mut self, events: &mut Vec<Event>) {
        let (time, was_repaired, player) = (self.time(), self.is_repaired(), self.player_position());
        self.state.trials.iter_mut().for_each(|trial| trial.step(player, time, events));
        events.extend((self.is_repaired() && !was_repaired).then_some(Event::Story("plane_repaired")));
    }

    fn has_celebrated_drive(&self) -> bool {
        self.driven_trial().is_some_and(|trial| trial.is_solved() && trial.seconds(self.time()) > CELEBRATION_SECONDS)
    }

    /// The story's loop: each phase leads to the next.
    fn move_on(&mut self, events: &mut Vec<Event>) {
        let next = match &self.state.phase {
            Phase::Waking(_) => Phase::OnFoot,
            Phase::OnFoot => Phase::TakeOff(TakeOff::default()),
            // The way back is long, so the player is set down at the wall, facing home.
            Phase::Driving(_) | Phase::SkyRun(_) => {
                let place = self.driven_trial().map_or(layout::WAKING_PLACE, Trial::waiting_place);
                self.state.walker = Walker::standing(&self.world, place, layout::HOMEWARD);
                self.state.cuts += 1;
                self.state.weather.dusk = 0.0;
                Phase::OnFoot
            }
            Phase::TakeOff(_) => Phase::Flying(Flight::after_take_off()),
            Phase::Flying(flight) => Phase::Pulled(Pull::new(&flight.aircraft, flight.camera())),
            Phase::Pulled(_) => {
                self.state.wins += u32::from(!self.state.has_cheated);
                self.state.winning_ticks = self.state.story_ticks.filter(|_| !self.state.has_cheated);
                Phase::Ending(Ending::default())
            }
            Phase::Ending(_) => {
                let state = &mut self.state;
                (state.walker, state.crates) = (Walker::waking(&self.world), Crates::new());
                state.trials = Trial::all(&self.world, &mut state.rng);
                state.story_ticks = Some(0);
                Phase::Waking(Waking::again())
            }
        };
        let (name, is_cut) = match next {
            Phase::TakeOff(_) => (Some("takeoff"), true),
            Phase::Ending(_) => (Some("well_entered"), true),
            Phase::Waking(_) => (Some("woke"), true),
            _ => (None, false),
        };
        events.extend(name.map(Event::Story));
        self.state.cuts += u32::from(is_cut);
        self.state.phase = next;
    }
}
