//! Wavefront OBJ. The text is tidied, parsed by tobj, cut into triangles, given normals and split by material.

mod normals;
mod parse;
mod polygons;
mod tidy;

use std::{path::Path, sync::Arc};

use self::tidy::Tidy;
use super::{
    Error, Files, ModelFile, limits,
    mtl::{Entry, Libraries},
    text,
};
use crate::scene::{Mesh, Primitive};

pub(super) fn read(files: &mut Files, path: &Path) -> Result<ModelFile, Error> {
    files.progress.report(path, 0.0..0.3, 0, 1)?;
    let mut tidy = tidy(files, path)?;
    let pieces = tidy.finish().map_err(|(line, problem)| Error::at(path, line, problem))?;
    tidy.oddities.iter().for_each(|(_, line, oddity)| files.warn(Error::at(path, *line, oddity)));
    let parsed = parse::parse(path, pieces, &tidy.runs, &files.progress)?;
    if parsed.is_coarse {
        files.warn(Error::new(path, "spans so much that 32-bit coordinates bend its smallest faces"));
    }

    let mut names = vec![""; tidy.materials.len() + 1];
    tidy.materials.iter().for_each(|(name, number)| names[*number] = name);
    let mut meshes: Vec<_> = names.iter().zip(split(parsed.mesh, &parsed.materials, names.len())).collect();
    meshes.retain(|(_, mesh)| !mesh.triangles.is_empty());
    meshes.sort_by_key(|(name, _)| **name);

    let mut libraries = Libraries::read(files, path, &tidy.libraries, !tidy.materials.is_empty());
    let (count, file_name) = (meshes.len(), path.file_name().unwrap_or_default().to_string_lossy());
    let mut parts = Vec::new();
    for (name, mut mesh) in meshes {
        let Entry { material, written_color, placement } = libraries.entry(files, path, name, names.len() == 1);
        files.progress.report(path, 0.75..1.0, parts.len(), count)?;
        placement.into_iter().for_each(|it| mesh.vertices.iter_mut().for_each(|vertex| it.apply(&mut vertex.uv)));
        mesh.name = format!("{file_name} {name}").trim_end().into();
        files.prepare.into_iter().for_each(|prepare| prepare(&mut mesh));
        parts.push((Primitive::new(Arc::new(mesh), material), written_color));
    }
    Ok(ModelFile::flat(parts, parsed.origin, parsed.bounds))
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
        let has_vertices = text::statements(&source).any(|statement| statement.parts().0 == "v");
        let hint =
            if has_vertices { "points, lines and curved surfaces cannot be shown" } else { "is it an OBJ model?" };
        return Err(Error::new(path, format!("has no faces; {hint}")));
    }
    tidy.add_polypaint(&source);
    Ok(tidy)
}

/// A mesh for each of `count` materials, with just the vertices that it uses.
fn split(whole: Mesh, materials: &[u32], count: usize) -> Vec<Mesh> {
    let mut meshes = vec![Mesh::default(); count];
    if let Some(only) = materials.first().filter(|first| materials.iter().all(|material| material == *first)) {
        meshes[*only as usize] = whole;
        return meshes;
    }
    whole.triangles.iter().zip(materials).for_each(|(it, material)| meshes[*material as usize].triangles.push(*it));
    // For each vertex, the last mesh that took it and what that calls it.
    let mut taken = vec![(usize::MAX, 0); whole.vertices.len()];
    for (number, Mesh { vertices, triangles, .. }) in meshes.iter_mut().enumerate() {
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
