//! The Windows download under Wine. `scripts/test-windows` builds it, and names it in `SKERRY_WINDOWS`.

use std::{fs, path::PathBuf, process::Command, thread::sleep, time::Duration};

use skerry::formats;

use crate::{
    desktop::{Desktop, Running, wait_for},
    support::*,
};

const USER: &str = "Zoë Müller";

/// A desktop with a Windows of its own.
struct Wine(Desktop);

impl Wine {
    fn new() -> Self {
        let wine = Self(Desktop::new());
        assert!(wine.command("wineboot").output().unwrap().status.success());
        wine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.folder.path().join(name)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = self.0.command(program);
        command
            .env("WINEPREFIX", self.path("wine"))
            .env("WINEDEBUG", "-all")
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winealsa.drv,winepulse.drv=");
        command.env("USER", USER).env("LC_ALL", "C.UTF-8");
        command.envs(directories::BaseDirs::new().map(|usual| ("XDG_CACHE_HOME", usual.cache_dir().to_owned())));
        command
    }

    fn skerry(&self, args: &[&str]) -> Command {
        let mut command = self.command("wine");
        command.arg(program()).args(args);
        command
    }

    #[track_caller]
    fn succeed(&self, args: &[&str]) -> String {
        let (status, stdout, stderr) = outcome(self.skerry(args).output().unwrap());
        assert_eq!(status, Some(0), "{stderr}");
        stdout
    }

    fn open(&self, args: &[&str]) -> (Running, String) {
        let running = self.skerry(args).stderr(fs::File::create(self.path("log")).unwrap()).spawn().unwrap();
        (Running(running), self.0.focus_window())
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        let _ = self.command("wineserver").arg("-k").status();
    }
}

fn program() -> String {
    std::env::var("SKERRY_WINDOWS").expect("scripts/test-windows sets it")
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn it_draws_a_shot_as_on_linux_and_the_autopilot_wins() {
    let (wine, args) = (Wine::new(), "render --shot well --size 320x180 --quality low --out");
    succeed(wine.0.folder.path(), &format!("{args} linux.png"));
    wine.succeed(&Vec::from_iter(args.split(' ').chain(["vue de l'île.png"])));
    let [linux, windows] = ["linux.png", "vue de l'île.png"].map(|it| formats::load_picture(wine.path(it)).unwrap());
    let apart: f32 =
        pixels(&linux).zip(pixels(&windows)).map(|(one, other)| (one.1 - other.1).abs().max_element()).sum();
    assert!(apart / (320.0 * 180.0) < 0.5, "{apart}");
    assert!(wine.succeed(&["play", "story", "--headless", "--autopilot"]).starts_with("won"));
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn keys_move_the_player_and_the_next_launch_goes_on_from_there() {
    let wine = Wine::new();
    let play = |keys: &dyn Fn()| {
        let (game, window) =
            wine.open(&["play", "story", "--size", "160x90", "--quality", "low", "--report", "report.json"]);
        wine.0.wait_for_picture(&window);
        keys();
        let report = wine.0.quit(game);
        skerry::glam::Vec3::from([0, 1, 2].map(|axis| report["player_position"][axis].as_f64().unwrap() as f32))
    };
    let woke = play(&|| ());
    let walked = play(&|| {
        wine.0.xdotool("key space keydown s");
        sleep(Duration::from_secs(2));
        wine.0.xdotool("keyup s");
        sleep(Duration::from_secs(1));
    });
    assert!(walked.distance(woke) > 1.0, "{woke} {walked}");
    assert!(wine.path(&format!("wine/drive_c/users/{USER}/AppData/Roaming/Skerry/data/progress.toml")).exists());
    assert!(play(&|| ()).distance(walked) < 0.1);
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn a_scene_is_edited_saved_and_read_again_at_a_path_with_spaces_and_accents() {
    let (wine, name) = (Wine::new(), r"Mes scènes\остров 島.toml");
    let path = wine.path(&name.replace('\\', "/"));
    fs::create_dir(path.parent().unwrap()).unwrap();
    fs::write(&path, "version = 1\nenvironment.background = [0, 0, 1]\n[[object]]\nshape = 'cube'\n").unwrap();
    let (_viewer, window) = wine.open(&["view", name, "--size", "300x200", "--quality", "low"]);
    for (keys, mark) in [("", ""), ("key ctrl+a key ctrl+d", " *"), ("key ctrl+s", "")] {
        wine.0.xdotool(keys);
        wine.0.wait_for_title(&window, &format!("Skerry - остров 島.toml{mark}"));
    }
    let info: serde_json::Value = serde_json::from_str(&wine.succeed(&["info", name, "--json"])).unwrap();
    assert_eq!(info["triangles"], 24);
}

#[test]
#[ignore = "scripts/test-windows runs it"]
fn an_error_goes_to_the_console_if_there_is_one_and_else_to_a_dialog() {
    let wine = Wine::new();
    // `script` gives it a terminal, of which Wine makes a console.
    let mut in_console = wine.command("script");
    in_console.env("PROGRAM", program()).args([
        "-qec",
        r#"wine start /b /wait /unix "$PROGRAM" info gone.obj"#,
        "/dev/null",
    ]);
    assert!(outcome(in_console.output().unwrap()).1.contains("gone.obj:"));

    // The shell starts it as a double click does.
    let _launcher =
        Running(wine.command("wine").args(["start", "/unix", &program(), "info", "gone.obj"]).spawn().unwrap());
    let dialog = wine.0.focus_window();
    wine.0.wait_for_title(&dialog, "Skerry cannot go on");
    wine.0.xdotool("key Return");
    wait_for("it to close", || wine.0.xdotool("search --onlyvisible --name ^Skerry").is_empty().then_some(()));
}
