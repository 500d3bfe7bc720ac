//! Wavefront OBJ, parsed by tobj.
//!
//! tobj reports no line numbers, and misreads or panics on files that are slightly off. So the text is
//! first checked statement by statement and rewritten in the one form that it reads right.

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Write,
    path::Path,
    sync::Arc,
};

use glam::{Affine3A, Vec2, Vec3};

use super::{Error, Files, files::beside, mtl, normals, text};
use crate::scene::{Material, Mesh, Object, Vertex};

pub(crate) fn read_obj(files: &mut Files, path: &Path) -> Result<Vec<Object>, Error> {
    let mut tidy = Tidy::default();
    for statement in text::statements(&files.text(path)?) {
        tidy.add(statement.parts()).map_err(|problem| Error::at(path, statement.line, problem))?;
    }
    if tidy.faces.is_empty() {
        return Err(Error::new(path, "has no faces; is it an OBJ model?"));
    }
    let materials = read_libraries(files, path, &tidy.libraries);
    let names: Vec<_> = tidy.faces.keys().cloned().collect();
    let options = tobj::LoadOptions { triangulate: true, ..Default::default() };
    let parsed =
        tobj::load_obj_buf(&mut tidy.into_text().as_bytes(), &options, |_| Err(tobj::LoadError::OpenFileFailed));
    let (models, _) = parsed.map_err(|error| Error::new(path, error))?;

    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let objects = models.iter().zip(names).map(|(model, name)| {
        if !name.is_empty() && !materials.contains_key(&name) {
            tracing::warn!("{}: no library defines the material `{name}`; it is drawn plain", path.display());
        }
        let mesh = build_mesh(format!("{file_name} {name}").trim_end(), &model.mesh);
        Object::new(Arc::new(mesh), materials.get(&name).cloned().unwrap_or_default(), Affine3A::IDENTITY)
    });
    Ok(objects.collect())
}

fn read_libraries(files: &mut Files, path: &Path, libraries: &[String]) -> HashMap<String, Material> {
    let read = libraries
        .iter()
        .filter_map(|name| mtl::read(files, &beside(path, name)).inspect_err(|error| tracing::warn!("{error}")).ok());
    read.flatten().collect()
}

/// The file as tobj gets it: every vertex with a colour, every corner with all three indices, and the
/// faces gathered by material.
#[derive(Default)]
struct Tidy {
    vertices: String,
    /// Positions, texture coordinates and normals so far.
    counts: [usize; 3],
    faces: BTreeMap<String, String>,
    material: String,
    libraries: Vec<String>,
}

impl Tidy {
    fn add(&mut self, (keyword, rest): (&str, &str)) -> Result<(), String> {
        match keyword {
            "v" | "vt" | "vn" => self.add_vertex(keyword, rest)?,
            "f" => self.add_face(rest)?,
            "usemtl" => self.material = rest.into(),
            // Names may hold spaces, so only an extension ends one.
            "mtllib" => self.libraries.extend(rest.split_inclusive(".mtl ").map(|name| name.trim().to_owned())),
            _ => {}
        }
        Ok(())
    }

    fn add_vertex(&mut self, keyword: &str, numbers: &str) -> Result<(), String> {
        let (kind, kept, padding) = match (keyword, text::count_numbers(numbers)?) {
            ("v", 3 | 4) => (0, 3, " 1 1 1"),
            ("v", 6 | 7) => (0, 6, ""),
            ("vt", 1) => (1, 1, " 0"),
            ("vt", 2 | 3) => (1, 2, ""),
            ("vn", 3) => (2, 3, ""),
            (_, count) => return Err(format!("`{keyword}` cannot have {count} numbers")),
        };
        self.counts[kind] += 1;
        self.vertices.push_str(keyword);
        self.vertices
            .extend(numbers.split_whitespace().take(kept).flat_map(|number| [" ", number]).chain([padding, "\n"]));
        Ok(())
    }

    fn add_face(&mut self, corners: &str) -> Result<(), String> {
        if corners.split_whitespace().count() < 3 {
            return Err("a face needs at least three corners".into());
        }
        let faces = self.faces.entry(self.material.clone()).or_default();
        faces.push('f');
        for corner in corners.split_whitespace() {
            let mut fields = corner.split('/');
            let mut index = |kind: usize| match fields.next().filter(|field| !field.is_empty()) {
                None if kind > 0 => Ok(0),
                field => resolve(
                    field.unwrap_or_default(),
                    self.counts[kind],
                    ["vertex", "texture coordinate", "normal"][kind],
                ),
            };
            // The first texture coordinate and normal are the stand-ins that `into_text` adds.
            let _ = write!(faces, " {}/{}/{}", index(0)?, index(1)? + 1, index(2)? + 1);
        }
        faces.push('\n');
        Ok(())
    }

    fn into_text(self) -> String {
        let groups = self.faces.values().flat_map(|faces| ["o part\n", faces]);
        ["vt 0 0\nvn 0 0 0\n", &self.vertices].into_iter().chain(groups).collect()
    }
}

/// Turns an index, which counts back from the end if negative, into one counted from 1.
fn resolve(field: &str, count: usize, noun: &str) -> Result<usize, String> {
    let index: i64 = field.parse().map_err(|_| format!("`{field}` is not a {noun} number"))?;
    let from_start = if index < 0 { count as i64 + 1 + index } else { index };
    let known = usize::try_from(from_start).ok().filter(|index| (1..=count).contains(index));
    known.ok_or_else(|| format!("the face uses {noun} {index}, but there are {count} so far"))
}

fn build_mesh(name: &str, source: &tobj::Mesh) -> Mesh {
    let (positions, colors): (&[Vec3], &[Vec3]) =
        (bytemuck::cast_slice(&source.positions), bytemuck::cast_slice(&source.vertex_color));
    let (given_normals, uvs): (&[Vec3], &[Vec2]) =
        (bytemuck::cast_slice(&source.normals), bytemuck::cast_slice(&source.texcoords));
    let mut generated = None;
    let mut known = HashMap::new();
    let mut vertices = Vec::new();
    let mut vertex_at = |corner: usize| {
        let (position, uv) = (source.indices[corner] as usize, uvs[source.texcoord_indices[corner] as usize]);
        let normal = given_normals[source.normal_indices[corner] as usize]
            .try_normalize()
            .unwrap_or_else(|| generated.get_or_insert_with(|| normals::generate(positions, &source.indices))[corner]);
        *known.entry((position, normal.to_array().map(f32::to_bits), uv.to_array().map(f32::to_bits))).or_insert_with(
            || {
                // OBJ has v = 0 at the bottom of a picture.
                let vertex = Vertex::new(positions[position], normal, Vec2::new(uv.x, 1.0 - uv.y));
                vertices.push(Vertex { color: colors[position], ..vertex });
                vertices.len() as u32 - 1
            },
        )
    };
    let triangles = (0..source.indices.len() / 3)
        .map(|triangle| [0, 1, 2].map(|corner| vertex_at(triangle * 3 + corner)))
        .collect();
    Mesh::new(name, vertices, triangles)
}
