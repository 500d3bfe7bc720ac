//! From the finished picture to the frame's target: scaling, and the overlay.

pub mod output;
pub mod overlay;
