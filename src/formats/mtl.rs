//! MTL material libraries, parsed by tobj and mapped onto our material.

use std::{fmt::Write, path::Path, sync::Arc};

use glam::Vec3;

use super::{Error, Files, files::beside, text};
use crate::scene::{Camera, Material, Picture};

/// The materials of one library, by name.
pub(super) fn read(files: &mut Files, path: &Path) -> Result<Vec<(String, Material)>, Error> {
    let tidy = tidy(path, &files.text(path)?)?;
    let (materials, _) = tobj::load_mtl_buf(&mut tidy.as_bytes()).map_err(|error| Error::new(path, error))?;
    Ok(materials.iter().map(|material| (material.name.clone(), convert(files, path, material))).collect())
}

/// Keeps the statements that we use, checked and in the one spelling that tobj reads right.
fn tidy(path: &Path, source: &str) -> Result<String, Error> {
    let mut tidy = String::new();
    for statement in text::statements(source) {
        let fail = |problem| Error::at(path, statement.line, problem);
        let (keyword, rest) = statement.parts();
        let line = match (keyword, keyword.to_lowercase().as_str()) {
            ("Kd" | "Ke", _) => match text::count_numbers(rest).map_err(fail)? {
                1 => format!("{keyword} {rest} {rest} {rest}"),
                3 => format!("{keyword} {rest}"),
                _ => return Err(fail(format!("`{keyword}` takes one number or three"))),
            },
            ("Ns" | "d" | "Tr" | "Pr" | "Pm", _) => match text::count_numbers(rest).map_err(fail)? {
                1 => format!("{keyword} {rest}"),
                _ => return Err(fail(format!("`{keyword}` takes one number"))),
            },
            (_, lower @ ("newmtl" | "norm")) if !rest.is_empty() => format!("{lower} {rest}"),
            (_, "map_kd") if !rest.is_empty() => format!("map_Kd {rest}"),
            (_, "map_d") if !rest.is_empty() => format!("map_d {rest}"),
            (_, "map_ke") if !rest.is_empty() => format!("map_Ke {rest}"),
            (_, "map_pr") if !rest.is_empty() => format!("map_Pr {rest}"),
            _ => continue,
        };
        let _ = writeln!(tidy, "{line}");
    }
    Ok(tidy)
}

fn convert(files: &mut Files, path: &Path, source: &tobj::Material) -> Material {
    let number = |key: &str| source.unknown_param.get(key).and_then(|text| text.parse::<f32>().ok());
    let mut map = |name: Option<&String>| -> Option<Arc<Picture>> {
        let picture = files.picture(&beside(path, name?));
        picture.inspect_err(|error| tracing::warn!("{error}; material `{}` goes without it", source.name)).ok()
    };
    let (color_map, normal_map) = (map(source.diffuse_texture.as_ref()), map(source.unknown_param.get("norm")));
    let (roughness_map, emission_map) =
        (map(source.unknown_param.get("map_Pr")), map(source.unknown_param.get("map_Ke")));

    let opacity = source.dissolve.or(number("Tr").map(|transparency| 1.0 - transparency)).unwrap_or(1.0);
    // The GGX lobe of the same width as a Blinn-Phong one with this exponent.
    let from_exponent = source.shininess.map(|exponent| (2.0 / (exponent.max(0.0) + 2.0)).powf(0.25));
    let roughness = number("Pr").or(roughness_map.as_ref().map(|_| 1.0)).or(from_exponent);
    let emission = source.emissive.map_or(Vec3::splat(f32::from(emission_map.is_some())), Vec3::from);
    let plain = Material::default();
    Material {
        color: source.diffuse.map_or(Vec3::ONE, Vec3::from).extend(opacity.clamp(0.0, 1.0)),
        roughness: roughness.unwrap_or(plain.roughness).clamp(0.0, 1.0),
        metallic: number("Pm").unwrap_or(plain.metallic).clamp(0.0, 1.0),
        // MTL has no units: 1 is taken to be white at the default exposure.
        emission: emission / Camera::default().exposure(),
        cutout: source.dissolve_texture.is_some() && source.dissolve_texture == source.diffuse_texture,
        color_map,
        normal_map,
        roughness_map,
        emission_map,
        ..plain
    }
}
