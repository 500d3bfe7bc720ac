//! Scenes for pipeline warm-up. Between them they need every pipeline that play will, so none is made during it.

use glam::Vec3;

use super::{Stage, effects, particles};
use crate::{
    game::{
        movement::input::{Command, Input},
        rules::{
            Game,
            mode::{Mode, Progress},
        },
    },
    scene::{Fog, Light, Scene},
};

impl Stage {
    pub fn warm_up_scenes(&self) -> Vec<Scene> {
        let mut stage = Self::new(self.world.clone());
        let mut scene_after = |mode, command| {
            let mut game = Game::new(self.world.clone(), mode, &Progress::default());
            game.step(Input::command(command));
            stage.show(&game.snapshot());
            stage.scene.clone()
        };
        let mut scenes = [
            scene_after(Mode::Story, Command::Skip),
            scene_after(Mode::Story, Command::Ending),
            scene_after(Mode::Story, Command::TakeOff),
            // With the headlights on.
            scene_after(Mode::Drive, Command::Skip),
            scene_after(Mode::SkyRun, Command::Skip),
            // A lit lantern, and no headlights.
            scene_after(Mode::Story, Command::Skip).with_lights([Light::default().with_shadows(true)]),
        ];
        let cast: Vec<_> = scenes.iter().flat_map(|scene| scene.actors.clone()).collect();
        for scene in &mut scenes {
            scene.actors = cast.iter().cloned().chain([effects::beam(Vec3::ZERO, Vec3::ONE, 1.0, 1.0)]).collect();
            scene.emitters = vec![particles::wreck_smoke()];
            scene.environment.fog = Some(Fog::default());
        }
        scenes.into()
    }
}
