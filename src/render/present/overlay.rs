//! Draws menus and the like over the finished picture.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use super::output;
use crate::{
    gpu::{self, Blend, Device, Format, ImageDesc, Sampler, Texture, shaders},
    graph::{Draw, Graph, Image, TextureSet},
    render::resources::cache::SharedCache,
    scene::{Overlay, Picture},
    shader_struct,
};

shader_struct! {
    struct Corner { position: Vec2, uv: Vec2, clip: UVec2, color: u32, _pad: u32 }
}

pub struct OverlayRenderer {
    device: Arc<Device>,
    atlases: SharedCache<Picture, TextureSet>,
}

impl OverlayRenderer {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), atlases: SharedCache::default() }
    }

    pub fn draw(&mut self, graph: &mut Graph, target: &mut Image, overlay: &Overlay) -> gpu::Result<()> {
        self.atlases.sweep();
        let mut draws = Vec::new();
        for (corners, atlas) in &overlay.runs {
            let desc = ImageDesc::new(atlas.size(), Format::R8G8B8A8_UNORM);
            let upload = || Texture::new(&self.device, atlas.name(), desc, atlas.pixels().as_flattened());
            let set = self
                .atlases
                .get_or_make(atlas, || upload().map(|it| TextureSet::new([("atlas", it, Sampler::Linear)])))?;
            draws.push(Draw { elements: corners.clone(), textures: Some(set.clone()), ..Draw::vertices(0) });
        }
        let corners = overlay.vertices.iter().map(|it| Corner {
            position: it.vertex.position,
            uv: it.vertex.uv,
            color: u32::from_le_bytes(it.vertex.color),
            clip: it.clip.map(|it| bytemuck::cast((it * 65_535.0).round().to_array().map(|it| it as u16))).into(),
            _pad: 0,
        });
        let corners = graph.upload("ui.corners", &corners.collect::<Vec<_>>());
        graph
            .graphics("ui", &[&shaders::PRESENT_OVERLAY_VERT, &shaders::PRESENT_OVERLAY_FRAG])
            .read("corners", &corners)
            .with(|pass| output::attach(pass, target))
            .blend(Blend::Over)
            .draw(draws);
        Ok(())
    }
}
