//! Post-processing: motion vectors, TAA, bloom, tone mapping, FXAA and upscaling.

pub mod bloom;
pub mod depth_of_field;
pub mod exposure;
pub mod motion_vectors;
pub mod taa;
pub mod tonemap;
pub mod upscaling;
