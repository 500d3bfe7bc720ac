//! Moving the view: round a point, or flying. The view is not part of the scene, so this is no edit.

use glam::{Quat, Vec2, Vec3};

use super::{Editor, Sight};
use crate::scene::{Bounds, Camera};

/// Short of straight up or down, where the camera would have no heading.
const MAX_PITCH: f32 = 1.56;
const ZOOM_PER_STEP: f32 = 0.85;
const MAX_BODY_RADIUS: f32 = 0.25;

#[derive(Clone, Copy)]
pub struct Navigator {
    pub camera: Camera,
    pub is_flying: bool,
    pub collides: bool,
    /// Scales the flying speed, which otherwise goes by the distance to the target.
    pub pace: f32,
}

impl Navigator {
    pub fn new(camera: Camera) -> Self {
        Self { camera, is_flying: false, collides: true, pace: 1.0 }
    }

    pub fn distance(&self) -> f32 {
        self.camera.eye.distance(self.camera.target)
    }

    fn sight(&self) -> Sight {
        Sight::new(&self.camera, Vec2::ZERO, Vec2::ONE)
    }

    /// Turns the view right and down by these radians: round the target, or in flight round the eye.
    pub fn turn(&mut self, by: Vec2) {
        let ([right, _, forward], distance) = ([0, 1, 2].map(|axis| self.sight().axes.col(axis)), self.distance());
        let pitch = forward.y.clamp(-1.0, 1.0).asin();
        let rise = (pitch - by.y).clamp(-MAX_PITCH, MAX_PITCH) - pitch;
        let ahead = Quat::from_rotation_y(-by.x) * Quat::from_axis_angle(right, rise) * forward * distance;
        match self.is_flying {
            true => self.camera.target = self.camera.eye + ahead,
            false => self.camera.eye = self.camera.target - ahead,
        }
    }

    /// Drags what is at the target by this share of the picture's height.
    pub fn pan(&mut self, by: Vec2) {
        let sight = self.sight();
        self.shift(sight.axes * -by.extend(0.0) * sight.unit_at(self.camera.target));
    }

    /// Closes in on the target; in flight, changes the speed.
    pub fn zoom(&mut self, steps: f32) {
        if self.is_flying {
            self.pace = (self.pace / ZOOM_PER_STEP.powf(steps)).clamp(1e-3, 1e3);
        } else {
            self.stand_off(self.distance() * ZOOM_PER_STEP.powf(steps));
        }
    }

    /// Looks the same way, from where `bounds` just fit a picture with this ratio of width to height.
    pub fn frame(&mut self, bounds: Bounds, aspect: f32) {
        let narrowest = ((self.camera.fov.to_radians() / 2.0).tan() * aspect.min(1.0)).atan();
        let distance = if bounds.radius() > 0.0 { bounds.radius() / narrowest.sin() } else { self.distance() };
        let back = -self.sight().axes.z_axis * distance;
        self.camera = self.camera.with_eye(bounds.center() + back).with_target(bounds.center());
        self.stand_off(distance);
    }

    /// Flies for `seconds` toward `wish`: X is right, Y is straight up and Z is ahead.
    pub fn fly(&mut self, wish: Vec3, seconds: f32, editor: &Editor) {
        let (axes, eye) = (self.sight().axes, self.camera.eye);
        let motion = (axes * wish.with_y(0.0) + Vec3::Y * wish.y) * self.distance() * 0.5 * self.pace * seconds;
        // Twice the near plane's distance at least, so that no wall is seen through.
        let radius = (self.distance() * 0.1).min(MAX_BODY_RADIUS);
        self.shift(if self.collides { editor.slide(eye, radius, motion) - eye } else { motion });
    }

    fn shift(&mut self, by: Vec3) {
        self.camera.eye += by;
        self.camera.target += by;
    }

    /// Never so near that 32 bits could not tell the eye from the target.
    fn stand_off(&mut self, distance: f32) {
        let distance = distance.min(1e8).max(self.camera.target.length() * 1e-4).max(1e-6);
        self.camera.eye = self.camera.target - self.sight().axes.z_axis * distance;
    }
}
