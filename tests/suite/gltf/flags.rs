//! The flags for a lone model.

use image::RgbImage;
use skerry::glam::Vec2;

use super::{commands::folder_with, *};
use crate::support::{outcome, read_json, skerry, succeed};

const SIDE: u32 = 48;

fn unlit(surface: Value) -> Value {
    json!({ "pbrMetallicRoughness": surface, "doubleSided": true, "extensions": { "KHR_materials_unlit": {} } })
}

/// From (10, 20, -30) to (30, 30, -30), so that the file's coordinates are far from the fitted ones.
fn green_quad() -> Gltf {
    let mut quad = Gltf::quad();
    quad.json["nodes"][0] = json!({ "mesh": 0, "translation": [10, 20, -30], "scale": [10, 10, 10] });
    quad.paint(unlit(json!({ "baseColorFactor": [0, 1, 0, 1] })));
    quad
}

fn add_root(gltf: &mut Gltf, node: Value) {
    let node = gltf.push("nodes", node);
    gltf.json["scenes"][0]["nodes"].as_array_mut().unwrap().push(node.into());
}

/// In a skybox of one colour.
fn draw(gltf: &Gltf, sky: [u8; 3], flags: &str) -> RgbImage {
    let folder = folder_with(gltf);
    RgbImage::from_pixel(8, 4, sky.into()).save(folder.path().join("sky.png")).unwrap();
    let command = format!("render m.glb --out a.png --size {SIDE}x{SIDE} --quality low --skybox sky.png {flags}");
    succeed(folder.path(), &command);
    image::open(folder.path().join("a.png")).unwrap().into_rgb8()
}

/// The corners of what is green, from -1 to 1 with Y up.
#[track_caller]
fn assert_green_within(gltf: &Gltf, flags: &str, expected: [[f32; 2]; 2]) {
    let picture = draw(gltf, [0; 3], flags);
    let green = picture.enumerate_pixels().filter(|(_, _, it)| it.0[1] > 150);
    let points = green.map(|(x, y, _)| Vec2::new(x as f32, (SIDE - 1 - y) as f32));
    let (min, max) = points.fold((Vec2::MAX, Vec2::MIN), |(min, max), it| (min.min(it), max.max(it + 1.0)));
    let found = [min, max].map(|it| it / SIDE as f32 * 2.0 - 1.0);
    let is_near = |at: usize| found[at].abs_diff_eq(expected[at].into(), 2.5 / SIDE as f32);
    assert!(is_near(0) && is_near(1), "{flags}: {found:?} is not {expected:?}");
}

#[test]
fn the_eye_and_the_target_are_in_the_files_coordinates_whichever_axis_is_up() {
    // From this far, the 35 degrees take in 25 units to each side.
    let distance = 25.0 / 17.5_f32.to_radians().tan();
    let behind = format!("--eye 10,20,{} --target 10,20,-30", -30.0 - distance);
    assert_green_within(&green_quad(), &behind, [[-0.8, 0.0], [0.0, 0.4]]);

    let mut standing = green_quad();
    standing.json["nodes"][0]["translation"] = json!([-10, 5, 100]);
    standing.json["nodes"][0]["rotation"] = json!([0.5_f32.sqrt(), 0, 0, 0.5_f32.sqrt()]);
    let flags = format!("--up z --eye -10,{},100 --target -10,5,100", 5.0 - distance);
    assert_green_within(&standing, &flags, [[0.0, 0.0], [0.8, 0.4]]);
}

#[test]
fn a_files_cameras_see_what_they_were_aimed_at_and_a_clip_moves_it() {
    let mut quad = green_quad();
    let lens = json!({ "yfov": std::f32::consts::FRAC_PI_2, "znear": 1 });
    let slab = json!({ "xmag": 25, "ymag": 25, "znear": 20, "zfar": 30 });
    quad.json["cameras"] = json!([
        { "name": "wide", "type": "perspective", "perspective": lens },
        { "type": "orthographic", "orthographic": slab },
    ]);
    add_root(&mut quad, json!({ "camera": 0, "translation": [10, 20, -5] }));
    let on_its_side = [0.0, 0.0, 0.5_f32.sqrt(), 0.5_f32.sqrt()];
    add_root(&mut quad, json!({ "camera": 1, "translation": [10, 20, -5], "rotation": on_its_side }));
    quad.animate(0, "translation", "LINEAR", &[0.0, 2.0], &[[10.0, 20.0, -30.0], [-10.0, 0.0, -30.0]]);
    assert_green_within(&quad, "--camera wide", [[0.0, 0.0], [0.8, 0.4]]);
    assert_green_within(&quad, "--camera 1 --up z", [[0.0, -0.8], [0.4, 0.0]]);
    assert_green_within(&quad, "--camera 0 --animation translation --time 1", [[-0.4, -0.4], [0.4, 0.0]]);

    let folder = folder_with(&quad);
    succeed(folder.path(), "bench m.glb --animation 0 --frames 3 --size 32x32 --quality low --json b.json --validate");
    assert_eq!(read_json(folder.path().join("b.json"))["frames"], 3);
}

#[test]
fn the_filter_decides_whether_texels_blend() {
    let mut quad = Gltf::quad();
    quad.attribute("TEXCOORD_0", &UVS);
    let index = quad.texture(&[[255, 0, 0, 255], [0, 255, 0, 255]]);
    quad.paint(unlit(json!({ "baseColorTexture": { "index": index } })));
    let blended = |filter: &str| {
        let picture = draw(&quad, [0; 3], &format!("--eye 1,0.5,3 --filter {filter}"));
        (0..SIDE).filter(|x| matches!(picture.get_pixel(*x, SIDE / 2).0, [70..=255, 70..=255, _])).count()
    };
    let [nearest, linear] = ["nearest", "linear"].map(blended);
    assert!(nearest <= 2 && linear > 12, "{nearest} and {linear}");
}

#[test]
fn a_skybox_lies_behind_the_model_and_lights_it_and_so_do_its_own_lights_of_any_strength() {
    let mut quad = Gltf::quad();
    quad.paint(json!({ "pbrMetallicRoughness": { "metallicFactor": 0 } }));
    let (flags, middle) = ("--eye 1,0.5,6", |picture: &RgbImage| picture.get_pixel(SIDE / 2, SIDE / 2).0);
    let picture = draw(&quad, [0, 0, 200], flags);
    for pixel in [middle(&picture), picture.get_pixel(SIDE / 2, SIDE - 2).0] {
        assert!(matches!(pixel, [0..80, 0..80, 140..=255]), "{pixel:?}");
    }
    add_root(&mut quad, json!({ "translation": [1, 0.5, 2], "extensions": { "KHR_lights_punctual": { "light": 0 } } }));
    for (kind, intensity) in [("point", 1.0), ("spot", 1e6), ("directional", 2.0)] {
        quad.json["extensions"]["KHR_lights_punctual"]["lights"] =
            json!([{ "type": kind, "intensity": intensity, "color": [1, 0, 0] }]);
        let pixel = middle(&draw(&quad, [0; 3], flags));
        assert!(matches!(pixel, [120..250, 0..80, 0..80]), "{kind}: {pixel:?}");
    }
}

#[test]
fn wrong_flags_are_told_before_a_device_or_a_window_is_opened() {
    let mut quad = Gltf::quad();
    quad.animate(0, "scale", "STEP", &[0.0], &[[1.0; 3]]);
    let folder = folder_with(&quad);
    for (args, status, message) in [
        ("render m.glb --out a.png --animation Run", 1, "m.glb: has no animation \"Run\"; it has 0 \"scale\""),
        ("view m.glb --animation 1", 1, "has no animation \"1\""),
        ("graph m.glb --camera 0", 1, "has no camera \"0\"; it has none"),
        ("bench m.glb --skybox gone.hdr", 1, "gone.hdr: cannot be read"),
        ("view m.glb --skybox gone.hdr", 1, "gone.hdr: cannot be read"),
        ("graph m.glb --eye 1e30,0,0", 1, "too far apart"),
        ("graph s.toml --up y", 2, "--up needs a glTF or OBJ model, not a scene file"),
        ("bench --shot well --time 1", 2, "--time needs"),
        ("view --filter nearest", 2, "--filter needs"),
        ("graph m.glb --eye 1,2", 2, "three numbers"),
        ("graph m.glb --target nan,0,0", 2, "three numbers"),
        ("graph m.glb --eye -1,0,0 --target -1,0,0", 2, "the same point"),
        ("graph m.glb --time -1", 2, "0 or more"),
    ] {
        let (found, _, error) = outcome(skerry(folder.path(), args).output().unwrap());
        assert!(found == Some(status) && error.contains(message), "{args}: {found:?} {error}");
    }
}
