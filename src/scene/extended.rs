//! The parts of glTF's material model that most surfaces do without. Each map multiplies the value that it belongs to.

use glam::Vec3;

use super::{Map, Sampling};

/// What a [`Material`](super::Material) has beyond the usual. The default changes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extended {
    /// Of the colour map.
    pub color_sampling: Sampling,
    /// Of the normal map.
    pub normal_sampling: Sampling,
    /// Of the roughness map.
    pub roughness_sampling: Sampling,
    /// Of the metalness map.
    pub metallic_sampling: Sampling,
    /// Of the emission map.
    pub emission_sampling: Sampling,
    /// The channel of the metalness map that counts: 1 for green, or 2 for blue, where glTF packs it.
    pub metallic_channel: u8,
    /// Multiplies the normal map's X and Y.
    pub normal_scale: f32,
    /// The linear share of indirect light that arrives, in the red channel.
    pub occlusion_map: Option<Map>,
    /// From 0 to 1: indirect light is multiplied by `1 + strength * (occlusion - 1)`.
    pub occlusion_strength: f32,
    /// The index of refraction. A dielectric reflects `((ior - 1) / (ior + 1))²` head on.
    pub ior: f32,
    /// Changes a dielectric's reflection.
    pub specular: Option<Specular>,
    /// A varnish over all else.
    pub clearcoat: Option<Clearcoat>,
    /// The glow of cloth at grazing angles.
    pub sheen: Option<Sheen>,
    /// Lets light through, as glass does.
    pub transmission: Option<Transmission>,
    /// Makes a transmissive surface the boundary of a solid. Without it the surface is a thin wall.
    pub volume: Option<Volume>,
}

impl Default for Extended {
    fn default() -> Self {
        Self {
            color_sampling: Sampling::default(),
            normal_sampling: Sampling::default(),
            roughness_sampling: Sampling::default(),
            metallic_sampling: Sampling::default(),
            emission_sampling: Sampling::default(),
            metallic_channel: 1,
            normal_scale: 1.0,
            occlusion_map: None,
            occlusion_strength: 1.0,
            ior: 1.5,
            specular: None,
            clearcoat: None,
            sheen: None,
            transmission: None,
            volume: None,
        }
    }
}

/// As in `KHR_materials_specular`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Specular {
    /// From 0 to 1: the strength of the reflection at every angle.
    pub factor: f32,
    /// In the alpha channel.
    pub map: Option<Map>,
    /// Multiplies the reflectance head on. It may exceed 1.
    pub color: Vec3,
    /// sRGB.
    pub color_map: Option<Map>,
}

impl Default for Specular {
    fn default() -> Self {
        Self { factor: 1.0, map: None, color: Vec3::ONE, color_map: None }
    }
}

/// As in `KHR_materials_clearcoat`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clearcoat {
    /// From 0 to 1: how much of it there is.
    pub factor: f32,
    /// Linear, in the red channel.
    pub map: Option<Map>,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    /// Linear, in the green channel.
    pub roughness_map: Option<Map>,
    /// Tangent-space normals. Without it the coat follows the mesh's normals, not the base's normal map.
    pub normal_map: Option<Map>,
    /// Multiplies the normal map's X and Y.
    pub normal_scale: f32,
}

impl Default for Clearcoat {
    fn default() -> Self {
        Self { factor: 0.0, map: None, roughness: 0.0, roughness_map: None, normal_map: None, normal_scale: 1.0 }
    }
}

/// As in `KHR_materials_sheen`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sheen {
    /// From 0 to 1.
    pub color: Vec3,
    /// sRGB.
    pub color_map: Option<Map>,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    /// In the alpha channel.
    pub roughness_map: Option<Map>,
}

/// As in `KHR_materials_transmission`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transmission {
    /// From 0 to 1: the share of the diffuse light that passes through instead, filtered by the base colour.
    pub factor: f32,
    /// Linear, in the red channel.
    pub map: Option<Map>,
}

/// As in `KHR_materials_volume`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Volume {
    /// Of the solid beneath the surface, in the mesh's units.
    pub thickness: f32,
    /// Linear, in the green channel.
    pub thickness_map: Option<Map>,
    /// The metres after which white light has turned to `attenuation_color`. It may be infinite.
    pub attenuation_distance: f32,
    /// From 0 to 1.
    pub attenuation_color: Vec3,
}

impl Default for Volume {
    fn default() -> Self {
        Self { thickness: 0.0, thickness_map: None, attenuation_distance: f32::INFINITY, attenuation_color: Vec3::ONE }
    }
}

impl Extended {
    /// Whether it changes the BRDF, rather than only how maps are read.
    pub(crate) fn has_layers(&self) -> bool {
        self.ior != 1.5
            || self.specular.is_some()
            || self.clearcoat.is_some()
            || self.sheen.is_some()
            || self.transmission.is_some()
    }
}

impl Volume {
    /// The coefficients of Beer's law, in each metre.
    pub(crate) fn absorption(&self) -> Vec3 {
        -self.attenuation_color.clamp(Vec3::splat(1e-6), Vec3::ONE).map(f32::ln) / self.attenuation_distance.max(1e-6)
    }
}

builders! {
    Extended:
    color_sampling: Sampling,
    normal_sampling: Sampling,
    roughness_sampling: Sampling,
    metallic_sampling: Sampling,
    emission_sampling: Sampling,
    metallic_channel: u8,
    normal_scale: f32,
    occlusion_map: impl Into<Option<Map>>,
    occlusion_strength: f32,
    ior: f32,
    specular: impl Into<Option<Specular>>,
    clearcoat: impl Into<Option<Clearcoat>>,
    sheen: impl Into<Option<Sheen>>,
    transmission: impl Into<Option<Transmission>>,
    volume: impl Into<Option<Volume>>,
}
builders!(Specular: factor: f32, map: impl Into<Option<Map>>, color: Vec3, color_map: impl Into<Option<Map>>);
builders! {
    Clearcoat:
    factor: f32,
    map: impl Into<Option<Map>>,
    roughness: f32,
    roughness_map: impl Into<Option<Map>>,
    normal_map: impl Into<Option<Map>>,
    normal_scale: f32,
}
builders! {
    Sheen:
    color: Vec3,
    color_map: impl Into<Option<Map>>,
    roughness: f32,
    roughness_map: impl Into<Option<Map>>,
}
builders!(Transmission: factor: f32, map: impl Into<Option<Map>>);
builders! {
    Volume:
    thickness: f32,
    thickness_map: impl Into<Option<Map>>,
    attenuation_distance: f32,
    attenuation_color: Vec3,
}
