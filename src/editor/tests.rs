//! Editing, saving, picking and moving about, with no window or device.

use std::{fs, path::Path};

use fastrand::Rng;
use glam::{Quat, Vec2, Vec3};
use tempfile::{TempDir, tempdir};

use super::*;
use crate::{
    formats::{
        Progress, load_obj, load_scene,
        schema::{LightKind, Paint, Shape},
        values::{Checked, Fraction, Rgba, Several},
    },
    scene::Camera,
};

const SCENE: &str = "# A yard.
version = 1
sun = { lux = 1e3 } # dim

[camera]
eye = [0, 0, 10]

# The first.
[[object]]
shape = 'sphere' # round
position = [ -2, 0, 0 ] # left

# The second.
[[object]]
mesh = 'models/pair.obj'
texture = 'models/dot.png'

[[light]] # A lamp.
candela = 5.000
";

fn yard(scene: &str) -> (TempDir, Editor) {
    let (folder, mut editor) = (tempdir().unwrap(), Editor::new(|_| ()));
    let path = |name| folder.path().join(name);
    let dot = crate::scene::Picture::new("dot", glam::UVec2::ONE, vec![[7; 4]]).unwrap();
    crate::formats::save_png(&dot, path("models/dot.png")).unwrap();
    fs::write(path("models/pair.obj"), "v 2 0 0\nv 3 0 0\nv 2 1 0\nv 3 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 2 4 3")
        .unwrap();
    fs::write(path("models/pair.mtl"), "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0").unwrap();
    fs::write(path("yard.toml"), scene).unwrap();
    editor.open(&path("yard.toml")).unwrap();
    (folder, editor)
}

fn moved(editor: &mut Editor, motion: Motion) {
    editor.transform(&editor.document().clone().file, motion).unwrap();
    editor.end_gesture();
}

fn saved_as(editor: &mut Editor, path: &Path) -> String {
    editor.save(path, &editor.scene().camera.clone()).unwrap();
    fs::read_to_string(path).unwrap()
}

#[test]
fn saving_keeps_comments_and_spelling_and_changes_only_what_was_edited() {
    let (folder, mut editor) = yard(SCENE);
    let path = folder.path().join("yard.toml");
    assert_eq!(saved_as(&mut editor, &path), SCENE);
    editor.select([Item::Object(0)]);
    moved(&mut editor, Motion::Move(Vec3::new(0.1, 0.2, 0.0)));
    assert!(editor.is_modified());
    assert_eq!(saved_as(&mut editor, &path), SCENE.replace("[ -2, 0, 0 ]", "[-1.9, 0.2, 0]"));
    editor.edit(|file, _| file.sun.get_or_insert_default().shadows = Some(false)).unwrap();
    let line = saved_as(&mut editor, &path).lines().nth(2).unwrap().replace(" ,", ",");
    assert_eq!(line, "sun = { lux = 1e3, shadows = false } # dim");
    editor.undo().unwrap();
    editor.delete().unwrap();
    let (start, end) = (SCENE.find("# The first").unwrap(), SCENE.find("# The second").unwrap());
    assert_eq!(saved_as(&mut editor, &path), [&SCENE[..start], &SCENE[end..]].concat());
    assert!(!editor.is_modified() && !editor.has_changed_on_disk());
    fs::File::options().write(true).open(&path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(editor.has_changed_on_disk());
}

fn edit_at_random(editor: &mut Editor, rng: &mut Rng) {
    let all = editor.items().flat_map(|item| [item].into_iter().chain(editor.children(item)));
    let items: Vec<_> = all.filter(|_| rng.u8(..3) == 0).collect();
    editor.select(items);
    let point = Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 4.0 - 1.0;
    let paint = Paint::default()
        .with_color(Rgba(Several::nearest(point.extend(0.5))))
        .with_roughness(Fraction::nearest(rng.f64()));
    match rng.u8(..12) {
        0 => editor.add_shape([Shape::Torus, Shape::Frustum][rng.usize(..2)], point, 1.0).unwrap(),
        1 => editor.add_light(LightKind::Spot, [point, Vec3::NEG_Y]).unwrap(),
        2 => editor.duplicate(true).unwrap(),
        3 => editor.delete().unwrap(),
        4 => moved(editor, Motion::Move(point)),
        5 => moved(editor, Motion::Turn { about: point, by: Quat::from_scaled_axis(point) }),
        6 => moved(editor, Motion::Scale { about: Vec3::ZERO, frame: Quat::IDENTITY, by: point }),
        7 => editor.paint([None, Some("b")][rng.usize(..2)], &paint).unwrap(),
        8 | 9 => {
            let (items, flag) = (editor.selection().to_vec(), [Flag::Hidden, Flag::Locked][rng.usize(..2)]);
            editor.set_flag(&items, flag, rng.bool()).unwrap()
        }
        10 => drop(editor.paste(&editor.copy().unwrap()).unwrap()),
        _ => editor.edit(|file, _| file.sun.get_or_insert_default().shadows = Some(rng.bool())).unwrap(),
    }
    editor.end_gesture();
}

#[test]
fn any_edits_are_saved_whole_in_any_folder_and_undone_and_redone_exactly() {
    let inline = "# A yard.\nversion = 1\nobject = [{ mesh = 'models/pair.obj', material = [{ name = 'a', unlit = true }] }]\nsun.lux = 3";
    for seed in 0..30 {
        let ((folder, mut editor), mut rng) = (yard([SCENE, inline][seed % 2]), Rng::with_seed(seed as u64));
        let mut seen = vec![format!("{:?}", editor.scene())];
        for _ in 0..12 {
            let steps = editor.past.len();
            edit_at_random(&mut editor, &mut rng);
            seen.extend((editor.past.len() > steps).then(|| format!("{:?}", editor.scene())));
        }
        let path = folder.path().join(["copy.toml", "deep/down/copy.toml", "models/copy.toml"][seed % 3]);
        let text = saved_as(&mut editor, &path);
        assert!(text.starts_with("# A yard.") && !text.contains(folder.path().to_str().unwrap()), "{text}");
        assert_eq!(&format!("{:?}", load_scene(&path).unwrap()), seen.last().unwrap(), "{text}");
        for before in seen.iter().rev().skip(1) {
            editor.undo().unwrap();
            assert_eq!(&format!("{:?}", editor.scene()), before);
        }
        assert!(!editor.can_undo());
        for after in &seen[1..] {
            editor.redo().unwrap();
            assert_eq!(&format!("{:?}", editor.scene()), after);
        }
        assert!(!editor.is_modified());
    }
}

#[test]
fn every_example_scene_is_the_same_when_saved_elsewhere() {
    let (folder, mut editor) = (tempdir().unwrap(), Editor::new(|_| ()));
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes")).unwrap() {
        editor.open(&entry.unwrap().path()).unwrap();
        saved_as(&mut editor, &folder.path().join("copy.toml"));
        assert_eq!(
            format!("{:?}", load_scene(folder.path().join("copy.toml")).unwrap()),
            format!("{:?}", editor.scene())
        );
        assert_eq!(editor.take_warnings(), [""; 0]);
    }
}

#[test]
fn one_material_of_a_model_can_be_painted_and_a_failed_edit_changes_nothing() {
    let (folder, mut editor) = yard(SCENE);
    let rough = |value| Paint::default().with_roughness(Fraction::nearest(value));
    let roughness = |editor: &Editor| editor.scene().scenery.iter().map(|it| it.material.roughness).collect::<Vec<_>>();
    editor.select([Item::Object(0), Item::Object(1)]);
    editor.paint(Some("b"), &rough(0.25)).unwrap();
    assert_eq!(roughness(&editor), [0.5, 0.5, 0.25]);
    editor.paint(None, &rough(1.0)).unwrap();
    let error = editor.paint(None, &rough(0.0).with_texture(Some("gone.png".into()))).unwrap_err();
    assert!(error.to_string().contains("gone.png") && roughness(&editor) == [1.0; 3]);
    // All of that was one gesture.
    editor.undo().unwrap();
    assert!(!editor.is_modified() && !editor.can_undo());

    editor.select([Item::Object(1)]);
    editor.export(&folder.path().join("part.obj"), true).unwrap();
    assert_eq!(load_obj(folder.path().join("part.obj")).unwrap().len(), 2);
}

#[test]
fn a_far_model_is_brought_to_the_origin_whole_and_loading_can_be_cancelled() {
    let (folder, mut editor) = yard(SCENE);
    let path = folder.path().join("far.obj");
    fs::write(&path, "v 500000.1 5400000.2 0\nv 500000.4 5400000.2 0\nv 500000.4 5400000.4 0\nf 1 2 3").unwrap();
    editor.import(&path, &Navigator::new(Camera::default())).unwrap();
    let bounds = editor.subject().unwrap();
    assert!(
        bounds.min.abs_diff_eq(Vec3::new(-0.15, 0.0, 0.0), 1e-6)
            && bounds.max.abs_diff_eq(Vec3::new(0.15, 0.2, 0.0), 1e-6)
    );
    editor.open(&path).unwrap();
    assert!(editor.subject().unwrap().center().length() < 0.5 && editor.path().is_none() && !editor.is_modified());

    let progress = Progress::default();
    progress.cancel();
    editor.watch(progress);
    assert!(editor.open(&path).unwrap_err().to_string().ends_with("loading was cancelled"));
}

fn sight_from(eye: Vec3) -> Sight {
    Sight::new(
        &Camera::default().with_eye(eye).with_target(Vec3::ZERO),
        Vec2::new(100.0, 20.0),
        Vec2::new(800.0, 600.0),
    )
}

#[test]
fn a_ray_picks_the_nearest_face_that_can_be_seen() {
    let (_folder, editor) = yard(SCENE);
    let (reach, item) = editor.cast(Vec3::new(-2.0, 0.3, 10.0), Vec3::NEG_Z).unwrap();
    assert!((reach - 9.6).abs() < 0.005 && item == Some(Item::Object(0)), "{reach}");
    let (sight, point) = (sight_from(Vec3::new(1.0, 4.0, 9.0)), Vec3::new(2.8, 0.8, 0.0));
    let (reach, item) = editor.cast(sight.eye, sight.ray(sight.project(point).unwrap()).1).unwrap();
    assert!((reach - point.distance(sight.eye)).abs() < 1e-4 && item.is_some_and(|it| editor.label(it) == "b"));
    assert!(
        editor.cast(point - Vec3::Z, Vec3::Z).is_none()
            && editor.cast(Vec3::new(-2.45, 0.45, 5.0), Vec3::NEG_Z).is_none()
    );
}

#[test]
fn a_handle_follows_the_pointer() {
    let (_folder, mut editor) = yard("version = 1\n[[object]]\nrotation = [0, 0, 90]");
    let sight = sight_from(Vec3::new(3.0, 4.0, 7.0));
    let length = sight.unit_at(Vec3::ZERO) * 90.0;
    editor.select([Item::Object(0)]);
    let mut drag = |tool, [from, to]: [Vec3; 2], snaps| {
        let grip = Gizmo::of(&editor, tool, sight, false).unwrap().grip(sight.project(from * length).unwrap()).unwrap();
        moved(&mut editor, grip.motion(sight.project(to * length).unwrap(), snaps).unwrap());
        let transform = editor.scene().scenery[0].transform;
        editor.undo().unwrap();
        [Vec3::ZERO, Vec3::X].map(|point| transform.transform_point3(point))
    };
    let is_near = |one: Vec3, other: Vec3| one.abs_diff_eq(other, 0.011);
    assert!(is_near(drag(Tool::Move, [Vec3::X * 0.8, Vec3::X * 2.8], false)[0], Vec3::X * 2.0 * length));
    assert!(is_near(
        drag(Tool::Move, [Vec3::new(0.5, 0.0, 0.5), Vec3::new(1.5, 0.0, -0.5)], false)[0],
        Vec3::new(length, 0.0, -length)
    ));
    assert_eq!(drag(Tool::Move, [Vec3::Y, Vec3::Y * (1.0 + 1.4 / length)], true)[0], Vec3::Y * 1.5);
    // The object's own X points up.
    assert!(is_near(drag(Tool::Scale, [Vec3::Y * 0.8, Vec3::Y * 2.4], false)[1], Vec3::Y * 3.0));
    let on_ring = |degrees: f32| Quat::from_rotation_z(degrees.to_radians()) * Vec3::X;
    assert!(is_near(drag(Tool::Turn, [on_ring(45.0), on_ring(103.0)], true)[1], on_ring(150.0)));
}

#[test]
fn fitting_shows_everything_and_orbiting_and_panning_hold_what_they_should() {
    let bounds = crate::scene::Bounds { min: Vec3::new(10.0, -3.0, 0.0), max: Vec3::new(50.0, 4.0, 2.0) };
    let mut view = Navigator::new(Camera::default());
    view.frame(bounds, 0.5);
    let (size, distance) = (Vec2::new(0.5, 1.0), view.distance());
    let place = |view: &Navigator, point| Sight::new(&view.camera, Vec2::ZERO, size).project(point).unwrap();
    for _ in 0..40 {
        view.turn(Vec2::new(0.4, 0.1));
        assert!([bounds.min, bounds.max].iter().all(|it| (place(&view, *it) / size - 0.5).abs().max_element() < 0.5));
        assert!(view.camera.target == bounds.center() && (view.distance() - distance).abs() < 0.01);
    }
    view.pan(Vec2::new(0.1, -0.2));
    assert!(place(&view, bounds.center()).abs_diff_eq(size / 2.0 + Vec2::new(0.1, -0.2), 1e-3));
}

#[test]
fn a_flying_camera_slides_along_walls_and_never_passes_one() {
    let (_folder, editor) = yard(
        "version = 1\n[[object]]\nshape = 'plane'\nscale = [4000, 1, 4000]\n[[object]]\nshape = 'prism'\nscale = [8, 8, -8]",
    );
    let slid = editor.slide(Vec3::new(50.0, 1.0, 0.0), 0.25, Vec3::new(30.0, -500.0, 0.0));
    assert!((0.25..0.3).contains(&slid.y) && (slid.x - 80.0).abs() < 0.01, "{slid}");

    let (mut view, mut rng) =
        (Navigator::new(Camera::default().with_eye(Vec3::Y).with_target(Vec3::new(0.0, 1.0, -9.0))), Rng::with_seed(1));
    let mut farthest = 0.0_f32;
    view.is_flying = true;
    for _ in 0..2000 {
        view.turn(Vec2::new(rng.f32() - 0.5, rng.f32() - 0.5));
        view.fly(Vec3::Z, rng.f32().powi(4) * 5.0, &editor);
        let eye = view.camera.eye;
        farthest = farthest.max(eye.with_y(0.0).length());
        assert!((0.24..3.76).contains(&eye.y) && farthest < 3.73, "{eye}");
    }
    view.collides = false;
    view.fly(Vec3::Z, 5.0, &editor);
    assert!(farthest > 3.6 && view.camera.eye.length() > 10.0);
}

#[test]
fn comments_outlive_an_emptied_dotted_table_and_an_edit_within_an_inline_list() {
    let list = "object = [\n  { position = [1, 0, 0] }, # one\n  { position = [2, 0, 0] }, # two\n]\n";
    let (folder, mut editor) = yard(&format!("version = 1 # mine\nenvironment.background = [0, 0, 1]\n{list}"));
    editor.edit(|file, _| file.environment.as_mut().unwrap().get_mut().background = None).unwrap();
    editor.select([Item::Object(1)]);
    editor.paint(None, &Paint::default().with_unlit(true)).unwrap();
    let text = saved_as(&mut editor, &folder.path().join("yard.toml"));
    assert!(
        ["# mine", "# one", "# two", "unlit"].iter().all(|it| text.contains(it)) && !text.contains("back"),
        "{text}"
    );
}

#[test]
fn a_scene_saves_whole_after_the_folder_that_it_came_from_has_gone() {
    let (folder, mut editor) = yard("version = 1");
    let path = |name| folder.path().join(name);
    fs::create_dir(path("old")).unwrap();
    fs::write(path("old/s.toml"), "version = 1\n[[object]]\nmesh = '../models/pair.obj'\n").unwrap();
    editor.open(&path("old/s.toml")).unwrap();
    let first = saved_as(&mut editor, &path("new/s.toml"));
    fs::remove_dir_all(path("old")).unwrap();
    assert_eq!(saved_as(&mut editor, &path("new/s.toml")), first);
}

#[test]
fn a_first_save_takes_the_view_for_the_camera_unless_one_has_been_placed() {
    let (folder, at) = (tempdir().unwrap(), |eye| Camera::default().with_eye(eye));
    for placed in [None, Some(Vec3::splat(3.0))] {
        let mut editor = Editor::new(|_| ());
        placed.into_iter().for_each(|eye| editor.set_camera(&at(eye)).unwrap());
        editor.save(&folder.path().join("s.toml"), &at(Vec3::ONE)).unwrap();
        assert_eq!(load_scene(folder.path().join("s.toml")).unwrap().camera.eye, placed.unwrap_or(Vec3::ONE));
    }
}

#[test]
fn a_node_of_two_materials_is_two_parts_that_still_morph_and_an_unknown_part_is_a_warning() {
    use crate::scene::{Channel, Clip, Material, Model, ModelScene, MorphTarget, Node, Primitive, Property};

    let mut mesh = crate::scene::Shape::Plane.mesh();
    mesh.morph_targets = vec![MorphTarget::default().with_positions(vec![Vec3::Y; mesh.vertices.len()])];
    let (mut model, mut node, mut scene, mut clip, mut rise) =
        (Model::default(), Node::default(), ModelScene::default(), Clip::default(), Channel::default());
    node.primitives =
        ["a", "b"].map(|it| Primitive::new(Arc::new(mesh.clone()), Material::default().with_name(it))).into();
    (rise.property, rise.times, rise.values) = (Property::MorphWeights, [0.0, 1.0].into(), [0.0, 1.0].into());
    (node.morph_weights, scene.roots, clip.channels) = (vec![0.0], vec![0], vec![rise]);
    (model.nodes, model.scenes, model.clips) = (vec![node], vec![scene], vec![clip]);
    let (folder, mut editor) = yard("version = 1");
    crate::formats::save_glb(&model, folder.path().join("m.glb")).unwrap();
    editor.paste("[[object]]\nmesh = 'm.glb'\npart = [{ name = 'a', hidden = true }, { name = 'c' }]").unwrap();
    assert!(matches!(&editor.take_warnings()[..], [only] if only.ends_with("has no part `c`")));

    let (mut playback, mut scene) = (Playback::new(Some(0), Some(0.5)), editor.scene().clone());
    playback.update(&editor, 0.0);
    playback.show(&mut scene);
    let [left] = &scene.actors[..] else { panic!("{:?}", scene.actors) };
    assert_eq!((left.material.name.as_deref(), left.posed_mesh().vertices[0].position.y), (Some("b"), 0.5));
}

#[test]
fn parts_keep_their_comments_flags_and_selection_when_a_model_gains_an_object() {
    let (folder, mut editor) = yard("version = 1");
    let path = |name| folder.path().join(name);
    let write = |objects: &[&str]| {
        let faces = objects.iter().map(|name| format!("o {name}\nusemtl a\nf 1 2 3\nusemtl b\nf 2 4 3\n"));
        fs::write(path("m.obj"), String::from_iter(faces) + "v 2 0 0\nv 3 0 0\nv 2 1 0\nv 3 1 0").unwrap();
    };
    write(&["Body", "Door"]);
    let [body, door] =
        ["Body", "Door b"].map(|name| format!("# On {name}.\n[[object.part]]\nname = '{name}'\nhidden = true\n"));
    let head = "version = 1\n[[object]]\nmesh = 'm.obj'\n";
    fs::write(path("s.toml"), [head, &body, &door].concat()).unwrap();
    editor.open(&path("s.toml")).unwrap();
    let parts = editor.children(Item::Object(0));
    editor.set_flag(&parts[..1], Flag::Hidden, false).unwrap();
    assert_eq!(saved_as(&mut editor, &path("s.toml")), [head, &door].concat());

    editor.select([parts[1]]);
    write(&["Hatch", "Body", "Door"]);
    editor.reload(false).unwrap();
    assert_eq!(editor.label(editor.selection()[0]), "Door");
    let drawn = editor.children(Item::Object(0)).into_iter().map(|part| editor.parts_of(part).len());
    assert_eq!(Vec::from_iter(drawn), [2, 2, 1]);
}
