//! The editor in a real window, driven by a real mouse and real keys.

use std::fs;

use skerry::{
    formats::{load_obj, load_picture, load_scene},
    glam::Vec3,
};

use crate::desktop::{Desktop, wait_for};

#[test]
fn a_scene_is_picked_dragged_saved_and_exported_and_unsaved_work_is_asked_about() {
    let desktop = Desktop::new();
    let path = |name| desktop.folder.path().join(name);
    // The cube fills the view, at 40 pixels to a metre or so.
    let scene = "version = 1 # mine\ncamera.eye = [0, 0, 10]\nenvironment.background = [0, 0, 1]\n[[object]]\nscale = [30, 30, 1]\n";
    fs::write(path("s.toml"), scene).unwrap();
    let (viewer, window) = desktop.open_with("view s.toml --size 600x400 --validate");
    let (title, mouse) = (|title| desktop.wait_for_title(&window, title), format!("mousemove --window {window}"));
    title("Skerry - s.toml");

    // The middle of the view is at 273, and the X handle reaches 54 pixels from there.
    desktop.xdotool(&format!(
        "{mouse} 200 100 sleep 0.2 click 1 sleep 0.2 {mouse} 313 201 sleep 0.2 mousedown 1 sleep 0.2"
    ));
    desktop.xdotool(&format!("{mouse} 352 220 sleep 0.2 {mouse} 378 240 sleep 0.2 mouseup 1 sleep 0.2"));
    title("Skerry - s.toml *");
    desktop.xdotool("key ctrl+d key Delete key ctrl+z key ctrl+q sleep 0.2 key Escape key ctrl+s");
    title("Skerry - s.toml");
    let saved = load_scene(path("s.toml")).unwrap();
    let places: Vec<_> = saved.scenery.iter().map(|object| Vec3::from(object.transform.translation)).collect();
    assert!(places.len() == 2 && places[0].abs_diff_eq(Vec3::X * 2.0, 0.1) && places[0].y == 0.0, "{places:?}");
    assert!(fs::read_to_string(path("s.toml")).unwrap().starts_with("version = 1 # mine\n"));

    desktop.xdotool("key ctrl+shift+e sleep 0.3 type part");
    desktop.xdotool("key Return");
    assert_eq!(wait_for("the export", || load_obj(path("part.obj")).ok()).len(), 1);
    wait_for("the export to end", || {
        desktop.xdotool("key Delete sleep 0.2");
        desktop.xdotool(&format!("getwindowname {window}")).ends_with('*').then_some(())
    });
    desktop.xdotool("key alt+F4 sleep 0.5 key Return");
    desktop.wait_for_end(viewer);
    assert_eq!(load_scene(path("s.toml")).unwrap().scenery.len(), 1);
}

#[test]
fn an_object_is_pasted_into_another_window_whose_view_is_saved_as_a_picture() {
    let desktop = Desktop::new();
    let path = |name| desktop.folder.path().join(name);
    let empty = "version = 1\ncamera = { eye = [0, 0, 3], tonemap = 'none' }\nenvironment.background = [0, 0, 1]\n";
    // A sheet, which is seen only from above.
    let sheet = "[[object]]\nshape = 'plane'\ncolor = [1, 0, 0]\nunlit = true\n";
    fs::write(path("a.toml"), [empty, sheet].concat()).unwrap();
    fs::write(path("b.toml"), empty).unwrap();
    let (_source, window) = desktop.open_with("view a.toml --size 400x300 --quality low");
    desktop.wait_for_title(&window, "Skerry - a.toml");
    desktop.xdotool("key ctrl+a key ctrl+x");
    desktop.wait_for_title(&window, "Skerry - a.toml *");

    let viewer = desktop.start_with("view b.toml --size 500x300 --quality low --validate");
    let search = || Some(desktop.xdotool("search --onlyvisible --name b.toml")).filter(|id| !id.is_empty());
    let window = wait_for("the second window", search);
    desktop.xdotool(&format!("windowactivate --sync {window} key ctrl+v"));
    desktop.wait_for_title(&window, "Skerry - b.toml *");
    desktop.xdotool("key KP_Home key ctrl+p sleep 0.3 key Return");
    let picture = wait_for("the picture", || load_picture(path("b-picture.png")).ok());
    let middle = picture.size().y / 2 * picture.size().x + picture.size().x / 2;
    assert_eq!([0, middle].map(|at| picture.pixels()[at as usize]), [[0, 0, 255, 255], [255, 0, 0, 255]]);
    wait_for("the save", || {
        desktop.xdotool("key ctrl+s sleep 0.2");
        load_scene(path("b.toml")).unwrap().scenery.first().map(drop)
    });
    desktop.xdotool("key alt+F4");
    desktop.wait_for_end(viewer);
    let recent = fs::read_to_string(path("config/skerry/viewer.toml")).unwrap();
    assert!(recent.find("b.toml").unwrap() < recent.find("a.toml").unwrap(), "{recent}");
}

#[test]
fn the_title_menu_leads_to_the_viewer_and_back() {
    let desktop = Desktop::new();
    let (game, window) = desktop.play("");
    desktop.xdotool("key Up key Up key Up key Return");
    desktop.wait_for_title(&window, "Skerry - untitled");
    desktop.xdotool("key ctrl+w");
    desktop.wait_for_title(&window, "Skerry");
    desktop.wait_for_picture(&window);
    desktop.xdotool("key Down key Down key Return");
    assert_eq!(desktop.report(game)["ticks"], 0);
}
