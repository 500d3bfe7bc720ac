//! Material libraries and their pictures, as exporters really write them. No device is needed.

use std::{fs, path::Path};

use image::{DynamicImage, ImageBuffer, Luma, LumaA, Rgb, Rgba};
use skerry::{
    formats::load_obj,
    glam::{Vec2, Vec3, Vec4},
    scene::{Material, Object},
};
use tempfile::tempdir;

use crate::support::*;

const OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl Paint #1\nf 1/1 2/2 3/3\nmtllib m.mtl\n";

fn part(folder: &Path, header: &str, statements: &str) -> Object {
    fs::write(folder.join("m.obj"), OBJ).unwrap();
    fs::write(folder.join("m.mtl"), format!("{header}\nnewmtl Paint #1\n{}", statements.replace("; ", "\n"))).unwrap();
    load_obj(folder.join("m.obj")).unwrap().remove(0)
}

fn save_row(path: impl AsRef<Path>, pixels: &[[u8; 4]]) {
    fs::create_dir_all(path.as_ref().parent().unwrap()).unwrap();
    ImageBuffer::from_fn(pixels.len() as u32, 1, |x, _| Rgba(pixels[x as usize])).save(path).unwrap();
}

#[test]
fn phong_terms_map_onto_colour_roughness_and_metalness() {
    let folder = tempdir().unwrap();
    save_row(folder.path().join("a.png"), &[[9; 4]]);
    // An exponent of 30 is as wide as a GGX lobe of alpha 0.25. A pane of index 1.5 turns back 3/19 of the light.
    let cases = [
        ("", "Kd 0,5 0,25 1; Ns 30; d -halo 0.5", [0.5, 0.25, 1.0, 0.5], 0.5, 0.0),
        ("", "kd 0.5; NS 0; Tr 0.25", [0.5, 0.5, 0.5, 0.75], 1.0, 0.0),
        ("", "Ka 0.2 0.4 0.6; Tr 1; Ns 510", [0.2, 0.4, 0.6, 1.0], 0.25, 0.0),
        ("", "Kd 1 0 0; Ks 0 0 0; Ns 510", [1.0, 0.0, 0.0, 1.0], 1.0, 0.0),
        ("", "Kd 0.01; Ks 0.9 0.8 0.5; Ns 510; illum 5", [0.9, 0.8, 0.5, 1.0], 0.25, 1.0),
        ("", "Kd 0 0 0; map_Kd a.png; illum 4; Ni 1", [1.0; 4], 0.5, 0.0),
        ("", "Kd 255 51 0; illum 4; Tf 0.25 0.25 0.25", [1.0, 0.2, 0.0, 0.25], 0.5, 0.0),
        ("", "map_Ks C:\\tex\\; Kd 0.5", [0.5, 0.5, 0.5, 1.0], 0.5, 0.0),
        ("", "Kd 1; Ni 1.5; illum 7", [1.0, 1.0, 1.0, 3.0 / 19.0], 0.5, 0.0),
        ("", "Kd 1; Ns 510; Pr 0.7; Pm 0.4", [1.0; 4], 0.7, 0.4),
        ("", "Kd spectral x.rfl; Kd 0.5; Ns; d 1 2; Ke nan", [0.5, 0.5, 0.5, 1.0], 0.5, 0.0),
        ("# Blender 4.2 MTL File", "Kd 1; Ns 640; Ka 0.6 0.6 0.6; illum 3", [1.0; 4], 0.2, 0.6),
    ];
    for (header, statements, color, roughness, metallic) in cases {
        let material = part(folder.path(), header, statements).material;
        let finish = Vec2::new(material.roughness - roughness, material.metallic - metallic);
        assert!(material.color.abs_diff_eq(color.into(), 1e-5) && finish.length() < 1e-5, "{statements}: {material:?}");
    }
    let Material { unlit, emission, .. } = part(folder.path(), "", "illum 0; Ke 1 0 0").material;
    assert!(unlit && emission.abs_diff_eq(Vec3::X * 1.2 * 16_384.0, 0.1));
}

#[test]
fn a_texture_is_found_whatever_machine_its_path_is_from() {
    let folder = tempdir().unwrap();
    let home = folder.path().join("source");
    for (shade, name) in
        [(1, "source/old wood.png"), (2, "source/Maps/Stone.PNG"), (3, "textures/far.png"), (4, "source/-s.png")]
    {
        save_row(folder.path().join(name), &[[shade; 4]]);
    }
    let cases = [
        ("map_Kd C:\\Users\\someone\\My Models\\old wood.png", 1),
        ("map_Kd \"old wood.png\"", 1),
        ("map_Kd file:///home/someone/old%20wood.png", 1),
        ("MAP_KD -blendu on -mm 0 1 -o 0.5 -bm 2 old wood.png # grain", 1),
        ("map_Kd maps\\\\stone.png", 2),
        ("map_Kd /Volumes/Work/stone.png", 2),
        ("map_Kd old wood.png -s 2 2 1 -BM 1", 1),
        ("map_Kd far.png #diffuse", 3),
        ("map_Kd -s.png", 4),
    ];
    for (statement, shade) in cases {
        let map = part(&home, "", statement).material.color_map;
        assert_eq!(map.unwrap_or_else(|| panic!("{statement}")).pixels(), [[shade; 4]]);
    }
}

#[test]
fn what_is_missing_is_named_in_a_warning_and_the_rest_is_kept() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("bad.png"), "<html>").unwrap();
    part(folder.path(), "", "Kd 1 0 0; map_Kd gone.png; norm bad.png; Ns x");
    fs::write(folder.path().join("m.obj"), format!("{OBJ}usemtl PAINT_#1\nf 1 2 3\nusemtl unknown\nf 1 2 3\ncurv 1 2"))
        .unwrap();
    let (status, stdout, stderr) = outcome(skerry(folder.path(), "info m.obj").output().unwrap());
    let expected = [
        "m.obj:14: `curv` is not understood, and is left out",
        "m.mtl:6: `x` is not a finite number; the line is left out",
        "m.mtl: material `Paint #1`: the texture `gone.png` is missing",
        "m.mtl: material `Paint #1`: bad.png: is not a PNG, JPEG, WebP, TIFF, KTX2, DDS, TGA, BMP, EXR or HDR picture",
        "m.obj: no library defines the material `unknown`",
    ];
    assert_eq!((status, stderr), (Some(0), expected.map(|line| format!("warning: {line}\n")).concat()));
    assert_eq!(stdout.matches("\"Paint #1\": 1 0 0 1\n").count(), 2, "{stdout}");
}

#[test]
fn maps_are_placed_masked_and_turned_into_what_the_material_takes() {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    save_row(path("red.png"), &[[200, 0, 0, 255]]);
    save_row(path("mask.png"), &[[0, 0, 0, 255], [255; 4]]);
    save_row(path("flat.png"), &[[128, 128, 255, 255]]);
    save_row(path("ramp.png"), &(0..100).map(|x| [x, x, x, 255]).collect::<Vec<_>>());

    let Object { mesh, material, .. } =
        part(folder.path(), "", "map_Kd -s 2 3 -o 0.5 0.25 0 red.png; map_d mask.png; map_Bump flat.png");
    let uvs: Vec<_> = mesh.vertices.iter().map(|vertex| [vertex.uv.x, 1.0 - vertex.uv.y]).collect();
    assert_eq!(uvs, [[0.5, 0.25], [2.5, 0.25], [0.5, 3.25]]);
    assert!(material.cutout && material.color_map.unwrap().pixels() == [[200, 0, 0, 0], [200, 0, 0, 255]]);
    assert_eq!(material.normal_map.unwrap().pixels(), [[128, 128, 255, 255]]);

    // The ramp rises 1/255 a texel, and white is 0.01 x 100 texels x 255 deep: a slope of one.
    let material = part(folder.path(), "", "bump -bm 255 ramp.png; map_Ks mask.png; Ns 30").material;
    let normal = Vec4::from(material.normal_map.unwrap().pixels()[50].map(f32::from)).truncate() / 127.5 - 1.0;
    assert!(normal.abs_diff_eq(Vec3::new(-1.0, 0.0, 1.0).normalize(), 0.01), "{normal}");
    let roughness: Vec<_> =
        material.roughness_map.unwrap().pixels().iter().map(|it| f32::from(it[1]) * material.roughness).collect();
    assert_eq!(roughness, [255.0, 128.0]);
    let material = part(folder.path(), "", "map_Pm -imfchan r red.png").material;
    assert_eq!((material.metallic, material.metallic_map.unwrap().pixels()[0][1]), (1.0, 200));
}

#[test]
fn textures_of_every_format_depth_and_size_give_their_colour() {
    let folder = tempdir().unwrap();
    let color = DynamicImage::from(ImageBuffer::from_pixel(5, 3, Rgb([188_u8, 128, 0])));
    let pictures: [(&str, DynamicImage, [u8; 4]); 8] = [
        ("a.jpg", color.clone(), [188, 128, 0, 255]),
        ("a.bmp", color.clone(), [188, 128, 0, 255]),
        ("a.TGA", color.clone(), [188, 128, 0, 255]),
        ("deep.png", color.to_rgb16().into(), [188, 128, 0, 255]),
        ("grey.png", ImageBuffer::from_pixel(5, 3, Luma([0x8080_u16])).into(), [128, 128, 128, 255]),
        ("faint.png", ImageBuffer::from_pixel(5, 3, LumaA([7_u8, 9])).into(), [7, 7, 7, 9]),
        ("grey.tga", ImageBuffer::from_pixel(5, 3, Luma([77_u8])).into(), [77, 77, 77, 255]),
        ("a.hdr", ImageBuffer::from_pixel(5, 3, Rgb([0.5_f32, 2.0, 0.0])).into(), [188, 255, 0, 255]),
    ];
    let path = |name: &str| folder.path().join(name);
    pictures.iter().for_each(|(name, picture, _)| picture.save(path(name)).unwrap());
    fs::copy(path("a.jpg"), path("lie.png")).unwrap();
    let mut indexed = Vec::new();
    image::codecs::bmp::BmpEncoder::new(&mut indexed)
        .encode_with_palette(&[1; 15], 5, 3, image::ExtendedColorType::L8, Some(&[[0; 3], [10, 20, 30]]))
        .unwrap();
    fs::write(path("palette.bmp"), indexed).unwrap();
    let others = [("lie.png", [188, 128, 0, 255]), ("palette.bmp", [10, 20, 30, 255])];
    for (name, expected) in pictures.iter().map(|it| (it.0, it.2)).chain(others) {
        let map =
            part(folder.path(), "", &format!("map_Kd {name}")).material.color_map.unwrap_or_else(|| panic!("{name}"));
        let is_near = |pixel: &[u8; 4]| pixel.iter().zip(expected).all(|(one, other)| one.abs_diff(other) <= 2);
        assert!(map.size() == [5, 3].into() && map.pixels().iter().all(is_near), "{name}: {:?}", map.pixels()[0]);
    }

    ImageBuffer::from_pixel(16_385, 1, Luma([0_u8])).save(path("wide.png")).unwrap();
    fs::write(path("s.toml"), "version = 1\n[[object]]\ntexture = 'wide.png'").unwrap();
    let error = skerry::formats::load_scene(path("s.toml")).unwrap_err().to_string();
    assert!(error.ends_with("wide.png: is 16385x1; a picture's sides can be at most 16384"), "{error}");
}
