//! Numbers that check their own range while they are parsed, so that a complaint comes with its line.
//! An editor can only make them within that range, so whatever it saves can be read again.

use std::ops::RangeInclusive;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize, Serializer};

/// A number that is always within its range.
pub trait Checked: Copy {
    /// The valid values.
    const RANGE: RangeInclusive<f64>;

    /// Its value.
    fn get(self) -> f64;

    /// The valid value that is nearest to `value`.
    fn nearest(value: f64) -> Self;
}

/// Writes the fewest digits that read back the same.
fn write_shortest<S: Serializer>(value: impl ToString, serializer: S) -> Result<S::Ok, S::Error> {
    let text = value.to_string();
    match text.parse() {
        Ok(whole) => serializer.serialize_i64(whole),
        Err(_) => serializer.serialize_f64(text.parse().map_err(serde::ser::Error::custom)?),
    }
}

macro_rules! checked {
    ($($name:ident($type:ty): $range:expr, $expected:literal;)*) => {$(
        #[doc = concat!("Holds ", $expected, ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
        #[serde(try_from = "f64")]
        pub struct $name($type);

        impl Checked for $name {
            const RANGE: RangeInclusive<f64> = $range;

            fn get(self) -> f64 {
                self.0.into()
            }

            fn nearest(value: f64) -> Self {
                Self(if value.is_nan() { 0.0 } else { value }.clamp(*Self::RANGE.start(), *Self::RANGE.end()) as $type)
            }
        }

        impl TryFrom<f64> for $name {
            type Error = String;

            fn try_from(value: f64) -> Result<Self, String> {
                let keeps_its_value = (f64::from(value as $type) - value).abs() <= value.abs().max(1.0) * 1e-6;
                let is_valid = Self::RANGE.contains(&value) && keeps_its_value;
                is_valid.then_some(Self(value as $type)).ok_or_else(|| format!("expected {}, found {value}", $expected))
            }
        }

        impl From<$name> for $type {
            fn from(checked: $name) -> Self {
                checked.0
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write_shortest(self.0, serializer)
            }
        }
    )*};
}

// The bounds on size keep squares and products finite in 32-bit floats.
checked! {
    Number(f32): -1e9..=1e9, "a number between -1e9 and 1e9";
    Amount(f32): 0.0..=1e9, "a number from 0 to 1e9";
    Length(f32): 1e-3..=1e6, "a distance from 0.001 to 1e6";
    ClipDistance(f32): 1e-5..=1e9, "a distance from 0.00001 to 1e9";
    RefractiveIndex(f32): 1.0..=10.0, "an index of refraction from 1 to 10";
    WindStrength(f32): 0.0..=10.0, "a strength from 0 to 10";
    Height(f32): 0.0..=1e4, "a height from 0 to 10000";
    BladeHeight(f32): 0.05..=3.0, "a height from 0.05 to 3";
    Density(f32): 0.0..=100.0, "a density from 0 to 100";
    Seed(u32): 0.0..=u32::MAX as f64, "a whole number from 0 to 4294967295";
    Fraction(f32): 0.0..=1.0, "a number from 0 to 1";
    FieldOfView(f32): 0.1..=179.0, "an angle from 0.1 to 179 degrees";
    ConeAngle(f32): 0.0..=90.0, "an angle from 0 to 90 degrees";
    ExposureValue(f32): -20.0..=30.0, "an exposure value from -20 to 30";
    ShadowSize(u32): 64.0..=16384.0, "a whole number from 64 to 16384";
    CascadeCount(u32): 1.0..=crate::scene::Overrides::MAX_CASCADES as f64, "a whole number from 1 to 4";
    SideCount(u32): 3.0..=1024.0, "a whole number from 3 to 1024";
}

/// Exactly `N` numbers. A plain array would silently drop any more.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<T>", bound = "T: Deserialize<'de> + Copy")]
pub struct Several<T, const N: usize>(pub [T; N]);

/// Two numbers.
pub type Pair<T> = Several<T, 2>;
/// Three numbers.
pub type Triple<T> = Several<T, 3>;

impl<T: Copy, const N: usize> TryFrom<Vec<T>> for Several<T, N> {
    type Error = String;

    fn try_from(values: Vec<T>) -> Result<Self, String> {
        values.as_slice().try_into().map(Self).map_err(|_| format!("expected {N} numbers, found {}", values.len()))
    }
}

impl<T: Checked, const N: usize> Several<T, N> {
    /// The valid values that are nearest to `values`.
    pub fn nearest(values: impl Into<[f32; N]>) -> Self {
        Self(values.into().map(|value| T::nearest(value.into())))
    }
}

impl<T: Serialize, const N: usize> Serialize for Several<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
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

/// A vector that is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "Triple<Number>")]
pub struct Direction(Triple<Number>);

impl TryFrom<Triple<Number>> for Direction {
    type Error = &'static str;

    fn try_from(triple: Triple<Number>) -> Result<Self, Self::Error> {
        Vec3::from(triple).try_normalize().map(|_| Self(triple)).ok_or("a direction cannot be zero")
    }
}

impl Direction {
    /// Of unit length to four places; none if `vector` is zero.
    pub fn along(vector: Vec3) -> Option<Self> {
        Triple::nearest((vector.try_normalize()? * 1e4).round() / 1e4).try_into().ok()
    }
}

impl From<Direction> for Vec3 {
    fn from(direction: Direction) -> Self {
        direction.0.into()
    }
}

/// Red, green, blue and an alpha that may be left out.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "Vec<Fraction>")]
pub struct Rgba(pub Several<Fraction, 4>);

impl TryFrom<Vec<Fraction>> for Rgba {
    type Error = String;

    fn try_from(values: Vec<Fraction>) -> Result<Self, String> {
        match values[..] {
            [red, green, blue] => Ok(Self(Several([red, green, blue, Fraction(1.0)]))),
            [red, green, blue, alpha] => Ok(Self(Several([red, green, blue, alpha]))),
            _ => Err(format!("expected 3 or 4 numbers, found {}", values.len())),
        }
    }
}

impl From<Rgba> for glam::Vec4 {
    fn from(color: Rgba) -> Self {
        color.0.0.map(f32::from).into()
    }
}
