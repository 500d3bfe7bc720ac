//! A plain grid of triangles, for a vertex shader to put where it likes.

use std::{ops::Range, sync::Arc};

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
    let along = cells.y + 1;
    let node = |index: u32| GridNode { node: UVec2::new(index / along, index % along).as_vec2() / cells.as_vec2() };
    let nodes: Vec<_> = (0..(cells + 1).element_product()).map(node).collect();
    let corners = (0..cells.element_product()).map(|cell| cell / cells.y * along + cell % cells.y);
    let indices: Vec<_> =
        corners.flat_map(|first| [0, 1, along + 1, 0, along + 1, along].map(|offset| first + offset)).collect();
    Geometry::new(device, name, &nodes, &indices)
}

/// The indices of some of the cells along the first way, and of all along the second.
pub fn column_indices(cells: UVec2, columns: Range<u32>) -> Range<u32> {
    columns.start * cells.y * 6..columns.end * cells.y * 6
}
