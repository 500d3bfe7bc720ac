//! `skerry survey`: pictures of the game from places that nobody has composed.

use std::sync::Arc;

use anyhow::{Context, Result};
use glam::Vec2;

use super::{args::SurveyArgs, print, with_renderer};
use crate::{
    formats,
    game::{Conditions, Standpoint},
    world::World,
};

pub fn run(args: &SurveyArgs) -> Result<()> {
    let world = Arc::new(World::new()?);
    let seeded = Standpoint::seeded(&world, args.seed).take(if args.at.is_empty() { args.count } else { 0 });
    with_renderer(&args.draw, |_, renderer| {
        for (number, view) in args.at.iter().copied().chain(seeded).enumerate() {
            let path = args.folder.join(format!("{number:02}.png"));
            let picture = renderer.render(view.stage(&world).scene(), args.draw.size());
            formats::save_png(&picture.with_context(|| format!("cannot draw {}", path.display()))?, &path)?;
            let Standpoint { place: Vec2 { x, y }, heading, pitch, conditions: Conditions { hour, fog } } = view;
            print(format!("{} --at={x:.1},{y:.1},{heading:.0},{pitch:.0},{hour},{fog}\n", path.display()))?;
        }
        Ok(())
    })
}
