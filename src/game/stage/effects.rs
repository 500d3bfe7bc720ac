//! Things made of light: the dome, beams, sparks, and the propeller's blur.

use std::{
    f32::consts::{FRAC_PI_2, TAU},
    sync::{Arc, LazyLock},
};

use glam::{Affine3A, Quat, UVec2, Vec2, Vec3};

use crate::{
    scene::{Material, Mesh, Object, Picture, Shape, Vertex},
    world::{ease, force_field, layout},
};

/// The luminance of something that glows in daylight.
pub const GLOW: f32 = 14_000.0;

static BALL: LazyLock<Arc<Mesh>> = LazyLock::new(|| Arc::new(Shape::Sphere.mesh()));

/// A unit disc that faces Z.
static DISC: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("disc", [1, 40], |u, v| Vertex::new((Vec2::from_angle(v * TAU) * u).extend(0.0), Vec3::Z, Vec2::ZERO))
});

/// The same, in the colours of the propeller's blades and their tips.
static SWEPT: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("propeller blur", [16, 40], |u, v| {
        let mut vertex = Vertex::new((Vec2::from_angle(v * TAU) * u).extend(0.0), Vec3::Z, Vec2::ZERO);
        vertex.color = if u > 0.9 { Vec3::new(0.5, 0.32, 0.04) } else { Vec3::new(0.14, 0.07, 0.035) };
        vertex
    })
});

/// An open tube a metre wide and tall, standing on the origin.
static TUBE: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("beam", [20, 1], |u, v| {
        let outward = Quat::from_rotation_y(u * TAU) * Vec3::Z;
        Vertex::new(outward / 2.0 + Vec3::Y * v, outward, Vec2::new(0.5, 0.02 + 0.96 * v))
    })
});

/// Opaque at the top row and clear at the bottom.
static FADE: LazyLock<Option<Arc<Picture>>> = LazyLock::new(|| {
    Picture::new(
        "fade",
        UVec2::new(1, 32),
        (0..32).map(|row| [255, 255, 255, (255.0 * ease(30.0, 0.0, row as f32).powi(2)) as u8]).collect(),
    )
    .map(Arc::new)
});

pub fn sheet(name: &str, [columns, rows]: [u32; 2], surface: impl Fn(f32, f32) -> Vertex) -> Arc<Mesh> {
    let mut mesh = Mesh::new(name, Vec::new(), Vec::new());
    mesh.add_sheet(columns, rows, surface);
    Arc::new(mesh)
}

pub fn glowing(mesh: &Arc<Mesh>, color: Vec3, opacity: f32, scale: Vec3, turn: Quat, place: Vec3) -> Object {
    let material = Material {
        color: (color * 0.1).extend(opacity),
        emission: color * GLOW,
        roughness: 1.0,
        ..Material::default()
    };
    Object::new(mesh.clone(), material, Affine3A::from_scale_rotation_translation(scale, turn, place))
}

/// It fades with its colour, and toward its top.
pub fn beam(foot: Vec3, color: Vec3, width: f32, height: f32) -> Object {
    let strength = color.max_element().max(1e-3);
    let mut beam = glowing(
        &TUBE,
        color / strength,
        0.4 * strength.min(1.0),
        Vec3::new(1.5 * width, height, 1.5 * width),
        Quat::IDENTITY,
        foot,
    );
    beam.material = Material { color_map: FADE.clone(), double_sided: true, shimmer: 1.0, ..beam.material };
    beam
}

pub fn spark(place: Vec3, color: Vec3, radius: f32) -> Object {
    glowing(&BALL, color, 0.95, Vec3::splat(2.0 * radius), Quat::IDENTITY, place)
}

pub fn dome(center: Vec3, color: Vec3, radius: f32, presence: f32) -> Object {
    force_field(&glowing(&BALL, color, 1.0, Vec3::splat(2.0 * radius), Quat::IDENTITY, center), color, 0.1 * presence)
}

/// The light that fills the well's shaft.
pub fn pool(center: Vec3, color: Vec3) -> Object {
    let mut pool =
        glowing(&DISC, color, 1.0, Vec3::splat(3.0 * layout::WELL_SCALE), Quat::from_rotation_x(FRAC_PI_2), center);
    pool.material.double_sided = true;
    pool
}

pub fn blur(radius: f32, opacity: f32) -> Object {
    let material = Material { color: Vec3::ONE.extend(opacity), double_sided: true, ..Material::default() };
    Object::new(SWEPT.clone(), material, Affine3A::from_scale(Vec3::splat(radius)))
}
