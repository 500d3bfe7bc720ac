//! The layouts of objects' vertices on the device.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::instance::pack_bytes;
use crate::{
    gpu::{Field, ShaderData},
    scene::Mesh,
};

/// Enough for most meshes.
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub color: u32,
}

/// For a mesh with tangents or a second UV set.
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub(super) struct FullVertex {
    pub base: Vertex,
    pub uv1: Vec2,
    pub tangent: [f32; 4],
}

/// Every layout feeds every shader: a field that one lacks is read from another, which means the same or is ignored.
const fn fields(uv1: usize, tangent: usize) -> [Field; 7] {
    [
        ("position", offset_of!(Vertex, position)),
        ("previous_position", offset_of!(Vertex, position)),
        ("normal", offset_of!(Vertex, normal)),
        ("uv", offset_of!(Vertex, uv)),
        ("color", offset_of!(Vertex, color)),
        ("uv1", uv1),
        ("tangent", tangent),
    ]
}

impl ShaderData for Vertex {
    const FIELDS: &'static [Field] = &fields(offset_of!(Self, uv), offset_of!(Self, normal));
}

impl ShaderData for FullVertex {
    const FIELDS: &'static [Field] = &fields(offset_of!(Self, uv1), offset_of!(Self, tangent));
}

impl Vertex {
    pub fn all_of(mesh: &Mesh) -> impl Iterator<Item = Self> {
        mesh.vertices.iter().enumerate().map(|(index, it)| Self {
            position: it.position,
            normal: it.normal,
            uv: it.uv,
            color: pack_bytes(it.color.extend(mesh.alphas.get(index).copied().unwrap_or(1.0))),
        })
    }
}

impl FullVertex {
    pub fn all_of(mesh: &Mesh) -> impl Iterator<Item = Self> {
        Vertex::all_of(mesh).enumerate().map(|(index, base)| Self {
            base,
            uv1: mesh.uv1.get(index).copied().unwrap_or(base.uv),
            tangent: mesh.tangents.get(index).copied().unwrap_or_default().into(),
        })
    }
}
