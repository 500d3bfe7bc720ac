//! The Linux download.

use std::{fs, process::Command};

use crate::{
    desktop::{Desktop, Running},
    support::outcome,
};

#[track_caller]
fn run(command: &mut Command) -> String {
    let (status, stdout, stderr) = outcome(command.output().unwrap());
    assert_eq!(status, Some(0), "{stdout}{stderr}");
    stdout
}

#[test]
fn the_archive_unpacks_elsewhere_installs_and_plays() {
    let desktop = Desktop::new();
    let (home, script) = (desktop.folder.path(), concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/dist"));
    let archive = run(Command::new(script).args(["linux", env!("CARGO_BIN_EXE_skerry")]).arg(home));
    let folder = home.join("Jeux d'été");
    fs::create_dir(&folder).unwrap();
    run(Command::new("tar").args(["--strip-components=1", "-xf", archive.trim(), "-C"]).arg(&folder));

    let licences = fs::read_to_string(folder.join("THIRD-PARTY-LICENSES.txt")).unwrap();
    // A crate, C++ code within one, and fonts within another; but nothing that only builds or tests it.
    assert!(["\nash ", "Arseny Kapoulkine", "UBUNTU FONT LICENCE"].iter().all(|it| licences.contains(it)));
    assert!(!licences.contains("\nproptest ") && folder.join("LICENSE-MIT").exists());

    run(desktop.command(folder.join("install.sh").to_str().unwrap()).env_remove("XDG_DATA_HOME"));
    let entry = home.join(".local/share/applications/skerry.desktop");
    assert_eq!(run(Command::new("desktop-file-validate").arg(&entry)), "");
    assert!(home.join(".local/share/icons/hicolor/256x256/apps/skerry.png").exists());
    fs::remove_dir_all(folder).unwrap();

    let entry = fs::read_to_string(entry).unwrap();
    let program = entry.lines().find_map(|line| line.strip_prefix("Exec=")).unwrap().trim_matches('"');
    let mut command = desktop.command(program);
    command.args("play story --seed 1 --size 160x90 --quality low --report report.json".split(' '));
    command.envs(directories::BaseDirs::new().map(|usual| ("XDG_CACHE_HOME", usual.cache_dir().to_owned())));
    let game = Running(command.stderr(fs::File::create(home.join("log")).unwrap()).spawn().unwrap());
    desktop.wait_for_picture(&desktop.focus_window());
    assert!(desktop.quit(game)["frames"].as_u64().unwrap() > 0);
}
