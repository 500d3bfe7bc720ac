//! Everything round the game: menus, settings and notices. The main thread changes it; the render thread
//! copies it for each frame.

use std::{
    ops::RangeInclusive,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use egui::Pos2;
use winit::keyboard::KeyCode;

use super::{
    bindings::{Action, Bindings},
    menu::{Item, Menu, on_map, value_area},
    photo::Photo,
    scores::Scores,
    settings::{BRIGHTNESSES, FIELDS_OF_VIEW, MOUSE_SPEEDS, RENDER_SCALES, Settings, VOLUMES},
};
use crate::{
    game::{Command, Conditions, Game, Landmark, Mode},
    render::Quality,
};

const NOTICE_TIME: Duration = Duration::from_secs(7);
const WARNING_TIME: Duration = Duration::from_secs(20);
const MAX_NOTICES: usize = 4;

#[derive(Clone)]
pub struct SharedShell(Arc<Mutex<Shell>>);

impl SharedShell {
    pub fn new(shell: Shell) -> Self {
        Self(Arc::new(Mutex::new(shell)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Shell> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What a choice in a menu asks of the program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    NewGame,
    /// The story is taken up where it was left; the other modes start afresh.
    Switch(Mode),
    Command(Command),
    OpenViewer,
    SaveSettings,
    Quit,
}

#[derive(Clone, Default)]
pub struct Shell {
    /// The open menus with the row selected in each, innermost last. The game is paused while there are any.
    pub menus: Vec<(Menu, usize)>,
    /// The action that the next key will be bound to.
    pub rebinding: Option<Action>,
    pub settings: Settings,
    /// From the command line. It is not saved.
    pub quality_override: Option<Quality>,
    /// Whether there is a game that starting over would lose.
    pub has_begun: bool,
    pub shows_timings: bool,
    /// Through the frame's resources, which the render thread has yet to take.
    pub inspector_steps: i32,
    /// Whether a gamepad has been used since the keyboard was, so that the screen names its buttons.
    pub uses_pad: bool,
    pub scores: Scores,
    pub landmarks: Vec<Landmark>,
    /// The window's size, in the menus' units.
    pub screen: egui::Vec2,
    /// Whether a picture has been asked for in photo mode, which the render thread has yet to see to.
    pub wants_picture: bool,
    /// Whether a cheat would end the saving of the game.
    is_saving: bool,
    conditions: Conditions,
    photo: Option<Photo>,
    /// Screenshots, exports and captures that the render thread has yet to see to.
    pub requests: Vec<Action>,
    /// Each with the time at which it goes.
    notices: Vec<(String, Instant)>,
}

impl Shell {
    /// The settings as they apply now.
    pub fn effective(&self) -> Settings {
        Settings { quality: self.quality_override.unwrap_or(self.settings.quality), ..self.settings.clone() }
    }

    /// Keeps up with the game. `is_kept` says whether it is the saved one.
    pub fn follow(&mut self, game: &Game, is_kept: bool) {
        (self.scores, self.landmarks) = (self.scores.with(game), game.landmarks());
        (self.is_saving, self.conditions) = (is_kept && game.is_saved(), game.conditions());
    }

    pub fn items(&self, menu: Menu) -> Vec<Item> {
        menu.items(self.has_begun, &self.landmarks)
    }

    /// The open menu's selected item.
    pub fn selected(&self) -> Option<Item> {
        self.menus.last().and_then(|(menu, row)| self.items(*menu).get(*row).copied())
    }

    pub fn is_in(&self, menu: Menu) -> bool {
        self.menus.last().is_some_and(|open| open.0 == menu)
    }

    /// While that mode is on.
    pub fn photo(&self) -> Option<&Photo> {
        self.photo.as_ref().filter(|_| self.is_in(Menu::Photo))
    }

    pub fn open(&mut self, menu: Menu) {
        if menu == Menu::Photo {
            self.photo = Some(Photo::new(self.conditions, self.settings.field_of_view as f32));
        }
        let goal = self.items(menu).iter().position(|item| matches!(item, Item::Goal(it) if it.is_goal));
        self.menus.push((menu, goal.unwrap_or(0)));
    }

    /// Opens a menu that asks first, if this would end the saving of the game. Returns whether it has.
    pub fn asks_about(&mut self, action: Action) -> bool {
        let asks = self.is_saving && action.is_cheat();
        self.menus.extend(asks.then_some((Menu::Cheat(action), 0)));
        asks
    }

    /// Returns whether photo mode's panel was hidden.
    fn show_panel(&mut self) -> bool {
        self.photo.as_mut().is_some_and(|photo| std::mem::take(&mut photo.hides_panel))
    }

    pub fn is_at_title(&self) -> bool {
        matches!(self.menus.first(), Some((Menu::Title, _)))
    }

    pub fn notify(&mut self, text: String) {
        self.post(text, NOTICE_TIME);
    }

    pub fn warn(&mut self, error: &anyhow::Error) {
        tracing::warn!("{error:#}");
        self.post(format!("{error:#}"), WARNING_TIME);
    }

    fn post(&mut self, text: String, time: Duration) {
        self.notices.push((text, Instant::now() + time));
        self.notices.drain(..self.notices.len().saturating_sub(MAX_NOTICES));
    }

    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.notices.iter().filter(|notice| notice.1 > Instant::now()).map(|notice| notice.0.as_str())
    }

    pub fn pause(&mut self) {
        if self.menus.is_empty() {
            self.menus.push((Menu::Pause, 0));
        }
    }

    /// A key pressed while a menu is open.
    pub fn press(&mut self, key: KeyCode) -> Option<Effect> {
        if let Some(action) = self.rebinding.take() {
            return (key != KeyCode::Escape).then(|| {
                if let Some(other) = self.settings.keys.bind(action, key) {
                    let [taken, given] = [action, other].map(|it| self.settings.keys.key_name(it));
                    self.notify(format!("{taken} was the key for “{}”, which is now on {given}", other.label()));
                }
                Effect::SaveSettings
            });
        }
        if self.show_panel() {
            return None;
        }
        let items = self.items(self.menus.last()?.0);
        let (menu, selected) = self.menus.last_mut()?;
        // The map's rows can change in the tick after it opens.
        let item = items[(*selected).min(items.len() - 1)];
        match key {
            KeyCode::ArrowUp | KeyCode::KeyW => *selected = (*selected + items.len() - 1) % items.len(),
            KeyCode::ArrowDown | KeyCode::KeyS | KeyCode::Tab => *selected = (*selected + 1) % items.len(),
            KeyCode::ArrowLeft | KeyCode::KeyA => return self.adjust(item, -1),
            KeyCode::ArrowRight | KeyCode::KeyD => return self.adjust(item, 1),
            KeyCode::Enter | KeyCode::NumpadEnter | KeyCode::Space => return self.choose(item),
            KeyCode::Escape if *menu != Menu::Title => _ = self.menus.pop(),
            _ => {}
        }
        None
    }

    /// Likewise the key that a gamepad's button stands for. That cannot be bound, so it ends any wait for a key.
    pub fn press_on_pad(&mut self, key: KeyCode) -> Option<Effect> {
        self.press(if self.rebinding.is_some() { KeyCode::Escape } else { key })
    }

    /// Selects the row under the pointer, and returns it.
    pub fn point(&mut self, at: Pos2) -> Option<(Item, egui::Rect)> {
        let is_hidden = self.photo().is_some_and(|photo| photo.hides_panel);
        let menu = self.menus.last().filter(|_| self.rebinding.is_none() && !is_hidden)?.0;
        let (items, screen) = (self.items(menu), self.screen);
        let is_marked_at = |item: Item| matches!(item, Item::Goal(it) if on_map(screen, it.place).distance(at) < 34.0);
        let index = (0..items.len()).find(|index| menu.row(*index).contains(at) || is_marked_at(items[*index]))?;
        self.menus.last_mut()?.1 = index;
        Some((items[index], menu.row(index)))
    }

    pub fn click(&mut self, at: Pos2) -> Option<Effect> {
        self.rebinding = None;
        let (item, row) = self.point(at)?;
        let is_on_left_arrow = value_area(row).contains(at) && at.x < value_area(row).center().x;
        if is_on_left_arrow && item.value(&self.settings, self.photo()).is_some() {
            self.adjust(item, -1)
        } else {
            self.choose(item)
        }
    }

    fn choose(&mut self, item: Item) -> Option<Effect> {
        match item {
            Item::Play(_) | Item::NewGame => {
                (self.has_begun, self.menus) = (self.has_begun || self.is_at_title(), Vec::new());
                return (item == Item::NewGame).then_some(Effect::NewGame);
            }
            Item::Open(menu, _) => self.open(menu),
            Item::Goal(Landmark { number, .. }) => {
                self.menus.clear();
                return Some(Effect::Command(Command::Goal(number)));
            }
            Item::Cheat(action) => {
                self.menus.clear();
                return action.command().map(Effect::Command);
            }
            Item::TakePicture => self.wants_picture = true,
            Item::HidePanel => self.photo.as_mut()?.hides_panel = true,
            Item::Back(_) => _ = self.menus.pop(),
            Item::Switch(mode, _) => {
                self.menus.clear();
                return Some(Effect::Switch(mode));
            }
            Item::ToTitle => {
                self.menus = vec![(Menu::Title, 0)];
                return Some(Effect::Switch(Mode::Story));
            }
            Item::Viewer => return Some(Effect::OpenViewer),
            Item::Quit => return Some(Effect::Quit),
            Item::Bind(action) => self.rebinding = Some(action),
            Item::ResetKeys => {
                self.settings.keys = Bindings::default();
                return Some(Effect::SaveSettings);
            }
            _ => return self.adjust(item, 1),
        }
        None
    }

    fn adjust(&mut self, item: Item, direction: i32) -> Option<Effect> {
        let step = |value: &mut u32, size: i32, range: RangeInclusive<u32>| {
            *value = value.saturating_add_signed(direction * size).clamp(*range.start(), *range.end());
        };
        let settings = &mut self.settings;
        match item {
            Item::Quality => {
                let shown = self.quality_override.take().unwrap_or(settings.quality);
                settings.quality =
                    [Quality::Low, Quality::Medium, Quality::High][(shown as i32 + direction).rem_euclid(3) as usize];
            }
            Item::RenderScale => step(&mut settings.render_scale, 5, RENDER_SCALES),
            Item::AdaptsScale => settings.adapts_scale ^= true,
            Item::Vsync => settings.vsync ^= true,
            Item::FieldOfView => step(&mut settings.field_of_view, 5, FIELDS_OF_VIEW),
            Item::MouseSpeed => step(&mut settings.mouse_speed, 10, MOUSE_SPEEDS),
            Item::Volume => step(&mut settings.volume, 10, VOLUMES),
            Item::EffectsVolume => step(&mut settings.effects_volume, 10, VOLUMES),
            Item::EngineVolume => step(&mut settings.engine_volume, 10, VOLUMES),
            Item::AmbienceVolume => step(&mut settings.ambience_volume, 10, VOLUMES),
            Item::Brightness => step(&mut settings.brightness, 10, BRIGHTNESSES),
            Item::FullScreen => settings.full_screen ^= true,
            Item::Dial(dial) => {
                self.photo.as_mut()?.turn(dial, direction);
                return None;
            }
            Item::InvertMouse => settings.invert_mouse ^= true,
            _ => return None,
        }
        Some(Effect::SaveSettings)
    }
}
