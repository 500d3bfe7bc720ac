//! What stands on the ground for good: stones, masonry and dry grass, with the solids fitted to them.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{Affine3A, EulerRot, Mat3, Quat, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::{
    Model, Models, SEA_LEVEL, Solid,
    layout::{
        self, CAUSEWAYS, Causeway, DESERT, HOME, HOME_RADIUS, PAVING, PILLAR_CIRCLE, STRIP, TERRACE, TERRACE_HALF,
        TERRACE_SQUARES, WELL, WELL_SCALE,
    },
    on_ground,
};
use crate::scene::{HeightField, Material, Object};

/// Degrees round the circle. A gap faces the causeway, and from its wall no pillar hides another.
const PILLAR_ANGLES: [f32; 5] = [66.0, 114.0, 190.0, 270.0, 350.0];
const PILLAR_CIRCLE_RADIUS: f32 = 9.5;
/// A stone smaller than this is stepped over.
const SOLID_RADIUS: f32 = 0.45;
/// Outcrops on the islands: where, and the radius of the largest stone.
const OUTCROPS: [(Vec2, f32); 14] = [
    (Vec2::new(-14.0, -5.0), 1.7),
    (Vec2::new(36.0, 2.0), 2.6),
    (Vec2::new(-4.0, -36.0), 1.3),
    (Vec2::new(33.0, -38.0), 1.6),
    (Vec2::new(-76.0, -80.0), 3.2),
    (Vec2::new(30.0, -124.0), 2.8),
    (Vec2::new(-84.0, -32.0), 3.6),
    (Vec2::new(76.0, -68.0), 2.4),
    (Vec2::new(-20.0, 97.0), 2.4),
    (Vec2::new(15.0, 155.0), 1.9),
    (Vec2::new(58.0, 142.0), 3.0),
    (Vec2::new(-30.0, 78.0), 3.4),
    (Vec2::new(40.0, 74.0), 0.7),
    (Vec2::new(-24.0, 156.0), 2.6),
];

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
        OUTCROPS.into_iter().for_each(|(place, radius)| props.add_outcrop(place, radius));
        props.add_dune_grass();
        props.add_lake_shore();
        CAUSEWAYS.iter().for_each(|causeway| props.add_causeway(causeway));
        props.add_terrace();
        props.add_strip();
        let well = Affine3A::from_scale_rotation_translation(
            Vec3::splat(WELL_SCALE),
            Quat::IDENTITY,
            WELL.extend(SEA_LEVEL).xzy(),
        );
        props.add_solid(&models.well, well);
        CAUSEWAYS.iter().for_each(|causeway| props.add_verges(causeway));
        props
    }

    fn spread(&mut self, most: f32) -> f32 {
        (self.rng.f32() * 2.0 - 1.0) * most
    }

    fn direction(&mut self) -> Vec2 {
        Vec2::from_angle(self.rng.f32() * TAU)
    }

    fn add(&mut self, model: &Model, transform: Affine3A) {
        self.scenery.extend(model.iter().map(|part| part.transformed(transform)));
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

    fn add_causeway(&mut self, causeway: &Causeway) {
        let (outward, across) = (causeway.outward(), causeway.outward().perp());
        for square in 0..(causeway.length() / PAVING).round() as i32 {
            let middle = causeway.home_end + outward * (square as f32 + 0.5) * PAVING;
            for side in [-1.0, 1.0] {
                self.add_paving(middle + across * side * PAVING / 2.0, causeway.turn());
                self.add_armour(middle + across * side * (Causeway::HALF_WIDTH + 1.5), across * side);
            }
        }
        for side in [-0.5, 0.5] {
            let foot = (causeway.gate() + across * side * Causeway::WALL_SIZE.x).extend(SEA_LEVEL - 0.3).xzy();
            self.add_solid(
                &self.models.gatepost,
                Affine3A::from_scale_rotation_translation(Vec3::splat(1.7), causeway.turn(), foot),
            );
        }
    }

    /// Weeds and fallen kerbstones, which break up its straight edges.
    fn add_verges(&mut self, causeway: &Causeway) {
        for _ in 0..(causeway.length() * 1.3) as u32 {
            let (along, side) = (self.rng.f32() * causeway.length(), self.spread(1.0).signum());
            let aside = side * (Causeway::HALF_WIDTH + 0.15 + self.spread(0.4));
            let point = causeway.home_end + causeway.outward() * along + causeway.outward().perp() * aside;
            if self.rng.f32() < 0.3 {
                let radius = 0.25 + self.spread(0.15);
                self.add_rock(point, radius);
            } else if (along * 0.45 + side).sin() > -0.4 {
                let (scale, turn) = (Vec3::splat(0.75 + self.spread(0.35)), Quat::from_rotation_y(self.spread(3.0)));
                let place = Affine3A::from_scale_rotation_translation(scale, turn, on_ground(self.ground, point));
                self.add(&self.models.dune_grass, place);
                self.scenery
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.material.color *= Vec4::new(0.55, 0.85, 0.45, 1.0));
            }
        }
    }

    fn add_terrace(&mut self) {
        let offset = |square: i32| (square as f32 + 0.5) * PAVING - TERRACE_HALF;
        for square in 0..TERRACE_SQUARES * TERRACE_SQUARES {
            self.add_paving(
                TERRACE + Vec2::new(offset(square % TERRACE_SQUARES), offset(square / TERRACE_SQUARES)),
                Quat::IDENTITY,
            );
        }
        for outward in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            for square in 0..=TERRACE_SQUARES {
                let point = TERRACE + outward * (TERRACE_HALF + 1.3) + outward.perp() * offset(square);
                if layout::MAZE_CAUSEWAY.locate(point).y > Causeway::HALF_WIDTH + 1.5 || outward != Vec2::NEG_X {
                    self.add_armour(point, outward);
                }
            }
        }
    }

    /// One square, sheared to lie on the slope.
    fn add_paving(&mut self, middle: Vec2, turn: Quat) {
        let height = |offset: Vec2| self.ground.height_at(middle + offset * PAVING / 2.0);
        let [rise_x, rise_z] = Vec2::AXES.map(|axis| (height(axis * 0.9) - height(axis * -0.9)) / (0.9 * PAVING));
        let shear = Mat3::from_cols(Vec3::new(1.0, rise_x, 0.0), Vec3::Y, Vec3::new(0.0, rise_z, 1.0));
        let top = on_ground(self.ground, middle) + Vec3::Y * 0.06;
        let turn = Mat3::from_quat(turn) * Mat3::from_rotation_y(self.rng.u8(..4) as f32 * TAU / 4.0);
        self.add(&self.models.paving, Affine3A::from_mat3_translation(shear * turn, top));
    }

    /// Boulders down a bank from `top` to the water, where the bank is not buried in an island.
    fn add_armour(&mut self, top: Vec2, downhill: Vec2) {
        for row in 0..4 {
            let point = top + downhill * (row as f32 * 1.9 + self.spread(0.3)) + downhill.perp() * self.spread(0.8);
            if self.ground.height_at(point) > SEA_LEVEL - 0.9 && self.ground.slope_at(point).length() > 0.5 {
                let radius = 1.25 + self.spread(0.25);
                self.add_rock(point, radius);
            }
        }
    }

    /// Marker stones down both sides, and the solids of the wreck at its head.
    fn add_strip(&mut self) {
        for step in 1..=10 {
            [-5.0, 5.0].into_iter().for_each(|side| {
                self.add_rock(STRIP[0].lerp(STRIP[1], 0.1 + step as f32 * 0.09) + Vec2::Y * side, 0.4)
            });
        }
        let (wreck, pose) = (&self.models.wreck, layout::parked_aircraft(true));
        let pieces: [fn(Vec3) -> bool; 4] =
            [|it| it.x.abs() < 0.7, |it| it.x > 0.7 && it.z < 2.0, |it| it.x < -0.7 && it.z < 2.0, |it| it.z > 2.6];
        self.solids.extend(pieces.into_iter().filter_map(|piece| Solid::fitted(wreck, pose, piece)));
        self.solids.extend(Solid::fitted(&self.models.engine, pose, |_| true));
    }

    /// One large stone with smaller ones huddled round it.
    fn add_outcrop(&mut self, place: Vec2, radius: f32) {
        for rank in 0..9 {
            let size = radius * 0.68_f32.powi(rank) * (1.0 + self.spread(0.1));
            let point = place + self.direction() * radius * (rank as f32).sqrt() * (0.9 + self.spread(0.15));
            self.add_rock(point, size);
        }
    }

    fn add_rock(&mut self, point: Vec2, radius: f32) {
        // On a slope it rests on the low side, or it would hang in the air there.
        let sides = Vec2::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        let foot = sides
            .map(|side| self.ground.height_at(point + side * radius * 0.6))
            .fold(f32::MAX, f32::min)
            .max(SEA_LEVEL - 0.8);
        let turn = Quat::from_euler(EulerRot::YXZ, self.rng.f32() * TAU, self.spread(0.12), self.spread(0.12));
        let scale = Vec3::new(1.0, 0.9 + self.spread(0.2), 1.0) * radius;
        let kind = self.rng.usize(..self.models.rocks.len());
        let transform = Affine3A::from_scale_rotation_translation(scale, turn, point.extend(foot).xzy());
        self.add(&self.models.rocks[kind], transform);
        if radius > SOLID_RADIUS {
            self.solids.extend(Solid::hull(&self.rock_outlines[kind], transform));
        }
    }

    /// Stones and reeds where the lake runs thin.
    fn add_lake_shore(&mut self) {
        let ([low, high], first) = (layout::LAKE_AREA, self.scenery.len());
        for _ in 0..9000 {
            let point = low + (high - low) * Vec2::new(self.rng.f32(), self.rng.f32());
            let (foot, chance) = (on_ground(self.ground, point), self.rng.f32());
            let is_reed_bed = (point.x * 0.21).sin() * (point.y * 0.27).sin() > 0.1;
            match foot.y - layout::LAKE_LEVEL {
                -0.55..0.3 if chance < 0.16 => self.add_rock(point, 0.12 + 1.1 * (chance / 0.16).powi(5)),
                -0.35..0.15 if is_reed_bed => {
                    let (scale, turn) =
                        (Vec3::new(0.9, 1.5 + self.spread(0.4), 0.9), Quat::from_rotation_y(self.spread(0.8)));
                    self.add(&self.models.dune_grass, Affine3A::from_scale_rotation_translation(scale, turn, foot));
                }
                _ => {}
            }
        }
        // Greyer and greener than the desert's.
        self.scenery[first..].iter_mut().for_each(|part| part.material.color *= Vec4::new(0.45, 0.66, 0.7, 1.0));
    }

    /// Tufts grow in drifts, on level sand a little above the tide.
    fn add_dune_grass(&mut self) {
        let in_desert: Vec<_> = (0..260).map(|_| DESERT + Vec2::new(self.spread(110.0), self.spread(110.0))).collect();
        let at_home: Vec<_> = (0..40).map(|_| HOME + self.direction() * (HOME_RADIUS - 6.0)).collect();
        for drift in OUTCROPS.map(|(place, _)| place).into_iter().chain(in_desert).chain(at_home) {
            for _ in 0..self.rng.u8(3..11) {
                let point = drift + self.direction() * 4.0 * self.rng.f32().sqrt();
                let is_clear = point.distance(PILLAR_CIRCLE) > PILLAR_CIRCLE_RADIUS && !layout::is_paved(point);
                let foot = on_ground(self.ground, point);
                if is_clear
                    && (0.45..2.0).contains(&(foot.y - SEA_LEVEL))
                    && self.ground.slope_at(point).length() < 0.25
                {
                    let (scale, turn) = (Vec3::splat(0.85 + self.spread(0.3)), Quat::from_rotation_y(self.spread(0.8)));
                    self.add(&self.models.dune_grass, Affine3A::from_scale_rotation_translation(scale, turn, foot));
                }
            }
        }
    }
}

/// The same object as a glowing force field.
pub fn force_field(object: &Object, color: Vec3, opacity: f32) -> Object {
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
