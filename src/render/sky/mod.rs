//! The sky: the background, the light that shines from it, and a dome of its colours for other effects to look up.

mod atmosphere;
mod skybox;

use std::sync::Arc;

use glam::Vec3;

use self::{
    atmosphere::{Atmosphere, Lamp},
    skybox::{Pictures, Uploaded},
};
use super::{
    cache::SharedCache,
    fog::{self, Air},
    pictures::Blanks,
    settings::Settings,
    view::View,
};
use crate::{
    gpu::{self, Device, Sampler, shaders},
    graph::{Buffer, Draw, Graph, Image, Pass},
    scene::{Background, Panorama, Scene, Sun},
    shader_struct,
};

/// Texels across the dome.
const DOME: u32 = 192;
/// Clouds are lit as if this many kilometres up, so they still glow when the sun has left the ground.
const CLOUD_HEIGHT: f32 = 2.0;
/// The radians from the moon at which its glow has faded out.
const MOON_GLOW: f32 = 0.35;
/// The sines of the sun's elevation at which the moon takes over, and at which it has its full strength.
const NIGHTFALL: [f32; 2] = [-0.046, -0.14];

shader_struct! {
    #[derive(Default)]
    pub(super) struct SkyData {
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
    struct Heavens { to_sun: Vec3, stars: f32, sun: Vec3, _pad0: f32, to_moon: Vec3, _pad1: f32, moon: Vec3, _pad2: f32 }
}

pub(super) struct SkyRenderer {
    device: Arc<Device>,
    atmosphere: Option<Atmosphere>,
    skyboxes: SharedCache<Panorama, Uploaded>,
}

pub(super) struct Sky {
    pub data: Buffer<SkyData>,
    /// What casts the shadows: the sun, or at night the moon.
    pub light: Option<Sun>,
    /// Without clouds, as `sky/dome.glsl` lays it out.
    pub dome: Image,
    /// The mean luminance below the horizon, where a skybox gives it.
    pub below: Option<Vec3>,
    backdrop: Backdrop,
}

enum Backdrop {
    Flat,
    Atmosphere { heavens: Heavens, has_moon: bool },
    Skybox(Pictures),
}

impl SkyRenderer {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), atmosphere: None, skyboxes: SharedCache::default() }
    }

    pub fn forget(&mut self) {
        self.atmosphere = None;
    }

    pub fn update(&mut self, graph: &mut Graph, scene: &Scene, blanks: &Blanks) -> gpu::Result<Sky> {
        self.skyboxes.sweep();
        let exposure = scene.camera.exposure();
        let lamp = |light: Option<Sun>| Lamp {
            toward: toward(light),
            overhead: light.map_or(Vec3::ZERO, |light| light.color * light.lux * exposure),
        };
        let (sun, mut light, mut below) = (lamp(scene.sun), scene.sun, None);
        let mut data = SkyData { to_sun: sun.toward, sun: sun.overhead, high_sun: sun.overhead, ..SkyData::default() };
        let (dome, backdrop) = match &scene.environment.background {
            Background::Flat(color) => {
                data.flat_color = *color;
                (blanks.black.clone(), Backdrop::Flat)
            }
            Background::Skybox(skybox) => {
                let uploaded =
                    self.skyboxes.get_or_make(&skybox.panorama, || Uploaded::new(&self.device, &skybox.panorama))?;
                let white = skybox.luminance.map_or(1.0, |luminance| luminance * exposure);
                below = Some(uploaded.below * white);
                let pictures = uploaded.bring(graph, white);
                (pictures.paint(graph), Backdrop::Skybox(pictures))
            }
            Background::Sky => {
                let sunk = (sun.toward.y - NIGHTFALL[0]) / (NIGHTFALL[1] - NIGHTFALL[0]);
                let (night, full_moon) =
                    (if scene.sun.is_some() { sunk.clamp(0.0, 1.0) } else { 1.0 }, lamp(scene.moon));
                let moon = Lamp { overhead: full_moon.overhead * night, ..full_moon };
                let key = if night > 0.0 { moon } else { sun };
                light = if night > 0.0 { scene.moon } else { scene.sun };
                (data.to_sun, data.sun, data.high_sun) =
                    (key.toward, key.illuminance(0.0), key.illuminance(CLOUD_HEIGHT));
                let heavens = Heavens {
                    to_sun: if scene.sun.is_some() { sun.toward } else { -moon.toward },
                    sun: sun.illuminance(0.0),
                    to_moon: moon.toward,
                    moon: full_moon.illuminance(CLOUD_HEIGHT),
                    stars: moon.overhead.y,
                    ..Heavens::default()
                };
                // A moonlit sky as bright as the day's, for its light, would look like day; and the moon is blue already.
                let dome = self.atmosphere.get_or_insert_default().paint(
                    graph,
                    sun,
                    Lamp { overhead: moon.overhead * Vec3::new(0.85, 0.7, 0.5), ..moon },
                );
                (dome, Backdrop::Atmosphere { heavens, has_moon: scene.moon.is_some() })
            }
        };
        data.sun *=
            scene.environment.fog.map_or(1.0, |fog| fog::sunlight_through(&fog, data.to_sun, scene.camera.eye.y));
        Ok(Sky { data: graph.upload("sky", &[data]), light, dome, below, backdrop })
    }
}

impl Sky {
    pub fn to_light(&self) -> Vec3 {
        toward(self.light)
    }

    /// Supplies `sky/clear.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("sky", &self.data)
            .sample("clear_sky", &self.dome, Sampler::Linear)
            .switch("HAS_SKY", !matches!(self.backdrop, Backdrop::Flat))
    }

    /// Fills the pixels that nothing opaque covers.
    pub fn draw(
        &self,
        graph: &mut Graph,
        color: &mut Image,
        depth: &Image,
        view: &View,
        air: &Air,
        settings: &Settings,
    ) {
        let mut variants = vec![0];
        let pass = match &self.backdrop {
            Backdrop::Flat => graph.fullscreen("sky", &shaders::SKY_BACKGROUND_FRAG).constants(&Heavens::default()),
            Backdrop::Atmosphere { heavens, has_moon } => {
                let near_moon = (view.lens.eye + heavens.to_moon).extend(MOON_GLOW);
                let sees_moon = heavens.to_moon.y > -MOON_GLOW && view.lens.frustum_from(0.0).touches_sphere(near_moon);
                let variant = if *has_moon { u32::from(heavens.stars > 0.0) | u32::from(sees_moon) << 1 } else { 0 };
                variants = if settings.is_rehearsal { (0..4).collect() } else { vec![variant] };
                graph.fullscreen("sky", &shaders::SKY_BACKGROUND_FRAG).constants(heavens)
            }
            Backdrop::Skybox(pictures) => {
                graph.fullscreen("sky", &shaders::SKY_SKYBOX_FRAG).with(|pass| pictures.bind(pass))
            }
        };
        pass.read("view", &view.data)
            .with(|pass| self.bind(pass))
            .with(|pass| air.bind(pass))
            .depth_test(depth)
            .color(color)
            .draw(variants.into_iter().map(|variant| Draw { variant, ..Draw::vertices(3) }));
    }
}

fn toward(light: Option<Sun>) -> Vec3 {
    light.map_or(Vec3::Y, |light| (-light.direction).normalize_or(Vec3::Y))
}
