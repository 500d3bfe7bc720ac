//! What version 0.1.0 stored opens whole. `tests/suite/released.rs` has the files that the public API or a command reads.

use std::{fmt::Debug, fs, path::Path};

use glam::Vec3;
use tempfile::tempdir;
use winit::keyboard::KeyCode;

use crate::{
    app::{
        Replay,
        bindings::Action,
        scores::Scores,
        settings::Settings,
        storage::{self, Stored},
    },
    editor::{Editor, Item, Motion},
    game::{Command, Mode, Progress},
    render::Quality,
};

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

/// From a copy, since a file that cannot be read is renamed. Saving over it must lose none of its lines.
fn open<T: Stored + PartialEq + Debug>() -> T {
    let (folder, text) = (tempdir().unwrap(), fs::read_to_string(Path::new(RELEASED).join(T::FILE_NAME)).unwrap());
    fs::write(folder.path().join(T::FILE_NAME), &text).unwrap();
    let value = storage::load(folder.path()).unwrap().unwrap();
    assert_eq!(storage::save(folder.path(), &value).unwrap(), None);
    let saved = fs::read_to_string(folder.path().join(T::FILE_NAME)).unwrap();
    assert!(text.lines().skip(1).all(|line| saved.lines().any(|it| it == line)), "{saved}");
    value
}

#[test]
fn settings_progress_and_scores_open_with_every_value() {
    let mut settings = Settings {
        quality: Quality::Medium,
        render_scale: 100,
        adapts_scale: false,
        vsync: false,
        field_of_view: 65,
        mouse_speed: 100,
        invert_mouse: false,
        volume: 70,
        ..Settings::default()
    };
    settings.keys.bind(Action::ResetZoom, KeyCode::KeyX);
    assert_eq!(open::<Settings>(), settings);
    assert_eq!(open::<Progress>(), Progress { seed: 358_188_837, solved: vec!["pillars".into()], bookmark: None });
    assert_eq!(open::<Scores>(), Scores { sky_run: 3, ..Scores::default() });
}

#[test]
fn the_editor_saves_the_scene_as_it_was_but_for_what_is_edited() {
    let (folder, text) = (tempdir().unwrap(), fs::read_to_string(Path::new(RELEASED).join("scene.toml")).unwrap());
    let (path, mut editor) = (folder.path().join("scene.toml"), Editor::new(|_| ()));
    fs::write(&path, &text).unwrap();
    editor.open(&path).unwrap();
    assert_eq!((editor.items().count(), editor.take_warnings()), (4, Vec::new()));
    let saved = |editor: &mut Editor| {
        fs::remove_file(&path).unwrap();
        editor.save(&path, &Default::default()).unwrap();
        fs::read_to_string(&path).unwrap()
    };
    assert_eq!(saved(&mut editor), text);
    editor.select([Item::Object(2)]);
    editor.transform(&editor.document().clone().file, Motion::Move(Vec3::Y)).unwrap();
    assert_eq!(saved(&mut editor), text.replace("[1.5, 0.5, 0]", "[1.5, 1.5, 0]"));
}

#[test]
fn the_replay_keeps_every_input() {
    let (folder, path) = (tempdir().unwrap(), Path::new(RELEASED).join("sky-run.replay"));
    let replay = Replay::load(&path).unwrap();
    assert_eq!((replay.mode, replay.start.seed), (Mode::SkyRun, 5));
    assert_eq!(replay.inputs().next().unwrap().command, Some(Command::Start));
    replay.save(&folder.path().join("copy")).unwrap();
    assert!(fs::read(folder.path().join("copy")).unwrap() == fs::read(path).unwrap());
}
