//! Things made of light: the dome, beams, sparks and the rings.

use std::{
    f32::consts::{FRAC_PI_2, TAU},
    sync::{Arc, LazyLock},
};

use glam::{Affine3A, Quat, UVec2, Vec2, Vec3};

use crate::{
    game::course::{RING_COUNT, RING_RADIUS, Ring},
    scene::{Material, Mesh, Object, Picture, Shape, Vertex},
    world::{ease, force_field, layout},
};

/// The luminance of something that glows in daylight.
const GLOW: f32 = 14_000.0;

static BALL: LazyLock<Arc<Mesh>> = LazyLock::new(|| Arc::new(Shape::Sphere.mesh()));

/// A unit disc that faces Z.
static DISC: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("disc", [1, 40], |u, v| Vertex::new((Vec2::from_angle(v * TAU) * u).extend(0.0), Vec3::Z, Vec2::ZERO))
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

/// A ring still to pass is thick; one that has been passed is a thread. Both lie round Z.
static HOOPS: LazyLock<[Arc<Mesh>; 2]> = LazyLock::new(|| {
    [1.35, 0.7].map(|tube: f32| {
        sheet("ring", [64, 14], |u, v| {
            let (outward, round) = (Vec2::from_angle(u.fract() * TAU).extend(0.0), Vec2::from_angle(v.fract() * TAU));
            let normal = outward * round.x + Vec3::Z * round.y;
            Vertex::new(outward * (RING_RADIUS + tube) + normal * tube, normal, Vec2::ZERO)
        })
    })
});

/// Runs under all the rings, so that the course can be read from anywhere.
static THREAD: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    sheet("thread", [6, 12 * RING_COUNT as u32], |u, v| {
        let Ring { center, axis } = Ring::along(v * (RING_COUNT - 1) as f32);
        let normal = Quat::from_axis_angle(axis, u.fract() * TAU) * Vec3::Y.reject_from(axis).normalize();
        Vertex::new(center - Vec3::Y * (RING_RADIUS + 1.0) + normal * 0.45, normal, Vec2::ZERO)
    })
});

fn sheet(name: &str, [columns, rows]: [u32; 2], surface: impl Fn(f32, f32) -> Vertex) -> Arc<Mesh> {
    let mut mesh = Mesh::new(name, Vec::new(), Vec::new());
    mesh.add_sheet(columns, rows, surface);
    Arc::new(mesh)
}

fn glowing(mesh: &Arc<Mesh>, color: Vec3, opacity: f32, scale: Vec3, turn: Quat, place: Vec3) -> Object {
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
    let material =
        Material { color: Vec3::new(0.25, 0.14, 0.06).extend(opacity), double_sided: true, ..Material::default() };
    Object::new(DISC.clone(), material, Affine3A::from_scale(Vec3::splat(radius)))
}

/// Passed rings are thin and green, the rest thick and red, and the next one throbs.
pub fn rings(passed: usize, time: f64) -> impl Iterator<Item = Object> {
    let hoops = (0..RING_COUNT).map(move |index| {
        let (ring, is_passed) = (Ring::number(index), index < passed);
        let throb = if index == passed { 0.5 + 0.5 * (time * 6.0).sin() as f32 } else { 0.0 };
        let color = if is_passed { Vec3::new(0.02, 0.45, 0.06) } else { Vec3::new(0.3 + 0.4 * throb, 0.004, 0.003) };
        let turn = Quat::from_rotation_arc(Vec3::Z, ring.axis);
        hoop(&HOOPS[usize::from(is_passed)], color, 1.0 + 0.04 * throb, turn, ring.center)
    });
    hoops.chain([glowing(&THREAD, Vec3::new(0.9, 0.6, 0.2), 0.22, Vec3::ONE, Quat::IDENTITY, Vec3::ZERO)])
}

fn hoop(mesh: &Arc<Mesh>, color: Vec3, size: f32, turn: Quat, center: Vec3) -> Object {
    let mut hoop = glowing(mesh, color, 0.85, Vec3::splat(size), turn, center);
    (hoop.material.roughness, hoop.material.shimmer) = (0.2, 0.35);
    hoop
}

/// The sky run's last ring, which is wide enough for any line through the course.
pub fn finish(center: Vec3) -> Object {
    hoop(&HOOPS[1], Vec3::new(0.02, 0.45, 0.06), 4.0, Quat::IDENTITY, center)
}
