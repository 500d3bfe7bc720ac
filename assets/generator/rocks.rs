//! Boulders: huddles of blocks, each cut by random planes. Also the stone that they and
//! the masonry are textured with.

use anyhow::Result;
use fastrand::Rng;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, noise, staining, tiling, weathering},
    output::Output,
};

/// Metres that the stone texture spans.
pub const STONE_TILE: f32 = 2.4;
const FRACTURES: usize = 14;
const CHIPS: usize = 30;
/// The middle and the half size of each block: a slab, a split boulder and a tor.
const BOULDERS: [&[([f32; 3], [f32; 3])]; 3] = [
    &[([0.0, 0.08, 0.0], [1.1, 0.45, 0.9]), ([0.2, 0.36, -0.1], [0.75, 0.36, 0.65])],
    &[([-0.25, 0.28, 0.0], [0.78, 0.75, 0.92]), ([0.55, 0.15, 0.1], [0.5, 0.62, 0.72])],
    &[
        ([0.0, 0.1, 0.0], [1.05, 0.6, 0.95]),
        ([-0.15, 0.6, 0.1], [0.7, 0.85, 0.62]),
        ([0.4, 0.45, -0.25], [0.48, 0.6, 0.5]),
    ],
];

pub fn write(output: &Output) -> Result<()> {
    let size = UVec2::splat(512);
    output.material("stone", &["Kd 1 1 1", "Pr 0.85", "map_Kd stone-color.png", "norm stone-normal.png"])?;
    output
        .normal_map("stone-normal.png", size, Vec2::splat(STONE_TILE), |uv| 1.2 * tiling(uv, STONE_TILE, weathering))?;
    output.color_map("stone-color.png", size, |uv| {
        (Vec3::new(0.58, 0.5, 0.42) * tiling(uv, STONE_TILE, |point| staining(point, weathering(point)))).extend(1.0)
    })?;
    for (number, blocks) in (1..).zip(BOULDERS) {
        let (mut mesh, mut rng) = (Mesh::new(format!("rock-{number}"), Vec::new(), Vec::new()), Rng::with_seed(number));
        blocks.iter().for_each(|(middle, half)| add_block(&mut mesh, (*middle).into(), (*half).into(), &mut rng));
        output.model(&mesh, "stone")?;
    }
    Ok(())
}

/// The outward normal of a cut, and its distance from the block's middle.
type Cut = (Vec3, f32);

/// What all the other cuts leave of this one's plane, anticlockwise.
fn face((normal, offset): Cut, cuts: &[Cut]) -> Vec<Vec3> {
    let (across, over) = normal.any_orthonormal_pair();
    let square = [across, over, -across, -over].map(|corner| normal * offset + corner * 9.0).to_vec();
    cuts.iter().filter(|cut| cut.0 != normal).fold(square, |outline, (normal, offset)| {
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let kept = edges.flat_map(|(from, to)| {
            let [here, there] = [from, to].map(|point| point.dot(*normal) - offset);
            [(here <= 0.0).then_some(*from), (here * there < 0.0).then(|| from.lerp(*to, here / (here - there)))]
        });
        kept.flatten().collect()
    })
}

fn add_block(mesh: &mut Mesh, middle: Vec3, half: Vec3, rng: &mut Rng) {
    let mut random = || Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0;
    // Broad fractures all round, and then chips off the edges that they leave.
    let mut cuts: Vec<Cut> = (0..FRACTURES)
        .map(|number| {
            let height = 1.0 - 2.0 * number as f32 / (FRACTURES - 1) as f32;
            let even = (Vec2::from_angle(number as f32 * 2.4) * (1.0 - height * height).sqrt()).extend(height).xzy();
            let normal = (even + 0.3 * random()).normalize();
            (normal, (normal * half).length() * (0.86 + 0.1 * random().x))
        })
        .collect();
    for _ in 0..CHIPS {
        let normal = random().normalize();
        let reach = cuts.iter().flat_map(|cut| face(*cut, &cuts)).fold(0.0, |most, it| it.dot(normal).max(most));
        cuts.push((normal, reach * (0.91 + 0.035 * random().x)));
    }
    for (number, cut) in cuts.iter().enumerate() {
        let (normal, first) = (cut.0, mesh.vertices.len() as u32);
        let [right, up] = match normal.abs().max_position() {
            0 => [Vec3::Z, Vec3::Y],
            1 => [Vec3::X, Vec3::Z],
            _ => [Vec3::X, Vec3::Y],
        };
        // A chip is fresher than the weathered face beside it.
        let shade = if number < FRACTURES { 0.8 } else { 0.9 } + 0.05 * random().x;
        mesh.vertices.extend(face(*cut, &cuts).into_iter().map(|corner| {
            let position = middle + corner;
            let uv = Vec2::new(position.dot(right), -position.dot(up) + 0.2 * position.x) / STONE_TILE * 1.3;
            let mossy = ease(0.0, 0.6, noise(position * 1.4)) * ease(0.0, 0.8, corner.y / half.y);
            Vertex::new(position, (normal + 0.6 * (corner / half).normalize()).normalize(), uv).with_color(
                Vec3::ONE.lerp(Vec3::new(0.95, 1.0, 0.6), mossy) * shade * (0.6 + 0.4 * ease(-0.2, 0.5, position.y)),
            )
        }));
        mesh.triangles.extend((first + 2..mesh.vertices.len() as u32).map(|last| [first, last - 1, last]));
    }
}
