//! The sRGB transfer function. Black and white come through exactly.

pub(super) fn decode(value: f32) -> f32 {
    match value {
        ..=0.04045 => value / 12.92,
        1.0 => 1.0,
        _ => ((value + 0.055) / 1.055).powf(2.4),
    }
}

pub(super) fn encode(value: f32) -> f32 {
    match value {
        ..=0.003_130_8 => value * 12.92,
        1.0 => 1.0,
        _ => 1.055 * value.powf(1.0 / 2.4) - 0.055,
    }
}
