//! Deferred shading, and the bindings that any lit pass shares with it.

use super::{ambient::Ambient, clusters::Lights, gi::Gi, ibl::Ibl};
use crate::{
    gpu::{Blend, shaders},
    graph::{Draw, Image, Pass},
    render::{
        context::FrameContext,
        environment::{fog::Media, sky::Sky},
        geometry::{
            gbuffer::GBuffer,
            objects::{Visible, shading::DrawGroup},
        },
        resources::pictures::Placeholders,
        settings::Settings,
        shadows::sun::SunShadows,
        view::{ViewBinding, region::Region},
    },
    scene::SurfacePass,
};

/// What lights a surface, and what lies between it and the eye.
#[derive(Clone)]
pub struct Lighting {
    pub view: ViewBinding,
    pub sky: Sky,
    pub media: Media,
    pub ibl: Ibl,
    pub gi: Gi,
    pub shadows: SunShadows,
    pub lights: Lights,
}

/// What is known of the opaque surface at each pixel, besides the G-buffer.
pub struct ScreenSpace {
    pub depth: Image,
    pub ambient: Option<Ambient>,
    pub reflections: Option<Image>,
    pub material_occlusion: Option<Image>,
}

impl ScreenSpace {
    /// Supplies `lighting/screen_space.glsl`.
    fn bind<'g, K>(&self, pass: Pass<'g, K>, placeholders: &Placeholders, settings: &Settings) -> Pass<'g, K> {
        let inputs = [
            ("ambient_guide", "HAS_AMBIENT", self.ambient.as_ref().map(|it| &it.guide)),
            ("reflections", "HAS_REFLECTIONS", self.reflections.as_ref()),
            ("material_occlusion", "HAS_MATERIAL_OCCLUSION", self.material_occlusion.as_ref()),
        ];
        let pass = pass
            .read("depth", &self.depth)
            .read("ambient_light", self.ambient.as_ref().map_or(&placeholders.black, |it| &it.light))
            .specialize("CONTACT_STEPS", settings.contact_steps);
        inputs.into_iter().fold(pass, |pass, (name, constant, image)| {
            pass.read(name, image.unwrap_or(&placeholders.black)).specialize(constant, image.is_some())
        })
    }
}

impl Lighting {
    /// Supplies as much of `lighting/lighting.glsl` as the pass uses.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.with_optional(|pass| {
            pass.with(|pass| self.view.bind(pass))
                .with(|pass| self.sky.bind(pass))
                .with(|pass| self.media.bind(pass))
                .with(|pass| self.ibl.bind(pass))
                .with(|pass| self.gi.bind(pass))
                .with(|pass| self.shadows.bind(pass))
                .with(|pass| self.lights.bind(pass))
                .specialize("HAS_SUN", self.sky.light.is_some())
        })
    }

    /// Lights the G-buffer. Pixels with nothing in them are left for the sky.
    pub fn shade(&self, cx: &mut FrameContext<'_>, color: &mut Image, gbuffer: &GBuffer, screen: &ScreenSpace) {
        let FrameContext { view, settings, .. } = *cx;
        let lamplit = self.lights.region;
        let parts = lamplit.rest(view.lens.size).map(|part| (part, 0)).into_iter().chain([(lamplit, 1)]);
        let draw =
            |(part, variant): (Region, u32)| Draw { scissor: Some([part.min, part.max]), variant, ..Draw::vertices(3) };
        cx.graph
            .fullscreen("lighting", &shaders::LIGHTING_DEFERRED_FRAG)
            .with(|pass| self.bind(pass))
            .read("albedo", &gbuffer.albedo)
            .read("normal", &gbuffer.normal)
            .with(|pass| screen.bind(pass, cx.placeholders, cx.settings))
            .depth_test_hidden(&gbuffer.depth)
            .color(color)
            .draw(parts.filter(|it| !it.0.is_empty() || settings.is_warm_up).map(draw));
    }

    /// Lights the surfaces again whose BRDF the G-buffer cannot hold.
    pub fn shade_layered(&self, cx: &mut FrameContext<'_>, color: &mut Image, objects: &Visible, screen: &ScreenSpace) {
        for DrawGroup { shading, draws } in &objects.layered {
            shading
                .begin(cx.graph, "lighting", SurfacePass::Emission, cx.settings)
                .with(|pass| screen.bind(self.bind(pass), cx.placeholders, cx.settings))
                .with(|pass| objects.streams.bind(pass))
                .depth_test(&screen.depth)
                .color(&mut *color)
                .draw(draws.iter().cloned());
        }
    }

    pub fn add_emission(&self, cx: &mut FrameContext<'_>, color: &mut Image, depth: &Image, objects: &Visible) {
        for DrawGroup { shading, draws } in &objects.emissive {
            shading
                .begin(cx.graph, "emission", SurfacePass::Emission, cx.settings)
                .with(|pass| self.bind(pass))
                .with(|pass| objects.streams.bind(pass))
                .depth_test(depth)
                .color(&mut *color)
                .blend(Blend::Add)
                .draw(draws.iter().cloned());
        }
    }
}
