//! OBJ geometry as people really save it. No device is needed.

use std::{f32::consts::TAU, fs, path::Path};

use fastrand::Rng;
use serde_json::Value;
use skerry::{
    formats::{Files, load_obj, load_scene, save_png},
    glam::{Quat, Vec2, Vec3},
    scene::{Object, Picture},
};

use crate::support::*;

fn read(obj: &str) -> Result<Vec<Object>, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.obj"), obj).unwrap();
    load_obj(folder.path().join("m.obj"))
        .map_err(|error| error.to_string().replace(&format!("{}/", folder.path().display()), ""))
}

/// Numbers within a millionth, and everything else equal.
fn is_alike(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Number(one), Value::Number(other)) => (one.as_f64().unwrap() - other.as_f64().unwrap()).abs() < 1e-6,
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|it| is_alike(it.0, it.1))
        }
        (Value::Object(_), Value::Object(other)) => other.iter().all(|(key, value)| is_alike(&actual[key], value)),
        _ => actual == expected,
    }
}

fn check_case(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/obj-cases").join(name.replace('_', "-"));
    let Value::Object(mut expected) = read_json(folder.join("expect.json")) else { panic!() };
    let (status, stdout, stderr) = outcome(skerry(&folder, "info model.obj --json").output().unwrap());
    if let Some(error) = expected.remove("error") {
        return assert!(status == Some(1) && stderr.contains(error.as_str().unwrap()), "{status:?} {stderr}");
    }
    match expected.remove("warning") {
        Some(warning) => {
            assert!(stderr.starts_with("warning") && stderr.contains(warning.as_str().unwrap()), "{stderr}")
        }
        None => assert_eq!(stderr, ""),
    }
    expected.remove("what");
    assert!(is_alike(&serde_json::from_str(&stdout).unwrap(), &expected.into()), "{stdout}");
}

macro_rules! cases {
    ($($name:ident)*) => {
        $(#[test] fn $name() { check_case(stringify!($name)) })*
    };
}

cases! {
    backslash_texture_path concave_polygon cr_line_ends d_and_tr decimal_commas far_from_origin latin1_text
    line_continuation map_kd_options missing_mtl mixed_face_formats negative_indices one_number_colour
    polyline_beside_faces some_vertex_colours spaces_in_names trailing_comments two_mtllibs_one_line utf16_le utf8_bom
    web_page_not_a_model wrong_case_file_names
}

#[test]
fn one_triangle_reads_the_same_however_it_is_spelled() {
    let spellings = [
        "\tv\t0 0 0  \n v 2  0\u{a0}0\nv 0 1.5 0\n\n\nf  1 2 3 ",
        "V 0 0 0\nV 2 0 0\nV 0 1.5 0\nF 1 2 3\n",
        "v 0, 0, 0\nv 2, 0, 0\nv 0, 1.5, 0\nf 1 2 3\n",
        "v -0 +0 0.\nv 2e0 .0 0\nv 0 1,5E+00 0 1.0\nf +1 +2 +3\n",
        "o C:\\models\\\nv 0 0 0\ng name\0\nv 2 0 0 nan 0 0\r\r\nv 0 1.5 \\\r\r\n0\nf 1 2 3",
        "v 0 0 0\nv 2 0 0\nv 0 1.5 0\nvn 0 0 1\nf 1//1 2//2 3//3",
        "f 1 2 3\nv 0 0 0\nv 2 0 0\nv 0 1.5 0\nv 9 9 9\n",
        "v 0 0 0\nv 2 0 0\nv 0 1.5 0\nf 1/1/1 2/2/2 3/3/3\n",
        "v 0 0 0\nv 2 0 0\nv 0 1.5 0\nvt 0 0 0\nf 1/0/0 2// 3/1/\nf 1 2\n",
        "v 0 0 0 # C:\\models\\\nv 2 0 0#x\nv 0 \\\r\n1.5 0\nf 1 2 3\\",
        "v 0 0 0\nv 2 0 0\nv 0 1.5 0\nvn -1.#IND00 1.#QNAN0 nan\nvn 0 0 0\nvn 0 0 7\nf 1//1 2//2 3//3\n",
    ];
    for spelling in spellings {
        let [Object { mesh, .. }] = &read(spelling).unwrap()[..] else { panic!("{spelling:?}") };
        let corners: Vec<_> = corners_of(mesh).flatten().map(|it| (it.position, it.normal)).collect();
        assert_eq!(corners, [Vec3::ZERO, Vec3::X * 2.0, Vec3::Y * 1.5].map(|it| (it, Vec3::Z)), "{spelling:?}");
    }
}

#[test]
fn a_broken_model_is_refused_with_its_line() {
    let huge_face = format!("f{}", " 1".repeat(70_000));
    let cases = [
        ("f 1 2 4", "m.obj:4: the face uses vertex 4, but there are 3"),
        ("f 1 2 -4", "m.obj:4: the face uses vertex -4, but there are 3 so far"),
        ("f 0 1 2", "m.obj:4: the face uses vertex 0, but they count from 1"),
        ("vt 0 0\nf 1/1 2/2 3/1", "m.obj:5: the face uses texture coordinate 2, but there are 1"),
        ("f 1 2 x", "m.obj:4: `x` is not a corner of a face"),
        ("f 1 2 3/1/1/1", "m.obj:4: `3/1/1/1` is not a corner of a face"),
        ("v 2 1", "m.obj:4: `v` cannot have 2 numbers"),
        ("v 2 \\\n inf 0", "m.obj:4: `inf` is not a finite number"),
        ("v 1.#QNAN 0 0", "m.obj:4: `1.#QNAN` is not a finite number"),
        ("v 1,000,5 0 0", "m.obj:4: `1,000,5` is not a finite number"),
        ("v 1e30 0 0", "m.obj:4: `1e30` is beyond the limit of 1e15"),
        (&huge_face, "m.obj:4: the face has 70000 corners, and the limit is 65536"),
        ("curv 0 1 1 2 3", "m.obj: has no faces; curves and curved surfaces cannot be shown"),
    ];
    for (last, message) in cases {
        assert_eq!(read(&format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{last}\n")).unwrap_err(), message);
    }
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::File::create(path("huge.obj")).unwrap().set_len(5 << 30).unwrap();
    fs::write(path("lights.toml"), format!("version = 1\n{}", "[[light]]\n".repeat(65_537))).unwrap();
    fs::create_dir(path("folder.obj")).unwrap();
    assert!(load_obj(path("huge.obj")).unwrap_err().to_string().ends_with("it is 5120 MiB, and the limit is 4096 MiB"));
    assert!(load_obj(path("folder.obj")).unwrap_err().to_string().ends_with("it is not a file"));
    assert!(
        load_scene(path("lights.toml")).unwrap_err().to_string().ends_with(":65538: a scene can have 65536 lights")
    );
}

/// A triangle outside the outline, or wound the wrong way, would add to the area or face away.
#[test]
fn star_shaped_faces_in_any_plane_keep_their_shoelace_area_and_their_side() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let count = rng.usize(4..30);
        let spoke = |index: usize| Vec2::from_angle(index as f32 * TAU / count as f32) * (0.1 + rng.f32());
        let outline: Vec<_> = (0..count).map(spoke).collect();
        let area: f32 = (0..count).map(|index| outline[index].perp_dot(outline[(index + 1) % count]) / 2.0).sum();
        let turn = Quat::from_scaled_axis(Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 8.0);
        let vertices: String = outline
            .iter()
            .map(|it| turn * it.extend(0.0))
            .map(|it| format!("v {} {} {}\n", it.x, it.y, it.z))
            .collect();
        let face: String = (1..=count).map(|index| format!(" {index}")).collect();
        let model = read(&format!("{vertices}f{face}")).unwrap();
        let areas =
            corners_of(&model[0].mesh).map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position) / 2.0);
        let (signed, unsigned) =
            areas.fold((0.0, 0.0), |sum, it| (sum.0 + it.dot(turn * Vec3::Z), sum.1 + it.length()));
        assert!((signed - area).abs() < 1e-4 && (unsigned - area).abs() < 1e-4, "{signed} {unsigned} {area}");
    }
}

#[test]
fn generated_normals_follow_smoothing_groups_across_materials_and_seams() {
    let on_ridge = |drop: f32, [first, second]: [&str; 2]| {
        let roof = read(&format!(
            "v 0 0 0\nv 0 0 1\nv 1 -{drop} 0\nv -1 -{drop} 0\nvt 0 0\nvt 1 1\n{first}\nf 1/1 2/1 3/1\n{second}\nf 2/2 1/2 4/2"
        ));
        let vertices = roof.unwrap().iter().flat_map(|part| part.mesh.vertices.clone()).collect::<Vec<_>>();
        let mut leans: Vec<_> = vertices
            .iter()
            .filter(|it| it.position == Vec3::ZERO)
            .map(|it| (it.normal.x / it.normal.y * 100.0).round())
            .collect();
        leans.sort_by(f32::total_cmp);
        leans
    };
    assert_eq!(on_ridge(0.2, ["", ""]), [0.0, 0.0]);
    assert_eq!(on_ridge(1.0, ["", ""]), [-100.0, 100.0]);
    assert_eq!(on_ridge(1.0, ["s 1", "usemtl other"]), [0.0, 0.0]);
    assert_eq!(on_ridge(0.2, ["s 1", "s 2"]), [-20.0, 20.0]);
    assert_eq!(on_ridge(0.2, ["s off", "s 0"]), [-20.0, 20.0]);

    // However its faces are cut up, a smooth cube's normals point at its corners.
    let corners: String =
        (0..8).map(|it| format!("v {} {} {}\n", (it & 1) * 2 - 1, (it & 2) - 1, (it & 4) / 2 - 1)).collect();
    let cube =
        read(&format!("{corners}s 1\nf 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6")).unwrap();
    assert!(cube[0].mesh.vertices.iter().all(|it| it.normal.abs_diff_eq(it.position.normalize(), 1e-5)));
}

#[test]
fn vertex_colours_may_be_bytes_and_may_be_left_out() {
    let colors = |rest: &str| {
        let model = read(&format!("v 0 0 0\n{rest}\nf 1 2 3")).unwrap();
        model[0].mesh.vertices.iter().map(|vertex| encode(vertex.color).round()).collect::<Vec<_>>()
    };
    let [white, orange] = [Vec3::splat(255.0), Vec3::new(255.0, 51.0, 0.0)];
    for third in ["1 0,2 0 0.5", "2.5 0.2 0", "255 51 0", "254.9 51.2 0", "65535 13107 0"] {
        assert_eq!(colors(&format!("v 1 0 0 0 0 0\nv 0 1 0 {third}")), [white, Vec3::ZERO, orange], "{third}");
    }
    assert_eq!(colors("v 1 0 0\nv 0 1 0\n#MRGB ffff3300ff003300"), [orange, Vec3::Y * 51.0, white]);
}

#[test]
fn a_long_file_of_mixed_faces_keeps_its_area_and_shares_its_vertices() {
    const SIDE: usize = 150;
    let mut text: String = (0..SIDE * SIDE).map(|at| format!("v {} {} 0\n", at % SIDE, at / SIDE)).collect();
    // Triangles with no normal fill more than the first stretch, and quads with one follow.
    for a in (1..SIDE * (SIDE - 1)).filter(|a| a % SIDE != 0) {
        let (b, c, d) = (a + 1, a + SIDE + 1, a + SIDE);
        text += &match a < 18_000 {
            true => format!("f {a} {b} {c}\nf {a} {c} {d}\n"),
            false => format!("f {a}//1 {b}//1 {c}//1 {d}//1\n"),
        };
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.obj"), text + "vn 0 0 1\n").unwrap();
    let mesh = skerry::formats::load_obj(folder.path().join("a.obj")).unwrap().remove(0).mesh;
    let area = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|index| mesh.vertices[index as usize].position);
        (b - a).cross(c - a).z / 2.0
    };
    assert!(mesh.triangles.len() == 2 * 149 * 149 && mesh.triangles.iter().all(|it| area(it) == 0.5));
    // Only the row where the two kinds meet has two of each.
    assert!(mesh.vertices.len() == SIDE * (SIDE + 1) && mesh.vertices.iter().all(|it| it.normal.z == 1.0));
}

#[test]
fn objects_or_else_groups_are_parts_that_a_scene_can_hide() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 2 0 0\n";
    for [lid, body] in [["o Lid\ng same", "o Box\ng same"], ["o One\ng Lid", "g unused\ng Box"]] {
        let faces = format!("{lid}\nusemtl a\nf 1 2 3\n{body}\nf 2 4 3\nusemtl b\nf 2 5 4\n{lid}\nusemtl a\nf 1 5 4\n");
        fs::write(path("box.obj"), vertices.to_owned() + &faces).unwrap();
        let triangles = |parts: &[Object]| Vec::from_iter(parts.iter().map(|part| part.mesh.triangles.len()));
        assert_eq!(triangles(&load_obj(path("box.obj")).unwrap()), [3, 1]);

        let mut files = Files::default();
        files.splits_objects = true;
        let file = files.model(&path("box.obj")).unwrap();
        assert_eq!(Vec::from_iter(file.model.nodes.iter().map(|node| node.name.as_str())), ["", "Lid", "Box"]);
        assert_eq!(triangles(&file.parts), [2, 1, 1]);

        for (hidden, left) in [("Lid", &[1, 1][..]), ("Box", &[2]), ("b", &[2, 1])] {
            let object = "[[object]]\nmesh = 'box.obj'\n";
            let text = format!("version = 1\n{object}{object}[[object.part]]\nname = '{hidden}'\nhidden = true");
            fs::write(path("scene.toml"), text).unwrap();
            assert_eq!(triangles(&load_scene(path("scene.toml")).unwrap().scenery), [&[3, 1], left].concat());
        }
    }
}

#[test]
fn a_material_is_cut_out_alike_whether_or_not_the_model_is_split() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let texels = (0..64).map(|index| if index % 8 < 4 { [255; 4] } else { [0; 4] });
    save_png(&Picture::new("", [8, 8].into(), texels.collect()).unwrap(), path("half.png")).unwrap();
    fs::write(path("m.mtl"), "newmtl a\nmap_Kd half.png").unwrap();
    let lists = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0.2 0.5\nvt 0.8 0.5\nusemtl a\n";
    fs::write(path("m.obj"), lists.to_owned() + "o Solid\nf 1/1 2/1 3/1\no Clear\nf 1/2 2/2 4/2").unwrap();
    for (splits, expected) in [(false, &[true][..]), (true, &[true, true])] {
        let mut files = Files::default();
        files.splits_objects = splits;
        assert_eq!(
            Vec::from_iter(files.model(&path("m.obj")).unwrap().parts.iter().map(|it| it.material.cutout)),
            expected
        );
    }
}
