//! How the trials look: each one's own things, its wall and its prize.

mod lanterns;
mod maze;
mod pillars;

use glam::{Affine3A, Quat, Vec2, Vec3};

use super::{aircraft, effects::WALL_COLOR, weather};
use crate::{
    game::{
        movement::at_height,
        rules::trials::{Puzzle, Trial, contract::Status},
    },
    scene::Scene,
    world::{SEA_LEVEL, World, ease, force_field, layout::Causeway},
};

const WALL_SECONDS: f32 = 1.0;

pub fn dress(trial: &Trial, world: &World, scene: &mut Scene) {
    let (attempt, seconds) = (&trial.attempt, trial.seconds(scene.time));
    match &*trial.puzzle {
        Puzzle::Pillars(pillars) => pillars::dress(pillars, world, attempt, seconds, scene),
        Puzzle::Maze(maze) => maze::dress(maze, world, attempt, seconds, scene),
        Puzzle::Lanterns(lanterns) => lanterns::dress(lanterns, world, attempt, seconds, scene),
    }
    dress_wall(trial, world, scene);
    if let Some((place, turn)) = prize_pose(trial, world, scene.time) {
        scene.actors.extend(aircraft::loose_part(&world.models, trial.brief().prize, place, turn));
    }
}

/// The share of a day by which the trial turns the sun back.
pub fn earliness(trial: &Trial, time: f64) -> f32 {
    if matches!(*trial.puzzle, Puzzle::Maze(_)) { maze::earliness(trial, time) } else { 0.0 }
}

fn dress_wall(trial: &Trial, world: &World, scene: &mut Scene) {
    let settled = ease(0.0, WALL_SECONDS, (scene.time - trial.wall_moved).min(10.0) as f32);
    let presence = if trial.is_shut() { settled } else { 1.0 - settled };
    if presence > 0.0 {
        // From close by it is thin, so that the hint can be seen through it.
        let (way, color) = (trial.brief().causeway, WALL_COLOR * weather::glow(scene));
        let opacity = presence * (0.1 + 0.7 * ease(3.0, 16.0, scene.camera.eye.distance(world.on_ground(way.gate()))));
        let size = (Causeway::WALL_SIZE * Vec2::new(1.0, 0.4 + 0.6 * presence)).extend(1.0);
        let place = Affine3A::from_scale_rotation_translation(size, way.turn(), at_height(way.gate(), SEA_LEVEL - 0.5));
        scene
            .actors
            .extend(world.models.magic_wall.iter().map(|part| force_field(part, color, opacity).transformed(place)));
    }
}

/// Where its prize is shown, turning, until it is won.
fn prize_pose(trial: &Trial, world: &World, time: f64) -> Option<(Vec3, Quat)> {
    let (bob, turn) =
        (0.15 * (time * 1.3).sin() as f32, Quat::from_rotation_y((time * 0.7 % std::f64::consts::TAU) as f32));
    // The car's camera would pass through it.
    let is_in_the_way = matches!(*trial.puzzle, Puzzle::Lanterns(_)) && trial.attempt.status == Status::Playing;
    (!trial.is_solved() && !is_in_the_way).then(|| (world.on_ground(trial.brief().heart) + Vec3::Y * (3.6 + bob), turn))
}
