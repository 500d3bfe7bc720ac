//! A Vulkan renderer with an explicit frame graph.
//!
//! | To | Start at |
//! | --- | --- |
//! | describe what to draw | [`scene::Scene`], or [`formats::load_scene`] |
//! | draw it to a picture | [`render::Renderer`] |
//! | draw it in a window | [`render::WindowRenderer`] |
//! | add a pass to the frame | [`render::Renderer::add_pass`] |
//! | use the frame graph alone | [`graph`] |

// Lets `shader_struct!` name this crate the same way inside and outside it.
extern crate self as skerry;

#[macro_use]
mod builders;

pub mod formats;
pub mod gpu;
pub mod graph;
pub mod render;
pub mod scene;

pub use glam;

/// Has the manual's samples compiled.
#[cfg(all(doctest, feature = "app", feature = "glsl"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/adding-an-effect.md")]
struct Manual;
