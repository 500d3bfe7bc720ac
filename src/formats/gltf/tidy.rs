//! Readies the JSON for `gltf_json`, and takes the extensions out of it.

use std::{
    collections::{BTreeSet, HashMap},
    fmt::Write,
};

use serde_json::{Map, Value, json};

use crate::formats::{limits, text::quoted};

pub(super) const SUPPORTED: [&str; 18] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// Exporters write the largest float here to mean "no limit". `min` and `max` are not read at all.
const UNBOUNDED: [&str; 5] = ["attenuationDistance", "range", "zfar", "min", "max"];

#[derive(Default)]
pub(super) struct Tidy {
    /// The supported ones, by their JSON paths.
    pub extensions: HashMap<String, Value>,
    /// The names of the others.
    pub unknown: BTreeSet<String>,
    /// The textures that materials use through what is supported.
    pub textures: BTreeSet<usize>,
    /// The JSON path of what is being visited.
    at: String,
}

impl Tidy {
    /// Fails with a JSON path and the problem there.
    pub fn of(root: &mut Value) -> Result<Self, (String, String)> {
        let mut tidy = Self::default();
        tidy.visit(root, limits::COORDINATE).map_err(|problem| (tidy.at.clone(), problem))?;
        // glTF lets these be left out, and `gltf_json` does not.
        for scene in objects_in(root.get_mut("scenes")) {
            scene.entry("nodes").or_insert(json!([]));
        }
        for channel in objects_in(root.get_mut("animations")).flat_map(|it| objects_in(it.get_mut("channels"))) {
            if channel.get("target").is_some_and(|target| target.is_object() && target.get("node").is_none()) {
                channel["target"] = json!({ "node": 0, "path": "none" });
            }
        }
        Ok(tidy)
    }

    /// The parser has limited the depth.
    fn visit(&mut self, value: &mut Value, most: f64) -> Result<(), String> {
        let length = self.at.len();
        match value {
            Value::Number(number) => {
                let float = number.as_f64().unwrap_or_default();
                if float.abs() > most {
                    return Err(format!("{float:e} is beyond the limit of {most:e}"));
                }
                // An integer may be written as `3.0` or `3e0`.
                if float.fract() == 0.0 && (0.0..=limits::COORDINATE).contains(&float) {
                    *number = (float as u64).into();
                }
            }
            Value::Array(items) => {
                for (index, item) in items.iter_mut().enumerate() {
                    let _ = write!(self.at, "[{index}]");
                    self.visit(item, most)?;
                    self.at.truncate(length);
                }
            }
            Value::Object(members) => self.visit_members(members)?,
            _ => {}
        }
        Ok(())
    }

    fn visit_members(&mut self, members: &mut Map<String, Value>) -> Result<(), String> {
        members.retain(|key, value| key != "extras" && !value.is_null());
        let (length, dot) = (self.at.len(), if self.at.is_empty() { "" } else { "." });
        if let Some(Value::Object(extensions)) = members.remove("extensions") {
            for (name, mut extension) in extensions {
                if !SUPPORTED.contains(&name.as_str()) {
                    self.unknown.insert(name);
                    continue;
                }
                let _ = write!(self.at, "{dot}extensions.{name}");
                self.visit(&mut extension, limits::COORDINATE)?;
                self.extensions.insert(self.at.clone(), extension);
                self.at.truncate(length);
            }
        }
        for (key, value) in members {
            let _ = write!(self.at, "{dot}{}", quoted(key));
            self.visit(value, if UNBOUNDED.contains(&key.as_str()) { f64::MAX } else { limits::COORDINATE })?;
            self.at.truncate(length);
            if key.ends_with("Texture") {
                self.textures.extend(value["index"].as_u64().map(|index| index as usize));
            }
        }
        Ok(())
    }
}

fn objects_in(array: Option<&mut Value>) -> impl Iterator<Item = &mut Map<String, Value>> {
    array.and_then(Value::as_array_mut).into_iter().flatten().filter_map(Value::as_object_mut)
}
