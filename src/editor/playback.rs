//! What the viewer shows beyond the scene file: one model in a clip's pose, which is no edit.

use std::{ops::Range, sync::Arc};

use super::{
    Animator, Editor, Item,
    cast::{Member, cast_of},
};
use crate::scene::{Clip, Model, Object, Scene};

#[derive(Default)]
pub struct Playback {
    /// With none, the model is at rest.
    pub clip: Option<usize>,
    pub seconds: f32,
    pub is_playing: bool,
    /// The objects that have clips, and which of them the controls are for.
    cast: Vec<Member>,
    chosen: usize,
    /// The editor's scenery when `cast` was listed.
    source: Arc<[Object]>,
    /// The scenery without the parts in this range. It is kept, since the renderer goes by its identity.
    remainder: Option<(Range<usize>, Arc<[Object]>)>,
}

impl Playback {
    pub fn new(clip: Option<usize>, seconds: Option<f32>) -> Self {
        let is_playing = clip.is_some() && seconds.is_none();
        Self { clip, seconds: seconds.unwrap_or(0.0), is_playing, ..Self::default() }
    }

    /// Of the selected model, or else of the last one that had any.
    pub fn clips(&self) -> &[Clip] {
        self.cast.get(self.chosen).map_or(&[], |member| &member.model.clips)
    }

    pub fn current(&self) -> Option<&Clip> {
        self.clips().get(self.clip?)
    }

    /// Playing from rest starts the first clip.
    pub fn toggle(&mut self) {
        self.clip = self.clip.or((!self.clips().is_empty()).then_some(0));
        self.is_playing = !self.is_playing && self.clip.is_some();
    }

    /// Equal for equal poses of one scene.
    pub fn moment(&self) -> Option<(usize, usize, f32)> {
        self.clip.map(|clip| (self.chosen, clip, self.seconds))
    }

    /// Follows the editor's changes, and lets `seconds` pass.
    pub fn update(&mut self, editor: &Editor, seconds: f32) {
        let before = self.cast.get(self.chosen).map(|member| (member.item, member.model.clone()));
        if !Arc::ptr_eq(&self.source, &editor.scene().scenery) {
            self.cast = cast_of(editor.document(), &editor.built);
            (self.source, self.remainder) = (editor.scene().scenery.clone(), None);
        }
        let selected = editor.selection().last().and_then(|item| item.object()).map(Item::Object);
        let mut wanted = selected.iter().chain(before.as_ref().map(|(item, _)| item));
        self.chosen = wanted.find_map(|item| self.cast.iter().position(|member| member.item == *item)).unwrap_or(0);
        let member = self.cast.get(self.chosen);
        let names = |model: &Model| model.clips.iter().map(|clip| clip.name.clone()).collect::<Vec<_>>();
        let is_other = |one: &Arc<Model>, other: &Arc<Model>| !Arc::ptr_eq(one, other) && names(one) != names(other);
        if before.is_some_and(|(_, model)| member.is_none_or(|member| is_other(&member.model, &model))) {
            (self.clip, self.seconds, self.is_playing) = (None, 0.0, false);
        }
        let moving = member.filter(|_| self.clip.is_some()).map(|member| member.parts.clone());
        if self.remainder.as_ref().map(|(parts, _)| parts) != moving.as_ref() {
            let without = |parts: &Range<usize>| [&self.source[..parts.start], &self.source[parts.end..]].concat();
            self.remainder = moving.map(|parts| (parts.clone(), without(&parts).into()));
        }
        if let Some(clip) = self.current() {
            self.seconds = match self.is_playing {
                true => clip.looped((self.seconds + seconds).into()),
                false => self.seconds.min(clip.seconds),
            };
        }
    }

    /// Moves the posed model from the scenery to the end of the actors. `scene` is the editor's at the last update.
    pub fn show(&self, scene: &mut Scene) {
        scene.scenery = self.remainder.as_ref().map_or(&self.source, |(_, rest)| rest).clone();
        let Some((member, clip)) = self.cast.get(self.chosen).zip(self.clip) else { return };
        let mut actors = self.source[member.parts.clone()].to_vec();
        let animator = Animator { model: member.model.clone(), clip, placement: member.placement };
        animator.pose(self.seconds, &mut actors, &mut scene.lights[member.first_light..]);
        scene.actors.extend(actors);
    }
}

#[test]
fn a_clip_plays_on_the_selected_model_with_its_light_and_leaves_the_scenery_alone() {
    use glam::{Affine3A, Vec3};

    use crate::{
        formats::{model_of, save_glb},
        scene::{Channel, Light, Material, Shape},
    };

    let cube = Object::new(Arc::new(Shape::Cube.mesh()), Material::default(), Affine3A::IDENTITY);
    let mut model = model_of(&Scene::default().with_lights([Light::default()]).with_scenery([cube]));
    let rise = |node| {
        let mut it = Channel::default();
        (it.node, it.times, it.values) = (node, [0.0, 2.0].into(), [0.0, 0.0, 0.0, 0.0, 4.0, 0.0].into());
        it
    };
    model.nodes.iter_mut().for_each(|node| node.matrix = None);
    model.clips.push(Clip::default());
    model.clips[0].channels = (0..model.nodes.len()).map(rise).collect();
    let folder = tempfile::tempdir().unwrap();
    save_glb(&model, folder.path().join("m.glb")).unwrap();
    let text = "version = 1\nobject = [{ mesh = 'm.glb' }, { mesh = 'm.glb', position = [9, 0, 0], roughness = 1 }]";
    std::fs::write(folder.path().join("s.toml"), text).unwrap();
    let (mut editor, mut playback) = (Editor::new(|_| ()), Playback::default());
    editor.open(&folder.path().join("s.toml")).unwrap();
    editor.select([Item::Object(1)]);
    playback.update(&editor, 1.0);
    playback.toggle();

    let [first, looped] = [0.5, 2.5].map(|seconds| {
        playback.update(&editor, seconds);
        let mut scene = editor.scene().clone();
        playback.show(&mut scene);
        scene
    });
    for (scene, place) in [(&first, Vec3::new(9.0, 1.0, 0.0)), (&looped, Vec3::new(9.0, 2.0, 0.0))] {
        assert_eq!((scene.scenery.len(), scene.actors.len(), scene.actors[0].material.roughness), (1, 1, 1.0));
        assert_eq!([scene.actors[0].transform.translation.into(), scene.lights[1].position], [place; 2]);
        assert_eq!(scene.lights[0].position, Light::default().position);
    }
    assert!(Arc::ptr_eq(&first.scenery, &looped.scenery) && !editor.is_modified());
}
