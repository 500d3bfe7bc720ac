//! Ray casts and sphere casts against a scene's triangles.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use glam::{Affine3A, Vec3, Vec3Swizzles, Vec4};
use parry3d::{
    bounding_volume::{Aabb, BoundingVolume},
    math::Pose,
    partitioning::{Bvh, BvhBuildStrategy},
    query::{self, Ray, RayCast, ShapeCastOptions},
    shape::{Ball, Triangle},
};

use crate::scene::{self, Bounds, HeightField, Mesh, Object, Scene};

/// Triangles that follow each other lie near each other, so a BVH over runs of them is good, and quick to build.
const RUN: usize = 32;
const MAX_SLIDES: usize = 4;
const TERRAIN_STEPS: u16 = 2000;

/// A BVH for each mesh in each pose, by their addresses, built when it is first needed.
#[derive(Clone, Default)]
pub(super) struct Probe(Arc<Mutex<HashMap<[usize; 2], Arc<Tree>>>>);

struct Tree {
    runs: Bvh,
    /// In its pose.
    mesh: Arc<Mesh>,
    bounds: Option<Bounds>,
    /// Keeps the addresses from being used again.
    source: (Arc<Mesh>, Option<Arc<scene::Pose>>),
}

impl Probe {
    fn tree(&self, object: &Object) -> Arc<Tree> {
        let build = || {
            let mesh = object.posed_mesh();
            let around = |run: &[[u32; 3]]| {
                Aabb::from_points(run.as_flattened().iter().map(|it| mesh.vertices[*it as usize].position))
            };
            let runs = Bvh::from_iter(BvhBuildStrategy::Binned, mesh.triangles.chunks(RUN).map(around).enumerate());
            let bounds = match mesh.triangles.is_empty() {
                true => mesh.bounds(),
                false => Some(Bounds { min: runs.root_aabb().mins, max: runs.root_aabb().maxs }),
            };
            Arc::new(Tree { runs, mesh, bounds, source: (object.mesh.clone(), object.pose.clone()) })
        };
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry([Arc::as_ptr(&object.mesh).addr(), object.pose.as_ref().map_or(0, |pose| Arc::as_ptr(pose).addr())])
            .or_insert_with(build)
            .clone()
    }

    pub fn bounds(&self, object: &Object) -> Option<Bounds> {
        self.tree(object).bounds
    }

    /// Forgets the poses that nothing else holds.
    pub fn sweep(&self) {
        let mut trees = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        trees.retain(|_, tree| tree.source.1.as_ref().is_none_or(|pose| Arc::strong_count(pose) > 1));
    }

    /// Whether any triangle, line or point of it is inside all of `planes`.
    pub fn touches(&self, object: &Object, planes: &[Vec4]) -> bool {
        let (tree, is_found) = (self.tree(object), std::cell::Cell::new(false));
        let may_touch = |aabb: Aabb| {
            let farthest = |it: &Vec4| it.dot(aabb.center().extend(1.0)) + it.truncate().abs().dot(aabb.half_extents());
            !is_found.get() && planes.iter().all(|plane| farthest(plane) >= 0.0)
        };
        self.visit(object, may_touch, |it| is_found.set(is_found.get() || survives(it.vertices(), planes)));
        let at = |index: u32| object.transform.transform_point3(tree.mesh.vertices[index as usize].position);
        let is_inside = |point: Vec3| planes.iter().all(|plane| plane.dot(point.extend(1.0)) >= 0.0);
        is_found.get()
            || tree.mesh.lines.iter().any(|line| survives(&line.map(at), planes))
            || tree.mesh.points.iter().any(|point| is_inside(at(*point)))
    }

    /// Visits, in the world's coordinates, the triangles of the runs whose boxes `touches` accepts.
    fn visit(&self, object: &Object, touches: impl Fn(Aabb) -> bool, mut visit: impl FnMut(Triangle)) {
        let (tree, transform) = (self.tree(object), object.transform);
        for run in tree.runs.leaves(|node| touches(placed(node.aabb(), transform))) {
            for triangle in tree.mesh.triangles[run as usize * RUN..].iter().take(RUN) {
                let [a, b, c] =
                    triangle.map(|index| transform.transform_point3(tree.mesh.vertices[index as usize].position));
                visit(if transform.matrix3.determinant() < 0.0 {
                    Triangle::new(c, b, a)
                } else {
                    Triangle::new(a, b, c)
                });
            }
        }
    }

    /// The nearest face that can be seen along the ray, and its place in the scenery unless it is the terrain.
    pub fn cast(
        &self,
        scene: &Scene,
        from: Vec3,
        direction: Vec3,
        counts: impl Fn(usize) -> bool,
    ) -> Option<(f32, Option<usize>)> {
        let ray = Ray::new(from, direction);
        let mut nearest = scene.terrain.as_ref().and_then(|it| march(&it.ground, &ray)).map(|reach| (reach, None));
        for (index, object) in scene.scenery.iter().enumerate() {
            self.visit(
                object,
                |aabb| aabb.intersects_local_ray(&ray, f32::MAX),
                |triangle| {
                    let is_seen = object.material.double_sided || triangle.scaled_normal().dot(direction) < 0.0;
                    let limit = nearest.map_or(f32::MAX, |(reach, _)| reach);
                    if let Some(reach) =
                        triangle.cast_local_ray(&ray, limit, false).filter(|_| is_seen && counts(index))
                    {
                        nearest = Some((reach, Some(index)));
                    }
                },
            );
        }
        nearest
    }

    pub fn slide(&self, scene: &Scene, mut place: Vec3, radius: f32, mut motion: Vec3) -> Vec3 {
        let (reach, mut near) = (Aabb::new(place, place).loosened(motion.length() + radius * 1.1), Vec::new());
        for object in scene.scenery.iter() {
            self.visit(object, |aabb| aabb.intersects(&reach), |triangle| near.push(triangle));
        }
        for _ in 0..MAX_SLIDES {
            let hits = near.iter().filter_map(|triangle| sweep(place, radius, motion, triangle));
            let Some((share, normal)) = hits.min_by(|one, other| one.0.total_cmp(&other.0)) else {
                place += motion;
                break;
            };
            place += motion * share;
            // Turned a little away, or rounding would have it meet the same face again.
            motion *= 1.0 - share;
            motion -= normal * (motion.dot(normal) - (motion.length() * 1e-3).min(radius * 0.02));
        }
        let floor = scene.terrain.as_ref().map_or(f32::MIN, |terrain| terrain.ground.height_at(place.xz()) + radius);
        place.with_y(place.y.max(floor))
    }
}

/// Whether any of a convex polygon, a line or a point is inside all of `planes`. Sutherland-Hodgman clipping.
fn survives(corners: &[Vec3], planes: &[Vec4]) -> bool {
    let mut corners = corners.to_vec();
    for plane in planes {
        let all = std::mem::take(&mut corners);
        for (&from, &to) in all.iter().zip(all.iter().cycle().skip(1)) {
            let [here, there] = [from, to].map(|it| plane.dot(it.extend(1.0)));
            corners.extend((here >= 0.0).then_some(from));
            corners.extend(((here >= 0.0) != (there >= 0.0)).then(|| from.lerp(to, here / (here - there))));
        }
    }
    !corners.is_empty()
}

fn placed(aabb: Aabb, transform: Affine3A) -> Aabb {
    let half = transform.matrix3.abs() * aabb.half_extents();
    Aabb::from_half_extents(transform.transform_point3(aabb.center()), half + half.max_element() * 1e-4)
}

/// The share of the motion that is free, and the way out. It is worked out in units of the radius, to suit any scale.
fn sweep(from: Vec3, radius: f32, motion: Vec3, triangle: &Triangle) -> Option<(f32, Vec3)> {
    let [a, b, c] = triangle.vertices().map(|corner| (corner - from) / radius);
    let (triangle, motion) = (Triangle::new(a, b, c), motion / radius);
    // A face that is far larger than the ball is met exactly by its plane, where iterating would lose digits.
    let normal = triangle.normal()?;
    let normal = normal * -normal.dot(a).signum();
    let (gap, closing) = (-normal.dot(a) - 1.0, -normal.dot(motion));
    if gap > closing.max(0.0) {
        return None;
    }
    let share = if closing > 0.0 { (gap / closing).max(0.0) } else { 0.0 };
    if triangle.intersects_local_ray(&Ray::new(motion * share, -normal), f32::MAX) {
        return (closing > 0.0).then_some((share, normal));
    }
    let options = ShapeCastOptions { stop_at_penetration: false, ..ShapeCastOptions::with_max_time_of_impact(1.0) };
    let hit =
        query::cast_shapes(&Pose::IDENTITY, motion, &Ball::new(1.0), &Pose::IDENTITY, Vec3::ZERO, &triangle, options);
    hit.ok()?.map(|hit| (hit.time_of_impact, hit.normal2))
}

fn march(ground: &HeightField, ray: &Ray) -> Option<f32> {
    let is_under = |reach: f32| ray.point_at(reach).y < ground.height_at(ray.point_at(reach).xz());
    let step =
        (ray.origin.xz().distance(ground.center()) + ground.width() + ray.origin.y.abs()) / f32::from(TERRAIN_STEPS);
    let first = (1..TERRAIN_STEPS).map(|index| f32::from(index) * step).find(|reach| is_under(*reach))?;
    Some((1..12).fold(first, |reach, halving| {
        Some(reach - step / 2_f32.powi(halving)).filter(|it| is_under(*it)).unwrap_or(reach)
    }))
}
