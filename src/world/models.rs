//! The models, height maps and ground materials built into the program, read by the same code as a user's files.

use std::{path::Path, sync::Arc};

use glam::{Vec2, Vec3};
use include_dir::{Dir, include_dir};

use super::layout::{self, SEABED};
use crate::{
    formats::{Error, Files},
    scene::{GroundMaterial, HeightField, Mesh, Object},
};

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// The suffix of a plant's card that faces the viewer.
const IMPOSTOR: &str = "-impostor";

/// Metres that the boulders' texture spans.
const CRAG_TILE: f32 = 2.6;

/// One object for each of its materials.
pub type Model = Vec<Object>;

/// Props stand on the origin. The aircraft and its parts share their coordinates, and fly toward -Z.
#[derive(Clone)]
pub struct Models {
    pub pillar: Model,
    pub well: Model,
    pub gatepost: Model,
    pub bollard: Model,
    /// From a bollard at the origin to one two squares of paving along Z.
    pub rope: Model,
    /// From the origin, for one square of paving along X.
    pub balustrade: Model,
    /// It faces Z, and is a square of paving wide: its frame, its arched lights, and the glass above them.
    pub pane: Model,
    pub maze_post: Model,
    /// It streams along X.
    pub windsock: Model,
    /// A jetty that runs along X from the origin, which is on the water, and its boat.
    pub landing: Model,
    /// It flies toward -Z: its body, its right wing and its left.
    pub gull: [Model; 3],
    /// A unit square that faces Z.
    pub magic_wall: Model,
    /// About a metre in radius.
    pub rocks: [Model; 3],
    pub dune_grass: Model,
    /// Each lies along X, and is about three metres long.
    pub wrack: Model,
    pub driftwood: Model,
    pub starfish: Model,
    /// One square of flagstones, level with the origin.
    pub paving: Model,
    /// A metre on a side.
    pub wooden_crate: Model,
    pub aircraft: Model,
    pub wreck: Model,
    /// What lies round the wreck, from the ground under it.
    pub debris: Model,
    pub pilot: Model,
    /// Its blades, and then its spinner.
    pub propeller: Model,
    pub engine: Model,
    pub rudder: Model,
    /// Each stands on the origin. Two spires, one with a rounded crown, and a young one.
    pub pines: [Object; 4],
    pub fern: Object,
    /// The parts that give off light are its glass here, and its lamps on the car.
    pub lantern: Model,
    /// It stands on the origin and faces -Z.
    pub car: Model,
    /// Round the X axis.
    pub wheel: Model,
    /// Each a metre in radius.
    pub prize: Model,
    pub bomb: Model,
    /// Turf, rock, dirt and the forest's floor.
    pub ground: Arc<[GroundMaterial; 4]>,
}

pub struct HeightMaps {
    pub forest: HeightField,
    /// From 0 to 1: how much rain has run over each part of the forest.
    pub runoff: HeightField,
    /// Each on a unit square round the origin, with the sea at 0 and its peak at 1.
    pub crags: [HeightField; 2],
}

impl HeightMaps {
    pub fn load() -> Result<Self, Error> {
        let files = Files::embedded(&FOLDER);
        let forest = |name: &str, range| files.height_map(Path::new(name), layout::FOREST, layout::FOREST_WIDTH, range);
        let crag = |name: &str| files.height_map(Path::new(name), Vec2::ZERO, 1.0, [-1.0, 1.0]);
        Ok(Self {
            forest: forest("forest-heights.png", [SEABED, layout::FOREST_TOP])?,
            runoff: forest("forest-runoff.png", [0.0, 1.0])?,
            crags: [crag("crag-1.png")?, crag("crag-2.png")?],
        })
    }
}

/// Stone, sand and leaves are all seen against a low sun, in which they would go pale without micro-occlusion.
/// MTL cannot say that, nor name a detail map.
fn model(files: &mut Files, name: &str) -> Result<Model, Error> {
    let occluded = |part: &Object| part.clone().with_material(part.material.clone().with_micro_occlusion(true));
    let mut parts: Model = files.model(Path::new(name))?.parts.iter().map(occluded).collect();
    for material in parts.iter_mut().map(|part| &mut part.material) {
        let (triplanar, detail) = match material.name.as_deref().unwrap_or_default() {
            "crag" => (Some(CRAG_TILE), "stone-detail.png"),
            "stone" | "flagstone" | "pillar" => (None, "stone-detail.png"),
            "wreck" => (None, "wreck-detail.png"),
            _ => continue,
        };
        (material.triplanar, material.detail_map) = (triplanar, Some(files.picture(Path::new(detail))?));
    }
    Ok(parts)
}

/// A plant with its LODs, each named by a suffix and given with its LOD error in metres. `vanishes` is the error of
/// a last, empty LOD.
fn plant(files: &mut Files, name: &str, levels: &[(&str, f32)], vanishes: Option<f32>) -> Result<Object, Error> {
    let mut read = |suffix: &str| {
        let path = format!("{name}{suffix}.obj");
        model(files, &path)?.pop().ok_or_else(|| Error::new(path.as_ref(), "is empty"))
    };
    let mut plant = read("")?;
    for (suffix, error) in levels {
        let add = if *suffix == IMPOSTOR { Mesh::add_impostor } else { Mesh::add_lod };
        add(Arc::make_mut(&mut plant.mesh), *error, &read(suffix)?.mesh);
    }
    vanishes.into_iter().for_each(|error| Arc::make_mut(&mut plant.mesh).add_lod(error, &Mesh::default()));
    plant.material = plant.material.with_double_sided(true).with_sway(1.0);
    Ok(plant)
}

fn ground_material(files: &mut Files, name: &str, tile: f32) -> Result<GroundMaterial, Error> {
    let mut map = |kind: &str| files.picture(Path::new(&format!("{name}-{kind}.png"))).map(Some);
    let (color_map, normal_map, roughness_map) = (map("color")?, map("normal")?, map("roughness")?);
    Ok(GroundMaterial::default()
        .with_color(Vec3::ONE)
        .with_roughness(1.0)
        .with_tile(tile)
        .with_color_map(color_map)
        .with_normal_map(normal_map)
        .with_roughness_map(roughness_map))
}

impl Models {
    pub fn load() -> Result<Self, Error> {
        let mut files = Files::embedded(&FOLDER);
        let mut material = |name, tile| ground_material(&mut files, name, tile);
        let ground =
            [material("turf", 1.6)?, material("cliff", 7.0)?, material("dirt", 2.0)?, material("needles", 1.8)?];
        let levels = [("-thin", 0.026), ("-far", 0.075), (IMPOSTOR, 0.3)];
        let mut pine = |number, vanishes| plant(&mut files, &format!("pine-{number}"), &levels, vanishes);
        // The young are lost among the rest long before they are a pixel high.
        let pines = [pine(1, None)?, pine(2, None)?, pine(3, None)?, pine(4, Some(1.2))?];
        let fern = plant(&mut files, "fern", &[("-thin", 0.012)], Some(0.04))?;
        let mut read = |name: &str| model(&mut files, name);
        Ok(Self {
            pillar: read("pillar.obj")?,
            well: read("well.obj")?,
            gatepost: read("gatepost.obj")?,
            bollard: read("bollard.obj")?,
            rope: read("rope.obj")?,
            balustrade: read("balustrade.obj")?,
            pane: read("pane.obj")?,
            maze_post: read("maze-post.obj")?,
            windsock: read("windsock.obj")?,
            debris: read("debris.obj")?,
            landing: read("landing.obj")?,
            gull: [read("gull.obj")?, read("gull-right.obj")?, read("gull-left.obj")?],
            magic_wall: read("magic-wall.obj")?,
            rocks: [read("rock-1.obj")?, read("rock-2.obj")?, read("rock-3.obj")?],
            dune_grass: read("dune-grass.obj")?,
            wrack: read("wrack.obj")?,
            driftwood: read("driftwood.obj")?,
            starfish: read("starfish.obj")?,
            pilot: read("pilot.obj")?,
            paving: read("paving.obj")?,
            wooden_crate: read("crate.obj")?,
            aircraft: read("aircraft.obj")?,
            wreck: read("wreck.obj")?,
            propeller: read("propeller.obj")?,
            engine: read("engine.obj")?,
            rudder: read("rudder.obj")?,
            pines,
            fern,
            lantern: read("lantern.obj")?,
            car: read("car.obj")?,
            wheel: read("wheel.obj")?,
            prize: read("prize.obj")?,
            bomb: read("bomb.obj")?,
            ground: Arc::new(ground),
        })
    }
}
