//! Pictures in place of the sky.

use std::sync::Arc;

use glam::{UVec2, Vec4};
use half::f16;

use super::{
    SKY_VIEW_SIZE,
    panorama_light::{FoundSun, LightMap},
};
use crate::{
    gpu::{self, Device, Format, ImageDesc, Sampler, Texture, shaders},
    graph::{Graph, Image, Pass},
    render::{context::HDR_FORMAT, resources::pictures},
    scene::{Panorama, Picture},
};

/// Larger faces are reduced to this, and a larger panorama to twice this across.
const MAX_SIDE: u32 = 4096;

pub(super) struct Uploaded {
    texture: Texture,
    /// With its sun, and without.
    pub lighting: [Arc<SkyboxLight>; 2],
    pub sun: Option<FoundSun>,
}

/// What IBL is made from.
pub struct SkyboxLight {
    /// Equirectangular, with mipmaps.
    pub texture: Texture,
    /// What a texel of 1 stands for, in units of white.
    pub scale: f32,
}

impl SkyboxLight {
    fn new(device: &Arc<Device>, map: &LightMap) -> gpu::Result<Arc<Self>> {
        let scale = map.texels.iter().fold(1.0, |most, it| (it.max_element() / 30_000.0).max(most));
        let desc = ImageDesc::new(map.size, Format::R16G16B16A16_SFLOAT).with_mips(u32::MAX);
        let levels = std::iter::successors(Some(map.clone()), |level| Some(level.halved())).take(desc.mips as usize);
        let texels =
            levels.flat_map(|level| level.texels).map(|it| (it / scale).extend(1.0).to_array().map(f16::from_f32));
        let texture = Texture::new(device, "skybox.light", desc, bytemuck::cast_slice(&Vec::from_iter(texels)))?;
        Ok(Arc::new(Self { texture, scale }))
    }
}

/// A skybox in one frame.
#[derive(Clone)]
pub(super) struct Pictures {
    image: Image,
    /// The pre-exposed luminance of white.
    white: f32,
}

impl Uploaded {
    pub fn new(device: &Arc<Device>, panorama: &Panorama) -> gpu::Result<Self> {
        let faces = match panorama {
            Panorama::Equirectangular(picture) => std::slice::from_ref(picture),
            Panorama::Cube(faces) => faces.as_slice(),
        };
        let size = faces.iter().fold(UVec2::ONE, |most, face| most.max(face.size()));
        let size = size.min(if faces.len() == 1 { UVec2::new(2, 1) * MAX_SIDE } else { UVec2::splat(MAX_SIDE) });
        let texture = if faces.iter().all(|face| !face.radiance().is_empty()) {
            upload_radiance(device, faces, size)?
        } else {
            let layers: Vec<_> = faces.iter().map(|face| pictures::resampled(face, size)).collect();
            pictures::upload(device, faces[0].name(), size, &layers, pictures::Content::Color, false)?
        };
        let mut map = LightMap::new(panorama);
        let (whole, sun) = (SkyboxLight::new(device, &map)?, map.take_sun());
        let sunless = if sun.is_some() { SkyboxLight::new(device, &map)? } else { whole.clone() };
        Ok(Self { texture, lighting: [whole, sunless], sun })
    }

    pub fn bring(&self, graph: &mut Graph, white: f32) -> Pictures {
        Pictures { image: graph.texture(&self.texture), white }
    }
}

impl Pictures {
    /// Supplies `sky/panorama.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.sample("panorama", &self.image, Sampler::Mipmapped(1))
            .specialize("IS_CUBE", self.image.desc().layers > 1)
            .constants(&self.white)
    }

    pub fn paint(&self, graph: &mut Graph) -> Image {
        let mut sky_view = graph.image("sky.view_lut", ImageDesc::new(UVec2::splat(SKY_VIEW_SIZE), HDR_FORMAT));
        graph
            .fullscreen("sky.view_lut", &shaders::SKY_SKYBOX_VIEW_FRAG)
            .with(|pass| self.bind(pass))
            .color(&mut sky_view)
            .fill();
        sky_view
    }
}

/// Each level is a box filter of the one before, so that a small, bright sun keeps its light.
fn upload_radiance(device: &Arc<Device>, faces: &[Arc<Picture>], size: UVec2) -> gpu::Result<Texture> {
    let desc = ImageDesc::new(size, Format::R16G16B16A16_SFLOAT);
    let desc = desc.with_mips(desc.most_mips()).with_layers(faces.len() as u32);
    let texels_of = |face: &Picture| {
        let shown = |it: half::bf16| f16::from_f32(f32::from(it).min(f16::MAX.into()));
        face.radiance().iter().map(|&[r, g, b]| [shown(r), shown(g), shown(b), f16::ONE]).collect::<Vec<_>>()
    };
    let (mut levels, mut texels): (Vec<_>, _) =
        (faces.iter().map(|face| (face.size(), texels_of(face))).collect(), Vec::new());
    for small in (0..desc.mips).map(|mip| desc.mip_size(mip)) {
        for (large, level) in &mut levels {
            let mean = |at: UVec2| {
                let (first, end) = (at * *large / small, ((at + 1) * *large / small).max(at * *large / small + 1));
                let indices = (first.y..end.y).flat_map(|y| y * large.x + first.x..y * large.x + end.x);
                let sum: Vec4 = indices.map(|index| Vec4::from(level[index as usize].map(f32::from))).sum();
                (sum / sum.w).to_array().map(f16::from_f32)
            };
            *level =
                (0..small.element_product()).map(|index| mean(UVec2::new(index % small.x, index / small.x))).collect();
            *large = small;
            texels.extend_from_slice(level);
        }
    }
    Texture::new(device, faces[0].name(), desc, bytemuck::cast_slice(&texels))
}
