//! Views that nobody has composed: from seeded places where a player can stand.

use std::{f32::consts::TAU, sync::Arc};

use fastrand::Rng;
use glam::Vec2;

use super::{
    Command, Conditions, Game, Input, Mode, Progress, Stage,
    movement::{
        pose::Gaze,
        walker::{self, Walker},
    },
};
use crate::world::{World, layout};

/// The middle and the radius of what places are drawn from, in turn.
const REGIONS: [(Vec2, f32); 5] = [
    (layout::HOME, layout::HOME_RADIUS + 5.0),
    (layout::DESERT, layout::DESERT_RADIUS),
    (layout::FOREST, 165.0),
    (layout::TERRACE, 1.4 * layout::TERRACE_HALF),
    // The causeways.
    (Vec2::new(80.0, 50.0), 110.0),
];
/// Day, dusk and night.
const HOURS: [f32; 3] = [17.7, 19.5, 23.0];

#[derive(Clone, Copy, Debug)]
pub struct Standpoint {
    pub place: Vec2,
    /// Degrees from X toward Z, and above the horizon.
    pub heading: f32,
    pub pitch: f32,
    pub conditions: Conditions,
}

impl Standpoint {
    /// Endless, and the same for the same seed. Each is dry, clear of all that is solid, and not on a cliff.
    pub fn seeded(world: &World, seed: u64) -> impl Iterator<Item = Self> {
        let mut rng = Rng::with_seed(seed);
        (0..).map(move |index: usize| {
            let (middle, radius) = REGIONS[index % REGIONS.len()];
            let can_stand = |place: &Vec2| {
                let (body, depth) = (walker::body(world.on_ground(*place)), world.depth_at(*place));
                let is_on_causeway = layout::CAUSEWAYS
                    .iter()
                    .any(|way| (0.0..way.length()).contains(&way.locate(*place).x) && way.locate(*place).y < 2.5);
                depth < 0.0
                    && world.ground.slope_at(*place).length() < 0.9
                    && (is_on_causeway || index % REGIONS.len() < 4)
                    && world.colliders.near(&body, 0.0).iter().all(|solid| body.overlap(solid).is_none())
            };
            let mut places =
                std::iter::repeat_with(|| middle + Vec2::from_angle(rng.f32() * TAU) * radius * rng.f32().sqrt());
            let place = places.find(can_stand).unwrap_or(middle);
            let conditions = Conditions { hour: HOURS[index % HOURS.len()], fog: 0.0 };
            Self { place, heading: 360.0 * rng.f32(), pitch: -20.0 * rng.f32().powi(2), conditions }
        })
    }

    /// What a player sees from here, at the start of the story.
    pub fn stage(&self, world: &Arc<World>) -> Stage {
        let (mut game, mut stage) =
            (Game::new(world.clone(), Mode::Story, &Progress::fresh(1)), Stage::new(world.clone()));
        game.step(Input::command(Command::Skip));
        game.state.walker = Walker::standing(world, self.place, layout::HOMEWARD);
        game.state.walker.gaze = Gaze { yaw: self.heading.to_radians(), pitch: self.pitch.to_radians() };
        stage.conditions = Some(self.conditions);
        stage.show(&game.snapshot());
        stage
    }
}
