//! TIFF, WebP, DDS and OpenEXR pictures, in the forms that tools write. No device is needed.

use std::{fs, io::Cursor};

use exr::prelude::{SpecificChannels, WritableImage};
use image::{DynamicImage, ImageBuffer, ImageFormat, Rgba};
use skerry::{formats::load_scene, scene::Picture};

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// Five pixels by three. `format` is the pixel format's flags, code, bits and four masks.
fn dds(format: [u32; 7], dxgi: Option<u32>, mips: u32, data: &[u8]) -> Vec<u8> {
    let head = [u32::from_le_bytes(*b"DDS "), 124, 0x2_1007, 3, 5, 0, 0, mips];
    let extension = dxgi.map_or(Vec::new(), |it| vec![it, 3, 0, 1, 0]);
    let words = [&head[..], &[0; 11], &[32], &format, &[0x1000, 0, 0, 0, 0], &extension].concat();
    words.into_iter().flat_map(u32::to_le_bytes).chain(data.repeat(15)).collect()
}

fn coded(code: &[u8; 4]) -> [u32; 7] {
    [4, u32::from_le_bytes(*code), 0, 0, 0, 0, 0]
}

/// Five pixels by three, in one strip with no compression. A palette has four entries.
fn tiff(photometric: u16, bits: u16, samples: u16, row: &[u8], palette: &[u16]) -> Vec<u8> {
    let (data, start) = (row.repeat(3), 8 + 2 * palette.len() as u16);
    let length = data.len() as u16;
    let tags =
        [(256, 5), (257, 3), (258, bits), (262, photometric), (273, start), (277, samples), (278, 3), (279, length)];
    let mut entries: Vec<_> = tags.into_iter().map(|(tag, value)| [tag, 3, 1, 0, value, 0]).collect();
    entries.extend((!palette.is_empty()).then_some([320, 3, 12, 0, 8, 0]));
    let head = [&[0x4949, 42, start + length, 0], palette].concat();
    let directory = [&[entries.len() as u16], entries.as_flattened(), &[0, 0]].concat();
    let bytes = |words: Vec<u16>| words.into_iter().flat_map(u16::to_le_bytes);
    bytes(head).chain(data).chain(bytes(directory)).collect()
}

fn grey_exr(value: f32) -> Vec<u8> {
    let (channels, mut bytes) = (SpecificChannels::build().with_channel("Y"), Cursor::new(Vec::new()));
    exr::image::Image::from_channels((5, 3), channels.with_pixel_fn(|_| (value,)))
        .write()
        .to_buffered(&mut bytes)
        .unwrap();
    bytes.into_inner()
}

fn samples() -> Vec<(&'static str, Vec<u8>, [u8; 4])> {
    let orange = DynamicImage::from(ImageBuffer::from_pixel(5, 3, Rgba([188_u8, 128, 0, 51])));
    let linear = ImageBuffer::from_pixel(5, 3, Rgba([0.5_f32, 2.0, 0.0, 0.2]));
    let (red_block, palette) = ([0, 0xf8, 0, 0, 0, 0, 0, 0], [0, 0, 0xffff, 0, 0, 0, 0x3333, 0, 0, 0, 0, 0]);
    let faint = |alphas: [u8; 8]| [alphas, red_block].concat();
    // Blocks with one subset and all their indices zero, which have the colour of their first endpoint.
    let bc7 = 1_u128 << 6 | 94 << 7 | 64 << 21 | 25 << 49;
    let bc6 = |red: u128, green: u128| (3 | red << 5 | green << 15).to_le_bytes();
    vec![
        ("WebP", encoded(orange.clone(), ImageFormat::WebP), [188, 128, 0, 51]),
        ("TIFF", encoded(orange.clone(), ImageFormat::Tiff), [188, 128, 0, 51]),
        ("deep TIFF", encoded(orange.to_rgb16(), ImageFormat::Tiff), [188, 128, 0, 255]),
        ("float TIFF", encoded(linear.clone(), ImageFormat::Tiff), [188, 255, 0, 51]),
        ("palette TIFF", tiff(3, 2, 1, &[0xaa, 0x80], &palette), [255, 51, 0, 255]),
        ("grey and alpha TIFF", tiff(1, 8, 2, &[70, 90].repeat(5), &[]), [70, 70, 70, 90]),
        ("4-bit TIFF", tiff(1, 4, 1, &[0x33; 3], &[]), [51, 51, 51, 255]),
        ("EXR", encoded(linear, ImageFormat::OpenExr), [188, 255, 0, 51]),
        ("grey EXR", grey_exr(0.5), [188, 188, 188, 255]),
        ("DXT1", dds(coded(b"DXT1"), None, 0, &red_block), [255, 0, 0, 255]),
        ("DXT3", dds(coded(b"DXT3"), None, 1, &faint([0x33; 8])), [255, 0, 0, 51]),
        ("DXT5", dds(coded(b"DXT5"), None, 3, &faint([51, 0, 0, 0, 0, 0, 0, 0])), [255, 0, 0, 51]),
        ("BC4", dds(coded(b"DX10"), Some(80), 1, &[77, 0, 0, 0, 0, 0, 0, 0]), [77, 77, 77, 255]),
        ("BC6H", dds(coded(b"DX10"), Some(95), 1, &bc6(462, 1023)), [188, 255, 0, 255]),
        ("signed BC6H", dds(coded(b"DX10"), Some(96), 1, &bc6(231, 511)), [189, 255, 0, 255]),
        ("BC7", dds(coded(b"DX10"), Some(98), 1, &bc7.to_le_bytes()), [188, 128, 0, 50]),
        ("deep DDS", dds(coded(b"DX10"), Some(11), 1, &[188, 188, 128, 128, 0, 0, 51, 51]), [188, 128, 0, 51]),
        (
            "float DDS",
            dds(coded(b"DX10"), Some(2), 1, [0.5_f32, 2.0, 0.0, 1.0].map(f32::to_le_bytes).as_flattened()),
            [188, 255, 0, 255],
        ),
        ("BGRA DDS", dds(coded(b"DX10"), Some(87), 1, &[1, 2, 3, 4]), [3, 2, 1, 4]),
        ("565 DDS", dds([0x40, 0, 16, 0xf800, 0x7e0, 0x1f, 0], None, 1, &[0x1f, 0xf8]), [255, 0, 255, 255]),
        ("grey DDS", dds([0x2_0001, 0, 16, 0xff, 0, 0, 0xff00], None, 1, &[70, 90]), [70, 70, 70, 90]),
        ("half DDS", dds(coded(b"DX10"), Some(10), 1, &[0, 0x38, 0, 0x40, 0, 0, 0, 0x3c]), [188, 255, 0, 255]),
    ]
}

#[test]
fn every_form_gives_its_colour() {
    for (name, bytes, expected) in samples() {
        let picture = Picture::decode(name, &bytes).unwrap();
        assert_eq!((picture.size(), picture.pixels()), ([5, 3].into(), &[expected; 15][..]), "{name}");
        assert_eq!(picture.blocks().map(|it| it.levels.len()), (name == "DXT5").then_some(3), "{name}");
    }
}

#[test]
fn a_picture_that_is_cut_short_is_an_error_or_is_whole() {
    for (name, bytes, expected) in samples() {
        for length in (0..bytes.len()).step_by(7) {
            let last = Picture::decode(name, &bytes[..length]).map(|it| it.pixels()[14]);
            assert!(last.is_err() || last.is_ok_and(|it| it == expected), "{name} at {length}");
        }
    }
}

#[test]
fn floating_point_maps_of_data_keep_their_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let obj = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
    let scene = "version = 1\nobject = [{ mesh = 'm.obj' }, { texture = 'a.exr', roughness_map = 'a.exr' }]";
    for (name, text) in [("m.obj", obj), ("m.mtl", "newmtl a\nmap_Kd a.exr\nmap_Pr a.exr"), ("s.toml", scene)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::write(folder.path().join("a.exr"), grey_exr(0.5)).unwrap();
    for object in load_scene(folder.path().join("s.toml")).unwrap().scenery.iter() {
        let maps = [&object.material.color_map, &object.material.roughness_map];
        assert_eq!(maps.map(|map| map.as_ref().unwrap().pixels()[0][1]), [188, 128]);
    }
}
