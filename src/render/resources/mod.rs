//! What several effects share: caches, uploads and generated data.

pub mod cache;
pub mod grid;
mod mipmaps;
pub mod pictures;
pub mod tiling_noise;
pub mod time_slicing;
