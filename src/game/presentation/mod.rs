//! What is shown of a game: its scene, its HUD's words and its sounds. All of it reads the state, and none changes it.

pub mod ambience;
pub mod chart;
pub mod guidance;
pub mod photo;
pub mod snapshot;
pub mod stage;
