//! Cuts faces into triangles that stay inside their outlines.

use earcut::Earcut;
use glam::{DVec3, Vec3};

use crate::scene::Vertex;

#[derive(Default)]
pub(super) struct Triangulator {
    earcut: Earcut<f64>,
    points: Vec<DVec3>,
    cut: Vec<u32>,
}

impl Triangulator {
    /// Adds the face's triangles, wound as it is, and returns its normal: zero if it has no area.
    pub fn add(&mut self, vertices: &[Vertex], face: &[u32], triangles: &mut Vec<[u32; 3]>) -> Vec3 {
        let Self { earcut, points, cut } = self;
        let at = |index: &u32| vertices[*index as usize].position.as_dvec3();
        points.clear();
        points.extend(face.iter().map(|index| at(index) - at(&face[0])));
        let fan = || points[1..].windows(2).map(|pair| pair[0].cross(pair[1]));
        let normal = fan().sum::<DVec3>().normalize_or_zero();

        // A fan is right whenever all its triangles face one way, as those of a convex face do.
        cut.clear();
        if face.len() > 3 && normal != DVec3::ZERO && fan().any(|area| area.dot(normal) <= 0.0) {
            let (across, up) = normal.any_orthonormal_pair();
            earcut.earcut(points.iter().map(|point| [point.dot(across), point.dot(up)]), &[], cut);
        }
        if cut.is_empty() {
            triangles.extend(face[1..].windows(2).map(|pair| [face[0], pair[0], pair[1]]));
        }
        for &triangle in cut.as_chunks::<3>().0 {
            let ([a, b, c], [first, second, third]) =
                (triangle.map(|it| points[it as usize]), triangle.map(|it| face[it as usize]));
            let is_reversed = (b - a).cross(c - a).dot(normal) < 0.0;
            triangles.push(if is_reversed { [third, second, first] } else { [first, second, third] });
        }
        normal.as_vec3()
    }
}
