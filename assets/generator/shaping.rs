//! Smooth surfaces, cubes, turned parts, rods and wheels, of which the models are built.

use std::{collections::HashMap, f32::consts::TAU};

use glam::{Affine3A, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::aircraft::CREAM;

pub const RUBBER: Vec3 = Vec3::splat(0.02);
pub const STEEL: Vec3 = Vec3::splat(0.3);
pub const IRON: Vec3 = Vec3::splat(0.05);
pub const MIRROR: Vec3 = Vec3::new(-1.0, 1.0, 1.0);

pub fn plain(position: Vec3, color: Vec3) -> Vertex {
    Vertex::new(position, Vec3::Y, Vec2::ZERO).with_color(color)
}

/// Adds a smooth surface that faces outward, whichever way round it was described.
pub fn add(mesh: &mut Mesh, [columns, rows]: [u32; 2], surface: impl Fn(Vec2) -> Vertex) {
    let mut piece = Mesh::default();
    piece.add_sheet(columns, rows, |u, v| surface(Vec2::new(u, v)));
    let middle = piece.vertices.iter().map(|vertex| vertex.position).sum::<Vec3>() / piece.vertices.len() as f32;
    let corners =
        piece.triangles.iter().map(|triangle| triangle.map(|index| piece.vertices[index as usize].position - middle));
    if corners.map(|[a, b, c]| a.dot(b.cross(c))).sum::<f32>() < 0.0 {
        piece.triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    smooth_normals(&mut piece);
    add_placed(mesh, &piece, Affine3A::IDENTITY);
}

/// A surface of revolution: turns `profile`, pairs of distance along `axis` and radius, about the line through `origin`.
pub fn add_turned(mesh: &mut Mesh, origin: Vec3, axis: Vec3, profile: &[[f32; 2]], sides: u32, color: Vec3) {
    let (across, over) = axis.any_orthonormal_pair();
    let last = profile.len() as u32 - 1;
    add(mesh, [last, sides], |uv| {
        let ([along, radius], (sin, cos)) =
            (profile[(uv.x * last as f32).round() as usize], (uv.y.fract() * TAU).sin_cos());
        plain(origin + axis * along + (across * cos + over * sin) * radius, color)
    });
}

pub fn add_rod(mesh: &mut Mesh, from: Vec3, to: Vec3, radius: f32, color: Vec3) {
    let length = from.distance(to);
    add_turned(
        mesh,
        from,
        (to - from) / length,
        &[[0.0, 0.0], [0.005, radius], [length - 0.005, radius], [length, 0.0]],
        8,
        color,
    );
}

pub fn add_wheel(mesh: &mut Mesh, center: Vec3, axle: Vec3, radius: f32) {
    let scaled = |profile: &[[f32; 2]]| profile.iter().map(|point| point.map(|it| it * radius)).collect::<Vec<_>>();
    let tyre =
        [[-0.2, 0.45], [-0.3, 0.66], [-0.26, 0.88], [-0.1, 1.0], [0.1, 1.0], [0.26, 0.88], [0.3, 0.66], [0.2, 0.45]];
    add_turned(mesh, center, axle, &scaled(&tyre), 20, RUBBER);
    add_turned(mesh, center, axle, &scaled(&[[-0.3, 0.0], [-0.22, 0.48], [0.22, 0.48], [0.3, 0.0]]), 14, CREAM);
}

/// A tube that follows `path` from 0 to 1 in `steps`. The path must never run along `aside`.
pub fn add_tube(
    mesh: &mut Mesh,
    [steps, sides]: [u32; 2],
    aside: Vec3,
    radius: f32,
    color: Vec3,
    path: impl Fn(f32) -> Vec3,
) {
    add(mesh, [steps, sides], |uv| {
        let over = (path(uv.x + 1e-3) - path(uv.x - 1e-3)).cross(aside).normalize();
        let round = Vec2::from_angle(uv.y.fract() * TAU) * radius;
        plain(path(uv.x) + aside * round.x + over * round.y, color)
    });
}

/// Adds `piece`, moved rigidly.
pub fn add_placed(mesh: &mut Mesh, piece: &Mesh, place: Affine3A) {
    let first = mesh.vertices.len() as u32;
    mesh.triangles.extend(piece.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
    mesh.vertices.extend(piece.vertices.iter().copied().map(|mut vertex| {
        vertex.position = place.transform_point3(vertex.position);
        vertex.normal = place.transform_vector3(vertex.normal);
        vertex
    }));
}

/// Gives every vertex the mean normal of the faces at its place, so that texture seams do not show.
pub fn smooth_normals(mesh: &mut Mesh) {
    let place = |position: Vec3| (position * 2e3).round().as_ivec3();
    let mut sums = HashMap::new();
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
        [a, b, c]
            .into_iter()
            .for_each(|corner| *sums.entry(place(corner)).or_insert(Vec3::ZERO) += (b - a).cross(c - a));
    }
    for vertex in &mut mesh.vertices {
        vertex.normal = sums.get(&place(vertex.position)).map_or(Vec3::Y, |sum| sum.normalize_or(Vec3::Y));
    }
}

/// Adds the six faces of the cube from -1 to 1, each divided at `stops`. `corner` turns a point of the
/// cube, and the directions right and up on its face, into a vertex.
pub fn add_cube(mesh: &mut Mesh, stops: &[f32], corner: impl Fn(Vec3, [Vec3; 2]) -> Vertex) {
    let cells = stops.len() as u32 - 1;
    let stop = |share: f32| stops[(share * cells as f32).round() as usize];
    for normal in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z] {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::Z };
        mesh.add_sheet(cells, cells, |u, v| {
            corner(normal + up.cross(normal) * stop(u) + up * stop(v), [up.cross(normal), up])
        });
    }
}
