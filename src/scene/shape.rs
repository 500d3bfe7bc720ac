//! Simple solids, each fitting the unit cube centred on the origin.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::{Mesh, Vertex};

/// Segments in a full turn of anything round.
const ROUND: u32 = 64;

/// A simple solid that fits the unit cube centred on the origin. Those with an axis stand along Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// The unit cube itself.
    Cube,
    /// A ball.
    Sphere,
    /// A round column.
    Cylinder,
    /// A round base and a point.
    Cone,
    /// A column with this many flat sides, three at least.
    Prism(u32),
    /// A prism that narrows to half its width at the top.
    Frustum(u32),
    /// A ring lying flat, with a tube 0.3 across.
    Torus,
    /// A square that faces up.
    Plane,
}

impl Shape {
    /// Its triangles, with normals and texture coordinates.
    pub fn mesh(self) -> Mesh {
        let mut mesh = Mesh { name: format!("{self:?}").to_lowercase(), ..Mesh::default() };
        match self {
            Self::Cube => {
                for normal in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z] {
                    add_square(&mut mesh, normal, normal / 2.0);
                }
            }
            Self::Plane => add_square(&mut mesh, Vec3::Y, Vec3::ZERO),
            Self::Sphere => mesh.add_sheet(ROUND, ROUND / 2, |u, v| {
                let ring = if v == 0.0 || v == 1.0 { 0.0 } else { (v * PI).sin() };
                let normal = outward(u) * ring - Vec3::Y * (v * PI).cos();
                vertex(normal / 2.0, normal, u, v)
            }),
            Self::Torus => mesh.add_sheet(ROUND, ROUND / 2, |u, v| {
                let (sin, cos) = (v.fract() * TAU).sin_cos();
                let normal = outward(u) * cos + Vec3::Y * sin;
                vertex(outward(u) * 0.35 + normal * 0.15, normal, u, v)
            }),
            Self::Cylinder => add_column(&mut mesh, ROUND, 0.5, true),
            Self::Cone => add_column(&mut mesh, ROUND, 0.0, true),
            Self::Prism(sides) => add_column(&mut mesh, sides.max(3), 0.5, false),
            Self::Frustum(sides) => add_column(&mut mesh, sides.max(3), 0.25, false),
        }
        mesh
    }
}

fn vertex(position: Vec3, normal: Vec3, u: f32, v: f32) -> Vertex {
    Vertex::new(position, normal, Vec2::new(u, 1.0 - v))
}

/// The level direction at this fraction of a turn; a whole turn gives exactly the start, so seams close.
fn outward(turn: f32) -> Vec3 {
    let (sin, cos) = (turn.fract() * TAU).sin_cos();
    Vec3::new(sin, 0.0, cos)
}

fn add_square(mesh: &mut Mesh, normal: Vec3, center: Vec3) {
    let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::NEG_Z * normal.y };
    mesh.add_sheet(1, 1, |u, v| vertex(center + up.cross(normal) * (u - 0.5) + up * (v - 0.5), normal, u, v));
}

fn add_column(mesh: &mut Mesh, sides: u32, top_radius: f32, is_smooth: bool) {
    let rim = |turn: f32, v: f32| outward(turn) * (0.5 + (top_radius - 0.5) * v) + Vec3::Y * (v - 0.5);
    let taper = 0.5 - top_radius;
    if is_smooth {
        mesh.add_sheet(sides, 1, |u, v| vertex(rim(u, v), (outward(u) + Vec3::Y * taper).normalize(), u, v));
    } else {
        for side in 0..sides {
            let turn = |u: f32| (side as f32 + u) / sides as f32;
            let normal = (outward(turn(0.5)) + Vec3::Y * taper * (PI / sides as f32).cos()).normalize();
            mesh.add_sheet(1, 1, |u, v| vertex(rim(turn(u), v), normal, turn(u), v));
        }
    }
    let on_cap = |edge: Vec3, reach: f32| {
        let position = edge * Vec3::new(reach, 1.0, reach);
        vertex(position, Vec3::Y * edge.y.signum(), 0.5 + position.x, 0.5 - position.z * edge.y.signum())
    };
    mesh.add_sheet(sides, 1, |u, v| on_cap(rim(u, 0.0), v));
    if top_radius > 0.0 {
        mesh.add_sheet(sides, 1, |u, v| on_cap(rim(u, 1.0), 1.0 - v));
    }
}

#[test]
fn solids_have_their_textbook_volumes_and_normals_that_agree_with_their_faces() {
    let hexagon = 1.5 * 3_f32.sqrt() * 0.25;
    let volumes = [
        (Shape::Cube, 1.0),
        (Shape::Sphere, PI / 6.0),
        (Shape::Cylinder, PI / 4.0),
        (Shape::Cone, PI / 12.0),
        (Shape::Prism(6), hexagon),
        (Shape::Frustum(6), hexagon * (1.0 + 0.5 + 0.25) / 3.0),
        (Shape::Torus, 2.0 * PI * PI * 0.35 * 0.15 * 0.15),
        (Shape::Plane, 0.0),
    ];
    for (shape, expected) in volumes {
        let mesh = shape.mesh();
        let mut volume = 0.0;
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize]);
            volume += a.position.dot(b.position.cross(c.position)) / 6.0;
            let face = (b.position - a.position).cross(c.position - a.position).normalize();
            assert!([a, b, c].iter().all(|it| it.normal.dot(face) > 0.99 && it.normal.is_normalized()), "{shape:?}");
        }
        assert!((volume - expected).abs() <= expected * 0.01, "{shape:?} holds {volume}, not {expected}");
        assert!(mesh.vertices.iter().all(|it| it.position.abs().max_element() <= 0.500_001), "{shape:?}");
    }
}
