//! Keyframe animation.

use std::sync::Arc;

use glam::{Quat, Vec3, Vec4};

/// One animation of a model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "animation")]
pub struct Clip {
    /// It may be empty.
    pub name: String,
    /// The time of its last key.
    pub seconds: f32,
    /// What it moves.
    pub channels: Vec<Channel>,
}

impl Clip {
    /// Where in the clip one is after playing it over and over for `seconds`.
    pub fn looped(&self, seconds: f64) -> f32 {
        if self.seconds > 0.0 { seconds.rem_euclid(self.seconds.into()) as f32 } else { 0.0 }
    }
}

/// The keys of one property of one node. Before the first key and after the last, the value holds still.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Channel {
    /// An index into [`Model::nodes`](super::Model::nodes).
    pub node: usize,
    /// What of the node it sets.
    pub property: Property,
    /// What lies between keys.
    pub interpolation: Interpolation,
    /// Each key's time in seconds, in rising order.
    pub times: Arc<[f32]>,
    /// Each key's components; for a cubic spline its in-tangent's, its value's and its out-tangent's.
    pub values: Arc<[f32]>,
}

/// What of a node can be animated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// X, Y and Z.
    #[default]
    Translation,
    /// A quaternion's X, Y, Z and W.
    Rotation,
    /// X, Y and Z.
    Scale,
    /// One component for each morph target.
    MorphWeights,
}

/// What lies between two keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// The earlier one's value.
    Step,
    /// A straight line; for rotations, the shorter arc at an even pace (slerp).
    #[default]
    Linear,
    /// A cubic Hermite spline, whose tangents are per second.
    CubicSpline,
}

impl Channel {
    /// Sets its property at `seconds`. Without the values that its keys need, it does nothing.
    pub(super) fn apply(&self, seconds: f32, transform: &mut super::Transform, morph_weights: &mut [f32]) {
        let width = match self.property {
            Property::Translation | Property::Scale => 3,
            Property::Rotation => 4,
            Property::MorphWeights => morph_weights.len(),
        };
        let is_cubic = self.interpolation == Interpolation::CubicSpline;
        let stride = if is_cubic { 3 * width } else { width };
        if self.times.is_empty() || self.values.len() != self.times.len() * stride {
            return;
        }
        let next = self.times.partition_point(|time| *time <= seconds);
        let (from, to) = (next.saturating_sub(1), next.min(self.times.len() - 1));
        let span = self.times[to] - self.times[from];
        let t = if span > 0.0 { (seconds - self.times[from]) / span } else { 0.0 };
        let (from, to) = (&self.values[from * stride..], &self.values[to * stride..]);
        let component = |at: usize| match self.interpolation {
            Interpolation::Step => from[at],
            Interpolation::Linear => from[at] * (1.0 - t) + to[at] * t,
            Interpolation::CubicSpline => {
                let eased = t * t * (3.0 - 2.0 * t);
                let tangents = t * (1.0 - t) * ((1.0 - t) * from[2 * width + at] - t * to[at]);
                from[width + at] * (1.0 - eased) + to[width + at] * eased + span * tangents
            }
        };
        let unit = |it: Vec4| Quat::from_vec4(it.normalize_or(Vec4::W));
        match self.property {
            Property::Translation => transform.translation = Vec3::from_array(std::array::from_fn(component)),
            Property::Scale => transform.scale = Vec3::from_array(std::array::from_fn(component)),
            Property::Rotation if self.interpolation == Interpolation::Linear => {
                transform.rotation = unit(Vec4::from_slice(from)).slerp(unit(Vec4::from_slice(to)), t).normalize();
            }
            Property::Rotation => transform.rotation = unit(Vec4::from_array(std::array::from_fn(component))),
            Property::MorphWeights => morph_weights.iter_mut().enumerate().for_each(|(at, it)| *it = component(at)),
        }
    }
}
