//! What the renderer needs to know of one tick.

use glam::{FloatExt, Vec3};

use super::walker::Gaze;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub time: f64,
    pub eye: Vec3,
    pub gaze: Gaze,
    pub glows: Vec<f32>,
}

impl Snapshot {
    /// The moment that lies `share` of the way from this tick to the next.
    pub fn toward(&self, next: &Self, share: f32) -> Self {
        Self {
            time: self.time + (next.time - self.time) * f64::from(share),
            eye: self.eye.lerp(next.eye, share),
            gaze: self.gaze.turned(self.gaze.turn_to(next.gaze) * share),
            glows: self.glows.iter().zip(&next.glows).map(|(now, next)| now.lerp(*next, share)).collect(),
        }
    }
}
