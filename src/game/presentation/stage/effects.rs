//! Things made of light: the dome, beams, sparks, and the propeller's blur.

use std::{
    f32::consts::{FRAC_PI_2, TAU},
    sync::{Arc, LazyLock},
};

use glam::{Affine3A, Quat, UVec2, Vec2, Vec3, Vec4};

use crate::{
    scene::{Material, Mesh, Object, Picture, Shape, Vertex},
    world::{ease, force_field, layout},
};

/// The luminance of something that glows in daylight.
pub const GLOW: f32 = 14_000.0;
pub const WALL_COLOR: Vec3 = Vec3::new(0.5, 0.05, 0.8);

static BALL: LazyLock<Arc<Mesh>> = LazyLock::new(|| Arc::new(Shape::Sphere.mesh()));

/// A unit disc that faces Z, and shows the whole of a picture.
static DISC: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("disc", [1, 40], |u, v| {
        let point = Vec2::from_angle(v * TAU) * u;
        Vertex::new(point.extend(0.0), Vec3::Z, point / 2.0 + 0.5)
    })
});

/// Three blades with yellow tips, smeared round.
static SWEPT: LazyLock<Option<Arc<Picture>>> = LazyLock::new(|| {
    round_picture("propeller blur", |radius, angle| {
        let smear = 0.16 + 0.84 * (0.5 - 0.5 * (3.0 * angle).sin()).powi(2);
        let color = Vec3::new(0.3, 0.2, 0.13).lerp(Vec3::new(0.9, 0.72, 0.15), ease(0.84, 0.9, radius));
        color.extend(smear * (1.0 - 0.5 * radius) * ease(1.0, 0.93, radius))
    })
});

/// Arms of light that wind in to a bright eye.
static WHIRLPOOL: LazyLock<Option<Arc<Picture>>> = LazyLock::new(|| {
    round_picture("whirlpool", |radius, angle| {
        let winding = angle + 2.6 * radius.sqrt();
        let arms = 0.5 + 0.32 * (4.0 * winding + 6.0 * radius).sin() + 0.18 * (11.0 * winding).sin();
        Vec3::splat(0.2 + 0.55 * arms * ease(1.1, 0.3, radius)).lerp(Vec3::ONE, ease(0.4, 0.0, radius)).extend(1.0)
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

/// `paint` gives sRGB and opacity at a radius from 0 to 1, and an angle.
fn round_picture(name: &str, paint: impl Fn(f32, f32) -> Vec4) -> Option<Arc<Picture>> {
    const SIDE: u32 = 128;
    let texel = |index: u32| {
        let point = (UVec2::new(index % SIDE, index / SIDE).as_vec2() + 0.5) / SIDE as f32 * 2.0 - 1.0;
        (paint(point.length(), point.to_angle()) * 255.0).to_array().map(|it| it as u8)
    };
    Picture::new(name, UVec2::splat(SIDE), (0..SIDE * SIDE).map(texel).collect()).map(Arc::new)
}

pub fn sheet(name: &str, [columns, rows]: [u32; 2], surface: impl Fn(f32, f32) -> Vertex) -> Arc<Mesh> {
    let mut mesh = Mesh::new(name, Vec::new(), Vec::new());
    mesh.add_sheet(columns, rows, surface);
    Arc::new(mesh)
}

pub fn glowing(mesh: &Arc<Mesh>, color: Vec3, opacity: f32, scale: Vec3, turn: Quat, place: Vec3) -> Object {
    let material = Material::default()
        .with_color((color * 0.1).extend(opacity))
        .with_emission(color * GLOW)
        .with_roughness(1.0)
        .with_micro_occlusion(true);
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
    beam.material = beam.material.with_color_map(FADE.clone()).with_double_sided(true).with_shimmer(1.0);
    beam
}

pub fn spark(place: Vec3, color: Vec3, radius: f32) -> Object {
    glowing(&BALL, color, 0.95, Vec3::splat(2.0 * radius), Quat::IDENTITY, place)
}

pub fn dome(center: Vec3, color: Vec3, radius: f32, presence: f32) -> Object {
    force_field(&glowing(&BALL, color, 1.0, Vec3::splat(2.0 * radius), Quat::IDENTITY, center), color, 0.1 * presence)
}

/// The light that fills the well's shaft.
pub fn pool(center: Vec3, color: Vec3, time: f64) -> Object {
    let turn = Quat::from_rotation_x(FRAC_PI_2) * Quat::from_rotation_z((time % f64::from(TAU)) as f32);
    let mut pool = glowing(&DISC, color * 2.0, 1.0, Vec3::splat(3.0 * layout::WELL_SCALE), turn, center);
    pool.material = pool.material.with_color(Vec4::W).with_emission_map(WHIRLPOOL.clone()).with_double_sided(true);
    pool
}

pub fn blur(radius: f32, opacity: f32) -> Object {
    let material = Material::default()
        .with_color(Vec3::ONE.extend(opacity))
        .with_color_map(SWEPT.clone())
        .with_roughness(1.0)
        .with_double_sided(true);
    Object::new(DISC.clone(), material, Affine3A::from_scale(Vec3::splat(radius)))
}
