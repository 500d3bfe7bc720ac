//! What goes wrong on real machines: each fault is got over, or ends the program with its cause and with nothing lost.

use std::fs;

use skerry::formats::load_scene;

use crate::{
    desktop::{Desktop, wait_for},
    support::*,
};

const SCENE: &str = "version = 1\nenvironment.background = [0, 0, 1]\n\
    render = { antialiasing = 'none', bloom = false, ambient_occlusion = false }\n[[object]]\nshape = 'torus'\n";

fn with_scene() -> Desktop {
    let desktop = Desktop::new();
    fs::write(desktop.folder.path().join("s.toml"), SCENE).unwrap();
    desktop
}

#[test]
fn a_window_that_cannot_go_on_says_why_and_cleans_up() {
    let desktop = with_scene();
    let cases = [
        ("--faults open:1:device-lost", "cannot be used: Vulkan could not open the device"),
        ("--faults swapchain:1:out-of-memory", "A smaller size or a lower quality"),
        ("--faults acquire:3:surface-lost", "The display has dropped the window"),
        ("--faults present:3:surface-lost", "The display has dropped the window"),
        ("--faults frame:3:device-lost", "The GPU was reset or removed"),
    ];
    for (flags, message) in cases {
        let error = desktop.failure(desktop.start_with(&format!("view s.toml --size 200x150 --validate {flags}")));
        assert!(error.contains(message), "{flags}: {error}");
    }
}

#[test]
fn unsaved_work_outlives_the_device() {
    let desktop = with_scene();
    let (viewer, window) = desktop.open_with("view s.toml --size 300x200 --faults swapchain:4:device-lost");
    desktop.wait_for_title(&window, "Skerry - s.toml");
    desktop.xdotool("key ctrl+a key ctrl+d");
    desktop.wait_for_title(&window, "Skerry - s.toml *");
    let mut widths = 301..;
    wait_for("the window to close", || {
        desktop.xdotool(&format!("windowsize {window} {} 200", widths.next()?));
        desktop.xdotool(&format!("getwindowname {window}")).is_empty().then_some(())
    });
    assert!(desktop.failure(viewer).contains("The GPU was reset"));
    assert_eq!(load_scene(desktop.wait_for_file("data/skerry/exports", "toml")).unwrap().scenery.len(), 2);
}

#[test]
fn a_game_gets_over_a_stale_swapchain_and_keeps_its_recording_when_the_device_is_lost() {
    let desktop = Desktop::new();
    // The first falls on the loading screen, and the rest after it.
    let faults = "acquire:2:out-of-date,acquire:10:out-of-date,present:11:out-of-date,swapchain:4:out-of-date,frame:14:device-lost";
    let error =
        desktop.failure(desktop.start(&format!("play story --seed 1 --record a.json --validate --faults {faults}")));
    assert!(error.contains("could not submit work") && error.contains("The GPU was reset"), "{error}");
    assert!(succeed(desktop.folder.path(), "play story --headless --replay a.json").starts_with("quit after"));
}

#[test]
fn a_panic_on_the_simulation_thread_closes_the_window_and_leaves_the_save() {
    let desktop = Desktop::new();
    let (path, saved) = (desktop.folder.path().join("data/skerry"), "version = 1\nseed = 5\nsolved = [\"maze\"]\n");
    fs::create_dir_all(&path).unwrap();
    fs::write(path.join("progress.toml"), saved).unwrap();
    let error = desktop.failure(desktop.start("play story --faults tick:2:device-lost"));
    assert!(error.starts_with("error: the simulation thread panicked: a test has asked"), "{error}");
    assert_eq!(fs::read_to_string(path.join("progress.toml")).unwrap(), saved);
}

/// A limit on the size of files kills a program in the middle of a write; with its signal ignored, the disk seems full.
#[test]
#[cfg(unix)]
fn a_kill_a_full_disk_and_a_read_only_folder_each_leave_the_old_file_whole() {
    use std::{os::unix::fs::PermissionsExt, process::Command};
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    fs::write(folder.path().join("s.toml"), SCENE).unwrap();
    succeed(folder.path(), "export s.toml --out out/a.obj");
    fs::write(out.join("a.obj"), "mine").unwrap();
    let export = |before: &str| {
        let script = format!("{before} \"$0\" export s.toml --out out/a.obj");
        let mut shell = Command::new("sh");
        let (status, _, error) = outcome(
            shell
                .args(["-c", &script, env!("CARGO_BIN_EXE_skerry")])
                .env("SKERRY_CACHE", "")
                .current_dir(&folder)
                .output()
                .unwrap(),
        );
        assert_eq!(fs::read_to_string(out.join("a.obj")).unwrap(), "mine", "{error}");
        (status, error)
    };

    let (status, error) = export("trap '' XFSZ; ulimit -f 8; exec");
    assert!(status == Some(1) && error.starts_with("error: out/a.obj: cannot be written: File too large"), "{error}");
    assert_eq!(fs::read_dir(&out).unwrap().count(), 2, "something half written was left");
    assert_eq!(export("ulimit -c 0; ulimit -f 8; exec").0, None);

    fs::set_permissions(&out, fs::Permissions::from_mode(0o555)).unwrap();
    // Root writes anywhere, unless it gives that up.
    let (status, error) = export("exec $([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override)");
    fs::set_permissions(&out, fs::Permissions::from_mode(0o755)).unwrap();
    assert!(status == Some(1) && error.contains("cannot be written: Permission denied"), "{error}");
}
