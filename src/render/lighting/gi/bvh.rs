//! A bounding volume hierarchy as `lighting/gi/bvh.glsl` walks it: depth first with skip links, so that a ray needs no
//! stack (Smits 1998, "Efficiency Issues for Ray Tracing"), and in 16-bit coordinates. The `obvhs` crate builds the tree.

use glam::{Affine3A, UVec4, Vec3};
use obvhs::{BvhBuildParams, aabb::Aabb, bvh2::builder::build_bvh2};

use crate::scene::Bounds;

/// Marks a node's link as that of a leaf, whose own words follow it.
const LEAF: u32 = 1 << 31;

/// From a box to the grid of 16-bit coordinates that spans it, with a little to spare.
pub fn to_grid(bounds: Bounds) -> Affine3A {
    let scale = 65_532.0 / (bounds.max - bounds.min).max_element().max(1e-20);
    Affine3A::from_translation(Vec3::splat(2.0))
        * Affine3A::from_scale(Vec3::splat(scale))
        * Affine3A::from_translation(-bounds.min)
}

/// Each leaf is its box on the grid, and its words. Links count from the first word.
pub fn build<const WORDS: usize>(leaves: &[(Bounds, [UVec4; WORDS])]) -> Vec<UVec4> {
    if leaves.is_empty() {
        return Vec::new();
    }
    let boxes: Vec<_> = leaves.iter().map(|(it, _)| Aabb::new((it.min - 0.5).into(), (it.max + 0.5).into())).collect();
    let params = BvhBuildParams { max_prims_per_leaf: 1, ..BvhBuildParams::fast_build() };
    let tree = build_bvh2(&boxes, params, &mut Default::default());
    let packed = |it: &Aabb| -> glam::UVec3 {
        Vec3::from(it.min).floor().as_uvec3()
            | Vec3::from(it.max).ceil().min(Vec3::splat(65_535.0)).as_uvec3() << 16_u32
    };

    enum Step {
        Enter(usize),
        /// Links the inner node at this word to what follows its children.
        Leave(usize),
    }
    let (mut words, mut steps) = (Vec::<UVec4>::with_capacity(leaves.len() * (WORDS + 2)), vec![Step::Enter(0)]);
    while let Some(step) = steps.pop() {
        match step {
            Step::Leave(at) => words[at].w = words.len() as u32,
            Step::Enter(index) => {
                let (node, first) = (&tree.nodes[index], tree.nodes[index].first_index as usize);
                for &leaf in tree.primitive_indices.iter().skip(first).take(node.prim_count as usize) {
                    words.push(packed(&boxes[leaf as usize]).extend(LEAF | (words.len() + 1 + WORDS) as u32));
                    words.extend(leaves[leaf as usize].1);
                }
                if !node.is_leaf() {
                    steps.extend([Step::Leave(words.len()), Step::Enter(first + 1), Step::Enter(first)]);
                    words.push(packed(node.aabb()).extend(0));
                }
            }
        }
    }
    words
}

#[test]
fn a_walk_finds_exactly_the_boxes_that_hold_a_point() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut point = |scale: f32| (Vec3::new(rng.f32(), rng.f32(), rng.f32()) * scale).round() + 2.0;
    for count in [1, 2, 500] {
        let corners = (0..count).map(|index| (point(4e4), point(2e4), UVec4::splat(index)));
        let leaves: Vec<_> = corners.map(|(min, size, word)| (Bounds { min, max: min + size }, [word])).collect();
        let words = build(&leaves);
        for probe in (0..200).map(|_| point(6e4).as_uvec3()) {
            let (mut at, mut found) = (0, Vec::new());
            while let Some(node) = words.get(at) {
                let holds =
                    (node.truncate() & 0xffff).cmple(probe).all() && (node.truncate() >> 16_u32).cmpge(probe).all();
                found.extend((holds && node.w >= LEAF).then(|| words[at + 1].x));
                at = if holds && node.w < LEAF { at + 1 } else { (node.w & !LEAF) as usize };
            }
            found.sort_unstable();
            let holds = |it: &Bounds| {
                (it.min - 1.0).cmple(probe.as_vec3()).all() && (it.max + 1.0).cmpge(probe.as_vec3()).all()
            };
            assert_eq!(found, Vec::from_iter(leaves.iter().filter(|it| holds(&it.0)).map(|it| it.1[0].x)));
        }
    }
}
