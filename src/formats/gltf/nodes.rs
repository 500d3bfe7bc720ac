//! The node hierarchy, with its scenes, skins and instances.

use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};
use gltf_json::accessor::Type;
use serde::Deserialize;

use super::{accessor::Accessor, buffers::Buffers, document::Document, fittings, meshes::Parts};
use crate::{
    formats::Error,
    scene::{Light, Model, ModelScene, Node, Object, Skin, Transform},
};

#[derive(Deserialize)]
struct LightReference {
    light: usize,
}

#[derive(Deserialize)]
struct Instancing {
    attributes: InstanceAttributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct InstanceAttributes {
    translation: Option<usize>,
    rotation: Option<usize>,
    scale: Option<usize>,
}

/// All of a model but its clips.
pub(super) fn read(
    document: &Document,
    buffers: &Buffers,
    meshes: &[Parts],
    scenes: Vec<ModelScene>,
) -> Result<Model, Error> {
    let (root, lights, cameras) = (&document.root, fittings::lights(document)?, fittings::cameras(document));
    let scene = root.scene.map_or(0, |it| it.value());
    document.get(&scenes, scene, "scene")?;
    let skins = root.skins.iter().enumerate().map(|(index, json)| skin(document, buffers, json, index));
    let (skins, mut nodes, mut light_count) = (skins.collect::<Result<Vec<_>, _>>()?, Vec::new(), 0);
    for (index, json) in root.nodes.iter().enumerate() {
        let (at, mut node) = (&format!("nodes[{index}]"), placed(json));
        if let Some(camera) = json.camera {
            node.camera = document.get(&cameras, camera.value(), format_args!("{at}.camera"))?.clone();
            node.camera.iter_mut().filter(|it| it.name.is_empty()).for_each(|it| it.name = node.name.clone());
        }
        if let Some((reference, at)) = document.extension::<LightReference>(at, fittings::LIGHTS)? {
            node.light = Some(document.get(&lights, reference.light, format_args!("{at}.light"))?.clone());
            light_count += 1;
            let problem = format_args!("a model can have {} lights", Light::MAX_COUNT);
            document.ensure(light_count <= Light::MAX_COUNT, at, problem)?;
        }
        let names = [node.camera.as_ref().map(|it| &it.name), node.light.as_ref().map(|it| &it.name)];
        document.spend(names.into_iter().flatten().map(String::len).sum(), 1, at)?;
        if let Some(mesh) = json.mesh.map(|it| it.value()) {
            let parts = document.get(meshes, mesh, format_args!("{at}.mesh"))?;
            (node.primitives, node.instances) = (parts.primitives.clone(), instances(document, buffers, at)?);
            // What posing it will take.
            document.spend(node.instances.len().max(1), parts.primitives.len() * size_of::<Object>(), at)?;
            document.spend(parts.targets, 3 * size_of::<f32>(), at)?;
            let weights = json.weights.iter().chain(&root.meshes[mesh].weights).next().into_iter().flatten();
            node.morph_weights = weights.copied().chain(std::iter::repeat(0.0)).take(parts.targets).collect();
            if let Some(skin) = json.skin.map(|it| it.value()) {
                let joints = document.get(&skins, skin, format_args!("{at}.skin"))?.joints.len();
                let problem = format_args!("has {joints} joints, and meshes[{mesh}] uses {}", parts.joints);
                document.ensure(joints >= parts.joints, format_args!("{at}.skin"), problem)?;
                document.spend(joints, size_of::<Affine3A>(), at)?;
                node.skin = Some(skin);
            }
        }
        nodes.push(node);
    }
    Ok(Model { nodes, scenes, scene, skins, clips: Vec::new() })
}

fn rotation(xyzw: [f32; 4]) -> Quat {
    Quat::from_vec4(Vec4::from(xyzw).normalize_or(Vec4::W))
}

/// With its name, transform and children.
fn placed(json: &gltf_json::Node) -> Node {
    let mut node = Node {
        name: json.name.clone().unwrap_or_default(),
        children: json.children.iter().flatten().map(|child| child.value()).collect(),
        transform: Transform {
            translation: json.translation.map_or(Vec3::ZERO, Vec3::from),
            rotation: json.rotation.map_or(Quat::IDENTITY, |it| rotation(it.0)),
            scale: json.scale.map_or(Vec3::ONE, Vec3::from),
        },
        ..Node::default()
    };
    if let Some(matrix) =
        json.matrix.map(|it| Affine3A::from_mat4(Mat4::from_cols_array(&it))).filter(|it| *it != Affine3A::IDENTITY)
    {
        let (scale, turn, translation) = matrix.to_scale_rotation_translation();
        let parts = Transform { translation, rotation: rotation(turn.into()), scale };
        let again = Affine3A::from(parts).matrix3;
        match (0..3).all(|axis| again.col(axis).distance(matrix.matrix3.col(axis)) <= scale[axis].abs() * 1e-5) {
            true => node.transform = parts,
            false => (node.transform.translation, node.matrix) = (translation, Some(matrix)),
        }
    }
    node
}

/// The nodes that have no parent. Fails unless the nodes form a forest.
fn roots(document: &Document) -> Result<Vec<usize>, Error> {
    let nodes = &document.root.nodes;
    let children = |index: usize| nodes[index].children.iter().flatten().map(|child| child.value());
    let mut parents = vec![None; nodes.len()];
    for (index, (number, child)) in
        (0..nodes.len()).flat_map(|it| children(it).enumerate().map(move |child| (it, child)))
    {
        let at = format_args!("nodes[{index}].children[{number}]");
        if let Some(other) = document.get(&parents, child, at)? {
            let problem =
                format!("node {child} is already a child of node {other}; it has two parents or is in a cycle");
            return Err(document.error(at, problem));
        }
        parents[child] = Some(index);
    }
    let roots: Vec<_> = (0..nodes.len()).filter(|index| parents[*index].is_none()).collect();
    let mut stack = roots.clone();
    while let Some(index) = stack.pop() {
        parents[index] = None;
        stack.extend(children(index));
    }
    // What is left hangs from a cycle, and enough steps up from it end inside that.
    let stranded = parents.iter().position(Option::is_some);
    match std::iter::successors(stranded, |index| parents[*index]).nth(nodes.len()) {
        Some(index) => {
            Err(document.error(format!("nodes[{index}].children"), "the node is its own ancestor, in a cycle"))
        }
        None => Ok(roots),
    }
}

/// A file with no scene gets one of all its nodes.
pub(super) fn scenes(document: &Document) -> Result<Vec<ModelScene>, Error> {
    let roots = roots(document)?;
    if document.root.scenes.is_empty() {
        return Ok(vec![ModelScene { name: String::new(), roots }]);
    }
    let scene = |(index, json): (usize, &gltf_json::Scene)| {
        let roots = node_indices(document, &json.nodes, &format!("scenes[{index}].nodes"))?;
        Ok(ModelScene { name: json.name.clone().unwrap_or_default(), roots })
    };
    document.root.scenes.iter().enumerate().map(scene).collect()
}

fn node_indices(document: &Document, all: &[gltf_json::Index<gltf_json::Node>], at: &str) -> Result<Vec<usize>, Error> {
    let checked =
        |(number, index)| document.get(&document.root.nodes, index, format_args!("{at}[{number}]")).map(|_| index);
    all.iter().map(|index| index.value()).enumerate().map(checked).collect()
}

fn skin(document: &Document, buffers: &Buffers, json: &gltf_json::Skin, index: usize) -> Result<Skin, Error> {
    let joints = node_indices(document, &json.joints, &format!("skins[{index}].joints"))?;
    let mut inverse_bind_matrices = vec![Affine3A::IDENTITY; joints.len()];
    if let Some(accessor) = json.inverse_bind_matrices {
        let at = format!("skins[{index}].inverseBindMatrices");
        let matrices = Accessor::new(document, buffers, accessor.value(), &[Type::Mat4], &at)?;
        let problem = format_args!("has {} matrices for {} joints", matrices.count, joints.len());
        document.ensure(matrices.count >= joints.len(), at, problem)?;
        inverse_bind_matrices = matrices.read(None, |it| Affine3A::from_mat4(Mat4::from_cols_array(&it)))?;
        inverse_bind_matrices.truncate(joints.len());
    }
    Ok(Skin { name: json.name.clone().unwrap_or_default(), joints, inverse_bind_matrices })
}

/// `EXT_mesh_gpu_instancing`.
fn instances(document: &Document, buffers: &Buffers, at: &str) -> Result<Vec<Affine3A>, Error> {
    let Some((Instancing { attributes }, at)) = document.extension(at, "EXT_mesh_gpu_instancing")? else {
        return Ok(Vec::new());
    };
    let open = |index: Option<usize>, name: &str, kind: Type| {
        index
            .map(|it| Accessor::new(document, buffers, it, &[kind], format_args!("{at}.attributes.{name}")))
            .transpose()
    };
    let translations = open(attributes.translation, "TRANSLATION", Type::Vec3)?;
    let rotations = open(attributes.rotation, "ROTATION", Type::Vec4)?;
    let scales = open(attributes.scale, "SCALE", Type::Vec3)?;
    let counts: Vec<_> = [&translations, &rotations, &scales].into_iter().flatten().map(|it| it.count).collect();
    let count = counts.first().copied().unwrap_or(0);
    document.ensure(counts.iter().all(|it| *it == count), format_args!("{at}.attributes"), "their counts differ")?;
    document.spend(count, size_of::<Transform>() + size_of::<Affine3A>(), &at)?;
    let mut all = vec![Transform::default(); count];
    translations.map_or(Ok(()), |it| it.for_each(None, |at, it| all[at].translation = Vec3::from_array(it)))?;
    rotations.map_or(Ok(()), |it| it.for_each(None, |at, it| all[at].rotation = rotation(it)))?;
    scales.map_or(Ok(()), |it| it.for_each(None, |at, it| all[at].scale = Vec3::from_array(it)))?;
    Ok(all.into_iter().map(Affine3A::from).collect())
}
