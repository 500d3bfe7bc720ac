//! Bad files: each is an error or a warning with the file and the JSON path.

use super::{animation::arm, compression::meshopt_quad, *};

#[track_caller]
fn assert_fails(outcome: Outcome, expected: &str) {
    let error = outcome.err().unwrap_or_else(|| panic!("it loads, and should say `{expected}`"));
    assert!(error.contains("m.glb") && error.contains(expected), "`{error}` does not say `{expected}`");
}

/// Sets what a JSON pointer names, which need not be there yet.
fn with(mut gltf: Gltf, pointer: &str, value: Value) -> Gltf {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    gltf.json.pointer_mut(parent).unwrap()[key] = value;
    gltf
}

#[test]
fn a_bad_value_is_named_by_its_path() {
    let cases = [
        ("/asset/version", json!("1.0"), "asset.version: is 1.0"),
        (
            "/extensionsRequired",
            json!(["KHR_materials_ior", "ACME_fur"]),
            "extensionsRequired[1]: needs the extension `ACME_fur`",
        ),
        ("/buffers/0/byteLength", json!(99_999), "buffers[0]: is truncated"),
        ("/buffers/0/uri", json!("gone.bin"), "buffers[0].uri: the file `gone.bin` is missing"),
        ("/buffers/0/uri", json!("data:;base64,@@"), "buffers[0].uri: is not base64"),
        (
            "/buffers/0/uri",
            json!("https://models.invalid/a.bin"),
            "buffers[0].uri: `https://models.invalid/a.bin` is not a local",
        ),
        ("/bufferViews/1/byteOffset", json!(99_999), "bufferViews[1]: ends at byte 100047"),
        ("/bufferViews/1/buffer", json!(1), "bufferViews[1].buffer: 1 is out of range"),
        ("/bufferViews/0/byteStride", json!(4), "bufferViews[0].byteStride: is 4"),
        ("/accessors/0/byteOffset", json!(4), "accessors[0]: ends at byte 52 of a buffer view that has 48"),
        ("/accessors/0/count", json!(4_000_000_000_u64), "accessors[0].count: is 4000000000"),
        ("/accessors/0/count", json!(-1), "accessors[0].count: invalid value"),
        ("/accessors/0/count", json!(3), "accessors[2]: the index 3 is out of range"),
        ("/accessors/0/componentType", json!(1), "accessors[0].componentType"),
        ("/accessors/1/count", json!(3), "meshes[0].primitives[0].attributes.NORMAL: has 3 elements"),
        ("/accessors/1/type", json!("VEC2"), "attributes.NORMAL: needs a Vec3"),
        ("/accessors/2/count", json!(600_000_000), "meshes[0].primitives[0]: takes the model to 200000000 triangles"),
        ("/meshes/0/primitives/0/material", json!(0), "meshes[0].primitives[0].material: 0 is out of range"),
        ("/meshes/0/primitives/0/indices", json!(99), "meshes[0].primitives[0].indices: 99 is out of range"),
        ("/scene", json!(1), "scene: 1 is out of range"),
        ("/scenes/0/nodes", json!([0, 7]), "scenes[0].nodes[1]: 7 is out of range"),
        ("/nodes/0/mesh", json!(1), "nodes[0].mesh: 1 is out of range"),
        ("/nodes/2/children", json!([1]), "children: the node is its own ancestor"),
        ("/nodes/0/children", json!([0]), "nodes[0].children: the node is its own ancestor"),
        ("/nodes/0/children", json!([2]), "nodes[1].children[0]: node 2 is already a child of node 0"),
        ("/nodes/0/scale", json!([1, 1e39, 1]), "nodes[0].scale[1]: 1e39 is beyond the limit"),
        ("/nodes/0/scale", json!([1, "NaN", 1]), "nodes[0].scale[1]: invalid type"),
        (
            "/nodes/0/extensions",
            json!({ "KHR_lights_punctual": { "light": "a" } }),
            "nodes[0].extensions.KHR_lights_punctual.light",
        ),
        ("/skins/0/joints", json!([1]), "nodes[0].skin: has 1 joints, and meshes[0] uses 2"),
        ("/skins/0/joints", json!([0, 1, 2]), "skins[0].inverseBindMatrices: has 2 matrices for 3 joints"),
        ("/animations/0/channels/0/target/node", json!(3), "animations[0].channels[0].target.node: 3 is out of range"),
        (
            "/animations/0/samplers/0/interpolation",
            json!("CUBICSPLINE"),
            "animations[0].samplers[0].output: has 8 numbers",
        ),
    ];
    for (pointer, value, expected) in cases {
        assert_fails(with(arm(), pointer, value).read(), expected);
    }
    let stride = "/bufferViews/0/extensions/EXT_meshopt_compression/byteStride";
    assert_fails(with(meshopt_quad(), stride, json!(6)).read(), "EXT_meshopt_compression: its `byteStride`");
}

#[test]
fn bad_numbers_in_a_buffer_are_named_by_their_accessor() {
    for bad in [f32::NAN, f32::INFINITY, 1e20] {
        let mut quad = Gltf::quad();
        quad.attribute("POSITION", &[[0.0; 3], [0.0; 3], [0.0, bad, 0.0], [0.0; 3]]);
        assert_fails(quad.read(), "accessors[3]: element 2 is");
    }
    let mut quad = Gltf::quad();
    quad.animate(0, "scale", "STEP", &[1.0, 0.0], &[[1.0; 3]; 2]);
    assert_fails(quad.read(), "animations[0].samplers[0].input: its times are not in rising order");
}

#[test]
fn a_small_file_cannot_ask_for_much_memory() {
    let zeroes = json!({ "componentType": F32, "type": "VEC3", "count": 90_000_000 });
    let mut quad = Gltf::quad();
    let accessor = quad.push("accessors", zeroes);
    let instancing = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "SCALE": accessor } } });
    assert_fails(with(quad.clone(), "/nodes/0/extensions", instancing).read(), "the limit for its size");
    *quad.primitive() = json!({ "attributes": { "POSITION": accessor } });
    assert_fails(quad.read(), "meshes[0].primitives[0]: takes the model past");
    let count = "/bufferViews/0/extensions/EXT_meshopt_compression/count";
    assert_fails(with(meshopt_quad(), count, json!(1e14)).read(), "the limit for its size");
}

#[test]
fn a_file_that_is_cut_short_or_is_something_else_says_so() {
    let glb = Gltf::quad().glb();
    (4..glb.len()).step_by(7).for_each(|length| assert_fails(read_bytes(&glb[..length]), "is truncated"));
    assert_fails(read_bytes(b""), "is it a glTF model?");
    assert_fails(read_bytes(b"<!DOCTYPE html>"), "is it a glTF model?");
    assert_fails(read_bytes(b"{ \"name\": \"a package\" }"), "is it a glTF model?");
    assert_fails(read_bytes(b"{\n\"asset\": {},\n\"scene\": NaN }"), "m.glb:3: bad JSON");
    assert_fails(read_bytes(b"glTF\x01\0\0\0\0\0\0\0"), "is GLB version 1");
}

#[test]
fn what_can_be_done_without_is_a_warning() {
    let mut quad = arm();
    quad.texture(&[[0; 4]]);
    quad.paint(json!({ "emissiveFactor": [1, 1, 1], "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }));
    let cases = [
        ("/images", json!([{ "uri": "gone.png" }]), "images[0]: the file `gone.png` is missing"),
        ("/images", json!([{ "uri": "http://models.invalid/a.png" }]), "is never fetched"),
        ("/images", json!([{ "uri": "data:image/png;base64,AAAA" }]), "images[0]: image 0: is not a PNG"),
        ("/extensionsUsed", json!(["ACME_fur", "KHR_materials_ior"]), "the extension `ACME_fur` is not supported"),
        ("/animations/0/channels/0/target", json!({ "path": "pointer" }), "animations[0]: animates more than"),
        ("/cameras", json!([{ "type": "perspective" }]), "cameras[0]: has no usable projection"),
    ];
    for (pointer, value, expected) in cases {
        let (file, warnings) = with(quad.clone(), pointer, value).read().unwrap();
        assert!(matches!(&warnings[..], [only] if only.contains("m.glb: ") && only.contains(expected)), "{warnings:?}");
        assert_eq!(file.parts[0].material.color_map.is_none(), pointer == "/images");
    }
}

#[test]
fn a_load_can_be_cancelled() {
    let (folder, mut files) = (tempfile::tempdir().unwrap(), Files::default());
    fs::write(folder.path().join("m.glb"), Gltf::quad().glb()).unwrap();
    files.progress.cancel();
    assert!(files.model(&folder.path().join("m.glb")).is_err_and(|error| error.to_string().contains("cancelled")));
}
