//! Solid shapes, and sweeping one against many.

use glam::{Affine3A, Quat, Vec3};
use parry3d::{
    bounding_volume::{Aabb, BoundingVolume},
    math::Pose,
    partitioning::{Bvh, BvhBuildStrategy},
    query::{self, ShapeCastOptions},
    shape::SharedShape,
};

use super::Model;

/// A sweep stops this far short of what it hits, so that the next one starts clear of it.
const SKIN: f32 = 0.01;
/// A fitted hull has its corners where the model reaches farthest in this many directions.
const HULL_DIRECTIONS: usize = 48;

/// A convex shape, somewhere.
#[derive(Clone)]
pub struct Solid {
    pose: Pose,
    shape: SharedShape,
}

/// Where a sweep was stopped.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// The share of the motion that is free.
    pub share: f32,
    /// Out of what was hit.
    pub normal: Vec3,
}

impl Solid {
    pub fn cuboid(center: Vec3, turn: Quat, size: Vec3) -> Self {
        Self {
            pose: Pose::from_parts(center, turn),
            shape: SharedShape::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0),
        }
    }

    pub fn capsule(from: Vec3, to: Vec3, radius: f32) -> Self {
        Self { pose: Pose::from_translation(from), shape: SharedShape::capsule(Vec3::ZERO, to - from, radius) }
    }

    pub fn ball(center: Vec3, radius: f32) -> Self {
        Self { pose: Pose::from_translation(center), shape: SharedShape::ball(radius) }
    }

    /// The convex hull of the points of `model` that `keep` accepts, in the model's own coordinates.
    pub fn fitted(model: &Model, transform: Affine3A, keep: impl Fn(Vec3) -> bool) -> Option<Self> {
        Self::hull(&Self::outline(model, keep)?, transform)
    }

    /// The corners of that hull, to be placed many times with [`Self::hull`].
    pub fn outline(model: &Model, keep: impl Fn(Vec3) -> bool) -> Option<Vec<Vec3>> {
        let points: Vec<_> =
            model.iter().flat_map(|part| &part.mesh.vertices).map(|it| it.position).filter(|it| keep(*it)).collect();
        let corner = |index: usize| {
            // A golden spiral spreads the directions evenly.
            let height = 1.0 - 2.0 * index as f32 / (HULL_DIRECTIONS - 1) as f32;
            let direction = Quat::from_rotation_y(index as f32 * 2.399_963)
                * Vec3::new((1.0 - height * height).max(0.0).sqrt(), height, 0.0);
            points.iter().max_by(|one, other| one.dot(direction).total_cmp(&other.dot(direction))).copied()
        };
        (0..HULL_DIRECTIONS).map(corner).collect()
    }

    pub fn hull(outline: &[Vec3], transform: Affine3A) -> Option<Self> {
        let corners: Vec<_> = outline.iter().map(|corner| transform.transform_vector3(*corner)).collect();
        Some(Self {
            pose: Pose::from_translation(transform.translation.into()),
            shape: SharedShape::convex_hull(&corners)?,
        })
    }

    fn bounds(&self) -> Aabb {
        self.shape.compute_aabb(&self.pose)
    }

    /// Moves this by `motion` against `other`. If they start out overlapping, only moving deeper is a hit.
    pub fn sweep(&self, motion: Vec3, other: &Self) -> Option<Hit> {
        let options = ShapeCastOptions {
            target_distance: SKIN,
            stop_at_penetration: false,
            ..ShapeCastOptions::with_max_time_of_impact(1.0)
        };
        let hit = query::cast_shapes(&self.pose, motion, &*self.shape, &other.pose, Vec3::ZERO, &*other.shape, options)
            .ok()??;
        Some(Hit { share: hit.time_of_impact, normal: other.pose.rotation * hit.normal2 })
    }

    /// The shortest move that takes this out of `other`, if they overlap.
    pub fn overlap(&self, other: &Self) -> Option<Vec3> {
        let contact = query::contact(&self.pose, &*self.shape, &other.pose, &*other.shape, 0.0).ok()??;
        (contact.dist < 0.0).then(|| contact.normal2 * -contact.dist)
    }
}

/// Solids that stay where they are, in a bounding-volume hierarchy.
#[derive(Clone)]
pub struct Colliders {
    solids: Vec<Solid>,
    tree: Bvh,
}

impl Colliders {
    pub fn new(solids: Vec<Solid>) -> Self {
        Self { tree: Bvh::from_iter(BvhBuildStrategy::Binned, solids.iter().map(Solid::bounds).enumerate()), solids }
    }

    /// Those that `body` could touch while it moves no farther than `reach`.
    pub fn near(&self, body: &Solid, reach: f32) -> Vec<&Solid> {
        self.tree
            .intersect_aabb(&body.bounds().loosened(reach + SKIN))
            .map(|index| &self.solids[index as usize])
            .collect()
    }
}

#[test]
fn a_sweep_stops_at_a_thin_pane_however_fast_it_is() {
    let turn = Quat::from_rotation_y(0.5);
    let pane = Solid::cuboid(Vec3::X * 10.0, turn, Vec3::new(0.02, 5.0, 5.0));
    let hit = Solid::ball(Vec3::ZERO, 0.5).sweep(Vec3::X * 1000.0, &pane).unwrap();
    assert!((hit.share * 1000.0 - (10.0 - (0.5 + 0.01 + SKIN) / 0.5_f32.cos())).abs() < 0.01, "{hit:?}");
    assert!(hit.normal.abs_diff_eq(turn * Vec3::NEG_X, 1e-2), "{hit:?}");
}
