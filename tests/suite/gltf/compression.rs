//! Draco, meshopt and KTX2.

use base64::prelude::*;
use skerry::scene::{BlockFormat, Picture};

use super::*;
use crate::support::corners_of;

/// `CORNERS`, `UVS` and a colour for each, from the Draco 1.5 reference encoder with Edgebreaker.
const DRACO_QUAD: &str = "\
    RFJBQ08CAgEBAAAABAICAgAAAR//ARH/ARH/ARED/wAAAAAAAQAAAQAJAwAAAgEDCQIAAQIBAgIDAAIBAQEBAA8DASABECsBEAMAFJAIAP5/AEAA\
    AAAAAP8/AAAAAAAAAAAAAAAAAAAAAABADgEBAQADAwEgASADAPCDpgAAAAAA/w8AAAAAAAAAAAAAAACAPwwBAQEACAMBIAEQDwEQAwAMkACAeQIA\
    AAAAAP8AAAA=";

pub(super) fn draco_quad() -> Gltf {
    let mut quad = Gltf::quad();
    let view = quad.view(&BASE64_STANDARD.decode(DRACO_QUAD).unwrap());
    quad.json["accessors"] = json!([
        { "componentType": F32, "type": "VEC3", "count": 4 },
        { "componentType": F32, "type": "VEC2", "count": 4 },
        { "componentType": U8, "type": "VEC3", "count": 4, "normalized": true },
        { "componentType": U16, "type": "SCALAR", "count": 6 },
    ]);
    let attributes = json!({ "POSITION": 0, "TEXCOORD_0": 1, "COLOR_0": 2 });
    let extensions = json!({ "KHR_draco_mesh_compression": { "bufferView": view, "attributes": attributes } });
    *quad.primitive() = json!({ "attributes": attributes, "indices": 3, "extensions": extensions });
    quad
}

#[test]
fn draco_gives_back_what_was_encoded() {
    let mesh = draco_quad().part().mesh;
    assert_eq!((mesh.triangles.len(), mesh.vertices.len()), (2, 4));
    let colors = [[0.0, 0.0, 0.2], [1.0, 0.0, 0.2], [1.0, 1.0, 0.2], [0.0, 1.0, 0.2]];
    for ((corner, uv), color) in CORNERS.into_iter().zip(UVS).zip(colors) {
        let vertex = mesh.vertices.iter().find(|it| it.position.abs_diff_eq(corner.into(), 2e-4)).unwrap();
        assert_eq!((vertex.uv, vertex.color, vertex.normal), (uv.into(), color.into(), Vec3::Z));
    }
}

/// Moves a view's data into `encoded`, leaving it in a buffer that has none.
fn compress(gltf: &mut Gltf, accessor: usize, encoded: &[u8], mut codec: Value) {
    let (view, store) = (gltf.json["accessors"][accessor]["bufferView"].as_u64().unwrap() as usize, gltf.view(encoded));
    codec.as_object_mut().unwrap().extend(gltf.json["bufferViews"][store].as_object().unwrap().clone());
    let fallback = json!({ "byteLength": 999, "extensions": { "EXT_meshopt_compression": { "fallback": true } } });
    gltf.json["bufferViews"][view]["buffer"] = gltf.push("buffers", fallback).into();
    gltf.json["bufferViews"][view]["extensions"]["EXT_meshopt_compression"] = codec;
}

fn compress_attribute<T: Pod>(gltf: &mut Gltf, accessor: usize, data: &[T], filter: &str) {
    let codec = json!({ "mode": "ATTRIBUTES", "count": data.len(), "byteStride": size_of::<T>(), "filter": filter });
    compress(gltf, accessor, &meshopt::encode_vertex_buffer(data).unwrap(), codec);
}

pub(super) fn meshopt_quad() -> Gltf {
    let mut quad = Gltf::quad();
    compress_attribute(&mut quad, 0, &CORNERS, "NONE");
    let triangles = meshopt::encode_index_buffer(&[0, 1, 2, 0, 2, 3], 4).unwrap();
    compress(&mut quad, 2, &triangles, json!({ "mode": "TRIANGLES", "count": 6, "byteStride": 2 }));
    quad
}

#[test]
fn meshopt_gives_back_attributes_triangles_and_index_sequences() {
    let mut quad = meshopt_quad();
    let mesh = quad.part().mesh;
    assert_eq!(positions(&mesh), CORNERS);
    // It may start a triangle at any corner.
    let areas = corners_of(&mesh).map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position));
    assert_eq!(Vec::from_iter(areas), [Vec3::Z * 2.0; 2]);

    // Steps of +3, -2 and +1 from the first running value, then of 0, +1 and +2 from the second.
    let sequence = [0xd1, 12, 6, 4, 1, 5, 0x89, 0, 0, 0, 0, 0];
    compress(&mut quad, 2, &sequence, json!({ "mode": "INDICES", "count": 6, "byteStride": 2 }));
    assert_eq!(quad.part().mesh.triangles, [[3, 1, 2], [0, 1, 3]]);
}

#[test]
fn meshopt_filters_are_undone() {
    let mut quad = Gltf::quad();
    // 3 * 2⁻¹, -5 * 2² and 0.
    compress_attribute(&mut quad, 0, &[[0xff00_0003_u32, 0x02ff_fffb, 0]; 4], "EXPONENTIAL");
    let [normal, tangent] = [(); 2].map(|()| quad.normalized(&[[0_i16; 4]; 4], I16, "VEC4"));
    let color = quad.normalized(&[[0_u8; 4]; 4], U8, "VEC4");
    quad.primitive()["attributes"] = json!({ "POSITION": 0, "NORMAL": 1, "TANGENT": tangent, "COLOR_0": color });
    // On the lower half of the octahedron: (3, 0, -4) / 7, folded.
    compress_attribute(&mut quad, tangent, &[[700_i16, 400, 700, -32767]; 4], "OCTAHEDRAL");
    // Y = 100, Co = 20 and Cg = -10, with 8 bits of precision and a 7-bit alpha of 0.
    compress_attribute(&mut quad, color, &[[100_u8, 20, 246, 128]; 4], "COLOR");
    // Z is left out, and W, which follows it, is 0.6.
    compress_attribute(&mut quad, normal, &[[27804_i16, 0, 0, 32766]; 4], "QUATERNION");
    quad.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["ROTATION"] = normal.into();
    let part = quad.part();
    assert_near(part.mesh.vertices[0].position, [1.5, -20.0, 0.0]);
    assert_near(part.mesh.tangents[0].truncate() * part.mesh.tangents[0].w, [-0.6, 0.0, 0.8]);
    assert_near(part.mesh.vertices[0].color * 255.0, [130.0, 90.0, 90.0]);
    assert_eq!(part.mesh.alphas[0], 0.0);
    assert_near(part.transform.matrix3.x_axis, [-0.28, 0.96, 0.0]);
}

/// With `format` 0 it is UASTC. Zstandard levels are stored in one raw block each.
fn ktx2(format: u32, size: [u32; 2], levels: &[Vec<u8>], is_zstd: bool) -> Vec<u8> {
    let descriptor =
        [44, 0, 2 | 40 << 16, 166 | 1 << 8 | 2 << 16, 3 | 3 << 8, 16, 0, 127 << 16 | 3 << 24, 0, 0, u32::MAX];
    let (count, scheme) = (levels.len() as u32, 2 * u32::from(is_zstd));
    let mut words = vec![format, 1, size[0], size[1], 0, 0, 1, count, scheme, 80 + 24 * count, 44, 0, 0, 0, 0, 0, 0];
    let mut data = Vec::new();
    for level in levels {
        let frame = [
            0x28,
            0xb5,
            0x2f,
            0xfd,
            0x20,
            level.len() as u8,
            (level.len() << 3 | 1) as u8,
            (level.len() >> 5) as u8,
            0,
        ];
        let stored = [if is_zstd { &frame[..] } else { &[] }, level].concat();
        words.extend([124 + 24 * count + data.len() as u32, 0, stored.len() as u32, 0, level.len() as u32, 0]);
        data.extend(stored);
    }
    [b"\xabKTX 20\xbb\r\n\x1a\n", bytemuck::cast_slice(&words), bytemuck::cast_slice(&descriptor), &data[..]].concat()
}

/// UASTC's mode for a block of one colour.
fn solid_block(color: [u8; 4]) -> Vec<u8> {
    (0x17 | u128::from(u32::from_le_bytes(color)) << 5).to_le_bytes().into()
}

pub(super) fn basis_quad(is_zstd: bool) -> Gltf {
    let levels = [[solid_block([200, 100, 50, 255]), solid_block([0, 20, 40, 60])].concat(), solid_block([9; 4])];
    quad_with_basis(&ktx2(0, [8, 4], &levels, is_zstd))
}

/// 16 by 8 with mip levels, (200, 100, 48, 255) on the left and (0, 40, 240, 128) on the right, from the Basis
/// Universal reference encoder.
const ETC1S: &str = "\
    q0tUWCAyMLsNChoKAAAAAAEAAAAQAAAACAAAAAAAAAAAAAAAAQAAAAUAAAABAAAAyAAAADwAAAAEAQAAJAAAACgBAAAAAAAAFQEAAAAAAABKAgAA\
    AAAAAAcAAAAAAAAAAAAAAAAAAABGAgAAAAAAAAQAAAAAAAAAAAAAAAAAAABCAgAAAAAAAAQAAAAAAAAAAAAAAAAAAAA/AgAAAAAAAAMAAAAAAAAA\
    AAAAAAAAAAA9AgAAAAAAAAIAAAAAAAAAAAAAAAAAAAA8AAAAAAAAAAIAOACjAQIAAwMAAAgIAAAAAAAAAAA/AAAAAAAAAAAA/////0AAPw8AAAAA\
    AAAAAP////8fAAAAS1RYd3JpdGVyAEJhc2lzIFVuaXZlcnNhbCAyLjUwAAANAAkASAAAACEAAAA0AAAAAAAAAAAAAAAAAAAABQAAAAUAAAACAAAA\
    AAAAAAAAAAACAAAAAgAAAAIAAAAAAAAAAAAAAAIAAAACAAAAAgAAAAAAAAAAAAAAAgAAAAIAAAABAAAAAAAAAAAAAAABAAAAAQAAAAEAAAAdwBMA\
    AQAAIE9JyZR4AE8YBAAAhCHMg8EkM8hAgCgAAgAAgzC02E2Dw0UAIgAIAAAIgkx4mc8AWw6fVfZFBqTO1gmoK/9dh1sIBt4EDAAAADl8pokyHoUk\
    o6qqqrptti1JSUKSAPD/bQsAwUQAAAAAAAAS4b9VAxABYAAAIBBmPkOlBMQNIwAACACeAT4UKkEpDIAZAAAAAAAApAABDQM/AaXXAc8Ai24RCgYk\
    DnYAeAw=";

pub(super) fn etc1s_quad() -> Gltf {
    quad_with_basis(&BASE64_STANDARD.decode(ETC1S).unwrap())
}

fn quad_with_basis(ktx2: &[u8]) -> Gltf {
    let mut quad = Gltf::quad();
    let image = quad.image(ktx2);
    quad.push("textures", json!({ "extensions": { "KHR_texture_basisu": { "source": image } } }));
    quad.paint(json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }));
    quad
}

#[test]
fn basis_textures_become_bc7_with_their_mip_levels() {
    for is_zstd in [false, true] {
        let picture = basis_quad(is_zstd).part().material.color_map.unwrap();
        let blocks = picture.blocks().unwrap();
        assert_eq!(
            (blocks.format, Vec::from_iter(blocks.levels.iter().map(Vec::len))),
            (BlockFormat::Bc7, vec![32, 16])
        );
        assert_eq!(picture.pixels(), [[[200, 100, 50, 255]; 4], [[0, 20, 40, 60]; 4]].concat().repeat(4));
    }
}

#[test]
fn etc1s_keeps_its_colours_and_its_alpha() {
    let picture = etc1s_quad().part().material.color_map.unwrap();
    assert_eq!((picture.blocks().unwrap().levels.len(), picture.pixels().len()), (5, 128));
    let expected = [[[200, 100, 48, 255]; 8], [[0, 40, 240, 128]; 8]].concat().repeat(8).concat();
    // ETC1S has five bits a channel, which are 8 apart.
    let is_close = |(found, expected): (&u8, u8)| found.abs_diff(expected) <= 8;
    assert!(picture.pixels().as_flattened().iter().zip(expected).all(is_close), "{:?}", picture.pixels());
}

#[test]
fn bc_blocks_are_kept_and_decode_on_demand() {
    // Pure red and pure blue, with the first in each row's first texel and the second in the rest.
    let bc1 = vec![0x00, 0xf8, 0x1f, 0x00, 0x54, 0x54, 0x54, 0x54];
    let bc4 = |value: u8| vec![value, 0, 0, 0, 0, 0, 0, 0];
    let cases = [
        (131, BlockFormat::Bc1, bc1.clone(), [[255, 0, 0, 255], [0, 0, 255, 255]]),
        (137, BlockFormat::Bc3, [bc4(70), bc1].concat(), [[255, 0, 0, 70], [0, 0, 255, 70]]),
        (139, BlockFormat::Bc4, bc4(70), [[70, 70, 70, 255]; 2]),
        // An X of 0.6 leaves a Z of 0.8.
        (141, BlockFormat::Bc5, [bc4(204), bc4(128)].concat(), [[204, 128, 229, 255]; 2]),
    ];
    for (is_zstd, (number, format, block, row)) in [false, true].into_iter().cycle().zip(cases) {
        let picture = Picture::decode("a.ktx2", &ktx2(number, [2, 3], std::slice::from_ref(&block), is_zstd)).unwrap();
        assert_eq!((picture.blocks().unwrap().format, &picture.blocks().unwrap().levels[0]), (format, &block));
        assert_eq!(picture.pixels(), row.repeat(3));
        assert!(Picture::decode("a.ktx2", &ktx2(number, [5, 3], &[block], is_zstd)).is_err());
    }
}
