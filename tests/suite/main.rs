//! Tests through the public API and the `skerry` command. They are one program so that they link once.
//! All that draw do so under validation, and fail where there is no device.

mod cameras;
mod cli;
mod corners;
mod culling;
#[cfg(feature = "glsl")]
mod custom_passes;
mod desktop;
#[cfg(target_os = "linux")]
mod dist;
mod drivers;
#[cfg(feature = "glsl")]
mod examples;
mod export;
mod exposure;
mod faults;
mod files;
mod finish;
mod first_sight;
mod fog;
mod foliage;
mod glass;
mod global_illumination;
mod gltf;
mod graph;
#[cfg(feature = "hot-reload")]
mod hot_reload;
mod ibl;
mod indirect;
mod intake;
mod lamps;
mod layout;
mod lens;
mod lighting;
mod lowering;
mod materials;
mod mtl;
mod obj;
mod objects;
mod outdoor_files;
mod particles;
mod path_traced;
mod pictures;
mod projection;
mod reflections;
mod released;
mod skinning;
mod sky;
mod soak;
mod support;
#[cfg(feature = "glsl")]
mod surface_shaders;
mod terrain;
mod tools;
mod translucency;
mod upscaling;
mod viewer;
mod water;
mod window;
mod wine;
