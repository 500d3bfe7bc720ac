//! Containers, accessors, primitives and the hierarchy.

use std::f32::consts::FRAC_1_SQRT_2;

use base64::prelude::*;
use skerry::{
    glam::{Vec2, Vec4},
    scene::Projection,
};

use super::*;
use crate::support::corners_of;

#[test]
fn a_buffer_may_be_a_chunk_a_data_uri_or_a_file_with_an_encoded_name() {
    let (mut quad, folder) = (Gltf::quad(), tempfile::tempdir().unwrap());
    let mesh = quad.part().mesh;
    assert_eq!((positions(&mesh), &mesh.triangles), (CORNERS.into(), &vec![[0, 1, 2], [0, 2, 3]]));
    fs::write(folder.path().join("a bé.bin"), &quad.bin).unwrap();
    // glTF lets an integer have a fraction of zero.
    quad.json["accessors"][0]["count"] = json!(4.0);
    let data = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&quad.bin));
    for (uri, mark) in [(&*data, ""), ("a%20b%C3%A9.bin", "\u{feff}"), ("a bé.bin", "")] {
        quad.json["buffers"][0]["uri"] = uri.into();
        fs::write(folder.path().join("m.GLTF"), format!("{mark}{}", quad.json)).unwrap();
        assert_eq!(positions(&read_path(&folder.path().join("m.GLTF")).unwrap().0.parts[0].mesh), CORNERS);
    }
}

#[test]
fn accessors_may_be_interleaved_and_quantized() {
    let mut quad = Gltf::quad();
    // A position, a gap, a normal, a gap.
    let view = quad.view(&[
        [-3_i16, 0, 0, 9, 0, -32768, 0, 9],
        [5, 0, 0, 9, 0, 0, 32767, 9],
        [5, 7, 0, 9, 1, 0, 0, 9],
        [0; 8],
    ]);
    quad.json["bufferViews"][view]["byteStride"] = 16.into();
    for (index, offset) in [(0, 0), (1, 8)] {
        quad.json["accessors"][index] = json!({
            "bufferView": view,
            "byteOffset": offset,
            "componentType": I16,
            "type": "VEC3",
            "count": 4,
            "normalized": index == 1,
        });
    }
    quad.primitive()["attributes"]["TEXCOORD_0"] = quad.normalized(&[[-128_i8, 127]; 4], I8, "VEC2").into();
    quad.primitive()["attributes"]["TEXCOORD_1"] = quad.normalized(&[[13107_u16, 65535]; 4], U16, "VEC2").into();
    quad.primitive()["attributes"]["COLOR_0"] = quad.normalized(&[[255_u8, 51, 0, 102]; 4], U8, "VEC4").into();
    let mesh = quad.part().mesh;
    assert_eq!(positions(&mesh), [[-3.0, 0.0, 0.0], [5.0, 0.0, 0.0], [5.0, 7.0, 0.0], [0.0; 3]]);
    // The last has none, and gets its face's.
    assert_eq!(Vec::from_iter(mesh.vertices.iter().map(|it| it.normal)), [Vec3::NEG_Y, Vec3::Z, Vec3::X, Vec3::NEG_Z]);
    assert_eq!((mesh.vertices[0].uv, mesh.uv1[3]), (Vec2::new(-1.0, 1.0), Vec2::new(0.2, 1.0)));
    assert_eq!((mesh.vertices[0].color, mesh.alphas[2]), (Vec3::new(1.0, 0.2, 0.0), 0.4));
}

#[test]
fn sparse_values_replace_a_views_or_zeroes() {
    let mut quad = Gltf::quad();
    let (indices, values) = (quad.view(&[1_u8, 3]), quad.view(&[[7.0_f32; 3], [8.0; 3]]));
    quad.json["accessors"][0]["sparse"] = json!({
        "count": 2,
        "indices": { "bufferView": indices, "componentType": U8 },
        "values": { "bufferView": values },
    });
    assert_eq!(positions(&quad.part().mesh), [CORNERS[0], [7.0; 3], CORNERS[2], [8.0; 3]]);
    quad.json["accessors"][0].as_object_mut().unwrap().remove("bufferView");
    assert_eq!(positions(&quad.part().mesh), [[0.0; 3], [7.0; 3], [0.0; 3], [8.0; 3]]);
}

#[test]
fn every_mode_becomes_a_list() {
    let mesh = |mode: u32| {
        let mut quad = Gltf::quad();
        quad.primitive()["mode"] = mode.into();
        quad.primitive().as_object_mut().unwrap().remove("indices");
        quad.part().mesh
    };
    assert_eq!(mesh(0).points, [0, 1, 2, 3]);
    assert_eq!(mesh(1).lines, [[0, 1], [2, 3]]);
    assert_eq!(mesh(2).lines, [[0, 1], [1, 2], [2, 3], [3, 0]]);
    assert_eq!(mesh(3).lines, [[0, 1], [1, 2], [2, 3]]);
    assert_eq!(mesh(4).triangles, [[0, 1, 2]]);
    assert_eq!(mesh(5).triangles, [[0, 1, 2], [1, 3, 2]]);
    assert_eq!(mesh(6).triangles, [[1, 2, 0], [2, 3, 0]]);
}

#[test]
fn a_primitive_keeps_only_the_vertices_that_it_uses() {
    for count in [10, 1000] {
        let mut quad = Gltf::quad();
        quad.attribute("POSITION", &Vec::from_iter((0..count).map(|it| [it as f32, 0.0, 0.0])));
        quad.attribute("NORMAL", &vec![[0.0, 0.0, 1.0]; count]);
        quad.primitive()["indices"] = quad.accessor(&[9_u32, 2, 5], U32, "SCALAR").into();
        let mesh = quad.part().mesh;
        assert_eq!(
            (mesh.vertices.len(), corners_of(&mesh).next().unwrap().map(|it| it.position.x)),
            (3, [9.0, 2.0, 5.0])
        );
    }
}

#[test]
fn missing_normals_are_flat() {
    let mut quad = Gltf::quad();
    quad.primitive()["attributes"].as_object_mut().unwrap().remove("NORMAL");
    assert_eq!(quad.part().mesh.vertices.len(), 4);
    quad.attribute("POSITION", &[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    quad.attribute("TEXCOORD_1", &UVS);
    let mesh = quad.part().mesh;
    assert_eq!(Vec::from_iter(corners_of(&mesh).map(|it| it.map(|it| it.normal))), [[Vec3::Z; 3], [Vec3::X; 3]]);
    assert_eq!(mesh.triangles[1].map(|index| mesh.uv1[index as usize].to_array()), [UVS[0], UVS[2], UVS[3]]);
}

#[test]
fn tangents_are_the_files_or_are_made_for_a_normal_map() {
    let mut quad = Gltf::quad();
    quad.attribute("TEXCOORD_0", &UVS);
    assert!(quad.part().mesh.tangents.is_empty());
    let index = quad.texture(&[[128, 128, 255, 255]]);
    quad.paint(json!({ "normalTexture": { "index": index } }));
    // Z cross X is Y, which is up the picture.
    assert_eq!(quad.part().mesh.tangents, [Vec4::new(1.0, 0.0, 0.0, 1.0); 4]);
    quad.attribute("TEXCOORD_1", &UVS.map(|[u, v]| [1.0 - u, v]));
    quad.paint(json!({ "normalTexture": { "index": index, "texCoord": 1 } }));
    assert_eq!(quad.part().mesh.tangents, [Vec4::new(-1.0, 0.0, 0.0, -1.0); 4]);
    quad.attribute("TANGENT", &[[0.0, 1.0, 0.0, -1.0]; 4]);
    assert_eq!(quad.part().mesh.tangents, [Vec4::new(0.0, 1.0, 0.0, -1.0); 4]);
}

#[test]
fn the_default_scene_is_shown_through_its_hierarchy() {
    let mut quad = Gltf::quad();
    (quad.json["scenes"], quad.json["scene"]) =
        (json!([{ "nodes": [0] }, { "name": "main", "nodes": [1] }, {}]), 1.into());
    quad.json["nodes"] = json!([
        { "mesh": 0 },
        {
            "name": "arm",
            "translation": [10, 0, 0],
            "rotation": [0, 0, FRAC_1_SQRT_2, FRAC_1_SQRT_2],
            "children": [2, 3, 4],
        },
        { "mesh": 0, "scale": [-2, 1, 1] },
        { "mesh": 0, "matrix": [1, 0, 0, 0, 3, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] },
        { "mesh": 0, "matrix": [0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1] },
    ]);
    let file = quad.load();
    let [mirrored, sheared, swapped] = &file.parts[..] else { panic!("{:?}", file.parts) };
    assert_near(placed(mirrored)[2], [9.0, -4.0, 0.0]);
    assert_near(placed(sheared)[2], [9.0, 5.0, 5.0]);
    assert_near(placed(swapped)[2], [6.0, 2.0, 0.0]);
    assert!(mirrored.transform.matrix3.determinant() < 0.0 && Arc::ptr_eq(&mirrored.mesh, &sheared.mesh));
    assert_near(file.bounds[0].as_vec3(), [6.0, -4.0, 0.0]);
    assert_near(file.bounds[1].as_vec3(), [10.0, 5.0, 5.0]);
    assert_eq!((&*file.model.nodes[1].name, &*file.model.scenes[1].name), ("arm", "main"));
}

#[test]
fn a_hierarchy_may_be_deeper_than_the_call_stack() {
    let mut quad = Gltf::quad();
    quad.json["nodes"] = (1..=20_000).map(|next| json!({ "translation": [1, 0, 0], "children": [next] })).collect();
    quad.push("nodes", json!({ "mesh": 0 }));
    assert_eq!(quad.part().transform.translation.x, 20_000.0);
}

#[test]
fn instances_lie_within_their_node() {
    let mut quad = Gltf::quad();
    let attributes = json!({
        "TRANSLATION": quad.floats(&[[0.0, 0.0, 1.0], [0.0, 0.0, 2.0]]),
        "ROTATION": quad.normalized(&[[0_i8, 0, 0, 127], [0, 0, 127, 0]], I8, "VEC4"),
        "SCALE": quad.floats(&[[1.0; 3], [3.0; 3]]),
    });
    quad.json["nodes"][0] = json!({
        "mesh": 0,
        "scale": [10, 10, 10],
        "extensions": { "EXT_mesh_gpu_instancing": { "attributes": attributes } },
    });
    let corners = Vec::from_iter(quad.load().parts.iter().map(|part| placed(part)[2].to_array()));
    assert_eq!(corners, [[20.0, 10.0, 10.0], [-60.0, -30.0, 20.0]]);
}

#[test]
fn cameras_and_lights_follow_their_nodes() {
    let mut quad = Gltf::quad();
    quad.json["cameras"] = json!([
        { "type": "perspective", "perspective": { "yfov": 0.5, "znear": 0.25 } },
        { "name": "plan", "type": "orthographic", "orthographic": { "xmag": 4, "ymag": 2, "znear": 0, "zfar": 9 } },
    ]);
    quad.json["extensions"]["KHR_lights_punctual"]["lights"] = json!([
        { "type": "spot", "intensity": 400, "color": [1, 0.5, 0], "spot": { "innerConeAngle": 0.1 } },
        { "type": "point", "range": 3 },
        { "type": "directional", "intensity": 900 },
    ]);
    let light = |index: usize| json!({ "KHR_lights_punctual": { "light": index } });
    quad.json["nodes"] = json!([
        {
            "mesh": 0,
            "translation": [0, 5, 0],
            "rotation": [-FRAC_1_SQRT_2, 0, 0, FRAC_1_SQRT_2],
            "scale": [2, 2, 2],
            "children": [1, 2, 3],
        },
        { "name": "eye", "camera": 0, "translation": [1, 0, 0], "extensions": light(0) },
        { "camera": 1, "extensions": light(1) },
        { "extensions": light(2) },
    ]);
    let model = quad.load().model.clone();
    let (lights, suns, cameras) =
        (model.lights(&model.rest_pose()), model.suns(&model.rest_pose()), model.cameras(&model.rest_pose()));
    let (cone, eye) = (lights[0].cone.unwrap(), cameras[0].1);
    for down in [cone.direction, suns[0].direction, (eye.target - eye.eye).normalize()] {
        assert_near(down, [0.0, -1.0, 0.0]);
    }
    [lights[0].position, eye.eye].into_iter().for_each(|it| assert_near(it, [2.0, 5.0, 0.0]));
    assert_near([cone.inner_angle, cone.outer_angle, eye.fov], [5.7296, 45.0, 28.6479]);
    assert_eq!((lights[0].candela, lights[0].range, lights[0].color.y, suns[0].lux), (400.0, 200.0, 0.5, 900.0));
    assert_eq!((lights[1].candela, lights[1].range, lights[1].cone), (1.0, 3.0, None));
    let plan = cameras[1].1;
    assert_eq!(
        (plan.projection, plan.far, eye.near),
        (Projection::Orthographic { height: 4.0 }, Some(9.0), Some(0.25))
    );
    assert_eq!(model.nodes[2].camera.as_ref().unwrap().aspect_ratio, Some(2.0));
    assert_near(plan.axes()[1], [0.0, 0.0, -1.0]);
    assert_eq!([cameras[0].0, cameras[1].0], ["eye", "plan"]);
}
