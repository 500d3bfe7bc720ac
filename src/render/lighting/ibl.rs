//! Image-based lighting (IBL). The sky is convolved on the device into an ambient cube (Mitchell et al. 2006, "Shading
//! in Valve's Source Engine") for diffuse light, and is itself the environment map for specular light.

use glam::{Vec3, Vec4};

use crate::{
    gpu::{Sampler, shaders},
    graph::{Buffer, Image, Pass},
    render::{context::FrameContext, environment::sky::Sky},
    scene::Background,
    shader_struct,
};

/// What the ground is taken to reflect where the scene does not say.
const PLAIN_GROUND: Vec3 = Vec3::splat(0.2);

shader_struct! {
    struct Faces { faces: [Vec4; 6] }
}

shader_struct! {
    struct Below { luminance: Vec3, _pad0: f32, albedo: Vec3, _pad1: f32 }
}

#[derive(Clone)]
pub struct Ibl {
    faces: Buffer<Faces>,
    environment_map: Image,
    /// Whether surfaces mirror the sky, rather than uniform surroundings.
    is_reflected: bool,
}

impl Ibl {
    pub fn convolve(cx: &mut FrameContext<'_>, sky: &Sky, clouded: Option<&Image>) -> Self {
        let (graph, scene) = (&mut *cx.graph, cx.scene);
        let (environment, environment_map) = (&scene.environment, clouded.unwrap_or(&sky.sky_view).clone());
        let uniform = match (environment.ambient, &environment.background) {
            (Some(luminance), _) => Some(Vec3::splat(luminance * scene.camera.exposure())),
            (None, Background::Flat(color)) => Some(*color),
            (None, _) => None,
        };
        if let Some(color) = uniform {
            let faces = graph.upload("ambient", &[Faces { faces: [color.extend(0.0); 6] }]);
            return Self { faces, environment_map, is_reflected: false };
        }
        let sand = scene.terrain.as_ref().and_then(|terrain| terrain.sand.as_ref());
        let ground = environment.ground_color.or(sand.map(|sand| sand.color * 0.8)).unwrap_or(PLAIN_GROUND);
        let albedo = if sky.below.is_some() { Vec3::ZERO } else { ground };
        let mut faces = graph.buffer("ambient", 1);
        graph
            .compute("ibl", &shaders::LIGHTING_IBL_COMP)
            .read("sky", &sky.data)
            .sample("environment_map", &environment_map, Sampler::Linear)
            .write("ambient", &mut faces)
            .constants(&Below { luminance: sky.below.unwrap_or_default(), _pad0: 0.0, albedo, _pad1: 0.0 })
            .dispatch([1, 1, 1]);
        Self { faces, environment_map, is_reflected: true }
    }

    /// Supplies `lighting/ibl.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("ambient", &self.faces)
            .sample("environment_map", &self.environment_map, Sampler::Linear)
            .specialize("HAS_SPECULAR_IBL", self.is_reflected)
    }
}
