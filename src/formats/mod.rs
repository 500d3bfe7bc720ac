//! Files in and out: scene files, OBJ models with their materials, and pictures.
//!
//! Whatever can be done without (a material library, a model's texture) is a warning through `tracing`;
//! anything else is an [`Error`] that names the file.

mod error;
mod export;
mod files;
mod height_map;
mod mtl;
mod normals;
mod obj;
mod picture;
mod scene_file;
mod text;

use std::path::Path;

pub use error::Error;
pub(crate) use export::save_obj;
pub(crate) use files::{Files, write_atomically};
pub(crate) use height_map::read_heights;
pub(crate) use obj::read_obj;
pub use picture::save_png;
pub(crate) use text::decode as decode_text;

use crate::scene::{Object, Scene};

/// Reads a scene file and everything that it refers to.
pub fn load_scene(path: impl AsRef<Path>) -> Result<Scene, Error> {
    scene_file::read(&mut Files::on_disk(), path.as_ref())
}

/// Reads an OBJ file with its materials and textures: one object for each material used.
pub fn load_obj(path: impl AsRef<Path>) -> Result<Vec<Object>, Error> {
    read_obj(&mut Files::on_disk(), path.as_ref())
}
