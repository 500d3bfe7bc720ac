//! The camera, as culling and the shaders need it.

pub mod frustum;
pub mod lens;
pub mod region;
pub mod temporal;

use glam::{Mat4, UVec2, Vec2, Vec3, Vec4};

use self::{
    lens::Lens,
    temporal::{Moment, Temporal},
};
use super::settings::Settings;
use crate::{
    gpu,
    graph::{Buffer, Graph, Pass},
    scene::Scene,
    shader_struct,
};

/// Shaders get the time as a 32-bit float, which is fine enough for about this many seconds.
const TIME_WRAP: f64 = 8192.0;
/// Jittered frames are averaged, so each can take a finer mip level than it could alone.
const JITTERED_MIP_BIAS: f32 = -0.7;
/// At 1, an upscaled frame would have the texture detail of the output, which shimmers while history is short.
const SHARPNESS: f32 = 0.7;

shader_struct! {
    struct ViewData {
        time: f32,
        noise_frame: f32,
        size: Vec2,
        clip_from_world: Mat4,
        previous_clip_from_eye: Mat4,
        eye: Vec3,
        near: f32,
        forward: Vec3,
        pixel_angle: f32,
        right: Vec3,
        exposure: f32,
        down: Vec3,
        wind_strength: f32,
        pixel_size: Vec2,
        jitter: Vec2,
        detail_eye: Vec3,
        ortho_distance: f32,
        wind: Vec2,
        ortho_depth: f32,
        sway_step: f32,
        mip_bias: f32,
        footprint: f32,
        _pad: Vec2,
        clearing: Vec4,
    }
}

/// The camera of one frame. View space looks along -Z with Y up; clip space has Y down and reversed depth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewMatrices {
    /// The view matrix.
    pub view_from_world: Mat4,
    /// The projection matrix, without jitter.
    pub clip_from_view: Mat4,
    /// Both, with jitter: what the frame's geometry is drawn with.
    pub clip_from_world: Mat4,
    /// The last frame's, without jitter. After a cut, this frame's.
    pub previous_clip_from_world: Mat4,
    /// The pixels right and down by which the picture is shifted for TAA or upscaling. Zero without those.
    pub jitter: Vec2,
    /// Zero in the first frame, and after a jump of the camera or a change of size.
    pub frames_since_cut: u32,
}

pub struct View {
    pub lens: Lens,
    pub moment: Moment,
    pub matrices: ViewMatrices,
    pub binding: ViewBinding,
    data: ViewData,
}

#[derive(Clone)]
pub struct ViewBinding {
    data: Buffer<ViewData>,
    is_orthographic: bool,
}

impl View {
    pub fn new(
        graph: &mut Graph,
        scene: &Scene,
        [size, output]: [UVec2; 2],
        temporal: &mut Temporal,
        settings: &Settings,
    ) -> gpu::Result<Self> {
        let lens = Lens::new(&scene.camera, size);
        if let Some(problem) = lens.problem() {
            return Err(gpu::Error::Resource { name: "camera".into(), problem: problem.into() });
        }
        let moment = temporal.advance(lens, output, scene.time);
        let jitters = settings.is_temporal();
        let (jitter, footprint) = match jitters {
            true if settings.upscales() => (moment.fine_jitter(), (size.y as f32 / output.y as f32).powf(SHARPNESS)),
            true => (moment.jitter(), 1.0),
            false => (Vec2::ZERO, 1.0),
        };
        let jitter_uv = jitter / size.as_vec2();
        let matrices = ViewMatrices {
            view_from_world: lens.view_from_world(),
            clip_from_view: lens.clip_from_view(),
            clip_from_world: Mat4::from_translation((jitter_uv * 2.0).extend(0.0)) * lens.clip_from_world(),
            previous_clip_from_world: moment.previous.clip_from_world(),
            jitter,
            frames_since_cut: moment.frames_at_size,
        };
        let Lens { eye, forward, right, down, near, pixel_angle, detail_eye, orthographic, .. } = lens;
        let wind = scene.environment.wind;
        // Far from the origin, correcting a unit vector's rounding would move ripples off the dunes shaped for them.
        let is_unit = (wind.direction.length() - 1.0).abs() < 1e-3;
        let data = ViewData {
            clip_from_world: matrices.clip_from_world,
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
            jitter: jitter_uv,
            noise_frame: if jitters { moment.noise_frame() } else { 0.0 },
            wind_strength: wind.strength.max(0.0),
            detail_eye,
            ortho_distance: orthographic.map_or(0.0, |it| it.distance),
            wind: if is_unit { wind.direction } else { wind.direction.normalize_or(Vec2::X) },
            ortho_depth: orthographic.map_or(0.0, |it| it.depth),
            sway_step: if jitters && wind.strength > 0.0 { moment.time_step } else { 0.0 },
            mip_bias: if jitters { JITTERED_MIP_BIAS + footprint.log2() } else { 0.0 },
            footprint,
            _pad: Vec2::ZERO,
            clearing: scene.camera.clearing.filter(|it| it.is_finite()).unwrap_or_default(),
        };
        let binding = ViewBinding { data: graph.upload("view", &[data]), is_orthographic: orthographic.is_some() };
        Ok(Self { lens, moment, matrices, binding, data })
    }

    /// The same view at another time of the scene's.
    pub fn binding_at(&self, graph: &mut Graph, time: f64) -> ViewBinding {
        let data = ViewData { time: (time % TIME_WRAP) as f32, ..self.data };
        ViewBinding { data: graph.upload("view.frozen", &[data]), ..self.binding }
    }

    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        self.binding.bind(pass)
    }
}

impl ViewBinding {
    /// Supplies `common/view.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.with_optional(|pass| pass.read("view", &self.data).specialize("IS_ORTHOGRAPHIC", self.is_orthographic))
    }
}
