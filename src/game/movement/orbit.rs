//! A camera that trails a vehicle, and that the player can swing round it and zoom.

use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    TICK_SECONDS,
    input::{Command, Input},
    pose::{Eye, Gaze},
};
use crate::world::World;

/// How quickly it swings in behind the vehicle, per second.
const RESPONSE: f32 = 3.5;
/// The least and the greatest share of its usual distance, and the factor for one notch of the wheel.
const ZOOMS: [f32; 2] = [0.5, 3.5];
const NOTCH: f32 = 1.12;
/// How far it can be swung to look down, and up. Any farther up, the ground would push it into the vehicle.
const TILTS: [f32; 2] = [-1.2, 0.4];
/// The line from the vehicle to the eye keeps this far above the ground.
const CLEARANCE: f32 = 0.5;

#[derive(Clone, Debug, Serialize)]
pub struct Orbit {
    behind: Gaze,
    /// How far the player has swung it.
    swing: Vec2,
    zoom: f32,
}

impl Orbit {
    pub fn new(behind: Gaze) -> Self {
        Self { behind, swing: Vec2::ZERO, zoom: 1.0 }
    }

    /// With `returning` at 1, a swing that the player has let go of is undone in a second or two.
    pub fn step(&mut self, input: Input, behind: Gaze, returning: f32) {
        self.behind = self.behind.toward(behind, RESPONSE * TICK_SECONDS);
        self.swing = match input.looks_around {
            true => Gaze::default().turn_to(Gaze { yaw: self.swing.x, pitch: self.swing.y }.turned(input.look)),
            false => self.swing * (1.0 - 1.5 * returning * TICK_SECONDS),
        };
        self.swing.y = self.swing.y.clamp(TILTS[0], TILTS[1]);
        self.zoom = if input.command == Some(Command::ResetZoom) { 1.0 } else { self.zoom / NOTCH.powf(input.zoom) };
        self.zoom = self.zoom.clamp(ZOOMS[0], ZOOMS[1]);
    }

    /// Looks at `focus`, from `distance` when it is not zoomed.
    pub fn eye(&self, world: &World, focus: Vec3, distance: f32) -> Eye {
        let mut boom = -self.behind.turned(self.swing).direction() * distance * self.zoom;
        // It is raised until no hill comes between.
        for share in (2..=12).map(|step| step as f32 / 12.0) {
            let under = (focus + boom * share).xz();
            let floor = world.top_at(under) + CLEARANCE;
            boom.y = boom.y.max((floor - focus.y) / share);
        }
        Eye::looking(focus + boom, focus)
    }
}
