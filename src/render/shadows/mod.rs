//! Shadow maps: cascades for the sun, and one for each of a few spot lights.

pub mod cascades;
pub mod lamp_views;
pub mod lamps;
pub mod sun;
