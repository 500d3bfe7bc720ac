//! The maze of stained glass, and the light that runs through it.

use std::sync::{Arc, LazyLock};

use glam::{Affine3A, Vec3};

use crate::{
    game::{
        movement::at_height,
        presentation::stage::{
            effects::{beam, spark},
            weather,
        },
        rules::trials::{
            Trial,
            contract::{Attempt, Rules, Status},
            maze::{HINT_SPEED, Maze, PANE_HEIGHT, Piece, TINT_COUNT, place_of},
        },
    },
    scene::{Extended, Light, Material, Scene, Transmission},
    world::{Models, World, ease, layout::TERRACE_HEIGHT},
};

/// A player who has wandered for this many seconds is shown the way again.
const LOST_SECONDS: f32 = 45.0;
/// The share of a day by which the sun goes back, and the seconds that it takes.
const AFTERNOON: f32 = 0.17;
const SUN_SECONDS: f32 = 5.0;
const HINT_COLOR: Vec3 = Vec3::new(1.0, 0.75, 0.2);
const TINTS: [Vec3; TINT_COUNT as usize] = [
    Vec3::new(0.05, 0.25, 0.95),
    Vec3::new(0.9, 0.08, 0.35),
    Vec3::new(0.02, 0.72, 0.5),
    Vec3::new(1.7, 0.72, 0.02),
    Vec3::new(0.02, 0.55, 0.9),
];

static GLASS: LazyLock<Arc<Extended>> =
    LazyLock::new(|| Arc::new(Extended::default().with_transmission(Transmission::default().with_factor(1.0))));

/// The evening sun would cross a dozen panes and leave no colour on the floor, so it climbs while the maze is walked.
pub fn earliness(trial: &Trial, time: f64) -> f32 {
    let settled = ease(0.0, SUN_SECONDS, (time - trial.wall_moved).min(SUN_SECONDS.into()) as f32);
    let open = if trial.is_shut() { 1.0 - settled } else { settled };
    AFTERNOON * open * if trial.is_solved() { 1.0 - ease(0.0, SUN_SECONDS, trial.seconds(time)) } else { 1.0 }
}

pub fn dress(maze: &Maze, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
    // Once it is solved the whole maze sinks into the terrace, so the way out is short.
    let sunk = if attempt.status == Status::Solved { ease(0.0, 2.5, seconds) } else { 0.0 };
    if sunk < 1.0 {
        let sinking = Affine3A::from_translation(Vec3::NEG_Y * sunk * (PANE_HEIGHT + 0.5));
        maze.pieces.iter().for_each(|piece| dress_piece(piece, &world.models, sinking, scene));
    }
    let (is_hinting, is_lost) =
        (attempt.status == Status::Hinting, attempt.status == Status::Playing && seconds > LOST_SECONDS);
    if is_hinting || is_lost {
        // A player in the maze walks through the light, so for them it is small and keeps to the floor.
        let size = if is_hinting { 0.36 } else { 0.07 };
        let along = |cells: f32| {
            let [from, to] = [0, 1].map(|ahead| maze.way[(cells as usize + ahead).min(maze.way.len() - 1)].as_vec2());
            at_height(place_of(from.lerp(to, cells.fract())), TERRACE_HEIGHT + 1.4 * size)
        };
        let running = if is_hinting { seconds % maze.hint_seconds() } else { seconds - LOST_SECONDS };
        let reached = (running * HINT_SPEED).min(maze.way.len() as f32 - 1.0);
        scene.actors.extend((0..(reached * 4.0) as u32).map(|bead| spark(along(bead as f32 / 4.0), HINT_COLOR, size)));
        scene.actors.push(spark(along(reached), HINT_COLOR, 2.0 * size));
        scene.actors.extend(is_hinting.then(|| beam(along(reached), HINT_COLOR, 0.5, 9.0)));
        scene.lights.push(
            Light::default()
                .with_position(along(reached) + Vec3::Y)
                .with_color(HINT_COLOR)
                .with_candela(40_000.0)
                .with_range(6.0)
                .with_cone(None),
        );
    }
}

fn dress_piece(piece: &Piece, models: &Models, sinking: Affine3A, scene: &mut Scene) {
    let glow = 1200.0 * weather::glow(scene).powi(2);
    let (model, place, tint) = match *piece {
        Piece::Post { foot } => (&models.maze_post, Affine3A::from_translation(foot), None),
        Piece::Pane { foot, turn, tint } => {
            (&models.pane, Affine3A::from_rotation_translation(turn, foot), Some(TINTS[usize::from(tint)]))
        }
    };
    scene.actors.extend(model.iter().map(|part| {
        let mut part = part.transformed(place);
        part.transform = sinking * part.transform;
        let Material { color, emission, roughness, double_sided, extended, .. } = &mut part.material;
        if let Some(tint) = tint.filter(|_| color.w < 1.0) {
            *color = (tint / tint.max_element()).lerp(Vec3::ONE, 0.14).extend(0.72);
            *roughness = 0.08;
            // A faint glow keeps a pane's colour when the sun is on its other side.
            (*emission, *double_sided, *extended) = (tint * glow, true, Some(GLASS.clone()));
        }
        part
    }));
}
