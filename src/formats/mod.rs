//! Files in and out: scene files, glTF and OBJ models, and pictures.
//!
//! The functions read one file each. [`Files`] and [`Library`] read many with a cache, progress and a list of
//! warnings, and a [`Document`] is a scene file that can be edited and saved.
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

mod dds;
mod error;
mod export;
mod exr;
mod files;
mod glb;
mod gltf;
mod height_map;
mod hierarchy;
mod ktx;
mod limits;
mod model_file;
mod models;
mod mtl;
mod obj;
mod picture;
mod progress;
mod scene_file;
mod search;
mod srgb;
mod strays;
mod text;
mod tiff;
mod up_axis;
mod write;

use std::{path::Path, sync::Arc};

pub use error::Error;
pub use export::{save_obj, solids_of};
pub use files::Files;
pub use glb::save_glb;
pub use hierarchy::model_of;
pub use model_file::ModelFile;
pub use picture::{PICTURE_EXTENSIONS, save_png};
pub use progress::{Progress, ProgressState};
pub use scene_file::{Built, Document, Library, distinct_names, schema, values};
pub use text::decode as decode_text;
pub use write::write_atomically;

use crate::scene::{Model, Object, Panorama, Picture, Scene, Skybox};

/// Reads a scene file and everything that it refers to.
pub fn load_scene(path: impl AsRef<Path>) -> Result<Scene, Error> {
    Library::default().scene(path.as_ref())
}

/// Reads an OBJ file with its materials and textures: one object for each material used, and further ones for its UDIM
/// tiles, its [backed](crate::scene::Mesh::is_backed) faces, and its lines and points. A model that lies far
/// from the origin has its meshes round the origin, where 32 bits keep their shape, and transforms that move them out.
pub fn load_obj(path: impl AsRef<Path>) -> Result<Vec<Object>, Error> {
    Ok(Files::default().model(path.as_ref())?.parts.clone())
}

/// Reads a glTF, GLB or OBJ file with its materials and textures, and a glTF's hierarchy, lights, cameras and clips.
#[doc(alias("load_gltf", "load_glb"))]
pub fn load_model(path: impl AsRef<Path>) -> Result<Model, Error> {
    Ok(Model::clone(&Files::default().model(path.as_ref())?.model))
}

/// Reads a PNG, JPEG, WebP, TIFF, KTX2, DDS, TGA, BMP, OpenEXR or Radiance HDR file, ready to be a material's map.
#[doc(alias("load_image", "load_texture", "load_hdr"))]
pub fn load_picture(path: impl AsRef<Path>) -> Result<Arc<Picture>, Error> {
    Files::default().picture(path.as_ref())
}

/// Reads an equirectangular panorama to surround and light a scene. An HDR or EXR file keeps its whole range.
#[doc(alias("load_hdr", "HDRI", "IBL", "environment map"))]
pub fn load_skybox(path: impl AsRef<Path>) -> Result<Skybox, Error> {
    Ok(Skybox::new(Panorama::Equirectangular(load_picture(path)?)))
}

/// What a file holds, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Meshes with their materials.
    Model,
    /// A scene file.
    Scene,
}

impl Kind {
    /// Fails for an extension that is neither.
    pub fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "obj" | "gltf" | "glb" => Ok(Self::Model),
            "toml" => Ok(Self::Scene),
            _ => Err(Error::new(
                path,
                "expected an OBJ model (.obj), a glTF model (.gltf, .glb) or a scene file (.toml)",
            )),
        }
    }
}
