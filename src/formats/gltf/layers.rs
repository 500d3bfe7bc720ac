//! The `KHR_materials_*` extensions that add to the core material. One that would change nothing is left out.

use glam::Vec3;
use serde::Deserialize;

use super::maps::{Maps, Reference};
use crate::{
    formats::Error,
    scene::{Clearcoat, Extended, Sheen, Specular, Transmission, Volume},
};

/// The members of them all, whose names do not clash.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Members {
    ior: Option<f32>,
    specular_factor: Option<f32>,
    specular_texture: Option<Reference>,
    specular_color_factor: Option<Vec3>,
    specular_color_texture: Option<Reference>,
    clearcoat_factor: f32,
    clearcoat_texture: Option<Reference>,
    clearcoat_roughness_factor: f32,
    clearcoat_roughness_texture: Option<Reference>,
    clearcoat_normal_texture: Option<Reference>,
    sheen_color_factor: Vec3,
    sheen_color_texture: Option<Reference>,
    sheen_roughness_factor: f32,
    sheen_roughness_texture: Option<Reference>,
    transmission_factor: f32,
    transmission_texture: Option<Reference>,
    thickness_factor: f32,
    thickness_texture: Option<Reference>,
    attenuation_distance: Option<f32>,
    attenuation_color: Option<Vec3>,
}

/// Adds those of the material at `at`.
pub(super) fn read(maps: &mut Maps, at: &str, extended: &mut Extended) -> Result<(), Error> {
    let document = maps.document;
    let extension = |name: &str| document.extension::<Members>(at, &format!("KHR_materials_{name}"));
    let (unit, color) = (|it: f32| it.clamp(0.0, 1.0), |it: Vec3| it.clamp(Vec3::ZERO, Vec3::ONE));
    if let Some(ior) = extension("ior")?.and_then(|(it, _)| it.ior) {
        // Zero stands for infinity.
        extended.ior = if ior == 0.0 { 1000.0 } else { ior.clamp(1.0, 1000.0) };
    }
    if let Some((it, at)) = extension("specular")? {
        let specular = Specular {
            factor: unit(it.specular_factor.unwrap_or(1.0)),
            map: maps.read(it.specular_texture, &at, "specularTexture")?,
            color: it.specular_color_factor.unwrap_or(Vec3::ONE).max(Vec3::ZERO),
            color_map: maps.read(it.specular_color_texture, &at, "specularColorTexture")?,
        };
        let has_maps = specular.map.is_some() || specular.color_map.is_some();
        extended.specular = Some(specular).filter(|it| has_maps || (it.factor, it.color) != (1.0, Vec3::ONE));
    }
    if let Some((it, at)) = extension("clearcoat")?.filter(|(it, _)| it.clearcoat_factor > 0.0) {
        extended.clearcoat = Some(Clearcoat {
            factor: unit(it.clearcoat_factor),
            map: maps.read(it.clearcoat_texture, &at, "clearcoatTexture")?,
            roughness: unit(it.clearcoat_roughness_factor),
            roughness_map: maps.read(it.clearcoat_roughness_texture, &at, "clearcoatRoughnessTexture")?,
            normal_map: maps.read(it.clearcoat_normal_texture, &at, "clearcoatNormalTexture")?,
            normal_scale: it.clearcoat_normal_texture.and_then(|it| it.scale).unwrap_or(1.0),
        });
    }
    if let Some((it, at)) = extension("sheen")?.filter(|(it, _)| it.sheen_color_factor.max_element() > 0.0) {
        extended.sheen = Some(Sheen {
            color: color(it.sheen_color_factor),
            color_map: maps.read(it.sheen_color_texture, &at, "sheenColorTexture")?,
            roughness: unit(it.sheen_roughness_factor),
            roughness_map: maps.read(it.sheen_roughness_texture, &at, "sheenRoughnessTexture")?,
        });
    }
    if let Some((it, at)) = extension("transmission")?.filter(|(it, _)| it.transmission_factor > 0.0) {
        let map = maps.read(it.transmission_texture, &at, "transmissionTexture")?;
        extended.transmission = Some(Transmission { factor: unit(it.transmission_factor), map });
    }
    if let Some((it, at)) = extension("volume")?.filter(|(it, _)| it.thickness_factor > 0.0) {
        extended.volume = Some(Volume {
            thickness: it.thickness_factor,
            thickness_map: maps.read(it.thickness_texture, &at, "thicknessTexture")?,
            attenuation_distance: it.attenuation_distance.filter(|it| *it > 0.0).unwrap_or(f32::INFINITY),
            attenuation_color: color(it.attenuation_color.unwrap_or(Vec3::ONE)),
        });
    }
    Ok(())
}
