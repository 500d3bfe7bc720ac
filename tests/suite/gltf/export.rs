//! What is written as GLB reads back the same.

use skerry::{
    formats::{load_model, load_scene, model_of, save_glb},
    glam::{Affine3A, UVec2},
    scene::{Material, Model, Scene, Shape},
};

use super::{animation::arm, commands::folder_with, *};
use crate::support::{outcome, painted, skerry, succeed};

/// The model, which must have no warnings, and its JSON.
fn opened(path: &Path) -> (Arc<Model>, Value) {
    let (bytes, (file, warnings)) = (fs::read(path).unwrap(), read_path(path).unwrap());
    assert_eq!(warnings, [""; 0]);
    let length = u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
    (file.model.clone(), serde_json::from_slice(&bytes[20..20 + length]).unwrap())
}

fn round_trip(model: &Model) -> (Arc<Model>, Value) {
    let folder = tempfile::tempdir().unwrap();
    save_glb(model, folder.path().join("out.glb")).unwrap();
    opened(&folder.path().join("out.glb"))
}

fn at_rest(model: &Model) -> Vec<Object> {
    model.objects(&model.rest_pose())
}

#[track_caller]
fn assert_same_shape(found: &[Object], expected: &[Object]) {
    let corners = |objects: &[Object]| -> Vec<Vec3> {
        let of = |it: &Object| {
            let (mesh, points) = (&it.mesh, placed(it));
            let indices = mesh.triangles.as_flattened().iter().chain(mesh.lines.as_flattened()).chain(&mesh.points);
            indices.map(|index| points[*index as usize]).collect::<Vec<_>>()
        };
        objects.iter().flat_map(of).collect()
    };
    let (found, expected) = (corners(found), corners(expected));
    assert!(found.len() == expected.len() && !found.is_empty());
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected.into()));
}

#[test]
fn a_hierarchy_keeps_its_names_shears_instances_and_shared_meshes() {
    let mut quad = Gltf::quad();
    let mut lines = quad.json["meshes"][0].clone();
    lines["primitives"][0]["mode"] = 1.into();
    quad.push("meshes", lines);
    let places = quad.floats(&[[0.0, 0.0, 1.0], [0.0, 3.0, 2.0]]);
    quad.json["nodes"] = json!([
        { "name": "a \"root\"", "mesh": 0, "scale": [-1, 2, 3], "children": [1, 3] },
        { "mesh": 0, "matrix": [1, 0, 0, 0, 0.7, 1, 0, 0, 0, 0.2, 1, 0, 4, 5, 6, 1], "children": [2] },
        { "mesh": 0, "extensions": { "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": places } } } },
        { "mesh": 1 },
    ]);
    let before = &quad.load().model;
    let (after, json) = round_trip(before);
    assert_same_shape(&at_rest(&after), &at_rest(before));
    assert_eq!((after.nodes[0].name.as_str(), after.nodes[2].instances.len()), ("a \"root\"", 2));
    assert_eq!(json["meshes"].as_array().unwrap().len(), 2);
    assert!(after.nodes.iter().all(|node| node.matrix.is_none()));
    let positions =
        &json["accessors"][json["meshes"][0]["primitives"][0]["attributes"]["POSITION"].as_u64().unwrap() as usize];
    assert_eq!((&positions["min"], &positions["max"]), (&json!([0.0, 0.0, 0.0]), &json!([2.0, 1.0, 0.0])));
}

fn waving_arm() -> Gltf {
    let mut arm = arm();
    arm.primitive()["targets"] = json!([{ "POSITION": arm.floats(&[[0.0, 0.0, 1.0]; 4]) }]);
    arm.animate(0, "weights", "CUBICSPLINE", &[0.0, 1.0], &[[0.0], [0.0], [3.0], [1.0], [1.0], [0.0]]);
    arm
}

#[test]
fn skins_and_morph_targets_move_as_they_did() {
    let before = &waving_arm().load().model;
    let (after, _) = round_trip(before);
    for name in ["rotation", "weights"] {
        let [found, expected] = [&after, before].map(|it| it.objects(&it.pose_at(it.clip(name).unwrap(), 0.4)));
        assert_ne!(placed(&expected[0]), placed(&at_rest(before)[0]));
        assert_same_shape(&found, &expected);
    }
}

#[test]
fn a_material_keeps_every_map_and_extension() {
    let mut quad = Gltf::quad();
    quad.attribute("TEXCOORD_0", &UVS);
    quad.attribute("TEXCOORD_1", &[[0.25, 0.5]; 4]);
    quad.attribute("COLOR_0", &[[0.5, 0.25, 1.0, 0.75]; 4]);
    let [a, b] = [[1, 2, 3, 4], [5, 6, 7, 255]].map(|pixel| quad.texture(&[pixel]));
    let sampler = json!({ "wrapS": 33071, "wrapT": 33648, "magFilter": 9728, "minFilter": 9985 });
    quad.json["textures"][b]["sampler"] = quad.push("samplers", sampler).into();
    let moved = json!({ "KHR_texture_transform": { "offset": [0.5, 0.25], "rotation": 0.5, "scale": [2, 4] } });
    let (a, b) = (json!({ "index": a }), json!({ "index": b, "texCoord": 1 }));
    let written = json!({
        "name": "all",
        "pbrMetallicRoughness": {
            "baseColorFactor": [0.5, 0.25, 1, 1], "baseColorTexture": { "index": 0, "extensions": moved },
            "metallicFactor": 0.75, "roughnessFactor": 0.25, "metallicRoughnessTexture": b,
        },
        "normalTexture": { "index": 0, "scale": 2 }, "occlusionTexture": { "index": 0, "strength": 0.5 },
        "emissiveFactor": [1, 0.5, 0], "emissiveTexture": a, "alphaMode": "MASK", "alphaCutoff": 0.25, "doubleSided": true,
        "extensions": {
            "KHR_materials_emissive_strength": { "emissiveStrength": 4 },
            "KHR_materials_ior": { "ior": 1.25 },
            "KHR_materials_specular": {
                "specularFactor": 0.5, "specularTexture": a, "specularColorFactor": [2, 1, 0], "specularColorTexture": b,
            },
            "KHR_materials_clearcoat": {
                "clearcoatFactor": 0.5, "clearcoatTexture": a, "clearcoatRoughnessFactor": 0.25,
                "clearcoatRoughnessTexture": b, "clearcoatNormalTexture": { "index": 0, "scale": 3 },
            },
            "KHR_materials_sheen": {
                "sheenColorFactor": [0, 1, 0], "sheenColorTexture": b, "sheenRoughnessFactor": 0.5, "sheenRoughnessTexture": a,
            },
            "KHR_materials_transmission": { "transmissionFactor": 0.75, "transmissionTexture": b },
            "KHR_materials_volume": {
                "thicknessFactor": 2, "thicknessTexture": a, "attenuationDistance": 3, "attenuationColor": [1, 0, 0],
            },
        },
    });
    quad.paint(written.clone());
    let (after, json) = round_trip(&quad.load().model);
    assert_equivalent(&json["materials"][0], &written);
    assert_equivalent(&json["samplers"][1], &quad.json["samplers"][0]);
    assert_eq!((json["images"].as_array().unwrap().len(), json["extensionsUsed"].as_array().unwrap().len()), (2, 8));
    let Object { mesh, material, .. } = &at_rest(&after)[0];
    assert_eq!(material.color_map.as_ref().unwrap().pixels(), [[1, 2, 3, 4]]);
    assert_eq!((mesh.uv1[0].x, mesh.alphas[0], mesh.vertices[0].color.y), (0.25, 0.75, 0.25));
}

/// Equal but for rounding.
fn assert_equivalent(found: &Value, expected: &Value) {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) if found.len() == expected.len() => {
            expected.iter().for_each(|(name, expected)| assert_equivalent(&found[name], expected));
        }
        (Value::Array(found), Value::Array(expected)) if found.len() == expected.len() => {
            found.iter().zip(expected).for_each(|(found, expected)| assert_equivalent(found, expected));
        }
        (Value::Number(_), Value::Number(_)) => {
            assert!((found.as_f64().unwrap() - expected.as_f64().unwrap()).abs() < 1e-5, "{found} is not {expected}");
        }
        _ => assert_eq!(found, expected),
    }
}

#[test]
fn separate_roughness_and_metalness_maps_are_packed() {
    let rough = painted(UVec2::new(2, 1), |at| [0, 10 + at.x as u8, 0]);
    let metal = Material::default().with_metallic(1.0).with_roughness_map(rough);
    let both = metal.clone().with_metallic_map(painted(UVec2::ONE, |_| [0, 99, 0]));
    let cube = Arc::new(Shape::Cube.mesh());
    let scene =
        Scene::default().with_scenery([metal, both].map(|it| Object::new(cube.clone(), it, Affine3A::IDENTITY)));
    let parts = at_rest(&round_trip(&model_of(&scene)).0);
    let pixels = |at: usize| parts[at].material.metallic_map.as_ref().unwrap().pixels();
    assert_eq!(
        [0, 1].map(pixels),
        [[[255, 10, 255, 255], [255, 11, 255, 255]], [[255, 10, 99, 255], [255, 11, 99, 255]]]
    );
    assert!(Arc::ptr_eq(&parts[0].mesh, &parts[1].mesh));
}

#[test]
fn a_scene_file_keeps_its_objects_paint_clips_lights_and_camera() {
    let folder = folder_with(&waving_arm());
    let text = "version = 1
        camera = { eye = [1, 2, 3], target = [0, 1, 0], fov = 50, roll = 10 }
        sun = { direction = [0, -3, 4], lux = 900 }
        light = [{ position = [0, 4, 0], direction = [1, 0, 0], outer_angle = 40, color = [2, 1, 0], candela = 7 }]
        object = [
            { name = 'left', mesh = 'm.glb', rotation = [0, 30, 0], pivot = [1, 0, 0], color = [1, 0, 0, 1] },
            { mesh = 'm.glb', position = [5, 0, 0], scale = [1, 2, 3] },
            { shape = 'cone' },
            { shape = 'cone', position = [0, 0, 2] },
        ]";
    fs::write(folder.path().join("s.toml"), text).unwrap();
    succeed(folder.path(), "export s.toml --out out/s.GLB");
    let (scene, (model, json)) =
        (load_scene(folder.path().join("s.toml")).unwrap(), opened(&folder.path().join("out/s.GLB")));
    let (parts, pose) = (at_rest(&model), model.rest_pose());
    assert_same_shape(&parts, &scene.scenery);
    assert!(Arc::ptr_eq(&parts[0].mesh, &parts[1].mesh) && json["meshes"].as_array().unwrap().len() == 3);
    assert_eq!((parts[0].material.color.y, parts[1].material.color.y), (0.0, 1.0));
    assert!(model.nodes.iter().any(|node| node.name == "left"));
    assert_eq!(model.clips.iter().map(|clip| clip.channels.len()).collect::<Vec<_>>(), [2, 2]);

    let (camera, sun, light) = (model.cameras(&pose)[0].1, model.suns(&pose)[0], model.lights(&pose)[0]);
    assert_near(camera.eye, [1.0, 2.0, 3.0]);
    assert_near(camera.axes()[2], scene.camera.axes()[2].into());
    assert_near([camera.fov, camera.roll, light.cone.unwrap().outer_angle], [50.0, 10.0, 40.0]);
    assert_near(sun.direction * sun.lux / 900.0, [0.0, -0.6, 0.8]);
    assert_near(light.color * light.candela, [14.0, 7.0, 0.0]);
    assert_near(light.position + light.cone.unwrap().direction, [1.0, 4.0, 0.0]);
}

#[test]
fn an_obj_stays_two_sided_and_a_failure_writes_over_nothing() {
    let folder = folder_with(&Gltf::quad());
    fs::write(folder.path().join("t.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3").unwrap();
    succeed(folder.path(), "export t.obj --out t.glb");
    assert!(at_rest(&opened(&folder.path().join("t.glb")).0)[0].material.double_sided);

    for (args, message) in [("m.glb --out ./m.glb", "choose another name"), ("m.glb --out m.gltf", ".obj or .glb")] {
        let (status, _, error) = outcome(skerry(folder.path(), &format!("export {args}")).output().unwrap());
        assert!(status == Some(1) && error.contains(message), "{error}");
    }
    let path = folder.path().join("m.glb");
    let refusal = |spoil: fn(&mut Model)| {
        let mut model = load_model(&path).unwrap();
        spoil(&mut model);
        save_glb(&model, &path).unwrap_err().to_string()
    };
    assert!(
        refusal(|it| it.nodes[0].transform.scale.y = f32::NAN).ends_with("nodes[0].scale[1]: a number is not finite")
    );
    assert!(refusal(|it| it.nodes[0].children.push(7)).contains("node 7"));
    assert_eq!(fs::read(path).unwrap(), Gltf::quad().glb());
}
