//! The eye.

use glam::{Affine3A, Quat, Vec3, Vec4};

/// Where the scene is seen from, and how.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Where it is.
    pub eye: Vec3,
    /// What it looks at.
    pub target: Vec3,
    /// The vertical field of view in degrees, if the projection is perspective.
    pub fov: f32,
    /// The exposure value at ISO 100. Higher is darker.
    pub ev100: f32,
    /// How light becomes pixels.
    pub tonemap: Tonemap,
    /// Degrees by which it leans to its right about the line of sight, so that the horizon rises on the right.
    #[doc(alias("up", "bank"))]
    pub roll: f32,
    /// Perspective or orthographic.
    pub projection: Projection,
    /// Nothing is drawn that is fewer metres ahead. Left out, it is a twentieth of the way to the target, and at most 5 cm.
    #[doc(alias("znear", "near plane", "clip"))]
    pub near: Option<f32>,
    /// Where an orthographic view ends. Left out, it is a hundred times its height beyond twice the target's distance.
    /// A perspective view has reversed depth, and sees to infinity.
    #[doc(alias("zfar", "far plane"))]
    pub far: Option<f32>,
    /// Corrects `ev100` by what is in view.
    #[doc(alias = "eye adaptation")]
    pub auto_exposure: Option<AutoExposure>,
    /// Blurs what is nearer or farther than the focus. A perspective view alone has it.
    pub depth_of_field: Option<DepthOfField>,
    /// A ball, as its centre and radius. Cards of leaves dissolve in it, and between it and the eye, so that
    /// foliage never hides what the camera follows. They still cast their shadows.
    #[doc(alias("see-through", "occluder fade"))]
    pub clearing: Option<Vec4>,
}

builders! {
    Camera:
    eye: Vec3,
    target: Vec3,
    fov: f32,
    ev100: f32,
    tonemap: Tonemap,
    roll: f32,
    projection: Projection,
    near: impl Into<Option<f32>>,
    far: impl Into<Option<f32>>,
    auto_exposure: impl Into<Option<AutoExposure>>,
    depth_of_field: impl Into<Option<DepthOfField>>,
    clearing: impl Into<Option<Vec4>>,
}

/// A thin lens. The circle of confusion is at most a twentieth of the picture's height across.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("DoF", "bokeh"))]
pub struct DepthOfField {
    /// Metres ahead at which things are sharp.
    pub focus: f32,
    /// The lens's diameter in metres: its focal length over its f-number.
    pub aperture: f32,
}

builders!(DepthOfField: focus: f32, aperture: f32);

impl Default for DepthOfField {
    fn default() -> Self {
        Self { focus: 5.0, aperture: 0.025 }
    }
}

/// Automatic exposure: scales the picture so that its centre-weighted geometric mean comes to middle grey. Unlit
/// colours and a flat background are scaled with the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AutoExposure {
    /// From 0 to 1: the share of the error, in stops, that is corrected. Below 1, night stays darker than day.
    pub strength: f32,
    /// The most stops by which it darkens the picture.
    pub most_darkening: f32,
    /// The most stops by which it brightens it.
    pub most_brightening: f32,
    /// The time constant of adaptation. After a camera cut it adapts at once.
    pub seconds: f32,
}

builders!(AutoExposure: strength: f32, most_darkening: f32, most_brightening: f32, seconds: f32);

impl Default for AutoExposure {
    fn default() -> Self {
        Self { strength: 1.0, most_darkening: 10.0, most_brightening: 10.0, seconds: 0.7 }
    }
}

/// How a camera's rays leave it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// They spread from the eye over [`Camera::fov`].
    #[default]
    Perspective,
    /// They are parallel, so things keep their size at any distance, and the background is of one colour.
    Orthographic {
        /// Metres from the bottom of the picture to its top.
        height: f32,
    },
}

/// How exposed light becomes pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tonemap {
    /// An S-curve that rolls highlights off toward white, with a slight vignette and dither.
    #[default]
    Filmic,
    /// Clamped and encoded as sRGB, and nothing else.
    None,
    /// Khronos PBR Neutral, which shows base colours as they are and compresses only highlights.
    PbrNeutral,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            eye: Vec3::new(0.0, 2.0, 8.0),
            target: Vec3::ZERO,
            fov: 60.0,
            ev100: 14.0,
            tonemap: Tonemap::Filmic,
            roll: 0.0,
            projection: Projection::Perspective,
            near: None,
            far: None,
            auto_exposure: None,
            depth_of_field: None,
            clearing: None,
        }
    }
}

impl Camera {
    /// Looks from `eye` at `target`.
    pub fn new(eye: Vec3, target: Vec3) -> Self {
        Self { eye, target, ..Self::default() }
    }

    /// The same, standing at `transform`'s origin and looking along its -Z with its Y up, as glTF places a camera.
    /// The target stays as far ahead as it was.
    #[must_use]
    pub fn with_transform(self, transform: Affine3A) -> Self {
        let (eye, forward) = (transform.translation.into(), transform.transform_vector3(Vec3::NEG_Z));
        let target = eye + forward.normalize_or(Vec3::NEG_Z) * self.eye.distance(self.target).max(1e-3);
        let (level, up) = (Self { eye, target, roll: 0.0, ..self }, transform.transform_vector3(Vec3::Y));
        let [level_right, level_up, _] = level.axes();
        level.with_roll(up.dot(level_right).atan2(up.dot(level_up)).to_degrees())
    }

    /// The same with an orthographic projection that is `height` metres high.
    #[must_use]
    pub fn with_orthographic(self, height: f32) -> Self {
        self.with_projection(Projection::Orthographic { height })
    }

    /// Its right, up and forward, each of unit length. Looking straight up or down with no roll, X is to the right.
    pub fn axes(&self) -> [Vec3; 3] {
        let forward = (self.target - self.eye).normalize_or(Vec3::NEG_Z);
        let level = forward.cross(Vec3::Y).normalize_or(Vec3::X);
        let right =
            if self.roll == 0.0 { level } else { Quat::from_axis_angle(forward, self.roll.to_radians()) * level };
        [right, right.cross(forward), forward]
    }

    /// What luminance in cd/m² is multiplied by before tone mapping.
    pub fn exposure(&self) -> f32 {
        1.0 / (1.2 * self.ev100.exp2())
    }
}

#[test]
fn a_camera_takes_on_the_axes_of_any_transform() {
    let mut rng = fastrand::Rng::with_seed(1);
    let random =
        std::iter::repeat_with(|| Quat::from_scaled_axis(Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 8.0 - 4.0));
    let straight_down = Quat::from_rotation_y(1.0) * Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2);
    for rotation in random.take(200).chain([straight_down]) {
        let transform = Affine3A::from_scale_rotation_translation(Vec3::splat(3.0), rotation, Vec3::new(1.0, 2.0, 3.0));
        let axes = Camera::default().with_transform(transform).axes();
        for (axis, expected) in axes.into_iter().zip([Vec3::X, Vec3::Y, Vec3::NEG_Z]) {
            assert!(axis.abs_diff_eq(rotation * expected, 1e-4), "{rotation}");
        }
    }
}
