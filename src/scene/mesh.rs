//! Triangle meshes.

use std::fmt;

use glam::{Vec2, Vec3, Vec4};

/// One corner of a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is.
    pub position: Vec3,
    /// Of unit length.
    pub normal: Vec3,
    /// Zero at the top left of a picture.
    pub uv: Vec2,
    /// Multiplies the material's colour; from 0 to 1.
    pub color: Vec3,
}

builders!(Vertex: position: Vec3, normal: Vec3, uv: Vec2, color: Vec3);

impl Vertex {
    /// A white vertex.
    pub fn new(position: Vec3, normal: Vec3, uv: Vec2) -> Self {
        Self { position, normal, uv, color: Vec3::ONE }
    }
}

/// Indexed triangles, counter-clockwise when seen from the front.
///
/// Each of the further streams, from `uv1` on, is either empty or has one entry for each vertex.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Mesh {
    /// What messages and RenderDoc call it.
    pub name: String,
    /// Its corners.
    pub vertices: Vec<Vertex>,
    /// Indices into `vertices`.
    pub triangles: Vec<[u32; 3]>,
    /// Whether each triangle has a reversed twin, here or in another mesh of its model. Drawn double-sided, the two
    /// would z-fight, so a scene file's `double_sided` passes it over.
    pub is_backed: bool,
    /// Line segments, as indices into `vertices`.
    pub lines: Vec<[u32; 2]>,
    /// Points, as indices into `vertices`.
    pub points: Vec<u32>,
    /// The second set of texture coordinates.
    pub uv1: Vec<Vec2>,
    /// Unit tangents along U. W is 1 or -1, and `cross(normal, tangent) * w` points up the picture.
    pub tangents: Vec<Vec4>,
    /// Multiplies the alpha of a translucent surface or a cut-out; from 0 to 1.
    pub alphas: Vec<f32>,
    /// The joints that move each vertex, as indices into [`Pose::joints`](super::Pose::joints).
    pub joints: Vec<[u16; 4]>,
    /// How much each of those joints counts. None is negative, and they sum to 1.
    pub weights: Vec<Vec4>,
    /// Shapes that a [`Pose`](super::Pose) blends in.
    pub morph_targets: Vec<MorphTarget>,
    /// Whether it is there only to set the rest off, as a studio's floor is. It is drawn like any other, but left out
    /// of [`solids_of`](crate::formats::solids_of) and [`model_of`](crate::formats::model_of), and so of exports.
    pub is_backdrop: bool,
    /// LODs that were modelled, or derived ahead of time: the error of each, and its triangles, if any.
    pub(crate) coarser: Vec<(f32, Vec<[u32; 3]>)>,
    /// For each large LOD that was derived ahead of time, finest first: the triangles in each of its clusters.
    pub(crate) cluster_sizes: Vec<Vec<u8>>,
    /// Those of `coarser` that are impostors.
    pub(crate) impostors: Vec<usize>,
}

builders!(Mesh: name: impl Into<String>);

impl Mesh {
    /// A mesh of these triangles.
    pub fn new(name: impl Into<String>, vertices: Vec<Vertex>, triangles: Vec<[u32; 3]>) -> Self {
        Self { name: name.into(), vertices, triangles, ..Self::default() }
    }

    /// Adds a modelled level of detail, which is drawn wherever an error of `error` metres would go unseen. Add the
    /// finer ones first; an empty one makes the mesh vanish. With none, the renderer derives its own.
    #[doc(alias = "LOD")]
    pub fn add_lod(&mut self, error: f32, level: &Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(&level.vertices);
        self.coarser
            .push((error, level.triangles.iter().map(|triangle| triangle.map(|index| first + index)).collect()));
    }

    /// Like [`Self::add_lod`], for a level that is turned about its Y axis so that +Z faces whoever looks, the lights
    /// included: a card with a picture of the mesh. One that leans back is seen from above too.
    #[doc(alias = "billboard")]
    pub fn add_impostor(&mut self, error: f32, level: &Self) {
        self.impostors.push(self.coarser.len());
        self.add_lod(error, level);
    }

    /// The box round its vertices, if it has any.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.vertices.iter().map(|vertex| vertex.position))
    }

    /// Adds a sheet of quads from `surface(u, v)`, both running from 0 to 1. It faces the viewer when
    /// `u` runs to the right and `v` upward. Triangles with no area, as at a pole, are left out.
    pub fn add_sheet(&mut self, columns: u32, rows: u32, surface: impl Fn(f32, f32) -> Vertex) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            self.vertices
                .extend((0..=columns).map(|column| surface(column as f32 / columns as f32, row as f32 / rows as f32)));
        }
        for cell in 0..columns * rows {
            let low = first + cell / columns * (columns + 1) + cell % columns;
            let high = low + columns + 1;
            for triangle in [[low, low + 1, high + 1], [low, high + 1, high]] {
                let [a, b, c] = triangle.map(|index| self.vertices[index as usize].position);
                if a != b && b != c && c != a {
                    self.triangles.push(triangle);
                }
            }
        }
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mesh({:?}, {} triangles)", self.name, self.triangles.len())
    }
}

/// What a weight of 1 adds to each vertex. Each stream is either empty or has one entry for each vertex.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "blend shape", alias = "shape key")]
pub struct MorphTarget {
    /// Added to the positions.
    pub positions: Vec<Vec3>,
    /// Added to the normals.
    pub normals: Vec<Vec3>,
    /// Added to the tangents.
    pub tangents: Vec<Vec3>,
}

builders!(MorphTarget: positions: impl Into<Vec<Vec3>>, normals: impl Into<Vec<Vec3>>, tangents: impl Into<Vec<Vec3>>);

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least corner.
    pub min: Vec3,
    /// The greatest corner.
    pub max: Vec3,
}

impl Bounds {
    /// The smallest box that holds `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self { min: point, max: point });
        boxes.reduce(|all, one| Self { min: all.min.min(one.min), max: all.max.max(one.max) })
    }

    /// Its middle.
    pub fn center(&self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    /// Half its diagonal.
    pub fn radius(&self) -> f32 {
        self.min.distance(self.max) / 2.0
    }
}
