//! `skerry shaders`: what a driver's compiler makes of every pipeline.

use std::{collections::BTreeMap, fmt::Write, path::Path, sync::Arc};

use anyhow::{Result, ensure};
use include_dir::{Dir, include_dir};
use serde_json::json;

use super::{
    args::{ShadersArgs, SourceArgs},
    check_validation, print, progress, save_json,
    source::Source,
};
use crate::{
    formats::{Files, Library},
    game::{Shot, Stage},
    gpu::{CompiledPipeline, CompiledStage, DeviceOptions},
    render::{PipelineCompiler, Quality},
    scene::Scene,
    world::World,
};

/// Between them they have the kinds of light that the game lacks.
static LIGHTING_SCENES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/lighting");

/// Each heading, and what RADV, ANV, NVIDIA's drivers and AMD's call it, in lower case.
const COLUMNS: [(&str, &[&str]); 5] = [
    ("Registers", &["vgprs", "numusedvgprs", "register count", "number of gprs", "max live registers"]),
    ("SGPRs", &["sgprs", "numusedsgprs"]),
    ("Spills", &["spilled vgprs", "spilled sgprs", "spill count", "spills"]),
    ("Instructions", &["instructions", "instruction count"]),
    ("Occupancy", &["subgroups per simd", "max waves per simd", "max warps/sm"]),
];
const SPILLS: usize = 2;
const INSTRUCTIONS: usize = 3;
const OCCUPANCY: usize = 4;

type Figures = [Option<f64>; COLUMNS.len()];

pub fn run(args: &ShadersArgs) -> Result<()> {
    let options = DeviceOptions::default().with_device(args.device.clone()).with_validate(args.validate);
    let mut compiler = PipelineCompiler::new(&options)?;
    let scenes = if args.files.is_empty() {
        built_in_scenes()?
    } else {
        args.files.iter().map(|it| scene_of(it)).collect::<Result<_>>()?
    };
    let qualities = args.quality.map_or(vec![Quality::Low, Quality::Medium, Quality::High], |it| vec![it.into()]);
    qualities.into_iter().try_for_each(|quality| compiler.add(&scenes, quality))?;
    let bar = progress::bar(100).with_message("compiling");
    let pipelines = compiler.compile(|share| bar.set_position((share * 100.0) as u64))?;
    drop(bar);
    let device = &compiler.adapter().name;
    if let Some(path) = &args.json {
        save_json(path, &json!({ "device": device, "driver": compiler.adapter().driver, "pipelines": pipelines }))?;
    }
    print(format!("{} pipelines compiled for {device}\n{}", pipelines.len(), table(&pipelines)))?;
    check_validation(&compiler.validation_errors())?;
    let spilling: Vec<_> =
        pipelines.iter().filter(|it| it.stages.iter().any(spills)).map(|it| it.name.as_str()).collect();
    ensure!(!args.deny_spills || spilling.is_empty(), "these pipelines spill registers:\n{}", spilling.join("\n"));
    let can_tell = stages(&pipelines).any(|stage| figures(&stage.statistics)[SPILLS].is_some());
    ensure!(!args.deny_spills || can_tell, "{device} does not report spills");
    Ok(())
}

fn built_in_scenes() -> Result<Vec<Scene>> {
    let (world, mut library) = (Arc::new(World::new()?), Library::default());
    let mut scenes = Stage::new(world.clone()).warm_up_scenes();
    for shot in Shot::ALL {
        scenes.push(Source::of_shot(world.clone(), shot)?.scene().clone());
    }
    library.files = Files::embedded(&LIGHTING_SCENES);
    for file in LIGHTING_SCENES.files().filter(|it| it.path().extension().is_some_and(|it| it == "toml")) {
        scenes.push(library.scene(file.path())?);
    }
    Ok(scenes)
}

fn scene_of(path: &Path) -> Result<Scene> {
    let source = SourceArgs { file: Some(path.into()), shot: None };
    Ok(Source::load(&source, &Default::default(), glam::UVec2::ONE)?.scene().clone())
}

fn stages(pipelines: &[CompiledPipeline]) -> impl Iterator<Item = &CompiledStage> {
    pipelines.iter().flat_map(|pipeline| &pipeline.stages)
}

fn figures(statistics: &BTreeMap<String, f64>) -> Figures {
    COLUMNS.map(|(_, names)| {
        let values = statistics.iter().filter(|(name, _)| names.contains(&name.to_lowercase().as_str()));
        values.map(|(_, value)| *value).reduce(|one, other| one + other)
    })
}

fn spills(stage: &CompiledStage) -> bool {
    figures(&stage.statistics)[SPILLS].is_some_and(|count| count > 0.0)
}

/// A row for each shader, with the worst figure that any of its variants has. The longest comes first.
fn table(pipelines: &[CompiledPipeline]) -> String {
    let mut rows = BTreeMap::<&str, (usize, Figures)>::new();
    for stage in stages(pipelines) {
        let (variants, worst) = rows.entry(&stage.shader).or_default();
        *variants += 1;
        for (column, (worst, value)) in worst.iter_mut().zip(figures(&stage.statistics)).enumerate() {
            *worst = worst.iter().copied().chain(value).reduce(if column == OCCUPANCY { f64::min } else { f64::max });
        }
    }
    if rows.values().all(|(_, worst)| worst.iter().all(Option::is_none)) {
        return "Its driver gives none of the usual statistics; --json has any others.\n".into();
    }
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|(_, (_, worst))| -worst[INSTRUCTIONS].unwrap_or(0.0) as i64);
    let width = rows.iter().map(|(shader, _)| shader.len()).max().unwrap_or(0);
    let line = |shader: &str, cells: Vec<String>| {
        cells.iter().fold(format!("{shader:width$}"), |mut line, cell| (write!(line, " {cell:>12}"), line).1) + "\n"
    };
    let headings = ["Pipelines"].into_iter().chain(COLUMNS.map(|column| column.0)).map(String::from);
    let lines = rows.into_iter().map(|(shader, (variants, worst))| {
        let cells = worst.map(|value| value.map_or("-".into(), |it| it.to_string()));
        line(shader, [variants.to_string()].into_iter().chain(cells).collect())
    });
    format!("\n{}{}", line("Shader, at its worst", headings.collect()), lines.collect::<String>())
}

#[test]
fn spills_of_either_kind_of_register_count_whatever_the_driver_calls_them() {
    let of = |pairs: &[(&str, f64)]| figures(&pairs.iter().map(|(name, value)| (name.to_string(), *value)).collect());
    let radv = of(&[("VGPRs", 96.0), ("Spilled SGPRs", 2.0), ("Spilled VGPRs", 1.0), ("Pre-Sched VGPRs", 80.0)]);
    assert_eq!(radv, [Some(96.0), None, Some(3.0), None, None]);
    assert_eq!(of(&[("Spill Count", 4.0), ("Instruction Count", 9.0)]), [None, None, Some(4.0), Some(9.0), None]);
}
