//! Guesses whether a model was made with Z up. OBJ does not say.

use glam::{DVec3, Vec3};

use super::ModelFile;

/// Of a larger mesh, every so many triangles stand for the rest.
const MOST_SAMPLES: usize = 50_000;
/// What is within this share of the model's size from a side of its bounds lies on that side.
const THIN: f64 = 0.01;

impl ModelFile {
    /// Whether it is of a format that has no up axis, and seems to stand on the XY plane: it rises from Z = 0 and is
    /// centred in Y, or is a height field along Z, or has a flat base there and none under Y.
    pub fn looks_z_up(&self) -> bool {
        let [min, max] = self.main_bounds;
        let size = max - min;
        if self.has_sidedness || size.min_element() <= size.max_element() * THIN {
            return false;
        }
        let rises_from_zero = (-0.15..0.02).contains(&(min.z / size.z)) && min.y.max(-max.y) < -0.25 * size.y;

        // Areas as seen along each axis, in shares of the bounds' cross-section.
        let [mut facing, mut averted, mut at_min, mut at_max] = [DVec3::ZERO; 4];
        let mut triangles = 0;
        for part in &self.parts {
            let (mesh, transform) = (&part.mesh, part.transform.as_daffine3());
            let step = mesh.triangles.len() / MOST_SAMPLES + 1;
            let place = |point: Vec3| (transform.transform_point3(point.as_dvec3()) - min) / size;
            for triangle in mesh.triangles.iter().step_by(step) {
                let [a, b, c] = triangle.map(|index| place(mesh.vertices[index as usize].position));
                let area = (b - a).cross(c - a) * step as f64 / 2.0;
                (facing, averted) = (facing + area.max(DVec3::ZERO), averted - area.min(DVec3::ZERO));
                at_min += DVec3::select(a.max(b).max(c).cmplt(DVec3::splat(THIN)), area.abs(), DVec3::ZERO);
                at_max += DVec3::select(a.min(b).min(c).cmpgt(DVec3::splat(1.0 - THIN)), area.abs(), DVec3::ZERO);
            }
            triangles += mesh.triangles.len();
        }
        let is_sheet = facing.z.max(averted.z) > 0.7 && facing.z.min(averted.z) < 0.02;
        let is_terrain = triangles >= 32 && is_sheet && size.z < 0.7 * size.x.min(size.y);
        let has_base = at_min.z > 0.25 && at_max.z < at_min.z / 2.0 && at_min.y < 0.02;
        // What is open toward Y, as a roof or a pavement is, has its underside there.
        let has_base = has_base && (facing.y - averted.y).abs() < 0.1;
        rises_from_zero || is_terrain || (has_base && triangles >= 5)
    }
}
