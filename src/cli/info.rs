//! `skerry info` and `skerry export`, which need no device.

use std::{collections::HashSet, fmt, path::Path};

use anyhow::Result;
use glam::DVec3;
use serde::Serialize;

use super::{
    args::{ExportArgs, InfoArgs},
    json, print,
    progress::while_reading,
};
use crate::{
    formats::{self, Kind, Library},
    scene::{Material, Object},
};

#[derive(Serialize)]
struct Info {
    triangles: usize,
    vertices: usize,
    area: f64,
    /// None if there are no triangles.
    bounds: Option<Bounds>,
    materials: Vec<MaterialInfo>,
    lights: usize,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Bounds {
    min: DVec3,
    max: DVec3,
}

#[derive(Serialize)]
struct MaterialInfo {
    name: String,
    color: [f64; 4],
    has_texture: bool,
}

pub fn info(args: &InfoArgs) -> Result<()> {
    let info = while_reading(|library| describe(library, &args.file))?;
    if args.json { print(json(&info)?) } else { print(info) }
}

pub fn export(args: &ExportArgs) -> Result<()> {
    let objects = while_reading(|library| {
        let objects = match Kind::of(&args.file)? {
            Kind::Model => library.files.model(&args.file)?.parts.clone(),
            _ => formats::solids_of(&library.scene(&args.file)?),
        };
        library.files.check_is_spare(&args.out).map(|()| objects)
    })?;
    Ok(formats::save_obj(&objects, &args.out)?)
}

fn describe(library: &mut Library, path: &Path) -> Result<Info, formats::Error> {
    let mut info = match Kind::of(path)? {
        Kind::Model => {
            let model = library.files.model(path)?;
            let named = model.parts.iter().zip(&model.written_colors).filter(|it| it.0.material.name.is_some());
            let materials =
                named.map(|(part, color)| MaterialInfo { color: *color, ..MaterialInfo::of(&part.material) });
            let [min, max] = model.bounds;
            Info { bounds: Some(Bounds { min, max }), materials: materials.collect(), ..Info::of(&model.parts) }
        }
        _ => {
            let scene = library.scene(path)?;
            let (objects, mut seen) = (formats::solids_of(&scene), HashSet::new());
            let mut materials: Vec<_> = objects.iter().map(|object| MaterialInfo::of(&object.material)).collect();
            materials.retain(|it| seen.insert((it.name.clone(), it.color.map(f64::to_bits), it.has_texture)));
            Info { materials, lights: scene.lights.len(), ..Info::of(&objects) }
        }
    };
    info.warnings = std::mem::take(&mut library.files.warnings);
    Ok(info)
}

impl Info {
    fn of(objects: &[Object]) -> Self {
        let (mut area, mut min, mut max) = (0.0, DVec3::MAX, DVec3::MIN);
        for Object { mesh, transform, .. } in objects {
            let transform = transform.as_daffine3();
            let points: Vec<_> =
                mesh.vertices.iter().map(|it| transform.transform_point3(it.position.as_dvec3())).collect();
            (min, max) = points.iter().fold((min, max), |(min, max), point| (min.min(*point), max.max(*point)));
            let corners = mesh.triangles.iter().map(|triangle| triangle.map(|index| points[index as usize]));
            area += corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>();
        }
        Self {
            triangles: objects.iter().map(|object| object.mesh.triangles.len()).sum(),
            vertices: objects.iter().map(|object| object.mesh.vertices.len()).sum(),
            area,
            bounds: (!objects.is_empty()).then_some(Bounds { min, max }),
            materials: Vec::new(),
            lights: 0,
            warnings: Vec::new(),
        }
    }
}

impl MaterialInfo {
    fn of(material: &Material) -> Self {
        // By way of text, so that 0.1 stays 0.1.
        let color = material.color.to_array().map(|it| it.to_string().parse().unwrap_or_default());
        Self {
            name: material.name.as_deref().unwrap_or_default().into(),
            color,
            has_texture: material.color_map.is_some(),
        }
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[f64]| {
            numbers.iter().map(|it| ((it * 1e6).round() / 1e6 + 0.0).to_string()).collect::<Vec<_>>().join(" ")
        };
        writeln!(f, "triangles  {}\nvertices   {}\narea       {}", self.triangles, self.vertices, list(&[self.area]))?;
        if let Some(Bounds { min, max }) = &self.bounds {
            let [min, max, size] = [*min, *max, max - min].map(|it| list(&it.to_array()));
            writeln!(f, "min        {min}\nmax        {max}\nsize       {size}")?;
        }
        writeln!(f, "lights     {}\nmaterials  {}", self.lights, self.materials.len())?;
        self.materials.iter().try_for_each(|MaterialInfo { name, color, has_texture }| {
            writeln!(f, "  {name:?}: {}{}", list(color), if *has_texture { ", textured" } else { "" })
        })
    }
}
