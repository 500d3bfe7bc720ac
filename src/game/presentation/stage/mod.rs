//! Turns snapshots and events into the scene that shows them.

mod aircraft;
mod car;
mod course;
mod effects;
mod gulls;
mod particles;
mod rings;
mod trials;
mod warm_up;
pub mod weather;

use std::{f32::consts::PI, sync::Arc};

use glam::{Affine3A, Quat, Vec3, Vec3Swizzles, Vec4};

use self::weather::Conditions;
use super::snapshot::Snapshot;
use crate::{
    game::{
        movement::{
            at_height, crates,
            events::{Effect, Event},
            pose::{Eye, Gaze},
        },
        rules::{Game, Phase, cutscenes::Ending},
    },
    scene::{DepthOfField, Emitter, Environment, Light, Object, Sand, Scene, Wind},
    world::{SEA_LEVEL, WIND, World, ease, layout},
};

const FIELD_OF_VIEW: f32 = 55.0;
/// Metres round the car that are kept clear of leaves.
const CAR_CLEARING: f32 = 1.45;
const WELL_COLOR: Vec3 = Vec3::new(0.1, 0.62, 1.0);

pub struct Stage {
    world: Arc<World>,
    scene: Scene,
    /// Those of effects, while they last.
    emitters: Vec<(Effect, Emitter)>,
    /// In place of the game's own.
    pub conditions: Option<Conditions>,
    /// Stops by which the picture is brighter than it would be.
    pub brightness: f32,
    pub depth_of_field: Option<DepthOfField>,
}

impl Stage {
    pub fn new(world: Arc<World>) -> Self {
        let mut scene = Scene::default()
            .with_environment(Environment::default().with_wind(Wind::default().with_direction(WIND)))
            .with_scenery(world.scenery.clone())
            .with_terrain(world.terrain.clone())
            .with_waters(World::waters());
        scene.camera.fov = FIELD_OF_VIEW;
        Self { world, scene, emitters: Vec::new(), conditions: None, brightness: 0.0, depth_of_field: None }
    }

    pub fn set_field_of_view(&mut self, degrees: f32) {
        self.scene.camera.fov = degrees;
    }

    pub fn note(&mut self, event: Event) {
        let prints = sand_of(&mut self.scene).map(|sand| &mut sand.footprints);
        match (event, prints) {
            (Event::Print(print), Some(prints)) => prints.push(print),
            (Event::Effect(effect, place, time), _) => {
                self.emitters.retain(|(_, emitter)| emitter.is_alive(time));
                self.emitters.extend(particles::emitters(effect, place, time).into_iter().map(|it| (effect, it)));
            }
            _ => {}
        }
    }

    pub fn show(&mut self, moment: &Snapshot) {
        self.show_from(moment, moment.eye, moment.time);
    }

    /// The backdrop of the title menu: the game stands still while the view swings slowly round the aircraft.
    pub fn show_title(&mut self, moment: &Snapshot, seconds: f64) {
        let from = Gaze { yaw: 2.35 + 0.3 * (seconds * 0.06).sin() as f32, pitch: 0.07 };
        let aircraft = at_height(layout::STRIP[0], layout::MEADOW_HEIGHT + 1.3);
        let eye = Eye::looking(aircraft + from.direction() * 11.5, aircraft);
        // The aircraft keeps to the right, clear of the menu.
        self.show_from(moment, Eye { gaze: eye.gaze.turned(glam::Vec2::new(-0.27, 0.06)), ..eye }, seconds);
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The aircraft as it is posed at this moment.
    pub fn aircraft(&self, moment: &Snapshot) -> Vec<Object> {
        aircraft::objects(&self.world.models, moment)
    }

    fn show_from(&mut self, moment: &Snapshot, eye: Eye, time: f64) {
        let (scene, world, state) = (&mut self.scene, &*self.world, &moment.game.state);
        // The target is far ahead, or the direction would be rounded to the precision of the position.
        scene.camera = scene.camera.with_eye(eye.position).with_target(eye.position + eye.gaze.direction() * 100.0);
        scene.time = time;
        weather::dress(self.conditions.unwrap_or_else(|| moment.game.conditions_at(moment.time)), scene);
        let driven = moment
            .car
            .filter(|_| matches!(state.phase, Phase::Driving(_)) && state.free_camera.is_none() && !moment.is_photo);
        scene.camera.clearing = driven.map(|car| (car.pose(world).position + Vec3::Y).extend(CAR_CLEARING));
        scene.camera.depth_of_field = self.depth_of_field;
        // What lies in the future belongs to a game that has since been started again.
        let is_recent = |start: f64, seconds: f32| (-1.0..f64::from(seconds)).contains(&(moment.time - start));
        if let Some(Sand { footprints, refill_seconds, .. }) = sand_of(scene) {
            footprints.retain(|print| is_recent(print.time, *refill_seconds));
        }
        self.emitters.retain(|(_, emitter)| is_recent(emitter.times[0], emitter.lifetime + 1.0));
        scene.emitters.clear();
        scene.emitters.extend(self.emitters.iter().map(|&(effect, emitter)| match effect {
            Effect::Contrail(_) => particles::contrail_seen_from(emitter, eye.position),
            _ => emitter,
        }));
        let is_wrecked = moment.aircraft.is_none() && !moment.game.is_repaired();
        scene.emitters.extend(is_wrecked.then(particles::wreck_smoke));

        if let Some(grass) = scene.terrain.as_mut().and_then(|terrain| terrain.grass.as_mut()) {
            grass.parted_by = partings(moment);
        }

        scene.actors.clear();
        scene.lights.clear();
        state.trials.iter().for_each(|trial| trials::dress(trial, world, scene));
        if is_wrecked {
            let site = Affine3A::from_translation(world.on_ground(layout::STRIP[0]));
            scene.actors.extend(world.models.debris.iter().map(|part| part.transformed(site)));
        }
        for pose in &moment.crates {
            let transform = pose.transform() * Affine3A::from_scale(Vec3::splat(crates::SIDE));
            scene.actors.extend(world.models.wooden_crate.iter().map(|part| part.transformed(transform)));
        }
        moment.car.iter().for_each(|car| car::dress(world, car, scene));
        if !moment.game.is_blown_up() {
            aircraft::dress(&world.models, moment, scene);
        }
        scene.actors.extend(gulls::objects(&world.models, time));
        match &state.phase {
            Phase::TakeOff(run) => {
                rings::dress(0, scene);
                scene.emitters.extend(particles::take_off_dust(run, time));
            }
            Phase::Flying(flight) => rings::dress(flight.rings, scene),
            Phase::SkyRun(run) => course::dress(&world.models, run, scene),
            Phase::Pulled(_) => rings::dress(usize::MAX, scene),
            Phase::Ending(fall) => scene.emitters.extend(particles::fall_smoke(fall, time)),
            _ => {}
        }
        dress_well(scene, world, &state.phase);
        scene.camera.ev100 -= self.brightness;
    }
}

impl Game {
    pub fn conditions(&self) -> Conditions {
        self.conditions_at(self.time())
    }

    fn conditions_at(&self, time: f64) -> Conditions {
        let mut weather = self.state.weather.clone();
        weather.drift -= self.state.trials.iter().map(|trial| trials::earliness(trial, time)).sum::<f32>();
        Conditions::of(&weather)
    }
}

fn sand_of(scene: &mut Scene) -> Option<&mut Sand> {
    scene.terrain.as_mut()?.sand.as_mut()
}

/// The walker parts the grass, the crates lie on it, and the propeller's wash flattens it.
fn partings(moment: &Snapshot) -> Vec<Vec4> {
    let game = &moment.game;
    let player = match (moment.aircraft, game.state.free_camera) {
        (Some(aircraft), _) => aircraft.position.extend(4.5),
        _ if matches!(game.state.phase, Phase::Driving(_)) => {
            moment.car.map_or(Vec4::ZERO, |car| game.world.on_ground(car.position).extend(2.4))
        }
        (None, Some(_)) => game.player_position().extend(0.0),
        // The eye, unlike the walker, moves smoothly between ticks.
        (None, None) => game.world.on_ground(moment.eye.position.xz()).extend(1.1),
    };
    [player].into_iter().chain(moment.crates.iter().map(|pose| pose.position.extend(crates::SIDE * 1.1))).collect()
}

fn dress_well(scene: &mut Scene, world: &World, phase: &Phase) {
    let mouth = at_height(layout::WELL, SEA_LEVEL);
    let glow = weather::glow(scene);
    let opening = if let Phase::Pulled(pull) = phase { ease(0.0, 4.5, pull.time) } else { 0.0 };
    scene.actors.extend((opening < 1.0).then(|| {
        effects::dome(mouth, WELL_COLOR * glow.sqrt(), layout::DOME_RADIUS * (1.0 + 1.5 * opening), 1.0 - opening)
    }));
    if opening > 0.0 {
        // It is seen down its length, where a pure shimmer would not show.
        let mut shaft = effects::beam(mouth, WELL_COLOR * opening * 0.8, 6.0, 70.0);
        shaft.material.shimmer = 0.84;
        scene.actors.push(shaft);
    }
    scene.actors.push(effects::pool(mouth + Vec3::Y * 2.5, WELL_COLOR, scene.time));
    scene.lights.push(
        Light::default()
            .with_position(mouth + Vec3::Y * 6.7)
            .with_color(WELL_COLOR)
            .with_candela(150_000.0)
            .with_range(18.0)
            .with_cone(None),
    );
    if let Phase::Ending(_) = phase {
        let hanging = Affine3A::from_scale_rotation_translation(
            Vec3::splat(layout::WELL_SCALE),
            Quat::from_rotation_x(PI),
            Ending::FAR_END,
        );
        scene.actors.extend(world.models.well.iter().map(|part| part.transformed(hanging)));
        scene.actors.extend([
            effects::pool(Ending::FAR_END - Vec3::Y * 2.5, WELL_COLOR, scene.time),
            effects::dome(Ending::FAR_END, WELL_COLOR, layout::DOME_RADIUS, 1.0),
        ]);
    }
}
