//! Scene files and OBJ models, well and badly formed. No device is needed.

use std::fs;

use skerry::{
    formats::{load_obj, load_scene, save_png},
    glam::{UVec2, Vec2, Vec3, Vec4},
    scene::{Object, Picture, Scene, Tonemap},
};
use tempfile::{TempDir, tempdir};

use crate::support::corners_of;

const SCENE: &str = r#"version = 1
[camera]
eye = [1, 2.5, 3]
fov = 40
tonemap = "none"
[environment]
background = [0.1, 0.2, 0.3]
[render]
shadow_cascades = 2
[[object]]
mesh = "models/tile.obj"
position = [1, 2, 3]
rotation = [90, 90, 0]
scale = [1, 2, 1]
roughness = 0.25
[[object]]
shape = "prism"
sides = 5
color = [1, 0, 0, 0.5]
[[light]]
kind = "spot"
outer_angle = 15
"#;

const OBJ: &str =
    "mtllib tile.mtl\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nusemtl red\nf 1/1 2/1 3/2 4/2\n";
const MTL: &str = "newmtl red\nKd 1 0 0\nd 0.5\nPm 1\nmap_Kd dot.png\n";

fn folder(scene: impl AsRef<[u8]>, obj: impl AsRef<[u8]>, mtl: impl AsRef<[u8]>) -> TempDir {
    let folder = tempdir().unwrap();
    save_png(&Picture::new("dot", UVec2::ONE, vec![[1, 2, 3, 4]]).unwrap(), folder.path().join("models/dot.png"))
        .unwrap();
    for (name, bytes) in
        [("scene.toml", scene.as_ref()), ("models/tile.obj", obj.as_ref()), ("models/tile.mtl", mtl.as_ref())]
    {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn load(folder: TempDir) -> Result<Scene, String> {
    let prefix = format!("{}/", folder.path().display());
    load_scene(folder.path().join("scene.toml")).map_err(|error| error.to_string().replace(&prefix, ""))
}

fn model(obj: &str) -> Vec<Object> {
    load_obj(folder("", obj, MTL).path().join("models/tile.obj")).unwrap()
}

fn area(object: &Object) -> f32 {
    corners_of(&object.mesh)
        .map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position).length() / 2.0)
        .sum()
}

fn assert_is_the_scene(scene: &Scene) {
    assert_eq!((scene.camera.eye, scene.camera.fov, scene.camera.ev100), (Vec3::new(1.0, 2.5, 3.0), 40.0, 14.0));
    assert_eq!((scene.camera.tonemap, scene.sun, scene.overrides.shadow_cascades), (Tonemap::None, None, Some(2)));
    let [tile, prism] = &scene.scenery[..] else { panic!("{:?}", scene.scenery) };
    // Scaled to 2, then about X to +Z, then about Y to +X.
    assert!(tile.transform.transform_point3(Vec3::Y).abs_diff_eq(Vec3::new(3.0, 2.0, 3.0), 1e-5));
    assert_eq!((area(tile), tile.material.color), (2.0, Vec4::new(1.0, 0.0, 0.0, 0.5)));
    assert_eq!((tile.material.roughness, tile.material.metallic), (0.25, 1.0));
    assert_eq!(tile.material.color_map.as_ref().unwrap().pixels(), [[1, 2, 3, 4]]);
    assert_eq!((tile.mesh.vertices[0].uv, tile.mesh.vertices[0].normal), (Vec2::Y, Vec3::Z));
    assert_eq!(prism.mesh.triangles.len(), 20);
    let cone = scene.lights[0].cone.unwrap();
    assert_eq!((cone.inner_angle, cone.outer_angle, scene.lights[0].candela), (15.0, 15.0, 1000.0));
}

#[test]
fn a_scene_reads_the_same_in_every_encoding_and_line_ending() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    type Saver<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let savers: [Saver<'_>; 7] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| [b"# caf\xe9\n", text.as_bytes()].concat(),
        &|text| text.replace('\n', " # note\n").into(),
        &|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        &|text| utf16(text, u16::to_le_bytes),
    ];
    for save in savers {
        assert_is_the_scene(&load(folder(save(SCENE), save(OBJ), save(MTL))).unwrap());
    }
}

#[test]
fn only_the_version_is_needed_and_a_sky_brings_its_sun() {
    let scene = load(folder("version = 1", "", "")).unwrap();
    assert!(
        scene.sun.is_some()
            && matches!(scene.environment.background, skerry::scene::Background::Sky)
            && scene.scenery.is_empty()
    );
}

#[test]
fn mistakes_in_a_scene_are_reported_with_their_line() {
    let cases = [
        ("roughness =", "roughnes =", "scene.toml:15: unknown key `roughnes`; the nearest known key is `roughness`"),
        ("[camera]", "[Camera]", "scene.toml:2: unknown key `Camera`; the nearest known key is `camera`"),
        ("\"prism\"", "\"prisn\"", "scene.toml:17: unknown value `prisn`; the nearest known value is `prism`"),
        ("fov = 40", "fov = nan", "scene.toml:4: expected an angle from 0.1 to 179 degrees, found NaN"),
        ("sides = 5", "sides = 4.5", "scene.toml:18: expected a whole number from 3 to 1024, found 4.5"),
        ("[1, 2, 3]", "[1, 2, 3, 4]", "scene.toml:12: expected 3 numbers, found 4"),
        ("[1, 2.5, 3]", "[0, 0, 0]", "scene.toml:2: the camera's `eye` and `target` are the same point"),
        (
            "version = 1",
            "version = 2\nnew = true",
            "scene.toml:1: this is format version 2; this program reads version 1",
        ),
        ("version = 1", "", "scene.toml:1: a scene file begins with `version = 1`"),
        (
            "tile.obj",
            "gone.obj",
            "scene.toml:10: models/gone.obj: cannot be read: No such file or directory (os error 2)",
        ),
    ];
    for (good, bad, message) in cases {
        assert_eq!(load(folder(SCENE.replace(good, bad), OBJ, MTL)).unwrap_err(), message);
    }
}

#[test]
fn a_broken_model_is_reported_with_both_files_and_lines() {
    let error = load(folder(SCENE, OBJ.replace("4/2", "5/2"), MTL)).unwrap_err();
    assert_eq!(error, "scene.toml:10: models/tile.obj:9: the face uses vertex 5, but there are 4");
}

#[test]
fn faces_of_mixed_forms_are_gathered_by_material() {
    let obj = "mtllib tile.mtl\nv 0 0 0\nv 1 0 0 0 1 0\nv 0 1 0\nvn 0 1 0\nf 1 2 3\nusemtl red\nf -3//1 \\\n -2//1 -1//1\nl 1 2\nusemtl\nf 3 2 1\n";
    let [plain, red, line] = &model(obj)[..] else { panic!() };
    assert_eq!((line.mesh.lines.len(), line.material.color), (1, red.material.color));
    assert_eq!((area(plain), plain.material.color), (1.0, Vec4::ONE));
    assert_eq!((area(red), red.material.color.w), (0.5, 0.5));
    let corners: Vec<_> = red.mesh.vertices.iter().map(|vertex| (vertex.normal, vertex.color)).collect();
    assert_eq!(corners, [(Vec3::Y, Vec3::ONE), (Vec3::Y, Vec3::Y), (Vec3::Y, Vec3::ONE)]);
}

#[test]
fn mangled_files_load_or_fail_but_never_panic() {
    const JUNK: [&str; 20] = [
        "",
        "-",
        "/",
        " ",
        "\n",
        "9e99",
        "0",
        "\\\n",
        "\u{a0}",
        "\"",
        "#",
        ",",
        "é",
        "99999999999999999999",
        "\ns 1\n",
        "\nf 1 3 2 4 1 -1\n",
        "\nv 1e15 0 0 9 9 9\n",
        "\nbump -bm 1e15 -s dot.png\n",
        "\nmap_d dot.png\n",
        "\nnewmtl\n",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut mangle = |text: &str, is_chosen: bool| {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..rng.u8(1..4) * u8::from(is_chosen) {
            let at = rng.usize(..bytes.len());
            bytes.splice(at..(at + rng.usize(..4)).min(bytes.len()), JUNK[rng.usize(..JUNK.len())].bytes());
        }
        bytes
    };
    let (home, names) = (folder(SCENE, OBJ, MTL), ["scene.toml", "models/tile.obj", "models/tile.mtl"]);
    let mut loaded = 0;
    for round in 0..3000 {
        for (index, (name, text)) in names.into_iter().zip([SCENE, OBJ, MTL]).enumerate() {
            fs::write(home.path().join(name), mangle(text, round % 3 == index)).unwrap();
        }
        let Ok(scene) = load_scene(home.path().join(names[0])) else { continue };
        let mut vertices = scene.scenery.iter().flat_map(|part| corners_of(&part.mesh).flatten());
        assert!(
            vertices.all(|it| it.position.is_finite() && it.uv.is_finite() && it.normal.is_normalized()),
            "round {round}"
        );
        loaded += 1;
    }
    assert!((1000..2500).contains(&loaded), "{loaded} loaded");
}

#[test]
fn saving_replaces_a_file_whole_and_leaves_nothing_else_behind() {
    let (folder, picture) = (tempdir().unwrap(), Picture::new("dot", UVec2::ONE, vec![[9, 8, 7, 255]]).unwrap());
    let path = folder.path().join("out.png");
    fs::write(&path, "old").unwrap();
    // A second name for the old file shows that it was replaced, not written into.
    fs::hard_link(&path, folder.path().join("old")).unwrap();
    save_png(&picture, &path).unwrap();
    assert_eq!(image::open(&path).unwrap().into_rgb8().into_raw(), [9, 8, 7]);
    assert_eq!(
        (fs::read(folder.path().join("old")).unwrap(), fs::read_dir(folder.path()).unwrap().count()),
        (b"old".into(), 2)
    );
    assert!(
        save_png(&picture, path.join("below.png")).unwrap_err().to_string().contains("below.png: cannot be written")
    );
}
