//! `skerry export`, which needs no device.

use std::path::Path;

use anyhow::{Result, bail};

use super::{args::ExportArgs, progress::while_reading};
use crate::{
    formats::{self, Document, Error, Kind, Library},
    scene::{Model, Object, Primitive},
};

pub fn run(ExportArgs { file, out }: &ExportArgs) -> Result<()> {
    match out.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("glb") => Ok(formats::save_glb(&read(file, out, model)?, out)?),
        Some("obj") => Ok(formats::save_obj(&read(file, out, solids)?, out)?),
        _ => bail!("{}: the name must end in .obj or .glb", out.display()),
    }
}

fn read<T>(file: &Path, out: &Path, contents: fn(&mut Library, &Path) -> Result<T, Error>) -> Result<T, Error> {
    while_reading(|library| {
        let contents = contents(library, file)?;
        library.files.check_is_spare(out).map(|()| contents)
    })
}

fn solids(library: &mut Library, path: &Path) -> Result<Vec<Object>, Error> {
    Ok(match Kind::of(path)? {
        Kind::Model => library.files.model(path)?.parts.clone(),
        _ => formats::solids_of(&library.scene(path)?),
    })
}

fn model(library: &mut Library, path: &Path) -> Result<Model, Error> {
    if Kind::of(path)? == Kind::Scene {
        return library.model(&Document::read(&library.files, path)?);
    }
    let file = library.files.model(path)?;
    let mut model = Model::clone(&file.model);
    // An OBJ is drawn from both sides, so its export must be too, except where a twin is the other side.
    let two_sided =
        |it: &Primitive| Primitive::new(it.mesh.clone(), it.material.clone().with_double_sided(!it.mesh.is_backed));
    for node in model.nodes.iter_mut().filter(|_| !file.has_sidedness) {
        node.primitives = node.primitives.iter().map(two_sided).collect();
    }
    Ok(model)
}
