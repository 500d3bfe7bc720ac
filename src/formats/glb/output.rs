//! The JSON and the binary chunk as they grow, and the container round them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde_json::{Value, json};

pub(super) const VERTICES: Option<u32> = Some(34962);
pub(super) const INDICES: Option<u32> = Some(34963);
pub(super) const U16: u32 = 5123;
pub(super) const U32: u32 = 5125;
pub(super) const F32: u32 = 5126;

pub(super) const INSTANCING: &str = "EXT_mesh_gpu_instancing";
pub(super) const LIGHTS: &str = "KHR_lights_punctual";

/// A member that is null or empty is left out in the end.
#[derive(Default)]
pub(super) struct Output {
    lists: BTreeMap<&'static str, Vec<Value>>,
    shared: HashMap<(&'static str, String), usize>,
    binary: Vec<u8>,
}

impl Output {
    pub fn push(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    /// Pushes `item`, unless an equal one has been shared.
    pub fn share(&mut self, list: &'static str, item: Value) -> usize {
        let key = (list, item.to_string());
        let index = self.shared.get(&key).copied().unwrap_or_else(|| self.push(list, item));
        *self.shared.entry(key).or_insert(index)
    }

    pub fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let view = json!({ "buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len(), "target": target });
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    /// An accessor of elements that have `width` components.
    pub fn accessor<T: bytemuck::Pod>(&mut self, data: &[T], kind: u32, width: usize, target: Option<u32>) -> usize {
        let shape = ["SCALAR", "VEC2", "VEC3", "VEC4"].get(width - 1).unwrap_or(&"MAT4");
        let (view, count) = (self.view(bytemuck::cast_slice(data), target), data.len() / width);
        self.push("accessors", json!({ "bufferView": view, "componentType": kind, "type": shape, "count": count }))
    }

    pub fn floats(&mut self, data: &[f32], width: usize, target: Option<u32>) -> Result<usize, String> {
        match data.iter().all(|it| it.is_finite()) {
            true => Ok(self.accessor(data, F32, width, target)),
            false => Err("a number is not finite".into()),
        }
    }

    /// With the least and greatest components, which positions and key times must state.
    pub fn bounded(&mut self, data: &[f32], width: usize, target: Option<u32>) -> Result<usize, String> {
        let index = self.floats(data, width, target)?;
        let each = |pick: fn(f32, f32) -> f32| {
            (0..width).map(|at| data[at..].iter().copied().step_by(width).reduce(pick)).collect::<Value>()
        };
        let accessor = &mut self.lists.entry("accessors").or_default()[index];
        (accessor["min"], accessor["max"]) = (each(f32::min), each(f32::max));
        Ok(index)
    }

    pub fn finish(mut self, scene: usize) -> Result<Vec<u8>, String> {
        let mut root = json!({
            "asset": { "version": "2.0", "generator": concat!("Skerry ", env!("CARGO_PKG_VERSION")) },
            "scene": self.lists.get("scenes").filter(|all| scene < all.len()).map(|_| scene),
            "buffers": (!self.binary.is_empty()).then(|| json!([{ "byteLength": self.binary.len() }])),
            "extensions": { LIGHTS: self.lists.remove("lights").map(|lights| json!({ "lights": lights })) },
        });
        self.lists.into_iter().for_each(|(name, list)| root[name] = list.into());
        let mut used = BTreeSet::new();
        prune(&mut root, &mut used).map_err(|at| format!("{}: a number is not finite", &at[1..]))?;
        if used.contains(INSTANCING) {
            root["extensionsRequired"] = json!([INSTANCING]);
        }
        if !used.is_empty() {
            root["extensionsUsed"] = json!(used);
        }
        let mut text = root.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let chunks = [(*b"JSON", text), (*b"BIN\0", self.binary)];
        let chunks = chunks.iter().filter(|(_, bytes)| !bytes.is_empty());
        let length = 12 + chunks.clone().map(|(_, bytes)| 8 + bytes.len()).sum::<usize>();
        let stated = u32::try_from(length).map_err(|_| "it would be over the 4 GiB that a GLB file can hold")?;
        let mut file = Vec::with_capacity(length);
        file.extend([*b"glTF", 2_u32.to_le_bytes(), stated.to_le_bytes()].as_flattened());
        for (kind, bytes) in chunks {
            file.extend([(bytes.len() as u32).to_le_bytes(), *kind].as_flattened());
            file.extend(bytes);
        }
        Ok(file)
    }
}

/// Drops empty members, which glTF forbids, and notes the extensions. Fails with the path of a NaN or an infinity.
fn prune(value: &mut Value, extensions: &mut BTreeSet<String>) -> Result<(), String> {
    match value {
        Value::Null => return Err(String::new()),
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                prune(item, extensions).map_err(|rest| format!("[{index}]{rest}"))?;
            }
        }
        Value::Object(members) => {
            members
                .retain(|_, it| !(it.is_null() || it.as_str() == Some("") || it.as_array().is_some_and(Vec::is_empty)));
            for (name, member) in members.iter_mut() {
                prune(member, extensions).map_err(|rest| format!(".{name}{rest}"))?;
            }
            match members.get("extensions").and_then(Value::as_object) {
                Some(named) if !named.is_empty() => extensions.extend(named.keys().cloned()),
                _ => drop(members.remove("extensions")),
            }
        }
        _ => {}
    }
    Ok(())
}
