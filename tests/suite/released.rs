//! The files in `tests/released` were written by version 0.1.0, and stay as they are: every later version must open
//! them whole. Settings, saves and the editor are tested in `src/app/tests/released.rs`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::{Value, json};
use skerry::{
    formats::{load_obj, load_scene},
    glam::{Affine3A, Quat, UVec2, Vec2, Vec3, Vec4},
    scene::Shape,
};
use tempfile::tempdir;

use crate::support::*;

fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

#[test]
fn the_scene_has_every_value_as_it_is_written() {
    let scene = load_scene(released("scene.toml")).unwrap();
    let (camera, sun, fog) = (&scene.camera, scene.sun.unwrap(), scene.environment.fog.unwrap());
    assert_eq!((camera.eye, camera.target), (Vec3::new(4.0, 2.6, 7.5), Vec3::Y * 0.7));
    assert_eq!([camera.fov, camera.ev100, fog.density, fog.height], [40.0, 13.4, 0.008, 10.0]);
    assert!(sun.direction.abs_diff_eq(Vec3::new(0.4411, -0.7352, -0.5147), 1e-4), "{sun:?}");
    assert_eq!((sun.color, scene.overrides.shadow_distance), (Vec3::new(1.0, 0.95, 0.87), Some(40.0)));

    let turned = Quat::from_rotation_y(28.5_f32.to_radians());
    let objects = [
        (Shape::Plane, Affine3A::from_scale(Vec3::new(4000.0, 1.0, 4000.0)), [0.16, 0.15, 0.135], [0.9, 0.0]),
        (
            Shape::Cube,
            Affine3A::from_rotation_translation(turned, Vec3::new(-1.28, 0.5, 0.0)),
            [0.7, 0.16, 0.1],
            [0.5, 1.0],
        ),
        (Shape::Sphere, Affine3A::from_translation(Vec3::new(1.5, 0.5, 0.0)), [0.1, 0.32, 0.6], [0.5, 0.0]),
    ];
    assert_eq!(scene.scenery.len(), objects.len());
    for (object, (shape, transform, color, finish)) in scene.scenery.iter().zip(objects) {
        assert!(corners_of(&object.mesh).eq(corners_of(&shape.mesh())), "{shape:?}");
        assert!(object.transform.abs_diff_eq(transform, 1e-6), "{shape:?}");
        let material = &object.material;
        assert_eq!((material.color, [material.roughness, material.metallic]), (Vec3::from(color).extend(1.0), finish));
    }
    let [light] = &scene.lights[..] else { panic!("{:?}", scene.lights) };
    assert_eq!((light.position, light.color), (Vec3::new(0.3, 2.227, 0.5), Vec3::new(1.0, 0.8, 0.55)));
    assert!([light.candela, light.range] == [78_000.0, 8.0] && light.cone.is_none(), "{light:?}");
}

#[test]
fn the_exported_model_has_every_corner_its_materials_and_its_texture() {
    let (objects, text) =
        (load_obj(released("exported.obj")).unwrap(), fs::read_to_string(released("exported.obj")).unwrap());
    let rows = |key: &str| -> Vec<Vec<f32>> {
        let rests = text.lines().filter_map(|line| line.strip_prefix(key));
        rests.map(|rest| rest.split([' ', '/']).map(|number| number.parse().unwrap()).collect()).collect()
    };
    let [v, vt, vn, faces] = ["v ", "vt ", "vn ", "f "].map(rows);
    let read: Vec<_> = objects.iter().flat_map(|it| corners_of(&it.mesh).map(|face| (it.transform, face))).collect();
    assert_eq!((read.len(), faces.len()), (24, 24));
    for ((transform, face), written) in read.into_iter().zip(faces) {
        for (corner, indices) in face.into_iter().zip(written.chunks(3)) {
            let [v, vt, vn] = [(&v, 0), (&vt, 1), (&vn, 2)].map(|(rows, at)| &rows[indices[at] as usize - 1]);
            assert!(transform.transform_point3(corner.position).abs_diff_eq(Vec3::from_slice(v), 1e-6), "{corner:?}");
            // OBJ counts V from the bottom.
            assert_eq!((corner.uv, corner.normal), (Vec2::new(vt[0], 1.0 - vt[1]), Vec3::from_slice(vn)));
            assert_eq!(corner.color, Vec3::from_slice(&v[3..]));
        }
    }

    let [mapped, painted] = [0, 1].map(|index| &objects[index].material);
    for (material, name) in [(mapped, "mapped"), (painted, "painted")] {
        assert_eq!((material.name.as_deref(), material.color, material.emission), (Some(name), Vec4::ONE, Vec3::ZERO));
        assert_eq!([material.roughness, material.metallic], [0.5, 0.0]);
    }
    let (map, png) = (mapped.color_map.as_ref().unwrap(), image::open(released("exported-texture-1.png")).unwrap());
    assert!(map.size() == UVec2::splat(32) && map.pixels().as_flattened() == png.into_rgba8().into_raw());
    assert!(painted.color_map.is_none());
}

/// Returns the report, and what was said on standard error.
fn replay(folder: &Path, flags: &str) -> (Value, String) {
    let mut command = skerry(folder, &format!("play sky-run --headless --report report.json --replay {flags}"));
    let (status, _, stderr) = outcome(command.output().unwrap());
    assert_eq!(status, Some(0), "{stderr}");
    (read_json(folder.join("report.json")), stderr)
}

#[test]
fn the_replay_ends_as_it_did_and_only_a_hash_of_todays_kind_is_compared() {
    let (folder, then) = (tempdir().unwrap(), read_json(released("sky-run.report.json")));
    fs::copy(released("sky-run.replay"), folder.path().join("old.json")).unwrap();
    let (now, warnings) = replay(folder.path(), "old.json --record new.json");
    assert_eq!(warnings, "warning: The rules have changed since this replay was recorded, so it may go another way\n");
    for key in ["outcome", "ticks", "seconds", "score", "events"] {
        assert!(!then[key].is_null() && now[key] == then[key], "{key}: {}", now[key]);
    }
    // Platforms round their sines differently.
    let [here, there] = [&now, &then].map(|it| serde_json::from_value::<Vec3>(it["player_position"].clone()).unwrap());
    assert!(here.abs_diff_eq(there, 0.01), "{here}");

    let mut recorded = read_json(folder.path().join("new.json"));
    assert_eq!(recorded["state_hash"], now["state_hash"]);
    recorded["state_hash"] = json!("0000000000000000");
    fs::write(folder.path().join("new.json"), recorded.to_string()).unwrap();
    assert!(replay(folder.path(), "new.json").1.contains("did not end as it was recorded"));
}
