//! The models built into the program, read by the same code as a user's files.

use std::path::Path;

use include_dir::{Dir, include_dir};

use crate::{
    formats::{Error, Files, read_obj},
    scene::Object,
};

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// One object for each of its materials.
pub type Model = Vec<Object>;

/// Props stand on the origin. The aircraft and its parts share their coordinates, and fly toward -Z.
pub struct Models {
    pub pillar: Model,
    pub well: Model,
    pub gatepost: Model,
    /// A unit square that faces Z.
    pub veil: Model,
    /// About a metre in radius.
    pub rocks: [Model; 3],
    pub dune_grass: Model,
    /// One square of flagstones, level with the origin.
    pub paving: Model,
    /// A metre on a side.
    pub wooden_crate: Model,
    pub aircraft: Model,
    pub wreck: Model,
    pub propeller: Model,
    pub engine: Model,
    pub rudder: Model,
}

impl Models {
    pub fn load() -> Result<Self, Error> {
        let mut files = Files::embedded(&FOLDER);
        let mut read = |name: &str| read_obj(&mut files, Path::new(name));
        Ok(Self {
            pillar: read("pillar.obj")?,
            well: read("well.obj")?,
            gatepost: read("gatepost.obj")?,
            veil: read("veil.obj")?,
            rocks: [read("rock-1.obj")?, read("rock-2.obj")?, read("rock-3.obj")?],
            dune_grass: read("dune-grass.obj")?,
            paving: read("paving.obj")?,
            wooden_crate: read("crate.obj")?,
            aircraft: read("aircraft.obj")?,
            wreck: read("wreck.obj")?,
            propeller: read("propeller.obj")?,
            engine: read("engine.obj")?,
            rudder: read("rudder.obj")?,
        })
    }
}
