//! The tables and keys of a scene file. Defaults are not stated here: they are those of `scene`'s types.
//! Objects and lights are shared, which makes a copy of a large file cheap.
//!
//! Each struct is the table of that name and each field the key of that name, which is `None` where the file leaves
//! it out. `docs/scenes.md` says what they mean.
#![allow(missing_docs, reason = "they are named as in the file, whose manual describes them")]

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::values::{
    Amount, BladeHeight, CascadeCount, ClipDistance, ConeAngle, Density, Direction, ExposureValue, FieldOfView,
    Fraction, Height, Length, Number, Pair, RefractiveIndex, Rgba, Seed, ShadowSize, SideCount, Triple, WindStrength,
};

/// Declares tables whose keys may all be left out.
macro_rules! tables {
    ($($(#[$meta:meta])* $name:ident { $($(#[$key_meta:meta])* $key:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$key_meta])* pub $key: $type,)*
        }

        builders!($name: $($key: impl Into<$type>),*);
    )*};
}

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
#[non_exhaustive]
pub struct File {
    pub version: Spanned<i64>,
    pub camera: Option<Spanned<Camera>>,
    pub environment: Option<Spanned<Environment>>,
    pub sun: Option<Sun>,
    pub moon: Option<Sun>,
    pub fog: Option<Fog>,
    pub clouds: Option<Clouds>,
    pub floor: Option<Floor>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub water: Vec<Spanned<Water>>,
    pub terrain: Option<Spanned<Terrain>>,
    pub render: Option<Render>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub object: Vec<Arc<Spanned<Object>>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub light: Vec<Arc<Spanned<Light>>>,
}

tables! {
    Camera {
        eye: Option<Triple<Number>>,
        target: Option<Triple<Number>>,
        fov: Option<FieldOfView>,
        ev100: Option<ExposureValue>,
        tonemap: Option<Tonemap>,
        roll: Option<Number>,
        near: Option<ClipDistance>,
        far: Option<ClipDistance>,
        orthographic_height: Option<Length>,
        auto_exposure: Option<bool>,
        auto_exposure_strength: Option<Fraction>,
        auto_exposure_stops: Option<Amount>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tonemap {
    Filmic,
    None,
    Neutral,
}

tables! {
    Environment {
        background: Option<Triple<Amount>>,
        skybox: Option<Spanned<Names>>,
        studio: Option<bool>,
        skybox_luminance: Option<Amount>,
        ambient: Option<Amount>,
        haze: Option<Density>,
        wind: Option<Pair<Number>>,
        wind_strength: Option<WindStrength>,
        ground_color: Option<Triple<Fraction>>,
    }

    Sun {
        direction: Option<Direction>,
        color: Option<Triple<Amount>>,
        lux: Option<Amount>,
        shadows: Option<bool>,
    }

    Render {
        shadow_size: Option<ShadowSize>,
        shadow_cascades: Option<CascadeCount>,
        shadow_distance: Option<Length>,
        antialiasing: Option<Antialiasing>,
        bloom: Option<bool>,
        ambient_occlusion: Option<bool>,
        reflections: Option<bool>,
        global_illumination: Option<bool>,
        lod_error: Option<Amount>,
        culling: Option<bool>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Antialiasing {
    None,
    Fxaa,
    Taa,
}

/// Two tables have a material's keys. serde's `flatten` would let unknown keys through.
macro_rules! with_material_keys {
    ($($key:ident: $type:ty,)*) => {
        tables! {
            Object {
                name: Option<String>,
                mesh: Option<String>,
                shape: Option<Shape>,
                sides: Option<SideCount>,
                position: Option<Triple<Number>>,
                rotation: Option<Triple<Number>>,
                scale: Option<Triple<Number>>,
                pivot: Option<Triple<Number>>,
                up: Option<Up>,
                filter: Option<Filter>,
                $($key: Option<$type>,)*
                hidden: Option<bool>,
                locked: Option<bool>,
                #[serde(default, skip_serializing_if = "Vec::is_empty")]
                material: Vec<Paint>,
                #[serde(default, skip_serializing_if = "Vec::is_empty")]
                part: Vec<Part>,
            }
        }

        tables! {
            /// Changes to a model's material of this name; with none, to all of them.
            Paint {
                name: Option<String>,
                $($key: Option<$type>,)*
            }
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
    transmission: Fraction,
    ior: RefractiveIndex,
    thickness: Amount,
    clearcoat: Fraction,
    clearcoat_roughness: Fraction,
    emission: Triple<Amount>,
    unlit: bool,
    double_sided: bool,
    cutout: bool,
    sway: Fraction,
    micro_occlusion: bool,
    texture: String,
    normal_map: String,
    roughness_map: String,
    metallic_map: String,
    emission_map: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Up {
    Y,
    Z,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Filter {
    Linear,
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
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

tables! {
    Light {
        name: Option<String>,
        kind: Option<LightKind>,
        position: Option<Triple<Number>>,
        direction: Option<Direction>,
        inner_angle: Option<ConeAngle>,
        outer_angle: Option<ConeAngle>,
        color: Option<Triple<Amount>>,
        candela: Option<Amount>,
        range: Option<Length>,
        shadow_near: Option<ClipDistance>,
        shadows: Option<bool>,
        hidden: Option<bool>,
        locked: Option<bool>,
    }

    /// Changes to a model's node of this name.
    Part {
        name: Option<String>,
        position: Option<Triple<Number>>,
        rotation: Option<Triple<Number>>,
        scale: Option<Triple<Number>>,
        hidden: Option<bool>,
        locked: Option<bool>,
    }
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
#[non_exhaustive]
pub enum LightKind {
    Point,
    Spot,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged, expecting = "a picture's name, or a list of six")]
#[non_exhaustive]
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

tables! {
    Floor {
        position: Option<Triple<Number>>,
        size: Option<Amount>,
        color: Option<Triple<Fraction>>,
        roughness: Option<Fraction>,
        metallic: Option<Fraction>,
    }

    Fog {
        density: Option<Density>,
        level: Option<Number>,
        height: Option<Length>,
    }

    Clouds {
        cover: Option<Fraction>,
        base: Option<Number>,
        thickness: Option<Length>,
        cirrus: Option<Fraction>,
        wind: Option<Pair<Number>>,
        seed: Option<Seed>,
        shadows: Option<bool>,
    }

    Water {
        position: Option<Triple<Number>>,
        size: Option<Pair<Length>>,
        wave_height: Option<Height>,
        wavelength: Option<Length>,
        direction: Option<Pair<Number>>,
        ripples: Option<Fraction>,
        foam: Option<Fraction>,
        color: Option<Triple<Fraction>>,
        tint: Option<Triple<Fraction>>,
        clarity: Option<Length>,
        bed_color: Option<Triple<Fraction>>,
    }

    Terrain {
        height_map: Option<Spanned<String>>,
        position: Option<Triple<Number>>,
        size: Option<Length>,
        height: Option<Height>,
        blend_map: Option<String>,
        micro_occlusion: Option<bool>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        material: Vec<Spanned<GroundMaterial>>,
        sand: Option<Spanned<Sand>>,
        grass: Option<Spanned<Grass>>,
    }

    GroundMaterial {
        color: Option<Triple<Fraction>>,
        roughness: Option<Fraction>,
        tile: Option<Length>,
        texture: Option<String>,
        normal_map: Option<String>,
        roughness_map: Option<String>,
    }

    Sand {
        color: Option<Triple<Fraction>>,
        map: Option<String>,
    }

    Grass {
        map: Option<String>,
        height: Option<BladeHeight>,
        color: Option<Triple<Fraction>>,
        dry_color: Option<Triple<Fraction>>,
        flowers: Option<Fraction>,
    }
}
