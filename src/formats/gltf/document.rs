//! The parsed JSON, with checked ways to look things up in it. Every fault is told with its JSON path.

use std::{
    collections::{BTreeSet, HashMap},
    fmt::Display,
    path::Path,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use gltf_json::{Root, validation::Checked};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use super::tidy::{SUPPORTED, Tidy};
use crate::formats::{Error, limits, text::quoted};

pub(super) struct Document<'a> {
    pub path: &'a Path,
    pub root: Root,
    /// The textures that materials use.
    pub used_textures: BTreeSet<usize>,
    extensions: HashMap<String, Value>,
    warnings: Mutex<BTreeSet<String>>,
    /// Bytes that have been read from files, and bytes that have been made of them.
    read: AtomicU64,
    spent: AtomicU64,
}

impl<'a> Document<'a> {
    pub fn new(path: &'a Path, mut json: Value) -> Result<Self, Error> {
        let mut document = Self {
            path,
            root: Root::default(),
            used_textures: BTreeSet::new(),
            extensions: HashMap::new(),
            warnings: Mutex::default(),
            read: AtomicU64::new(0),
            spent: AtomicU64::new(0),
        };
        document.check_version(&json)?;
        // Before all else, since such an extension may change the meaning of all else.
        let required = json["extensionsRequired"].as_array().into_iter().flatten().map(Value::as_str).enumerate();
        for (index, name) in required.filter_map(|(index, name)| Some((index, name?))) {
            let problem = format!("needs the extension `{}`, which is not supported", quoted(name));
            document.ensure(SUPPORTED.contains(&name), format_args!("extensionsRequired[{index}]"), problem)?;
        }
        let mut tidy = Tidy::of(&mut json).map_err(|(at, problem)| document.error(at, problem))?;
        document.root = document.parse("", json)?;
        tidy.unknown.extend(document.root.extensions_used.iter().cloned());
        for name in tidy.unknown.iter().filter(|name| !SUPPORTED.contains(&name.as_str())) {
            let problem = format!("the extension `{}` is not supported, and is left out", quoted(name));
            document.warn("extensionsUsed", problem);
        }
        Ok(Self { extensions: tidy.extensions, used_textures: tidy.textures, ..document })
    }

    fn check_version(&self, json: &Value) -> Result<(), Error> {
        let asset = &json["asset"];
        let version = asset["version"].as_str();
        let version = version.ok_or_else(|| self.error("asset.version", "is missing; is it a glTF model?"))?;
        let refusal = |version| format!("is {}; only glTF 2.0 can be read", quoted(version));
        self.ensure(version.split('.').next() == Some("2"), "asset.version", refusal(version))?;
        let least = asset["minVersion"].as_str().unwrap_or("2.0");
        self.ensure(least == "2.0", "asset.minVersion", refusal(least))
    }

    fn parse<'de, T: Deserialize<'de>>(&self, at: &str, json: impl serde::Deserializer<'de>) -> Result<T, Error> {
        serde_path_to_error::deserialize(json).map_err(|error| {
            let problem: String = error.inner().to_string().chars().filter(|it| !it.is_control()).take(200).collect();
            self.error(format!("{at}.{}", quoted(&error.path().to_string())).trim_matches('.'), problem)
        })
    }

    /// The extension `name` of the object at `at`, if it has it, with its own JSON path.
    pub fn extension<T: DeserializeOwned>(&self, at: &str, name: &str) -> Result<Option<(T, String)>, Error> {
        let at = format!("{at}{}extensions.{name}", if at.is_empty() { "" } else { "." });
        self.extensions.get(&at).map(|json| Ok((self.parse(&at, json)?, at.clone()))).transpose()
    }

    pub fn error(&self, at: impl Display, problem: impl Display) -> Error {
        Error::new(self.path, format!("{at}: {problem}"))
    }

    pub fn ensure(&self, holds: bool, at: impl Display, problem: impl Display) -> Result<(), Error> {
        if holds { Ok(()) } else { Err(self.error(at, problem)) }
    }

    /// The item that the index at `at` means.
    pub fn get<'b, T>(&self, items: &'b [T], index: usize, at: impl Display) -> Result<&'b T, Error> {
        items.get(index).ok_or_else(|| self.error(at, format!("{index} is out of range; there are {}", items.len())))
    }

    pub fn known<T>(&self, value: Checked<T>, at: impl Display) -> Result<T, Error> {
        match value {
            Checked::Valid(value) => Ok(value),
            Checked::Invalid => Err(self.error(at, "is not one of the values that glTF allows")),
        }
    }

    pub fn warn(&self, at: impl Display, problem: impl Display) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert(self.error(at, problem).to_string());
    }

    /// Sorted, since threads find them in any order.
    pub fn into_warnings(self) -> BTreeSet<String> {
        self.warnings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that a file has been read, which lets more be spent.
    pub fn earn(&self, bytes: usize) {
        self.read.fetch_add(bytes as u64, Relaxed);
    }

    fn allowance(&self) -> u64 {
        (limits::EXPANSION_FLOOR + self.read.load(Relaxed) * limits::EXPANSION).min(limits::EXPANDED_BYTES)
    }

    /// The bytes that may still be spent.
    pub fn room(&self) -> u64 {
        self.allowance().saturating_sub(self.spent.load(Relaxed))
    }

    /// Comes before making `count` things of `size` bytes. Counts, compression and reuse let a small file ask for
    /// any amount, so the total is held in proportion to what has been read.
    pub fn spend(&self, count: usize, size: usize, at: impl Display) -> Result<(), Error> {
        let bytes = (count as u64).saturating_mul(size as u64).min(limits::EXPANDED_BYTES + 1);
        let (total, most) = (self.spent.fetch_add(bytes, Relaxed) + bytes, self.allowance());
        let most_mib = most >> 20;
        self.ensure(total <= most, at, format_args!("takes the model past {most_mib} MiB, the limit for its size"))
    }
}
