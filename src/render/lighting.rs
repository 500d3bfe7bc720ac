//! Deferred lighting, and the bindings that any lit pass shares with it.

use super::{ambient::Ambient, fog::Air, gbuffer::GBuffer, lights::Lights, shadows::Shadows, sky::Sky, view::View};
use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Image, Pass},
};

/// The format of pre-exposed light.
pub(super) const HDR_FORMAT: Format = Format::R16G16B16A16_SFLOAT;

pub(super) struct Lighting<'a> {
    pub view: &'a View,
    pub sky: &'a Sky,
    pub air: &'a Air,
    pub ambient: &'a Ambient,
    pub shadows: &'a Shadows,
    pub lights: &'a Lights,
}

impl Lighting<'_> {
    /// Supplies `lighting.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        self.ambient.bind_mirrored(self.bind_matte(pass))
    }

    /// The same for what mirrors nothing.
    pub fn bind_matte<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("view", &self.view.data)
            .with(|pass| self.sky.bind(pass))
            .with(|pass| self.air.bind(pass))
            .with(|pass| self.ambient.bind(pass))
            .with(|pass| self.shadows.bind(pass))
            .with(|pass| self.lights.bind(pass))
            .switch("HAS_SUN", self.sky.light.is_some())
    }

    /// Lights the G-buffer. Pixels with nothing in them are left for the sky.
    pub fn shade(&self, graph: &mut Graph, gbuffer: &GBuffer, openness: Option<&Image>) -> Image {
        let mut color = graph.image("color", ImageDesc::new(self.view.lens.size, HDR_FORMAT));
        graph
            .fullscreen("lighting", &shaders::LIGHTING_FRAG)
            .with(|pass| self.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("albedo", &gbuffer.albedo)
            .read("normal", &gbuffer.normal)
            .read("emission", &gbuffer.emission)
            .read("openness", openness.unwrap_or(&gbuffer.normal))
            .switch("HAS_OCCLUSION", openness.is_some())
            .switch("HAS_EMISSION", gbuffer.has_emission)
            .depth_test_hidden(&gbuffer.depth)
            .color(&mut color)
            .fill();
        color
    }
}
