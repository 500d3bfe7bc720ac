//! A terrain's four materials as layers of two textures, so that a shader can pick among them.

use std::sync::Arc;

use glam::UVec2;

use crate::{
    gpu::{self, Device, Texture},
    render::resources::pictures::{self, Content},
    scene::{GroundMaterial, Picture, parallel::join},
};

const MAX_SIDE: u32 = 2048;

/// Colour with roughness in its alpha, and normals. Each map is brought to the size of the largest, up to a limit.
pub(super) fn upload(
    device: &Arc<Device>,
    materials: &[GroundMaterial; 4],
    decodes_late: bool,
) -> gpu::Result<[Texture; 2]> {
    let maps = materials.iter().flat_map(|it| [&it.color_map, &it.normal_map, &it.roughness_map]).flatten();
    let size = maps.fold(UVec2::ONE, |most, map| most.max(map.size())).min(UVec2::splat(MAX_SIDE));
    let layer = |map: &Option<Arc<Picture>>, plain: [u8; 4]| match map {
        Some(map) => pictures::resampled(map, size),
        None => vec![plain; size.element_product() as usize],
    };
    let color = |material: &GroundMaterial| {
        let mut colors = layer(&material.color_map, [255; 4]);
        colors.iter_mut().zip(layer(&material.roughness_map, [255; 4])).for_each(|(color, rough)| color[3] = rough[1]);
        colors
    };
    let normal = |material: &GroundMaterial| layer(&material.normal_map, [128, 128, 255, 255]);
    let (colors, normals) = join(
        || {
            pictures::upload(
                device,
                "terrain.colors",
                size,
                &materials.each_ref().map(color),
                Content::Color,
                decodes_late,
            )
        },
        || pictures::upload(device, "terrain.normals", size, &materials.each_ref().map(normal), Content::Linear, false),
    );
    Ok([colors?, normals?])
}
