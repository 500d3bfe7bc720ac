//! The bits of `objects/variant.glsl`, which specialize the shaders to what a draw needs.

use super::maps::{self, LayerMaps};
use crate::scene::{BlockFormat, Object};

pub(super) const SHIMMERS: u32 = 1 << 5;
pub(super) const IS_CUT_OUT: u32 = 1 << 6;
pub(super) const SWAYS: u32 = 1 << 7;
pub(super) const FOLIAGE: u32 = IS_CUT_OUT | SWAYS;
/// The bits from here on are known only to the extended shaders.
const HAS_TANGENTS: u32 = 1 << 8;
pub(super) const HAS_OCCLUSION_MAP: u32 = 1 << 9;
const PACKS_METALNESS: u32 = 1 << 10;
const PACKS_OCCLUSION: u32 = 1 << 11;
const HAS_CLEARCOAT: u32 = 1 << 12;
const HAS_SHEEN: u32 = 1 << 13;
const HAS_COAT_NORMAL_MAP: u32 = 1 << 14;
pub(super) const TRANSMITS: u32 = 1 << 15;
const IS_BLENDED: u32 = 1 << 16;
/// It belongs to a LOD, and all the shaders know it.
pub(super) const IS_IMPOSTOR: u32 = 1 << 17;
/// The standard shaders know these too.
const IS_TRIPLANAR: u32 = 1 << 18;
const HAS_DETAIL_MAP: u32 = 1 << 19;
const LAYER_MAPS_SHIFT: u32 = 20;
/// It depends on the mesh's vertices, so only a style has it.
pub(super) const IS_BARE: u32 = 1 << 23;
const READS_MAPS: u32 = (SHIMMERS - 1) | IS_CUT_OUT | IS_TRIPLANAR | HAS_DETAIL_MAP;

pub(super) fn of(Object { mesh, material, .. }: &Object) -> u32 {
    let is_translucent = material.is_translucent();
    let has_holes = material.color_map.is_some()
        || material.surface_shader.is_some()
        || !mesh.alphas.is_empty()
        || material.alpha_cutoff > 1.0;
    let flag = |bit, is_set| if is_set { bit } else { 0 };
    let has_maps = (0..).zip(maps::pictures_of(material)).map(|(bit, map)| flag(1 << bit, map.is_some()));
    let plain = has_maps.sum::<u32>()
        | flag(SHIMMERS, is_translucent && material.shimmer > 0.0)
        | flag(IS_CUT_OUT, material.cutout && has_holes && !material.is_blended())
        | flag(SWAYS, !is_translucent && material.sway > 0.0)
        | flag(IS_TRIPLANAR, material.triplanar_tile().is_some())
        | flag(HAS_DETAIL_MAP, material.detail_map.is_some() && material.can_project());
    let Some(extended) = &material.extended else {
        return plain | flag(HAS_TANGENTS, !mesh.tangents.is_empty() && material.normal_map.is_some());
    };
    let [_, _, roughness, _, metallic, occlusion] = maps::base_maps(material);
    let is_packed = |map: Option<_>| map.is_some() && map == roughness;
    plain
        | flag(HAS_TANGENTS, !mesh.tangents.is_empty())
        | flag(HAS_OCCLUSION_MAP, occlusion.is_some())
        | flag(PACKS_METALNESS, is_packed(metallic))
        | flag(PACKS_OCCLUSION, is_packed(occlusion))
        | flag(TRANSMITS, material.transmits())
        | flag(IS_BLENDED, material.is_blended())
        | flag(HAS_CLEARCOAT, extended.clearcoat.is_some())
        | flag(HAS_SHEEN, extended.sheen.is_some())
        | flag(HAS_COAT_NORMAL_MAP, extended.clearcoat.as_ref().is_some_and(|it| it.normal_map.is_some()))
        | (LayerMaps::of(extended).slots.len() as u32) << LAYER_MAPS_SHIFT
}

pub(super) fn reads_maps(variant: u32) -> bool {
    variant & READS_MAPS != 0
}

/// Whether the standard shaders would miss something.
pub(super) fn is_extended(Object { mesh, material, .. }: &Object, variant: u32) -> bool {
    let lacks_z =
        material.normal_map.as_ref().and_then(|it| it.blocks()).is_some_and(|it| it.format == BlockFormat::Bc5);
    material.extended.is_some()
        || variant & !(IS_TRIPLANAR | HAS_DETAIL_MAP) >= HAS_TANGENTS
        || variant & IS_CUT_OUT != 0 && material.alpha_cutoff != 0.5
        || !mesh.alphas.is_empty()
        || lacks_z
}
