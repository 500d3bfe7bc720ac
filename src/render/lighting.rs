//! Deferred lighting, and the bindings that any lit pass shares with it.

use super::{
    ambient::Ambient, fog::Air, gbuffer::GBuffer, lights::Lights, objects::Visible, region::Region, settings::Settings,
    shadows::Shadows, sky::Sky, view::View,
};
use crate::{
    gpu::{Blend, Format, ImageDesc, shaders},
    graph::{Draw, Graph, Image, Pass},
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
    pub fn shade(&self, graph: &mut Graph, gbuffer: &GBuffer, openness: Option<&Image>, settings: &Settings) -> Image {
        let lamplit = self.lights.region;
        let parts = lamplit.rest(self.view.lens.size).map(|part| (part, 0)).into_iter().chain([(lamplit, 1)]);
        let draw =
            |(part, variant): (Region, u32)| Draw { scissor: Some([part.min, part.max]), variant, ..Draw::vertices(3) };
        let mut color = graph.image("color", ImageDesc::new(self.view.lens.size, HDR_FORMAT));
        graph
            .fullscreen("lighting", &shaders::LIGHTING_FRAG)
            .with(|pass| self.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("albedo", &gbuffer.albedo)
            .read("normal", &gbuffer.normal)
            .read("openness", openness.unwrap_or(&gbuffer.normal))
            .switch("HAS_OCCLUSION", openness.is_some())
            .depth_test_hidden(&gbuffer.depth)
            .color(&mut color)
            .draw(parts.filter(|it| !it.0.is_empty() || settings.is_rehearsal).map(draw));
        color
    }

    pub fn add_emission(
        &self,
        graph: &mut Graph,
        color: &mut Image,
        depth: &Image,
        objects: &Visible,
        settings: &Settings,
    ) {
        let Some(draws) = &objects.glowing else { return };
        graph
            .graphics("emission", &[&shaders::OBJECTS_MESH_VERT, &shaders::OBJECTS_EMISSION_FRAG])
            .read("view", &self.view.data)
            .with(|pass| self.air.bind(pass))
            .switch("DECODES_LATE", settings.decodes_late())
            .instances(&objects.instances)
            .depth_test(depth)
            .color(color)
            .blend(Blend::Add)
            .draw(draws.iter().cloned());
    }
}
