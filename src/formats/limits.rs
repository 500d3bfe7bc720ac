//! The most that is read. Each is checked before the work or the memory that it guards is spent.

use glam::UVec2;

pub(super) const MODEL_BYTES: u64 = 4 << 30;
/// Of a scene file or a material library.
pub(super) const TEXT_BYTES: u64 = 256 << 20;
pub(super) const PICTURE_BYTES: u64 = 2 << 30;
pub(super) const PICTURE_SIDE: u32 = 16_384;
pub(super) const TRIANGLES: usize = 50_000_000;
pub(super) const VERTICES: usize = 3 * TRIANGLES;
pub(super) const FACE_CORNERS: usize = 65_536;
/// Keeps squares finite in 32-bit floats.
pub(super) const COORDINATE: f64 = 1e15;
/// What a glTF model unpacks to may be this many bytes, and [`EXPANSION`] more for each byte of its files.
pub(super) const EXPANSION_FLOOR: u64 = 256 << 20;
pub(super) const EXPANSION: u64 = 1000;
/// However large its files are.
pub(super) const EXPANDED_BYTES: u64 = 32 << 30;

pub(super) fn check_picture(size: UVec2) -> Result<(), String> {
    if size.max_element() > PICTURE_SIDE {
        return Err(format!("is {}x{}; a picture's sides can be at most {PICTURE_SIDE}", size.x, size.y));
    }
    if size.min_element() == 0 { Err("has no pixels".into()) } else { Ok(()) }
}
