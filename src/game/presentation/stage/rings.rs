//! The rings, and the trail of motes that joins them.

use std::{
    f32::consts::TAU,
    sync::{Arc, LazyLock},
};

use glam::{Quat, Vec2, Vec3, Vec4};

use super::effects::{GLOW, glowing, sheet};
use crate::{
    game::rules::course::{RING_COUNT, RING_RADIUS, Ring},
    scene::{Emitter, Mesh, Object, Scene, Vertex},
};

const GREEN: Vec3 = Vec3::new(0.015, 0.4, 0.05);
/// The trail is straight for this share of the way from one ring to the next.
const STRETCHES: usize = 4;

/// A halo and the filament in it, round Z: of a ring still to pass, and of one that has been passed.
static HOOPS: LazyLock<[[Arc<Mesh>; 2]; 2]> = LazyLock::new(|| {
    [1.4, 0.85].map(|girth: f32| {
        [(1.7 * girth, 14), (0.42 * girth, 8)].map(|(tube, sides)| {
            sheet("ring", [64, sides], |u, v| {
                let (outward, round) =
                    (Vec2::from_angle(u.fract() * TAU).extend(0.0), Vec2::from_angle(v.fract() * TAU));
                let normal = outward * round.x + Vec3::Z * round.y;
                Vertex::new(outward * (RING_RADIUS + girth) + normal * tube, normal, Vec2::ZERO)
            })
        })
    })
});

/// Passed rings are thin and green, the rest thick and red, and the next one throbs.
pub fn dress(passed: usize, scene: &mut Scene) {
    for index in 0..RING_COUNT {
        let (ring, is_passed) = (Ring::number(index), index < passed);
        let throb = if index == passed { 0.5 + 0.5 * (scene.time * 6.0).sin() as f32 } else { 0.0 };
        let color = if is_passed { GREEN } else { Vec3::new(0.2 + 0.15 * throb, 0.002, 0.002) };
        let turn = Quat::from_rotation_arc(Vec3::Z, ring.axis);
        scene.actors.extend(hoop(is_passed, color, 1.0 + 0.04 * throb, turn, ring.center));
    }
    scene.emitters.extend((0..(RING_COUNT - 1) * STRETCHES).map(trail));
}

fn hoop(is_thin: bool, color: Vec3, size: f32, turn: Quat, center: Vec3) -> [Object; 2] {
    let [halo, filament] = &HOOPS[usize::from(is_thin)];
    let white_hot = color * 9.0 + Vec3::new(1.0, 1.0, 0.3) * color.max_element();
    [(halo, color, 0.85), (filament, white_hot, 0.8)].map(|(mesh, color, opacity)| {
        // As a soft glow it has no outline to alias.
        let mut tube = glowing(mesh, color, opacity, Vec3::splat(size), turn, center);
        tube.material.shimmer = 1.0;
        tube
    })
}

/// The sky run's last ring, which is wide enough for any line through the course.
pub fn finish(center: Vec3) -> [Object; 2] {
    hoop(true, GREEN, 4.0, Quat::IDENTITY, center)
}

/// Motes drift along under the rings, so that the course and its direction can be read from anywhere.
fn trail(stretch: usize) -> Emitter {
    const LIFETIME: f32 = 3.0;
    let path =
        [stretch, stretch + 1].map(|end| Ring::along(end as f32 / STRETCHES as f32).center - Vec3::Y * RING_RADIUS);
    Emitter::new(26, path[0], 0.0)
        .with_times([-f64::from(LIFETIME), -4.0 * f64::from(LIFETIME)])
        .with_path(path)
        .with_spans([Vec3::Y * 0.6, Vec3::ZERO])
        .with_lifetime(LIFETIME)
        .with_repeats(true)
        .with_velocity((path[1] - path[0]).normalize() * 3.0)
        .with_spread(0.5)
        .with_radii([0.1, 0.42])
        .with_colors([Vec4::new(0.2, 0.1, 0.0, 0.3); 2])
        .with_emissions([Vec3::new(5.0, 2.6, 0.5) * GLOW; 2])
}
