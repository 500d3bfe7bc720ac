//! The game, in layers. Each uses only those before it:
//!
//! 1. [`movement`]: vehicles, the walker and cameras.
//! 2. [`rules`]: the state, and how a tick changes it.
//! 3. [`presentation`]: what is seen, heard and told of a state.
//!
//! The [`autopilot`] and the [`shots`] stand above them, and play as a player would.

mod autopilot;
mod movement;
mod presentation;
mod rules;
mod shots;
mod survey;
#[cfg(test)]
mod tests;

pub use autopilot::Autopilot;
pub use movement::{
    TICKS_PER_SECOND,
    events::{Effect, Event},
    input::{Command, Input},
};
pub use presentation::{
    ambience::Ambience,
    chart::{EXTENT as CHART_EXTENT, Landmark},
    guidance::{Cue, Epilogue, Guidance, Instruments, Marker, Scoreboard},
    photo::Photographer,
    snapshot::Snapshot,
    stage::{Stage, weather::Conditions},
};
pub use rules::{
    Game,
    mode::{Mode, Progress},
};
pub use shots::{Shot, ShotPlayer};
pub use survey::Standpoint;
