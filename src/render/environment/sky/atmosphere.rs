//! A physical atmosphere, after Hillaire 2020, "A Scalable and Production Ready Sky and Atmosphere Rendering Technique":
//! transmittance and multiple-scattering LUTs that are drawn once, and from them the sky-view LUT.

use glam::{UVec2, Vec3};

use super::SKY_VIEW_SIZE;
use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::{Graph, Image, KeptImage},
    render::context::HDR_FORMAT,
    shader_struct,
};

shader_struct! {
    struct Air {
        rayleigh: Vec3,
        rayleigh_height: f32,
        ozone: Vec3,
        ozone_height: f32,
        mie: f32,
        mie_height: f32,
        radius: f32,
        thickness: f32,
    }
}

/// The Earth's, in kilometres, with more ozone for a bluer dusk.
const AIR: Air = Air {
    rayleigh: Vec3::new(0.005_802, 0.013_558, 0.033_1),
    rayleigh_height: 8.0,
    ozone: Vec3::new(0.001_15, 0.002_3, 0.000_1),
    ozone_height: 25.0,
    mie: 0.004,
    mie_height: 1.2,
    radius: 6360.0,
    thickness: 100.0,
};
/// An eye sees the sky brighter, against sunlit ground, than a camera does.
const BRIGHTNESS: f32 = 1.5;
/// The sky is that seen from this many kilometres up, wherever the eye is.
const EYE_HEIGHT: f32 = 0.1;

shader_struct! {
    #[derive(PartialEq)]
    struct SkyLights { to_sun: Vec3, eye_height: f32, sun: Vec3, count: u32, to_moon: Vec3, _pad0: f32, moon: Vec3, _pad1: f32 }
}

/// The sun or the moon: the direction to it, and its pre-exposed illuminance on the ground when it is overhead.
#[derive(Clone, Copy)]
pub(super) struct SkyLight {
    pub toward: Vec3,
    pub overhead: Vec3,
}

pub(super) struct Atmosphere {
    transmittance: KeptImage,
    scattering: KeptImage,
    sky_view: KeptImage,
    painted_for: Option<SkyLights>,
}

impl Default for Atmosphere {
    fn default() -> Self {
        let lut = |name, width, height| KeptImage::new(name, ImageDesc::new(UVec2::new(width, height), HDR_FORMAT));
        Self {
            transmittance: lut("sky.transmittance", 128, 32),
            scattering: lut("sky.multiple_scattering", 48, 16),
            sky_view: lut("sky.view_lut", SKY_VIEW_SIZE, SKY_VIEW_SIZE),
            painted_for: None,
        }
    }
}

impl Atmosphere {
    /// The sky-view LUT's pass has work only when a light has changed; the flag tells whether one has.
    pub fn paint(&mut self, graph: &mut Graph, sun: SkyLight, moon: SkyLight) -> (Image, bool) {
        let air = graph.upload("sky.atmosphere", &[AIR]);
        let [mut transmittance, mut scattering, mut sky_view] =
            [&self.transmittance, &self.scattering, &self.sky_view].map(|kept| graph.kept_image(kept));
        if self.painted_for.is_none() {
            graph
                .fullscreen("sky.transmittance", &shaders::SKY_TRANSMITTANCE_FRAG)
                .read("atmosphere", &air)
                .color(&mut transmittance)
                .fill();
            graph
                .fullscreen("sky.multiple_scattering", &shaders::SKY_MULTIPLE_SCATTERING_FRAG)
                .read("atmosphere", &air)
                .sample("transmittance", &transmittance, Sampler::Linear)
                .color(&mut scattering)
                .fill();
        }
        let above_air = transmittance_from(0.0, 1.0).recip() * BRIGHTNESS;
        let lights = SkyLights {
            to_sun: sun.toward,
            eye_height: EYE_HEIGHT,
            sun: sun.overhead * above_air,
            count: if moon.overhead == Vec3::ZERO { 1 } else { 2 },
            to_moon: moon.toward,
            _pad0: 0.0,
            moon: moon.overhead * above_air,
            _pad1: 0.0,
        };
        let rows = if self.painted_for.replace(lights) == Some(lights) { 0 } else { SKY_VIEW_SIZE };
        graph
            .compute("sky.view_lut", &shaders::SKY_ATMOSPHERE_COMP)
            .read("atmosphere", &air)
            .sample("transmittance", &transmittance, Sampler::Linear)
            .sample("scattering", &scattering, Sampler::Linear)
            .write("sky_view", &mut sky_view)
            .constants(&lights)
            .dispatch([SKY_VIEW_SIZE, rows, 1]);
        (sky_view, rows > 0)
    }
}

impl SkyLight {
    /// What is left of it `height` kilometres up. It fades out as it sinks through that height's horizon.
    pub fn illuminance(&self, height: f32) -> Vec3 {
        let horizon = -(2.0 * height / AIR.radius).sqrt();
        let risen = ((self.toward.y - horizon + 0.02) / 0.03).clamp(0.0, 1.0);
        self.overhead * transmittance_from(height, self.toward.y.max(horizon)) / transmittance_from(0.0, 1.0) * risen
    }
}

/// The share of light that gets through the air along a ray that leaves `height` with a rise of `sine`.
fn transmittance_from(height: f32, sine: f32) -> Vec3 {
    const STEPS: u16 = 32;
    let (radius, foot) = (AIR.radius + height, (AIR.radius + height) * sine);
    let reach = (foot * foot + (AIR.thickness - height) * (AIR.radius + AIR.thickness + radius)).sqrt() - foot;
    let step = |index: u16| {
        let share = (f32::from(index) + 0.5) / f32::from(STEPS);
        let along = reach * share * share;
        let height = ((radius * radius + along * (along + 2.0 * foot)).sqrt() - AIR.radius).max(0.0);
        let extinction = AIR.rayleigh * (-height / AIR.rayleigh_height).exp()
            + AIR.mie * (-height / AIR.mie_height).exp()
            + AIR.ozone * (1.0 - (height / AIR.ozone_height - 1.0).abs() / 0.6).max(0.0);
        extinction * 2.0 * share * reach / f32::from(STEPS)
    };
    (-(0..STEPS).map(step).sum::<Vec3>()).exp()
}

#[test]
fn the_sky_is_single_scattering_summed_by_brute_force_and_somewhat_more() {
    use std::f64::consts::PI;

    use glam::DVec3;

    use crate::{
        render::testing::{plain, samples},
        scene::{Background, Sun},
    };
    let mut scene = plain(Vec3::ZERO, Vec3::new(0.0, 1.0, -1.0));
    let sun = Sun { direction: Vec3::new(-1.0, -0.8, 0.2), ..Sun::default() };
    (scene.environment.background, scene.sun) = (Background::Sky, Some(sun));
    let to_sun = -sun.direction.normalize().as_dvec3();
    let above_air = (sun.lux * scene.camera.exposure() * BRIGHTNESS / transmittance_from(0.0, 1.0)).as_dvec3();

    let medium = |point: DVec3| {
        let height = (point + DVec3::Y * 6360.0).length() - 6360.0;
        let (rayleigh, mie) =
            (AIR.rayleigh.as_dvec3() * (-height / 8.0).exp(), f64::from(AIR.mie) * (-height / 1.2).exp());
        (rayleigh, mie, rayleigh + mie + AIR.ozone.as_dvec3() * (1.0 - (height - 25.0).abs() / 15.0).max(0.0))
    };
    for sample in samples(&scene, UVec2::splat(5), |_| {}) {
        let (direction, mut sum, mut depth) = (sample.direction.as_dvec3(), DVec3::ZERO, DVec3::ZERO);
        let cosine = direction.dot(to_sun);
        let phases =
            [3.0 / (16.0 * PI) * (1.0 + cosine * cosine), 0.4224 / (4.0 * PI * (1.5776 - 1.52 * cosine).powf(1.5))];
        for step in 0..400 {
            let point = DVec3::Y * 0.1 + direction * (f64::from(step) + 0.5) * 0.4;
            let sunward: DVec3 = (0..100).map(|step| medium(point + to_sun * (f64::from(step) + 0.5)).2).sum();
            let (rayleigh, mie, extinction) = medium(point);
            sum += (rayleigh * phases[0] + mie * phases[1]) * (-sunward - depth - extinction * 0.2).exp() * 0.4;
            depth += extinction * 0.4;
        }
        // Blue is scattered again far more often than red.
        let ratio = sample.color.as_dvec3() / (sum * above_air);
        assert!((1.0..1.25).contains(&ratio.x) && (ratio.x..1.7).contains(&ratio.z), "{ratio} toward {direction}");
    }
}

#[test]
fn the_sun_dims_by_beers_law_over_kasten_and_youngs_air_mass() {
    let overhead = AIR.rayleigh * AIR.rayleigh_height + AIR.mie * AIR.mie_height + AIR.ozone * AIR.ozone_height * 0.6;
    for degrees in [90.0, 50.0, 30.0, 15.0_f32] {
        let air_mass = (degrees.to_radians().sin() + 0.505_72 * (degrees + 6.079_95).powf(-1.636_4)).recip();
        let (actual, expected) = (transmittance_from(0.0, degrees.to_radians().sin()), (-overhead * air_mass).exp());
        assert!(actual.abs_diff_eq(expected, 0.01), "{actual}, not {expected}, at {degrees} degrees");
    }
}
