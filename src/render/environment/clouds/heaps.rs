//! The broad shapes of cumulus: heaps of spheres, baked into a volume of the distance to them.
//! Lengths are in thicknesses of the layer.

use std::{
    f32::consts::{PI, TAU},
    sync::Arc,
};

use fastrand::Rng;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use crate::gpu::{self, Device, Format, ImageDesc, Texture};

/// The width after which the pattern repeats.
pub(super) const PERIOD: f32 = 12.0;
/// The distances that the least and the greatest byte stand for.
pub(super) const DISTANCES: Vec2 = Vec2::new(-0.12, 0.52);
const SIDE: usize = 256;
const SLICES: usize = 24;
const VOXEL: Vec3 = Vec3::new(PERIOD / SIDE as f32, 1.0 / SLICES as f32, PERIOD / SIDE as f32);
/// Distances are exact up to this. Beyond it they only have to be short of the truth.
const EXACT: f32 = 0.13;
/// Leaves room under the top of the layer for the noise.
const CEILING: f32 = 0.92;

pub(super) fn bake(device: &Arc<Device>, cover: f32, seed: u32) -> gpu::Result<Texture> {
    let desc = ImageDesc::new(UVec2::splat(SIDE as u32), Format::R8_UNORM).with_depth(SLICES as u32);
    let encode = |distance: f32| ((distance - DISTANCES.x) / (DISTANCES.y - DISTANCES.x) * 255.0 + 0.5) as u8;
    let bytes: Vec<_> = distances(&spheres(cover, seed)).into_iter().map(encode).collect();
    Texture::new(device, "clouds.heaps", desc, &bytes)
}

/// A greater cover keeps the clouds of a lesser one, and adds more.
pub(super) fn spheres(cover: f32, seed: u32) -> Vec<Vec4> {
    let (mut spheres, rng) = (Vec::new(), &mut Rng::with_seed(seed.into()));
    // Clouds fall at random, so some of their area overlaps.
    let mut area = -(1.0 - cover.clamp(0.0, 0.97)).ln() * PERIOD * PERIOD;
    while area > 0.0 {
        let size = 0.14 + 0.85 * rng.f32().powi(3);
        add_heap(&mut spheres, Vec2::new(rng.f32(), rng.f32()) * PERIOD, size, rng);
        // A heap's turrets fill a little over half of its circle.
        area -= 0.55 * PI * size * size;
    }
    spheres
}

/// Turrets stand on a long footprint, tallest in its middle, and each has buds on its upper side.
fn add_heap(spheres: &mut Vec<Vec4>, center: Vec2, size: f32, rng: &mut Rng) {
    let (along, vigour) = (Vec2::from_angle(rng.f32() * TAU), 0.45 + 0.7 * rng.f32());
    for turret in 0..(4.0 + 24.0 * size) as u32 {
        let outward = if turret == 0 { 0.0 } else { rng.f32().sqrt() };
        let foot = center + along.rotate(Vec2::from_angle(rng.f32() * TAU) * Vec2::new(1.15, 0.7)) * outward * size;
        let radius = (0.04 + size * (0.17 + 0.14 * rng.f32())) * (1.0 - 0.5 * outward);
        let top = (size * vigour * (1.0 - outward).powf(1.3) * 1.3).min(CEILING);
        let mut sphere = foot.extend(0.045 + 0.15 * radius).xzy().extend(radius);
        loop {
            spheres.push(sphere);
            for _ in 0..(sphere.w * 22.0) as u32 {
                let way = (Vec2::from_angle(rng.f32() * TAU).extend(1.3 * rng.f32())).xzy().normalize();
                spheres.push((sphere.xyz() + way * sphere.w * 0.8).extend(sphere.w * (0.32 + 0.22 * rng.f32())));
            }
            sphere += (Vec3::new(rng.f32() - 0.5, 0.85, rng.f32() - 0.5) * sphere.w).extend(-0.12 * sphere.w);
            if sphere.y + 1.2 * sphere.w > top || sphere.w < 0.05 {
                break;
            }
        }
    }
}

/// Along X, then Z, then up.
fn distances(spheres: &[Vec4]) -> Vec<f32> {
    let mut near = vec![f32::MAX; SIDE * SIDE * SLICES];
    for sphere in spheres {
        let [low, high] =
            [-1.0, 1.0].map(|side| ((sphere.xyz() + side * (sphere.w + EXACT)) / VOXEL).floor().as_ivec3());
        let offset = |index: i32, axis: usize| (index as f32 + 0.5) * VOXEL[axis] - sphere[axis];
        for y in low.y.max(0)..=high.y.min(SLICES as i32 - 1) {
            for z in low.z..=high.z {
                let row = &mut near[(y as usize * SIDE + z as usize % SIDE) * SIDE..][..SIDE];
                let aside = offset(y, 1).powi(2) + offset(z, 2).powi(2);
                for x in low.x..=high.x {
                    let held = &mut row[x as usize % SIDE];
                    *held = held.min((aside + offset(x, 0).powi(2)).sqrt() - sphere.w);
                }
            }
        }
    }
    // Steps along the axes overstate a diagonal by up to the square root of three.
    let mut far: Vec<_> =
        near.iter().map(|&distance| if distance <= EXACT { EXACT - VOXEL.x } else { DISTANCES.y }).collect();
    for (stride, count, step) in [(1, SIDE, VOXEL.x), (SIDE, SIDE, VOXEL.z), (SIDE * SIDE, SLICES, VOXEL.y)] {
        // A little more than once round carries the distance over the seam.
        let places = if count == SIDE { SIDE + 20 } else { count };
        for block in far.chunks_mut(stride * count) {
            let onward = (1..places).map(|place| [place - 1, place]);
            for pair in onward.clone().chain(onward.rev().map(|[one, next]| [next, one])) {
                let [from, to] = pair.map(|place| if place < count { place } else { place - count } * stride);
                for lane in 0..stride {
                    block[to + lane] = block[to + lane].min(block[from + lane] + 0.58 * step);
                }
            }
        }
    }
    near.into_iter().zip(far).map(|(near, far)| if near <= EXACT { near } else { far.max(EXACT) }).collect()
}

#[test]
fn stored_distances_are_exact_near_a_cloud_never_too_long_and_cover_what_was_asked() {
    let (spheres, rng) = (spheres(0.3, 5), &mut Rng::with_seed(1));
    let stored = distances(&spheres);
    for index in std::iter::repeat_with(|| rng.usize(..stored.len())).take(300) {
        let point = (Vec3::new((index % SIDE) as f32, (index / SIDE / SIDE) as f32, (index / SIDE % SIDE) as f32)
            + 0.5)
            * VOXEL;
        let to = |sphere: &Vec4| {
            let offset = sphere.xyz() - point;
            (offset - (offset / PERIOD).round() * PERIOD).length() - sphere.w
        };
        let truth = spheres.iter().map(to).fold(f32::MAX, f32::min);
        assert!(stored[index] < truth + 1e-4 && (truth > EXACT || stored[index] > truth - 1e-4), "{point}");
    }
    let covered = (0..SIDE * SIDE).filter(|&column| stored[column..].iter().step_by(SIDE * SIDE).any(|it| *it < 0.0));
    let share = covered.count() as f32 / (SIDE * SIDE) as f32;
    assert!((share - 0.3).abs() < 0.05, "{share}");
}
