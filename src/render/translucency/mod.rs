//! What is seen through: water, translucent objects and particles.

pub mod oit;
pub mod particles;
pub mod water;
