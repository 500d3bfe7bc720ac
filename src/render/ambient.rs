//! The light that comes from all round: the sky's, summed on the device into six directions.

use glam::{Vec3, Vec4};

use super::sky::Sky;
use crate::{
    gpu::{Sampler, shaders},
    graph::{Buffer, Graph, Image, Pass},
    scene::{Background, Scene},
    shader_struct,
};

/// What the ground is taken to reflect where the scene has no sand to say.
const PLAIN_GROUND: Vec3 = Vec3::splat(0.2);

shader_struct! {
    struct Faces { faces: [Vec4; 6] }
}

shader_struct! {
    struct Below { luminance: Vec3, _pad0: f32, albedo: Vec3, _pad1: f32 }
}

pub(super) struct Ambient {
    faces: Buffer<Faces>,
    surroundings: Image,
    /// Whether surfaces mirror the sky, rather than uniform surroundings.
    is_reflected: bool,
}

impl Ambient {
    pub fn gather(graph: &mut Graph, scene: &Scene, sky: &Sky, clouded: Option<&Image>) -> Self {
        let (environment, surroundings) = (&scene.environment, clouded.unwrap_or(&sky.dome).clone());
        let uniform = match (environment.ambient, &environment.background) {
            (Some(luminance), _) => Some(Vec3::splat(luminance * scene.camera.exposure())),
            (None, Background::Flat(color)) => Some(*color),
            (None, _) => None,
        };
        if let Some(color) = uniform {
            let faces = graph.upload("ambient", &[Faces { faces: [color.extend(0.0); 6] }]);
            return Self { faces, surroundings, is_reflected: false };
        }
        let sand = scene.terrain.as_ref().and_then(|terrain| terrain.sand.as_ref());
        let albedo = if sky.below.is_some() { Vec3::ZERO } else { sand.map_or(PLAIN_GROUND, |sand| sand.color * 0.8) };
        let mut faces = graph.buffer("ambient", 1);
        graph
            .compute("ambient", &shaders::AMBIENT_COMP)
            .read("sky", &sky.data)
            .sample("surroundings", &surroundings, Sampler::Linear)
            .write("ambient", &mut faces)
            .constants(&Below { luminance: sky.below.unwrap_or_default(), _pad0: 0.0, albedo, _pad1: 0.0 })
            .dispatch([1, 1, 1]);
        Self { faces, surroundings, is_reflected: true }
    }

    /// Supplies `ambient_luminance` in `ambient.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("ambient", &self.faces)
    }

    /// Supplies the rest of it.
    pub fn bind_mirrored<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.sample("surroundings", &self.surroundings, Sampler::Linear).switch("REFLECTS_SKY", self.is_reflected)
    }
}
