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

/// What has one object and one material, and if that has tiles, one of those.
struct Piece<'a> {
    object: u32,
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
    let mut pieces = Vec::new();
    let key = |(run, is_backed): (u32, bool)| {
        let run = &tidy.runs[run as usize];
        (objects.as_ref().map_or(0, |it| it.number_of(run)), run.material as u32, is_backed)
    };
    for ((object, material, is_backed), mesh) in split(parsed.mesh, &Vec::from_iter(parsed.groups.into_iter().map(key)))
    {
        let name = names[material as usize];
        let by_tile = match libraries.tiling(name).and_then(|tiling| tiling.tiles(&mesh)) {
            Some(tiles) => split(mesh, &tiles).into_iter().map(|(tile, mesh)| (Some(tile.into()), mesh)).collect(),
            None => vec![(None, mesh)],
        };
        pieces.extend(by_tile.into_iter().map(|(tile, mesh)| Piece {
            object,
            name,
            tile,
            mesh: Mesh { is_backed, ..mesh },
        }));
    }
    pieces.extend(strokes.meshes(parsed.origin, is_linear).map(|(number, mesh)| Piece {
        object: 0,
        name: names[number],
        tile: None,
        mesh,
    }));
    pieces.sort_by_key(|piece| (piece.object, piece.name));

    let is_all_clear = pieces.iter().all(|piece| libraries.is_clear(piece.name));
    if is_all_clear {
        files.warn(Error::new(path, "`d 0` would make all of it invisible, so it is shown opaque"));
    }
    let (count, file_name) = (pieces.len(), path.file_name().unwrap_or_default().to_string_lossy());
    let (mut parts, mut materials) = (Vec::new(), BTreeMap::<_, (Material, _)>::new());
    for Piece { object, name, tile, mut mesh } in pieces {
        let wanted = mtl::Use { name, tile, is_opaque: is_all_clear, mesh: &mut mesh };
        let Entry { mut material, written_color } = libraries.entry(files, path, wanted);
        files.progress.report(path, 0.75..1.0, parts.len(), count)?;
        mesh.name = format!("{file_name} {name}").trim_end().into();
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
        } else if let Some(prepare) = files.prepare {
            prepare(&mut mesh);
        }
        parts.push((object, Primitive::new(Arc::new(mesh), material)));
    }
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
