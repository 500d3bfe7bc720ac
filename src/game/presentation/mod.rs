//! What is shown of a game: its scene, its HUD's words and its sounds. All of it reads the state, and none changes it.

pub mod ambience;
pub mod guidance;
pub mod snapshot;
pub mod stage;
