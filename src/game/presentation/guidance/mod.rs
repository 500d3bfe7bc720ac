//! What the player should be told just now. How it looks, and what the keys are called, is the app's business.

mod arcade;
mod marker;
mod narration;

use glam::{Vec2, Vec3};

pub use self::{marker::Marker, narration::Epilogue};
use crate::{
    game::{
        movement::input::Command,
        rules::{
            Game, Phase,
            course::RING_COUNT,
            flight::Flight,
            mode::Mode,
            trials::{
                CELEBRATION_SECONDS, Trial,
                contract::{Part, Status},
            },
        },
    },
    world::{SEA_LEVEL, ease},
};

/// A control to mention.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    Move,
    Run,
    Mouse,
    Orbit,
    LookAround,
    ForwardAndBack,
    LeftAndRight,
    Throttle,
    Wheel,
    Map,
    Command(Command),
}

#[derive(Clone, Debug, Default)]
pub struct Guidance {
    pub heading: String,
    pub goal: String,
    pub cues: Vec<(Cue, &'static str)>,
    pub marker: Option<Marker>,
    /// Each part of the aircraft, and whether it is fitted.
    pub parts: Vec<(&'static str, bool)>,
    pub instruments: Option<Instruments>,
    /// Readings, each with its name.
    pub dials: Vec<(&'static str, String)>,
    pub scoreboard: Option<Scoreboard>,
    /// In a free drive: the seconds of the lap under way, and of the last one.
    pub laps: Option<[Option<f32>; 2]>,
    /// A title and a caption in the middle of the screen.
    pub panel: Option<(&'static str, String)>,
    /// Large words for a moment, with their opacity.
    pub banner: Option<(String, f32)>,
    /// What to press about the banner.
    pub prompt: Vec<(Cue, &'static str)>,
    /// A line of the story, with its opacity.
    pub narration: Option<(&'static str, f32)>,
    pub epilogue: Option<Epilogue>,
    pub is_cutscene: bool,
    /// From 0 when open to 1 when shut.
    pub eyelids: f32,
    /// From 0 to 1, where the view is white.
    pub glare: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Instruments {
    pub rings: usize,
    pub ring_count: usize,
    pub throttle: f32,
    /// The point that the aircraft is turning toward, as far off as the next ring.
    pub aim: Vec3,
}

#[derive(Clone, Copy, Debug)]
pub struct Scoreboard {
    pub score: u32,
    /// The share of the course that has been flown.
    pub progress: f32,
    /// The next that there is to earn, and the score that it takes.
    pub medal: Option<(&'static str, u32)>,
}

impl Game {
    pub fn guidance(&self) -> Guidance {
        Guidance { narration: self.narration().filter(|_| self.state.free_camera.is_none()), ..self.guide() }
    }

    fn guide(&self) -> Guidance {
        if self.state.free_camera.is_some() {
            let cues = vec![(Cue::Move, "Fly"), (Cue::Run, "Faster"), (Cue::Command(Command::FreeCamera), "Resume")];
            return Guidance {
                heading: "Free camera".into(),
                goal: "The world is paused".into(),
                cues,
                ..Guidance::default()
            };
        }
        let cutscene =
            Guidance { is_cutscene: true, cues: vec![(Cue::Command(Command::Skip), "Skip")], ..Guidance::default() };
        match &self.state.phase {
            Phase::Waking(scene) => match scene.epilogue() {
                Some(time) => {
                    let cues = vec![(Cue::Command(Command::Skip), "Wake")];
                    Guidance { eyelids: 1.0, epilogue: Some(self.closing_words(time)), cues, ..cutscene }
                }
                None => Guidance { eyelids: scene.eyelids(), ..cutscene },
            },
            Phase::OnFoot => self.guide_on_foot(),
            Phase::Driving(drive) if self.state.mode == Mode::Drive => self.guide_free_drive(drive),
            Phase::Driving(drive) => {
                let (mut story, free) = (self.guide_on_foot(), arcade::guide_drive(drive));
                let has_won = self.state.trials.iter().any(|it| it.is_solved() && it.brief().is_driven);
                let leave = (Cue::Command(Command::Hint), if has_won { "Back to the meadow" } else { "Give up" });
                story.cues = [&free.cues[..4], &[leave]].concat();
                Guidance { dials: free.dials, banner: story.banner.or(free.banner), prompt: free.prompt, ..story }
            }
            Phase::SkyRun(run) => arcade::guide_sky_run(run),
            Phase::TakeOff(_) => cutscene,
            Phase::Flying(flight) => guide_flight(flight),
            Phase::Pulled(pull) => {
                Guidance { glare: pull.glare(), banner: banner("The dome opens", pull.time), ..cutscene }
            }
            Phase::Ending(scene) => Guidance { glare: scene.glare(), eyelids: scene.eyelids(), ..cutscene },
        }
    }

    fn guide_on_foot(&self) -> Guidance {
        let (player, trials) = (self.state.walker.position, &self.state.trials);
        let (lead, next) = (self.lead(), self.next_trial());
        let (name, region) = next.map_or(("Aircraft", "the aircraft"), |it| (it.brief().title, it.brief().place));
        let marker = lead.map(|lead| Marker::along(&self.world, lead, name, region));
        let mut cues =
            vec![(Cue::Move, "Walk"), (Cue::Run, "Run"), (Cue::Command(Command::Skip), "Jump"), (Cue::Mouse, "Look")];
        let here = trials.iter().find(|trial| self.is_at(trial));
        let mut guidance = match (next, here.filter(|trial| !trial.is_solved())) {
            (Some(trial), _) if self.is_at(trial) => {
                let at_trial = self.guide_trial(trial);
                let is_short_of_it =
                    trial.attempt.status == Status::Idle && trial.waiting_place().distance(player) > 4.0;
                Guidance { marker: at_trial.marker.clone().or(marker.filter(|_| is_short_of_it)), ..at_trial }
            }
            // The marker keeps to the goal, but this trial can be played instead.
            (Some(next), Some(trial)) => {
                let goal = format!("Play this one, or follow the marker on to {}", next.brief().place);
                Guidance { goal, marker, ..self.guide_trial(trial) }
            }
            (Some(trial), None) => {
                let goal =
                    format!("Follow the marker to find its {} in {}", trial.brief().prize.name(), trial.brief().place);
                Guidance { heading: "Repair the aircraft".into(), goal, marker, cues, ..Guidance::default() }
            }
            (None, _) => {
                let (heading, goal) = ("The aircraft is whole".into(), "Walk up to it to take off".into());
                cues.truncate(3);
                Guidance { heading, goal, marker, cues, ..Guidance::default() }
            }
        };
        if lead.is_none() && here.is_some() && matches!(self.state.phase, Phase::OnFoot) {
            guidance.banner = Some(("There is no way on from here".into(), 1.0));
            guidance.prompt = vec![(Cue::Command(Command::Hint), "Go back")];
        }
        if let Some(won) = trials.iter().find(|trial| trial.is_solved() && trial.is_near(player)) {
            let prize = format!("The {} is yours", won.brief().prize.name());
            guidance.banner = banner(&prize, won.seconds(self.time())).or(guidance.banner);
            if won.is_in_doubt(self.time()) {
                guidance.banner = Some(("Undo this win?".into(), 1.0));
                guidance.prompt = vec![(Cue::Command(Command::Reset), "Press again to undo it")];
            }
            guidance.cues.truncate(2);
            guidance.cues.push((Cue::Command(Command::Hint), "Back to the meadow"));
            guidance.cues.push((Cue::Command(Command::Reset), "Undo this win"));
        }
        guidance.cues.push((Cue::Map, "Map"));
        Guidance { parts: Part::ALL.map(|part| (part.name(), self.has(part))).into(), ..guidance }
    }

    fn guide_trial(&self, trial: &Trial) -> Guidance {
        let [hint, start, reset] = [Command::Hint, Command::Start, Command::Reset].map(Cue::Command);
        let (brief, attempt) = (trial.brief(), &trial.attempt);
        let (goal, cues) = match attempt.status {
            Status::Idle => (
                format!("Watch the hint, then start, to win the {}", brief.prize.name()),
                vec![(hint, "Show the hint"), (start, "Start"), (Cue::Move, "Walk")],
            ),
            Status::Hinting => (
                brief.hint.into(),
                vec![(start, "Start"), (hint, "Watch again"), (Cue::Move, "Walk away"), (reset, brief.reset)],
            ),
            Status::Playing => (
                trial.rules().goal(&attempt.marks),
                vec![(Cue::Move, "Walk"), (Cue::Run, "Run"), (hint, "Back to the hint"), (reset, brief.reset)],
            ),
            Status::Failed | Status::Solved => {
                ("Watch the hint and try again".into(), vec![(hint, "Back to the hint"), (start, "Try again")])
            }
        };
        let (player, is_playing) = (self.state.walker.position, attempt.status == Status::Playing);
        let facing = if let Phase::Driving(drive) = &self.state.phase { drive.car.forward() } else { Vec2::ZERO };
        let to_heart = || {
            let lead = (brief.heart.distance(player) > 14.0).then(|| self.lead_to((brief.heart, 3.0)))??;
            Some((lead.place, brief.title, lead.beyond))
        };
        let signpost =
            is_playing.then(|| trial.rules().signpost(player, facing, &attempt.marks).or_else(to_heart)).flatten();
        Guidance {
            heading: brief.title.into(),
            goal,
            cues,
            marker: signpost.map(|(place, name, beyond)| Marker::new(&self.world, place, name, beyond)),
            banner: banner("That was not the order", trial.seconds(self.time()))
                .filter(|_| attempt.status == Status::Failed),
            prompt: Vec::from_iter((attempt.status == Status::Failed).then_some((hint, "See the hint again"))),
            ..Guidance::default()
        }
    }
}

fn guide_flight(flight: &Flight) -> Guidance {
    let aircraft = &flight.aircraft;
    let is_behind =
        flight.next_ring().is_some_and(|ring| (ring.center - aircraft.position).dot(aircraft.velocity) < 0.0);
    let warning = match flight.wrecked_for {
        Some(_) if flight.rings == 0 => Some("Back to the start"),
        Some(_) => Some("Back to the last ring"),
        None => flight.is_out_of_bounds().then_some("Turning back to the islands"),
    };
    Guidance {
        heading: "Fly through the rings".into(),
        goal: if is_behind { "The next ring is behind you: circle wide" } else { "Hold the sight on the next ring" }
            .into(),
        cues: vec![
            (Cue::Mouse, "Steer"),
            (Cue::ForwardAndBack, "Throttle"),
            (Cue::LeftAndRight, "Yaw"),
            (Cue::LookAround, "Look around"),
            (Cue::Command(Command::Start), "Line up again"),
        ],
        prompt: Vec::from_iter(
            (is_behind && warning.is_none()).then_some((Cue::Command(Command::Start), "Line up again")),
        ),
        marker: flight.next_ring().map(|ring| Marker {
            place: ring.center,
            name: format!("Ring {}", flight.rings + 1),
            beyond: 0.0,
        }),
        dials: vec![
            speed_dial(aircraft.velocity.length()),
            ("Height", format!("{:.0} m", aircraft.position.y - SEA_LEVEL)),
        ],
        instruments: Some(Instruments {
            rings: flight.rings,
            ring_count: RING_COUNT,
            throttle: aircraft.throttle,
            aim: aircraft.position
                + flight.aim.direction()
                    * flight.next_ring().map_or(0.0, |ring| ring.center.distance(aircraft.position)).max(30.0),
        }),
        banner: warning.map(|text| (text.into(), 1.0)),
        ..Guidance::default()
    }
}

fn speed_dial(metres_a_second: f32) -> (&'static str, String) {
    ("Speed", format!("{:.0} km/h", metres_a_second.abs() * 3.6))
}

fn banner(text: &str, seconds: f32) -> Option<(String, f32)> {
    (seconds < CELEBRATION_SECONDS)
        .then(|| (text.into(), ease(0.0, 0.3, seconds) * ease(CELEBRATION_SECONDS, CELEBRATION_SECONDS - 1.0, seconds)))
}
