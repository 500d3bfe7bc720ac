//! The aircraft and its parts, as objects.

use std::{f64::consts::TAU, sync::Arc};

use glam::{Affine3A, Quat, Vec3};

use super::effects;
use crate::{
    game::{
        presentation::snapshot::Snapshot,
        rules::{Phase, trials::contract::Part},
    },
    scene::{Bounds, Object, Scene},
    world::{Model, Models, ease, layout},
};

/// Turns a second. A real rate would only strobe; the blur says that it is fast.
const PROPELLER_RATE: f64 = 4.3;
const HUB: Vec3 = Vec3::new(0.0, 0.0, -3.08);
const PROPELLER_RADIUS: f32 = 1.25;

fn model_of(models: &Models, part: Part) -> &Model {
    [&models.propeller, &models.engine, &models.rudder][part as usize]
}

/// The middle of a part where it is fitted.
fn seat_of(model: &Model) -> Vec3 {
    Bounds::around(model.iter().flat_map(|it| it.mesh.bounds()).map(|it| it.center()))
        .map_or(Vec3::ZERO, |it| it.center())
}

/// A part by itself, with its middle at `place`.
pub fn loose_part(models: &Models, part: Part, place: Vec3, turn: Quat) -> impl Iterator<Item = Object> {
    let model = model_of(models, part);
    let transform = Affine3A::from_rotation_translation(turn, place) * Affine3A::from_translation(-seat_of(model));
    model.iter().map(move |object| object.transformed(transform))
}

pub fn objects(models: &Models, moment: &Snapshot) -> Vec<Object> {
    let game = &moment.game;
    // A cheat can put it in the air unrepaired, and then it flies whole.
    let is_whole = moment.aircraft.is_some() || game.is_repaired();
    let pose = moment.aircraft.map_or(layout::parked_aircraft(!is_whole), |pose| pose.transform());
    let mut objects: Vec<_> =
        if is_whole { &models.aircraft } else { &models.wreck }.iter().map(|it| it.transformed(pose)).collect();
    for part in Part::ALL.into_iter().filter(|part| is_whole || game.has(*part)) {
        let model = model_of(models, part);
        match flown_off(moment, part) {
            Some(offset) => {
                let tumble = Quat::from_affine3a(&pose)
                    * Quat::from_scaled_axis(Vec3::new(0.5, 0.3, 0.8) * offset.length().sqrt() * 2.0);
                objects.extend(loose_part(models, part, pose.transform_point3(seat_of(model)) + offset, tumble));
            }
            None => {
                let spin =
                    Affine3A::from_rotation_z(if part == Part::Propeller { propeller_angle(moment) } else { 0.0 });
                objects.extend(model.iter().map(|object| object.transformed(pose * spin)));
            }
        }
    }
    objects
}

fn flown_off(moment: &Snapshot, part: Part) -> Option<Vec3> {
    let Phase::Ending(scene) = &moment.game.state.phase else { return None };
    Some(scene.flight_of(part)).filter(|offset| *offset != Vec3::ZERO)
}

fn propeller_angle(moment: &Snapshot) -> f32 {
    let seconds = match &moment.game.state.phase {
        Phase::Waking(_) | Phase::OnFoot | Phase::Driving(_) => 0.0,
        // It gathers speed over the first two seconds.
        Phase::TakeOff(scene) => f64::from(scene.0 - (1.0 - (-scene.0).exp())),
        _ => moment.time,
    };
    (seconds * PROPELLER_RATE * TAU % TAU) as f32
}

/// As it is seen: with its pilot, and with a blur in place of blades that turn too fast to follow.
pub fn dress(models: &Models, moment: &Snapshot, scene: &mut Scene) {
    let speed = match &moment.game.state.phase {
        _ if moment.aircraft.is_none() || flown_off(moment, Part::Propeller).is_some() => 0.0,
        Phase::TakeOff(scene) => ease(0.5, 2.5, scene.0),
        _ => 1.0,
    };
    let is_blades = |part: &Object| models.propeller.first().is_some_and(|it| Arc::ptr_eq(&it.mesh, &part.mesh));
    scene.actors.extend(objects(models, moment).into_iter().filter(|part| speed < 0.8 || !is_blades(part)));
    if let Some(pose) = moment.aircraft.map(|pose| pose.transform()) {
        scene.actors.extend(models.pilot.iter().map(|part| part.transformed(pose)));
        let hub = pose * Affine3A::from_rotation_translation(Quat::from_rotation_z(propeller_angle(moment)), HUB);
        scene.actors.extend((speed > 0.0).then(|| effects::blur(PROPELLER_RADIUS, 0.6 * speed).transformed(hub)));
    }
}
