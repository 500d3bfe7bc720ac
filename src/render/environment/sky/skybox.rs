//! Pictures in place of the sky.

use std::{f32::consts::PI, sync::Arc};

use glam::{UVec2, Vec2, Vec3, Vec4};
use half::f16;

use super::SKY_VIEW_SIZE;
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
    /// The mean colour that lights a surface which faces down.
    pub below: Vec3,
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
        let (faces, below) = match panorama {
            Panorama::Equirectangular(picture) => {
                let below = mean(picture, |uv| -(uv.y * 2.0 * PI).sin().min(0.0));
                (std::slice::from_ref(picture), below)
            }
            Panorama::Cube(faces) => {
                // The bottom face sends this share of the light, and the lower halves of the four sides the rest.
                const BOTTOM: f32 = 0.554;
                let sides: Vec3 = [0, 1, 4, 5].map(|side| mean(&faces[side], |uv| (uv.y - 0.5).max(0.0))).iter().sum();
                (faces.as_slice(), (sides / 4.0).lerp(mean(&faces[3], |_| 1.0), BOTTOM))
            }
        };
        let size = faces.iter().fold(UVec2::ONE, |most, face| most.max(face.size()));
        let size = size.min(if faces.len() == 1 { UVec2::new(2, 1) * MAX_SIDE } else { UVec2::splat(MAX_SIDE) });
        let texture = if faces.iter().all(|face| !face.radiance().is_empty()) {
            upload_radiance(device, faces, size)?
        } else {
            let layers: Vec<_> = faces.iter().map(|face| pictures::resampled(face, size)).collect();
            pictures::upload(device, faces[0].name(), size, &layers, pictures::Content::Color, false)?
        };
        Ok(Self { texture, below })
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
    let texels_of = |face: &Picture| face.radiance().iter().map(|&[r, g, b]| [r, g, b, f16::ONE]).collect::<Vec<_>>();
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

/// The weighted mean of a grid of the picture's pixels, in linear light.
fn mean(picture: &Picture, weight: impl Fn(Vec2) -> f32) -> Vec3 {
    const SIDE: u32 = 64;
    let linear = pictures::decoding(true);
    let places = (0..SIDE * SIDE).map(|index| (UVec2::new(index % SIDE, index / SIDE).as_vec2() + 0.5) / SIDE as f32);
    let weighted =
        |uv: Vec2| Vec4::from(picture.nearest(uv).map(|byte| linear[usize::from(byte)])).with_w(1.0) * weight(uv);
    let sum: Vec4 = places.map(weighted).sum();
    sum.truncate() / sum.w
}
