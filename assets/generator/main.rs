//! Writes the game's models and textures into `assets/models`: `cargo run --example make-assets`.

mod aircraft;
mod cargo;
mod magic;
mod masonry;
mod noise;
mod output;
mod pillar;
mod plants;
mod rocks;

use std::path::Path;

fn main() -> anyhow::Result<()> {
    let output = output::Output::new(&Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/models"))?;
    aircraft::write(&output)?;
    cargo::write(&output)?;
    pillar::write(&output)?;
    rocks::write(&output)?;
    masonry::write(&output)?;
    plants::write(&output)?;
    magic::write(&output)
}
