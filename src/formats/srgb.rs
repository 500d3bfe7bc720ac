//! The sRGB transfer function. In 64 bits, so that a 32-bit colour comes back from it exactly.

pub(super) fn decode(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(super) fn encode(value: f64) -> f64 {
    if value <= 0.04045 / 12.92 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
