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

/// For what can be made again. `SKERRY_CACHE` names another, or if it is empty, none.
pub fn cache_folder() -> Option<PathBuf> {
    match std::env::var_os("SKERRY_CACHE") {
        Some(given) => (!given.is_empty()).then(|| given.into()),
        None => ProjectDirs::from("", "", "Skerry").map(|project| project.cache_dir().into()),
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

pub(super) fn parse<T: Stored>(bytes: &[u8]) -> Result<T, String> {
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
