//! Nodes, scenes and skins. A model's nodes keep their indices, and any that glTF needs besides come after them.

use glam::{Mat4, Quat, Vec3, Vec4};
use serde_json::{Value, json};

use super::{
    decompose::decompose,
    fittings,
    meshes::Meshes,
    output::{INSTANCING, LIGHTS, Output},
};
use crate::scene::{Model, Node, Primitive, Skin, Transform};

/// Returns, for each of the model's nodes, the written nodes that take its morph weights.
pub(super) fn write(out: &mut Output, meshes: &mut Meshes, model: &Model) -> Result<Vec<Vec<usize>>, String> {
    let count = model.nodes.len();
    let roots = model.scenes.iter().flat_map(|scene| &scene.roots);
    let joints = model.skins.iter().flat_map(|skin| &skin.joints);
    if let Some(index) =
        model.nodes.iter().flat_map(|it| &it.children).chain(roots).chain(joints).find(|it| **it >= count)
    {
        return Err(format!("the model refers to node {index}, and has only {count}"));
    }
    // What stands for each node among its parent's children: itself, or the other half of its shear.
    let (mut written, mut outermost) = (vec![Value::Null; count], Vec::from_iter(0..count));
    for (index, node) in model.nodes.iter().enumerate() {
        let (mut transform, shear) = node.matrix.map_or((node.transform, None), decompose);
        if let Some(rotation) = shear {
            outermost[index] = written.len();
            written.push(placed(&node.name, transform));
            written[outermost[index]]["children"] = json!([index]);
            transform = Transform { rotation, ..Transform::default() };
        }
        written[index] = placed(&node.name, transform);
    }
    let (mut morphed, mut skins) = (vec![Vec::new(); count], vec![None; model.skins.len()]);
    for (index, node) in model.nodes.iter().enumerate() {
        let mut children: Vec<_> = node.children.iter().map(|child| outermost[*child]).collect();
        let skin = node.skin.filter(|skin| model.skins.get(*skin).is_some_and(|it| !it.joints.is_empty()));
        // A skin binds all of a node's mesh, so parts that have no joints need a node of their own.
        let (bound, free): (Vec<_>, Vec<_>) =
            node.primitives.iter().partition(|part| skin.is_some() && !part.mesh.joints.is_empty());
        for (parts, skin) in [(bound, skin), (free, None)] {
            let joints = skin.map(|skin| model.skins[skin].joints.len());
            let mut carrier = index;
            let Some(mesh) = carried(out, meshes, node, &parts, joints).map_err(|it| format!("node {index}: {it}"))?
            else {
                continue;
            };
            if !written[index]["mesh"].is_null() {
                carrier = written.len();
                children.push(carrier);
                written.push(placed(&node.name, Transform::default()));
            }
            mesh.into_iter().for_each(|(key, value)| written[carrier][key] = value);
            morphed[index].extend((!node.morph_weights.is_empty()).then_some(carrier));
            if let Some(skin) = skin {
                skins[skin] = Some(skins[skin].map_or_else(|| write_skin(out, &model.skins[skin]), Ok)?);
                written[carrier]["skin"] = skins[skin].into();
            }
        }
        let json = &mut written[index];
        json["children"] = children.into();
        json["camera"] = node.camera.as_ref().map(|it| out.share("cameras", fittings::camera(it))).into();
        if let Some(light) = &node.light {
            json["extensions"][LIGHTS] = json!({ "light": out.share("lights", fittings::light(light)) });
        }
    }
    written.into_iter().for_each(|node| _ = out.push("nodes", node));
    for scene in &model.scenes {
        let roots: Vec<_> = scene.roots.iter().map(|root| outermost[*root]).collect();
        out.push("scenes", json!({ "name": scene.name, "nodes": roots }));
    }
    Ok(morphed)
}

fn placed(name: &str, Transform { translation, rotation, scale }: Transform) -> Value {
    let unit = Vec4::from(rotation).normalize_or(Vec4::W).clamp(Vec4::NEG_ONE, Vec4::ONE);
    json!({
        "name": name,
        "translation": (translation != Vec3::ZERO).then_some(translation),
        "rotation": (rotation != Quat::IDENTITY).then_some(unit),
        "scale": (scale != Vec3::ONE).then_some(scale),
    })
}

/// The members that have a node draw `parts`, if they have anything to draw.
fn carried(
    out: &mut Output,
    meshes: &mut Meshes,
    node: &Node,
    parts: &[&Primitive],
    joints: Option<usize>,
) -> Result<Option<[(&'static str, Value); 3]>, String> {
    let Some(mesh) = meshes.write(out, parts, node.morph_weights.len(), joints)? else { return Ok(None) };
    let weights = node.morph_weights.iter().any(|weight| *weight != 0.0).then_some(&node.morph_weights);
    let instancing = (!node.instances.is_empty()).then(|| instances(out, node)).transpose()?;
    Ok(Some([("mesh", mesh.into()), ("weights", json!(weights)), ("extensions", json!({ INSTANCING: instancing }))]))
}

fn instances(out: &mut Output, node: &Node) -> Result<Value, String> {
    let all = node.instances.iter().map(|matrix| Some(decompose(*matrix)).filter(|(_, shear)| shear.is_none()));
    let all: Vec<_> = all.collect::<Option<_>>().ok_or("an instance is sheared, which glTF cannot hold")?;
    let translations: Vec<_> = all.iter().flat_map(|(it, _)| it.translation.to_array()).collect();
    let rotations: Vec<_> = all.iter().flat_map(|(it, _)| it.rotation.to_array()).collect();
    let scales: Vec<_> = all.iter().flat_map(|(it, _)| it.scale.to_array()).collect();
    Ok(json!({ "attributes": {
        "TRANSLATION": out.floats(&translations, 3, None)?,
        "ROTATION": out.floats(&rotations, 4, None)?,
        "SCALE": out.floats(&scales, 3, None)?,
    } }))
}

fn write_skin(out: &mut Output, skin: &Skin) -> Result<usize, String> {
    let matrix =
        |joint: usize| Mat4::from(skin.inverse_bind_matrices.get(joint).copied().unwrap_or_default()).to_cols_array();
    let matrices = out.floats(&(0..skin.joints.len()).flat_map(matrix).collect::<Vec<_>>(), 16, None)?;
    Ok(out.push("skins", json!({ "name": skin.name, "joints": skin.joints, "inverseBindMatrices": matrices })))
}
