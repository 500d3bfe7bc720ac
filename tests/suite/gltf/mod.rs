//! The glTF reader and posing, on files that are made here.

mod animation;
mod commands;
mod compression;
mod export;
mod faults;
mod flags;
mod geometry;
mod materials;
mod mutation;

use std::{fs, io::Cursor, path::Path, sync::Arc};

use bytemuck::Pod;
use image::{ImageFormat, RgbaImage};
use serde_json::{Value, json};
use skerry::{
    formats::{Files, ModelFile},
    glam::Vec3,
    scene::{Mesh, Object},
};

const I8: u32 = 5120;
const U8: u32 = 5121;
const I16: u32 = 5122;
const U16: u32 = 5123;
const U32: u32 = 5125;
const F32: u32 = 5126;

/// Two by one, facing +Z.
const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
/// Upright on the corners.
const UVS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];

/// A file in the making, with one buffer.
#[derive(Clone)]
struct Gltf {
    json: Value,
    bin: Vec<u8>,
}

/// A model with its warnings, or the error.
type Outcome = Result<(Arc<ModelFile>, Vec<String>), String>;

impl Gltf {
    /// One node with [`CORNERS`]. Accessors 0, 1 and 2 are its positions, normals and indices.
    fn quad() -> Self {
        let json = json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{}] }],
        });
        let mut it = Self { json, bin: Vec::new() };
        it.attribute("POSITION", &CORNERS);
        it.attribute("NORMAL", &[[0.0, 0.0, 1.0]; 4]);
        it.primitive()["indices"] = it.accessor(&[0_u16, 1, 2, 0, 2, 3], U16, "SCALAR").into();
        it
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.json.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    fn view<T: Pod>(&mut self, data: &[T]) -> usize {
        let view = json!({ "buffer": 0, "byteOffset": self.bin.len(), "byteLength": size_of_val(data) });
        self.bin.extend(bytemuck::cast_slice(data));
        self.bin.resize(self.bin.len().next_multiple_of(4), 0);
        self.json["buffers"][0]["byteLength"] = self.bin.len().into();
        self.push("bufferViews", view)
    }

    fn accessor<T: Pod>(&mut self, data: &[T], component: u32, kind: &str) -> usize {
        if self.json["buffers"].is_null() {
            self.push("buffers", json!({}));
        }
        let view = self.view(data);
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": component, "type": kind, "count": data.len() }),
        )
    }

    fn normalized<T: Pod>(&mut self, data: &[T], component: u32, kind: &str) -> usize {
        let accessor = self.accessor(data, component, kind);
        self.json["accessors"][accessor]["normalized"] = true.into();
        accessor
    }

    fn floats<const N: usize>(&mut self, data: &[[f32; N]]) -> usize {
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"].get(N - 1).unwrap_or(&"MAT4");
        let accessor = self.accessor(data.as_flattened(), F32, kind);
        self.json["accessors"][accessor]["count"] = data.len().into();
        accessor
    }

    fn attribute<const N: usize>(&mut self, name: &str, data: &[[f32; N]]) {
        self.primitive()["attributes"][name] = self.floats(data).into();
    }

    fn image(&mut self, bytes: &[u8]) -> usize {
        let view = self.view(bytes);
        self.push("images", json!({ "bufferView": view }))
    }

    /// Of one row of pixels.
    fn texture(&mut self, pixels: &[[u8; 4]]) -> usize {
        let image = self.image(&encoded(pixels, ImageFormat::Png));
        self.push("textures", json!({ "source": image }))
    }

    fn paint(&mut self, material: Value) {
        self.primitive()["material"] = self.push("materials", material).into();
    }

    /// Adds a clip of one channel.
    fn animate<const N: usize>(
        &mut self,
        node: usize,
        path: &str,
        interpolation: &str,
        times: &[f32],
        values: &[[f32; N]],
    ) {
        let (input, output) = (self.floats(times.as_chunks::<1>().0), self.floats(values));
        let channels = json!([{ "sampler": 0, "target": { "node": node, "path": path } }]);
        let samplers = json!([{ "input": input, "output": output, "interpolation": interpolation }]);
        self.push("animations", json!({ "name": path, "channels": channels, "samplers": samplers }));
    }

    fn glb(&self) -> Vec<u8> {
        let mut json = self.json.to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [*b"glTF", word(2), word(28 + json.len() + self.bin.len()), word(json.len()), *b"JSON"];
        [header.as_flattened(), &json, &word(self.bin.len()), b"BIN\0", &self.bin].concat()
    }

    fn read(&self) -> Outcome {
        read_bytes(&self.glb())
    }

    /// It must have no warnings.
    #[track_caller]
    fn load(&self) -> Arc<ModelFile> {
        let (file, warnings) = self.read().unwrap();
        assert_eq!(warnings, [""; 0]);
        file
    }

    #[track_caller]
    fn part(&self) -> Object {
        self.load().parts[0].clone()
    }
}

fn read_path(path: &Path) -> Outcome {
    let mut files = Files::default();
    files.model(path).map(|file| (file, files.warnings)).map_err(|error| error.to_string())
}

fn read_bytes(bytes: &[u8]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.glb"), bytes).unwrap();
    read_path(&folder.path().join("m.glb"))
}

fn encoded(row: &[[u8; 4]], format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    RgbaImage::from_raw(row.len() as u32, 1, row.concat()).unwrap().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn positions(mesh: &Mesh) -> Vec<[f32; 3]> {
    mesh.vertices.iter().map(|vertex| vertex.position.into()).collect()
}

/// Its vertices, posed and placed.
fn placed(object: &Object) -> Vec<Vec3> {
    object.posed_mesh().vertices.iter().map(|vertex| object.transform.transform_point3(vertex.position)).collect()
}

#[track_caller]
fn assert_near(actual: impl Into<Vec3>, expected: [f32; 3]) {
    let actual = actual.into();
    assert!(actual.abs_diff_eq(expected.into(), 2e-4), "{actual} is not {expected:?}");
}
