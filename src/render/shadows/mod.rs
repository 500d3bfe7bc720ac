//! Shadow maps: cascades for the sun, and one for each of a few spot lights.

pub mod cascades;
pub mod spot;
pub mod spot_views;
pub mod sun;
