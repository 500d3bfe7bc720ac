//! What is exported reads back as it was, in Skerry and in assimp. No device is needed.

use std::{fs, process::Command, sync::Arc};

use fastrand::Rng;
use serde_json::Value;
use skerry::{
    formats::{load_obj, save_obj},
    glam::{Affine3A, Quat, UVec2, Vec3},
    scene::{Material, Object, Picture, Shape, Vertex},
};
use tempfile::tempdir;

use crate::support::*;

const SHAPES: [Shape; 5] = [Shape::Cube, Shape::Cone, Shape::Prism(3), Shape::Frustum(7), Shape::Plane];

fn random_object(rng: &mut Rng, name: String) -> Object {
    let mut map = || {
        rng.bool().then(|| Arc::new(Picture::new("../map", UVec2::ONE, vec![[(); 4].map(|()| rng.u8(..))]).unwrap()))
    };
    let mut material = Material::default();
    [material.color_map, material.normal_map, material.roughness_map, material.metallic_map, material.emission_map] =
        [(); 5].map(|()| map());
    let (mut mesh, is_painted) = (SHAPES[rng.usize(..SHAPES.len())].mesh(), rng.bool());
    material.name = Some(name.into());
    material.unlit = rng.bool();
    material.cutout = rng.bool() && material.color_map.is_some();
    let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
    // Black and opaque are common, and are where the format's habits bite.
    material.color = (point().round() * point()).extend((point().x * 2.0 + 0.01).min(1.0));
    material.emission = point().round() * 5000.0;
    material.roughness = point().x;
    material.metallic = point().y;
    mesh.name = "a # b\nf 1 2".into();
    mesh.vertices.iter_mut().filter(|_| is_painted).for_each(|vertex| vertex.color = point());
    let scale = (point() * 3.0 + 0.2) * (point() - 0.4).signum();
    let pose =
        Affine3A::from_scale_rotation_translation(scale, Quat::from_scaled_axis(point() * 6.0), point() * 20.0 - 10.0);
    Object::new(Arc::new(mesh), material, pose)
}

#[test]
fn random_objects_read_back_posed_with_their_materials() {
    let folder = tempdir().unwrap();
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let objects: Vec<_> =
            (0..rng.u8(1..4)).map(|index| random_object(&mut rng, format!("{index} #\nKd 0"))).collect();
        save_obj(&objects, folder.path().join("my #1 plane.obj")).unwrap();
        let read = load_obj(folder.path().join("my #1 plane.obj")).unwrap();
        assert_eq!(read.len(), objects.len());
        for (Object { mesh, material, transform, .. }, after) in objects.iter().zip(&read) {
            let maps = |it: &Material| {
                [&it.color_map, &it.normal_map, &it.roughness_map, &it.metallic_map, &it.emission_map]
                    .map(|map| map.as_ref().map(|map| map.pixels()[0]))
            };
            let values = |it: &Material| {
                (it.color, it.roughness, it.metallic, it.emission.round(), it.unlit, it.cutout, maps(it))
            };
            assert_eq!(values(&after.material), values(material), "seed {seed}");
            assert_eq!(after.mesh.triangles.len(), mesh.triangles.len());
            for (mut before, [a, b, c]) in corners_of(mesh).zip(corners_of(&after.mesh)) {
                if transform.matrix3.determinant() < 0.0 {
                    before.reverse();
                }
                let is_same = |(before, after): (&Vertex, Vertex)| {
                    let normal = (transform.matrix3.inverse().transpose() * before.normal).normalize();
                    let is_placed = transform.transform_point3(before.position).abs_diff_eq(after.position, 1e-5);
                    is_placed
                        && normal.abs_diff_eq(after.normal, 1e-4)
                        && before.uv.abs_diff_eq(after.uv, 1e-6)
                        && before.color == after.color
                };
                assert!(before.iter().zip([a, b, c]).all(is_same), "seed {seed}");
                assert!(
                    (b.position - a.position).cross(c.position - a.position).dot(a.normal) > 0.0,
                    "seed {seed} is inside out"
                );
            }
        }
    }
}

#[test]
fn similar_names_do_not_write_over_each_other() {
    let folder = tempdir().unwrap();
    let names = ["a b.obj", "a_b.obj", "a#b.obj"];
    for (index, name) in names.iter().enumerate() {
        let cubes =
            [0.5, 1.0].map(|alpha| solid(Shape::Cube, matte(Vec3::AXES[index].extend(alpha)), Vec3::ONE, Vec3::ZERO));
        save_obj(&cubes, folder.path().join(name)).unwrap();
    }
    for (index, name) in names.iter().enumerate() {
        let colors: Vec<_> =
            load_obj(folder.path().join(name)).unwrap().iter().map(|part| part.material.color).collect();
        assert_eq!(colors, [0.5, 1.0].map(|alpha| Vec3::AXES[index].extend(alpha)));
    }
}

#[test]
fn an_exported_scene_is_the_same_to_info_and_to_assimp() {
    let folder = tempdir().unwrap();
    let crate_model = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/models/crate.obj");
    let scene = format!(
        "version = 1\n[[object]]\nscale = [-2, 3, 4]\nposition = [10, 0, 0]\ncolor = [1, 0, 0, 0.5]\n[[object]]\nmesh = '{crate_model}'\n[[light]]"
    );
    fs::write(folder.path().join("s.toml"), scene).unwrap();
    succeed(folder.path(), "export s.toml --out out/s.obj");
    let [before, after]: [Value; 2] = ["s.toml", "out/s.obj"]
        .map(|name| serde_json::from_str(&succeed(folder.path(), &format!("info {name} --json"))).unwrap());
    assert_eq!(
        (&before["triangles"], &after["bounds"]["max"]),
        (&after["triangles"], &serde_json::json!([11.0, 1.5, 2.0]))
    );
    assert!((before["area"].as_f64().unwrap() - after["area"].as_f64().unwrap()).abs() < 1e-4);

    let assimp = Command::new("assimp").args(["info", "out/s.obj", "--raw"]).current_dir(folder.path()).output();
    let (status, report, _) = outcome(assimp.expect("assimp is needed"));
    let report = report.split_whitespace().collect::<Vec<_>>().join(" ");
    let facts = [
        &format!("Faces: {} ", before["triangles"]),
        "Maximum point (11.000000 1.500000 2.000000)",
        "'crate'",
        "'s-texture-1.png'",
    ];
    assert!(status == Some(0) && facts.iter().all(|fact| report.contains(fact)), "{report}");
}

#[test]
fn a_model_far_from_the_origin_is_exported_where_it_was_and_as_it_was() {
    let folder = tempdir().unwrap();
    fs::write(
        folder.path().join("far.obj"),
        "v 500000.1 5400000.2 12.5\nv 500000.4 5400000.2 12.5\nv 500000.4 5400000.4 12.5\nf 1 2 3",
    )
    .unwrap();
    succeed(folder.path(), "export far.obj --out copy.obj");
    let info = succeed(folder.path(), "info copy.obj");
    assert!(info.contains("area       0.03\nmin        500000.1 5400000.2 12.5\n"), "{info}");
}

#[test]
fn an_export_never_writes_over_its_own_source_or_a_library_that_is_not_its_own() {
    let folder = tempdir().unwrap();
    let files =
        [("m.obj", "mtllib lib.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3"), ("lib.mtl", "newmtl a\nKd 1 0 0")];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let (status, _, error) = outcome(skerry(folder.path(), "export m.obj --out ./m.obj").output().unwrap());
    assert!(status == Some(1) && error.contains("choose another name"), "{error}");
    (0..2).for_each(|_| drop(succeed(folder.path(), "export m.obj --out lib.obj")));
    assert!(files.iter().all(|(name, text)| fs::read_to_string(folder.path().join(name)).unwrap() == *text));
    assert_eq!(load_obj(folder.path().join("lib.obj")).unwrap()[0].material.color, Vec3::X.extend(1.0));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}
