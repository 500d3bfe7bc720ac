//! The camera, as culling and the shaders need it.

use glam::{Mat4, UVec2, Vec2, Vec3};

use super::{
    continuity::{Continuity, Moment},
    frustum::{Frustum, plane},
};
use crate::{
    graph::{Buffer, Graph},
    scene::{Camera, Scene},
    shader_struct,
};

/// Shaders get the time as a 32-bit float, which is fine enough for about this many seconds.
const TIME_WRAP: f64 = 8192.0;

shader_struct! {
    pub(super) struct ViewData {
        clip_from_world: Mat4,
        previous_clip_from_eye: Mat4,
        eye: Vec3,
        near: f32,
        forward: Vec3,
        pixel_angle: f32,
        right: Vec3,
        exposure: f32,
        down: Vec3,
        time: f32,
        size: Vec2,
        pixel_size: Vec2,
        jitter: Vec2,
        noise_frame: f32,
        _pad: f32,
    }
}

/// The geometry of a camera and a picture size.
#[derive(Clone, Copy)]
pub(super) struct Lens {
    pub eye: Vec3,
    pub forward: Vec3,
    /// With `down`, reaches from the middle of the picture to its edge, one metre ahead.
    pub right: Vec3,
    pub down: Vec3,
    pub near: f32,
    /// The width of a pixel one metre ahead.
    pub pixel_angle: f32,
    pub size: UVec2,
}

impl Lens {
    pub fn new(camera: &Camera, size: UVec2) -> Self {
        let offset = camera.target - camera.eye;
        let forward = offset.normalize_or(Vec3::NEG_Z);
        // Looking straight up or down, X is to the right.
        let right = forward.cross(Vec3::Y).normalize_or(Vec3::X);
        let half_height = (camera.fov.to_radians() / 2.0).tan();
        Self {
            eye: camera.eye,
            forward,
            right: right * half_height * size.x as f32 / size.y as f32,
            down: forward.cross(right) * half_height,
            // Reversed floating-point depth loses nothing to a close near plane, so small scenes get one.
            near: (offset.length() * 0.05).clamp(1e-4, 0.05),
            pixel_angle: 2.0 * half_height / size.y as f32,
            size,
        }
    }

    /// Reverse-Z with no far plane, and Y down as Vulkan has it.
    pub fn clip_from_world(&self) -> Mat4 {
        let row = |axis: Vec3| axis.extend(-axis.dot(self.eye));
        let [x, y] = [self.right, self.down].map(|edge| row(edge / edge.length_squared()));
        Mat4::from_cols(x, y, Vec3::ZERO.extend(self.near), row(self.forward)).transpose()
    }

    /// The four sides, and the plane at `start` metres ahead.
    pub fn frustum_from(&self, start: f32) -> Frustum {
        let edges = [self.right, -self.right, self.down, -self.down];
        let sides = edges.map(|edge| plane(self.forward - edge / edge.length_squared(), self.eye));
        Frustum(sides.into_iter().chain([plane(self.forward, self.eye + self.forward * start)]).collect())
    }

    pub fn corners_at(&self, depth: f32) -> [Vec3; 4] {
        let (right, down) = (self.right, self.down);
        [right + down, right - down, down - right, -right - down]
            .map(|corner| self.eye + (self.forward + corner) * depth)
    }
}

pub(super) struct View {
    pub lens: Lens,
    pub moment: Moment,
    pub time: f64,
    pub data: Buffer<ViewData>,
}

impl View {
    pub fn new(graph: &mut Graph, scene: &Scene, size: UVec2, continuity: &mut Continuity, jitters: bool) -> Self {
        let lens = Lens::new(&scene.camera, size);
        let moment = continuity.advance(lens);
        let jitter = if jitters { moment.jitter() / size.as_vec2() } else { Vec2::ZERO };
        let Lens { eye, forward, right, down, near, pixel_angle, .. } = lens;
        let data = ViewData {
            clip_from_world: Mat4::from_translation((jitter * 2.0).extend(0.0)) * lens.clip_from_world(),
            previous_clip_from_eye: Lens { eye: moment.previous.eye - eye, ..moment.previous }.clip_from_world(),
            eye,
            near,
            forward,
            pixel_angle,
            right,
            exposure: scene.camera.exposure(),
            down,
            time: (scene.time % TIME_WRAP) as f32,
            size: size.as_vec2(),
            pixel_size: size.as_vec2().recip(),
            jitter,
            noise_frame: if jitters { moment.noise_frame() } else { 0.0 },
            _pad: 0.0,
        };
        Self { lens, moment, time: scene.time, data: graph.upload("view", &[data]) }
    }
}

#[test]
fn the_projection_matches_glams() {
    use glam::camera::rh::{proj::vulkan::perspective_infinite_reverse, view::look_at_mat4};
    let camera =
        Camera { eye: Vec3::new(3.0, 2.0, -7.0), target: Vec3::new(-1.0, 0.5, 2.0), fov: 47.0, ..Camera::default() };
    let lens = Lens::new(&camera, UVec2::new(300, 200));
    let expected = perspective_infinite_reverse(47_f32.to_radians(), 1.5, lens.near)
        * look_at_mat4(camera.eye, camera.target, Vec3::Y);
    assert!(lens.clip_from_world().abs_diff_eq(expected, 1e-5));
}
