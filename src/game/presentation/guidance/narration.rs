//! The few lines that carry the story.

use crate::{
    game::{
        movement::TICK_SECONDS,
        rules::{Game, Phase, mode::Mode, trials::contract::Part},
    },
    world::ease,
};

/// Each line with the seconds at which it comes and goes.
type Script = &'static [(f32, f32, &'static str)];

const WAKING: Script = &[
    (1.0, 6.0, "Salt, grass, and smoke. You are down, and you are in one piece."),
    (6.0, 13.0, "The aircraft is not. Its propeller, engine and rudder lie on the islands across the causeways."),
];
const WAKING_AGAIN: Script = &[(1.0, 8.0, "Salt, grass, and smoke. You have been here before.")];
const TAKE_OFF: Script = &[
    (0.5, 4.5, "The engine catches at the first swing."),
    (4.5, 10.0, "Rings of light climb over the islands. They can only lead to the well."),
];
const ENDING: Script = &[
    (1.0, 5.3, "The well has another end, and it opens in the sky."),
    (5.5, 12.5, "The propeller tears loose. Then the engine. Then the rudder."),
    (12.8, 19.5, "You know those islands. You know that meadow."),
];

/// What is said of the story once it has come round.
#[derive(Clone, Copy, Debug)]
pub struct Epilogue {
    pub title: &'static str,
    pub text: &'static str,
    /// How long it took, if it was won and timed.
    pub seconds: Option<f32>,
    pub opacity: f32,
}

impl Game {
    /// A line, with its opacity.
    pub(super) fn narration(&self) -> Option<(&'static str, f32)> {
        let state = &self.state;
        let just_won = state
            .trials
            .iter()
            .filter(|trial| trial.is_solved())
            .map(|trial| (trial.brief().prize, trial.seconds(self.time())));
        let (script, seconds) = match (&state.phase, just_won.min_by(|one, other| one.1.total_cmp(&other.1))) {
            _ if state.mode != Mode::Story => return None,
            (Phase::TakeOff(scene), _) => (TAKE_OFF, scene.0),
            (Phase::Ending(scene), _) => (ENDING, scene.0),
            (Phase::OnFoot | Phase::Driving(_), Some((part, seconds))) => {
                (of_winning(part, self.is_repaired()), seconds)
            }
            (Phase::Waking(_) | Phase::OnFoot, None) => {
                (if state.wins > 0 { WAKING_AGAIN } else { WAKING }, state.story_ticks? as f32 * TICK_SECONDS)
            }
            _ => return None,
        };
        let (from, to, line) = script.iter().find(|(from, to, _)| (*from..*to).contains(&seconds))?;
        Some((line, ease(*from, from + 0.4, seconds) * ease(*to, to - 0.4, seconds)))
    }

    pub(super) fn closing_words(&self, [gone, left]: [f32; 2]) -> Epilogue {
        Epilogue {
            title: "The end is the beginning",
            text: "The well leads back to the day of the crash, and always has. That loop is the ending: \
                   you have flown the whole story, and nothing has been lost. The parts are scattered anew, \
                   should you want to go round faster.",
            seconds: self.winning_seconds().filter(|_| !self.has_cheated()),
            opacity: ease(0.0, 0.8, gone) * ease(0.0, 0.8, left),
        }
    }
}

fn of_winning(part: Part, is_last: bool) -> Script {
    match (part, is_last) {
        (Part::Propeller, false) => {
            &[(1.5, 10.0, "The sand gives up your propeller, worn as if it had lain there for years.")]
        }
        (Part::Engine, false) => &[(1.5, 10.0, "The last lantern showed you your engine, still warm.")],
        (Part::Rudder, false) => {
            &[(1.5, 10.0, "The glass sinks away. Your rudder has your own fingerprints in its dust.")]
        }
        (_, true) => &[(1.5, 11.0, "That is the last of the three. Back on the meadow, the aircraft is waiting.")],
    }
}
