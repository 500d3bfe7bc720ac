//! The sky: the background, the light that shines from it, and a sky-view LUT of its colours for other effects to look up.

mod atmosphere;
mod panorama_light;
mod skybox;

use std::sync::Arc;

use glam::Vec3;

use self::{
    atmosphere::{Atmosphere, SkyLight},
    skybox::{Pictures, Uploaded},
};
use super::fog::{self, Media};
use crate::{
    gpu::{self, Sampler, shaders},
    graph::{Buffer, Draw, Image, Pass},
    render::{context::FrameContext, resources::cache::SharedCache},
    scene::{Background, Panorama, Sun},
    shader_struct,
};

pub use self::skybox::SkyboxLight;

/// Texels across the sky-view LUT.
const SKY_VIEW_SIZE: u32 = 192;
/// Clouds are lit as if this many kilometres up, so they still glow when the sun has left the ground.
const CLOUD_HEIGHT: f32 = 2.0;
/// The radians from the moon at which its glow has faded out.
const MOON_GLOW: f32 = 0.35;
/// The sines of the sun's elevation at which the moon takes over, and at which it has its full strength.
const NIGHTFALL: [f32; 2] = [-0.046, -0.14];

shader_struct! {
    #[derive(Default)]
    pub struct SkyData {
        to_sun: Vec3,
        _pad0: f32,
        sun: Vec3,
        _pad1: f32,
        high_sun: Vec3,
        _pad2: f32,
        flat_color: Vec3,
        _pad3: f32,
    }
}

shader_struct! {
    #[derive(Default)]
    struct SkyBodies { to_sun: Vec3, stars: f32, sun: Vec3, _pad0: f32, to_moon: Vec3, _pad1: f32, moon: Vec3, _pad2: f32 }
}

#[derive(Default)]
pub struct SkyRenderer {
    atmosphere: Option<Atmosphere>,
    skyboxes: SharedCache<Panorama, Uploaded>,
    /// The sunlight on the ground when the sky was last said to have changed.
    sunlight: Vec3,
}

#[derive(Clone)]
pub struct Sky {
    pub data: Buffer<SkyData>,
    /// What casts the shadows: the sun, or at night the moon.
    pub light: Option<Sun>,
    /// Without clouds, as `sky/sky_view.glsl` lays it out.
    pub sky_view: Image,
    /// The light of a skybox, less a sun that has become `light`, and the pre-exposed luminance of its white.
    pub skybox: Option<(Arc<SkyboxLight>, f32)>,
    /// Whether it is an atmosphere whose light is still as it was.
    pub is_steady: bool,
    backdrop: Backdrop,
}

#[derive(Clone)]
enum Backdrop {
    Flat,
    Atmosphere { bodies: SkyBodies, has_moon: bool },
    Skybox(Pictures),
}

impl SkyRenderer {
    pub fn forget(&mut self) {
        self.atmosphere = None;
    }

    pub fn update(&mut self, cx: &mut FrameContext<'_>) -> gpu::Result<Sky> {
        let FrameContext { device, scene, placeholders, .. } = *cx;
        let graph = &mut *cx.graph;
        self.skyboxes.sweep();
        let exposure = scene.camera.exposure();
        let sky_light = |light: Option<Sun>| SkyLight {
            toward: toward(light),
            overhead: light.map_or(Vec3::ZERO, |light| light.color * light.lux * exposure),
        };
        let (sun, mut light, mut skybox_light) = (sky_light(scene.sun), scene.sun, None);
        let mut data = SkyData { to_sun: sun.toward, sun: sun.overhead, high_sun: sun.overhead, ..SkyData::default() };
        let mut is_steady = false;
        let (sky_view, backdrop) = match &scene.environment.background {
            Background::Flat(color) => {
                data.flat_color = *color;
                (placeholders.black.clone(), Backdrop::Flat)
            }
            Background::Skybox(skybox) => {
                let uploaded =
                    self.skyboxes.get_or_make(&skybox.panorama, || Uploaded::new(device, &skybox.panorama))?;
                let white = skybox.luminance.map_or(1.0, |luminance| luminance * exposure);
                // There is one directional light, and the scene's own sun comes first.
                let found = uploaded.sun.filter(|_| scene.sun.is_none() && scene.environment.ambient.is_none());
                if let Some(found) = found {
                    (data.to_sun, data.sun) = (found.toward, found.illuminance * white);
                    data.high_sun = data.sun;
                    let lux = data.sun.max_element().max(f32::MIN_POSITIVE) / exposure;
                    light =
                        Some(Sun { direction: -found.toward, color: data.sun / (lux * exposure), lux, shadows: true });
                }
                skybox_light = Some((uploaded.lighting[usize::from(found.is_some())].clone(), white));
                let pictures = uploaded.bring(graph, white);
                (pictures.paint(graph), Backdrop::Skybox(pictures))
            }
            Background::Sky => {
                let sunk = (sun.toward.y - NIGHTFALL[0]) / (NIGHTFALL[1] - NIGHTFALL[0]);
                let (night, full_moon) =
                    (if scene.sun.is_some() { sunk.clamp(0.0, 1.0) } else { 1.0 }, sky_light(scene.moon));
                let moon = SkyLight { overhead: full_moon.overhead * night, ..full_moon };
                let key = if night > 0.0 { moon } else { sun };
                light = if night > 0.0 { scene.moon } else { scene.sun };
                (data.to_sun, data.sun, data.high_sun) =
                    (key.toward, key.illuminance(0.0), key.illuminance(CLOUD_HEIGHT));
                let bodies = SkyBodies {
                    to_sun: if scene.sun.is_some() { sun.toward } else { -moon.toward },
                    sun: sun.illuminance(0.0),
                    to_moon: moon.toward,
                    moon: full_moon.illuminance(CLOUD_HEIGHT),
                    stars: moon.overhead.y,
                    ..SkyBodies::default()
                };
                // A moonlit sky as bright as the day's, for its light, would look like day; and the moon is blue already.
                let (sky_view, is_repainted) = self.atmosphere.get_or_insert_default().paint(
                    graph,
                    sun,
                    SkyLight { overhead: moon.overhead * Vec3::new(0.85, 0.7, 0.5), ..moon },
                );
                is_steady = !is_repainted;
                (sky_view, Backdrop::Atmosphere { bodies, has_moon: scene.moon.is_some() })
            }
        };
        data.sun *=
            scene.environment.fog.map_or(1.0, |fog| fog::sunlight_through(&fog, data.to_sun, scene.camera.eye.y));
        // Under fog it changes a little with every step up or down.
        is_steady &= data.sun.abs_diff_eq(self.sunlight, 0.003 * self.sunlight.max_element());
        self.sunlight = if is_steady { self.sunlight } else { data.sun };
        Ok(Sky { data: graph.upload("sky", &[data]), light, sky_view, skybox: skybox_light, is_steady, backdrop })
    }
}

impl Sky {
    pub fn to_light(&self) -> Vec3 {
        toward(self.light)
    }

    /// Supplies `sky/clear.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("sky", &self.data)
            .sample("sky_view_lut", &self.sky_view, Sampler::Linear)
            .specialize("HAS_SKY", !matches!(self.backdrop, Backdrop::Flat))
    }

    /// Fills the pixels that nothing opaque covers.
    pub fn draw(&self, cx: &mut FrameContext<'_>, color: &mut Image, depth: &Image, media: &Media) {
        let (graph, view, settings) = (&mut *cx.graph, cx.view, cx.settings);
        let mut variants = vec![0];
        let pass = match &self.backdrop {
            Backdrop::Flat => graph.fullscreen("sky", &shaders::SKY_BACKGROUND_FRAG).constants(&SkyBodies::default()),
            Backdrop::Atmosphere { bodies, has_moon } => {
                let near_moon = (view.lens.eye + bodies.to_moon).extend(MOON_GLOW);
                let is_in_view =
                    view.lens.orthographic.is_some() || view.lens.frustum_from(0.0).touches_sphere(near_moon);
                let sees_moon = bodies.to_moon.y > -MOON_GLOW && is_in_view;
                let variant = if *has_moon { u32::from(bodies.stars > 0.0) | u32::from(sees_moon) << 1 } else { 0 };
                variants = if settings.is_warm_up { (0..4).collect() } else { vec![variant] };
                graph.fullscreen("sky", &shaders::SKY_BACKGROUND_FRAG).constants(bodies)
            }
            Backdrop::Skybox(pictures) => {
                graph.fullscreen("sky", &shaders::SKY_SKYBOX_FRAG).with(|pass| pictures.bind(pass))
            }
        };
        pass.with(|pass| view.bind(pass))
            .with(|pass| self.bind(pass))
            .with(|pass| media.bind(pass))
            .depth_test(depth)
            .color(color)
            .draw(variants.into_iter().map(|variant| Draw { variant, ..Draw::vertices(3) }));
    }
}

fn toward(light: Option<Sun>) -> Vec3 {
    light.map_or(Vec3::Y, |light| (-light.direction).normalize_or(Vec3::Y))
}
