//! The models built into the program, read by the same code as a user's files.

use std::path::Path;

use include_dir::{Dir, include_dir};

use crate::{
    formats::{Error, Files, read_obj},
    scene::Object,
};

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// Each is one object for each of its materials, standing on the origin.
pub struct Models {
    pub pillar: Vec<Object>,
    pub well: Vec<Object>,
    pub gatepost: Vec<Object>,
    /// A unit square that faces Z.
    pub veil: Vec<Object>,
    /// About a metre in radius.
    pub rocks: [Vec<Object>; 3],
    pub dune_grass: Vec<Object>,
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
        })
    }
}
