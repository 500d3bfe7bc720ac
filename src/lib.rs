//! A Vulkan renderer with an explicit frame graph, and the island game that shows it off.
//!
//! | To | Start at |
//! | --- | --- |
//! | describe what to draw | [`scene::Scene`], or [`formats::load_scene`] |
//! | draw it | [`render::Renderer`] |
//! | add a pass to the frame | [`render::Renderer::add_pass`] |
//! | use the frame graph alone | [`graph`] |

// Lets `shader_struct!` name this crate the same way inside and outside it.
extern crate self as skerry;

mod app;
#[doc(hidden)]
pub mod cli;
mod editor;
pub mod formats;
mod game;
pub mod gpu;
pub mod graph;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod internals;
pub mod render;
pub mod scene;
mod world;

pub use glam;
