//! `skerry info`, which needs no device.

use std::{
    collections::{HashMap, HashSet},
    fmt,
    path::Path,
    sync::Arc,
};

use anyhow::Result;
use glam::{DMat3, DVec3};
use serde::Serialize;

use super::{args::InfoArgs, json, print, progress::while_reading};
use crate::{
    formats::{self, Kind, Library},
    scene::{Material, Object},
};

#[derive(Serialize)]
struct Info {
    triangles: usize,
    vertices: usize,
    area: f64,
    /// None if there is nothing to draw.
    bounds: Option<Bounds>,
    looks_z_up: bool,
    materials: Vec<MaterialInfo>,
    lights: usize,
    /// The names of a model's own.
    cameras: Vec<String>,
    animations: Vec<AnimationInfo>,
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

#[derive(Serialize)]
struct AnimationInfo {
    name: String,
    seconds: f32,
}

pub fn info(args: &InfoArgs) -> Result<()> {
    let info = while_reading(|library| describe(library, &args.file))?;
    if args.json { print(json(&info)?) } else { print(info) }
}

fn describe(library: &mut Library, path: &Path) -> Result<Info, formats::Error> {
    let mut info = match Kind::of(path)? {
        Kind::Model => {
            let file = library.files.model(path)?;
            let materials =
                file.materials.iter().map(|(it, color)| MaterialInfo { color: *color, ..MaterialInfo::of(it) });
            let (model, pose) = (&file.model, file.model.rest_pose());
            let clips = model.clips.iter().map(|it| AnimationInfo { name: it.name.clone(), seconds: it.seconds });
            // Points and lines count only where there is nothing else.
            let solid = file.parts.iter().filter(|part| !part.mesh.triangles.is_empty());
            let of_triangles = (solid.clone().count() < file.parts.len()).then(|| Object::extent(solid)).flatten();
            Info {
                materials: materials.collect(),
                looks_z_up: file.looks_z_up(),
                lights: model.lights(&pose).len() + model.suns(&pose).len(),
                cameras: model.cameras(&pose).into_iter().map(|(name, _)| name.into()).collect(),
                animations: clips.collect(),
                ..Info::of(&file.parts, of_triangles.or((!file.parts.is_empty()).then_some(file.bounds)))
            }
        }
        _ => {
            let scene = library.scene(path)?;
            let (objects, mut seen) = (formats::solids_of(&scene), HashSet::new());
            let is_new = |it: &&Material| {
                let name = it.name.as_deref().unwrap_or_default().to_owned();
                seen.insert((name, it.color.to_array().map(f32::to_bits), it.color_map.is_some()))
            };
            let materials =
                objects.iter().map(|object| &object.material).filter(is_new).map(MaterialInfo::of).collect();
            Info { materials, lights: scene.lights.len(), ..Info::of(&objects, Object::extent(&objects)) }
        }
    };
    info.warnings = std::mem::take(&mut library.files.warnings);
    Ok(info)
}

impl Info {
    fn of(objects: &[Object], bounds: Option<[DVec3; 2]>) -> Self {
        Self {
            triangles: objects.iter().map(|object| object.mesh.triangles.len()).sum(),
            vertices: objects.iter().map(|object| object.mesh.vertices.len()).sum(),
            area: area(objects),
            bounds: bounds.map(|[min, max]| Bounds { min, max }),
            looks_z_up: false,
            materials: Vec::new(),
            lights: 0,
            cameras: Vec::new(),
            animations: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// A mesh is measured once for all its instances that are only moved, turned and evenly scaled.
fn area(objects: &[Object]) -> f64 {
    let mut known = HashMap::new();
    let area_of = |object: &Object| {
        let measure = |matrix: DMat3| {
            let mesh = object.posed_mesh();
            let corners =
                mesh.triangles.iter().map(|it| it.map(|index| mesh.vertices[index as usize].position.as_dvec3()));
            corners.map(|[a, b, c]| (matrix * (b - a)).cross(matrix * (c - a)).length() / 2.0).sum::<f64>()
        };
        let matrix = object.transform.as_daffine3().matrix3;
        let gram = matrix.transpose() * matrix;
        if object.pose.is_some() || !gram.abs_diff_eq(DMat3::IDENTITY * gram.x_axis.x, gram.x_axis.x * 1e-6) {
            return measure(matrix);
        }
        gram.x_axis.x * *known.entry(Arc::as_ptr(&object.mesh)).or_insert_with(|| measure(DMat3::IDENTITY))
    };
    objects.iter().map(area_of).fold(0.0, |sum, area| sum + area)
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
        if self.looks_z_up {
            writeln!(f, "up         looks like z; try --up z")?;
        }
        writeln!(f, "lights     {}", self.lights)?;
        if !self.cameras.is_empty() {
            writeln!(f, "cameras    {}", self.cameras.len())?;
            self.cameras.iter().try_for_each(|name| writeln!(f, "  {name:?}"))?;
        }
        if !self.animations.is_empty() {
            writeln!(f, "animations {}", self.animations.len())?;
            self.animations
                .iter()
                .try_for_each(|it| writeln!(f, "  {:?}: {} s", it.name, list(&[it.seconds.into()])))?;
        }
        writeln!(f, "materials  {}", self.materials.len())?;
        self.materials.iter().try_for_each(|MaterialInfo { name, color, has_texture }| {
            writeln!(f, "  {name:?}: {}{}", list(color), if *has_texture { ", textured" } else { "" })
        })
    }
}
