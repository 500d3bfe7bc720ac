//! Loads glTF models with Bevy's own loader, and plays their clips.

use std::{thread, time::Duration};

use bevy::{
    animation::{AnimatedBy, AnimationTargetId},
    asset::RecursiveDependencyLoadState,
    camera::{
        primitives::Aabb,
        visibility::{DynamicSkinnedMeshBounds, VisibilityClass},
    },
    gltf::{Gltf, GltfMaterialName, GltfMeshName, GltfSceneName},
    mesh::skinning::SkinnedMesh,
    prelude::*,
    transform::components::TransformTreeChanged,
};

use crate::{
    Result, in_file,
    scene::{Object, Scene},
};

/// Returns once the scene's glTF objects are in the world. They keep their own materials.
pub fn spawn(app: &mut App, scene: &Scene, animation: Option<&str>) -> Result<()> {
    if animation.is_some() && !scene.objects.iter().any(Object::is_gltf) {
        return Err("--animation needs a glTF model in the scene".into());
    }
    register_components(app);
    for object in scene.objects.iter().filter(|object| object.is_gltf()) {
        spawn_one(app, object, animation).map_err(in_file(&object.mesh))?;
    }
    Ok(())
}

/// The local transforms of all that a clip could move.
pub fn joints(world: &mut World) -> Vec<Transform> {
    world.query_filtered::<&Transform, With<AnimationTargetId>>().iter(world).copied().collect()
}

fn spawn_one(app: &mut App, object: &Object, animation: Option<&str>) -> Result<()> {
    let handle = load(app, object)?;
    let gltf = app.world().resource::<Assets<Gltf>>().get(&handle).ok_or("was not loaded")?;
    let nodes = gltf.default_scene.clone().ok_or("has no default scene")?;
    let clip = animation.map(|name| gltf.named_animations.get(name).cloned().ok_or(format!("has no clip `{name}`")));
    let clip = clip.transpose()?;
    let root = app.world_mut().spawn((WorldAssetRoot(nodes), object.transform())).id();
    app.update();

    let world = app.world_mut();
    let members: Vec<Entity> = world.query::<&Children>().query(world).iter_descendants(root).collect();
    if members.is_empty() {
        return Err("was not spawned".into());
    }
    let Some(clip) = clip else { return Ok(()) };
    let (graph, node) = AnimationGraph::from_clip(clip);
    let graph = world.add_asset(graph);
    for member in members {
        let mut member = world.entity_mut(member);
        if let Some(mut player) = member.get_mut::<AnimationPlayer>() {
            player.play(node).repeat();
            member.insert(AnimationGraphHandle(graph.clone()));
        }
    }
    Ok(())
}

fn load(app: &mut App, object: &Object) -> Result<Handle<Gltf>> {
    let server = app.world().resource::<AssetServer>().clone();
    let handle: Handle<Gltf> = server.load(object.mesh.clone());
    loop {
        app.update();
        match server.recursive_dependency_load_state(&handle) {
            RecursiveDependencyLoadState::Loaded => return Ok(handle),
            RecursiveDependencyLoadState::Failed(error) => return Err(error.to_string().into()),
            _ => thread::sleep(Duration::from_millis(5)),
        }
    }
}

/// A model is spawned by reflection, and Bevy is built without the feature that registers every type.
fn register_components(app: &mut App) {
    app.register_type::<Name>()
        .register_type::<ChildOf>()
        .register_type::<Children>()
        .register_type::<Transform>()
        .register_type::<GlobalTransform>()
        .register_type::<TransformTreeChanged>()
        .register_type::<Visibility>()
        .register_type::<InheritedVisibility>()
        .register_type::<ViewVisibility>()
        .register_type::<VisibilityClass>()
        .register_type::<Aabb>()
        .register_type::<Mesh3d>()
        .register_type::<MeshMaterial3d<StandardMaterial>>()
        .register_type::<SkinnedMesh>()
        .register_type::<DynamicSkinnedMeshBounds>()
        .register_type::<AnimationPlayer>()
        .register_type::<AnimationTargetId>()
        .register_type::<AnimatedBy>()
        .register_type::<GltfSceneName>()
        .register_type::<GltfMeshName>()
        .register_type::<GltfMaterialName>();
}
