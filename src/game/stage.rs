//! Turns snapshots and events into the scene that shows them.

use std::sync::Arc;

use glam::Vec3;

use super::{Event, Snapshot};
use crate::{
    scene::{Camera, Environment, Light, Sand, Scene, Sun},
    world::{SEA_LEVEL, World},
};

/// Low, and along the wind, so that it rakes the ripples and leaves the slip faces in shadow.
const SUN: Sun =
    Sun { direction: Vec3::new(0.97, -0.235, 0.06), color: Vec3::new(1.0, 0.76, 0.52), lux: 30_000.0, shadows: true };
const EV100: f32 = 11.95;
const FIELD_OF_VIEW: f32 = 55.0;
const HAZE: f32 = 0.001;

const PILLAR_COLOR: Vec3 = Vec3::new(0.03, 0.42, 1.0);
/// The luminance of a lit pillar's carvings, and the intensity of the light that stands for them.
const PILLAR_EMISSION: f32 = 30_000.0;
const PILLAR_CANDELA: f32 = 260_000.0;

pub struct Stage {
    world: Arc<World>,
    scene: Scene,
}

impl Stage {
    pub fn new(world: Arc<World>) -> Self {
        let scene = Scene {
            camera: Camera { fov: FIELD_OF_VIEW, ev100: EV100, ..Camera::default() },
            environment: Environment { haze: HAZE, sea_level: Some(SEA_LEVEL), ..Environment::default() },
            sun: Some(SUN),
            scenery: world.scenery.clone(),
            sand: Some(Sand::new(world.ground.clone())),
            ..Scene::default()
        };
        Self { world, scene }
    }

    pub fn note(&mut self, event: Event) {
        if let (Event::Footstep(print), Some(sand)) = (event, &mut self.scene.sand) {
            sand.footprints.push(print);
        }
    }

    pub fn show(&mut self, moment: &Snapshot) {
        let scene = &mut self.scene;
        (scene.time, scene.camera.eye) = (moment.time, moment.eye);
        // Far ahead, or the direction would be rounded to the precision of the position.
        scene.camera.target = moment.eye + moment.gaze.direction() * 100.0;
        if let Some(sand) = &mut scene.sand {
            let refilled = sand.footprints.partition_point(|print| sand.remaining(print, moment.time) == 0.0);
            sand.footprints.drain(..refilled);
        }

        scene.actors.clear();
        scene.lights.clone_from(&self.world.lights);
        for (pillar, glow) in self.world.pillars.iter().zip(&moment.glows) {
            // It lingers at full strength before it fades.
            let color = PILLAR_COLOR * glow * (2.0 - glow);
            scene.actors.extend(pillar.parts.iter().cloned().map(|mut part| {
                part.material.emission = color * PILLAR_EMISSION;
                part
            }));
            let light =
                Light { position: pillar.foot + Vec3::Y * 2.3, color, candela: PILLAR_CANDELA, range: 8.5, cone: None };
            scene.lights.extend((*glow > 0.0).then_some(light));
        }
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }
}
