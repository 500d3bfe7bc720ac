//! One primitive's attributes, as a mesh.

use glam::{Vec2, Vec3, Vec4};
use gltf_json::{
    Index,
    accessor::{ComponentType, Type},
    mesh::{Primitive, Semantic},
    validation::Checked,
};

use super::{accessor::Accessor, buffers::Buffers, document::Document, draco::Draco, shading, topology};
use crate::{
    formats::Error,
    scene::{Mesh, MorphTarget, Vertex},
};

/// What a material asks of its meshes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Needs {
    /// The file's numbers for the mesh's two UV sets.
    pub uv_sets: [u32; 2],
    /// Which of the two its normal map uses, if it has one.
    pub tangents: Option<u8>,
    pub is_lit: bool,
}

struct Reader<'a> {
    document: &'a Document<'a>,
    buffers: &'a Buffers,
    json: &'a Primitive,
    at: &'a str,
    draco: Option<Draco>,
    /// The file's vertices, once that is known.
    count: Option<usize>,
    /// Those that are used, unless all are.
    picks: Option<Vec<u32>>,
}

/// It must have positions.
pub(super) fn read(
    document: &Document,
    buffers: &Buffers,
    json: &Primitive,
    at: &str,
    needs: Needs,
) -> Result<Mesh, Error> {
    let draco = Draco::decode(document, buffers, at)?;
    let mut reader = Reader { document, buffers, json, at, draco, count: None, picks: None };
    let mut mesh = reader.shape()?;
    let has_normals = reader.surface(&mut mesh, needs)?;
    reader.influences(&mut mesh)?;
    // glTF has tangents ignored where there are no normals.
    let tangents = reader.attribute(Semantic::Tangents, &[Type::Vec4])?.filter(|_| has_normals);
    mesh.morph_targets = reader.targets(has_normals, tangents.is_some())?;

    let spend_on_corners = |mesh: &Mesh| document.spend(mesh.triangles.len() * 3, shading::vertex_bytes(mesh), at);
    // Flat normals take up to six times the vertices, which is a waste on an unlit scan.
    if !has_normals && needs.is_lit && !mesh.triangles.is_empty() {
        spend_on_corners(&mesh)?;
        shading::flat_normals(&mut mesh);
    } else {
        shading::mend_normals(&mut mesh);
    }
    if let Some(tangents) = tangents {
        mesh.tangents = tangents.read(reader.picks.as_deref(), Vec4::from_array)?;
        mesh.tangents
            .iter_mut()
            .zip(&mesh.vertices)
            .for_each(|(it, vertex)| *it = shading::unit_tangent(*it, vertex.normal));
    } else if let Some(uv_set) = needs.tangents.filter(|_| !mesh.triangles.is_empty()) {
        spend_on_corners(&mesh)?;
        shading::generate_tangents(&mut mesh, uv_set);
    }
    Ok(mesh)
}

impl<'a> Reader<'a> {
    fn attribute(&self, semantic: Semantic, types: &[Type]) -> Result<Option<Accessor<'a>>, Error> {
        let name = semantic.to_string();
        let Some(index) = self.json.attributes.get(&Checked::Valid(semantic)).map(Index::value) else {
            return Ok(None);
        };
        let at = format!("{}.attributes.{name}", self.at);
        let accessor = match self.draco.as_ref().filter(|draco| draco.has(&name)) {
            Some(draco) => draco.fill(self.document, &name, Accessor::blank(self.document, index, types, &at)?)?,
            None => Accessor::new(self.document, self.buffers, index, types, &at)?,
        };
        self.one_for_each_vertex(accessor, &at).map(Some)
    }

    fn one_for_each_vertex(&self, accessor: Accessor<'a>, at: &str) -> Result<Accessor<'a>, Error> {
        let (found, wanted) = (accessor.count, self.count.unwrap_or(accessor.count));
        let problem = format_args!("has {found} elements, and POSITION has {wanted}");
        self.document.ensure(found == wanted, at, problem).map(|()| accessor)
    }

    /// Positions and indices.
    fn shape(&mut self) -> Result<Mesh, Error> {
        let (document, at) = (self.document, self.at);
        let mode = document.known(self.json.mode, format_args!("{at}.mode"))?;
        let positions = self.attribute(Semantic::Positions, &[Type::Vec3])?;
        let positions = positions.ok_or_else(|| document.error(at, "has no POSITION"))?;
        let (mode, mut indices) = match (&self.draco, self.json.indices) {
            (Some(draco), _) => (gltf_json::mesh::Mode::Triangles, draco.indices(document, positions.count)?),
            (None, Some(index)) => {
                let at = format_args!("{at}.indices");
                let indices = Accessor::new(document, self.buffers, index.value(), &[Type::Scalar], at)?;
                (mode, indices.indices(positions.count, "")?)
            }
            (None, None) => {
                document.spend(positions.count, 4 + size_of::<Vertex>(), at)?;
                (mode, (0..positions.count as u32).collect())
            }
        };
        document.spend(indices.len(), 12, at)?;
        (self.count, self.picks) = (Some(positions.count), topology::compact(&mut indices, positions.count));
        let vertices = positions.read(self.picks.as_deref(), |it| Vertex::new(it.into(), Vec3::ZERO, Vec2::ZERO))?;
        Ok(Mesh { vertices, ..topology::assemble(mode, indices) })
    }

    /// Normals, texture coordinates and colours. Returns whether there are normals.
    fn surface(&self, mesh: &mut Mesh, needs: Needs) -> Result<bool, Error> {
        let (picks, normals) = (self.picks.as_deref(), self.attribute(Semantic::Normals, &[Type::Vec3])?);
        if let Some(normals) = &normals {
            normals.for_each(picks, |at, it| mesh.vertices[at].normal = Vec3::from_array(it).normalize_or_zero())?;
        }
        if let Some(uvs) = self.attribute(Semantic::TexCoords(needs.uv_sets[0]), &[Type::Vec2])? {
            uvs.for_each(picks, |at, it| mesh.vertices[at].uv = Vec2::from_array(it))?;
        }
        if let Some(uvs) = self.attribute(Semantic::TexCoords(needs.uv_sets[1]), &[Type::Vec2])? {
            mesh.uv1 = uvs.read(picks, Vec2::from_array)?;
        }
        if let Some(colors) = self.attribute(Semantic::Colors(0), &[Type::Vec3, Type::Vec4])? {
            let mut has_alpha = false;
            colors.for_each(picks, |at, [r, g, b, a]| {
                mesh.vertices[at].color = Vec3::new(r, g, b).clamp(Vec3::ZERO, Vec3::ONE);
                has_alpha |= a < 1.0;
            })?;
            if has_alpha {
                mesh.alphas = colors.read(picks, |[_, _, _, alpha]| alpha.clamp(0.0, 1.0))?;
            }
        }
        Ok(normals.is_some())
    }

    /// Keeps the four joints that count most for each vertex, and scales their weights to sum to 1.
    fn influences(&self, mesh: &mut Mesh) -> Result<(), Error> {
        let (picks, mut has_lost_some) = (self.picks.as_deref(), false);
        for set in 0.. {
            let Some(joints) = self.attribute(Semantic::Joints(set), &[Type::Vec4])? else { break };
            let weights = self.attribute(Semantic::Weights(set), &[Type::Vec4])?;
            let lone = || self.document.error(format!("{}.attributes", self.at), format!("has no WEIGHTS_{set}"));
            if matches!(joints.component, ComponentType::I8 | ComponentType::I16) {
                return Err(joints.error("", "joints must be unsigned"));
            }
            let weights = weights.ok_or_else(lone)?.read(picks, |it| Vec4::from_array(it).max(Vec4::ZERO))?;
            let joints = joints.read(picks, |it: [f32; 4]| it.map(|joint| joint as u16))?;
            if set == 0 {
                (mesh.joints, mesh.weights) = (joints, weights);
                continue;
            }
            for ((kept, kept_weights), (joints, weights)) in
                mesh.joints.iter_mut().zip(&mut mesh.weights).zip(joints.into_iter().zip(weights))
            {
                for (joint, weight) in joints.into_iter().zip(weights.to_array()) {
                    let least = kept_weights.min_position();
                    has_lost_some |= weight.min(kept_weights[least]) > 0.0;
                    if weight > kept_weights[least] {
                        (kept[least], kept_weights[least]) = (joint, weight);
                    }
                }
            }
        }
        if has_lost_some {
            self.document.warn(self.at, "some vertices have more than four joints; the four that count most are kept");
        }
        for (joints, weights) in mesh.joints.iter_mut().zip(&mut mesh.weights) {
            *weights = Some(*weights / weights.element_sum()).filter(|it| it.is_finite()).unwrap_or(Vec4::X);
            // Exporters leave anything in a slot that has no weight.
            *joints = std::array::from_fn(|at| if weights[at] > 0.0 { joints[at] } else { 0 });
        }
        Ok(())
    }

    fn targets(&self, has_normals: bool, has_tangents: bool) -> Result<Vec<MorphTarget>, Error> {
        let target = |(number, json): (usize, &gltf_json::mesh::MorphTarget)| {
            let deltas = |name: &str, index: Option<Index<gltf_json::Accessor>>| {
                let Some(index) = index else { return Ok(Vec::new()) };
                let at = format!("{}.targets[{number}].{name}", self.at);
                let accessor =
                    Accessor::new(self.document, self.buffers, index.value(), &[Type::Vec3, Type::Vec4], &at)?;
                self.one_for_each_vertex(accessor, &at)?.read(self.picks.as_deref(), Vec3::from_array)
            };
            Ok(MorphTarget {
                positions: deltas("POSITION", json.positions)?,
                normals: deltas("NORMAL", json.normals.filter(|_| has_normals))?,
                tangents: deltas("TANGENT", json.tangents.filter(|_| has_tangents))?,
            })
        };
        self.json.targets.iter().flatten().enumerate().map(target).collect()
    }
}
