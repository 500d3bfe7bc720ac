//! A plain grid of triangles, for a vertex shader to put where it likes.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::{
    gpu::{self, Device, Geometry},
    shader_struct,
};

shader_struct! {
    struct GridNode { node: Vec2 }
}

/// Nodes run from 0 to 1 each way. With the first way along X and the second along Z, it faces up.
pub fn grid(device: &Arc<Device>, name: &str, cells: UVec2) -> gpu::Result<Geometry> {
    let across = cells.x + 1;
    let node = |index: u32| GridNode { node: UVec2::new(index % across, index / across).as_vec2() / cells.as_vec2() };
    let nodes: Vec<_> = (0..(cells + 1).element_product()).map(node).collect();
    let corners = (0..cells.element_product()).map(|cell| cell / cells.x * across + cell % cells.x);
    let indices: Vec<_> =
        corners.flat_map(|first| [0, across, across + 1, 0, across + 1, 1].map(|offset| first + offset)).collect();
    Geometry::new(device, name, &nodes, &indices)
}
