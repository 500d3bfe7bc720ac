//! The game in a real window, driven by real key presses.

use std::{
    fs,
    process::{Command, Stdio},
};

use serde_json::{Value, json};
use skerry::glam::{Vec2, Vec3, Vec3Swizzles};

use crate::{
    desktop::{Desktop, Running, wait_for},
    support::*,
};

fn position(report: &Value) -> Vec2 {
    serde_json::from_value::<Vec3>(report["player_position"].clone()).unwrap().xz()
}

#[test]
fn keys_go_by_their_place_on_an_azerty_keyboard_and_the_mouse_turns_the_player() {
    let desktop = Desktop::new();
    assert!(desktop.command("setxkbmap").arg("fr").status().expect("setxkbmap is needed").success());
    let walk = |gestures: &str| {
        let (game, _) = desktop.play("play story --seed 1");
        desktop.xdotool(&format!("key space sleep 0.3 {gestures}"));
        position(&desktop.quit(game))
    };
    // Q is where a US keyboard has A.
    let (start, back, left) = (walk(""), walk("keydown s sleep 1 keyup s"), walk("keydown q sleep 1 keyup q"));
    // 357 counts are 45 degrees to the left.
    let turned = walk("mousemove_relative -- -357 0 sleep 0.5 keydown s sleep 1 keyup s");
    let [back, left, turned] = [back, left, turned].map(|end| end - start);
    assert!([back, left, turned].iter().all(|moved| moved.length() > 1.0), "{back} {left} {turned}");
    assert!((back.angle_to(left).to_degrees() - 90.0).abs() < 2.0, "{back} {left}");
    assert!((back.angle_to(turned).to_degrees() + 45.0).abs() < 2.0, "{back} {turned}");
}

#[test]
fn the_game_runs_on_wayland() {
    let folder = tempfile::tempdir().unwrap();
    let mut weston = Command::new("weston");
    weston.args(["--backend=headless-backend.so", "--socket=test", "--no-config", "--idle-time=0"]);
    weston.env("XDG_RUNTIME_DIR", folder.path()).stdout(Stdio::null()).stderr(Stdio::null());
    let _compositor = Running(weston.spawn().expect("weston is needed"));
    wait_for("the compositor", || folder.path().join("test").exists().then_some(()));
    let mut command =
        skerry(folder.path(), "play drive --frames 4 --size 160x90 --quality low --validate --report a.json");
    let mut game =
        Running(command.env("WAYLAND_DISPLAY", "test").env("XDG_RUNTIME_DIR", folder.path()).spawn().unwrap());
    assert!(wait_for("the game to end", || game.0.try_wait().unwrap()).success());
    let report = read_json(folder.path().join("a.json"));
    assert!(report["frames"] == 4 && report["size"] == json!([160, 90]), "{report}");
}

#[test]
fn at_two_frames_a_second_the_game_keeps_its_pace_loses_no_footprint_and_replays_the_same() {
    let desktop = Desktop::new();
    let (game, _) = desktop.play("play story --seed 1 --max-fps 2 --record run.json");
    // Back and to the right lies the beach.
    desktop.xdotool(
        "key space sleep 0.3 keydown Shift_L keydown s keydown d sleep 9 keyup s keyup d keyup Shift_L sleep 3",
    );
    let report = desktop.quit(game);
    let number = |pointer: &str| report.pointer(pointer).unwrap().as_u64().unwrap();
    // Half a second is thirty ticks. A game that waited for the renderer would have one for each frame.
    assert!(number("/frames") >= 3 && number("/ticks") >= (number("/frames") - 3) * 30, "{report}");
    assert!(number("/footprints/made") >= 5 && number("/footprints/drawn") == number("/footprints/made"), "{report}");

    succeed(desktop.folder.path(), "play story --headless --replay run.json --report headless.json");
    let replays = [
        read_json(desktop.folder.path().join("headless.json")),
        desktop.report(desktop.start("play story --replay run.json")),
    ];
    assert!(replays.iter().all(|replay| replay["state_hash"] == report["state_hash"]), "{report} {replays:?}");
}

#[test]
fn a_storm_of_two_hundred_resizes_with_minimising_is_clean_under_validation() {
    let (desktop, mut rng) = (Desktop::new(), fastrand::Rng::with_seed(1));
    let (game, window) = desktop.play("play story --seed 1 --validate --frames-in-flight 3");
    for _ in 0..4 {
        let mut resize = |_| format!("windowsize {window} {} {} sleep 0.02 ", rng.u32(1..200), rng.u32(1..120));
        desktop
            .xdotool(&((0..49).map(&mut resize).collect::<String>() + &format!("windowsize {window} 1 1 sleep 0.4")));
        desktop.xdotool(&format!("windowminimize --sync {window} sleep 0.2 windowactivate --sync {window}"));
    }
    desktop.xdotool(&format!("windowsize --sync {window} 240 135"));
    desktop.wait_for_picture(&window);
    assert_eq!(desktop.quit(game)["size"], json!([240, 135]));
}

#[test]
fn the_menus_change_settings_and_f1_and_f2_write_their_files() {
    let desktop = Desktop::new();
    let home = desktop.folder.path();
    fs::create_dir_all(home.join("data/skerry")).unwrap();
    fs::write(home.join("data/skerry/progress.toml"), "version = 1\nseed = ").unwrap();
    let (game, _) = desktop.play("--validate");
    assert_eq!(fs::read(desktop.wait_for_file("data/skerry", "unreadable")).unwrap(), b"version = 1\nseed = ");

    // Settings: a render scale of 90%, no vsync, and I for forward. Then begin.
    desktop.xdotool("key Up key Up key Return key Down key Left key Left key Down key Down key Return key Up key Up key Up key Up key Up key Return key Return key i");
    desktop.xdotool(
        "key Escape key Escape key Down key Down key Return key space sleep 0.3 keydown i sleep 0.5 keyup i key F1 key F2 key F9",
    );
    let screenshot = image::open(desktop.wait_for_file("data/skerry/pictures", "png")).unwrap().into_rgb8();
    assert!(screenshot.dimensions() == (160, 90) && screenshot.pixels().any(|pixel| pixel[1] > pixel[2]));
    let aircraft = skerry::formats::load_obj(desktop.wait_for_file("data/skerry/exports", "obj")).unwrap();
    assert!(aircraft.iter().any(|part| part.material.color_map.is_some()));
    let (report, middle) = (desktop.quit(game), aircraft[0].mesh.bounds().unwrap().center().xz());
    assert!((2.0..9.6).contains(&position(&report).distance(middle)), "the export is at {middle}: {report}");
    let settings = fs::read_to_string(home.join("config/skerry/settings.toml")).unwrap();
    assert!(
        ["render_scale = 90", "vsync = false", "forward = \"KeyI\""].iter().all(|line| settings.contains(line)),
        "{settings}"
    );
}

#[test]
fn a_saved_game_is_continued_and_starting_over_replaces_it() {
    let desktop = Desktop::new();
    let (home, saved) =
        (desktop.folder.path(), "version = 1\nseed = 5\nsolved = [\"pillars\", \"maze\", \"lanterns\"]\n");
    fs::create_dir_all(home.join("data/skerry")).unwrap();
    fs::write(home.join("data/skerry/progress.toml"), saved).unwrap();
    let (game, _) = desktop.play("");
    desktop.xdotool("key Return key space sleep 0.3 keydown w sleep 2 keyup w");
    assert_eq!(desktop.quit(game)["events"][0]["name"], "takeoff");
    let now = fs::read_to_string(home.join("data/skerry/progress.toml")).unwrap();
    assert!(now.starts_with(saved) && now.contains("rings = 0"), "{now}");

    let (game, _) = desktop.play("");
    desktop.xdotool("key Down key Return key Down key Return sleep 0.5");
    desktop.quit(game);
    assert!(fs::read_to_string(home.join("data/skerry/progress.toml")).unwrap().contains("solved = []"));
}

#[test]
fn the_sky_run_starts_on_space_and_keeps_its_best_score_and_with_no_audio_device_says_so_once() {
    let desktop = Desktop::new();
    // A device that does not exist, in place of any that does.
    std::fs::write(desktop.folder.path().join(".asoundrc"), "pcm.!default { type hw card 31 }\n").unwrap();
    let (game, _) = desktop.open("play sky-run");
    // The first prize lies dead ahead.
    desktop.xdotool("key space");
    let scores = std::fs::read_to_string(desktop.wait_for_file("data/skerry", "toml")).unwrap();
    let report = desktop.quit(game);
    let log = std::fs::read_to_string(desktop.folder.path().join("log")).unwrap();
    assert_eq!(log.lines().filter(|line| line.contains("audio") || line.contains("ALSA")).count(), 1, "{log}");
    assert!(
        scores.starts_with("version = 1\nsky_run = ") && report["events"][0]["name"] == "prize",
        "{scores} {report}"
    );
}
