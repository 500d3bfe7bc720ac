//! The rings, which climb in a spiral round the islands.

use glam::{FloatExt, Vec2, Vec3};

use crate::game::movement::at_height;

pub const RING_COUNT: usize = 16;
/// Of a ring's opening.
pub const RING_RADIUS: f32 = 10.0;
pub const CENTER: Vec2 = Vec2::new(5.0, -15.0);

#[derive(Clone, Copy)]
pub struct Ring {
    pub center: Vec3,
    /// The way the course runs through it.
    pub axis: Vec3,
}

impl Ring {
    pub fn number(index: usize) -> Self {
        Self::along(index as f32)
    }

    /// Where a ring would be if its number were `step`.
    pub fn along(step: f32) -> Self {
        let along = |step: f32| {
            let share = step / (RING_COUNT - 1) as f32;
            // It weaves a little, so that holding one bank is not enough.
            let (radius, height) = (
                245.0.lerp(150.0, share) + 9.0 * (step * 1.9).sin(),
                32.0.lerp(150.0, share) + 6.0 * (step * 2.3).sin(),
            );
            at_height(CENTER + Vec2::from_angle((152.0 + 29.0 * step).to_radians()) * radius, height)
        };
        Self { center: along(step), axis: (along(step + 1.0) - along(step - 1.0)).normalize() }
    }

    /// Whether the move from one point to the other goes through the opening, either way.
    pub fn is_passed(&self, from: Vec3, to: Vec3) -> bool {
        let [before, after] = [from, to].map(|point| (point - self.center).dot(self.axis));
        (before < 0.0) != (after < 0.0) && from.lerp(to, before / (before - after)).distance(self.center) < RING_RADIUS
    }
}
