//! Materials, with the `KHR_materials_*` extensions.

use std::sync::Arc;

use glam::{Vec3, Vec4};
use serde_json::{Value, json};

use super::{output::Output, textures::Textures};
use crate::scene::{Camera, Extended, Map, Material, Picture, Sampling};

/// Writes the maps of one material.
struct Maps<'a> {
    out: &'a mut Output,
    textures: &'a mut Textures,
    uv_sets: u8,
}

impl Maps<'_> {
    fn picture(&mut self, picture: &Option<Arc<Picture>>, sampling: Sampling) -> Value {
        let Some(picture) = picture else { return Value::Null };
        self.uv_sets = self.uv_sets.max(sampling.uv_set.min(1) + 1);
        self.textures.reference(self.out, picture, sampling)
    }

    fn map(&mut self, map: &Option<Map>) -> Value {
        map.as_ref().map_or(Value::Null, |map| self.picture(&Some(map.picture.clone()), map.sampling))
    }
}

/// Returns its index, and how many UV sets its maps need.
pub(super) fn write(out: &mut Output, textures: &mut Textures, it: &Material) -> (usize, u8) {
    let plain = Extended::default();
    let extended = it.extended.as_deref().unwrap_or(&plain);
    let channel = usize::from(extended.metallic_channel.min(3));
    // Where there is no metal, it does not matter what is in blue.
    let packed = match it.metallic > 0.0 {
        true => textures.packed(it.roughness_map.as_ref(), it.metallic_map.as_ref(), channel),
        false => it.roughness_map.clone(),
    };
    let packed_sampling =
        if it.roughness_map.is_some() { extended.roughness_sampling } else { extended.metallic_sampling };
    let mut maps = Maps { out, textures, uv_sets: 0 };
    // As it is read, 1 is white at the default exposure.
    let emission = (it.emission * Camera::default().exposure()).max(Vec3::ZERO);
    let strength = Some(emission.max_element()).filter(|most| *most > 1.000_001);
    let is_masked = it.cutout && !it.is_blended();
    let mut json = json!({
        "name": it.name,
        "pbrMetallicRoughness": {
            "baseColorFactor": it.color.clamp(Vec4::ZERO, Vec4::ONE),
            "baseColorTexture": maps.picture(&it.color_map, extended.color_sampling),
            "metallicFactor": unit(it.metallic),
            "roughnessFactor": unit(it.roughness),
            "metallicRoughnessTexture": maps.picture(&packed, packed_sampling),
        },
        "normalTexture": with(maps.picture(&it.normal_map, extended.normal_sampling), "scale", extended.normal_scale),
        "occlusionTexture": with(maps.map(&extended.occlusion_map), "strength", unit(extended.occlusion_strength)),
        "emissiveFactor": (emission != Vec3::ZERO).then(|| color(emission / strength.unwrap_or(1.0))),
        "emissiveTexture": maps.picture(&it.emission_map, extended.emission_sampling),
        "alphaMode": if it.is_blended() { Some("BLEND") } else { is_masked.then_some("MASK") },
        "alphaCutoff": is_masked.then_some(it.alpha_cutoff.max(0.0)),
        "doubleSided": it.double_sided.then_some(true),
    });
    // No other extension may go with this one.
    json["extensions"] =
        if it.unlit { json!({ "KHR_materials_unlit": {} }) } else { layers(&mut maps, extended, strength) };
    (maps.out.share("materials", json), maps.uv_sets)
}

fn layers(maps: &mut Maps, extended: &Extended, emissive_strength: Option<f32>) -> Value {
    let specular = extended.specular.as_ref().map(|it| {
        json!({
            "specularFactor": unit(it.factor),
            "specularTexture": maps.map(&it.map),
            "specularColorFactor": it.color.max(Vec3::ZERO),
            "specularColorTexture": maps.map(&it.color_map),
        })
    });
    let clearcoat = extended.clearcoat.as_ref().map(|it| {
        json!({
            "clearcoatFactor": unit(it.factor),
            "clearcoatTexture": maps.map(&it.map),
            "clearcoatRoughnessFactor": unit(it.roughness),
            "clearcoatRoughnessTexture": maps.map(&it.roughness_map),
            "clearcoatNormalTexture": with(maps.map(&it.normal_map), "scale", it.normal_scale),
        })
    });
    let sheen = extended.sheen.as_ref().map(|it| {
        json!({
            "sheenColorFactor": color(it.color),
            "sheenColorTexture": maps.map(&it.color_map),
            "sheenRoughnessFactor": unit(it.roughness),
            "sheenRoughnessTexture": maps.map(&it.roughness_map),
        })
    });
    let transmission = extended.transmission.as_ref();
    let transmission = transmission
        .map(|it| json!({ "transmissionFactor": unit(it.factor), "transmissionTexture": maps.map(&it.map) }));
    let volume = extended.volume.as_ref().map(|it| {
        json!({
            "thicknessFactor": it.thickness.max(0.0),
            "thicknessTexture": maps.map(&it.thickness_map),
            "attenuationDistance": Some(it.attenuation_distance).filter(|it| it.is_finite() && *it > 0.0),
            "attenuationColor": color(it.attenuation_color),
        })
    });
    json!({
        "KHR_materials_emissive_strength": emissive_strength.map(|it| json!({ "emissiveStrength": it })),
        "KHR_materials_ior": (extended.ior != 1.5).then(|| json!({ "ior": extended.ior.max(1.0) })),
        "KHR_materials_specular": specular,
        "KHR_materials_clearcoat": clearcoat,
        "KHR_materials_sheen": sheen,
        "KHR_materials_transmission": transmission,
        "KHR_materials_volume": volume,
    })
}

/// Adds a factor to a texture's reference, if there is one.
fn with(mut reference: Value, name: &str, factor: f32) -> Value {
    if reference.is_object() && factor != 1.0 {
        reference[name] = factor.into();
    }
    reference
}

fn unit(value: f32) -> f32 {
    value.clamp(0.0, 1.0)
}

fn color(color: Vec3) -> Vec3 {
    color.clamp(Vec3::ZERO, Vec3::ONE)
}
