//! The tables and keys of a scene file. Defaults are not stated here: they are those of `scene`'s types.

use serde::Deserialize;
use toml::Spanned;

use super::values::{
    Amount, CascadeCount, ConeAngle, Direction, ExposureValue, FieldOfView, Fraction, Length, Number, Rgba, ShadowSize,
    SideCount, Triple,
};

/// Read alone when the whole file cannot be, since a later format is then the likely cause.
#[derive(Deserialize)]
pub(super) struct Header {
    pub version: Spanned<i64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    pub version: Spanned<i64>,
    pub camera: Option<Spanned<Camera>>,
    #[serde(default)]
    pub environment: Environment,
    pub sun: Option<Sun>,
    #[serde(default)]
    pub render: Render,
    #[serde(default)]
    pub object: Vec<Spanned<Object>>,
    #[serde(default)]
    pub light: Vec<Spanned<Light>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Camera {
    pub eye: Option<Triple<Number>>,
    pub target: Option<Triple<Number>>,
    pub fov: Option<FieldOfView>,
    pub ev100: Option<ExposureValue>,
    pub tonemap: Option<Tonemap>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Tonemap {
    Filmic,
    None,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Environment {
    pub background: Option<Triple<Amount>>,
    pub ambient: Option<Amount>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sun {
    pub direction: Option<Direction>,
    pub color: Option<Triple<Amount>>,
    pub lux: Option<Amount>,
    pub shadows: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Render {
    pub shadow_size: Option<ShadowSize>,
    pub shadow_cascades: Option<CascadeCount>,
    pub shadow_distance: Option<Length>,
    pub antialiasing: Option<Antialiasing>,
    pub bloom: Option<bool>,
    pub ambient_occlusion: Option<bool>,
    pub reflections: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Antialiasing {
    None,
    Fxaa,
    Taa,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Object {
    pub mesh: Option<String>,
    pub shape: Option<Shape>,
    pub sides: Option<SideCount>,
    pub position: Option<Triple<Number>>,
    pub rotation: Option<Triple<Number>>,
    pub scale: Option<Triple<Number>>,
    pub color: Option<Rgba>,
    pub roughness: Option<Fraction>,
    pub metallic: Option<Fraction>,
    pub emission: Option<Triple<Amount>>,
    pub unlit: Option<bool>,
    pub double_sided: Option<bool>,
    pub texture: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Shape {
    Cube,
    Sphere,
    Cylinder,
    Cone,
    Prism,
    Frustum,
    Torus,
    Plane,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Light {
    pub kind: Option<LightKind>,
    pub position: Option<Triple<Number>>,
    pub direction: Option<Direction>,
    pub inner_angle: Option<ConeAngle>,
    pub outer_angle: Option<ConeAngle>,
    pub color: Option<Triple<Amount>>,
    pub candela: Option<Amount>,
    pub range: Option<Length>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum LightKind {
    Point,
    Spot,
}
