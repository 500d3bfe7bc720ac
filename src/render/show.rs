//! Draws one of the frame's buffers in place of the picture.

use super::{gbuffer::GBuffer, lighting::Lighting, tonemap};
use crate::{
    gpu::shaders,
    graph::{Graph, Image},
};

/// A buffer to look at. Where nothing is drawn, the first four are black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Show {
    /// The base colour of opaque surfaces.
    Albedo,
    /// Their normals in world space, from -1 as 0 to 1 as 255.
    Normal,
    /// Their depth, logarithmically from white at 0.1 m to black at 1 km.
    Depth,
    /// How much of the sun they get: white in full light, black in shadow.
    Shadow,
    /// Translucent layers at each pixel: black for none, through blue, red and yellow to white at 32.
    Layers,
    /// The footprint window as it is stored: mid-grey is level, black 5 cm down and white 5 cm up.
    Sand,
}

pub(super) fn draw(
    graph: &mut Graph,
    target: &mut Image,
    show: Show,
    gbuffer: &GBuffer,
    lighting: &Lighting<'_>,
    layers: &Image,
    prints: &Image,
) {
    let source = match show {
        Show::Albedo => &gbuffer.albedo,
        Show::Normal | Show::Depth | Show::Shadow => &gbuffer.normal,
        Show::Layers => layers,
        Show::Sand => prints,
    };
    graph
        .fullscreen("show", &shaders::SHOW_FRAG)
        .read("view", &lighting.view.data)
        .with(|pass| lighting.shadows.bind(pass))
        .read("depth", &gbuffer.depth)
        .read("source", source)
        .switch("SHOW", show as u32)
        .with(|pass| tonemap::output(pass, target))
        .fill();
}
