//! The meshes that nodes use, read in parallel. Primitives that differ only in their material share their geometry.

use std::{
    collections::{BTreeSet, HashMap},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use gltf_json::{mesh::Semantic, validation::Checked};
use serde_json::Value;

use super::{buffers::Buffers, document::Document, draco, materials::Entry, primitive, topology};
use crate::{
    formats::{Error, Files, limits, text::quoted},
    scene::{Primitive, parallel},
};

/// One of the file's meshes.
#[derive(Clone, Default)]
pub(super) struct Parts {
    pub primitives: Arc<[Primitive]>,
    /// Each primitive's place among the materials.
    pub materials: Vec<usize>,
    /// The most morph targets that a primitive has.
    pub targets: usize,
    /// How many joints a skin needs for it.
    pub joints: usize,
}

/// `materials` ends in the default one.
pub(super) fn read(
    document: &Document,
    buffers: &Buffers,
    files: &Files,
    materials: &[Entry],
) -> Result<Vec<Parts>, Error> {
    let (root, default) = (&document.root, materials.len() - 1);
    let used: BTreeSet<_> = root.nodes.iter().filter_map(|node| Some(node.mesh?.value())).collect();
    let (mut jobs, mut known, mut triangles) = (Vec::new(), HashMap::new(), 0_usize);
    let mut plans = vec![Vec::new(); root.meshes.len()];
    for (index, mesh) in root.meshes.iter().enumerate().filter(|(index, _)| used.contains(index)) {
        for (number, json) in mesh.primitives.iter().enumerate() {
            let at = format!("meshes[{index}].primitives[{number}]");
            let Some(positions) = json.attributes.get(&Checked::Valid(Semantic::Positions)) else {
                document.warn(at, "has no POSITION, and is left out");
                continue;
            };
            let given = json.material.map(|it| it.value());
            given.map(|it| document.get(&materials[..default], it, format_args!("{at}.material"))).transpose()?;
            let material = given.unwrap_or(default);
            let (needs, draco) = (materials[material].needs, document.extension::<Value>(&at, draco::EXTENSION)?);
            let key = format!(
                "{:?}",
                (&json.attributes, json.indices, json.mode, &json.targets, needs, draco.map(|it| it.0))
            );
            let job = *known.entry(key).or_insert(jobs.len());
            plans[index].push((job, material));
            if job == jobs.len() {
                let corners = root.accessors.get(json.indices.unwrap_or(*positions).value()).map_or(0, |it| it.count.0);
                let mode = document.known(json.mode, format_args!("{at}.mode"))?;
                triangles = triangles.saturating_add(topology::triangle_count(mode, corners as usize));
                let problem =
                    format_args!("takes the model to {triangles} triangles; the limit is {}", limits::TRIANGLES);
                document.ensure(triangles <= limits::TRIANGLES, &at, problem)?;
                jobs.push((json, at, needs, mesh.name.as_deref().unwrap_or_default()));
            }
        }
    }

    let (done, file_name) = (AtomicUsize::new(0), document.path.file_name().unwrap_or_default().to_string_lossy());
    let meshes = parallel::map(&jobs, |(json, at, needs, name)| {
        files.progress.report(document.path, 0.6..1.0, done.load(Relaxed), jobs.len())?;
        let mut mesh = primitive::read(document, buffers, json, at, *needs)?;
        mesh.name = format!("{file_name} {}", quoted(name)).trim_end().into();
        if let Some(prepare) = files.prepare.filter(|_| !mesh.triangles.is_empty()) {
            prepare(&mut mesh);
        }
        done.fetch_add(1, Relaxed);
        let joints = mesh.joints.as_flattened().iter().max().map_or(0, |last| usize::from(*last) + 1);
        Ok((Arc::new(mesh), joints))
    })?;
    let parts = |mut plan: Vec<(usize, usize)>| {
        plan.retain(|(job, _)| !meshes[*job].0.vertices.is_empty());
        let primitive = |&(job, material): &(usize, usize)| {
            Primitive::new(meshes[job].0.clone(), materials[material].material.clone())
        };
        Parts {
            primitives: plan.iter().map(primitive).collect(),
            materials: plan.iter().map(|(_, material)| *material).collect(),
            targets: plan.iter().map(|(job, _)| meshes[*job].0.morph_targets.len()).max().unwrap_or(0),
            joints: plan.iter().map(|(job, _)| meshes[*job].1).max().unwrap_or(0),
        }
    };
    Ok(plans.into_iter().map(parts).collect())
}
