//! What stands on the ground for good: stones, masonry and dry grass, with the solids fitted to them.

mod wilds;
mod works;

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3, Vec3Swizzles};

use super::{
    Model, Models, SEA_LEVEL, Solid,
    layout::{self, PILLAR_CIRCLE, STRIP, WELL, WELL_SCALE},
    on_ground,
};
use crate::scene::{HeightField, Object};

/// Degrees round the circle. A gap faces the causeway, and from its wall no pillar hides another.
const PILLAR_ANGLES: [f32; 5] = [66.0, 114.0, 190.0, 270.0, 350.0];
const PILLAR_CIRCLE_RADIUS: f32 = 9.5;
const WINDSOCK: Vec2 = Vec2::new(-10.0, 121.0);
const LANDING: Vec2 = Vec2::new(228.5, -23.0);
const WHITEWASH: Vec3 = Vec3::new(1.35, 1.5, 1.75);

pub struct Props<'a> {
    pub scenery: Vec<Object>,
    pub solids: Vec<Solid>,
    pub pillars: Vec<Affine3A>,
    ground: &'a HeightField,
    models: &'a Models,
    rock_outlines: [Vec<Vec3>; 3],
    rng: Rng,
}

impl<'a> Props<'a> {
    pub fn place(ground: &'a HeightField, models: &'a Models) -> Self {
        let mut props = Self {
            scenery: Vec::new(),
            solids: Vec::new(),
            pillars: Vec::new(),
            ground,
            models,
            rock_outlines: models.rocks.each_ref().map(|rock| Solid::outline(rock, |_| true).unwrap_or_default()),
            rng: Rng::with_seed(11),
        };
        props.add_pillars();
        props.add_wilds();
        props.add_works();
        props.add_strip();
        props.add_thickets();
        let well = Affine3A::from_scale_rotation_translation(
            Vec3::splat(WELL_SCALE),
            Quat::IDENTITY,
            WELL.extend(SEA_LEVEL).xzy(),
        );
        props.add_solid(&models.well, well);
        let foot = LANDING.extend(layout::LAKE_LEVEL).xzy();
        props.add_solid(&models.landing, Affine3A::from_rotation_translation(Quat::from_rotation_y(0.1), foot));
        props
    }

    fn spread(&mut self, most: f32) -> f32 {
        (self.rng.f32() * 2.0 - 1.0) * most
    }

    fn direction(&mut self) -> Vec2 {
        Vec2::from_angle(self.rng.f32() * TAU)
    }

    fn add(&mut self, model: &Model, transform: Affine3A) {
        self.add_tinted(model, transform, Vec3::ONE);
    }

    fn add_tinted(&mut self, model: &Model, transform: Affine3A, tint: Vec3) {
        self.scenery.extend(model.iter().map(|part| {
            let mut part = part.transformed(transform);
            part.material.color *= tint.extend(1.0);
            part
        }));
    }

    fn add_solid(&mut self, model: &Model, transform: Affine3A) {
        self.add(model, transform);
        self.solids.extend(Solid::fitted(model, transform, |_| true));
    }

    fn add_pillars(&mut self) {
        for (index, angle) in PILLAR_ANGLES.map(f32::to_radians).into_iter().enumerate() {
            let foot = on_ground(self.ground, PILLAR_CIRCLE + Vec2::from_angle(angle) * PILLAR_CIRCLE_RADIUS);
            // Each shows another of its four carved faces to the circle, and has settled in its own way.
            let lean =
                Quat::from_euler(EulerRot::YXZ, index as f32 * TAU / 4.0 - angle, self.spread(0.05), self.spread(0.05));
            let transform = Affine3A::from_rotation_translation(lean, foot - Vec3::Y * (0.2 + self.spread(0.1)));
            self.pillars.push(transform);
            // Base, shaft and capital: one hull round all three would stand well clear of the shaft.
            let bands = [-1.0..1.0, 1.0..4.2, 4.2..6.0];
            self.solids.extend(
                bands
                    .iter()
                    .filter_map(|band| Solid::fitted(&self.models.pillar, transform, |it| band.contains(&it.y))),
            );
            for _ in 0..7 {
                let (point, radius) = (
                    foot.xz() + self.direction() * (1.3 + 1.8 * self.rng.f32().powi(2)),
                    0.04 + 0.17 * self.rng.f32().powi(3),
                );
                self.add_rock(point, radius);
            }
        }
    }

    /// Whitewashed stones down both sides, the windsock, and the solids of the wreck at its head.
    fn add_strip(&mut self) {
        for step in 1..=10 {
            [-5.0, 5.0].into_iter().for_each(|side| {
                self.add_tinted_rock(
                    STRIP[0].lerp(STRIP[1], 0.1 + step as f32 * 0.09) + Vec2::Y * side,
                    0.33,
                    WHITEWASH,
                )
            });
        }
        let foot = on_ground(self.ground, WINDSOCK);
        self.add(&self.models.windsock, Affine3A::from_rotation_translation(Quat::from_rotation_y(-0.35), foot));
        self.solids.push(Solid::capsule(foot, foot + Vec3::Y * 5.0, 0.05));
        let (wreck, pose) = (&self.models.wreck, layout::parked_aircraft(true));
        let pieces: [fn(Vec3) -> bool; 4] =
            [|it| it.x.abs() < 0.7, |it| it.x > 0.7 && it.z < 2.0, |it| it.x < -0.7 && it.z < 2.0, |it| it.z > 2.6];
        self.solids.extend(pieces.into_iter().filter_map(|piece| Solid::fitted(wreck, pose, piece)));
        self.solids.extend(Solid::fitted(&self.models.engine, pose, |_| true));
    }
}

/// The same object as a glowing force field.
pub fn force_field(object: &Object, color: Vec3, opacity: f32) -> Object {
    let material = object
        .material
        .clone()
        .with_color((color * 0.1).extend(opacity))
        .with_emission(color * 4200.0)
        .with_roughness(0.16)
        .with_double_sided(true)
        .with_shimmer(1.0);
    object.clone().with_material(material)
}
