//! Selecting, naming, placing, moving and copying.

use egui::PointerButton::{Primary, Secondary};

use super::*;
use crate::formats::{
    load_model, load_scene,
    schema::{LightKind, Shape},
};

#[test]
fn no_two_items_are_called_the_same() {
    let mut user = User::with(ROW);
    user.run(Command::AddShape(Shape::Cube));
    user.press(CONTROL, Key::D);
    user.run(Command::AddLight(LightKind::Point));
    user.press(NONE, Key::F2);
    user.enter("Cube");
    assert_eq!(user.labels(user.desk.editor.items()), "Cube, Cube 2, Cube 3, Cube 4, Cube 5, Cube 6");
    user.press(NONE, Key::F2);
    user.enter("Lamp");
    assert_eq!(user.selected(), "Lamp");
}

#[test]
fn new_lights_and_shapes_land_in_the_open() {
    // A block that fills the view, and a room with the eye in it and a low ceiling.
    let block = "camera.eye = [2, 3, 12]\n[floor]\nposition = [0, -4, 0]\n[[object]]\nscale = [8, 8, 8]";
    let room =
        "camera = { eye = [0, 0, 4], target = [0, 0, -9] }\n[[object]]\nscale = [4, 1.2, 10]\ndouble_sided = true";
    for (scene, half, is_indoors) in [(block, Vec3::splat(4.0), false), (room, Vec3::new(2.0, 0.6, 5.0), true)] {
        let mut user = User::with(&format!("version = 1\n{scene}"));
        for kind in [LightKind::Point, LightKind::Spot, LightKind::Point] {
            user.run(Command::AddLight(kind));
        }
        let places: Vec<_> = user.desk.editor.lights().iter().map(|light| light.position).collect();
        for (index, place) in places.iter().enumerate() {
            let outside = (place.abs() - half).max_element();
            assert!(if is_indoors { outside < -0.05 } else { outside > 0.2 }, "{place}");
            assert!(
                !places[..index].contains(place)
                    && user.desk.picture_area().contains(user.spot(place.x, place.y, place.z))
            );
        }
        if !is_indoors {
            (0..3).for_each(|_| user.run(Command::AddShape(Shape::Cube)));
            let cubes: Vec<_> = user.places().into_iter().skip(1).map(Vec3::from).collect();
            for (index, cube) in cubes.iter().enumerate() {
                assert!(cube.abs().max_element() >= 4.5, "{cubes:?}");
                assert!(cubes[..index].iter().all(|it| (it - cube).abs().max_element() >= 1.0), "{cubes:?}");
            }
        }
    }
}

#[test]
fn a_box_selects_what_it_touches_and_shift_selects_a_range_of_the_tree() {
    let mut user = User::with(&format!("{ROW}[floor]\n[[light]]\nposition = [3, 2, 0]"));
    let eye = user.desk.view.camera.eye;
    user.drag(Primary, CONTROL, user.spot(0.3, 0.3, 0.0), user.spot(3.5, 2.5, 0.0));
    assert_eq!(user.selected(), "Cube 2, Cube 3, Point light");
    user.press(NONE, Key::B);
    user.drag(Primary, CONTROL, user.spot(4.0, -1.0, 0.0), user.spot(2.9, 0.0, 0.0));
    user.drag(Primary, SHIFT, user.spot(-4.0, -1.0, 0.0), user.spot(-2.9, 0.0, 0.0));
    assert_eq!(user.selected(), "Cube 2, Point light, Cube");
    user.drag(Primary, NONE, user.spot(-2.0, 1.0, 0.0), user.spot(-1.0, 2.0, 0.0));
    assert_eq!((user.selected(), user.desk.view.camera.eye), (String::new(), eye));

    user.click("Cube 2");
    user.click_at(SHIFT, user.find("Point light").center());
    assert_eq!(user.selected(), "Cube 3, Point light, Cube 2");
    user.click_at(CONTROL, user.find("Cube 3").center());
    assert_eq!(user.selected(), "Point light, Cube 2");
}

#[test]
fn a_right_click_selects_and_offers_a_menu() {
    let mut user = User::with(ROW);
    user.stroke(Secondary, NONE, &[user.spot(-3.0, 0.0, 0.0)]);
    user.wait(1.0);
    user.click("Delete");
    assert_eq!(user.places(), [[0.0; 3], [3.0, 0.0, 0.0]]);
    user.press(SHIFT, Key::A);
    user.click("Torus");
    assert_eq!(user.selected(), "Torus");
}

#[test]
fn keys_move_turn_and_scale_along_the_worlds_axes_or_local_ones() {
    let mut user = User::with("version = 1\ncamera.eye = [0, 0, 10]\n[[object]]\nrotation = [0, 0, 90]");
    user.click("Cube");
    let by_keys = |user: &mut User, keys: [Key; 2], amount| {
        keys.into_iter().for_each(|key| user.press(NONE, key));
        user.enter(amount);
    };
    by_keys(&mut user, [Key::G, Key::X], "2");
    user.press(NONE, Key::T);
    by_keys(&mut user, [Key::G, Key::X], "1.5");
    assert_eq!(user.places(), [[2.0, 1.5, 0.0]]);
    // Its own Y handle points left.
    let handle = user.spot(2.0, 1.5, 0.0) - vec2(70.0, 0.0);
    user.drag(Primary, NONE, handle, handle + (user.spot(1.0, 1.5, 0.0) - user.spot(2.0, 1.5, 0.0)));
    assert_eq!(user.places(), [[1.0, 1.5, 0.0]]);
    by_keys(&mut user, [Key::S, Key::X], "3");
    by_keys(&mut user, [Key::R, Key::Z], "90");
    assert!(user.desk.editor.scene().scenery[0].transform.x_axis.abs_diff_eq(glam::Vec3A::NEG_X * 3.0, 1e-4));

    // The pointer leads, a right-click calls it off with no menu, and a click ends it and selects nothing else.
    for (button, place) in [(Secondary, [1.0, 1.5, 0.0]), (Primary, [0.0, 0.0, 0.0])] {
        user.frame(vec![Event::PointerMoved(user.spot(0.0, 0.0, 0.0))]);
        user.press(NONE, Key::G);
        user.stroke(button, NONE, &[user.spot(-1.0, -1.5, 0.0)]);
        user.wait(1.0);
        assert_eq!((user.places(), user.selected(), user.sees("Duplicate")), (vec![place], "Cube".into(), false));
    }
    (0..5).for_each(|_| user.press(CONTROL, Key::Z));
    assert_eq!(user.places(), [[2.0, 0.0, 0.0]]);
}

#[test]
fn a_models_parts_are_a_tree_and_can_be_selected_moved_painted_hidden_and_locked() {
    let mut user = User::with(CART);
    user.click_at(NONE, user.spot(2.6, -0.8, 0.0));
    assert!(user.selected() == "cart" && !user.sees("Axle"));
    (0..2).for_each(|_| user.stroke(Primary, NONE, &[user.spot(2.6, -0.8, 0.0)]));
    user.wait(1.0);
    assert!(user.selected() == "Wheel 2" && user.find("Wheel 2").left() > user.find("Axle").left());
    // It hangs from an axle that is twice the size.
    [Key::G, Key::Y].into_iter().for_each(|key| user.press(NONE, key));
    user.enter("3");
    assert_eq!(user.places(), [[0.0; 3], [-2.0, 0.0, 0.0], [2.0, 3.0, 0.0]]);
    user.click("#FFFFFF");
    user.enter("f00");
    let greens: Vec<_> = user.desk.editor.scene().scenery.iter().map(|it| it.material.color.y).collect();
    assert_eq!(greens, [1.0, 0.0, 0.0]);

    let icon = |user: &User, row, from_right: f32| {
        Pos2::new(user.desk.picture_area().left() - from_right, user.find(row).center().y)
    };
    user.click_at(NONE, icon(&user, "Axle", 44.0));
    user.click_at(NONE, icon(&user, "Body", 24.0));
    assert_eq!(user.places(), [[0.0; 3], [-2.0, 0.0, 0.0]]);
    user.click_at(NONE, user.spot(0.0, 0.0, 0.0));
    assert_eq!(user.selected(), "");
    user.click("Body");
    [Key::Delete, Key::G].into_iter().for_each(|key| user.press(NONE, key));
    assert!(user.places().len() == 2 && user.desk.viewport.drag.is_none());

    user.press(CONTROL, Key::S);
    assert_eq!(load_scene(user.path("s.toml")).unwrap().scenery.len(), 2);
    user.desk.editor.export(&user.path("out.glb"), false).unwrap();
    let exported = load_model(user.path("out.glb")).unwrap();
    assert_eq!(exported.objects(&exported.rest_pose()).len(), 2);
    user.press(Modifiers::ALT, Key::H);
    user.click("Wheel");
    user.press(SHIFT, Key::H);
    assert_eq!(user.places(), [[-2.0, 0.0, 0.0]]);
    user.press(CONTROL, Key::Z);
    assert_eq!(user.places()[2], [2.0, 3.0, 0.0]);
}

#[test]
fn a_hidden_light_gives_none_and_is_not_exported() {
    let mut user = User::with(&format!("{ROW}[[light]]\ncandela = 7"));
    user.click("Point light");
    user.press(NONE, Key::H);
    user.desk.editor.export(&user.path("out.glb"), false).unwrap();
    let exported = load_model(user.path("out.glb")).unwrap();
    assert!(user.desk.scene().lights[0].candela == 0.0 && exported.lights(&exported.rest_pose()).is_empty());
    user.press(Modifiers::ALT, Key::H);
    assert_eq!(user.desk.scene().lights[0].candela, 7.0);
}

#[test]
fn what_is_copied_pastes_into_a_scene_in_another_folder() {
    let mut user = User::with(&format!("{CART}[[light]]\nname = 'Lamp'"));
    user.desk.editor.select([Item::Part(0, 3), Item::Light(0)]);
    user.frame(vec![Event::Copy]);
    let mut other = User::with(ROW);
    fs::remove_file(other.path("cart.glb")).unwrap();
    for text in [&user.clipboard, &user.clipboard, "a shopping list", "[[object]]\nshape = 'cone'"] {
        other.frame(vec![Event::Paste(text.into())]);
        other.wait(1.0);
    }
    assert_eq!(other.labels(other.desk.editor.items()), "Cube, Cube 2, Cube 3, Wheel 2, Wheel 3, Cone, Lamp, Lamp 2");
    other.frame(vec![Event::Cut]);
    assert!(other.clipboard.contains("cone") && other.places()[3..] == [[2.0, 0.0, 0.0]; 2]);
    other.press(CONTROL, Key::S);
    assert!(fs::read_to_string(other.path("s.toml")).unwrap().contains("\"../"));
    assert_eq!(load_scene(other.path("s.toml")).unwrap().scenery.len(), 5);
    other.frame(vec![Event::Paste("[[object]]\nmesh = 'gone.obj'".into())]);
    other.wait(1.0);
    assert!(other.sees("gone.obj") && !other.desk.editor.is_modified());
}
