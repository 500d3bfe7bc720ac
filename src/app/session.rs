//! One run of the game, with or without a window: who is playing, and what has happened.

use std::{iter::Peekable, mem::replace, sync::Arc};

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
    /// How many have been made, by feet or by tyres.
    pub footprints: u64,
    /// The story, while another mode is played.
    story: Option<Box<Self>>,
    /// The session before the last switch, until this one has been played.
    left: Option<Box<Self>>,
    world: Arc<World>,
    driver: Driver,
    recording: Replay,
}

impl Session {
    pub fn new(world: Arc<World>, mode: Mode, start: Progress, driver: Driver) -> Self {
        Self {
            game: Game::new(world.clone(), mode, &start),
            story: None,
            left: None,
            log: Vec::new(),
            footprints: 0,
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
        let world = self.world.clone();
        let begin = |mode, start| Box::new(Self::new(world.clone(), mode, start, Driver::Player));
        match (self.game.mode(), mode) {
            (Mode::Story, Mode::Story) => {}
            (Mode::Story, _) => self.story = Some(Box::new(replace(self, *begin(mode, start)))),
            (_, Mode::Story) => {
                let story = self.story.take().unwrap_or_else(|| begin(mode, start));
                self.left = Some(Box::new(replace(self, *story)));
            }
            _ => *self = Self { story: self.story.take(), ..*begin(mode, start) },
        }
    }

    /// The one to record and report: quitting by way of the title menu does not count as playing the story.
    pub fn last_played(mut self) -> Self {
        self.left.take().map_or(self, |left| *left)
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
        self.left = None;
        self.recording.push(input);
        let events = self.game.step(input);
        for event in &events {
            match event {
                Event::Story(name) => self.log.push((self.game.ticks(), name)),
                Event::Print(_) => self.footprints += 1,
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

#[test]
fn another_mode_leaves_the_story_where_it_was() {
    let story = Progress { seed: 9, solved: vec!["maze".into()], bookmark: None };
    let mut session = Session::new(crate::world::shared(), Mode::Story, story, Driver::Player);
    session.step(Input::command(crate::game::Command::Skip));
    let (story, hash) = (session.game.progress().unwrap(), session.state_hash());
    assert_eq!(story.solved, ["maze"]);
    for mode in [Mode::SkyRun, Mode::Drive] {
        session.switch(mode, Progress::default());
        assert_eq!((session.game.mode(), session.game.progress()), (mode, None));
    }
    session.switch(Mode::Story, Progress::default());
    assert_eq!((session.game.progress(), session.state_hash()), (Some(story), hash));
    assert_eq!(session.last_played().replay().mode, Mode::Drive);
}
