//! From MTL's Phong terms, and its PBR extension, to a metallic-roughness material.

use glam::DVec3;

use super::{
    BLENDED, Entry, Library, Use,
    alpha::{self, Coverage},
    maps::Reader,
};
use crate::scene::{Camera, Material, Mesh};

/// A diffuse colour darker than this leaves the look of a surface to its specular colour.
const NEARLY_BLACK: f64 = 0.05;

/// Less opacity than this is not one level in 255.
const UNSEEN: f64 = 0.002;

/// Whether it cannot be seen. Beside `map_d`, some exporters write `d 0` to leave the opacity to the map.
pub(super) fn is_clear(source: &tobj::Material) -> bool {
    source.dissolve.is_some_and(|opacity| opacity < UNSEEN) && source.dissolve_texture.is_none()
}

pub(super) fn convert(source: &tobj::Material, mut maps: Reader<'_>, library: &Library, wanted: Use<'_>) -> Entry {
    let other = |key: &str| source.unknown_param.get(key);
    let number = |key: &str| other(key).and_then(|text| text.parse::<f64>().ok());
    let (plain, model) = (Material::default(), source.illumination_model.unwrap_or(2));
    // A file with PBR terms means what it says; the others have habits to allow for.
    let is_pbr = ["Pr", "Pm", "map_Pr", "map_Pm"].iter().any(|key| other(key).is_some());
    let is_phong = !is_pbr && !library.is_from_blender;

    let color_map = maps.color(source.diffuse_texture.as_ref().or(source.ambient_texture.as_ref()));
    let mut color_map = color_map.map(|map| map.picture);
    let ambient = source.ambient.filter(|ambient| is_phong && color_map.is_none() && *ambient != [0.0; 3]);
    let written = DVec3::from(source.diffuse.or(ambient).unwrap_or([1.0; 3]));
    let specular = source.specular.map(DVec3::from);
    let is_mirror = is_phong
        && source.diffuse_texture.is_none()
        && written.max_element() < NEARLY_BLACK
        && matches!(model, 3 | 5 | 8)
        && specular.is_some_and(|specular| specular.max_element() > 0.5);
    let color = match specular {
        Some(specular) if is_mirror => specular,
        // Maya leaves the colour black when a picture takes its place.
        _ if is_phong && source.diffuse_texture.is_some() && written == DVec3::ZERO => DVec3::ONE,
        _ if written.max_element() > 2.0 && written.round() == written => written / 255.0,
        _ => written,
    };

    // MeshLab writes `Tr 1` for what is opaque, and nobody saves what cannot be seen.
    let opacity = source.dissolve.or(number("Tr").filter(|clear| *clear < 1.0).map(|clear| 1.0 - clear));
    let is_clear = is_clear(source) && !wanted.is_opaque;
    let shown = opacity.map(|opacity| if opacity < UNSEEN && !is_clear { 1.0 } else { opacity });
    if is_clear {
        maps.warn("`d 0` makes it invisible");
    }
    let as_glass = source.optical_density.filter(|_| is_phong && matches!(model, 6 | 7)).map(reflected_by_pane);
    // Maya gives no `d`, and has the opacity in `Tf`.
    let filter = other("Tf")
        .filter(|_| is_phong && model == 4)
        .map(|it| it.split(' ').flat_map(str::parse::<f64>).sum::<f64>() / 3.0);
    let as_glass = as_glass.or(filter.filter(|opacity| *opacity > 0.0));
    let is_own_mask = source.dissolve_texture == source.diffuse_texture;
    let mask = if is_own_mask { Reader::color } else { Reader::data }(&mut maps, source.dissolve_texture.as_ref());
    let cutout = mask.is_some();
    if let Some(mask) = mask {
        color_map = Some(maps.masked(color_map, mask));
    }

    let is_matte = is_phong && (model == 1 || specular == Some(DVec3::ZERO)) && source.specular_texture.is_none();
    let from_exponent = source.shininess.map(|exponent| match library.is_from_blender {
        true => 1.0 - (exponent.max(0.0) / 1000.0).sqrt(),
        // The GGX lobe of the same width as a Blinn-Phong one with this exponent.
        false => (2.0 / (exponent.max(0.0) + 2.0)).powf(0.25),
    });
    let from_phong = fraction(is_matte.then_some(1.0).or(from_exponent)).unwrap_or(plain.roughness);
    let from_blender = |statement| Option::filter(statement, |_| library.is_from_blender);
    let gloss = source.shininess_texture.as_ref().or(source.specular_texture.as_ref()).filter(|_| is_phong);
    let roughness_map = match maps.data(other("map_Pr").or(from_blender(source.shininess_texture.as_ref()))) {
        Some(map) => Some(maps.scalar(map)),
        None => maps.data(gloss).map(|gloss| maps.roughness(gloss, from_phong)),
    };
    let metallic_map = maps.data(other("map_Pm").or(from_blender(other("map_refl")))).map(|map| maps.scalar(map));
    let from_ambient = source.ambient.filter(|_| library.is_from_blender && matches!(model, 3 | 6)).map(|it| it[0]);
    let metallic = number("Pm").or(metallic_map.as_ref().map(|_| 1.0)).or(from_ambient).or(is_mirror.then_some(1.0));

    let normal_map = match maps.data(other("norm")) {
        Some(map) => Some(map.picture),
        None => maps.data(source.normal_texture.as_ref()).map(|bump| maps.normals(bump)),
    };
    let emission_map = maps.color(other("map_Ke")).map(|map| map.picture);
    let emission = source
        .emissive
        .filter(|it| is_pbr || *it != [0.0; 3])
        .map_or(DVec3::splat(f64::from(emission_map.is_some())), DVec3::from);
    let mut material = Material {
        name: Some(source.name.as_str().into()),
        color: color.extend(shown.or(as_glass).unwrap_or(1.0)).as_vec4().clamp(glam::Vec4::ZERO, glam::Vec4::ONE),
        roughness: fraction(number("Pr")).unwrap_or(if roughness_map.is_some() { 1.0 } else { from_phong }),
        metallic: fraction(metallic).unwrap_or(plain.metallic),
        // MTL has no units: 1 is taken to be white at the default exposure.
        emission: emission.max(DVec3::ZERO).as_vec3() / Camera::default().exposure(),
        unlit: model == 0,
        cutout,
        color_map,
        normal_map,
        roughness_map,
        metallic_map,
        emission_map,
        ..plain
    };
    if let Some(placement) = maps.placement() {
        wanted.mesh.vertices.iter_mut().for_each(|vertex| placement.apply(&mut vertex.uv));
    }
    if !library.is_ours {
        honour_alpha(&mut material, &mut maps, wanted.mesh);
    } else if source.dissolve_texture.as_ref().is_some_and(|it| it.starts_with(BLENDED)) {
        (material.cutout, material.blend) = (false, true);
    }
    Entry { material, written_color: written.extend(opacity.unwrap_or(1.0)).into() }
}

/// Makes it a cut-out or blends it, by what its colour map's alpha is like where the mesh uses it.
fn honour_alpha(material: &mut Material, maps: &mut Reader<'_>, mesh: &Mesh) {
    let is_masked = material.cutout;
    let Some(picture) = material.color_map.clone().filter(|it| maps.has_alpha(it)) else { return };
    match alpha::coverage(&picture, mesh) {
        Coverage::Soft if is_masked || !alpha::may_be_data(&picture) => {
            (material.cutout, material.blend) = (false, true)
        }
        Coverage::Hard => material.cutout = true,
        // Some writers leave an alpha that they do not use at zero.
        Coverage::Nothing if !is_masked && material.is_blended() && picture.pixels().iter().all(|it| it[3] == 0) => {
            material.color_map = Some(maps.opaque(picture));
        }
        Coverage::Soft | Coverage::Nothing => {}
    }
}

fn fraction(value: Option<f64>) -> Option<f32> {
    value.map(|value| value.clamp(0.0, 1.0) as f32)
}

/// The share of light from all round that the two faces of a clear pane turn back, by Schlick's approximation.
fn reflected_by_pane(refractive_index: f64) -> f64 {
    let head_on = ((refractive_index.max(1.0) - 1.0) / (refractive_index.max(1.0) + 1.0)).powi(2);
    let one_face = head_on + (1.0 - head_on) / 21.0;
    2.0 * one_face / (1.0 + one_face)
}
