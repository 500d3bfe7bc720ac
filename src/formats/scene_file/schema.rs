//! The tables and keys of a scene file. Defaults are not stated here: they are those of `scene`'s types.
//! Objects and lights are shared, which makes a copy of a large file cheap.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::values::{
    Amount, BladeHeight, CascadeCount, ConeAngle, Density, Direction, ExposureValue, FieldOfView, Fraction, Height,
    Length, Number, Pair, Rgba, Seed, ShadowSize, SideCount, Triple,
};

/// Gives a table the span of one that no file has held.
pub fn fresh<T>(table: T) -> Spanned<T> {
    Spanned::new(0..0, table)
}

/// Read alone when the whole file cannot be, since a later format is then the likely cause.
#[derive(Deserialize)]
pub(super) struct Header {
    pub version: Spanned<i64>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub version: Spanned<i64>,
    pub camera: Option<Spanned<Camera>>,
    pub environment: Option<Spanned<Environment>>,
    pub sun: Option<Sun>,
    pub moon: Option<Sun>,
    pub fog: Option<Fog>,
    pub clouds: Option<Clouds>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub water: Vec<Spanned<Water>>,
    pub terrain: Option<Spanned<Terrain>>,
    pub render: Option<Render>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub object: Vec<Arc<Spanned<Object>>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub light: Vec<Arc<Spanned<Light>>>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Camera {
    pub eye: Option<Triple<Number>>,
    pub target: Option<Triple<Number>>,
    pub fov: Option<FieldOfView>,
    pub ev100: Option<ExposureValue>,
    pub tonemap: Option<Tonemap>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tonemap {
    Filmic,
    None,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Environment {
    pub background: Option<Triple<Amount>>,
    pub skybox: Option<Spanned<Names>>,
    pub skybox_luminance: Option<Amount>,
    pub ambient: Option<Amount>,
    pub haze: Option<Density>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Sun {
    pub direction: Option<Direction>,
    pub color: Option<Triple<Amount>>,
    pub lux: Option<Amount>,
    pub shadows: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Render {
    pub shadow_size: Option<ShadowSize>,
    pub shadow_cascades: Option<CascadeCount>,
    pub shadow_distance: Option<Length>,
    pub antialiasing: Option<Antialiasing>,
    pub bloom: Option<bool>,
    pub ambient_occlusion: Option<bool>,
    pub reflections: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Antialiasing {
    None,
    Fxaa,
    Taa,
}

/// Two tables have a material's keys. serde's `flatten` would let unknown keys through.
macro_rules! with_material_keys {
    ($($key:ident: $type:ty,)*) => {
        #[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
        #[serde(deny_unknown_fields)]
        pub struct Object {
            pub name: Option<String>,
            pub mesh: Option<String>,
            pub shape: Option<Shape>,
            pub sides: Option<SideCount>,
            pub position: Option<Triple<Number>>,
            pub rotation: Option<Triple<Number>>,
            pub scale: Option<Triple<Number>>,
            pub pivot: Option<Triple<Number>>,
            $(pub $key: Option<$type>,)*
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub material: Vec<Paint>,
        }

        /// Changes to a model's material of this name; with none, to all of them.
        #[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
        #[serde(deny_unknown_fields)]
        pub struct Paint {
            pub name: Option<String>,
            $(pub $key: Option<$type>,)*
        }

        impl Paint {
            /// With the keys that `change` gives in place of its own.
            pub fn with(self, change: &Self) -> Self {
                Self { name: self.name, $($key: change.$key.clone().or(self.$key),)* }
            }

            /// Drops the keys that `change` gives.
            pub fn forget(&mut self, change: &Self) {
                $(self.$key.take_if(|_| change.$key.is_some());)*
            }
        }

        impl Object {
            /// Its own material keys.
            pub fn paint(&self) -> Paint {
                Paint { name: None, $($key: self.$key.clone(),)* }
            }

            pub fn set_paint(&mut self, paint: Paint) {
                $(self.$key = paint.$key;)*
            }
        }
    };
}

with_material_keys! {
    color: Rgba,
    roughness: Fraction,
    metallic: Fraction,
    emission: Triple<Amount>,
    unlit: bool,
    double_sided: bool,
    cutout: bool,
    sway: Fraction,
    texture: String,
    normal_map: String,
    roughness_map: String,
    metallic_map: String,
    emission_map: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Cube,
    Sphere,
    Cylinder,
    Cone,
    Prism,
    Frustum,
    Torus,
    Plane,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Light {
    pub name: Option<String>,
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

impl Light {
    /// With no `kind`, any key of a beam makes it one.
    pub fn is_spot(&self) -> bool {
        let has_beam = self.direction.is_some() || self.inner_angle.is_some() || self.outer_angle.is_some();
        self.kind.map_or(has_beam, |kind| kind == LightKind::Spot)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum LightKind {
    Point,
    Spot,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged, expecting = "a picture's name, or a list of six")]
pub enum Names {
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

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Fog {
    pub density: Option<Density>,
    pub level: Option<Number>,
    pub height: Option<Length>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Clouds {
    pub cover: Option<Fraction>,
    pub base: Option<Number>,
    pub thickness: Option<Length>,
    pub cirrus: Option<Fraction>,
    pub wind: Option<Pair<Number>>,
    pub seed: Option<Seed>,
    pub shadows: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Water {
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

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Terrain {
    pub height_map: Option<Spanned<String>>,
    pub position: Option<Triple<Number>>,
    pub size: Option<Length>,
    pub height: Option<Height>,
    pub blend_map: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub material: Vec<Spanned<GroundMaterial>>,
    pub sand: Option<Spanned<Sand>>,
    pub grass: Option<Spanned<Grass>>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct GroundMaterial {
    pub color: Option<Triple<Fraction>>,
    pub roughness: Option<Fraction>,
    pub tile: Option<Length>,
    pub texture: Option<String>,
    pub normal_map: Option<String>,
    pub roughness_map: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Sand {
    pub color: Option<Triple<Fraction>>,
    pub map: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Grass {
    pub map: Option<String>,
    pub height: Option<BladeHeight>,
    pub color: Option<Triple<Fraction>>,
    pub dry_color: Option<Triple<Fraction>>,
    pub flowers: Option<Fraction>,
}
