//! What each menu lists, and where. Places are in units of which the window is at least 1100 by 720.

use egui::{Pos2, Rect, Vec2};
use glam::UVec2;

use super::{
    bindings::Action,
    photo::{Dial, Photo},
    settings::Settings,
};
use crate::game::{CHART_EXTENT, Landmark, Mode};

const DESIGN_SIZE: Vec2 = Vec2::new(1100.0, 720.0);
pub const MARGIN: f32 = 80.0;
const ROWS_PER_COLUMN: usize = 13;

/// Pixels to a unit.
pub fn ui_scale(window: UVec2) -> f32 {
    (window.x as f32 / DESIGN_SIZE.x).min(window.y as f32 / DESIGN_SIZE.y).max(0.1)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Menu {
    Title,
    Pause,
    Settings,
    Keys,
    StartOver,
    Sound,
    Map,
    Photo,
    /// Asks before this ends the saving of the game.
    Cheat(Action),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    Play(&'static str),
    Open(Menu, &'static str),
    Back(&'static str),
    Switch(Mode, &'static str),
    NewGame,
    Viewer,
    ToTitle,
    Quit,
    Quality,
    RenderScale,
    AdaptsScale,
    Vsync,
    FieldOfView,
    MouseSpeed,
    InvertMouse,
    Volume,
    EffectsVolume,
    EngineVolume,
    AmbienceVolume,
    FullScreen,
    Brightness,
    Goal(Landmark),
    Dial(Dial),
    TakePicture,
    HidePanel,
    Cheat(Action),
    Bind(Action),
    ResetKeys,
}

impl Menu {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Title => "Skerry",
            Self::Pause => "Paused",
            Self::Settings => "Settings",
            Self::Keys => "Keys",
            Self::StartOver => "Start over?",
            Self::Sound => "Sound",
            Self::Map => "Map",
            Self::Photo => "Photo",
            Self::Cheat(_) => "Cheat?",
        }
    }

    pub fn items(self, has_begun: bool, landmarks: &[Landmark]) -> Vec<Item> {
        let settings = Item::Open(Self::Settings, "Settings");
        let (drive, sky_run) = (Item::Switch(Mode::Drive, "Drive"), Item::Switch(Mode::SkyRun, "Sky run"));
        match self {
            Self::Title if has_begun => {
                vec![
                    Item::Play("Continue"),
                    Item::Open(Self::StartOver, "New game"),
                    drive,
                    sky_run,
                    Item::Viewer,
                    settings,
                    Item::Quit,
                ]
            }
            Self::Title => vec![Item::Play("Begin the story"), drive, sky_run, Item::Viewer, settings, Item::Quit],
            Self::Pause => vec![
                Item::Play("Resume"),
                settings,
                Item::Open(Self::Map, "Map"),
                Item::Open(Self::Photo, "Photo mode"),
                Item::ToTitle,
                Item::Quit,
            ],
            Self::Map => landmarks
                .iter()
                .filter(|it| it.is_open)
                .map(|it| Item::Goal(*it))
                .chain([Item::Play("Close")])
                .collect(),
            Self::Photo => Dial::ALL
                .map(Item::Dial)
                .into_iter()
                .chain([Item::TakePicture, Item::HidePanel, Item::Back("Back")])
                .collect(),
            Self::Cheat(action) => vec![Item::Back("Play on, and keep saving"), Item::Cheat(action)],
            Self::Sound => {
                vec![Item::Volume, Item::EffectsVolume, Item::EngineVolume, Item::AmbienceVolume, Item::Back("Back")]
            }
            Self::StartOver => vec![Item::Back("Keep my game"), Item::NewGame],
            Self::Settings => vec![
                Item::Quality,
                Item::RenderScale,
                Item::AdaptsScale,
                Item::Vsync,
                Item::FieldOfView,
                Item::FullScreen,
                Item::Brightness,
                Item::MouseSpeed,
                Item::InvertMouse,
                Item::Open(Self::Sound, "Sound"),
                Item::Open(Self::Keys, "Keys"),
                Item::Back("Back"),
            ],
            Self::Keys => Action::all().map(Item::Bind).chain([Item::ResetKeys, Item::Back("Back")]).collect(),
        }
    }

    pub fn row(self, index: usize) -> Rect {
        let (top, size) = match self {
            Self::Title => (300.0, Vec2::new(320.0, 50.0)),
            Self::Pause | Self::StartOver => (200.0, Vec2::new(380.0, 56.0)),
            Self::Cheat(_) => (260.0, Vec2::new(440.0, 56.0)),
            Self::Settings | Self::Sound => (165.0, Vec2::new(520.0, 41.0)),
            Self::Keys => (160.0, Vec2::new(440.0, 38.0)),
            Self::Map => (180.0, Vec2::new(260.0, 42.0)),
            Self::Photo => (165.0, Vec2::new(390.0, 40.0)),
        };
        let (column, row) = ((index / ROWS_PER_COLUMN) as f32, (index % ROWS_PER_COLUMN) as f32);
        Rect::from_min_size(Pos2::new(MARGIN + column * (size.x + 40.0), top + row * size.y), size)
    }
}

/// Where the map lies in a window of this size.
pub fn map_area(screen: Vec2) -> Rect {
    let room = Rect::from_min_max(Pos2::new(MARGIN + 280.0, 40.0), (screen - Vec2::new(30.0, 70.0)).to_pos2());
    let extent = Vec2::from(CHART_EXTENT.to_array());
    Rect::from_center_size(room.center(), extent * (room.size() / extent).min_elem())
}

/// Where a share of the map's width and height lies.
pub fn on_map(screen: Vec2, place: glam::Vec2) -> Pos2 {
    map_area(screen).lerp_inside(Vec2::new(place.x, place.y))
}

/// The part of a row that shows a setting's value, with an arrow at each end.
pub fn value_area(row: Rect) -> Rect {
    Rect::from_min_max(Pos2::new(row.right() - 200.0, row.top()), row.max)
}

impl Item {
    pub fn label(self) -> &'static str {
        match self {
            Self::Play(label) | Self::Open(_, label) | Self::Switch(_, label) | Self::Back(label) => label,
            Self::NewGame => "Forget it and begin anew",
            Self::Viewer => "Viewer and editor",
            Self::ToTitle => "Title menu",
            Self::Quit => "Quit",
            Self::Quality => "Quality",
            Self::RenderScale => "Render scale",
            Self::AdaptsScale => "Lower scale if slow",
            Self::Vsync => "Vertical sync",
            Self::FieldOfView => "Field of view",
            Self::MouseSpeed => "Mouse speed",
            Self::InvertMouse => "Invert mouse",
            Self::Volume => "Volume",
            Self::EffectsVolume => "Effects",
            Self::EngineVolume => "Engines",
            Self::AmbienceVolume => "Wind and sea",
            Self::FullScreen => "Full screen",
            Self::Brightness => "Brightness",
            Self::Goal(landmark) => landmark.name,
            Self::Dial(dial) => dial.label(),
            Self::TakePicture => "Take the picture",
            Self::HidePanel => "Hide this panel",
            Self::Cheat(action) => action.label(),
            Self::Bind(action) => action.label(),
            Self::ResetKeys => "Restore the defaults",
        }
    }

    /// For a setting that steps through values.
    pub fn value(self, settings: &Settings, photo: Option<&Photo>) -> Option<String> {
        let switch = |is_on| if is_on { "On" } else { "Off" }.into();
        Some(match self {
            Self::Quality => format!("{:?}", settings.quality),
            Self::RenderScale => format!("{}%", settings.render_scale),
            Self::AdaptsScale => switch(settings.adapts_scale),
            Self::Vsync => switch(settings.vsync),
            Self::FieldOfView => format!("{}°", settings.field_of_view),
            Self::MouseSpeed => format!("{}%", settings.mouse_speed),
            Self::InvertMouse => switch(settings.invert_mouse),
            Self::Volume => format!("{}%", settings.volume),
            Self::EffectsVolume => format!("{}%", settings.effects_volume),
            Self::EngineVolume => format!("{}%", settings.engine_volume),
            Self::AmbienceVolume => format!("{}%", settings.ambience_volume),
            Self::FullScreen => switch(settings.full_screen),
            Self::Brightness => format!("{}%", settings.brightness),
            Self::Dial(dial) => photo?.value(dial),
            _ => return None,
        })
    }
}
