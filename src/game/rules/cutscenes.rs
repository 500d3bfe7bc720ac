//! What plays by itself. Each scene is a function of its time, and ends early when skipped.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::trials::contract::Part;
use crate::{
    game::movement::{
        TICK_SECONDS,
        aircraft::{Aircraft, chase},
        at_height,
        events::Event,
        pose::{Eye, Gaze, Pose},
        track::Track,
    },
    world::{ease, layout},
};

/// Moves a scene's clock on, and returns whether it has reached `length`.
fn advance(time: &mut f32, length: f32, skips: bool) -> bool {
    *time = if skips { length } else { (*time + TICK_SECONDS).min(length) };
    *time >= length
}

/// The eyes open on the meadow, and the castaway gets up.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Waking(pub f32);

impl Waking {
    const EPILOGUE_SECONDS: f32 = 24.0;

    /// After the ending, the eyes stay shut while the story is summed up.
    pub fn again() -> Self {
        Self(-Self::EPILOGUE_SECONDS)
    }

    /// The seconds of that which have gone by and which are left, while it lasts.
    pub fn epilogue(&self) -> Option<[f32; 2]> {
        (self.0 < 0.0).then_some([self.0 + Self::EPILOGUE_SECONDS, -self.0])
    }

    pub fn step(&mut self, skips: bool) -> bool {
        if skips && self.0 < 0.0 {
            self.0 = 0.0;
            return false;
        }
        advance(&mut self.0, 4.0, skips)
    }

    pub fn eye(&self, standing: Eye) -> Eye {
        Eye { position: standing.position - Vec3::Y * 1.2, gaze: standing.gaze.turned(Vec2::new(-0.25, 0.2)) }
            .toward(standing, ease(1.7, 4.0, self.0))
    }

    /// From 0 when open to 1 when shut.
    pub fn eyelids(&self) -> f32 {
        Track(&[(0.2, [1.0; 3]), (0.9, [0.55; 3]), (1.25, [0.92; 3]), (2.2, [0.0; 3])]).at(self.0).x
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct TakeOff(pub f32);

impl TakeOff {
    const SECONDS: f32 = 10.0;
    /// From the head of the strip: metres along it, height, and pitch in degrees.
    const PATH: Track = Track(&[
        (0.0, [0.0, 1.28, 12.4]),
        (1.6, [0.0, 1.28, 12.4]),
        (3.0, [5.0, 1.33, 10.0]),
        (4.5, [19.0, 1.48, 3.5]),
        (5.1, [27.5, 1.5, 6.0]),
        (6.0, [43.0, 2.5, 12.0]),
        (6.8, [60.0, 4.8, 12.0]),
        (8.5, [106.0, 12.0, 11.0]),
        (10.0, [157.0, 19.0, 8.0]),
    ]);
    /// From the aircraft.
    const CAMERA: Track = Track(&[
        (0.0, [-8.5, 0.0, 3.5]),
        (2.5, [-7.5, 0.3, 7.0]),
        (4.6, [-8.0, 0.0, 6.5]),
        (6.0, [-6.6, 0.1, 6.8]),
        (7.0, [-5.0, 1.2, 8.5]),
        (8.2, [4.0, 2.4, 10.0]),
        (10.0, [14.0, 2.0, 0.0]),
    ]);

    pub fn step(&mut self, skips: bool) -> bool {
        advance(&mut self.0, Self::SECONDS, skips)
    }

    fn place(&self) -> (Vec3, Gaze) {
        let Vec3 { x: along, y: height, z: pitch } = Self::PATH.at(self.0);
        (
            at_height(layout::STRIP[0] - Vec2::X * along, layout::MEADOW_HEIGHT + height),
            Gaze { yaw: PI, pitch: pitch.to_radians() },
        )
    }

    /// Where the pilot takes over.
    pub fn departure() -> (Vec3, Gaze) {
        Self(Self::SECONDS).place()
    }

    pub fn aircraft(&self) -> Pose {
        let (position, heading) = self.place();
        Pose::flying(position, heading, -0.14 * (PI * ease(5.2, 9.5, self.0)).sin())
    }

    pub fn eye(&self) -> Eye {
        let (position, heading) = self.place();
        Eye::looking(position + Self::CAMERA.at(self.0), position)
            .toward(chase(position, heading), ease(8.4, Self::SECONDS, self.0))
    }
}

/// The dome opens, and the well draws the aircraft in.
#[derive(Clone, Debug, Serialize)]
pub struct Pull {
    pub time: f32,
    /// The control points of a Bezier curve that leaves as the aircraft was flying and dives into the shaft.
    path: [Vec3; 4],
    bank: f32,
    camera: Gaze,
}

impl Pull {
    const SECONDS: f32 = 9.0;

    pub fn new(aircraft: &Aircraft, camera: Gaze) -> Self {
        let (start, mouth) = (aircraft.position, at_height(layout::WELL, 1.0));
        let ahead = start + aircraft.velocity * Self::SECONDS / 3.0;
        let above = mouth + at_height((ahead - mouth).xz().normalize_or(Vec2::X) * 22.0, 125.0);
        Self { time: 0.0, path: [start, ahead, above, mouth], bank: aircraft.bank, camera }
    }

    pub fn step(&mut self, skips: bool) -> bool {
        self.camera = self.camera.toward(self.place().1, 3.0 * TICK_SECONDS);
        advance(&mut self.time, Self::SECONDS, skips)
    }

    fn place(&self) -> (Vec3, Gaze) {
        let between = |one: Vec3, other| one.lerp(other, self.time / Self::SECONDS);
        let [a, b, c] = [0, 1, 2].map(|index| between(self.path[index], self.path[index + 1]));
        let (from, to) = (between(a, b), between(b, c));
        (between(from, to), Gaze::along(to - from))
    }

    pub fn aircraft(&self) -> Pose {
        let (position, heading) = self.place();
        Pose::flying(position, heading, self.bank * ease(3.0, 0.0, self.time) + 1.6 * TAU * ease(4.0, 12.0, self.time))
    }

    pub fn eye(&self) -> Eye {
        chase(self.place().0, self.camera)
    }

    /// How much the well's light has whited the view out.
    pub fn glare(&self) -> f32 {
        ease(Self::SECONDS - 0.55, Self::SECONDS - 0.05, self.time)
    }
}

/// Out of the well's far end, high in the sky, and down toward the very same islands.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Ending(pub f32);

impl Ending {
    const SECONDS: f32 = 20.0;
    const CRASH: f32 = 17.4;
    /// Where the well's far end hangs.
    pub const FAR_END: Vec3 = Vec3::new(-70.0, 400.0, 230.0);
    const PATH: Track = Track(&[
        (0.0, [-70.0, 408.0, 230.0]),
        (2.5, [-69.0, 374.0, 229.0]),
        (7.0, [-48.0, 285.0, 206.0]),
        (12.0, [-6.0, 160.0, 168.0]),
        (Self::CRASH, [38.0, 6.0, 130.0]),
    ]);
    /// Yaw, pitch and bank, in radians.
    const ATTITUDE: Track = Track(&[
        (0.0, [0.0, -1.5, 0.0]),
        (2.5, [0.4, -1.25, 3.0]),
        (7.0, [4.0, -0.55, 6.9]),
        (12.0, [10.0, -0.9, 5.6]),
        (Self::CRASH, [15.7, -0.6, 7.0]),
    ]);
    /// From the aircraft: first below it looking up at the well, then above it looking down.
    const CAMERA: Track = Track(&[
        (0.0, [-20.0, -34.0, 8.0]),
        (2.2, [-17.0, -12.0, 8.0]),
        (4.5, [-13.0, 6.0, 10.0]),
        (8.0, [-5.0, 12.0, 13.0]),
        (12.0, [-9.0, 12.0, 9.0]),
        (Self::CRASH, [-8.0, 9.0, 5.0]),
    ]);

    pub fn step(&mut self, skips: bool, events: &mut Vec<Event>) -> bool {
        let (had_crashed, is_over) = (self.0 >= Self::CRASH, advance(&mut self.0, Self::SECONDS, skips));
        events.extend((self.0 >= Self::CRASH && !had_crashed).then_some(Event::Story("crash")));
        is_over
    }

    pub fn aircraft(&self) -> Pose {
        let Vec3 { x: yaw, y: pitch, z: bank } = Self::ATTITUDE.at(self.0);
        Pose::flying(Self::PATH.at(self.0), Gaze { yaw, pitch }, bank)
    }

    pub fn eye(&self) -> Eye {
        let position = Self::PATH.at(self.0);
        Eye::looking(position + Self::CAMERA.at(self.0), position)
    }

    /// How far a part has got from its place on the aircraft, toward the island where it will be found.
    pub fn flight_of(&self, part: Part) -> Vec3 {
        let (breaks_at, bound_for) = match part {
            Part::Propeller => (5.5, Vec3::new(0.1, 0.1, -1.0)),
            Part::Engine => (8.3, Vec3::new(0.9, -0.2, -0.6)),
            Part::Rudder => (11.0, Vec3::new(1.0, 0.1, 0.1)),
        };
        let loose = (self.0 - breaks_at).max(0.0);
        bound_for * loose * (2.5 + 1.2 * loose)
    }

    pub fn glare(&self) -> f32 {
        ease(0.8, 0.0, self.0)
    }

    pub fn eyelids(&self) -> f32 {
        Track(&[(13.2, [0.0; 3]), (14.4, [0.7; 3]), (15.2, [0.25; 3]), (16.9, [1.0; 3])]).at(self.0).x
    }
}
