//! The editor in a real window, driven by a real mouse and real keys.

use std::fs;

use skerry::{
    formats::{load_obj, load_scene},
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

    // The middle of the view is at 261, and the X handle reaches 54 pixels from there.
    desktop.xdotool(&format!(
        "{mouse} 200 100 sleep 0.2 click 1 sleep 0.2 {mouse} 301 201 sleep 0.2 mousedown 1 sleep 0.2"
    ));
    desktop.xdotool(&format!("{mouse} 340 220 sleep 0.2 {mouse} 366 240 sleep 0.2 mouseup 1 sleep 0.2"));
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
