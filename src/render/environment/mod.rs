//! What surrounds the scene: the sky, clouds and fog.

pub mod clouds;
pub mod fog;
pub mod sky;
