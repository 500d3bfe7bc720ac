//! What is seen through: water, translucent objects and particles.

mod glass;
pub mod oit;
pub mod particles;
mod tiles;
pub mod water;
