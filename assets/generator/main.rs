//! Writes the game's models and textures into `assets/models`: `cargo run --example make-assets [PART...]`.

mod aircraft;
mod car;
mod cargo;
mod erosion;
mod flotsam;
mod glazing;
mod ground;
mod gull;
mod icon;
mod islands;
mod landing;
mod lantern;
mod magic;
mod masonry;
mod noise;
mod obj;
mod output;
mod pillar;
mod plants;
mod rocks;
mod shaping;
mod spheres;
mod trees;
mod windsock;

use std::path::Path;

type Part = fn(&output::Output) -> anyhow::Result<()>;

const PARTS: &[(&str, Part)] = &[
    ("aircraft", aircraft::write),
    ("car", car::write),
    ("cargo", cargo::write),
    ("flotsam", flotsam::write),
    ("glazing", glazing::write),
    ("ground", ground::write),
    ("gull", gull::write),
    ("icon", icon::write),
    ("islands", islands::write),
    ("landing", landing::write),
    ("lantern", lantern::write),
    ("magic", magic::write),
    ("masonry", masonry::write),
    ("pillar", pillar::write),
    ("plants", plants::write),
    ("rocks", rocks::write),
    ("spheres", spheres::write),
    ("trees", trees::write),
    ("windsock", windsock::write),
];

fn main() -> anyhow::Result<()> {
    let output = output::Output::new(&Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/models"))?;
    let (names, wanted): (Vec<_>, Vec<_>) =
        (PARTS.iter().map(|part| part.0).collect(), std::env::args().skip(1).collect());
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        anyhow::bail!("there is no part `{unknown}`; there are {}", names.join(", "));
    }
    let mut parts = PARTS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name));
    parts.try_for_each(|(_, write)| write(&output))
}
