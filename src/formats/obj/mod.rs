//! Wavefront OBJ. The text is tidied, parsed by tobj, cut into triangles, given normals and split by material,
//! and on request by object.

mod colors;
mod normals;
mod objects;
mod parse;
mod polygons;
mod strokes;
mod tidy;
mod twins;

use std::{collections::BTreeMap, path::Path, sync::Arc};

use glam::UVec2;

use self::{
    objects::Objects,
    tidy::{Tidy, by_number},
};
use super::{
    Error, Files, ModelFile, limits,
    mtl::{self, Entry, Libraries},
    text,
};
use crate::scene::{Material, Mesh, Node, Primitive};

/// What has one material, and if that has tiles, one of those.
struct Piece<'a> {
    /// The number of each triangle's object; none unless it is to be split by them.
    objects: Vec<u32>,
    name: &'a str,
    tile: Option<UVec2>,
    mesh: Mesh,
}

pub(super) fn read(files: &mut Files, path: &Path, splits_objects: bool) -> Result<ModelFile, Error> {
    files.progress.report(path, 0.0..0.3, 0, 1)?;
    let mut tidy = tidy(files, path)?;
    let (strokes, has_uvs) = (tidy.take_strokes(), tidy.has_uvs());
    let texts = tidy.finish().map_err(|(line, problem)| Error::at(path, line, problem))?;
    tidy.oddities.iter().for_each(|(_, line, oddity)| files.warn(Error::at(path, *line, oddity)));
    let mut libraries = Libraries::read(files, path, &tidy.libraries, !tidy.materials.is_empty());
    let is_linear = libraries.has_linear_colors();
    let parsed = parse::parse(path, texts, &tidy.runs, &strokes, is_linear, &files.progress)?;
    if parsed.is_coarse {
        files.warn(Error::new(path, "spans so much that 32-bit coordinates bend its smallest faces"));
    }

    let (names, objects) = (by_number(&tidy.materials), splits_objects.then(|| Objects::of(&tidy)).flatten());
    if has_uvs {
        libraries.look_for_namesake(files, path);
    }
    let runs = parsed.groups.iter().map(|(run, _)| &tidy.runs[*run as usize]);
    let numbers: Vec<_> = objects.iter().flat_map(|objects| runs.clone().map(|run| objects.number_of(run))).collect();
    let keys: Vec<_> = parsed
        .groups
        .into_iter()
        .map(|(run, is_backed)| (tidy.runs[run as usize].material as u32, is_backed))
        .collect();
    let (mut pieces, mut by_material) = (Vec::new(), sorted(numbers, &keys));
    for (key @ (material, is_backed), mesh) in split(parsed.mesh, &keys) {
        let (name, objects) = (names[material as usize], by_material.remove(&key).unwrap_or_default());
        let piece = |objects, tile, mesh| Piece { objects, name, tile, mesh: Mesh { is_backed, ..mesh } };
        match libraries.tiling(name).and_then(|tiling| tiling.tiles(&mesh)) {
            Some(tiles) => {
                let mut by_tile = sorted(objects, &tiles);
                pieces.extend(
                    split(mesh, &tiles)
                        .into_iter()
                        .map(|(tile, mesh)| piece(by_tile.remove(&tile).unwrap_or_default(), Some(tile.into()), mesh)),
                );
            }
            None => pieces.push(piece(objects, None, mesh)),
        }
    }
    pieces.extend(strokes.meshes(parsed.origin, is_linear).map(|(number, mesh)| Piece {
        objects: Vec::new(),
        name: names[number],
        tile: None,
        mesh,
    }));
    pieces.sort_by_key(|piece| piece.name);

    let is_all_clear = pieces.iter().all(|piece| libraries.is_clear(piece.name));
    if is_all_clear {
        files.warn(Error::new(path, "`d 0` would make all of it invisible, so it is shown opaque"));
    }
    let (count, file_name) = (pieces.len(), path.file_name().unwrap_or_default().to_string_lossy());
    let (mut parts, mut materials) = (Vec::new(), BTreeMap::<_, (Material, _)>::new());
    for (index, Piece { objects, name, tile, mut mesh }) in pieces.into_iter().enumerate() {
        let wanted = mtl::Use { name, tile, is_opaque: is_all_clear, mesh: &mut mesh };
        let Entry { mut material, written_color } = libraries.entry(files, path, wanted);
        files.progress.report(path, 0.75..1.0, index, count)?;
        if material.name.is_some() && materials.get(name).is_none_or(|(known, _)| known.color_map.is_none()) {
            materials.insert(name, (material.clone(), written_color));
        }
        if mesh.triangles.is_empty() {
            // They have no side to light, and no place in a picture.
            material = Material {
                name: material.name,
                color: material.color,
                unlit: !strokes.are_lit(),
                ..Material::default()
            };
        }
        // Only now, so that a material is judged by all of its faces.
        let is_backed = mesh.is_backed;
        for (object, mesh) in if objects.is_empty() { [(0, mesh)].into() } else { split(mesh, &objects) } {
            let mut mesh = Mesh { name: format!("{file_name} {name}").trim_end().into(), is_backed, ..mesh };
            files.prepare.filter(|_| !mesh.triangles.is_empty()).into_iter().for_each(|prepare| prepare(&mut mesh));
            parts.push((object, Primitive::new(Arc::new(mesh), material.clone())));
        }
    }
    parts.sort_by_key(|(object, _)| *object);
    let nodes = match objects {
        Some(objects) => objects.nodes(&parts),
        None => vec![Node { primitives: parts.into_iter().map(|(_, part)| part).collect(), ..Node::default() }],
    };
    Ok(ModelFile::rooted(nodes, materials.into_values().collect(), parsed.origin, parsed.bounds))
}

fn tidy(files: &Files, path: &Path) -> Result<Tidy, Error> {
    let (source, mut tidy) = (files.text(path, limits::MODEL_BYTES)?, Tidy::default());
    for (index, statement) in text::statements(&source).enumerate() {
        tidy.add(&statement).map_err(|problem| Error::at(path, statement.line, problem))?;
        if index % 8192 == 0 {
            files.progress.report(path, 0.0..0.3, statement.offset, source.len())?;
        }
    }
    if tidy.triangles == 0 {
        // Their control points would be a poor likeness.
        if text::statements(&source).any(|statement| matches!(statement.parts().0, "curv" | "surf")) {
            return Err(Error::new(path, "has no faces; curves and curved surfaces cannot be shown"));
        }
        if !tidy.has_vertices() {
            return Err(Error::new(path, "has no faces; is it an OBJ model?"));
        }
    }
    tidy.add_polypaint(&source);
    Ok(tidy)
}

/// The numbers that go with each key, in their order.
fn sorted<K: Copy + Ord>(numbers: Vec<u32>, keys: &[K]) -> BTreeMap<K, Vec<u32>> {
    let mut lists = BTreeMap::<K, Vec<u32>>::new();
    numbers.into_iter().zip(keys).for_each(|(number, key)| lists.entry(*key).or_default().push(number));
    lists
}

/// A mesh for each of the keys that the triangles have, with just the vertices that it uses.
fn split<K: Copy + Ord>(whole: Mesh, keys: &[K]) -> BTreeMap<K, Mesh> {
    if let Some(only) = keys.first().filter(|first| keys.iter().all(|key| key == *first)) {
        return [(*only, whole)].into();
    }
    let (mut meshes, mut triangles) = (BTreeMap::<K, Mesh>::new(), whole.triangles.iter());
    for run in keys.chunk_by(K::eq) {
        meshes.entry(run[0]).or_default().triangles.extend(triangles.by_ref().take(run.len()));
    }
    // For each vertex, the last mesh that took it and what that calls it.
    let mut taken = vec![(usize::MAX, 0); whole.vertices.len()];
    for (number, Mesh { vertices, triangles, .. }) in meshes.values_mut().enumerate() {
        for index in triangles.as_flattened_mut() {
            if taken[*index as usize].0 != number {
                taken[*index as usize] = (number, vertices.len() as u32);
                vertices.push(whole.vertices[*index as usize]);
            }
            *index = taken[*index as usize].1;
        }
    }
    meshes
}
