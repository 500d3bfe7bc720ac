//! Has tobj parse the tidied text, and turns what it gives into one mesh.

use std::{
    io::{self, BufReader, Cursor, Read},
    path::Path,
};

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::{
    colors::Encoding,
    normals::{self, Facet},
    polygons::Triangulator,
    strokes::Strokes,
    tidy::Run,
    twins::Twins,
};
use crate::{
    formats::{Error, Progress},
    scene::{Mesh, Vertex},
};

/// A model this many times its own size from the origin has lost two of a 32-bit float's seven digits.
const FAR: f64 = 100.0;

/// An error in a position, in the model's units, below which only slivers are bent.
const NOTICEABLE: f64 = 1e-3;

pub(super) struct Parsed {
    pub mesh: Mesh,
    /// The number of each triangle's run, and whether it has a reversed twin.
    pub groups: Vec<(u32, bool)>,
    /// What has been taken from every position.
    pub origin: Vec3,
    pub bounds: [DVec3; 2],
    /// Whether a face is too small for where it lies, even so.
    pub is_coarse: bool,
}

/// Reads the pieces in turn, letting go of each as it ends, and tells how far it has come.
struct Feed<F> {
    pieces: Vec<Cursor<String>>,
    done: usize,
    report: F,
}

impl<F: Fn(usize) -> Result<(), Error>> Read for Feed<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.report)(self.done).map_err(io::Error::other)?;
        while let Some(piece) = self.pieces.first_mut() {
            match piece.read(buffer)? {
                0 => drop(self.pieces.remove(0)),
                count => {
                    self.done += count;
                    return Ok(count);
                }
            }
        }
        Ok(0)
    }
}

pub(super) fn parse(
    path: &Path,
    pieces: Vec<String>,
    runs: &[Run],
    strokes: &Strokes,
    has_linear_colors: bool,
    progress: &Progress,
) -> Result<Parsed, Error> {
    let total = pieces.iter().map(String::len).sum();
    let report = |done| progress.report(path, 0.3..0.7, done, total);
    let feed = Feed { pieces: pieces.into_iter().map(Cursor::new).collect(), done: 0, report };
    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let parsed = tobj::load_obj_buf(&mut BufReader::with_capacity(1 << 16, feed), &options, |_| Ok(Default::default()));
    report(total)?;
    let objects = parsed.map_err(|error| Error::new(path, error))?.0;
    let (was_split, source) = (objects.len() > 1, joined(objects));

    let positions: &[DVec3] = bytemuck::cast_slice(&source.positions);
    let widen = |[min, max]: [DVec3; 2], point: &DVec3| [min.min(*point), max.max(*point)];
    let bounds @ [min, max] = positions.iter().chain(strokes.positions()).fold([DVec3::MAX, DVec3::MIN], widen);
    let is_far = min.midpoint(max).length() > FAR * min.distance(max);
    let origin = if is_far { min.midpoint(max).as_vec3() } else { Vec3::ZERO };
    let mut mesh = Mesh::new("", vertices(&source, origin.as_dvec3(), has_linear_colors), Vec::new());

    let (mut triangulator, mut facets, mut numbers) = (Triangulator::default(), Vec::new(), Vec::new());
    let mut corner_counts = source.face_arities.iter().copied();
    let (mut indices, mut twins) = (source.indices.as_slice(), Twins::default());
    for (number, run) in (0..).zip(runs) {
        for count in corner_counts.by_ref().take(run.faces) {
            let face = indices.split_off(..count as usize).ok_or_else(|| Error::new(path, "a face went missing"))?;
            let normal = triangulator.add(&mesh.vertices, face, &mut mesh.triangles);
            twins.add(&mesh.vertices, face, normal, mesh.triangles.len() as u32);
            facets.resize(mesh.triangles.len(), Facet { normal, smoothing: run.smoothing });
        }
        numbers.resize(mesh.triangles.len(), number);
    }
    let is_bent = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| positions[index as usize]);
        let error = (mesh.vertices[triangle[0] as usize].position.as_dvec3() + origin.as_dvec3()).distance(a);
        error > NOTICEABLE && (f64::MIN_POSITIVE..error * 10.0).contains(&a.distance(b).max(a.distance(c)))
    };
    let is_coarse = min.distance(max) * f64::from(f32::EPSILON) > NOTICEABLE && mesh.triangles.iter().any(is_bent);
    drop(source);
    let groups = numbers.into_iter().zip(twins.finish()).collect();
    if was_split {
        weld(&mut mesh);
    }
    normals::generate(&mut mesh, &facets);
    Ok(Parsed { mesh, groups, origin, bounds, is_coarse })
}

fn joined(objects: Vec<tobj::Model>) -> tobj::Mesh {
    let mut all = tobj::Mesh::default();
    for tobj::Model { mesh, .. } in objects {
        // tobj gives no counts when all the faces are triangles.
        let triangles = if mesh.face_arities.is_empty() { mesh.indices.len() / 3 } else { 0 };
        all.face_arities.extend(mesh.face_arities.into_iter().chain(std::iter::repeat_n(3, triangles)));
        let first = all.positions.len() as u32 / 3;
        all.indices.extend(mesh.indices.iter().map(|index| first + index));
        all.positions.extend(mesh.positions);
        all.normals.extend(mesh.normals);
        all.texcoords.extend(mesh.texcoords);
        all.vertex_color.extend(mesh.vertex_color);
    }
    all
}

/// Makes one again of the vertices that several objects shared.
fn weld(mesh: &mut Mesh) {
    let (count, places) = meshopt::generate_vertex_remap(&mesh.vertices, None);
    // A vertex's place is never after where it was.
    places.iter().enumerate().for_each(|(index, place)| mesh.vertices[*place as usize] = mesh.vertices[index]);
    mesh.vertices.truncate(count);
    mesh.triangles.as_flattened_mut().iter_mut().for_each(|index| *index = places[*index as usize]);
}

fn vertices(source: &tobj::Mesh, origin: DVec3, has_linear_colors: bool) -> Vec<Vertex> {
    let [positions, normals, colors]: [&[DVec3]; 3] =
        [&source.positions, &source.normals, &source.vertex_color].map(|list| bytemuck::cast_slice(list));
    let uvs: &[DVec2] = bytemuck::cast_slice(&source.texcoords);
    let encoding = Encoding::of(colors, has_linear_colors);
    let vertex = |(index, position): (usize, &DVec3)| Vertex {
        position: (position - origin).as_vec3(),
        normal: normals.get(index).map_or(Vec3::ZERO, |normal| normal.normalize_or_zero().as_vec3()),
        // OBJ has v = 0 at the bottom of a picture.
        uv: uvs.get(index).map_or(Vec2::Y, |uv| DVec2::new(uv.x, 1.0 - uv.y).as_vec2()),
        color: encoding.decode(colors.get(index)),
    };
    positions.iter().enumerate().map(vertex).collect()
}
