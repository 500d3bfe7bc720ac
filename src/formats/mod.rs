//! Files in and out: scene files, OBJ models with their materials, and pictures.
//!
//! Whatever can be done without (a material library, a model's texture) is a warning through `tracing`;
//! anything else is an [`Error`] that names the file.
//!
//! ```no_run
//! use skerry::formats;
//! # fn main() -> Result<(), formats::Error> {
//! let mut scene = formats::load_scene("yard.toml")?;
//! scene.actors = formats::load_obj("cart.obj")?;
//! formats::save_obj(&scene.scenery, "yard.obj")?;
//! # Ok(()) }
//! ```

mod error;
mod export;
mod files;
mod height_map;
mod limits;
mod mtl;
mod obj;
mod picture;
mod progress;
mod scene_file;
mod search;
mod text;
mod write;

use std::path::Path;

pub use error::Error;
pub use export::save_obj;
pub(crate) use export::solids_of;
pub(crate) use files::Files;
pub(crate) use height_map::read_heights;
pub(crate) use obj::Model;
pub(crate) use picture::PICTURE_EXTENSIONS;
pub use picture::save_png;
pub(crate) use progress::Progress;
pub(crate) use scene_file::{Built, Document, Library, schema, values};
pub(crate) use text::decode as decode_text;
pub(crate) use write::write_atomically;

use crate::scene::{Object, Scene};

/// Reads a scene file and everything that it refers to.
pub fn load_scene(path: impl AsRef<Path>) -> Result<Scene, Error> {
    Library::default().scene(path.as_ref())
}

/// Reads an OBJ file with its materials and textures: one object for each material used. A model that lies far
/// from the origin has its meshes round the origin, where 32 bits keep their shape, and transforms that move them out.
pub fn load_obj(path: impl AsRef<Path>) -> Result<Vec<Object>, Error> {
    Ok(Files::default().model(path.as_ref())?.parts.clone())
}

/// What a file holds, going by its name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Model,
    Scene,
}

impl Kind {
    pub fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "obj" => Ok(Self::Model),
            "toml" => Ok(Self::Scene),
            _ => Err(Error::new(path, "expected an OBJ model (.obj) or a scene file (.toml)")),
        }
    }
}
