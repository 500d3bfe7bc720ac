//! Buffer views in `EXT_meshopt_compression` and `KHR_meshopt_compression`.
//!
//! The `meshopt` crate has safe decoders for attributes and triangles, but none for index sequences or filters.

use bytemuck::{Pod, pod_collect_to_vec};
use glam::{Vec3, Vec4};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Compressed {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: u64,
    pub byte_length: u64,
    pub byte_stride: usize,
    pub count: usize,
    mode: Mode,
    filter: Option<Filter>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

impl Compressed {
    /// Returns `count * byte_stride` bytes.
    pub fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>, &'static str> {
        let (count, stride) = (self.count, self.byte_stride);
        let narrowed = |all: Vec<u32>| match stride {
            2 => all.into_iter().flat_map(|index| (index as u16).to_le_bytes()).collect(),
            _ => pod_collect_to_vec(&all),
        };
        // meshopt aborts on a stride or a count that it does not expect.
        let decoded = match (self.mode, stride) {
            (Mode::Attributes, 4..=256) if stride % 4 == 0 => attributes(bytes, count, stride),
            (Mode::Triangles, 2 | 4) if count % 3 == 0 => meshopt::decode_index_buffer(bytes, count).ok().map(narrowed),
            (Mode::Indices, 2 | 4) => sequence(bytes, count).map(narrowed),
            _ => return Err("its `byteStride` or its `count` does not suit its `mode`"),
        };
        let mut decoded = decoded.ok_or("the compressed data is damaged")?;
        match (self.filter.unwrap_or(Filter::None), stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, 4) => apply(&mut decoded, |it: [i8; 4]| octahedral(it, 127.0).map(|it| it as i8)),
            (Filter::Octahedral, 8) => apply(&mut decoded, |it: [i16; 4]| octahedral(it, 32767.0).map(|it| it as i16)),
            (Filter::Quaternion, 8) => apply(&mut decoded, quaternion),
            (Filter::Exponential, _) => {
                apply(&mut decoded, |it: i32| (((it << 8) >> 8) as f32 * 2_f32.powi(it >> 24)).to_bits() as i32);
            }
            (Filter::Color, 4) => apply(&mut decoded, |it: [i8; 4]| color(it, 0xff).map(|it| it as i8)),
            (Filter::Color, 8) => apply(&mut decoded, |it: [i16; 4]| color(it, 0xffff).map(|it| it as i16)),
            _ => return Err("its `byteStride` does not suit its `filter`"),
        }
        Ok(decoded)
    }
}

/// The crate takes the stride from a type.
fn attributes(bytes: &[u8], count: usize, stride: usize) -> Option<Vec<u8>> {
    #[derive(Clone)]
    struct Element<const WORDS: usize>([[u8; 4]; WORDS]);
    impl<const WORDS: usize> Default for Element<WORDS> {
        fn default() -> Self {
            Self([[0; 4]; WORDS])
        }
    }
    fn decode<const WORDS: usize>(bytes: &[u8], count: usize) -> Option<Vec<u8>> {
        let mut decoded = Vec::with_capacity(count * WORDS * 4);
        for element in &meshopt::decode_vertex_buffer::<Element<WORDS>>(bytes, count).ok()? {
            decoded.extend_from_slice(element.0.as_flattened());
        }
        Some(decoded)
    }
    macro_rules! decoders {
        ($($base:literal)*) => {
            [$([decode::<{ $base + 1 }>, decode::<{ $base + 2 }>, decode::<{ $base + 3 }>, decode::<{ $base + 4 }>]),*]
        };
    }
    let decoders = decoders!(0 4 8 12 16 20 24 28 32 36 40 44 48 52 56 60);
    decoders.as_flattened()[stride / 4 - 1](bytes, count)
}

/// Each index is a varint: its lowest bit picks one of two running values, and the rest is a zigzag step from that.
fn sequence(bytes: &[u8], count: usize) -> Option<Vec<u32>> {
    let [0xd0 | 0xd1, body @ .., _, _, _, _] = bytes else { return None };
    let (mut varints, mut last) = (body.split_inclusive(|byte| *byte < 0x80), [0_u32; 2]);
    let next = |_| {
        let code = varints.next()?.iter().rfold(0_u32, |code, byte| code << 7 | u32::from(byte & 0x7f));
        let (running, step) = (&mut last[code as usize & 1], code >> 1);
        *running = running.wrapping_add(if step & 1 == 0 { step >> 1 } else { !(step >> 1) });
        Some(*running)
    };
    (0..count).map(next).collect::<Option<_>>().filter(|_| varints.next().is_none())
}

fn apply<T: Pod>(bytes: &mut [u8], filter: impl Fn(T) -> T) {
    for element in bytes.chunks_exact_mut(size_of::<T>()) {
        let filtered = filter(bytemuck::pod_read_unaligned(element));
        element.copy_from_slice(bytemuck::bytes_of(&filtered));
    }
}

/// The third component says what stands for 1, and the fourth passes through.
fn octahedral(encoded: [impl Into<f32>; 4], scale: f32) -> [f32; 4] {
    let [x, y, one, w] = encoded.map(Into::into);
    let z = one - x.abs() - y.abs();
    let [x, y] = [x, y].map(|it| it - (-z).max(0.0).copysign(it));
    (Vec3::new(x, y, z).normalize_or_zero() * scale).round().extend(w).into()
}

/// The largest component is left out. The last word holds its index below what stands for 1.
fn quaternion([a, b, c, tail]: [i16; 4]) -> [i16; 4] {
    let rest = Vec3::from([a, b, c].map(f32::from)) / f32::from(tail | 3) * std::f32::consts::FRAC_1_SQRT_2;
    let mut all = Vec4::from(((1.0 - rest.length_squared()).max(0.0).sqrt(), rest)).to_array();
    all.rotate_right((tail & 3) as usize);
    all.map(|it| (it * 32767.0).round() as i16)
}

/// YCoCg, and an alpha whose highest set bit gives the precision of all four.
fn color(encoded: [impl Into<i32>; 4], mask: i32) -> [i32; 4] {
    let [luma, orange, green, alpha] = encoded.map(Into::into);
    let (luma, alpha) = (luma & mask, alpha & mask);
    let one = (2 << alpha.max(1).ilog2()) - 1;
    let channels = [luma + orange - green, luma + green, luma - orange - green, (alpha << 1) & one | alpha & 1];
    channels.map(|it| (it.clamp(0, one) as f32 * mask as f32 / one as f32).round() as i32)
}
