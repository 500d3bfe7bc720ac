//! The tables and keys of a scene file. Defaults are not stated here: they are those of `scene`'s types.

use serde::Deserialize;
use toml::Spanned;

use super::values::{
    Amount, BladeHeight, CascadeCount, ConeAngle, Density, Direction, ExposureValue, FieldOfView, Fraction, Height,
    Length, Number, Pair, Rgba, Seed, ShadowSize, SideCount, Triple,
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
    pub environment: Option<Spanned<Environment>>,
    pub sun: Option<Sun>,
    pub moon: Option<Sun>,
    pub fog: Option<Fog>,
    pub clouds: Option<Clouds>,
    #[serde(default)]
    pub water: Vec<Spanned<Water>>,
    pub terrain: Option<Spanned<Terrain>>,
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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Environment {
    pub background: Option<Triple<Amount>>,
    pub skybox: Option<Spanned<Names>>,
    pub skybox_luminance: Option<Amount>,
    pub ambient: Option<Amount>,
    pub haze: Option<Density>,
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
    pub cutout: Option<bool>,
    pub sway: Option<Fraction>,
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
    pub shadows: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum LightKind {
    Point,
    Spot,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a picture's name, or a list of six")]
pub(super) enum Names {
    One(String),
    Several(Vec<String>),
}

impl Names {
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Several(names) => names,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fog {
    pub density: Option<Density>,
    pub level: Option<Number>,
    pub height: Option<Length>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Clouds {
    pub cover: Option<Fraction>,
    pub base: Option<Number>,
    pub thickness: Option<Length>,
    pub cirrus: Option<Fraction>,
    pub wind: Option<Pair<Number>>,
    pub seed: Option<Seed>,
    pub shadows: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Water {
    pub position: Option<Triple<Number>>,
    pub size: Option<Pair<Length>>,
    pub wave_height: Option<Height>,
    pub wavelength: Option<Length>,
    pub direction: Option<Pair<Number>>,
    pub ripples: Option<Fraction>,
    pub foam: Option<Fraction>,
    pub color: Option<Triple<Fraction>>,
    pub tint: Option<Triple<Fraction>>,
    pub clarity: Option<Length>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Terrain {
    pub height_map: Option<Spanned<String>>,
    pub position: Option<Triple<Number>>,
    pub size: Option<Length>,
    pub height: Option<Height>,
    pub blend_map: Option<String>,
    #[serde(default)]
    pub material: Vec<Spanned<GroundMaterial>>,
    pub sand: Option<Spanned<Sand>>,
    pub grass: Option<Spanned<Grass>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GroundMaterial {
    pub color: Option<Triple<Fraction>>,
    pub roughness: Option<Fraction>,
    pub tile: Option<Length>,
    pub texture: Option<String>,
    pub normal_map: Option<String>,
    pub roughness_map: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sand {
    pub color: Option<Triple<Fraction>>,
    pub map: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grass {
    pub map: Option<String>,
    pub height: Option<BladeHeight>,
    pub color: Option<Triple<Fraction>>,
    pub dry_color: Option<Triple<Fraction>>,
    pub flowers: Option<Fraction>,
}
