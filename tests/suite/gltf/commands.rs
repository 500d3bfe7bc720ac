//! A glTF model in the commands and in a scene file.

use skerry::{
    formats::{load_model, load_obj, load_scene},
    glam::Vec2,
};

use super::{animation::arm, *};
use crate::support::{corners_of, succeed};

pub(super) fn folder_with(gltf: &Gltf) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.glb"), gltf.glb()).unwrap();
    folder
}

#[test]
fn info_counts_every_instance_and_lists_the_clips() {
    let mut quad = Gltf::quad();
    quad.paint(json!({ "name": "paint", "pbrMetallicRoughness": { "baseColorFactor": [0.1, 0.2, 0.3, 0.4] } }));
    quad.json["nodes"] = json!([{
        "mesh": 0,
        "children": [1, 2] }, { "mesh": 0,
        "scale": [3, 3, 3] }, { "mesh": 0,
        "scale": [-1, 5, 1],
    }]);
    quad.animate(1, "scale", "STEP", &[0.0, 1.5], &[[1.0; 3]; 2]);
    let info: Value = serde_json::from_str(&succeed(folder_with(&quad).path(), "info m.glb --json")).unwrap();
    assert_eq!((&info["triangles"], &info["area"]), (&json!(6), &json!(30.0)));
    assert_eq!(info["bounds"], json!({ "min": [-2.0, 0.0, 0.0], "max": [6.0, 5.0, 0.0] }));
    assert_eq!(info["materials"], json!([{ "name": "paint", "color": [0.1, 0.2, 0.3, 0.4], "has_texture": false }]));
    assert_eq!(info["animations"], json!([{ "name": "scale", "seconds": 1.5 }]));
}

#[test]
fn a_scene_file_places_a_model_with_its_lights() {
    let mut quad = Gltf::quad();
    quad.json["extensions"]["KHR_lights_punctual"]["lights"] =
        json!([{ "type": "point" }, { "type": "directional", "intensity": 7 }]);
    let light =
        |index: usize| json!({ "translation": [1, 0, 0], "extensions": { "KHR_lights_punctual": { "light": index } } });
    quad.json["nodes"] = json!([{ "mesh": 0, "translation": [0, 1, 0], "children": [1, 2] }, light(0), light(1)]);
    let folder = folder_with(&quad);
    let scene = |rest: &str| {
        let text =
            format!("version = 1\n[[object]]\nmesh = 'm.glb'\nposition = [0, 0, 9]\nrotation = [0, 90, 0]\n{rest}");
        fs::write(folder.path().join("s.toml"), text).unwrap();
        load_scene(folder.path().join("s.toml")).unwrap()
    };
    let dark = scene("[[light]]\ncandela = 5\n[environment]\nbackground = [0, 0, 0]");
    assert_near(placed(&dark.scenery[0])[2], [0.0, 2.0, 7.0]);
    assert_near(dark.lights[1].position, [0.0, 1.0, 8.0]);
    assert_near(dark.sun.unwrap().direction, [-1.0, 0.0, 0.0]);
    assert_eq!(
        (dark.lights[0].candela, dark.sun.unwrap().lux, scene("[sun]\nlux = 3").sun.unwrap().lux),
        (5.0, 7.0, 3.0)
    );
}

#[test]
fn obj_export_bakes_the_pose_and_the_texture_transform() {
    let mut arm = arm();
    arm.json["nodes"][2]["translation"] = json!([1, 0, 4]);
    arm.attribute("TEXCOORD_0", &UVS);
    let index = arm.texture(&[[0, 100, 200, 255]]);
    let moved = json!({ "index": index, "extensions": { "KHR_texture_transform": { "offset": [3, 0] } } });
    arm.paint(json!({ "pbrMetallicRoughness": { "baseColorTexture": moved, "metallicRoughnessTexture": moved } }));
    let folder = folder_with(&arm);
    succeed(folder.path(), "export m.glb --out out.obj");
    let part = load_obj(folder.path().join("out.obj")).unwrap().remove(0);
    let [_, wrist, elbow] = corners_of(&part.mesh).next().unwrap();
    assert_eq!((wrist.position.z, elbow.position.z, elbow.uv), (4.0, 2.0, Vec2::new(4.0, 0.0)));
    assert_eq!(
        [part.material.roughness_map, part.material.metallic_map].map(|map| map.unwrap().pixels()[0][1]),
        [100, 200]
    );
    assert_eq!(load_model(folder.path().join("out.obj")).unwrap().nodes[0].primitives.len(), 1);
}

#[test]
fn a_lone_model_is_framed_wherever_its_nodes_put_it() {
    let mut quad = Gltf::quad();
    quad.json["nodes"][0] = json!({ "mesh": 0, "translation": [1e6, -40, 7], "scale": [30, 30, 30] });
    let green = json!({ "baseColorFactor": [0, 1, 0, 1] });
    quad.paint(json!({ "pbrMetallicRoughness": green, "extensions": { "KHR_materials_unlit": {} } }));
    let folder = folder_with(&quad);
    succeed(folder.path(), "render m.glb --out a.png --size 48x48 --quality low --validate");
    let picture = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
    let is_green = |x, y| matches!(picture.get_pixel(x, y).0, [0..100, 150..=255, 0..100]);
    assert!(is_green(24, 24) && !is_green(24, 3) && !is_green(1, 24));
}
