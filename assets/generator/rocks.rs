//! Boulders: huddles of blocks, each cut by random planes and weathered. Also their stone, and the masonry's.

use std::f32::consts::FRAC_PI_2;

use anyhow::Result;
use fastrand::Rng;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use skerry::scene::Mesh;

use crate::{
    noise::{ease, fractal, noise, staining, tiling, weathering},
    output::Output,
    shaping::{add_cube, plain, smooth_normals},
};

/// Metres that the stone texture spans.
pub const STONE_TILE: f32 = 2.4;
const FRACTURES: usize = 14;
const CHIPS: usize = 12;
/// Along each edge of the cube that a block is blown up from.
const CELLS: u8 = 11;
/// As the game projects it.
const CRAG_TILE: f32 = 2.6;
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
    write_crag(output)?;
    output.detail_map("stone-detail.png", |point| {
        let (grit, pits) = (fractal(point * 95.0, 3), ease(0.5, 0.8, noise(point * 48.0 + 3.0)));
        let flecks = ease(0.55, 0.7, noise(point * 170.0)) - ease(0.5, 0.7, noise(point * 150.0 + 9.0));
        (0.0007 * grit + 0.0012 * fractal(point * 24.0, 2) - 0.001 * pits, 0.14 * grit - 0.22 * pits + 0.2 * flecks)
    })?;
    for (number, blocks) in (1..).zip(BOULDERS) {
        let (mut mesh, mut rng) = (Mesh::new(format!("rock-{number}"), Vec::new(), Vec::new()), Rng::with_seed(number));
        blocks.iter().for_each(|(middle, half)| add_block(&mut mesh, (*middle).into(), (*half).into(), &mut rng));
        smooth_normals(&mut mesh);
        output.model(&mesh, "crag")?;
    }
    Ok(())
}

/// The boulders' own stone, which is projected onto them: flaked in plates, cracked, and spotted with lichen.
fn write_crag(output: &Output) -> Result<()> {
    let plates = |point: Vec3| {
        let level = 3.2 * fractal(point * Vec3::new(0.9, 1.7, 0.9), 5);
        level.floor() + ease(0.82, 1.0, level - level.floor())
    };
    let cracks =
        |point: Vec3| ease(0.022, 0.0, fractal(point * 0.7 + 9.0, 5).abs()) * ease(-0.3, 0.3, noise(point * 0.8 + 2.0));
    let relief = |point: Vec3| 0.011 * plates(point) + 0.012 * fractal(point * 4.5, 4) - 0.012 * cracks(point);
    let size = UVec2::splat(640);
    output.material("crag", &["Kd 1 1 1", "Pr 0.88", "map_Kd crag-color.png", "norm crag-normal.png"])?;
    output.normal_map("crag-normal.png", size, Vec2::splat(CRAG_TILE), |uv| tiling(uv, CRAG_TILE, relief))?;
    output.color_map("crag-color.png", size, |uv| {
        let shade = tiling(uv, CRAG_TILE, |point| {
            let mottle = 0.2 * fractal(point * 3.1 + 5.0, 5) + 0.07 * (plates(point) * 2.3).sin();
            (1.0 + mottle + 0.1 * noise(point * 40.0)) * (1.0 - 0.6 * cracks(point))
        });
        let lichen = |seed: f32| {
            tiling(uv, CRAG_TILE, |point| {
                ease(0.42, 0.5, 0.7 * fractal(point * 9.0 + seed, 3) + 0.6 * fractal(point * 1.2 + seed, 2))
            })
        };
        let stone = (Vec3::new(0.56, 0.49, 0.42) * shade).lerp(Vec3::new(0.72, 0.72, 0.56), 0.7 * lichen(1.0));
        stone.lerp(Vec3::new(0.66, 0.5, 0.14), 0.55 * lichen(20.0)).extend(1.0)
    })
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
    // A power mean of the cuts wears their edges round, and then the beds are weathered out.
    let (bedding, seed) = ((Vec3::Y + 0.3 * random()).normalize(), 50.0 * random());
    let stops: Vec<_> =
        (0..=CELLS).map(|step| ((f32::from(step) / f32::from(CELLS) - 0.5) * FRAC_PI_2).tan()).collect();
    add_cube(mesh, &stops, |on_cube, _| {
        let way = (on_cube * half).normalize();
        let nearness: f32 = cuts.iter().map(|(normal, offset)| (way.dot(*normal) / offset).max(0.0).powi(34)).sum();
        let worn = way * nearness.powf(-1.0 / 34.0);
        let bed = noise(Vec3::X * (worn.dot(bedding) * 3.4 + 0.3 * noise(worn * 1.5 + seed)) + seed);
        let hollow =
            0.035 * ease(0.0, 0.45, bed) * (1.0 - way.dot(bedding).powi(2)) + 0.035 * fractal(worn * 1.9 + seed, 2);
        let position = middle + worn + way * (0.035 - hollow);
        let mossy = ease(0.0, 0.6, noise(position * 1.4)) * ease(0.0, 0.8, worn.y / half.y);
        let shade = (0.88 - 3.5 * hollow) * (0.6 + 0.4 * ease(-0.2, 0.5, position.y));
        plain(position, (Vec3::ONE.lerp(Vec3::new(0.9, 1.0, 0.55), mossy) * shade).min(Vec3::ONE))
    });
}
