//! Projection and unprojection between the world and the viewport, for picking.

use glam::{Mat3, Vec2, Vec3, Vec4};

use crate::scene::{Camera, Projection};

/// A camera and the rectangle that shows its picture, in any one unit.
#[derive(Clone, Copy)]
pub struct Sight {
    pub eye: Vec3,
    /// Right, down and forward.
    pub axes: Mat3,
    middle: Vec2,
    /// One unit of the picture is `breadth + spread * depth` long in the world. One of the two is zero.
    breadth: f32,
    spread: f32,
}

impl Sight {
    pub fn new(camera: &Camera, corner: Vec2, size: Vec2) -> Self {
        let ([right, up, forward], units) = (camera.axes(), size.y.max(1.0));
        let (breadth, spread) = match camera.projection {
            Projection::Orthographic { height } => (height / units, 0.0),
            _ => (0.0, 2.0 * (camera.fov.to_radians() / 2.0).tan() / units),
        };
        let axes = Mat3::from_cols(right, -up, forward);
        Self { eye: camera.eye, axes, middle: corner + size / 2.0, breadth, spread }
    }

    /// Its start and its direction.
    pub fn ray(&self, at: Vec2) -> (Vec3, Vec3) {
        let offset = at - self.middle;
        let way = (offset * self.spread).extend(1.0).normalize();
        (self.eye + self.axes * (offset * self.breadth).extend(0.0), self.axes * way)
    }

    /// The direction in which `point` is seen.
    pub fn toward(&self, point: Vec3) -> Vec3 {
        if self.spread > 0.0 { (point - self.eye).normalize_or(self.axes.z_axis) } else { self.axes.z_axis }
    }

    /// The length that shows as one unit at `point`. In perspective, it is not positive behind the eye.
    pub fn unit_at(&self, point: Vec3) -> f32 {
        self.breadth + self.spread * (point - self.eye).dot(self.axes.z_axis)
    }

    pub fn project(&self, point: Vec3) -> Option<Vec2> {
        let (local, unit) = (self.axes.transpose() * (point - self.eye), self.unit_at(point));
        (unit > 0.0).then(|| self.middle + local.truncate() / unit)
    }

    /// The planes round all that shows between two corners, facing in.
    pub fn region(&self, min: Vec2, max: Vec2) -> [Vec4; 4] {
        [(Vec2::X, min), (Vec2::Y, min), (Vec2::NEG_X, max), (Vec2::NEG_Y, max)].map(|(inward, corner)| {
            let edge = inward.dot(corner - self.middle);
            let normal = self.axes * inward.extend(-edge * self.spread);
            normal.extend(-normal.dot(self.eye) - edge * self.breadth)
        })
    }

    /// As much of a line as lies in or near the picture.
    pub fn project_line(&self, mut ends: [Vec3; 2]) -> Option<[Vec2; 2]> {
        let margin = self.middle.max_element() * 2.0;
        for side in self.region(self.middle - margin, self.middle + margin) {
            let [first, second] = ends.map(|end| side.dot(end.extend(1.0)));
            match (first > 0.0, second > 0.0) {
                (true, true) => {}
                (false, false) => return None,
                (is_first_inside, _) => {
                    ends[usize::from(is_first_inside)] = ends[0].lerp(ends[1], first / (first - second))
                }
            }
        }
        Some([self.project(ends[0])?, self.project(ends[1])?]).filter(|it| (it[0] + it[1]).is_finite())
    }
}
