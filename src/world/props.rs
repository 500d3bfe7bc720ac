//! Where things stand on the desert island.

use std::{f32::consts::TAU, sync::Arc};

use fastrand::Rng;
use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3, Vec3Swizzles};

use super::{
    Obstacle, SEA_LEVEL,
    desert::{PILLAR_CIRCLE, SPIT, WELL},
    models::Models,
    on_ground,
};
use crate::scene::{HeightField, Light, Material, Object, Shape};

const PILLAR_COUNT: usize = 5;
const PILLAR_CIRCLE_RADIUS: f32 = 9.5;
const DOME_RADIUS: f32 = 8.0;
const WALL_SIZE: Vec2 = Vec2::new(30.0, 10.5);
/// Outcrops among the dunes and on the shore: where, and the radius of the largest stone.
const OUTCROPS: [(Vec2, f32); 9] = [
    (Vec2::new(9.0, 76.5), 0.8),
    (Vec2::new(-14.0, 71.0), 1.7),
    (Vec2::new(36.0, 78.0), 2.6),
    (Vec2::new(-4.0, 40.0), 1.3),
    (Vec2::new(33.0, 38.0), 1.6),
    (Vec2::new(-76.0, -4.0), 3.2),
    (Vec2::new(30.0, -48.0), 2.8),
    (Vec2::new(-84.0, 44.0), 3.6),
    (Vec2::new(76.0, 8.0), 2.4),
];
/// Stacks far out at sea, likewise.
const SKERRIES: [(Vec2, f32); 6] = [
    (Vec2::new(-250.0, 215.0), 21.0),
    (Vec2::new(-90.0, 400.0), 26.0),
    (Vec2::new(210.0, 330.0), 19.0),
    (Vec2::new(-420.0, -190.0), 38.0),
    (Vec2::new(380.0, -120.0), 30.0),
    (Vec2::new(-40.0, -460.0), 34.0),
];

/// A pillar is not scenery, since it can light up.
pub struct Pillar {
    pub foot: Vec3,
    pub parts: Vec<Object>,
}

#[derive(Default)]
pub struct Props {
    pub scenery: Vec<Object>,
    pub lights: Vec<Light>,
    pub pillars: Vec<Pillar>,
    pub obstacles: Vec<Obstacle>,
}

impl Props {
    pub fn place(ground: &HeightField, models: &Models) -> Self {
        let (mut props, rng) = (Self::default(), &mut Rng::with_seed(11));
        props.add_pillars(ground, models, rng);
        props.add_well(models);
        props.add_wall(models);
        for (place, radius) in OUTCROPS {
            props.add_outcrop(models, rng, place, radius, |point| ground.height_at(point));
        }
        for (place, radius) in SKERRIES {
            props.add_outcrop(models, rng, place, radius, |_| SEA_LEVEL);
        }
        props.add_grass(ground, models, rng);
        props
    }

    fn add(&mut self, model: &[Object], transform: Affine3A) {
        self.scenery.extend(model.iter().map(|part| part.transformed(transform)));
    }

    fn add_pillars(&mut self, ground: &HeightField, models: &Models, rng: &mut Rng) {
        for index in 0..PILLAR_COUNT {
            let angle = (index as f32 + 0.1) / PILLAR_COUNT as f32 * TAU;
            let foot = on_ground(ground, PILLAR_CIRCLE + Vec2::from_angle(angle) * PILLAR_CIRCLE_RADIUS);
            // Each shows another of its four carved faces to the circle, and has settled in its own way.
            let lean =
                Quat::from_euler(EulerRot::YXZ, index as f32 * TAU / 4.0 - angle, spread(rng, 0.05), spread(rng, 0.05));
            let transform = Affine3A::from_rotation_translation(lean, foot - Vec3::Y * (0.1 + 0.2 * rng.f32()));
            self.pillars
                .push(Pillar { foot, parts: models.pillar.iter().map(|part| part.transformed(transform)).collect() });
            self.obstacles.push(Obstacle::circle(foot.xz(), 1.05));
            for _ in 0..7 {
                let rubble = on_ground(ground, foot.xz() + random_direction(rng) * (1.3 + 1.8 * rng.f32().powi(2)));
                let radius = 0.04 + 0.17 * rng.f32().powi(3);
                self.add_rock(models, rng, rubble, radius);
            }
        }
    }

    fn add_well(&mut self, models: &Models) {
        let center = Vec3::new(WELL.x, SEA_LEVEL, WELL.y);
        self.add(&models.well, Affine3A::from_translation(center));
        let color = Vec3::new(0.1, 0.62, 1.0);
        let dome = Object::new(
            Arc::new(Shape::Sphere.mesh()),
            Material::default(),
            Affine3A::from_scale(Vec3::splat(2.0 * DOME_RADIUS)),
        );
        self.add(&[enchanted(&dome, color, 0.1)], Affine3A::from_translation(center));
        self.lights.push(Light {
            position: center + Vec3::Y * 4.2,
            color,
            candela: 60_000.0,
            range: DOME_RADIUS * 1.4,
            cone: None,
        });
        self.obstacles.push(Obstacle::circle(WELL, DOME_RADIUS));
    }

    /// Shuts off the end of the spit, from the water on one side to the water on the other.
    fn add_wall(&mut self, models: &Models) {
        let middle = SPIT.ends[0].lerp(SPIT.ends[1], 0.93);
        let across = (SPIT.ends[1] - SPIT.ends[0]).normalize().perp().rotate(Vec2::from_angle(0.1));
        let (ends, turn) =
            ([-0.5, 0.5].map(|side| middle + across * WALL_SIZE.x * side), Quat::from_rotation_y(-across.to_angle()));
        let foot = Vec3::new(middle.x, SEA_LEVEL - 0.5, middle.y);
        let veil: Vec<_> = models.veil.iter().map(|part| enchanted(part, Vec3::new(0.5, 0.05, 0.8), 0.8)).collect();
        self.add(&veil, Affine3A::from_scale_rotation_translation(WALL_SIZE.extend(1.0), turn, foot));
        for end in ends {
            self.add(
                &models.gatepost,
                Affine3A::from_scale_rotation_translation(Vec3::splat(1.35), turn, end.extend(SEA_LEVEL - 0.3).xzy()),
            );
            self.obstacles.push(Obstacle::circle(end, 1.7));
        }
        self.obstacles.push(Obstacle { ends, radius: 0.2 });
    }

    /// One large stone with smaller ones huddled round it.
    fn add_outcrop(
        &mut self,
        models: &Models,
        rng: &mut Rng,
        place: Vec2,
        radius: f32,
        height_at: impl Fn(Vec2) -> f32,
    ) {
        for rank in 0..9 {
            let size = radius * 0.68_f32.powi(rank) * (0.9 + 0.2 * rng.f32());
            let point = place + random_direction(rng) * radius * (rank as f32).sqrt() * (0.75 + 0.3 * rng.f32());
            // On a slope it rests on the low side, or it would hang in the air there.
            let lowest =
                Vec2::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(|side| height_at(point + side * size * 0.8));
            self.add_rock(models, rng, Vec3::new(point.x, lowest.fold(f32::MAX, f32::min), point.y), size);
        }
    }

    fn add_rock(&mut self, models: &Models, rng: &mut Rng, place: Vec3, radius: f32) {
        let turn = Quat::from_euler(EulerRot::YXZ, rng.f32() * TAU, spread(rng, 0.12), spread(rng, 0.12));
        // The sea cuts the largest into steep stacks.
        let scale = Vec3::new(1.0, 0.9 + spread(rng, 0.2) + (radius / 30.0).min(0.5), 1.0) * radius;
        self.add(
            &models.rocks[rng.usize(..models.rocks.len())],
            Affine3A::from_scale_rotation_translation(scale, turn, place),
        );
        // Anything smaller is stepped over.
        if radius > 0.4 {
            self.obstacles.push(Obstacle::circle(place.xz(), radius));
        }
    }

    /// Tufts grow in drifts, on level ground a little above the tide.
    fn add_grass(&mut self, ground: &HeightField, models: &Models, rng: &mut Rng) {
        let shelter = OUTCROPS.map(|(place, _)| place);
        let anywhere: Vec<_> = (0..260).map(|_| Vec2::new(spread(rng, 110.0), spread(rng, 110.0))).collect();
        for drift in shelter.into_iter().chain(anywhere) {
            for _ in 0..rng.u8(3..11) {
                let foot = on_ground(ground, drift + random_direction(rng) * 4.0 * rng.f32().sqrt());
                let is_clear = foot.xz().distance(PILLAR_CIRCLE) > PILLAR_CIRCLE_RADIUS
                    && self.obstacles.iter().all(|obstacle| obstacle.distance(foot.xz()) > 0.0);
                if is_clear && (0.45..2.4).contains(&(foot.y - SEA_LEVEL)) && ground.slope_at(foot.xz()).length() < 0.25
                {
                    let (scale, turn) = (Vec3::splat(0.55 + 0.6 * rng.f32()), Quat::from_rotation_y(spread(rng, 0.8)));
                    self.add(&models.dune_grass, Affine3A::from_scale_rotation_translation(scale, turn, foot));
                }
            }
        }
    }
}

/// The same object as a glowing force field.
fn enchanted(object: &Object, color: Vec3, opacity: f32) -> Object {
    let material = Material {
        color: (color * 0.1).extend(opacity),
        emission: color * 4200.0,
        roughness: 0.16,
        double_sided: true,
        shimmer: 1.0,
        ..object.material.clone()
    };
    Object { material, ..object.clone() }
}

fn spread(rng: &mut Rng, most: f32) -> f32 {
    (rng.f32() * 2.0 - 1.0) * most
}

fn random_direction(rng: &mut Rng) -> Vec2 {
    Vec2::from_angle(rng.f32() * TAU)
}
