//! What the islands' shapes are made from.

/// The height at which a beach levels off.
const BERM: f32 = 1.5;

/// Broad variations from -1 to 1, each on its own scale.
#[derive(Clone, Copy)]
pub struct Noise {
    pub coast: f32,
    pub bend: f32,
    pub wiggle: f32,
    pub swell: f32,
}

/// The height of a shore this many metres inland: it levels off above the water and falls away below.
pub fn beach(inland: f32) -> f32 {
    if inland > 0.0 { BERM * (1.0 - (-inland / 11.0).exp()) } else { inland * (BERM / 13.0 - inland * 0.003) }
}

/// The lesser of two values, rounded off where they are within `width` of each other.
pub fn smooth_min(one: f32, other: f32, width: f32) -> f32 {
    one.min(other) - (width - (one - other).abs()).max(0.0).powi(2) / (4.0 * width)
}
