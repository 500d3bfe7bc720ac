//! Light on the G-buffer: IBL, GTAO, clustered lights, deferred shading and volumetric lighting.

pub mod ambient;
pub mod clusters;
pub mod deferred;
pub mod gi;
mod gtao;
pub mod ibl;
pub mod reflections;
pub mod volumetric;
