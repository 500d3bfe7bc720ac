//! Pines and ferns, as cards cut out of one atlas. Each pine comes whole, thinned for the middle distance, as
//! crossed pictures of itself, and as one picture that faces the viewer. Cards are trimmed to their leaves, against overdraw.

mod atlas;

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use fastrand::Rng;
use glam::{FloatExt, Quat, UVec2, Vec2, Vec3, Vec3Swizzles};
use skerry::scene::{Mesh, Vertex};

use self::atlas::{Atlas, BARK, FROND, Region, SPRUCE, TUFTS, Trim};
use crate::output::Output;

struct Species {
    height: f32,
    /// The share of its height at which the branches start, and their length there.
    crown: (f32, f32),
    branches: u32,
    /// Radians above level of the lowest branches, and of the highest.
    rise: [f32; 2],
    /// A spire has its longest branches at the bottom, and a rounded crown in its middle.
    is_rounded: bool,
}

const SPECIES: [Species; 4] = [
    Species { height: 14.0, crown: (0.2, 2.5), branches: 120, rise: [-0.35, 0.5], is_rounded: false },
    Species { height: 10.5, crown: (0.12, 2.8), branches: 100, rise: [-0.15, 0.6], is_rounded: false },
    Species { height: 13.0, crown: (0.55, 2.7), branches: 56, rise: [0.05, 0.95], is_rounded: true },
    Species { height: 5.0, crown: (0.1, 1.6), branches: 56, rise: [0.0, 0.7], is_rounded: false },
];

pub fn write(output: &Output) -> Result<()> {
    let mut atlas = Atlas::new();
    for (index, species) in SPECIES.iter().enumerate() {
        let name = |suffix: &str| format!("pine-{}{suffix}", index + 1);
        let (whole, reach) = (species.grow(&atlas, index as u64, false), species.crown.1 * 1.1 + 0.3);
        let top = species.height * 1.06;
        atlas.photograph(&whole, Region::portrait(index), |at| {
            Vec3::new(0.5 + 0.5 * at.x / reach, 1.0 - at.y / top, at.z)
        });
        atlas.photograph(&whole, Region::plan(index), |at| (0.5 + 0.5 * at.xz() / reach).extend(at.y));
        output.assembly(&name(""), &[(&whole, "foliage")])?;
        output.assembly(&name("-thin"), &[(&species.grow(&atlas, index as u64, true), "foliage")])?;
        output.assembly(&name("-far"), &[(&species.cards(index, reach, top), "foliage")])?;
        output.assembly(&name("-impostor"), &[(&species.impostor(index, reach, top), "foliage")])?;
    }
    let Trim { start, end, width } = atlas.trim(FROND);
    output.assembly(
        "fern",
        &[(
            &fern(11, &[(0.0, 0.0), (start, width), (start.midpoint(end), width), (end, width), (1.0, 0.0)]),
            "foliage",
        )],
    )?;
    output.assembly("fern-thin", &[(&fern(6, &[(0.0, width), (0.5, width), (1.0, 0.7 * width)]), "foliage")])?;
    output.material("foliage", &["Kd 1 1 1", "Pr 0.95", "map_Kd foliage.png", "map_d foliage.png"])?;
    output.color_map("foliage.png", UVec2::splat(atlas::SIDE as u32), |uv| atlas.at(uv))
}

fn tinted(position: Vec3, normal: Vec3, uv: Vec2, color: Vec3) -> Vertex {
    Vertex::new(position, normal.normalize(), uv).with_color(color)
}

impl Species {
    fn grow(&self, atlas: &Atlas, seed: u64, is_thin: bool) -> Mesh {
        let (mut mesh, mut rng) = (Mesh::default(), Rng::with_seed(seed + 3));
        let crookedness = if self.is_rounded { 0.3 } else { 0.06 };
        let stem = |up: f32| {
            Vec3::new(crookedness * (up * 5.0).sin() * up, up * self.height, crookedness * (up * 3.5).sin() * up)
        };
        let [sides, rings] = if is_thin { [4, 3] } else { [7, 8] };
        mesh.add_sheet(sides, rings, |u, v| {
            let (outward, up) = (Quat::from_rotation_y(u * TAU) * Vec3::Z, v.powf(1.7));
            let radius = self.height * (0.015 * (1.0 - 0.93 * up) + 0.007 * (-up * 45.0).exp());
            let shade = if self.is_rounded { Vec3::new(1.0, 0.85, 0.7) } else { Vec3::splat(0.9 - 0.5 * up) };
            tinted(
                stem(up) + outward * radius - Vec3::Y * 0.5 * (1.0 - up),
                outward,
                BARK.uv(Vec2::new(u, 1.0 - up.powf(0.75))),
                shade,
            )
        });

        let region = if self.is_rounded { TUFTS } else { SPRUCE };
        let trim = atlas.trim(region);
        for branch in 0..self.branches {
            let share = (branch as f32 / (self.branches - 1) as f32).powf(0.9);
            let [spin, size, tilt, roll, shade] = [(); 5].map(|()| rng.f32());
            // Thinned, every other branch is left out and the rest are broader.
            if is_thin && branch % 2 == 0 {
                continue;
            }
            let outline = if self.is_rounded {
                0.3 + 0.7 * ((0.15 + 0.85 * share) * PI).sin()
            } else {
                (1.0 - share).powf(0.85) * 0.9 + 0.14
            };
            let length = self.crown.1 * outline * (0.68 + 0.42 * size);
            let outward = Quat::from_rotation_y(branch as f32 * 2.4 + spin * 0.8) * Vec3::X;
            let (root, aside) = (stem(self.crown.0.lerp(0.99, share)), outward.cross(Vec3::Y));
            let rise = self.rise[0].lerp(self.rise[1], share * share) + 0.3 * (tilt - 0.5);
            let half_width = (0.1 + 0.29 * length) * if is_thin { 1.5 } else { 1.0 };
            mesh.add_sheet(if is_thin { 1 } else { 2 }, 2, |along, v| {
                let along = if v == 0.5 { along } else { trim.start.lerp(trim.end, along) };
                let v = 0.5 + (v - 0.5) * trim.width;
                // It sags and turns up again, and its two sides hang like a roof's.
                let (across, sag) = (v * 2.0 - 1.0, along * (0.5 - 0.36 * along) * length);
                let wing = aside * across * 0.8 - Vec3::Y * (0.62 * across.abs() + across * (roll - 0.5) * 0.7);
                let position = root + (outward * rise.cos() + Vec3::Y * rise.sin()) * along * length - Vec3::Y * sag
                    + wing * half_width;
                // Lit as the whole crown would be, and dark within it.
                let normal =
                    outward * (0.45 + 0.55 * along) + aside * across * 0.4 + Vec3::Y * (0.75 - 0.2 * across.abs());
                let light = (0.42 + 0.58 * along) * (0.72 + 0.28 * share) * (0.85 + 0.15 * shade);
                tinted(position, normal, region.uv(Vec2::new(along, v)), Vec3::splat(light))
            });
        }
        if !self.is_rounded {
            for across in [Vec3::X, Vec3::Z] {
                mesh.add_sheet(1, 1, |up, v| {
                    let position = stem(0.9 + 0.15 * up) + across * (v - 0.5) * self.height * 0.06;
                    tinted(position, Vec3::Y + across * (v - 0.5), SPRUCE.uv(Vec2::new(up, v)), Vec3::ONE)
                });
            }
        }
        mesh
    }

    /// It leans back, so that from above it covers what the crown would.
    fn impostor(&self, index: usize, reach: f32, top: f32) -> Mesh {
        let mut mesh = Mesh::default();
        mesh.add_sheet(1, 1, |u, v| {
            let v = (0.5 * self.crown.0).lerp(1.0, v);
            let side = (u * 2.0 - 1.0) * if self.is_rounded { 1.0 } else { 1.15 - 0.95 * v }.min(1.0);
            let middle = self.crown.0.lerp(1.0, 0.4);
            let position = Vec3::new(side * reach, v * top, (middle - v) * reach * 1.5);
            let uv = Region::portrait(index).uv(Vec2::new(0.5 + 0.5 * side, 1.0 - v));
            tinted(position, Vec3::new(u * 2.0 - 1.0, 0.7, 0.0), uv, Vec3::ONE)
        });
        // As in `cards`, a trunk that reaches into the ground.
        let (width, crown) = (self.height * 0.025, self.height * (self.crown.0 + 0.2));
        let corners = [(-width, -2.0, 0.3, 0.8), (width, -2.0, 0.7, 0.8), (0.0, crown, 0.5, 0.2)];
        let corner = |(x, y, u, v)| tinted(Vec3::new(x, y, 0.0), Vec3::Z, BARK.uv(Vec2::new(u, v)), Vec3::splat(0.7));
        mesh.vertices.extend(corners.map(corner));
        mesh.triangles.push([4, 5, 6]);
        mesh
    }

    fn cards(&self, index: usize, reach: f32, top: f32) -> Mesh {
        let mut mesh = Mesh::default();
        // A pictured trunk thins to nothing from afar, and distant ground is drawn a little lower on ridges.
        mesh.add_sheet(3, 1, |u, v| {
            let outward = Quat::from_rotation_y(u * TAU) * Vec3::Z;
            let position = outward * self.height * 0.02 * (1.0 - 0.5 * v)
                + Vec3::Y * (-2.0).lerp(self.height * (self.crown.0 + 0.15), v);
            tinted(position, outward, BARK.uv(Vec2::new(0.3 + 0.4 * u, 0.8 - 0.6 * v)), Vec3::splat(0.7))
        });
        for card in 0..3 {
            let across = Quat::from_rotation_y(card as f32 * TAU / 3.0) * Vec3::X;
            // Narrower toward the top of a spire, where there is nothing to show.
            mesh.add_sheet(1, 1, |u, v| {
                let side = (u * 2.0 - 1.0) * if self.is_rounded { 1.0 } else { 1.15 - 0.95 * v }.min(1.0);
                let uv = Region::portrait(index).uv(Vec2::new(0.5 + 0.5 * side, 1.0 - v));
                tinted(
                    across * side * reach + Vec3::Y * v * top,
                    across * (u * 2.0 - 1.0) + Vec3::Y * 0.7,
                    uv,
                    Vec3::ONE,
                )
            });
        }
        mesh.add_sheet(1, 1, |u, v| {
            let (level, height) = (Vec2::new(u, v) * 2.0 - 1.0, self.height * self.crown.0.lerp(1.0, 0.25));
            tinted(
                (level * reach * 0.8).extend(height).xzy(),
                level.extend(1.2).xzy(),
                Region::plan(index).uv(Vec2::new(u, v)),
                Vec3::splat(0.8),
            )
        });
        mesh
    }
}

/// Each rib is a share of a frond's length, and of its width there.
fn fern(fronds: u32, ribs: &[(f32, f32)]) -> Mesh {
    let segments = ribs.len() as u32 - 1;
    let (mut mesh, mut rng) = (Mesh::default(), Rng::with_seed(5));
    for frond in 0..fronds {
        let outward = Quat::from_rotation_y(frond as f32 * 2.4) * Vec3::X;
        let (length, steepness) = (0.8 + 0.35 * rng.f32(), 0.75 + 0.6 * rng.f32());
        mesh.add_sheet(segments, 1, |u, v| {
            let (along, width) = ribs[(u * segments as f32).round() as usize];
            let v = 0.5 + (v - 0.5) * width;
            let arch = outward * along * (1.25 - 0.45 * steepness)
                + Vec3::Y * (steepness * along * (1.5 - 1.05 * along) - 0.04);
            let position = (arch + outward.cross(Vec3::Y) * (v - 0.5) * 0.42) * length;
            tinted(
                position,
                Vec3::Y + outward * 0.6 * along,
                FROND.uv(Vec2::new(along, v)),
                Vec3::splat(0.62 + 0.38 * along.sqrt()),
            )
        });
    }
    mesh
}
