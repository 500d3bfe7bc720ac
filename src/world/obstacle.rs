//! Things that a walker cannot pass, seen from above.

use glam::Vec2;

/// Everything within `radius` of a line segment; a circle if its ends coincide.
#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    pub ends: [Vec2; 2],
    pub radius: f32,
}

impl Obstacle {
    pub fn circle(center: Vec2, radius: f32) -> Self {
        Self { ends: [center; 2], radius }
    }

    /// From the nearest point of the segment to `point`.
    pub fn offset_to(&self, point: Vec2) -> Vec2 {
        let (offset, along) = (point - self.ends[0], self.ends[1] - self.ends[0]);
        offset - along * (offset.dot(along) / along.length_squared().max(1e-9)).clamp(0.0, 1.0)
    }

    /// How far `point` is outside it; negative inside.
    pub fn distance(&self, point: Vec2) -> f32 {
        self.offset_to(point).length() - self.radius
    }
}
