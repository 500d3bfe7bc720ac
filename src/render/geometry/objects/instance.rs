//! An object's transform and material, packed into 64 bytes.

use glam::{Mat4, UVec4, Vec3, Vec4};
use half::f16;

use crate::{
    scene::{Material, Object},
    shader_struct,
};

/// As in `common/color.glsl`.
const EMISSION_UNIT: f32 = 256.0;

shader_struct! {
    pub struct Instance { pub row0: Vec4, pub row1: Vec4, pub row2: Vec4, paint: UVec4 }
}

impl Instance {
    pub(super) fn new(Object { material, transform, .. }: &Object) -> Self {
        let rows = Mat4::from(*transform).transpose();
        let [red_green, blue_alpha]: [u32; 2] = bytemuck::cast(material.color.to_array().map(f16::from_f32));
        let effect = match material.triplanar_tile() {
            Some(tile) => (128.0 + 16.0 * tile.log2()) / 255.0,
            None if material.is_translucent() => material.shimmer,
            None => material.sway,
        };
        let flags = u8::from(material.unlit) | u8::from(material.micro_occlusion) << 1;
        let finish = Vec4::new(material.roughness, material.metallic, f32::from(flags) / 255.0, effect);
        let paint = UVec4::new(red_green, blue_alpha, pack_bytes(finish), pack_emission(material));
        Self { row0: rows.x_axis, row1: rows.y_axis, row2: rows.z_axis, paint }
    }
}

pub fn pack_emission(material: &Material) -> u32 {
    pack_rgb9e5(material.emission / EMISSION_UNIT)
}

/// The inverse of GLSL's `unpackUnorm4x8`.
pub(super) fn pack_bytes(value: Vec4) -> u32 {
    u32::from_le_bytes((value * 255.0).round().to_array().map(|byte| byte as u8))
}

/// Three 9-bit mantissas and a shared exponent, as `common/color.glsl` reads them.
fn pack_rgb9e5(color: Vec3) -> u32 {
    let color = color.clamp(Vec3::ZERO, Vec3::splat(65_000.0));
    let exponent = ((color.max_element() * 1.002).to_bits() >> 23).saturating_sub(111);
    let [red, green, blue] = (color * f32::from_bits((151 - exponent) << 23)).round().as_uvec3().to_array();
    red | green << 9 | blue << 18 | exponent << 27
}
