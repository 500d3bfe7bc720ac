//! Convex volumes to cull against.

use glam::{Vec3, Vec4, Vec4Swizzles};

/// The space on the inner side of some planes. Each is a unit normal that points inward, and an offset.
#[derive(Clone, Debug, Default)]
pub struct Frustum(pub Vec<Vec4>);

/// The plane through `point` that faces `inward`.
pub fn plane(inward: Vec3, point: Vec3) -> Vec4 {
    let normal = inward.normalize();
    normal.extend(-normal.dot(point))
}

impl Frustum {
    /// How far inside every plane `point` lies; negative if it is outside one.
    pub fn clearance(&self, point: Vec3) -> f32 {
        let point = point.extend(1.0);
        self.0.iter().fold(f32::INFINITY, |least, plane| least.min(plane.dot(point)))
    }

    /// A sphere is its centre and its radius. This may pass one that lies just off a corner.
    pub fn touches_sphere(&self, sphere: Vec4) -> bool {
        self.clearance(sphere.xyz()) >= -sphere.w
    }

    pub fn touches_box(&self, min: Vec3, max: Vec3) -> bool {
        let innermost = |plane: &Vec4| Vec3::select(plane.xyz().cmpge(Vec3::ZERO), max, min);
        self.0.iter().all(|plane| plane.dot(innermost(plane).extend(1.0)) >= 0.0)
    }
}
