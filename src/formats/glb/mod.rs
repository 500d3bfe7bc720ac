//! Writes a model as binary glTF. Whatever is equal or shared in the model is written once.

mod animation;
mod decompose;
mod fittings;
mod materials;
mod meshes;
mod nodes;
mod output;
mod textures;

use std::path::Path;

use serde_json::json;

use self::output::Output;
use super::{Error, picture::encode_png, write_atomically};
use crate::scene::{Model, parallel};

/// Writes `model` with its hierarchy, materials, textures, lights, cameras, skins and clips. The file is replaced
/// whole or not at all. [`model_of`](super::model_of) makes a model of a scene.
#[doc(alias("save_gltf", "export"))]
pub fn save_glb(model: &Model, path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    let fail = |problem: String| Error::new(path, problem);
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glb")) {
        return Err(fail("a GLB file's name must end in .glb".into()));
    }
    if model.nodes.is_empty() {
        return Err(fail("there is nothing to export".into()));
    }
    let (mut out, mut meshes) = (Output::default(), meshes::Meshes::default());
    let morphed = nodes::write(&mut out, &mut meshes, model).map_err(fail)?;
    animation::write(&mut out, model, &morphed).map_err(fail)?;
    let pictures = meshes.textures.pictures;
    let encoded = parallel::map(&pictures, |picture| encode_png(picture).map_err(|error| Error::new(path, error)))?;
    for (picture, png) in pictures.iter().zip(encoded) {
        let view = out.view(&png, None);
        out.push("images", json!({ "name": picture.name(), "bufferView": view, "mimeType": "image/png" }));
    }
    write_atomically(path, &out.finish(model.scene).map_err(fail)?)
}
