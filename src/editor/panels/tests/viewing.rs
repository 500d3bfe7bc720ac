//! The floor, the grid, the views and the wireframe.

use egui::PointerButton::{Middle, Primary};

use super::*;
use crate::{
    formats::{load_model, load_obj, load_scene, schema::Shape},
    scene::Projection,
};

#[test]
fn the_floor_is_saved_and_drawn_but_not_selected_framed_or_exported() {
    let mut user = User::new();
    user.click_at(NONE, user.spot(0.0, 0.0, 0.0));
    user.press(NONE, Key::F);
    assert!(user.selected().is_empty() && user.desk.view.distance() < 40.0 && user.sees("grid 1 m"));
    user.run(Command::AddShape(Shape::Cube));
    assert_eq!(user.places(), [[0.0, 0.5, 0.0]]);
    user.run(Command::SaveTo(user.path("s.toml"), None));
    assert_eq!(load_scene(user.path("s.toml")).unwrap().scenery.len(), 2);
    ["out.obj", "out.glb"].into_iter().for_each(|name| user.desk.editor.export(&user.path(name), false).unwrap());
    let model = load_model(user.path("out.glb")).unwrap();
    for objects in [load_obj(user.path("out.obj")).unwrap(), model.objects(&model.rest_pose())] {
        assert_eq!(objects.iter().map(|it| it.mesh.triangles.len()).sum::<usize>(), 12);
    }
}

#[test]
fn a_released_scenes_floor_object_is_not_framed_and_can_become_the_floor() {
    let mut user = User::with(include_str!("../../../../tests/released/scene.toml"));
    user.press(SHIFT, Key::G);
    user.click("Floor");
    user.press(NONE, Key::F);
    assert!(user.desk.view.distance() < 30.0 && user.sees("grid 1 m"));
    let look = |user: &User, at: usize| {
        let floor = &user.desk.editor.scene().scenery[at];
        (floor.transform.x_axis, floor.transform.translation, floor.material.color, floor.material.roughness)
    };
    let before = look(&user, 0);
    user.click("Make it the world's floor");
    assert_eq!((user.places().len(), look(&user, 2)), (2, before));
}

#[test]
fn the_compass_and_the_keypad_give_orthographic_views_in_which_picking_works() {
    let mut user = User::with(ROW);
    user.click("X");
    let camera = user.desk.scene().camera;
    assert!(
        camera.axes()[2] == Vec3::NEG_X && camera.projection != Projection::Perspective && user.sees("Right, ortho")
    );
    user.click("X");
    assert!(user.sees("Left, ortho"));
    user.click_at(NONE, user.spot(0.0, 0.3, 0.3));
    assert_eq!(user.selected(), "Cube");
    // However close the view, nothing is behind the eye.
    user.desk.view.zoom(20.0);
    assert!(user.desk.scene().camera.eye.x < -3.5);
    user.desk.view.zoom(-20.0);

    assert!(user.desk.press_keypad('7', false));
    user.wait(1.0);
    assert_eq!(user.desk.scene().camera.axes(), [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y]);
    assert!(user.spot(3.0, 5.0, 0.0).distance(user.spot(3.0, -5.0, 0.0)) < 1e-3);
    let handle = user.spot(-3.0, 0.0, 0.0) + vec2(0.0, 70.0);
    user.drag(Primary, NONE, handle, handle + (user.spot(1.0, 0.0, 2.0) - user.spot(0.0, 0.0, 0.0)));
    assert_eq!(user.places()[0], [-3.0, 0.0, 2.0]);
    // Turning away brings perspective back, unless it was turned off.
    let turn = |user: &mut User| {
        user.drag(Middle, NONE, user.spot(0.0, 0.0, 0.0), user.spot(0.0, 0.0, 0.0) - vec2(50.0, 50.0))
    };
    turn(&mut user);
    user.click("Perspective");
    turn(&mut user);
    assert!(user.sees("Orthographic"));
}

#[test]
fn a_middle_drag_orbits_and_with_shift_pans() {
    let mut user = User::with(ROW);
    let from = user.spot(0.0, 3.0, 0.0);
    user.drag(Middle, NONE, from, from + vec2(100.0, 0.0));
    let turned = user.desk.view.camera;
    assert!(turned.target == Vec3::ZERO && turned.eye.x < -3.0 && (turned.eye.length() - 10.0).abs() < 1e-3);
    let origin = user.spot(0.0, 0.0, 0.0);
    user.drag(Middle, SHIFT, from, from + vec2(100.0, 40.0));
    assert!(user.spot(0.0, 0.0, 0.0).distance(origin + vec2(100.0, 40.0)) < 0.5);
}

#[test]
fn the_wireframe_has_each_edge_once_and_is_no_edit() {
    let mut user = User::with(&format!("{ROW}[floor]"));
    user.click("Cube 2");
    user.press(NONE, Key::Z);
    let [first, second] = [user.desk.scene(), user.desk.scene()];
    // Six squares, each with a diagonal.
    let counts: Vec<_> = first.scenery.iter().map(|it| (it.mesh.lines.len(), it.mesh.triangles.len())).collect();
    assert!(counts == [(30, 0); 3] && first.scenery[0].material.color != first.scenery[1].material.color);
    assert!(Arc::ptr_eq(&first.scenery, &second.scenery) && !user.desk.editor.is_modified());
}

#[test]
fn a_model_is_framed_without_its_strays_and_keeps_its_shadow_from_afar() {
    let mut user = User::new();
    let sheet = (0..=400).map(|at| format!("v {} {} 0\n", f64::from(at / 2) / 200.0, at % 2));
    let faces = (1..400).map(|at| format!("f {at} {} {}\n", at + 1, at + 2));
    let stray = "v 9000 0 0\nv 9000.01 0 0\nv 9000 0.01 0\nf -3 -2 -1\n";
    fs::write(user.path("m.obj"), sheet.chain(faces).collect::<String>() + stray).unwrap();
    user.run(Command::OpenFile(user.path("m.obj")));
    user.press(NONE, Key::F);
    assert!(user.desk.view.camera.target.abs_diff_eq(Vec3::new(0.5, 0.5, 0.0), 0.01));
    user.desk.view.zoom(-15.0);
    user.run(Command::SaveTo(user.path("s.toml"), None));
    user.desk.view.zoom(-5.0);
    for scene in [user.desk.scene(), load_scene(user.path("s.toml")).unwrap()] {
        assert!(scene.overrides.shadow_distance.unwrap() > scene.camera.eye.length() + 1.0);
    }
}

#[test]
fn the_flight_keys_fly_while_the_right_button_is_held() {
    let mut user = User::with(ROW);
    user.click("Cube");
    let pos = user.spot(0.0, 3.0, 0.0);
    let button = |pressed| Event::PointerButton { pos, button: PointerButton::Secondary, pressed, modifiers: NONE };
    [Event::PointerMoved(pos), button(true)].into_iter().for_each(|event| user.frame(vec![event]));
    user.press(NONE, Key::S);
    user.frame(vec![button(false)]);
    user.wait(1.0);
    assert!(user.desk.view.camera.eye.z > 10.0 && !user.desk.view.is_flying);
    assert!(user.desk.viewport.drag.is_none() && !user.sees("Duplicate"));
}
