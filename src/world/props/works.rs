//! The causeways and the terrace.

use std::f32::consts::TAU;

use glam::{Affine3A, Mat3, Quat, Vec2, Vec3, Vec3Swizzles};

use super::Props;
use crate::world::{
    SEA_LEVEL, Solid,
    layout::{
        CAUSEWAYS, Causeway, Inlay, MAZE_CAUSEWAY, PAVING, TERRACE, TERRACE_HALF, TERRACE_HEIGHT, TERRACE_SQUARES,
        inlay_at,
    },
    on_ground,
};

/// The stones that the terrace is inlaid with, as tints of the paving. Bolder ones would hide the maze from above.
const LIMESTONE: Vec3 = Vec3::new(1.2, 1.22, 1.3);
const TERRACOTTA: Vec3 = Vec3::new(1.1, 0.6, 0.45);
const SLATE: Vec3 = Vec3::new(0.66, 0.76, 0.95);
const WEEDS: Vec3 = Vec3::new(0.55, 0.85, 0.45);

impl Props<'_> {
    pub(super) fn add_works(&mut self) {
        for causeway in &CAUSEWAYS {
            self.add_causeway(causeway);
            self.add_ropes(causeway);
            self.add_verges(causeway);
        }
        self.add_terrace();
    }

    fn add_causeway(&mut self, causeway: &Causeway) {
        let (outward, across) = (causeway.outward(), causeway.outward().perp());
        for square in 0..(causeway.length() / PAVING).round() as i32 {
            let middle = causeway.home_end + outward * (square as f32 + 0.5) * PAVING;
            for side in [-1.0, 1.0] {
                self.add_paving(middle + across * side * PAVING / 2.0, causeway.turn(), Vec3::ONE);
                // Weeds take root in the joints that feet do not reach.
                if self.rng.f32() < 0.6 {
                    let joint = middle + outward * PAVING / 2.0 + across * side * (2.0 + self.spread(0.7));
                    let size = 0.36 + self.spread(0.12);
                    self.add_tuft(joint, Vec3::new(1.6, 1.0, 1.6) * size, WEEDS);
                }
                if self.is_at_sea(middle, across * side) {
                    self.add_armour(middle + across * side * (Causeway::HALF_WIDTH + 1.9), across * side);
                }
            }
        }
        for side in [-0.5, 0.5] {
            let foot = (causeway.gate() + across * side * Causeway::WALL_SIZE.x).extend(SEA_LEVEL).xzy();
            let place = Affine3A::from_rotation_translation(causeway.turn(), foot);
            self.add(&self.models.gatepost, place);
            self.solids.push(Solid::capsule(foot - Vec3::Y * 3.0, foot + Vec3::Y * 10.0, 1.7));
        }
    }

    /// Nothing solid lines a causeway where it could be reached over dry land, or it would bar the way onto it.
    fn is_at_sea(&self, middle: Vec2, side: Vec2) -> bool {
        let foot_of_bank = Causeway::HALF_WIDTH + 2.0 + self.ground.height_at(middle) / Causeway::BANK_SLOPE;
        self.ground.height_at(middle + side * foot_of_bank) < SEA_LEVEL - 0.3
    }

    fn add_ropes(&mut self, causeway: &Causeway) {
        for side in [-1.0, 1.0].map(|side| causeway.outward().perp() * side) {
            let mut last = None;
            for post in 0..=(causeway.length() / PAVING / 2.0) as i32 {
                let middle = causeway.home_end + causeway.outward() * post as f32 * 2.0 * PAVING;
                let foot = on_ground(self.ground, middle + side * (Causeway::HALF_WIDTH + 0.3));
                if !self.is_at_sea(middle, side) {
                    last = None;
                    continue;
                }
                let lean = Quat::from_scaled_axis(Vec3::new(self.spread(0.06), 0.0, self.spread(0.06)));
                let tint = Vec3::splat(1.0 + self.spread(0.12));
                self.add_tinted(&self.models.bollard, Affine3A::from_rotation_translation(lean, foot), tint);
                if let Some(last) = last.replace(foot) {
                    let span = Mat3::from_cols(causeway.turn() * Vec3::X, Vec3::Y, (foot - last) / (2.0 * PAVING));
                    self.add(&self.models.rope, Affine3A::from_mat3_translation(span, last));
                    self.solids.push(fence(last, foot));
                }
            }
        }
    }

    /// Weeds and fallen kerbstones, which break up its straight edges.
    fn add_verges(&mut self, causeway: &Causeway) {
        for _ in 0..(causeway.length() * 1.3) as u32 {
            let (along, side) = (self.rng.f32() * causeway.length(), self.spread(1.0).signum());
            let aside = side * (Causeway::HALF_WIDTH + 0.15 + self.spread(0.4));
            let point = causeway.home_end + causeway.outward() * along + causeway.outward().perp() * aside;
            let size = 0.75 + self.spread(0.35);
            if self.rng.f32() < 0.3 {
                self.add_rock(point, size / 3.0);
            } else if (along * 0.45 + side).sin() > -0.4 {
                self.add_tuft(point, Vec3::splat(size), WEEDS);
            }
        }
    }

    fn add_terrace(&mut self) {
        let offset = |square: i32| (square as f32 + 0.5) * PAVING - TERRACE_HALF;
        for square in 0..TERRACE_SQUARES * TERRACE_SQUARES {
            let middle = Vec2::new(offset(square % TERRACE_SQUARES), offset(square / TERRACE_SQUARES));
            let stone = match inlay_at(TERRACE + middle) {
                Some(Inlay::Terracotta) => TERRACOTTA,
                Some(Inlay::Slate) => SLATE,
                _ => LIMESTONE,
            };
            self.add_paving(TERRACE + middle, Quat::IDENTITY, stone);
        }
        for outward in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            let along = outward.perp();
            self.add_turret(TERRACE + (outward + along) * (TERRACE_HALF + 0.9));
            for square in 0..TERRACE_SQUARES {
                let middle = TERRACE + outward * TERRACE_HALF + along * offset(square);
                if MAZE_CAUSEWAY.locate(middle).y < Causeway::HALF_WIDTH + 0.5 && outward == Vec2::NEG_X {
                    continue;
                }
                let [from, to] = [-0.5, 0.5].map(|end| (middle + along * end * PAVING).extend(TERRACE_HEIGHT).xzy());
                let place = Affine3A::from_rotation_translation(Quat::from_rotation_y(-along.to_angle()), from);
                self.add_tinted(&self.models.balustrade, place, Vec3::splat(1.25));
                self.solids.push(fence(from, to));
                self.add_armour(middle + outward * 1.7, outward);
                if square % 3 == 1 {
                    self.add_cypress(middle + outward * 1.1);
                }
            }
        }
    }

    fn add_turret(&mut self, place: Vec2) {
        let foot = place.extend(SEA_LEVEL).xzy();
        self.add(
            &self.models.gatepost,
            Affine3A::from_scale_rotation_translation(Vec3::splat(0.72), Quat::IDENTITY, foot),
        );
        self.solids.push(Solid::capsule(foot, foot + Vec3::Y * 7.0, 1.1));
    }

    /// A pine, grown slender.
    fn add_cypress(&mut self, place: Vec2) {
        let (size, turn) = (Vec3::new(0.27, 0.5 + self.spread(0.07), 0.27), Quat::from_rotation_y(self.spread(3.0)));
        let place = Affine3A::from_scale_rotation_translation(size, turn, on_ground(self.ground, place));
        self.scenery.push(self.models.pines[1].transformed(place));
    }

    /// One square, sheared to lie on the slope.
    fn add_paving(&mut self, middle: Vec2, turn: Quat, tint: Vec3) {
        let height = |offset: Vec2| self.ground.height_at(middle + offset * PAVING / 2.0);
        let [rise_x, rise_z] = Vec2::AXES.map(|axis| (height(axis * 0.9) - height(axis * -0.9)) / (0.9 * PAVING));
        let shear = Mat3::from_cols(Vec3::new(1.0, rise_x, 0.0), Vec3::Y, Vec3::new(0.0, rise_z, 1.0));
        let top = on_ground(self.ground, middle) + Vec3::Y * 0.06;
        let turn = Mat3::from_quat(turn) * Mat3::from_rotation_y(self.rng.u8(..4) as f32 * TAU / 4.0);
        let tint = tint * (1.0 + self.spread(0.06));
        self.add_tinted(&self.models.paving, Affine3A::from_mat3_translation(shear * turn, top), tint);
    }

    /// Boulders down a bank from `top` to the water.
    fn add_armour(&mut self, top: Vec2, downhill: Vec2) {
        for row in 0..4 {
            let point = top + downhill * (row as f32 * 1.8 + self.spread(0.3)) + downhill.perp() * self.spread(0.8);
            if self.ground.height_at(point) > SEA_LEVEL - 0.9 && self.ground.slope_at(point).dot(downhill) < -0.5 {
                let radius = 1.25 + self.spread(0.3);
                self.add_rock(point, radius);
            }
        }
    }
}

/// Too tall to be jumped, since there would be no way back from the rocks beyond.
fn fence(from: Vec3, to: Vec3) -> Solid {
    let turn = Quat::from_rotation_y(-(to - from).xz().to_angle());
    Solid::cuboid(from.midpoint(to) + Vec3::Y * 1.5, turn, Vec3::new(from.distance(to) + 0.2, 4.0, 0.4))
}
