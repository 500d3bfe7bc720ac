//! Reading and writing the player's files.

use std::fs;

use winit::keyboard::KeyCode;

use crate::{
    app::{
        bindings::Action,
        scores::Scores,
        settings::Settings,
        storage::{Stored, load, parse, save},
    },
    game::Progress,
    render::Quality,
};

/// These stay as they are for good: every later release must read them.
const SETTINGS_1: &str = "version = 1\nquality = \"high\"\nrender_scale = 75\nadapts_scale = true\nvsync = false\nfield_of_view = 70\n\
    mouse_speed = 150\ninvert_mouse = true\nvolume = 30\n\n[keys]\nforward = \"KeyI\"\n";
const PROGRESS_1: &str = "version = 1\nseed = 42\nsolved = [\"maze\"]\n";

fn reads_and_writes_back<T: Stored + PartialEq + std::fmt::Debug>(text: &str, expected: T) {
    let folder = tempfile::tempdir().unwrap();
    assert!(load::<T>(folder.path()).unwrap().is_none());
    fs::write(folder.path().join(T::FILE_NAME), format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
    assert_eq!(load::<T>(folder.path()).unwrap().unwrap(), expected);
    save(&folder.path().join("new"), &expected).unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("new").join(T::FILE_NAME)).unwrap(), text);
}

#[test]
fn format_version_one_opens_whole() {
    let mut settings = Settings {
        quality: Quality::High,
        render_scale: 75,
        adapts_scale: true,
        vsync: false,
        field_of_view: 70,
        mouse_speed: 150,
        invert_mouse: true,
        volume: 30,
        ..Settings::default()
    };
    settings.keys.bind(Action::Forward, KeyCode::KeyI);
    reads_and_writes_back(SETTINGS_1, settings);
    reads_and_writes_back("version = 1\nsky_run = 31\n", Scores { sky_run: 31, ..Scores::default() });
    reads_and_writes_back(PROGRESS_1, Progress { seed: 42, solved: vec!["maze".into()], bookmark: None });
}

#[test]
fn a_bookmark_times_and_the_newer_settings_are_kept() {
    let text = "\n[bookmark]\nplace = [1.5, -2.25]\nheading = 90.0\ngoal = \"pillars\"\nseconds = 75\n";
    let progress = parse::<Progress>(format!("{PROGRESS_1}{text}").as_bytes()).unwrap();
    assert_eq!(progress.bookmark.as_ref().map(|it| (it.place, it.seconds)), Some(([1.5, -2.25], Some(75))));
    reads_and_writes_back(&format!("{PROGRESS_1}{text}"), progress);
    let scores = Scores { sky_run: 1, lap: Some(41.25), story: Some(600.5) };
    reads_and_writes_back("version = 1\nsky_run = 1\nlap = 41.25\nstory = 600.5\n", scores);
    let text = SETTINGS_1.replace("\n\n", "\nengine_volume = 0\nbrightness = 150\nfull_screen = true\n\n");
    let earlier = parse::<Settings>(SETTINGS_1.as_bytes()).unwrap();
    reads_and_writes_back(&text, Settings { engine_volume: 0, brightness: 150, full_screen: true, ..earlier });
}

#[test]
fn a_save_that_names_an_unknown_trial_is_refused_rather_than_trimmed() {
    let problem = parse::<Progress>(PROGRESS_1.replace("maze", "maize").as_bytes()).unwrap_err();
    assert_eq!(problem, "there is no trial called `maize`");
}

#[test]
fn a_damaged_file_is_set_aside_with_the_reason_and_never_overwritten() {
    let cases = [
        ("", "no format version"),
        ("version = 2\n", "format version 2"),
        ("version = 1\nrender_scale = 0\n", "`render_scale` must be from 25 to 100"),
        ("version = 1\nvsink = true\n", "vsink"),
        ("vers\0\u{1}", "not text"),
    ];
    for ((text, reason), loads_first) in cases.into_iter().flat_map(|case| [(case, true), (case, false)]) {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("settings.toml"), text).unwrap();
        if loads_first {
            let message = load::<Settings>(folder.path()).unwrap_err().to_string();
            assert!(message.contains(reason) && message.contains("set aside as"), "{message}");
        }
        assert_eq!(save(folder.path(), &Settings::default()).unwrap().is_some(), !loads_first);
        let mut contents: Vec<_> =
            fs::read_dir(folder.path()).unwrap().map(|it| fs::read_to_string(it.unwrap().path()).unwrap()).collect();
        contents.retain(|it| it != text);
        assert_eq!((contents.len(), fs::read_dir(folder.path()).unwrap().count()), (1, 2));
    }
}
