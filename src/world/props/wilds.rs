//! Stones, reeds, dry grass and flotsam.

use std::f32::consts::TAU;

use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3, Vec3Swizzles};

use super::{PILLAR_CIRCLE_RADIUS, Props};
use crate::world::{
    SEA_LEVEL, Solid,
    crags::CRAGS,
    ease,
    layout::{self, DESERT, DESERT_RADIUS, HOME, HOME_RADIUS, PILLAR_CIRCLE},
    meadow, on_ground,
};

/// What the stone's own colour is multiplied by.
const SANDSTONE: Vec3 = Vec3::new(1.0, 0.68, 0.46);
const GRANITE: Vec3 = Vec3::new(0.62, 0.69, 0.8);
const WEED: Vec3 = Vec3::new(0.6, 0.66, 0.62);
/// A stone smaller than this is stepped over.
const SOLID_RADIUS: f32 = 0.45;
/// Outcrops on the islands: where, and the radius of the largest stone.
const OUTCROPS: [(Vec2, f32); 15] = [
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
    (Vec2::new(33.5, 71.0), 0.8),
    (Vec2::new(-24.0, 156.0), 2.6),
    (Vec2::new(-33.6, 149.4), 0.75),
];

impl Props<'_> {
    pub(super) fn add_wilds(&mut self) {
        OUTCROPS.into_iter().for_each(|(place, radius)| self.add_outcrop(place, radius));
        self.add_dune_grass();
        self.add_lake_shore();
        self.add_scree();
        self.add_tide_line();
    }

    /// Juniper and gorse, which are young pines grown low, round a boulder or two.
    pub(super) fn add_thickets(&mut self) {
        for (number, (middle, radius)) in meadow::THICKETS.into_iter().enumerate() {
            let tint = [Vec3::new(1.1, 1.3, 1.1), Vec3::new(3.2, 2.0, 0.5), Vec3::new(1.7, 1.6, 0.7)][number % 3];
            for _ in 0..(radius * 2.2) as u32 {
                let (point, size) =
                    (middle + self.direction() * radius * self.rng.f32().sqrt(), 1.0 + self.spread(0.3));
                let (scale, turn) = (Vec3::new(0.95, 0.34, 0.95) * size, Quat::from_rotation_y(self.spread(3.0)));
                let place = Affine3A::from_scale_rotation_translation(scale, turn, on_ground(self.ground, point));
                let shade = 1.0 + self.spread(0.2);
                self.add_tinted(&vec![self.models.pines[3].clone()], place, tint * shade);
            }
            let (point, size) = (middle + self.direction() * radius * 0.6, 0.9 + self.spread(0.3));
            self.add_rock(point, size);
        }
    }

    /// Fallen boulders, where a crag stands in the surf.
    fn add_scree(&mut self) {
        for crag in &CRAGS {
            for _ in 0..160 {
                let point = crag.center + self.direction() * crag.width * 0.42 * self.rng.f32().sqrt();
                let is_clear = point.distance(HOME) > HOME_RADIUS + 4.0 && !layout::is_paved(point);
                if is_clear && (-1.1..0.3).contains(&(self.ground.height_at(point) - SEA_LEVEL)) {
                    let radius = 1.0 + 2.2 * self.rng.f32().powi(2);
                    self.add_rock(point, radius);
                }
            }
        }
    }

    /// Flotsam lies along the home island's beaches, at the height that the highest waves reach.
    fn add_tide_line(&mut self) {
        const PLACES: u8 = 140;
        for place in 0..PLACES {
            let (outward, level) =
                (Vec2::from_angle(f32::from(place) / f32::from(PLACES) * TAU), 0.24 + self.spread(0.09));
            let mut seaward = (400..640_u16).map(|step| HOME + outward * f32::from(step) * 0.1);
            let Some(point) = seaward.find(|it| self.ground.height_at(*it) < SEA_LEVEL + level) else { continue };
            let slope = self.ground.slope_at(point);
            if slope.length() < 0.2 {
                let along = slope.perp().to_angle() + self.spread(0.25) + f32::from(self.rng.bool()) * TAU / 2.0;
                let turn = Quat::from_rotation_arc(Vec3::Y, Vec3::new(-slope.x, 1.0, -slope.y).normalize());
                let pose = Affine3A::from_rotation_translation(
                    turn * Quat::from_rotation_y(-along),
                    on_ground(self.ground, point),
                );
                self.add(if place % 11 == 6 { &self.models.driftwood } else { &self.models.wrack }, pose);
                if place % 4 == 0 {
                    self.add(&self.models.starfish, pose * Affine3A::from_translation(Vec3::new(1.0, 0.0, 0.5)));
                }
            }
        }
    }

    pub(super) fn add_tuft(&mut self, point: Vec2, size: Vec3, tint: Vec3) {
        let turn = Quat::from_rotation_y(self.spread(0.8));
        let place = Affine3A::from_scale_rotation_translation(size, turn, on_ground(self.ground, point));
        self.add_tinted(&self.models.dune_grass, place, tint);
    }

    /// One large stone with smaller ones huddled round it.
    fn add_outcrop(&mut self, place: Vec2, radius: f32) {
        for rank in 0..9 {
            let size = radius * 0.68_f32.powi(rank) * (1.0 + self.spread(0.1));
            let point = place + self.direction() * radius * (rank as f32).sqrt() * (0.9 + self.spread(0.15));
            self.add_rock(point, size);
        }
    }

    /// It is red in the desert and grey elsewhere, and darker where the tide reaches.
    pub(super) fn add_rock(&mut self, point: Vec2, radius: f32) {
        let redness = ease(DESERT_RADIUS + 20.0, DESERT_RADIUS - 10.0, point.distance(DESERT));
        let tint = GRANITE.lerp(SANDSTONE, redness.max(0.4 * self.rng.f32().powi(2))) * (1.0 + self.spread(0.2));
        let wetness = ease(0.9, -0.5, self.ground.height_at(point) - SEA_LEVEL);
        self.add_tinted_rock(point, radius, tint * Vec3::ONE.lerp(WEED, wetness));
    }

    pub(super) fn add_tinted_rock(&mut self, point: Vec2, radius: f32, tint: Vec3) {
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
        self.add_tinted(&self.models.rocks[kind], transform, tint);
        if radius > SOLID_RADIUS {
            self.solids.extend(Solid::hull(&self.rock_outlines[kind], transform));
        }
    }

    /// Stones and reeds where the lake runs thin.
    fn add_lake_shore(&mut self) {
        let [low, high] = layout::LAKE_AREA;
        for _ in 0..9000 {
            let point = low + (high - low) * Vec2::new(self.rng.f32(), self.rng.f32());
            let (foot, chance) = (on_ground(self.ground, point), self.rng.f32());
            let is_reed_bed = (point.x * 0.21).sin() * (point.y * 0.27).sin() > 0.1;
            match foot.y - layout::LAKE_LEVEL {
                -0.55..0.3 if chance < 0.16 => self.add_rock(point, 0.12 + 1.1 * (chance / 0.16).powi(5)),
                -0.35..0.15 if is_reed_bed => {
                    let size = Vec3::new(0.9, 1.5 + self.spread(0.4), 0.9);
                    self.add_tuft(point, size, Vec3::new(0.45, 0.66, 0.7));
                }
                _ => {}
            }
        }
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
                    let size = Vec3::splat(0.85 + self.spread(0.3));
                    self.add_tuft(point, size, Vec3::ONE);
                }
            }
        }
    }
}
