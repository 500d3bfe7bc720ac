//! Notices when what lights the scene has changed, and whether by a drift or by a jump.

use glam::Vec3;

use crate::{
    render::{context::FrameContext, environment::sky::Sky, resources::cache::address},
    scene::{Background, Light},
};

/// Rays take light from this many lamps: those that are brightest at the eye.
pub const MAX_LAMPS: usize = 32;
/// A sun that turns more radians than this in a frame has jumped, and so has a light that changes by this share.
const MAX_TURN: f32 = 0.1;
const MAX_CHANGE: f32 = 0.3;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    /// Only the clouds have moved.
    Creep,
    Drift,
    Jump,
}

pub struct Illumination {
    to_sun: Vec3,
    /// Of the sun, the surroundings, and all the lamps together.
    strengths: [Vec3; 3],
    skybox: Option<usize>,
    /// In the scene's order.
    pub lamps: Vec<Light>,
    /// Where there are clouds, their shadows move with it.
    time: Option<f64>,
}

impl Illumination {
    pub fn of(FrameContext { scene, view, .. }: &FrameContext<'_>, sky: &Sky) -> Self {
        let mut lamps: Vec<_> = scene.lights.iter().copied().enumerate().collect();
        if lamps.len() > MAX_LAMPS {
            let at_eye = |it: &Light| it.candela / (it.position.distance_squared(view.lens.detail_eye) + 25.0);
            lamps.select_nth_unstable_by(MAX_LAMPS, |one, other| at_eye(&other.1).total_cmp(&at_eye(&one.1)));
            lamps.truncate(MAX_LAMPS);
            lamps.sort_unstable_by_key(|it| it.0);
        }
        let (environment, as_shown) = (&scene.environment, scene.camera.exposure().recip());
        let (surroundings, skybox) = match (environment.ambient, &environment.background) {
            (Some(luminance), _) => (Vec3::splat(luminance), None),
            (_, Background::Flat(color)) => (color * as_shown, None),
            (_, Background::Skybox(it)) => (Vec3::splat(it.luminance.unwrap_or(as_shown)), Some(address(&it.panorama))),
            _ => (Vec3::ZERO, None),
        };
        let sun = sky.light.map_or(Vec3::ZERO, |it| it.color * it.lux);
        Self {
            to_sun: sky.to_light(),
            strengths: [sun, surroundings, scene.lights.iter().map(|it| it.color * it.candela).sum()],
            skybox,
            lamps: lamps.into_iter().map(|it| it.1).collect(),
            time: environment.clouds.map(|_| scene.time),
        }
    }

    pub fn since(&self, before: &Self) -> Change {
        let has_leapt = |(now, then): (&Vec3, &Vec3)| now.distance(*then) > MAX_CHANGE * now.max(*then).length();
        let has_jumped = self.to_sun.distance(before.to_sun) > MAX_TURN
            || self.skybox != before.skybox
            || self.strengths.iter().zip(&before.strengths).any(has_leapt);
        match (self.to_sun, self.strengths, &self.lamps) == (before.to_sun, before.strengths, &before.lamps) {
            _ if has_jumped => Change::Jump,
            false => Change::Drift,
            true if self.time != before.time => Change::Creep,
            true => Change::None,
        }
    }
}
