//! Edits a copy of the shaders under a running viewer.

use std::{fs, process::Command};

use skerry::glam::Vec3;

use crate::{
    desktop::{Desktop, Running, wait_for},
    support::*,
};

#[test]
fn a_saved_shader_shows_at_once_and_one_that_is_broken_is_reported_and_leaves_the_last_in_use() {
    let desktop = Desktop::new();
    let (home, shaders) = (desktop.folder.path(), concat!(env!("CARGO_MANIFEST_DIR"), "/shaders"));
    assert!(Command::new("cp").arg("-r").arg(shaders).arg(home).status().unwrap().success());
    fs::write(home.join("a.toml"), "version = 1\n[camera]\ntonemap = 'none'\n[environment]\nbackground = [0, 0, 1]\n")
        .unwrap();
    let mut command = skerry(home, "view a.toml --size 600x400 --quality low --validate");
    command.env("DISPLAY", &desktop.display).env("SKERRY_SHADERS", home.join("shaders"));
    let mut viewer = Running(command.stderr(fs::File::create(home.join("log")).unwrap()).spawn().unwrap());
    let window = desktop.focus_window();

    let wait_for_color = |color: Vec3| {
        let is_shown = |picture: &_| pixels(picture).filter(|it| it.1 == color * 255.0).count() > 5000;
        wait_for(&color.to_string(), || desktop.screenshot(&window).filter(is_shown))
    };
    let log = || fs::read_to_string(home.join("log")).unwrap();
    let edit = |file: &str, from: &str, to: &str| {
        let text = fs::read_to_string(format!("{shaders}/{file}")).unwrap();
        fs::write(home.join("shaders").join(file), text.replace(from, to)).unwrap();
        text.lines().position(|line| line.contains(from)).unwrap() + 1
    };
    let (include, flat) = ("environment/sky/clear.glsl", ": sky.flat_color;");
    wait_for_color(Vec3::Z);
    edit(include, flat, ": sky.flat_color.bgr;");
    wait_for_color(Vec3::X);

    let line = edit(include, flat, ": no_such_thing;");
    wait_for("the error", || log().contains(&format!("{include}:{line}: error: 'no_such_thing'")).then_some(()));
    // This one compiles, but wants an image that its pass does not bind.
    edit("post/tonemap.frag", "bloom;", "glow;\n#define bloom glow");
    wait_for("the misfit", || log().contains("cannot be bound to `bloom`").then_some(()));
    desktop.xdotool(&format!("windowsize --sync {window} 620 420"));
    wait_for("a new frame", || Some(wait_for_color(Vec3::X)).filter(|picture| picture.size().x == 620));

    edit(include, flat, ": sky.flat_color.rbg;");
    wait_for_color(Vec3::Y);
    let errors = log().lines().filter(|line| line.starts_with("error")).count();
    assert!(viewer.0.try_wait().unwrap().is_none() && errors == 2, "{}", log());
}
