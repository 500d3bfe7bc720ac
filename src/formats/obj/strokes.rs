//! Lines and points, which tobj is not given.

use std::collections::{BTreeMap, HashMap};

use glam::{DVec3, Vec2, Vec3};

use super::colors;
use crate::scene::{Mesh, Vertex};

/// Those of one material, as indices into the file's vertices.
#[derive(Default)]
pub(super) struct Elements {
    pub lines: Vec<[u32; 2]>,
    pub points: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Strokes {
    /// By the number of their material.
    elements: BTreeMap<usize, Elements>,
    positions: Vec<DVec3>,
    colors: Vec<DVec3>,
    normals: Vec<DVec3>,
}

impl Strokes {
    /// From tidied `v` and `vn` statements. The normals are one for each vertex, or none.
    pub fn new(elements: BTreeMap<usize, Elements>, vertices: &str, normals: &str) -> Self {
        if elements.is_empty() {
            return Self::default();
        }
        let triples = |line: &str| {
            let mut numbers = line.split(' ').skip(1).map_while(|word| word.parse().ok());
            [(); 2].map(|()| Some(DVec3::new(numbers.next()?, numbers.next()?, numbers.next()?)))
        };
        let vertex =
            |[position, color]: [Option<DVec3>; 2]| (position.unwrap_or_default(), color.unwrap_or(colors::NONE));
        let (positions, colors) = vertices.lines().map(triples).map(vertex).unzip();
        Self { elements, positions, colors, normals: normals.lines().filter_map(|it| triples(it)[0]).collect() }
    }

    pub fn positions(&self) -> impl Iterator<Item = &DVec3> {
        let indices = self.elements.values().flat_map(|it| it.lines.as_flattened().iter().chain(&it.points));
        indices.map(|index| &self.positions[*index as usize])
    }

    /// Whether they are best shown lit: a scan with normals, and with no colours that have light in them already.
    pub fn are_lit(&self) -> bool {
        let differ = self.normals.iter().any(|normal| *normal != self.normals[0]);
        differ && self.colors.iter().all(|color| *color == colors::NONE)
    }

    /// One for each material, with its number.
    pub fn meshes(&self, origin: Vec3, has_linear_colors: bool) -> impl Iterator<Item = (usize, Mesh)> {
        let encoding = colors::Encoding::of(&self.colors, has_linear_colors);
        self.elements.iter().map(move |(material, Elements { lines, points })| {
            let (mut vertices, mut known) = (Vec::new(), HashMap::new());
            let mut add = |index: u32| {
                let position = (self.positions[index as usize] - origin.as_dvec3()).as_vec3();
                let normal = self.normals.get(index as usize).map_or(Vec3::Y, |it| it.normalize_or(DVec3::Y).as_vec3());
                let color = encoding.decode(self.colors.get(index as usize));
                vertices.push(Vertex::new(position, normal, Vec2::ZERO).with_color(color));
                vertices.len() as u32 - 1
            };
            let lines = lines.iter().map(|ends| ends.map(|it| *known.entry(it).or_insert_with(|| add(it)))).collect();
            let points = points.iter().map(|index| add(*index)).collect();
            (*material, Mesh { lines, points, vertices, ..Mesh::default() })
        })
    }
}
