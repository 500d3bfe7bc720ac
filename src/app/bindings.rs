//! What each key does. Keys are physical positions, so they lie under the same fingers on every layout.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use winit::keyboard::KeyCode;

use crate::game::Command;

macro_rules! actions {
    ($($action:ident: $key:ident, $label:literal;)*) => {
        /// Settings store these names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Action { $($action),* }

        /// Each action with its default key and what the menu calls it.
        const ACTIONS: &[(Action, KeyCode, &str)] = &[$((Action::$action, KeyCode::$key, $label)),*];
    };
}

actions! {
    Forward: KeyW, "Forward";
    Back: KeyS, "Backward";
    Left: KeyA, "Left";
    Right: KeyD, "Right";
    Run: ShiftLeft, "Run";
    Hint: KeyH, "Hint, weather";
    Start: KeyR, "Start, retry";
    Reset: KeyQ, "Reset trial, faster";
    Slower: KeyE, "Slower";
    Skip: Space, "Jump, skip, headlights";
    ResetZoom: KeyZ, "Reset zoom";
    Screenshot: F1, "Screenshot";
    Export: F2, "Export the aircraft";
    DriftSun: F3, "Drifting sun";
    Fog: F4, "Fog";
    Timings: F9, "Timings";
    FullScreen: F11, "Full screen";
    Capture: F12, "RenderDoc capture";
    Fly: KeyY, "Cheat: walk or fly";
    FreeCamera: KeyP, "Cheat: free camera";
    TakeOff: F5, "Cheat: take-off";
    Ending: F6, "Cheat: ending";
    Map: KeyM, "Map";
}

/// For an action whose default key a player had given to another before that action existed.
const STAND_INS: [KeyCode; 4] = [KeyCode::KeyN, KeyCode::Tab, KeyCode::KeyB, KeyCode::KeyV];

/// These work too, unless they have been bound to something else.
const SPARE_KEYS: [(KeyCode, Action); 5] = [
    (KeyCode::ArrowUp, Action::Forward),
    (KeyCode::ArrowDown, Action::Back),
    (KeyCode::ArrowLeft, Action::Left),
    (KeyCode::ArrowRight, Action::Right),
    (KeyCode::ShiftRight, Action::Run),
];

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        ACTIONS.iter().map(|(action, _, _)| *action)
    }

    pub fn label(self) -> &'static str {
        ACTIONS[self as usize].2
    }

    pub fn is_cheat(self) -> bool {
        matches!(self, Self::Fly | Self::TakeOff | Self::Ending)
    }

    /// What it tells the game to do, if it is that kind of action.
    pub fn command(self) -> Option<Command> {
        Some(match self {
            Self::Hint => Command::Hint,
            Self::Start => Command::Start,
            Self::Reset => Command::Reset,
            Self::Skip => Command::Skip,
            Self::ResetZoom => Command::ResetZoom,
            Self::DriftSun => Command::DriftSun,
            Self::Fog => Command::Fog,
            Self::Fly => Command::Fly,
            Self::FreeCamera => Command::FreeCamera,
            Self::TakeOff => Command::TakeOff,
            Self::Ending => Command::Ending,
            _ => return None,
        })
    }
}

/// The keys that differ from their defaults.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bindings(BTreeMap<Action, KeyCode>);

impl Bindings {
    pub fn key(&self, action: Action) -> KeyCode {
        let default = ACTIONS[action as usize].1;
        let free = || [default].into_iter().chain(STAND_INS).find(|key| self.0.values().all(|taken| taken != key));
        self.0.get(&action).copied().or_else(free).unwrap_or(default)
    }

    pub fn action(&self, key: KeyCode) -> Option<Action> {
        self.owner(key).or_else(|| SPARE_KEYS.iter().find(|spare| spare.0 == key).map(|spare| spare.1))
    }

    fn owner(&self, key: KeyCode) -> Option<Action> {
        Action::all().find(|action| self.key(*action) == key)
    }

    /// An action that had the key gets the old one in exchange, so none is ever left without. It is returned.
    pub fn bind(&mut self, action: Action, key: KeyCode) -> Option<Action> {
        let owner = self.owner(key).filter(|owner| *owner != action);
        if let Some(owner) = owner {
            self.0.insert(owner, self.key(action));
        }
        self.0.insert(action, key);
        self.0.retain(|action, key| *key != ACTIONS[*action as usize].1);
        owner
    }

    /// As it is marked on a US keyboard.
    pub fn key_name(&self, action: Action) -> String {
        let name = format!("{:?}", self.key(action));
        let bare = ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix));
        bare.or(name.strip_suffix("Left").filter(|rest| *rest != "Bracket")).unwrap_or(&name).into()
    }
}

#[test]
fn binding_a_taken_key_swaps_the_two_actions() {
    let mut bindings = Bindings::default();
    bindings.bind(Action::Forward, KeyCode::KeyH);
    assert_eq!(
        [KeyCode::KeyH, KeyCode::KeyW].map(|key| bindings.action(key)),
        [Some(Action::Forward), Some(Action::Hint)]
    );
    bindings.bind(Action::Skip, KeyCode::ArrowUp);
    assert_eq!([KeyCode::ArrowUp, KeyCode::Space].map(|key| bindings.action(key)), [Some(Action::Skip), None]);
    assert_eq!([Action::Skip, Action::Run, Action::Hint].map(|action| bindings.key_name(action)), ["Up", "Shift", "W"]);
}

#[test]
fn the_map_takes_another_key_where_older_settings_have_given_its_own_away() {
    let bindings: Bindings = toml::from_str("fog = 'KeyM'").unwrap();
    assert_eq!([KeyCode::KeyM, KeyCode::KeyN].map(|key| bindings.action(key)), [Some(Action::Fog), Some(Action::Map)]);
}
