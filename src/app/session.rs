//! One run of the game, with or without a window: who is playing, and what has happened.

use std::{iter::Peekable, sync::Arc};

use super::Replay;
use crate::{
    game::{Autopilot, Event, Game, Input, Mode, Progress},
    world::World,
};

pub enum Driver {
    Player,
    Autopilot(Autopilot),
    Replay(Peekable<Box<dyn Iterator<Item = Input> + Send>>),
}

impl Driver {
    pub fn replaying(replay: &Replay) -> Self {
        Self::Replay((Box::new(replay.inputs()) as Box<dyn Iterator<Item = _> + Send>).peekable())
    }
}

pub struct Session {
    pub game: Game,
    /// The turns of the story, with their ticks.
    pub log: Vec<(u64, &'static str)>,
    pub footsteps: u64,
    /// How far the story had got when it was last played.
    story: Progress,
    world: Arc<World>,
    driver: Driver,
    recording: Replay,
}

impl Session {
    pub fn new(world: Arc<World>, mode: Mode, start: Progress, driver: Driver) -> Self {
        Self {
            game: Game::new(world.clone(), mode, &start),
            story: start.clone(),
            log: Vec::new(),
            footsteps: 0,
            world,
            driver,
            recording: Replay::new(mode, start),
        }
    }

    /// Begins another game, which the player drives.
    pub fn restart(&mut self, start: Progress) {
        *self = Self::new(self.world.clone(), Mode::Story, start, Driver::Player);
    }

    /// Goes over to another mode: to the story as it was left, or to any other from `start`.
    pub fn switch(&mut self, mode: Mode, start: Progress) {
        if (mode, self.game.mode()) != (Mode::Story, Mode::Story) {
            let story = self.game.progress().unwrap_or_else(|| self.story.clone());
            let start = if mode == Mode::Story { story.clone() } else { start };
            *self = Self { story, ..Self::new(self.world.clone(), mode, start, Driver::Player) };
        }
    }

    /// The autopilot stops once the mode is played out, and a replay at its end. A player is never done.
    pub fn is_over(&mut self) -> bool {
        match &mut self.driver {
            Driver::Player => false,
            Driver::Autopilot(_) => self.game.is_played_out(),
            Driver::Replay(inputs) => inputs.peek().is_none(),
        }
    }

    /// `from_player` counts only if the player is driving.
    pub fn step(&mut self, from_player: Input) -> Vec<Event> {
        let input = match &mut self.driver {
            Driver::Player => from_player,
            Driver::Autopilot(autopilot) => autopilot.input(&self.game),
            Driver::Replay(inputs) => inputs.next().unwrap_or_default(),
        };
        self.recording.push(input);
        let events = self.game.step(input);
        for event in &events {
            match event {
                Event::Story(name) => self.log.push((self.game.ticks(), name)),
                Event::Print(_) => self.footsteps += 1,
                Event::Effect(..) => {}
            }
        }
        events
    }

    pub fn state_hash(&self) -> String {
        format!("{:016x}", self.game.state_hash())
    }

    pub fn replay(&self) -> Replay {
        let mut replay = self.recording.clone();
        replay.state_hash = self.state_hash();
        replay
    }
}
