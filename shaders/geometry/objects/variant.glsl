#ifndef VARIANT_GLSL
#define VARIANT_GLSL

// One bit for each map that the draw has, in the order of their bindings, and then one for each effect.
layout(constant_id = 0) const uint VARIANT = 0u;
const bool HAS_COLOR_MAP = (VARIANT & 1u) != 0u;
const bool HAS_NORMAL_MAP = (VARIANT & 2u) != 0u;
const bool HAS_ROUGHNESS_MAP = (VARIANT & 4u) != 0u;
const bool HAS_EMISSION_MAP = (VARIANT & 8u) != 0u;
const bool HAS_METALLIC_MAP = (VARIANT & 16u) != 0u;
const bool SHIMMERS = (VARIANT & 32u) != 0u;
const bool IS_CUT_OUT = (VARIANT & 64u) != 0u;
const bool SWAYS = (VARIANT & 128u) != 0u;
// The rest are for the extended shaders.
const bool HAS_TANGENTS = (VARIANT & 1u << 8) != 0u;
const bool HAS_OCCLUSION_MAP = (VARIANT & 1u << 9) != 0u;
// These maps are other channels of the roughness map.
const bool PACKS_METALNESS = (VARIANT & 1u << 10) != 0u;
const bool PACKS_OCCLUSION = (VARIANT & 1u << 11) != 0u;
const bool HAS_CLEARCOAT = (VARIANT & 1u << 12) != 0u;
const bool HAS_SHEEN = (VARIANT & 1u << 13) != 0u;
const bool HAS_COAT_NORMAL_MAP = (VARIANT & 1u << 14) != 0u;
const bool TRANSMITS = (VARIANT & 1u << 15) != 0u;
// Whether the alpha of glass counts.
const bool IS_BLENDED = (VARIANT & 1u << 16) != 0u;
// It belongs to a LOD, and all the shaders know it.
const bool IS_IMPOSTOR = (VARIANT & 1u << 17) != 0u;
// The standard shaders know these too.
const bool IS_TRIPLANAR = (VARIANT & 1u << 18) != 0u;
const bool HAS_DETAIL_MAP = (VARIANT & 1u << 19) != 0u;
const uint LAYER_MAPS = VARIANT >> 20 & 7u;
// With no maps and no vertex colours, the standard shaders need neither tint nor UV.
const bool IS_BARE = (VARIANT & 1u << 23) != 0u;

#endif
