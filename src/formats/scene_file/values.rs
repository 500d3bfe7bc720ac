//! Numbers that check their own range while they are parsed, so that a complaint comes with its line.

use glam::{Vec2, Vec3};
use serde::Deserialize;

macro_rules! checked {
    ($($name:ident($type:ty): $range:expr, $expected:literal;)*) => {$(
        #[derive(Clone, Copy, Deserialize)]
        #[serde(try_from = "f64")]
        pub(super) struct $name(pub $type);

        impl TryFrom<f64> for $name {
            type Error = String;

            fn try_from(value: f64) -> Result<Self, String> {
                let keeps_its_value = (f64::from(value as $type) - value).abs() <= value.abs().max(1.0) * 1e-6;
                let is_valid = $range.contains(&value) && keeps_its_value;
                is_valid.then_some(Self(value as $type)).ok_or_else(|| format!("expected {}, found {value}", $expected))
            }
        }

        impl From<$name> for $type {
            fn from(checked: $name) -> Self {
                checked.0
            }
        }
    )*};
}

// The bounds on size keep squares and products finite in 32-bit floats.
checked! {
    Number(f32): -1e9..=1e9, "a number between -1e9 and 1e9";
    Amount(f32): 0.0..=1e9, "a number from 0 to 1e9";
    Length(f32): 1e-3..=1e6, "a distance from 0.001 to 1e6";
    Height(f32): 0.0..=1e4, "a height from 0 to 10000";
    BladeHeight(f32): 0.05..=3.0, "a height from 0.05 to 3";
    Density(f32): 0.0..=100.0, "a density from 0 to 100";
    Seed(u32): 0.0..=f64::from(u32::MAX), "a whole number from 0 to 4294967295";
    Fraction(f32): 0.0..=1.0, "a number from 0 to 1";
    FieldOfView(f32): 0.1..=179.0, "an angle from 0.1 to 179 degrees";
    ConeAngle(f32): 0.0..=90.0, "an angle from 0 to 90 degrees";
    ExposureValue(f32): -20.0..=30.0, "an exposure value from -20 to 30";
    ShadowSize(u32): 64.0..=16384.0, "a whole number from 64 to 16384";
    CascadeCount(u32): 1.0..=f64::from(crate::scene::Overrides::MAX_CASCADES), "a whole number from 1 to 4";
    SideCount(u32): 3.0..=1024.0, "a whole number from 3 to 1024";
}

/// Exactly `N` numbers. A plain array would silently drop any more.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<T>", bound = "T: Deserialize<'de> + Copy")]
pub(super) struct Several<T, const N: usize>([T; N]);

pub(super) type Pair<T> = Several<T, 2>;
pub(super) type Triple<T> = Several<T, 3>;

impl<T: Copy, const N: usize> TryFrom<Vec<T>> for Several<T, N> {
    type Error = String;

    fn try_from(values: Vec<T>) -> Result<Self, String> {
        values.as_slice().try_into().map(Self).map_err(|_| format!("expected {N} numbers, found {}", values.len()))
    }
}

impl<T: Into<f32>> From<Pair<T>> for Vec2 {
    fn from(pair: Pair<T>) -> Self {
        pair.0.map(Into::into).into()
    }
}

impl<T: Into<f32>> From<Triple<T>> for Vec3 {
    fn from(triple: Triple<T>) -> Self {
        triple.0.map(Into::into).into()
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Triple<Number>")]
pub(super) struct Direction(Vec3);

impl TryFrom<Triple<Number>> for Direction {
    type Error = &'static str;

    fn try_from(triple: Triple<Number>) -> Result<Self, Self::Error> {
        Vec3::from(triple).try_normalize().map(|_| Self(triple.into())).ok_or("a direction cannot be zero")
    }
}

impl From<Direction> for Vec3 {
    fn from(direction: Direction) -> Self {
        direction.0
    }
}

/// Red, green, blue and an alpha that may be left out.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub(super) struct Rgba(glam::Vec4);

impl TryFrom<Vec<f64>> for Rgba {
    type Error = String;

    fn try_from(values: Vec<f64>) -> Result<Self, String> {
        let channels = values.iter().map(|&value| Fraction::try_from(value).map(f32::from));
        match channels.collect::<Result<Vec<_>, _>>()?[..] {
            [red, green, blue] => Ok(Self([red, green, blue, 1.0].into())),
            [red, green, blue, alpha] => Ok(Self([red, green, blue, alpha].into())),
            _ => Err(format!("expected 3 or 4 numbers, found {}", values.len())),
        }
    }
}

impl From<Rgba> for glam::Vec4 {
    fn from(color: Rgba) -> Self {
        color.0
    }
}
