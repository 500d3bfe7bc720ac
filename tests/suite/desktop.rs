//! An X server and a window manager of a test's own, and the game running on them.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::PathBuf,
    process::{Child, Command, Stdio},
    thread::sleep,
    time::Duration,
};

use serde_json::Value;
use skerry::{glam::UVec2, scene::Picture};
use tempfile::{TempDir, tempdir};

use crate::support::*;

const GAME_FLAGS: &str = "--size 160x90 --quality low --report report.json";

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Polls for up to a minute, which only a hang would take.
#[track_caller]
pub fn wait_for<T>(what: &str, mut poll: impl FnMut() -> Option<T>) -> T {
    let found = (0..600).find_map(|_| poll().or_else(|| (sleep(Duration::from_millis(100)), None).1));
    found.unwrap_or_else(|| panic!("gave up waiting for {what}"))
}

pub struct Desktop {
    pub display: String,
    pub folder: TempDir,
    // The manager goes before its server.
    processes: Vec<Running>,
}

impl Desktop {
    pub fn new() -> Self {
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

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display).env("HOME", self.folder.path()).current_dir(self.folder.path());
        command.env("SKERRY_CACHE", "").env("LC_ALL", "C.UTF-8");
        command
    }

    pub fn xdotool(&self, args: &str) -> String {
        outcome(self.command("xdotool").args(args.split_whitespace()).output().expect("xdotool is needed"))
            .1
            .trim()
            .into()
    }

    pub fn start(&self, flags: &str) -> Running {
        self.start_with(&format!("{flags} {GAME_FLAGS}"))
    }

    pub fn start_with(&self, args: &str) -> Running {
        let mut command = skerry(self.folder.path(), args);
        let log = fs::File::create(self.folder.path().join("log")).unwrap();
        Running(command.env("DISPLAY", &self.display).stderr(log).spawn().unwrap())
    }

    /// Starts the game and waits until its window has the focus and shows a picture.
    pub fn play(&self, flags: &str) -> (Running, String) {
        let (game, window) = self.open(flags);
        self.wait_for_picture(&window);
        (game, window)
    }

    /// The same without waiting for the picture.
    pub fn open(&self, flags: &str) -> (Running, String) {
        self.open_with(&format!("{flags} {GAME_FLAGS}"))
    }

    /// Any command that opens a window.
    pub fn open_with(&self, args: &str) -> (Running, String) {
        (self.start_with(args), self.focus_window())
    }

    /// Waits for the one window to open, and returns its id.
    pub fn focus_window(&self) -> String {
        let window = wait_for("the window", || {
            Some(self.xdotool("search --onlyvisible --name ^Skerry")).filter(|id| !id.is_empty())
        });
        self.xdotool(&format!("windowactivate --sync {window}"));
        window
    }

    /// What the window shows, if it can be seen.
    pub fn screenshot(&self, window: &str) -> Option<Picture> {
        let dump = self.command("xwd").args(["-silent", "-id", window]).output().expect("xwd is needed").stdout;
        let field = |index: usize| Some(u32::from_be_bytes(*dump.get(index * 4..)?.first_chunk()?) as usize);
        let (width, height, row_bytes) = (field(4)?, field(5)?, field(12)?);
        let rows = dump[dump.len() - height * row_bytes..].chunks(row_bytes);
        let pixels =
            rows.flat_map(|row| row.chunks(row_bytes / width).take(width)).map(|it| [it[2], it[1], it[0], 255]);
        Picture::new("window", UVec2::new(width as u32, height as u32), pixels.collect())
    }

    /// Waits until the window is filled: at its right, sky, which is blue, over land, which is not.
    pub fn wait_for_picture(&self, window: &str) {
        wait_for("a picture", || {
            let picture = self.screenshot(window)?;
            let size = picture.size();
            let [sky, land] = [size.y / 5, size.y * 4 / 5].map(|y| linear_at(&picture, UVec2::new(size.x - 3, y)));
            (sky.z > sky.x && land.y > land.z).then_some(())
        });
    }

    /// Waits for the one file in `folder` that has this extension.
    pub fn wait_for_file(&self, folder: &str, extension: &str) -> PathBuf {
        let paths = || Some(fs::read_dir(self.folder.path().join(folder)).ok()?.map(|entry| entry.unwrap().path()));
        wait_for(extension, || {
            paths()?.find(|path| path.extension().is_some_and(|it| it.to_string_lossy().starts_with(extension)))
        })
    }

    pub fn wait_for_title(&self, window: &str, title: &str) {
        wait_for(title, || (self.xdotool(&format!("getwindowname {window}")) == title).then_some(()));
    }

    /// The exit status and the log.
    fn end(&self, mut game: Running) -> (Option<i32>, String) {
        let status = wait_for("the game to end", || game.0.try_wait().unwrap());
        (status.code(), fs::read_to_string(self.folder.path().join("log")).unwrap())
    }

    pub fn wait_for_end(&self, game: Running) {
        let (status, log) = self.end(game);
        assert!(status == Some(0) && !log.contains("error"), "{status:?}: {log}");
    }

    /// Waits for it to fail with one error, so none from validation, and returns that.
    pub fn failure(&self, game: Running) -> String {
        let (status, log) = self.end(game);
        let errors: Vec<_> = log.lines().filter(|line| line.starts_with("error")).collect();
        assert!(status == Some(1) && errors.len() == 1, "{status:?}: {log}");
        errors[0].into()
    }

    pub fn report(&self, game: Running) -> Value {
        self.wait_for_end(game);
        read_json(self.folder.path().join("report.json"))
    }

    pub fn quit(&self, game: Running) -> Value {
        self.xdotool("key Escape key Up key Return");
        self.report(game)
    }
}
