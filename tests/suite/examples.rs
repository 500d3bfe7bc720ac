//! Runs the examples, which `cargo test` has built, and has the release's own compile as they were.

use std::{fs, path::Path, process::Command};

use skerry::{formats, glam::Vec3};

use crate::{
    desktop::{Desktop, Running, wait_for},
    support::*,
};

#[allow(dead_code, reason = "it only has to compile")]
#[path = "../released/examples/custom_pass.rs"]
mod released_custom_pass;
#[allow(dead_code, reason = "it only has to compile")]
#[path = "../released/examples/headless.rs"]
mod released_headless;

fn example(name: &str) -> String {
    let path = Path::new(env!("CARGO_BIN_EXE_skerry")).with_file_name("examples").join(name);
    assert!(path.exists(), "build the examples first, as `scripts/test` does");
    path.display().to_string()
}

#[test]
fn each_example_with_no_window_writes_pictures_with_something_in_them() {
    for name in ["headless", "pictures", "cameras", "custom_pass", "motion_blur", "surface_shader", "frame_graph"] {
        let folder = tempfile::tempdir().unwrap();
        let (status, stdout, stderr) = outcome(Command::new(example(name)).current_dir(&folder).output().unwrap());
        let pictures: Vec<_> = stdout.lines().filter(|line| line.ends_with(".png")).collect();
        assert!(status == Some(0) && !pictures.is_empty(), "{name}: {stderr}");
        for file in pictures {
            let picture = formats::load_picture(folder.path().join(file)).unwrap();
            let colors: std::collections::HashSet<_> = picture.pixels().iter().collect();
            assert!(colors.len() > 200, "{file} has {} colours", colors.len());
        }
    }
}

/// A unit cube whose faces toward +Z and -Z are red and green, and whose others are black.
const CUBE: &str = "mtllib cube.mtl
v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1
usemtl red\nf 5 6 7 8\nusemtl green\nf 4 3 2 1\nusemtl black\nf 2 3 7 6\nf 1 5 8 4\nf 8 7 3 4\nf 1 2 6 5\n";

fn open(desktop: &Desktop, name: &str, args: &[&str]) -> (Running, String) {
    let log = fs::File::create(desktop.folder.path().join("log")).unwrap();
    let mut command = desktop.command(&example(name));
    command.envs(directories::BaseDirs::new().map(|usual| ("XDG_CACHE_HOME", usual.cache_dir().to_owned())));
    let running = Running(command.args(args).env_remove("WAYLAND_DISPLAY").stderr(log).spawn().unwrap());
    (running, desktop.focus_window())
}

#[test]
fn the_window_example_shows_a_model_orbits_it_and_outlasts_resizing_and_minimising() {
    assert!(include_str!("../../examples/window.rs").lines().count() <= 100);
    let desktop = Desktop::new();
    fs::write(desktop.folder.path().join("cube.obj"), CUBE).unwrap();
    let materials = "newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\nnewmtl black\nKd 0 0 0\n";
    fs::write(desktop.folder.path().join("cube.mtl"), materials).unwrap();
    let (example, window) = open(&desktop, "window", &["cube.obj"]);
    // The face of that colour takes up part of a window of that width, and the opposite one none of it.
    let wait_for_face = |axis: Vec3, width: u32| {
        wait_for("a face of the cube", || {
            let picture = desktop.screenshot(&window).filter(|picture| picture.size().x == width)?;
            let count = |axis: Vec3| pixels(&picture).filter(|it| it.1.dot(2.0 * axis - 1.0) > 20.0).count();
            (count(axis) > picture.pixels().len() / 20 && count(Vec3::new(axis.y, axis.x, 0.0)) == 0).then_some(())
        })
    };
    desktop.xdotool(&format!("windowmove {window} 0 0 windowsize --sync {window} 400 200"));
    wait_for_face(Vec3::X, 400);
    // Half a turn is 314 pixels.
    desktop.xdotool(&format!(
        "mousemove --window {window} 40 100 sleep 0.3 mousedown 1 mousemove_relative 314 0 sleep 0.3 mouseup 1"
    ));
    wait_for_face(Vec3::Y, 400);
    desktop.xdotool(&format!("windowminimize --sync {window} sleep 0.3 windowactivate --sync {window}"));
    desktop.xdotool(&format!("windowsize --sync {window} 160 120"));
    wait_for_face(Vec3::Y, 160);
    desktop.xdotool("key alt+F4");
    desktop.wait_for_end(example);
}

#[test]
fn the_egui_example_paints_its_panel_over_the_scene() {
    let desktop = Desktop::new();
    let (example, window) = open(&desktop, "egui_overlay", &[]);
    desktop.xdotool(&format!("windowmove {window} 0 0 windowsize --sync {window} 480 200"));
    wait_for("the panel", || {
        let picture = desktop.screenshot(&window).filter(|picture| picture.size().x == 480)?;
        // egui's dark theme fills a window with this grey.
        let panel = pixels(&picture).filter(|it| it.1 == Vec3::splat(27.0)).count();
        let scene = pixels(&picture).filter(|it| it.0.x > 400 && it.1.max_element() > 60.0).count();
        (panel > 8000 && scene > 8000).then_some(())
    });
    desktop.xdotool("key alt+F4");
    desktop.wait_for_end(example);
}
