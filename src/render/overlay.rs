//! Draws menus and the like over the finished picture.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use super::{cache::SharedCache, tonemap};
use crate::{
    gpu::{self, Blend, Device, Format, ImageDesc, Sampler, Texture, shaders},
    graph::{Draw, Graph, Image},
    scene::{Overlay, Picture},
    shader_struct,
};

shader_struct! {
    struct Corner { position: Vec2, uv: Vec2, clip: UVec2, color: u32, _pad: u32 }
}

pub(super) struct OverlayRenderer {
    device: Arc<Device>,
    atlases: SharedCache<Picture, Texture>,
}

impl OverlayRenderer {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), atlases: SharedCache::default() }
    }

    pub fn draw(&mut self, graph: &mut Graph, target: &mut Image, overlay: &Overlay) -> gpu::Result<()> {
        self.atlases.sweep();
        let desc = ImageDesc::new(overlay.atlas.size(), Format::R8G8B8A8_UNORM);
        let upload = || Texture::new(&self.device, "ui.atlas", desc, overlay.atlas.pixels().as_flattened());
        let atlas = graph.texture(self.atlases.get_or_make(&overlay.atlas, upload)?);
        let corners = overlay.corners.iter().map(|it| Corner {
            position: it.position,
            uv: it.uv,
            color: u32::from_le_bytes(it.color),
            clip: it.clip.map(|it| bytemuck::cast((it * 65_535.0).round().to_array().map(|it| it as u16))).into(),
            _pad: 0,
        });
        let corners = graph.upload("ui.corners", &corners.collect::<Vec<_>>());
        graph
            .graphics("ui", &[&shaders::OVERLAY_VERT, &shaders::OVERLAY_FRAG])
            .read("corners", &corners)
            .sample("atlas", &atlas, Sampler::Linear)
            .with(|pass| tonemap::output(pass, target))
            .blend(Blend::Over)
            .draw([Draw::vertices(overlay.corners.len() as u32)]);
        Ok(())
    }
}
