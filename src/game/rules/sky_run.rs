//! The sky run: an arcade flight north over the islands, down a course of prizes and bombs.

use std::{f32::consts::FRAC_PI_2, sync::Arc};

use fastrand::Rng;
use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use crate::{
    game::movement::{
        TICK_SECONDS,
        aircraft::contrails,
        events::{Effect, Event},
        input::{Command, Input},
        orbit::Orbit,
        pose::{Eye, Gaze, Pose},
    },
    world::World,
};

const START: Vec3 = Vec3::new(135.0, 150.0, 1750.0);
const SPHERES: usize = 50;
const BOMBS: usize = 15;
/// Metres to the first sphere, and from each to the next.
const RUN_IN: f32 = 170.0;
const SPACING: f32 = 52.0;
/// The course keeps within this of the start, to the side and in height. The aircraft can go a little farther.
const LANE: Vec2 = Vec2::new(70.0, 35.0);
const MARGIN: f32 = 30.0;
pub const SPEEDS: [f32; 2] = [28.0, 72.0];
const CRUISE_SPEED: f32 = 40.0;
/// Radians.
pub const MAX_BANK: f32 = 0.8;
pub const MAX_PITCH: f32 = 0.38;
/// The nose swings by this share of the bank.
const SWING: f32 = 0.62;
/// How quickly bank and pitch follow the controls, or level out, per second.
const RESPONSE: f32 = 4.5;
/// How much of the aircraft counts: generously for a prize, and sparingly for a bomb.
const REACH: [f32; 2] = [3.2, 1.4];
const CAMERA_DISTANCE: f32 = 17.0;
/// The bomb that bars the straight way lies at least this far from the course.
const BARRING_BERTH: f32 = 18.0;
/// Each with the score that earns it, the best first.
pub const MEDALS: [(&str, u32); 3] = [("Gold", 33), ("Silver", 25), ("Bronze", 15)];

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Sphere {
    pub center: Vec3,
    pub is_bomb: bool,
    /// The share by which its size pulses.
    pulse: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Stage {
    Ready,
    Flying,
    Won,
    Lost,
}

#[derive(Clone, Debug, Serialize)]
pub struct SkyRun {
    pub spheres: Arc<[Sphere]>,
    /// A bit for each sphere that has burst.
    burst: u64,
    pub stage: Stage,
    pub position: Vec3,
    pub speed: f32,
    pub bank: f32,
    pub pitch: f32,
    /// Radians turned since the finish.
    lap: f32,
    orbit: Orbit,
}

impl Sphere {
    pub fn radius(&self, time: f64) -> f32 {
        3.6 * (1.0 + self.pulse * (time * 3.0 + f64::from(self.center.z)).sin() as f32)
    }
}

impl SkyRun {
    pub const FINISH: f32 = START.z - RUN_IN - SPACING * (SPHERES as f32 + 0.5);
    pub const PRIZES: usize = SPHERES - BOMBS;

    pub fn new(rng: &mut Rng) -> Self {
        // The first few are prizes, and no bomb follows another.
        let mut gaps: Vec<_> = (3..Self::PRIZES).collect();
        rng.shuffle(&mut gaps);
        let kinds = (0..Self::PRIZES)
            .flat_map(|prize| gaps[..BOMBS].contains(&prize).then_some(true).into_iter().chain([false]));
        let (mut lane, mut drift) = (Vec2::ZERO, Vec2::ZERO);
        let sphere = |(index, is_bomb): (usize, bool)| {
            let mut spread = || Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0;
            drift = (drift * 0.55 + spread() * Vec2::new(11.0, 6.0) - lane * 0.04).clamp_length_max(12.0);
            // The first lies dead ahead, to show what a prize does.
            lane = if index == 0 { lane } else { (lane + drift).clamp(-LANE, LANE) };
            let aside = if is_bomb { spread() * Vec2::new(9.0, 5.0) } else { Vec2::ZERO };
            let center = START + (lane + aside).extend(-RUN_IN - SPACING * index as f32);
            Sphere { center, is_bomb, pulse: if rng.f32() < 0.4 { 0.3 } else { 0.0 } }
        };
        let mut spheres: Vec<_> = kinds.enumerate().map(sphere).collect();
        // One bomb lies dead ahead too, so that the end cannot be reached without steering.
        let aside = |it: &&mut Sphere| (it.center - START).xy().length().min(BARRING_BERTH) as u32;
        if let Some(bomb) = spheres.iter_mut().filter(|it| it.is_bomb).rev().max_by_key(aside) {
            bomb.center = START.with_z(bomb.center.z);
        }
        Self::on(spheres.into(), Stage::Ready)
    }

    fn on(spheres: Arc<[Sphere]>, stage: Stage) -> Self {
        let orbit = Orbit::new(Gaze { yaw: -FRAC_PI_2, pitch: -0.1 });
        Self { spheres, burst: 0, stage, position: START, speed: CRUISE_SPEED, bank: 0.0, pitch: 0.0, lap: 0.0, orbit }
    }

    /// Returns whether the view has jumped.
    pub fn step(&mut self, input: Input, time: f64, events: &mut Vec<Event>) -> bool {
        match (input.command, self.stage) {
            (Some(Command::Start | Command::Skip), Stage::Ready) => self.stage = Stage::Flying,
            (Some(Command::Start), _) | (Some(Command::Skip), Stage::Won | Stage::Lost) => {
                *self = Self::on(self.spheres.clone(), Stage::Flying);
                return true;
            }
            _ => {}
        }
        let behind = Gaze { yaw: self.lap - FRAC_PI_2 + 0.3 * SWING * self.bank, pitch: 0.3 * self.pitch - 0.1 };
        self.orbit.step(input, behind, f32::from(self.stage == Stage::Flying));
        let before = self.pose();
        match self.stage {
            Stage::Ready | Stage::Lost => return false,
            Stage::Flying => self.fly(input.movement, input.throttle),
            // A lap of honour, round and round, so that it never leaves the islands behind.
            Stage::Won => {
                (self.bank, self.pitch) =
                    (self.bank.lerp(0.4, TICK_SECONDS), self.pitch.lerp(0.0, RESPONSE * TICK_SECONDS));
                self.lap += 0.5 * self.bank * TICK_SECONDS;
                self.position += self.velocity() * TICK_SECONDS;
            }
        }
        events.extend(contrails(before, self.pose(), time));
        if self.stage == Stage::Flying {
            self.judge(before.position, time, events);
        }
        false
    }

    fn fly(&mut self, controls: Vec2, throttle: f32) {
        self.speed = (self.speed + throttle * 22.0 * TICK_SECONDS).clamp(SPEEDS[0], SPEEDS[1]);
        // At the edge of the lane the controls lose their hold outward.
        let room =
            ((LANE + MARGIN - (self.position - START).xy() * controls.signum()) / 15.0).clamp(Vec2::ZERO, Vec2::ONE);
        self.bank = self.bank.lerp(controls.x * room.x * MAX_BANK, RESPONSE * TICK_SECONDS);
        self.pitch = self.pitch.lerp(controls.y * room.y * MAX_PITCH, RESPONSE * TICK_SECONDS);
        self.position += self.velocity() * TICK_SECONDS;
    }

    fn judge(&mut self, before: Vec3, time: f64, events: &mut Vec<Event>) {
        let motion = self.position - before;
        let is_hit = |(_, sphere): &(usize, Sphere)| {
            let nearest =
                before + motion * ((sphere.center - before).dot(motion) / motion.length_squared()).clamp(0.0, 1.0);
            nearest.distance(sphere.center) < sphere.radius(time) + REACH[usize::from(sphere.is_bomb)]
        };
        let hit = self.standing().find(is_hit);
        if let Some((index, sphere)) = hit {
            self.burst |= 1 << index;
            if sphere.is_bomb {
                self.stage = Stage::Lost;
                events.extend([
                    Event::Story("bomb"),
                    Event::Effect(Effect::Explosion(self.velocity()), self.position, time),
                ]);
            } else {
                events.extend([
                    Event::Story("prize"),
                    Event::Effect(Effect::Prize(self.velocity()), sphere.center, time),
                ]);
            }
        } else if self.position.z < Self::FINISH {
            self.stage = Stage::Won;
            events
                .extend([Event::Story("finished"), Event::Effect(Effect::Won, self.position + self.velocity(), time)]);
        }
    }

    /// The spheres that have not burst, with their numbers.
    pub fn standing(&self) -> impl Iterator<Item = (usize, Sphere)> {
        self.spheres.iter().copied().enumerate().filter(|(index, _)| self.burst >> index & 1 == 0)
    }

    pub fn score(&self) -> u32 {
        self.burst.count_ones() - u32::from(self.stage == Stage::Lost)
    }

    /// Only a run that reaches the end earns one.
    pub fn medal(&self) -> Option<&'static str> {
        MEDALS.iter().find(|(_, least)| self.stage == Stage::Won && self.score() >= *least).map(|medal| medal.0)
    }

    /// The share of the course that has been flown.
    pub fn progress(&self) -> f32 {
        if self.stage == Stage::Won { 1.0 } else { (START.z - self.position.z) / (START.z - Self::FINISH) }
    }

    /// The middle of the finishing ring.
    pub fn gate(&self) -> Vec3 {
        self.spheres[SPHERES - 1].center.with_z(Self::FINISH)
    }

    pub fn throttle(&self) -> f32 {
        (self.speed - SPEEDS[0]) / (SPEEDS[1] - SPEEDS[0])
    }

    fn heading(&self) -> Gaze {
        Gaze { yaw: self.lap - FRAC_PI_2 + SWING * self.bank, pitch: self.pitch }
    }

    pub fn velocity(&self) -> Vec3 {
        self.heading().direction() * self.speed
    }

    pub fn pose(&self) -> Pose {
        Pose::flying(self.position, self.heading(), self.bank)
    }

    pub fn eye(&self, world: &World) -> Eye {
        self.orbit.eye(world, self.position + Vec3::Y * 3.4, CAMERA_DISTANCE)
    }
}
