//! Moving the view: round a point, or flying. The view is not part of the scene, so this is no edit.

use glam::{Quat, Vec2, Vec3};

use super::{Editor, Sight};
use crate::scene::{Bounds, Camera, Projection};

/// Short of straight up or down, where the camera would have no heading.
const MAX_PITCH: f32 = 1.56;
const ZOOM_PER_STEP: f32 = 0.85;
const MAX_BODY_RADIUS: f32 = 0.25;

/// The side from which an axis points at the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub axis: usize,
    pub is_negative: bool,
}

impl Side {
    pub const RIGHT: Self = Self { axis: 0, is_negative: false };
    pub const TOP: Self = Self { axis: 1, is_negative: false };
    pub const FRONT: Self = Self { axis: 2, is_negative: false };
    pub const ALL: [Self; 6] =
        [Self::RIGHT, Self::TOP, Self::FRONT, Self::RIGHT.opposite(), Self::TOP.opposite(), Self::FRONT.opposite()];

    pub const fn opposite(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    pub fn direction(self) -> Vec3 {
        Vec3::AXES[self.axis] * if self.is_negative { -1.0 } else { 1.0 }
    }

    pub const fn name(self) -> &'static str {
        [["Right", "Left"], ["Top", "Bottom"], ["Front", "Back"]][self.axis][self.is_negative as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Navigator {
    pub camera: Camera,
    pub is_flying: bool,
    pub collides: bool,
    /// Scales the flying speed, which otherwise goes by the distance to the target.
    pub pace: f32,
    /// It is orthographic only because it was turned to a side, and so only until it is turned away.
    is_flat_for_now: bool,
}

impl Navigator {
    pub fn new(camera: Camera) -> Self {
        Self { camera, is_flying: false, collides: true, pace: 1.0, is_flat_for_now: false }
    }

    pub fn distance(&self) -> f32 {
        self.camera.eye.distance(self.camera.target)
    }

    pub fn is_orthographic(&self) -> bool {
        self.camera.projection != Projection::Perspective
    }

    /// The distance from which a perspective view shows the target at this size.
    pub fn reach(&self) -> f32 {
        self.sight().unit_at(self.camera.target) / self.spread()
    }

    fn spread(&self) -> f32 {
        2.0 * (self.camera.fov.to_radians() / 2.0).tan()
    }

    /// A power of ten that suits how much is in view.
    pub fn handy_size(&self) -> f32 {
        10_f32.powi((self.reach() / 8.0).log10().round() as i32)
    }

    /// What is at the target keeps its size.
    pub fn set_orthographic(&mut self, is_orthographic: bool) {
        let reach = self.reach();
        self.camera.projection = match is_orthographic {
            true => Projection::Orthographic { height: 1.0 },
            false => Projection::Perspective,
        };
        (self.is_flat_for_now, self.is_flying) = (false, self.is_flying && !is_orthographic);
        self.stand_off(reach);
    }

    pub fn go_to(&mut self, camera: Camera) {
        (self.camera, self.is_flat_for_now) = (camera, false);
    }

    pub fn look_from(&mut self, side: Side) {
        let is_flat_for_now = self.is_flat_for_now || !self.is_orthographic();
        self.set_orthographic(true);
        (self.camera.eye, self.camera.roll) = (self.camera.target + side.direction() * self.distance(), 0.0);
        self.is_flat_for_now = is_flat_for_now;
    }

    pub fn side(&self) -> Option<Side> {
        Side::ALL.into_iter().find(|side| side.direction().abs_diff_eq(-self.sight().axes.z_axis, 1e-4))
    }

    /// The camera to draw with: the scene's, moved here. An orthographic one stands back so as to cut nothing off.
    pub fn shown(&self, editor: &Editor) -> Camera {
        let (own, Camera { eye, target, roll, projection, .. }) = (editor.scene().camera, self.camera);
        let moved = own.with_eye(eye).with_target(target).with_roll(roll).with_projection(projection);
        let Projection::Orthographic { height } = projection else {
            // The scene's near plane may not suit a closer view.
            return moved.with_near(own.near.filter(|near| moved == own || *near < self.distance() / 20.0));
        };
        if moved == own {
            return own;
        }
        let ahead = self.sight().axes.z_axis;
        let depths = editor.extent().into_iter().flat_map(|it| it.corners()).map(|it| (it - target).dot(ahead));
        let (nearest, farthest) = depths.fold((0.0_f32, 0.0_f32), |(min, max), it| (min.min(it), max.max(it)));
        // The floor at the foot of the picture, unless it is seen nearly edge on.
        let floor = if ahead.y < -0.02 { (height / 2.0 + editor.ground_level() - target.y) / -ahead.y } else { 0.0 };
        let back = self.distance().max(-nearest * 1.05 + 0.1 * height).max(floor * 1.1);
        moved.with_eye(target - ahead * back).with_near(None).with_far(back + farthest + 100.0 * height)
    }

    fn sight(&self) -> Sight {
        Sight::new(&self.camera, Vec2::ZERO, Vec2::ONE)
    }

    /// Turns the view right and down by these radians: round the target, or in flight round the eye.
    pub fn turn(&mut self, by: Vec2) {
        if self.is_flat_for_now {
            self.set_orthographic(false);
        }
        self.camera.roll = 0.0;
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
            self.stand_off(self.reach() * ZOOM_PER_STEP.powf(steps));
        }
    }

    /// Looks the same way, from where `bounds` just fit a picture with this ratio of width to height.
    pub fn frame(&mut self, bounds: Bounds, aspect: f32) {
        let narrowest = ((self.camera.fov.to_radians() / 2.0).tan() * aspect.min(1.0)).atan();
        let distance = if bounds.radius() > 0.0 { bounds.radius() / narrowest.sin() } else { self.reach() };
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
        if self.is_orthographic() {
            self.camera = self.camera.with_orthographic(distance * self.spread());
        }
    }
}
