//! The geometry of a camera: its rays, projection and frustum.

use glam::{Mat4, UVec2, Vec3, Vec4};

use super::frustum::{Frustum, plane};
use crate::scene::{Camera, Projection};

/// An orthographic view chooses detail as a perspective one of this many degrees would.
const ORTHOGRAPHIC_FOV: f32 = 60.0;

/// The geometry of a camera and a picture size.
#[derive(Clone, Copy)]
pub struct Lens {
    pub eye: Vec3,
    pub forward: Vec3,
    /// With `down`, reaches from the middle of the picture to its edge, one metre ahead.
    pub right: Vec3,
    pub down: Vec3,
    pub near: f32,
    /// The width of a pixel one metre ahead.
    pub pixel_angle: f32,
    pub size: UVec2,
    pub orthographic: Option<Orthographic>,
    /// The eye, or if orthographic the place from which a perspective view would see the target at the same scale.
    pub detail_eye: Vec3,
}

#[derive(Clone, Copy)]
pub struct Orthographic {
    /// The picture is the perspective one's cross-section this many metres ahead.
    pub distance: f32,
    /// From the near plane to the far one.
    pub depth: f32,
}

impl Lens {
    pub fn new(camera: &Camera, size: UVec2) -> Self {
        let ([right, up, forward], to_target) = (camera.axes(), camera.eye.distance(camera.target));
        // Reversed floating-point depth loses nothing to a close near plane, so small scenes get one.
        let near = camera.near.unwrap_or((to_target * 0.05).clamp(1e-4, 0.05));
        let height = if let Projection::Orthographic { height } = camera.projection { Some(height) } else { None };
        let half_height = (height.map_or(camera.fov, |_| ORTHOGRAPHIC_FOV).to_radians() / 2.0).tan();
        let orthographic = height.map(|height| Orthographic {
            distance: height / 2.0 / half_height,
            depth: camera.far.unwrap_or(near + 2.0 * to_target + 100.0 * height) - near,
        });
        Self {
            eye: camera.eye,
            forward,
            right: right * half_height * size.x as f32 / size.y as f32,
            down: -up * half_height,
            near,
            pixel_angle: 2.0 * half_height / size.y as f32,
            size,
            orthographic,
            detail_eye: orthographic.map_or(camera.eye, |it| camera.target - forward * it.distance),
        }
    }

    /// Says why nothing could be drawn through it, if so.
    pub fn problem(&self) -> Option<&'static str> {
        let is_positive = |value: f32| value > 0.0 && value.is_finite();
        match self.orthographic {
            _ if !is_positive(self.near) => Some("needs a near plane above zero"),
            Some(it) if !is_positive(it.distance) => Some("needs an orthographic height above zero"),
            Some(it) if !is_positive(it.depth) => Some("needs a far plane beyond its near plane"),
            _ => None,
        }
    }

    /// The distance to choose detail by. An orthographic view shows everything at one scale.
    pub fn lod_distance(&self, range: f32) -> f32 {
        self.orthographic.map_or(range, |it| it.distance)
    }

    /// Reverse-Z, with no far plane in perspective, and Y down as Vulkan has it.
    pub fn clip_from_world(&self) -> Mat4 {
        let row = |axis: Vec3| axis.extend(-axis.dot(self.eye));
        let [x, y] = [self.right, self.down].map(|edge| row(edge / edge.length_squared()));
        match self.orthographic {
            None => Mat4::from_cols(x, y, Vec3::ZERO.extend(self.near), row(self.forward)),
            Some(Orthographic { distance, depth }) => Mat4::from_cols(
                x / distance,
                y / distance,
                (Vec4::W * (self.near + depth) - row(self.forward)) / depth,
                Vec4::W,
            ),
        }
        .transpose()
    }

    /// The view looks along -Z with Y up.
    pub fn view_from_world(&self) -> Mat4 {
        let row = |axis: Vec3| axis.extend(-axis.dot(self.eye));
        Mat4::from_cols(row(self.right.normalize()), row(-self.down.normalize()), row(-self.forward), Vec4::W)
            .transpose()
    }

    pub fn clip_from_view(&self) -> Mat4 {
        let (right, down) = (Vec3::X * self.right.length(), Vec3::NEG_Y * self.down.length());
        Self { eye: Vec3::ZERO, forward: Vec3::NEG_Z, right, down, ..*self }.clip_from_world()
    }

    /// The four sides, and the plane at `start` metres ahead.
    pub fn frustum_from(&self, start: f32) -> Frustum {
        let sides = [self.right, -self.right, self.down, -self.down].map(|edge| match self.orthographic {
            None => plane(self.forward - edge / edge.length_squared(), self.eye),
            Some(it) => plane(-edge, self.eye + edge * it.distance),
        });
        Frustum(sides.into_iter().chain([plane(self.forward, self.eye + self.forward * start)]).collect())
    }

    pub fn corners_at(&self, depth: f32) -> [Vec3; 4] {
        let (right, down) = (self.right, self.down);
        [right + down, right - down, down - right, -right - down].map(|corner| match self.orthographic {
            None => self.eye + (self.forward + corner) * depth,
            Some(it) => self.eye + self.forward * depth + corner * it.distance,
        })
    }
}

#[test]
fn the_projections_match_glams() {
    use glam::camera::rh::{proj::vulkan, view::look_at_mat4};
    let (eye, target) = (Vec3::new(3.0, 2.0, -7.0), Vec3::new(-1.0, 0.5, 2.0));
    let camera = Camera::new(eye, target).with_fov(47.0).with_near(0.3).with_far(40.0).with_roll(90.0);
    // Leaning right by a quarter turn, its up is where its right was.
    let view = look_at_mat4(eye, target, (target - eye).cross(Vec3::Y).normalize());
    for (camera, projection) in [
        (camera, vulkan::perspective_infinite_reverse(47_f32.to_radians(), 1.5, 0.3)),
        (camera.with_orthographic(4.0), vulkan::orthographic(-3.0, 3.0, -2.0, 2.0, 40.0, 0.3)),
    ] {
        let lens = Lens::new(&camera, UVec2::new(300, 200));
        assert!(lens.view_from_world().abs_diff_eq(view, 1e-5) && lens.clip_from_view().abs_diff_eq(projection, 1e-5));
        assert!(lens.clip_from_world().abs_diff_eq(projection * view, 1e-5));
    }
}
