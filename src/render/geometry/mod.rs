//! What is drawn into the G-buffer: objects, terrain, grass and sand.

pub mod gbuffer;
pub mod grass;
pub mod objects;
pub mod sand;
pub mod terrain;
