//! Shadow maps: cascades for the sun, and layers for lamps.

pub mod cache;
pub mod cascades;
pub mod lamp_views;
pub mod lamps;
pub mod sun;
