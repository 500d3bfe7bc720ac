//! The player's own files, in the platform's usual folders.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use directories::{ProjectDirs, UserDirs};
use serde::{Serialize, de::DeserializeOwned};

use crate::{formats, game::Progress};

/// Something kept in a TOML file that begins with its format version.
pub trait Stored: Serialize + DeserializeOwned {
    const FILE_NAME: &str;
    const VERSION: i64;

    /// Finds what is wrong that the types allow.
    fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

impl Stored for Progress {
    const FILE_NAME: &str = "progress.toml";
    const VERSION: i64 = 1;

    fn check(&self) -> Result<(), String> {
        self.unknown_trial().map_or(Ok(()), |name| Err(format!("there is no trial called `{name}`")))
    }
}

#[derive(Clone)]
pub struct Folders {
    pub settings: PathBuf,
    pub progress: PathBuf,
    pub pictures: PathBuf,
    pub exports: PathBuf,
}

impl Folders {
    /// With no home folder, everything goes into `skerry` in the current one.
    pub fn usual() -> Self {
        let (project, user) = (ProjectDirs::from("", "", "Skerry"), UserDirs::new());
        let [settings, data] = [ProjectDirs::config_dir, ProjectDirs::data_dir]
            .map(|of| project.as_ref().map_or(Path::new("skerry"), of).to_owned());
        let within = |of: fn(&UserDirs) -> Option<&Path>, name| {
            user.as_ref().and_then(of).map_or_else(|| data.join(name), |it| it.join("Skerry"))
        };
        Self {
            settings,
            pictures: within(UserDirs::picture_dir, "pictures"),
            exports: within(UserDirs::document_dir, "exports"),
            progress: data,
        }
    }
}

/// The local time to the millisecond, fit for a file's name.
pub fn time_stamp() -> String {
    jiff::Zoned::now().strftime("%Y-%m-%d-%H%M%S-%3f").to_string()
}

/// None if there is no file. One that cannot be read is renamed, never to be overwritten, and the error says so.
pub fn load<T: Stored>(folder: &Path) -> Result<Option<T>> {
    let path = folder.join(T::FILE_NAME);
    let problem = match fs::read(&path) {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        Err(error) => error.to_string(),
        Ok(bytes) => match parse(&bytes) {
            Ok(value) => return Ok(Some(value)),
            Err(problem) => problem,
        },
    };
    let aside = folder.join(format!("{}.unreadable-{}", T::FILE_NAME, time_stamp()));
    fs::rename(&path, &aside)
        .with_context(|| format!("{} cannot be read ({problem}), nor set aside", path.display()))?;
    bail!("{} could not be read ({problem}). It has been set aside as {}", T::FILE_NAME, aside.display())
}

fn parse<T: Stored>(bytes: &[u8]) -> Result<T, String> {
    let text = formats::decode_text(bytes.into()).ok_or("it is not text")?;
    let mut table: toml::Table = toml::from_str(&text).map_err(|error| error.message().to_owned())?;
    match table.remove("version").and_then(|version| version.as_integer()) {
        None => return Err("it has no format version".into()),
        Some(version) if version != T::VERSION => {
            return Err(format!("it is format version {version}, and this program reads {}", T::VERSION));
        }
        Some(_) => {}
    }
    let value: T = table.try_into().map_err(|error: toml::de::Error| error.message().to_owned())?;
    value.check().map(|()| value)
}

/// Returns a message for the player if the file that was there had to be set aside.
pub fn save<T: Stored>(folder: &Path, value: &T) -> Result<Option<String>> {
    let path = folder.join(T::FILE_NAME);
    // What is there may have been damaged since it was loaded, or have resisted being set aside.
    let message = match load::<T>(folder) {
        Err(error) if path.exists() => return Err(error),
        outcome => outcome.err().map(|error| error.to_string()),
    };
    formats::write_atomically(&path, format!("version = {}\n{}", T::VERSION, toml::to_string(value)?).as_bytes())?;
    Ok(message)
}

#[cfg(test)]
mod tests {
    use winit::keyboard::KeyCode;

    use super::*;
    use crate::{
        app::{bindings::Action, settings::Settings},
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
        reads_and_writes_back("version = 1\nsky_run = 31\n", crate::app::autosave::Scores { sky_run: 31 });
        reads_and_writes_back(PROGRESS_1, Progress { seed: 42, solved: vec!["maze".into()] });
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
            let mut contents: Vec<_> = fs::read_dir(folder.path())
                .unwrap()
                .map(|it| fs::read_to_string(it.unwrap().path()).unwrap())
                .collect();
            contents.retain(|it| it != text);
            assert_eq!((contents.len(), fs::read_dir(folder.path()).unwrap().count()), (1, 2));
        }
    }
}
