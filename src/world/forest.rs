//! Plants the pines and ferns wherever the ground is the forest's floor.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{Affine3A, EulerRot, Quat, UVec2, Vec2, Vec3};

use super::{Models, Road, Solid, ease, on_ground};
use crate::scene::{Object, Terrain};

/// Metres between the squares in each of which one may grow.
const PINE_SPACING: f32 = 2.24;
const FERN_SPACING: f32 = 1.35;
/// Of each of the pines' models: the radius of its trunk, and its height.
const TRUNKS: [(f32, f32); 4] = [(0.24, 14.0), (0.18, 10.5), (0.22, 13.0), (0.09, 5.0)];
const GLADES: u16 = 10;

#[derive(Default)]
pub struct Forest {
    pub scenery: Vec<Object>,
    pub solids: Vec<Solid>,
}

impl Forest {
    pub fn plant(terrain: &Terrain, road: &Road, models: &Models) -> Self {
        let (mut forest, ground, rng) = (Self::default(), &terrain.ground, &mut Rng::with_seed(21));
        let places = |spacing: f32| {
            let (side, mut rng) = ((ground.width() / spacing) as u32, Rng::with_seed(spacing.to_bits().into()));
            (0..side * side).filter_map(move |index| {
                let square =
                    UVec2::new(index % side, index / side).as_vec2() + 0.1 + 0.8 * Vec2::new(rng.f32(), rng.f32());
                let floor = terrain.blend_map.as_ref()?.nearest(square * spacing / ground.width())[2];
                (floor > 20).then(|| (ground.corner() + square * spacing, f32::from(floor) / 255.0))
            })
        };
        // Glades on either side in turn keep the track from being a corridor.
        let glade = |number: u16| {
            let (middle, way) = road.at((f32::from(number) + 0.5) / f32::from(GLADES));
            middle - way.perp() * if number.is_multiple_of(2) { 3.1 } else { -3.1 }
        };
        let glades: Vec<_> = (0..GLADES).map(glade).collect();
        let has_room =
            |point: Vec2| road.distance(point) > 4.4 && glades.iter().all(|glade| glade.distance(point) > 5.0);
        // From afar a sharp crest is drawn lower than it is, and what grew on it would hang in the air.
        let is_on_crest = |point: Vec2| {
            let sag = |step: Vec2| ground.height_at(point + step).midpoint(ground.height_at(point - step));
            Vec2::AXES.iter().any(|axis| ground.height_at(point) - sag(axis * 8.0) > 2.8)
        };
        for (point, floor) in places(PINE_SPACING).filter(|(point, _)| has_room(*point) && !is_on_crest(*point)) {
            let foot = on_ground(ground, point);
            // The young stand at the edges; on heights and by the sea the wind keeps them all low.
            let stature =
                ease(62.0, 20.0, foot.y).min(ease(0.0, 7.0, foot.y)) * ease(1.5, 0.5, ground.slope_at(point).length());
            let kind = if rng.f32() > 0.25 + 0.55 * floor * stature.sqrt() {
                3
            } else {
                [0, 1, 0, 1, 2][rng.usize(..if stature > 0.7 { 5 } else { 4 })]
            };
            // Bare stems along the track let the eye, and the headlights, into the forest.
            let kind = if kind != 3 && road.distance(point) < 7.5 && rng.bool() { 2 } else { kind };
            let size = (0.7 + 0.45 * rng.f32()) * if kind == 3 { 1.0 } else { 0.62 + 0.38 * stature };
            let lean = Quat::from_euler(EulerRot::YXZ, rng.f32() * TAU, 0.05 * rng.f32(), 0.0);
            forest.add(
                &models.pines[kind],
                Affine3A::from_scale_rotation_translation(Vec3::splat(size), lean, foot),
                rng,
            );
            forest.solids.push(Solid::capsule(
                foot,
                foot + lean * Vec3::Y * TRUNKS[kind].1 * size * 0.9,
                TRUNKS[kind].0 * size,
            ));
        }
        for (point, _) in places(FERN_SPACING) {
            let (from_road, slope) = (road.distance(point), ground.slope_at(point));
            if from_road > 2.7 && slope.length() < 0.8 && rng.f32() < 0.35 + 0.65 * ease(16.0, 6.0, from_road) {
                let turn = Quat::from_rotation_arc(Vec3::Y, Vec3::new(-slope.x, 1.6, -slope.y).normalize())
                    * Quat::from_rotation_y(rng.f32() * TAU);
                let size = Vec3::splat(0.75 + 0.75 * rng.f32());
                forest.add(
                    &models.fern,
                    Affine3A::from_scale_rotation_translation(size, turn, on_ground(ground, point)),
                    rng,
                );
            }
        }
        forest
    }

    /// No two plants are quite the same green.
    fn add(&mut self, plant: &Object, transform: Affine3A, rng: &mut Rng) {
        let mut plant = plant.transformed(transform);
        plant.material.color = (Vec3::new(0.85, 1.05, 1.15).lerp(Vec3::new(1.5, 1.25, 0.85), rng.f32().powi(2))
            * (0.85 + 0.4 * rng.f32()))
        .extend(1.0);
        self.scenery.push(plant);
    }
}

#[test]
fn there_are_five_thousand_each_of_pines_and_ferns_all_rooted_on_dry_land_and_off_the_track() {
    use std::sync::Arc;

    use glam::Vec3Swizzles;

    let world = super::shared();
    let roots = |model: &Object| -> Vec<Vec3> {
        world
            .scenery
            .iter()
            .filter(|it| Arc::ptr_eq(&it.mesh, &model.mesh))
            .map(|it| it.transform.translation.into())
            .collect()
    };
    let (pines, ferns) = (world.models.pines.each_ref().map(roots), roots(&world.models.fern));
    let on_island =
        |roots: &[Vec3]| roots.iter().filter(|root| root.xz().distance(super::layout::FOREST) < 170.0).count();
    let counts = [on_island(&pines.concat()), on_island(&ferns)];
    assert!(counts.iter().all(|count| *count >= 5000) && pines.iter().all(|kind| kind.len() > 300), "{counts:?}");
    for root in pines.concat().into_iter().chain(ferns) {
        assert!(root == world.on_ground(root.xz()) && root.y > super::layout::water_level(root.xz()), "{root}");
        assert!(world.road.distance(root.xz()) > Road::HALF_WIDTH, "{root}");
    }
}
