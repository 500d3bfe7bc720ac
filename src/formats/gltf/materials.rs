//! Core materials.

use std::sync::Arc;

use glam::{Vec3, Vec4};
use gltf_json::material::AlphaMode;
use serde::de::IgnoredAny;

use super::{
    document::Document,
    images::Pictures,
    layers,
    maps::{Maps, Reference},
    primitive::Needs,
    spec_gloss::{self, Base},
};
use crate::{
    formats::Error,
    scene::{Camera, Extended, Map, Material, Sampling, parallel},
};

pub(super) struct Entry {
    pub material: Material,
    /// Its colour and alpha as the file gives them.
    pub written_color: Vec4,
    pub needs: Needs,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct EmissiveStrength {
    emissive_strength: Option<f32>,
}

/// The file's materials, and then glTF's default one.
pub(super) fn read(document: &Document, pictures: &Pictures) -> Result<Vec<Entry>, Error> {
    let default = gltf_json::Material::default();
    let all: Vec<_> = document.root.materials.iter().chain([&default]).enumerate().collect();
    let mut entries = parallel::map(&all, |(index, json)| convert(Maps::new(document, pictures), json, *index))?;
    entries[all.len() - 1].material.name = None;
    Ok(entries)
}

fn convert(mut maps: Maps, json: &gltf_json::Material, index: usize) -> Result<Entry, Error> {
    let (document, at) = (maps.document, &format!("materials[{index}]"));
    let base = match spec_gloss::convert(&mut maps, at)? {
        Some(converted) => converted,
        None => metallic_roughness(&mut maps, json, at)?,
    };
    let (normal, occlusion) = (json.normal_texture.as_ref(), json.occlusion_texture.as_ref());
    let normal_map = maps.read(normal.map(|it| Reference::new(it.index, it.tex_coord)), at, "normalTexture")?;
    let emission_map = maps.read(reference(&json.emissive_texture), at, "emissiveTexture")?;
    let strength = document.extension::<EmissiveStrength>(at, "KHR_materials_emissive_strength")?;
    let strength = strength.and_then(|(it, _)| it.emissive_strength).unwrap_or(1.0);
    // Without its map, a glowing detail would become a glowing whole.
    let is_lost = json.emissive_texture.is_some() && emission_map.is_none();
    let emission = if is_lost { Vec3::ZERO } else { (Vec3::from(json.emissive_factor.0) * strength).max(Vec3::ZERO) };
    let emission_map = emission_map.filter(|_| emission != Vec3::ZERO);

    let sampling = |map: &Option<Map>| map.as_ref().map(|map| map.sampling).unwrap_or_default();
    let metallic_map = base.packed_map.clone().filter(|_| base.metallic > 0.0);
    let mut extended = Extended {
        color_sampling: sampling(&base.color_map),
        normal_sampling: sampling(&normal_map),
        roughness_sampling: sampling(&base.packed_map),
        metallic_sampling: sampling(&metallic_map),
        emission_sampling: sampling(&emission_map),
        metallic_channel: if metallic_map.is_some() { 2 } else { 1 },
        normal_scale: normal.filter(|_| normal_map.is_some()).map_or(1.0, |it| it.scale),
        occlusion_map: maps.read(occlusion.map(|it| Reference::new(it.index, it.tex_coord)), at, "occlusionTexture")?,
        occlusion_strength: occlusion.map_or(1.0, |it| it.strength.0.clamp(0.0, 1.0)),
        ..Extended::default()
    };
    layers::read(&mut maps, at, &mut extended)?;

    let unlit = document.extension::<IgnoredAny>(at, "KHR_materials_unlit")?.is_some();
    let bumpy = normal_map.as_ref().or(extended.clearcoat.as_ref().and_then(|it| it.normal_map.as_ref()));
    let needs = Needs {
        uv_sets: maps.uv_sets(),
        tangents: bumpy.filter(|_| !unlit).map(|it| it.sampling.uv_set),
        is_lit: !unlit,
    };
    let (mode, color) =
        (document.known(json.alpha_mode, format_args!("{at}.alphaMode"))?, base.color.clamp(Vec4::ZERO, Vec4::ONE));
    let cutoff = json.alpha_cutoff.map_or(0.5, |it| it.0).max(0.0);
    let picture = |map: Option<Map>| map.map(|map| map.picture);
    let material = Material {
        name: Some(json.name.clone().filter(|name| !name.is_empty()).unwrap_or(format!("material {index}")).into()),
        color: if mode == AlphaMode::Blend { color } else { color.with_w(1.0) },
        roughness: base.roughness.clamp(0.0, 1.0),
        metallic: base.metallic.clamp(0.0, 1.0),
        // glTF gives it no unit. As in MTL, 1 is taken to be white at the default exposure.
        emission: emission / Camera::default().exposure(),
        unlit,
        double_sided: json.double_sided,
        cutout: mode == AlphaMode::Mask,
        // An alpha below 1 would make it translucent, so the factor moves to the other side of the test.
        alpha_cutoff: if mode == AlphaMode::Mask { (cutoff / color.w.max(f32::MIN_POSITIVE)).min(2.0) } else { 0.5 },
        blend: mode == AlphaMode::Blend,
        color_map: picture(base.color_map),
        normal_map: picture(normal_map),
        roughness_map: picture(base.packed_map),
        metallic_map: picture(metallic_map),
        emission_map: picture(emission_map),
        extended: (!changes_nothing(&extended)).then(|| Arc::new(extended)),
        ..Material::default()
    };
    Ok(Entry { material, written_color: base.written_color, needs })
}

fn reference(info: &Option<gltf_json::texture::Info>) -> Option<Reference> {
    info.as_ref().map(|it| Reference::new(it.index, it.tex_coord))
}

fn metallic_roughness(maps: &mut Maps, json: &gltf_json::Material, at: &str) -> Result<Base, Error> {
    let (json, at) = (&json.pbr_metallic_roughness, &format!("{at}.pbrMetallicRoughness"));
    Ok(Base {
        color: json.base_color_factor.0.into(),
        written_color: json.base_color_factor.0.into(),
        roughness: json.roughness_factor.0,
        metallic: json.metallic_factor.0,
        color_map: maps.read(reference(&json.base_color_texture), at, "baseColorTexture")?,
        packed_map: maps.read(reference(&json.metallic_roughness_texture), at, "metallicRoughnessTexture")?,
    })
}

fn changes_nothing(it: &Extended) -> bool {
    let samplings =
        [it.color_sampling, it.normal_sampling, it.roughness_sampling, it.metallic_sampling, it.emission_sampling];
    let layers = [
        it.specular.is_some(),
        it.clearcoat.is_some(),
        it.sheen.is_some(),
        it.transmission.is_some(),
        it.volume.is_some(),
    ];
    samplings == [Sampling::default(); 5]
        && (it.metallic_channel, it.normal_scale, it.ior) == (1, 1.0, 1.5)
        && it.occlusion_map.is_none()
        && !layers.contains(&true)
}
