//! Vehicles and movement: how the walker, the car, the aircraft and the cameras answer one tick's input, and what
//! they run into. Nothing here knows of a goal.

pub mod aircraft;
pub mod car;
pub mod collision;
pub mod crates;
pub mod drive;
pub mod events;
pub mod input;
pub mod orbit;
pub mod overlook;
pub mod pose;
pub mod track;
pub mod walker;

use glam::{Vec2, Vec3, Vec3Swizzles};

pub const TICKS_PER_SECOND: u32 = 60;
pub const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;
const GRAVITY: f32 = 9.81;

/// A point of the map at this height.
pub fn at_height(point: Vec2, height: f32) -> Vec3 {
    point.extend(height).xzy()
}
