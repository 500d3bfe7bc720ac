//! Recordings: how a game began, and the input of every tick.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::storage::Stored;
use crate::{
    formats,
    game::{Input, Mode, Progress},
};

/// It goes up whenever the rules change. Earlier versions are read in the same way.
const VERSION: u32 = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Replay {
    version: u32,
    #[serde(default)]
    pub mode: Mode,
    pub start: Progress,
    /// What the game's hash was at the end.
    pub state_hash: String,
    /// Each input, after the number of ticks in a row that it was given for.
    inputs: Vec<(u32, Input)>,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

impl Replay {
    pub fn new(mode: Mode, start: Progress) -> Self {
        Self { version: VERSION, mode, start, state_hash: String::new(), inputs: Vec::new() }
    }

    pub fn push(&mut self, input: Input) {
        match self.inputs.last_mut() {
            Some((count, last)) if *last == input && *count < u32::MAX => *count += 1,
            _ => self.inputs.push((1, input)),
        }
    }

    pub fn inputs(&self) -> impl Iterator<Item = Input> + Send + use<> {
        self.inputs.clone().into_iter().flat_map(|(count, input)| std::iter::repeat_n(input, count as usize))
    }

    /// What to tell whoever plays it, if anything.
    pub fn notice(&self) -> Option<&'static str> {
        (self.version < VERSION)
            .then_some("The rules have changed since this replay was recorded, so it may go another way")
    }

    /// Whether a game that has played it to this hash is known to have gone another way.
    pub fn has_diverged(&self, state_hash: &str) -> bool {
        self.version == VERSION && self.state_hash != state_hash
    }

    pub fn load(path: &Path) -> Result<Self> {
        let read = || {
            let text = formats::decode_text(fs::read(path)?).context("it is not text")?;
            let Header { version } = serde_json::from_str(&text)?;
            ensure!(
                (1..=VERSION).contains(&version),
                "it is format version {version}, and this program reads 1 to {VERSION}"
            );
            let replay: Self = serde_json::from_str(&text)?;
            replay.start.check().map_err(anyhow::Error::msg)?;
            Ok(replay)
        };
        read().with_context(|| format!("{}: cannot be read as a replay", path.display()))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(formats::write_atomically(path, &serde_json::to_vec(self)?)?)
    }
}

#[test]
fn format_version_one_opens_whole() {
    use crate::game::Command;
    // This stays as it is for good: every later release must read it.
    let text = r#"{"version":1,"mode":"sky-run","start":{"seed":7,"solved":["maze"]},"state_hash":"00ff","inputs":[[2,{}],
        [1,{"movement":[-1.0,1.0],"run":true,"look":[0.1,-0.2],"looks_around":true,"throttle":-1.0,"zoom":2.0,"command":"free_camera"}]]}"#;
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    let replay = Replay::load(file.path()).unwrap();
    let last = Input {
        movement: [-1.0, 1.0].into(),
        run: true,
        look: [0.1, -0.2].into(),
        looks_around: true,
        throttle: -1.0,
        zoom: 2.0,
        command: Some(Command::FreeCamera),
    };
    assert_eq!(replay.inputs().collect::<Vec<_>>(), [Input::default(), Input::default(), last]);
    assert_eq!(replay.mode, Mode::SkyRun);
    assert_eq!(replay.start, Progress { seed: 7, solved: vec!["maze".into()], bookmark: None });

    fs::write(&file, text.replace("maze", "MAZE")).unwrap();
    assert!(format!("{:#}", Replay::load(file.path()).unwrap_err()).ends_with("there is no trial called `MAZE`"));
}
