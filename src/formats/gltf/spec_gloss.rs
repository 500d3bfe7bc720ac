//! Converts `KHR_materials_pbrSpecularGlossiness` to the metallic-roughness surface that reflects as much.

use std::sync::Arc;

use glam::{UVec2, Vec3, Vec4};
use serde::Deserialize;

use super::maps::{Maps, Reference};
use crate::{
    formats::{Error, srgb},
    scene::{Map, Picture},
};

/// What a dielectric reflects head on.
const DIELECTRIC: f32 = 0.04;

/// The metallic-roughness part of a material.
pub(super) struct Base {
    pub color: Vec4,
    /// As the file gives it.
    pub written_color: Vec4,
    pub roughness: f32,
    pub metallic: f32,
    pub color_map: Option<Map>,
    /// Roughness in green and metalness in blue.
    pub packed_map: Option<Map>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SpecGloss {
    diffuse_factor: Option<[f32; 4]>,
    diffuse_texture: Option<Reference>,
    specular_factor: Option<Vec3>,
    glossiness_factor: Option<f32>,
    specular_glossiness_texture: Option<Reference>,
}

/// None unless the material at `at` has the extension.
pub(super) fn convert(maps: &mut Maps, at: &str) -> Result<Option<Base>, Error> {
    let Some((json, at)) = maps.document.extension::<SpecGloss>(at, "KHR_materials_pbrSpecularGlossiness")? else {
        return Ok(None);
    };
    let written_color = json.diffuse_factor.map_or(Vec4::ONE, Vec4::from);
    let shine = json.specular_factor.unwrap_or(Vec3::ONE).extend(json.glossiness_factor.unwrap_or(1.0));
    let [diffuse, shine] = [written_color, shine].map(|it| it.clamp(Vec4::ZERO, Vec4::ONE));
    let diffuse_map = maps.read(json.diffuse_texture, &at, "diffuseTexture")?;
    let mut shine_map = maps.read(json.specular_glossiness_texture, &at, "specularGlossinessTexture")?;
    let place = |map: &Map| (map.sampling.uv_set, map.sampling.transform);
    if diffuse_map.as_ref().zip(shine_map.as_ref()).is_some_and(|(one, other)| place(one) != place(other)) {
        maps.document.warn(&at, "its two textures lie differently; the specular-glossiness one is left out");
        shine_map = None;
    }

    let (color, metallic) = solve(diffuse.truncate(), shine.truncate());
    let (color, roughness) = (color.extend(diffuse.w), 1.0 - shine.w);
    let plain = Base { color, written_color, roughness, metallic, color_map: diffuse_map.clone(), packed_map: None };
    // A dielectric's colour is in proportion to its diffuse colour, so its texture will do as it is.
    let is_plain = shine_map.is_none() && shine.truncate().max_element() <= DIELECTRIC;
    let sources = || diffuse_map.iter().chain(&shine_map);
    let Some(first) = sources().next().filter(|_| !is_plain) else { return Ok(Some(plain)) };

    let size = sources().fold(UVec2::ONE, |size, map| size.max(map.picture.size()));
    let count = size.element_product() as usize;
    maps.document.spend(count, 8, &at)?;
    let linear: [f32; 256] = std::array::from_fn(|byte| srgb::decode(byte as f64 / 255.0) as f32);
    let (mut colors, mut packed) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for texel in (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y))) {
        let sample = |map: &Option<Map>| {
            let [r, g, b, a] = map.as_ref().map_or([255; 4], |it| it.picture.pixel(texel * it.picture.size() / size));
            Vec3::from([r, g, b].map(|it| linear[usize::from(it)])).extend(f32::from(a) / 255.0)
        };
        let (diffuse_texel, shine) = (sample(&diffuse_map), sample(&shine_map) * shine);
        let (color, metallic) = solve((diffuse_texel * diffuse).truncate(), shine.truncate());
        let bytes = |it: Vec4| it.to_array().map(|it| (it * 255.0 + 0.5) as u8);
        colors.push(bytes(color.as_dvec3().map(srgb::encode).as_vec3().extend(diffuse_texel.w)));
        packed.push(bytes(Vec4::new(1.0, 1.0 - shine.w, metallic, 1.0)));
    }
    let [color_map, packed_map] = [colors, packed].map(|pixels| {
        Some(Map { picture: Arc::new(Picture::new(first.picture.name(), size, pixels)?), sampling: first.sampling })
    });
    Ok(Some(Base { color: Vec3::ONE.extend(diffuse.w), roughness: 1.0, metallic: 1.0, color_map, packed_map, ..plain }))
}

/// The base colour `c` and metalness `m` for which, in brightness, `c (1 - m) (1 - DIELECTRIC)` is the light that is
/// diffused and `DIELECTRIC (1 - m) + c m` the light that is reflected.
fn solve(diffuse: Vec3, specular: Vec3) -> (Vec3, f32) {
    let brightness = |color: Vec3| (color * color).dot(Vec3::new(0.299, 0.587, 0.114)).sqrt();
    let diffused = diffuse * (1.0 - specular.max_element()) / (1.0 - DIELECTRIC);
    let (b, c) = (brightness(diffused) + brightness(specular) - 2.0 * DIELECTRIC, DIELECTRIC - brightness(specular));
    let root = ((b * b - 4.0 * DIELECTRIC * c).max(0.0).sqrt() - b) / (2.0 * DIELECTRIC);
    let metallic = if c > -1e-6 { 0.0 } else { root.clamp(0.0, 1.0) };
    let as_dielectric = diffused / (1.0 - metallic).max(1e-6);
    let as_metal = (specular - DIELECTRIC * (1.0 - metallic)) / metallic.max(1e-6);
    (as_dielectric.lerp(as_metal, metallic * metallic).clamp(Vec3::ZERO, Vec3::ONE), metallic)
}
