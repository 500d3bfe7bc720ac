//! The sea: a level surface with rippled normals, whose colour deepens with the water under it.

use super::{sky::Sky, view::View};
use crate::{
    gpu::{Blend, shaders},
    graph::{Graph, Image},
};

pub(super) fn draw(graph: &mut Graph, color: &mut Image, depth: &Image, view: &View, sky: &Sky) {
    graph
        .fullscreen("sea", &shaders::SEA_FRAG)
        .read("view", &view.data)
        .with(|pass| sky.bind(pass))
        .read("depth", depth)
        .color(color)
        .blend(Blend::Over)
        .fill();
}
