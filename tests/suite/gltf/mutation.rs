//! Damaged files never panic, and whatever loads is safe to draw.

use fastrand::Rng;

use super::{
    animation::arm,
    compression::{basis_quad, draco_quad, etc1s_quad, meshopt_quad},
    *,
};

/// For each sample and each kind of damage. `SKERRY_MUTATIONS` asks for another number.
const ROUNDS: usize = 250;

fn samples() -> [Gltf; 6] {
    let mut rich = arm();
    let (texture, deltas, few) = (rich.texture(&[[1; 4]; 2]), rich.floats(&CORNERS), rich.view(&[1_u8, 2]));
    rich.attribute("TEXCOORD_0", &UVS);
    rich.primitive()["targets"] = json!([{ "POSITION": deltas, "NORMAL": deltas }]);
    rich.json["accessors"][deltas]["sparse"] =
        json!({ "count": 2, "indices": { "bufferView": few, "componentType": U8 }, "values": { "bufferView": 0 } });
    let map =
        json!({ "index": texture, "texCoord": 0, "extensions": { "KHR_texture_transform": { "scale": [1, 2] } } });
    let shine = json!({ "KHR_materials_pbrSpecularGlossiness": { "diffuseTexture": map } });
    rich.paint(json!({ "alphaMode": "MASK", "normalTexture": map, "extensions": shine }));
    rich.primitive()["mode"] = 4.into();
    rich.animate(0, "weights", "CUBICSPLINE", &[0.0], &[[1.0]; 3]);
    rich.json["cameras"] = json!([{ "type": "perspective", "perspective": { "yfov": 1, "znear": 1 } }]);
    rich.json["extensions"]["KHR_lights_punctual"]["lights"] = json!([{ "type": "spot", "range": 1 }]);
    let extensions =
        json!({ "KHR_lights_punctual": { "light": 0 }, "EXT_mesh_gpu_instancing": { "attributes": { "SCALE": 0 } } });
    let matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    let node = rich.push("nodes", json!({ "mesh": 0, "camera": 0, "matrix": matrix, "extensions": extensions }));
    rich.json["nodes"][2]["children"] = json!([node]);
    [rich, draco_quad(), meshopt_quad(), basis_quad(false), basis_quad(true), etc1s_quad()]
}

fn pointers(value: &Value, at: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, it)| pointers(it, format!("{at}/{index}"), all))
        }
        Value::Object(members) => members.iter().for_each(|(key, it)| pointers(it, format!("{at}/{key}"), all)),
        _ => {}
    }
    all.push(at);
}

fn assert_sound(file: &ModelFile) {
    let model = &file.model;
    for pose in model.clips.iter().map(|clip| model.pose_at(clip, 0.3)).chain([model.rest_pose()]) {
        assert_eq!(model.objects(&pose).len(), file.parts.len());
        assert!(model.lights(&pose).iter().all(|light| light.position.is_finite() && light.range > 0.0));
    }
    for Object { mesh, transform, material, .. } in &file.parts {
        let count = mesh.vertices.len();
        let indices = [mesh.triangles.as_flattened(), mesh.lines.as_flattened(), &mesh.points].concat();
        assert!(indices.iter().all(|index| (*index as usize) < count) && transform.is_finite());
        assert!(
            mesh.vertices.iter().all(|it| it.position.is_finite() && it.normal.is_normalized() && it.uv.is_finite())
        );
        let targets =
            mesh.morph_targets.iter().flat_map(|it| [it.positions.len(), it.normals.len(), it.tangents.len()]);
        let streams = [mesh.uv1.len(), mesh.tangents.len(), mesh.alphas.len(), mesh.joints.len(), mesh.weights.len()];
        assert!(targets.chain(streams).all(|length| length == 0 || length == count));
        assert!(material.color_map.iter().all(|it| it.pixels().len() == it.size().element_product() as usize));
    }
}

fn survives(damage: impl Fn(Gltf, &mut Rng) -> Vec<u8>) {
    let rounds = std::env::var("SKERRY_MUTATIONS").map_or(ROUNDS, |it| it.parse().unwrap());
    for (seed, sample) in (0..).zip(samples()) {
        assert_sound(&sample.load());
        let mut random = Rng::with_seed(seed);
        let outcomes = (0..rounds).map(|_| read_bytes(&damage(sample.clone(), &mut random)));
        let loaded = outcomes.flatten().inspect(|(file, _)| assert_sound(file)).count();
        assert!(0 < loaded && loaded < rounds, "{loaded} of {rounds} load, so the damage tests little");
    }
}

#[test]
fn damaged_json() {
    let values = json!([
        null,
        0,
        1,
        2,
        3,
        5,
        6,
        255,
        -1,
        0.5,
        1e-40,
        1e14,
        1e30,
        65536,
        2147483647,
        4294967295_u32,
        U8,
        I16,
        U32,
        F32,
        "",
        "VEC4",
        "MAT4",
        true,
        [],
        {}
    ]);
    survives(|mut gltf, random| {
        for _ in 0..random.usize(1..3) {
            let mut all = Vec::new();
            pointers(&gltf.json, String::new(), &mut all);
            let value = random.choice(values.as_array().unwrap()).unwrap().clone();
            *gltf.json.pointer_mut(&random.choice(all).unwrap()).unwrap() = value;
        }
        gltf.glb()
    });
}

#[test]
fn damaged_bytes() {
    survives(|gltf, random| {
        let mut bytes = gltf.glb();
        let binary = bytes.len() - gltf.bin.len()..bytes.len();
        for _ in 0..random.usize(1..4) {
            let span = [0..20, 0..bytes.len(), binary.clone()][random.usize(..5).min(2)].clone();
            let at = random.usize(span);
            bytes[at] = [0, 0x7f, 0xff, bytes[at] ^ 1 << random.u8(..8), random.u8(..)][random.usize(..5)];
        }
        bytes
    });
}
