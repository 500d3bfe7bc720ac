//! The game in a real window, on an X server of each test's own, driven by real key presses.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    thread::sleep,
    time::Duration,
};

use serde_json::Value;
use skerry::glam::{Vec2, Vec3, Vec3Swizzles};
use tempfile::{TempDir, tempdir};

use crate::support::*;

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Polls for up to a minute, which only a hang would take.
#[track_caller]
fn wait_for<T>(what: &str, mut poll: impl FnMut() -> Option<T>) -> T {
    let found = (0..600).find_map(|_| poll().or_else(|| (sleep(Duration::from_millis(100)), None).1));
    found.unwrap_or_else(|| panic!("gave up waiting for {what}"))
}

struct Desktop {
    display: String,
    folder: TempDir,
    // The manager goes before its server.
    processes: Vec<Running>,
}

impl Desktop {
    fn new() -> Self {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"]);
        let mut server = Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is needed"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let mut desktop = Self { display: format!(":{number}"), folder: tempdir().unwrap(), processes: vec![server] };
        // Without a window manager nothing can be focused or minimised as it is on a desktop.
        let manager = desktop
            .command("openbox")
            .args(["--startup", "touch ready"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();
        desktop.processes.insert(0, Running(manager.expect("openbox is needed")));
        wait_for("the window manager", || desktop.folder.path().join("ready").exists().then_some(()));
        desktop
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display).env("HOME", self.folder.path()).current_dir(self.folder.path());
        command
    }

    fn xdotool(&self, args: &str) -> String {
        outcome(self.command("xdotool").args(args.split_whitespace()).output().expect("xdotool is needed"))
            .1
            .trim()
            .into()
    }

    fn start(&self, flags: &str) -> Running {
        let mut command =
            skerry(self.folder.path(), &format!("play story --size 160x90 --quality low --report report.json {flags}"));
        let log = fs::File::create(self.folder.path().join("log")).unwrap();
        Running(command.env("DISPLAY", &self.display).stderr(log).spawn().unwrap())
    }

    /// Starts the game and waits until its window has the focus and shows a picture.
    fn play(&self, flags: &str) -> (Running, String) {
        let game = self.start(flags);
        let window = wait_for("the window", || {
            Some(self.xdotool("search --onlyvisible --name ^Skerry")).filter(|id| !id.is_empty())
        });
        self.xdotool(&format!("windowactivate --sync {window}"));
        self.wait_for_picture(&window);
        (game, window)
    }

    /// Waits until the window is filled: sky, which is blue, over sand, which is orange.
    fn wait_for_picture(&self, window: &str) {
        wait_for("a picture", || {
            let dump = self.command("xwd").args(["-silent", "-id", window]).output().expect("xwd is needed").stdout;
            let field = |index: usize| Some(u32::from_be_bytes(*dump.get(index * 4..)?.first_chunk()?) as usize);
            let (width, height, row_bytes) = (field(4)?, field(5)?, field(12)?);
            let pixels = &dump[dump.len() - height * row_bytes..];
            let blue_green_red = |x: usize, y: usize| &pixels[y * row_bytes + x * (row_bytes / width)..][..3];
            let (sky, sand) = (blue_green_red(2, 2), blue_green_red(width - 3, height - 3));
            (sky[0] > sky[2] && sand[2] > sand[0]).then_some(())
        });
    }

    fn report(&self, mut game: Running) -> Value {
        let status = wait_for("the game to end", || game.0.try_wait().unwrap());
        let log = fs::read_to_string(self.folder.path().join("log")).unwrap();
        assert!(status.success() && !log.contains("error"), "{status}: {log}");
        read_json(self.folder.path().join("report.json"))
    }

    fn quit(&self, game: Running) -> Value {
        self.xdotool("key Escape");
        self.report(game)
    }
}

fn position(report: &Value) -> Vec2 {
    Vec3::from_array(serde_json::from_value(report["player_position"].clone()).unwrap()).xz()
}

#[test]
fn real_keys_walk_the_player_and_the_mouse_turns_them() {
    let desktop = Desktop::new();
    let idle = desktop.report(desktop.start("--frames 2"));
    assert!(idle["frames"] == 2 && idle["outcome"] == "quit" && idle["footprints"]["made"] == 0);
    let walk = |gestures: &str| {
        let (game, _) = desktop.play("");
        desktop.xdotool(gestures);
        position(&desktop.quit(game)) - position(&idle)
    };
    let (ahead, sideways) = (walk("keydown w sleep 1 keyup w"), walk("keydown a sleep 1 keyup a"));
    // 357 counts are 45 degrees to the left.
    let turned = walk("mousemove_relative -- -357 0 sleep 0.5 keydown w sleep 1 keyup w");
    assert!([ahead, sideways, turned].iter().all(|moved| moved.length() > 1.0), "{ahead} {sideways} {turned}");
    assert!((ahead.angle_to(sideways).to_degrees() + 90.0).abs() < 2.0, "{ahead} {sideways}");
    assert!((ahead.angle_to(turned).to_degrees() + 45.0).abs() < 2.0, "{ahead} {turned}");
}

#[test]
fn at_two_frames_a_second_the_game_keeps_its_pace_and_loses_no_footprint() {
    let desktop = Desktop::new();
    let (game, window) = desktop.play("--max-fps 2");
    desktop.xdotool("keydown Shift_L keydown a sleep 2.5 keyup a keyup Shift_L sleep 3");
    desktop.wait_for_picture(&window);
    let report = desktop.quit(game);
    let number = |pointer: &str| report.pointer(pointer).unwrap().as_u64().unwrap();
    // Half a second is thirty ticks. A game that waited for the renderer would have one for each frame.
    assert!(number("/frames") >= 3 && number("/ticks") >= (number("/frames") - 2) * 30, "{report}");
    assert!(number("/footprints/made") >= 10 && number("/footprints/drawn") == number("/footprints/made"), "{report}");
}

#[test]
fn resizing_and_minimising_are_clean_under_validation_at_each_number_in_flight() {
    let desktop = Desktop::new();
    for count in 1..=3 {
        let (game, window) = desktop.play(&format!("--validate --frames-in-flight {count}"));
        for size in ["1 1", "300 40", "97 131"] {
            desktop.xdotool(&format!("windowsize {window} {size} sleep 0.3"));
        }
        desktop.xdotool(&format!("windowminimize --sync {window} sleep 0.5 windowactivate --sync {window}"));
        desktop.xdotool(&format!("windowsize --sync {window} 240 150"));
        desktop.wait_for_picture(&window);
        assert_eq!(desktop.quit(game)["size"], serde_json::json!([240, 150]));
    }
}
