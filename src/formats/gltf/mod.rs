//! glTF 2.0, as text or GLB. `gltf_json` types the JSON; each part is checked as it is turned into `scene`'s types.

mod accessor;
mod buffers;
mod clips;
mod container;
mod document;
mod draco;
mod fittings;
mod images;
mod layers;
mod maps;
mod materials;
mod meshes;
mod meshopt;
mod nodes;
mod primitive;
mod shading;
mod spec_gloss;
mod tidy;
mod topology;
mod uri;

use std::{collections::BTreeSet, path::Path, sync::Arc};

use glam::{DVec3, Vec3};

use self::{buffers::Buffers, document::Document};
use super::{Error, Files, ModelFile, limits};
use crate::scene::{Model, Object};

/// A model whose middle is more than this many times its size from the origin counts as far out.
const FAR: f64 = 1000.0;

pub(super) fn read(files: &mut Files, path: &Path) -> Result<ModelFile, Error> {
    files.progress.report(path, 0.0..0.1, 0, 1)?;
    let bytes = files.bytes(path, limits::MODEL_BYTES)?;
    let (json, chunk) = container::open(path, &bytes)?;
    let document = Document::new(path, json)?;
    document.earn(bytes.len());
    let buffers = Buffers::load(&document, files, bytes, chunk)?;
    // The hierarchy's faults are found at once, so they come before the slow work.
    let scenes = nodes::scenes(&document)?;
    let materials = materials::read(&document, &images::of_textures(&document, &buffers, files)?)?;
    let meshes = meshes::read(&document, &buffers, files, &materials)?;
    let mut model = nodes::read(&document, &buffers, &meshes, scenes)?;
    model.clips = clips::read(&document, &buffers, &model.nodes)?;
    drop(buffers);

    let (parts, bounds) = at_rest(&document, &model)?;
    let shown = model.shown().filter_map(|(index, _)| document.root.nodes[index].mesh);
    let used: BTreeSet<_> = shown.flat_map(|mesh| &meshes[mesh.value()].materials).collect();
    let named = used.into_iter().map(|index| &materials[*index]).filter(|it| it.material.name.is_some());
    // By way of text, so that 0.1 stays 0.1.
    let written = |value: f32| value.to_string().parse().unwrap_or_default();
    let materials = named.map(|it| (it.material.clone(), it.written_color.to_array().map(written))).collect();
    let middle = bounds[0].midpoint(bounds[1]);
    let origin = if middle.length() > FAR * bounds[0].distance(bounds[1]) { middle.as_vec3() } else { Vec3::ZERO };
    document.into_warnings().into_iter().for_each(|warning| files.warn(warning));
    Ok(ModelFile { model: Arc::new(model), parts, materials, origin, bounds, main_bounds: bounds, has_sidedness: true })
}

/// Its objects, and their least and greatest corner.
fn at_rest(document: &Document, model: &Model) -> Result<(Vec<Object>, [DVec3; 2]), Error> {
    let (pose, most) = (model.rest_pose(), limits::COORDINATE);
    for (index, transform) in model.global_transforms(&pose).into_iter().enumerate() {
        let is_within = transform.to_cols_array().iter().all(|it| f64::from(it.abs()) <= most);
        let problem = format_args!("with its ancestors', its transform is beyond the limit of {most:e}");
        document.ensure(is_within, format_args!("nodes[{index}]"), problem)?;
    }
    let (parts, at) = (model.objects(&pose), format!("scenes[{}]", model.scene));
    if parts.is_empty() {
        document.warn(&at, "has nothing to draw");
    }
    let bounds = Object::extent(&parts).unwrap_or_default();
    let is_within =
        parts.iter().all(|it| it.transform.is_finite()) && bounds.iter().all(|it| it.abs().max_element() <= most);
    document.ensure(is_within, at, format_args!("reaches beyond the limit of {most:e}")).map(|()| (parts, bounds))
}
