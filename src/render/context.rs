//! What every effect is given.

use std::sync::Arc;

use super::{
    resources::pictures::{Maps, Placeholders},
    settings::Settings,
    view::View,
};
use crate::{
    gpu::{Device, Format, ImageDesc},
    graph::{Graph, Image},
    scene::Scene,
};

/// The format of pre-exposed light.
pub const HDR_FORMAT: Format = Format::R16G16B16A16_SFLOAT;

/// One frame's graph, and what all its effects share. An effect takes this and its own inputs.
pub struct FrameContext<'a> {
    pub graph: &'a mut Graph,
    pub device: &'a Arc<Device>,
    pub scene: &'a Scene,
    pub settings: &'a Settings,
    pub view: &'a View,
    pub placeholders: &'a Placeholders,
    pub maps: &'a mut Maps,
}

impl FrameContext<'_> {
    /// A transient with a texel for each `block` by `block` pixels.
    pub fn screen_image(&mut self, name: &'static str, block: u32, format: Format) -> Image {
        self.graph.image(name, ImageDesc::new(self.view.lens.size.map(|side| side.div_ceil(block)), format))
    }
}
