//! Meshes. One that has several materials is written once, and its accessors are shared.

use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

use glam::{Vec2, Vec3, Vec4};
use serde_json::{Value, json};

use super::{
    materials,
    output::{F32, INDICES, Output, U16, U32, VERTICES},
    textures::Textures,
};
use crate::scene::{Mesh, Primitive};

#[derive(Default)]
pub(super) struct Meshes {
    pub textures: Textures,
    known: HashMap<*const Mesh, Geometry>,
}

/// The accessors of one mesh.
struct Geometry {
    attributes: Value,
    /// Each mode with its indices.
    modes: Vec<(u32, usize)>,
    targets: Vec<Value>,
    /// Its joints and weights, and how many joints a skin needs for them.
    skinning: Option<(usize, usize, usize)>,
}

impl Meshes {
    /// With `targets` morph targets, and bound to a skin if that has `joints`. None if there is nothing to draw.
    pub fn write(
        &mut self,
        out: &mut Output,
        parts: &[&Primitive],
        targets: usize,
        joints: Option<usize>,
    ) -> Result<Option<usize>, String> {
        let mut primitives = Vec::new();
        let is_drawn = |mesh: &Mesh| mesh.triangles.len() + mesh.lines.len() + mesh.points.len() > 0;
        for Primitive { mesh, material } in parts.iter().filter(|part| is_drawn(&part.mesh)) {
            let fail = |problem| format!("the mesh {:?}: {problem}", mesh.name);
            let geometry = match self.known.entry(Arc::as_ptr(mesh)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(Geometry::write(out, mesh).map_err(fail)?),
            };
            let (material, uv_sets) = materials::write(out, &mut self.textures, material);
            // A map needs coordinates, even if they are all zero, and without a second set it reads the first.
            if uv_sets > 0 && geometry.attributes["TEXCOORD_0"].is_null() {
                geometry.attributes["TEXCOORD_0"] =
                    out.floats(&vec![0.0; 2 * mesh.vertices.len()], 2, VERTICES)?.into();
            }
            let mut attributes = geometry.attributes.clone();
            if uv_sets > 1 && attributes["TEXCOORD_1"].is_null() {
                attributes["TEXCOORD_1"] = attributes["TEXCOORD_0"].clone();
            }
            if let Some(((indices, weights, needed), joints)) = geometry.skinning.zip(joints) {
                if needed > joints {
                    return Err(fail(format!("it uses {needed} joints, and its skin has {joints}")));
                }
                (attributes["JOINTS_0"], attributes["WEIGHTS_0"]) = (indices.into(), weights.into());
            }
            // All of a mesh's primitives have the same number.
            let targets: Vec<_> = (0..targets)
                .map(|at| geometry.targets.get(at).cloned().unwrap_or_else(|| json!({ "POSITION": zeros(out, mesh) })))
                .collect();
            primitives.extend(geometry.modes.iter().map(|(mode, indices)| {
                json!({ "attributes": attributes, "indices": indices, "mode": mode, "material": material, "targets": targets })
            }));
        }
        let name = parts.first().map(|part| &part.mesh.name);
        Ok((!primitives.is_empty()).then(|| out.share("meshes", json!({ "name": name, "primitives": primitives }))))
    }
}

impl Geometry {
    fn write(out: &mut Output, mesh: &Mesh) -> Result<Self, String> {
        let count = mesh.vertices.len();
        let deltas = mesh.morph_targets.iter().flat_map(|it| [&it.positions, &it.normals, &it.tangents].map(Vec::len));
        let mut streams =
            [mesh.uv1.len(), mesh.tangents.len(), mesh.alphas.len(), mesh.joints.len()].into_iter().chain(deltas);
        if streams.any(|length| length != 0 && length != count) || mesh.weights.len() != mesh.joints.len() {
            return Err("a stream does not have one entry for each vertex".into());
        }
        let mut modes = Vec::new();
        for (mode, indices) in [(4, mesh.triangles.as_flattened()), (1, mesh.lines.as_flattened()), (0, &mesh.points)] {
            let Some(&last) = indices.iter().max() else { continue };
            if last as usize >= count {
                return Err(format!("it uses vertex {last}, and has only {count}"));
            }
            // The greatest value of a type is kept for restarting a strip.
            modes.push(match last < u16::MAX.into() {
                true => (mode, out.accessor(&indices.iter().map(|it| *it as u16).collect::<Vec<_>>(), U16, 1, INDICES)),
                false => (mode, out.accessor(indices, U32, 1, INDICES)),
            });
        }
        let attributes = attributes(out, mesh)?;
        let mut targets = Vec::new();
        for it in &mesh.morph_targets {
            let mut target = json!({});
            for (name, deltas) in [("POSITION", &it.positions), ("NORMAL", &it.normals), ("TANGENT", &it.tangents)] {
                if !deltas.is_empty() && !attributes[name].is_null() {
                    target[name] = out.bounded(bytemuck::cast_slice(deltas), 3, VERTICES)?.into();
                } else if name == "POSITION" {
                    target[name] = zeros(out, mesh).into();
                }
            }
            targets.push(target);
        }
        let skinning = (!mesh.joints.is_empty()).then(|| skinning(out, mesh)).transpose()?;
        Ok(Self { attributes, modes, targets, skinning })
    }
}

fn attributes(out: &mut Output, mesh: &Mesh) -> Result<Value, String> {
    let vertices = || mesh.vertices.iter();
    let positions: Vec<_> = vertices().flat_map(|it| it.position.to_array()).collect();
    let mut json = json!({ "POSITION": out.bounded(&positions, 3, VERTICES)? });
    let mut add =
        |name: &str, width, data: Vec<f32>| out.floats(&data, width, VERTICES).map(|it| json[name] = it.into());
    // Points and lines that came without normals have been given upright ones.
    if !mesh.triangles.is_empty() || vertices().any(|it| it.normal != Vec3::Y) {
        add("NORMAL", 3, vertices().flat_map(|it| it.normal.normalize_or(Vec3::Y).to_array()).collect())?;
        if !mesh.tangents.is_empty() {
            let unit = |it: &Vec4| it.truncate().normalize_or(Vec3::X).extend(it.w.signum()).to_array();
            add("TANGENT", 4, mesh.tangents.iter().flat_map(unit).collect())?;
        }
    }
    if !mesh.uv1.is_empty() || vertices().any(|it| it.uv != Vec2::ZERO) {
        add("TEXCOORD_0", 2, vertices().flat_map(|it| it.uv.to_array()).collect())?;
    }
    if !mesh.uv1.is_empty() {
        add("TEXCOORD_1", 2, bytemuck::cast_slice(&mesh.uv1).to_vec())?;
    }
    let colors = vertices().map(|it| it.color.clamp(Vec3::ZERO, Vec3::ONE));
    if !mesh.alphas.is_empty() {
        let colors = colors.zip(&mesh.alphas).flat_map(|(color, alpha)| color.extend(alpha.clamp(0.0, 1.0)).to_array());
        add("COLOR_0", 4, colors.collect())?;
    } else if vertices().any(|it| it.color != Vec3::ONE) {
        add("COLOR_0", 3, colors.flat_map(|color| color.to_array()).collect())?;
    }
    Ok(json)
}

/// Displacements of nothing, which take no bytes.
fn zeros(out: &mut Output, mesh: &Mesh) -> usize {
    let (count, zero) = (mesh.vertices.len(), [0; 3]);
    out.share("accessors", json!({ "componentType": F32, "type": "VEC3", "count": count, "min": zero, "max": zero }))
}

/// A vertex may name a joint only once, and must name joint 0 where it has no weight.
fn skinning(out: &mut Output, mesh: &Mesh) -> Result<(usize, usize, usize), String> {
    let (mut all_joints, mut all_weights) = (Vec::new(), Vec::new());
    for (joints, given) in mesh.joints.iter().zip(&mesh.weights) {
        let mut weights = Vec4::ZERO;
        for (at, joint) in joints.iter().enumerate() {
            weights[joints.iter().position(|first| first == joint).unwrap_or(at)] += given[at].max(0.0);
        }
        let weights = Some(weights / weights.element_sum()).filter(|it| it.is_finite()).unwrap_or(Vec4::X);
        all_joints.extend([0, 1, 2, 3].map(|at| if weights[at] > 0.0 { joints[at] } else { 0 }));
        all_weights.extend(weights.to_array());
    }
    let needed = all_joints.iter().max().map_or(0, |last| usize::from(*last) + 1);
    Ok((out.accessor(&all_joints, U16, 4, VERTICES), out.floats(&all_weights, 4, VERTICES)?, needed))
}
