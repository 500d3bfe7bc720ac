//! Models that are valid, or nearly, and would look wrong if they were taken at their word. No device is needed.

use std::{fs, path::Path, sync::Arc};

use image::{ImageBuffer, Rgba};
use skerry::{
    formats::{Files, ModelFile, load_model, load_obj, load_scene, save_obj},
    glam::{DVec3, Vec3},
    scene::{Filter, Object},
};
use tempfile::{TempDir, tempdir};

use crate::support::*;

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const CARD: &str = "mtllib m.mtl\nusemtl a\nf 1/1 2/2 3/3 4/4\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempdir().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    /// Semicolons part lines.
    fn write(&self, name: &str, text: &str) -> &Self {
        fs::write(self.path().join(name), text.replace("; ", "\n")).unwrap();
        self
    }

    fn paint(&self, name: &str, row: &[[u8; 4]]) -> &Self {
        ImageBuffer::from_fn(row.len() as u32, 1, |x, _| Rgba(row[x as usize])).save(self.path().join(name)).unwrap();
        self
    }

    /// With its warnings.
    fn read(&self, obj: &str) -> (Arc<ModelFile>, String) {
        let mut files = Files::default();
        (files.model(&self.write("m.obj", obj).path().join("m.obj")).unwrap(), files.warnings.join("\n"))
    }

    fn card(&self, statements: &str) -> (Object, String) {
        let (file, warnings) = self.write("m.mtl", &format!("newmtl a\n{statements}")).read(&[CORNERS, CARD].concat());
        (file.parts[0].clone(), warnings)
    }

    /// Exported and read again.
    fn round_trip(&self, parts: &[Object]) -> Vec<Object> {
        save_obj(parts, self.path().join("out.obj")).unwrap();
        load_obj(self.path().join("out.obj")).unwrap()
    }
}

fn first_texel(part: &Object) -> Option<[u8; 4]> {
    part.material.color_map.as_ref().map(|map| map.pixels()[0])
}

/// A square of `side` cells by `side`, with `place` for each corner.
pub fn grid(side: usize, place: impl Fn(f32, f32) -> Vec3) -> String {
    let (row, share) = (side + 1, |at: usize| at as f32 / side as f32);
    let vertices = (0..row * row).map(|at| place(share(at % row), share(at / row)));
    let faces = (1..side * row).filter(|at| at % row != 0);
    let vertices = vertices.map(|it| format!("v {} {} {}\n", it.x, it.y, it.z));
    vertices.chain(faces.map(|at| format!("f {at} {} {} {}\n", at + 1, at + row + 1, at + row))).collect()
}

#[test]
fn a_face_with_a_reversed_twin_is_drawn_from_its_own_side_however_the_two_are_written() {
    let folder = Folder::new();
    let backed = |parts: &[Object]| {
        [true, false].map(|is_backed| {
            parts.iter().filter(|it| it.mesh.is_backed == is_backed).map(|it| it.mesh.triangles.len()).sum::<usize>()
        })
    };
    for (faces, expected) in [
        ("f 1 2 3 4; usemtl back; f 4 3 2 1", [4, 0]),
        ("f 1 2 3; f 2 1 3; f 1 3 4", [2, 1]),
        ("f 1 2 3; f 1 3 4; usemtl back; f 2 1 4; f 2 4 3", [4, 0]),
        ("f 1 2 3 4; v -0 0 0; v 1.0 0 0; v 1 1 0; v 0 1 0; f 6 5 8; f 6 8 7", [4, 0]),
        ("f 1 2 3; f 2 3 1", [0, 2]),
        ("v 0 0 1; f 1 3 2; f 1 2 5; f 2 3 5; f 3 1 5", [0, 4]),
    ] {
        let (file, _) = folder.read(&[CORNERS, faces].concat());
        assert_eq!([backed(&file.parts), backed(&folder.round_trip(&file.parts))], [expected; 2], "{faces}");
    }

    folder.read(&[CORNERS, "f 1 2 3; f 2 1 3; f 1 3 4"].concat());
    folder.write("s.toml", "version = 1; object = [{ mesh = 'm.obj', double_sided = true }]");
    succeed(folder.path(), "export m.obj --out m.glb");
    let exported = load_model(folder.path().join("m.glb")).unwrap();
    for parts in
        [load_scene(folder.path().join("s.toml")).unwrap().scenery.to_vec(), exported.objects(&exported.rest_pose())]
    {
        assert!(parts.iter().map(|it| (it.mesh.triangles.len(), it.material.double_sided)).eq([(1, true), (2, false)]));
    }
}

#[test]
fn a_colour_maps_alpha_cuts_out_or_blends_unless_it_would_hide_everything() {
    let folder = Folder::new();
    for (name, alphas, more, expected) in [
        ("leaf.png", [0, 255], "", [true, false]),
        ("leaf.tga", [255, 0], "", [true, false]),
        ("pane.png", [90, 120], "", [false, true]),
        ("gloss.tga", [90, 120], "", [false, false]),
        ("pane.tga", [90, 120], "map_d pane.tga", [false, true]),
        ("unused.tga", [0, 0], "", [false, false]),
        ("solid.png", [255, 255], "", [false, false]),
    ] {
        let (card, warnings) =
            folder.paint(name, &alphas.map(|it| [9, 9, 9, it])).card(&format!("map_Kd {name}; {more}"));
        for material in [&card.material, &folder.round_trip(std::slice::from_ref(&card))[0].material] {
            assert_eq!(([material.cutout, material.blend], &*warnings), (expected, ""), "{name}");
        }
    }
    assert_eq!(first_texel(&folder.card("map_Kd unused.tga; d 0.5").0), Some([9, 9, 9, 255]));
    assert!(!folder.card("map_Kd -s 0.4 1 leaf.png").0.material.cutout);
    let (mut card, _) = folder.card("map_Kd leaf.png");
    card.material.cutout = false;
    assert!(!folder.round_trip(&[card])[0].material.cutout);
}

#[test]
fn vertex_colours_are_srgb_but_for_those_of_our_art_and_earlier_exports() {
    let folder = Folder::new();
    for (header, expected) in
        [("", 0.214_041), ("# Exported by Skerry\r\n", 0.5), ("# Vertex colours are linear\n", 0.5)]
    {
        folder.write("m.mtl", &format!("{header}newmtl a"));
        let (file, _) = folder.read("mtllib m.mtl; usemtl a; v 0 0 0 0.5 0 1; v 1 0 0; v 0 1 0; f 1 2 3");
        for part in [&file.parts[0], &folder.round_trip(&file.parts)[0]] {
            assert!(part.mesh.vertices[0].color.abs_diff_eq(Vec3::new(expected, 0.0, 1.0), 1e-5), "{header}");
        }
    }
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/models")).unwrap() {
        let path = entry.unwrap().path();
        let is_marked = || fs::read_to_string(&path).unwrap().starts_with("# Vertex colours are linear");
        assert!(path.extension().unwrap() != "mtl" || is_marked(), "{path:?}");
    }
}

#[test]
fn strays_are_left_out_of_the_framing_and_real_parts_are_not() {
    let (folder, sheet) = (Folder::new(), grid(6, |u, v| Vec3::new(u, u * v, v)));
    for (more, is_stray) in [
        ("v 2000 0 0; v 2000.05 0 0; v 2000 0.05 0; f -1 -2 -3", true),
        ("v 0 -9 0; v 0.3 -9 0; v 0 -9 0.3; f -1 -2 -3; v 0 0 1e9; p -1", true),
        ("v 5 5 5; f -1 -1 -1", true),
        ("v 300 0 0; v 600 0 0; v 900 0 0; f -1 -2 -3", true),
        ("v 0 1e5 0; f 1 2 -1", true),
        ("v 3 0 0; v 3.1 0 0; v 3 0.1 0; f -1 -2 -3", false),
        ("v -90 0 -90; v 90 0 -90; v 90 0 90; v -90 0 90; f -1 -2 -3 -4", false),
        ("v 0.1 0 0; v 0.1 -12 0; v 0 -12 0; f 1 -3 -2 -1; v 0 0 0.1; v 0 -12 0.1; f 1 -3 -1 -2", false),
    ] {
        let (file, warnings) = folder.read(&[&sheet, more].concat());
        let expected = if is_stray { [DVec3::ZERO, DVec3::ONE] } else { file.bounds };
        assert_eq!((file.main_bounds, warnings.contains("stray")), (expected, is_stray), "{more}");
    }
}

#[test]
fn d_zero_hides_a_material_but_not_a_whole_model() {
    let folder = Folder::new();
    let (card, warnings) = folder.card("d 0");
    assert!(card.material.color.w == 1.0 && warnings.ends_with("so it is shown opaque"), "{warnings}");
    let (file, warnings) =
        folder.write("m.mtl", "newmtl a; d 0; newmtl b").read(&[CORNERS, CARD, "usemtl b; f 1 2 3"].concat());
    assert!(file.parts.iter().map(|it| it.material.color.w).eq([0.0, 1.0]) && warnings.contains("invisible"));
    let (card, warnings) = folder.paint("mask.png", &[[0; 4], [255; 4]]).card("d 0; map_d mask.png");
    assert!(card.material.color.w == 1.0 && card.material.cutout && warnings.is_empty());
}

#[test]
fn points_and_lines_are_read_and_exported_with_or_without_faces() {
    let folder = Folder::new();
    let places = |parts: &[Object]| {
        let mesh = &parts.last().unwrap().mesh;
        let index_of = |it: &u32| mesh.vertices[*it as usize].position.dot(Vec3::new(1.0, 2.0, 0.0)) as u8;
        [mesh.lines.as_flattened(), &mesh.points].map(|list| list.iter().map(index_of).collect::<Vec<_>>())
    };
    for (more, lines, points, is_bad) in [
        ("", &[][..], &[0, 1, 3, 2][..], false),
        ("p 2 -1", &[], &[1, 2], false),
        ("L 1/1 2/2 -2", &[0, 1, 1, 3], &[], false),
        ("f 1 2 3; l 3 4; p 1", &[3, 2], &[0], false),
        ("l 1 2 9; p x; p 0; p -9", &[0, 1], &[], true),
    ] {
        let (file, warnings) = folder.read(&[CORNERS, more].concat());
        for parts in [&file.parts, &folder.round_trip(&file.parts)] {
            assert!(places(parts) == [lines, points] && parts.last().unwrap().material.unlit, "{more}");
        }
        assert_eq!(warnings.contains("names no vertex"), is_bad, "{more}");
    }
    let (far, _) = folder.read("v 5000000.01 0 0 255 0 0; v 5000000.03 0 0 0 0 255");
    let [one, other] = far.parts[0].mesh.vertices[..] else { panic!() };
    assert!((other.position.x - one.position.x - 0.02).abs() < 1e-6 && [one.color, other.color] == [Vec3::X, Vec3::Z]);
}

#[test]
fn a_texture_named_like_the_model_stands_in_for_a_missing_library() {
    let folder = Folder::new();
    folder.paint("M_diffuse.tga", &[[7, 8, 9, 255]]);
    for (faces, is_used) in [(CARD, true), ("usemtl a; f 1/1 2/2 3/3", true), ("f 1/1 2/2 3/3", false)] {
        let (file, warnings) = folder.read(&[CORNERS, faces].concat());
        assert!(first_texel(&file.parts[0]).is_some() == is_used && warnings.contains("M_diffuse.tga"), "{faces}");
    }
    assert_eq!(first_texel(&folder.read("mtllib m.mtl; v 0 0 0; v 1 0 0; v 0 1 0; f 1 2 3").0.parts[0]), None);
    assert_eq!(first_texel(&folder.card("Kd 1 0 0").0), None);
    assert_eq!(first_texel(&folder.card("map_Kd m_diffuse.psd").0), Some([7, 8, 9, 255]));
}

#[test]
fn each_udim_tile_gets_its_own_maps() {
    let folder = Folder::new();
    for (shade, number, place) in [(1, 1001, "u1_v1"), (2, 1002, "u2_v1"), (3, 1011, "u1_v2")] {
        folder
            .paint(&format!("s.{number}.png"), &[[shade, 0, 0, 255]])
            .paint(&format!("s_{place}.png"), &[[shade, 0, 0, 255]]);
    }
    let triangle = |[u, v]: [u8; 2]| format!("vt {u} {v}; vt {} {v}; vt {u} {}; f 1/-3 2/-2 3/-1; ", u + 1, v + 1);
    let obj = [CORNERS, "mtllib m.mtl; usemtl a; ", &[[0, 0], [0, 1], [1, 0]].map(triangle).concat()].concat();
    for name in ["s.<UDIM>.png", "s.<udim>.png", "s.%(UDIM)d.png", "s.1001.png", "s_<UVTILE>.png", "s_u<U>_v<V>.png"] {
        let (file, warnings) = folder.write("m.mtl", &format!("newmtl a; map_Kd {name}; map_Pr {name}")).read(&obj);
        let shades =
            |it: &Object| [first_texel(it).unwrap()[0], it.material.roughness_map.as_ref().unwrap().pixels()[0][0]];
        assert!(file.parts.iter().map(shades).eq([[1; 2], [3; 2], [2; 2]]), "{name}");
        assert_eq!((file.materials.len(), &*warnings), (1, ""));
    }
    let (_, warnings) = folder.read(&[obj, triangle([2, 0])].concat());
    assert!(warnings.ends_with("the texture `s_u3_v1.png` is missing"), "{warnings}");
}

#[test]
fn names_match_in_either_unicode_normalisation() {
    let [composed, decomposed] = ["fa\u{e7}ade_\u{ac00}", "fac\u{327}ade_\u{1100}\u{1161}"];
    for [written, stored] in [[composed, decomposed], [decomposed, composed]] {
        let folder = Folder::new();
        fs::create_dir(folder.path().join(stored)).unwrap();
        folder.paint(&format!("{stored}/{stored}.png"), &[[200, 0, 0, 255]]);
        folder.write(&format!("{stored}.mtl"), &format!("newmtl {stored}; map_Kd {written}/{written}.PNG"));
        let (file, warnings) = folder.read(&format!("{CORNERS}mtllib {written}.mtl; usemtl {written}; f 1/1 2/2 3/3"));
        assert_eq!((first_texel(&file.parts[0]), &*warnings), (Some([200, 0, 0, 255]), ""));
        folder.write("s.toml", &format!("version = 1; [[object]]; texture = '{written}/{written}.png'"));
        assert!(first_texel(&load_scene(folder.path().join("s.toml")).unwrap().scenery[0]).is_some());
    }
}

#[test]
fn a_model_looks_z_up_only_until_it_is_stood_up() {
    let folder = Folder::new();
    let hill = |u: f32, v: f32| Vec3::new(u * 90.0, v * 90.0, 200.0 + 400.0 * u * v * (1.0 - u) * (1.0 - v));
    let tower = |u: f32, v: f32| Vec3::new((u * 6.3).cos(), (u * 6.3).sin(), v * 5.0);
    for shape in [hill, tower] {
        assert!(folder.read(&grid(8, shape)).0.looks_z_up());
        folder.write("s.toml", "version = 1; object = [{ mesh = 'm.obj', up = 'z' }]");
        succeed(folder.path(), "export s.toml --out up.obj");
        assert!(!Files::default().model(&folder.path().join("up.obj")).unwrap().looks_z_up());
    }
    assert!(succeed(folder.path(), "info m.obj").contains("--up z"));
    assert!(!folder.read(&grid(8, |u, v| Vec3::new(u, v - 0.5, 0.0))).0.looks_z_up());
}

#[test]
fn an_object_is_stood_up_before_it_is_posed_and_its_filter_is_shared() {
    let folder = Folder::new();
    folder.paint("a.png", &[[255; 4]]).read("v 1 1 1; v 1 2 1; v 1 1 3; f 1 2 3");
    let object =
        "{ mesh = 'm.obj', up = 'z', pivot = [1, 1, 1], scale = [1, 5, 1], texture = 'a.png', filter = 'nearest' }";
    folder.write("s.toml", &format!("version = 1; object = [{object}, {object}]"));
    let scenery = load_scene(folder.path().join("s.toml")).unwrap().scenery;
    succeed(folder.path(), "export s.toml --out s.glb");
    let exported = load_model(folder.path().join("s.glb")).unwrap();
    for parts in [&scenery[..], &exported.objects(&exported.rest_pose())] {
        let [min, max] = Object::extent(parts).unwrap();
        assert!(min.abs_diff_eq(DVec3::NEG_Z, 1e-5) && max.abs_diff_eq(DVec3::Y * 10.0, 1e-5), "{min} {max}");
        assert_eq!(parts[0].material.extended.as_ref().unwrap().color_sampling.sampler.mag_filter, Filter::Nearest);
    }
    let [one, other] = [0, 1].map(|at| scenery[at].material.extended.as_ref().unwrap());
    assert!(Arc::ptr_eq(one, other));
}
