//! Projection and unprojection between the world and the viewport, for picking.

use glam::{Mat3, Vec2, Vec3};

use crate::scene::Camera;

/// A camera and the rectangle that shows its picture, in any one unit.
#[derive(Clone, Copy)]
pub struct Sight {
    pub eye: Vec3,
    /// Right, down and forward.
    pub axes: Mat3,
    middle: Vec2,
    focal_length: f32,
}

impl Sight {
    pub fn new(camera: &Camera, corner: Vec2, size: Vec2) -> Self {
        let forward = (camera.target - camera.eye).normalize_or(Vec3::NEG_Z);
        let right = forward.cross(Vec3::Y).normalize_or(Vec3::X);
        let (axes, focal_length) = (
            Mat3::from_cols(right, forward.cross(right), forward),
            size.y.max(1.0) / 2.0 / (camera.fov.to_radians() / 2.0).tan(),
        );
        Self { eye: camera.eye, axes, middle: corner + size / 2.0, focal_length }
    }

    pub fn ray(&self, at: Vec2) -> Vec3 {
        self.axes * (at - self.middle).extend(self.focal_length).normalize()
    }

    /// The length that shows as one unit at `point`. It is not positive behind the eye.
    pub fn unit_at(&self, point: Vec3) -> f32 {
        (point - self.eye).dot(self.axes.z_axis) / self.focal_length
    }

    pub fn project(&self, point: Vec3) -> Option<Vec2> {
        let (local, unit) = (self.axes.transpose() * (point - self.eye), self.unit_at(point));
        (unit > 0.0).then(|| self.middle + local.truncate() / unit)
    }

    /// As much of a line as lies in or near the picture.
    pub fn project_line(&self, ends: [Vec3; 2]) -> Option<[Vec2; 2]> {
        let mut ends = ends.map(|end| self.axes.transpose() * (end - self.eye));
        let spread = self.middle.max_element() * 2.0 / self.focal_length;
        for side in [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|across| across.extend(spread)) {
            let [first, second] = ends.map(|end| end.dot(side));
            match (first > 0.0, second > 0.0) {
                (true, true) => {}
                (false, false) => return None,
                (is_first_inside, _) => {
                    ends[usize::from(is_first_inside)] = ends[0].lerp(ends[1], first / (first - second))
                }
            }
        }
        Some(ends.map(|end| self.middle + end.truncate() * self.focal_length / end.z))
            .filter(|it| (it[0] + it[1]).is_finite())
    }
}
