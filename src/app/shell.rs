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
    menu::{Item, Menu, value_area},
    settings::{FIELDS_OF_VIEW, MOUSE_SPEEDS, RENDER_SCALES, Settings, VOLUMES},
};
use crate::{game::Mode, render::Quality};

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
    pub best_score: u32,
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
                self.settings.keys.bind(action, key);
                Effect::SaveSettings
            });
        }
        let (menu, selected) = self.menus.last_mut()?;
        let items = menu.items(self.has_begun);
        let item = items[*selected];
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
        let (menu, selected) = self.menus.last_mut().filter(|_| self.rebinding.is_none())?;
        let items = menu.items(self.has_begun);
        *selected = (0..items.len()).find(|index| menu.row(*index).contains(at))?;
        Some((items[*selected], menu.row(*selected)))
    }

    pub fn click(&mut self, at: Pos2) -> Option<Effect> {
        self.rebinding = None;
        let (item, row) = self.point(at)?;
        let is_on_left_arrow = value_area(row).contains(at) && at.x < value_area(row).center().x;
        if is_on_left_arrow && item.value(&self.settings).is_some() { self.adjust(item, -1) } else { self.choose(item) }
    }

    fn choose(&mut self, item: Item) -> Option<Effect> {
        match item {
            Item::Play(_) | Item::NewGame => {
                (self.has_begun, self.menus) = (self.has_begun || self.is_at_title(), Vec::new());
                return (item == Item::NewGame).then_some(Effect::NewGame);
            }
            Item::Open(menu, _) => self.menus.push((menu, 0)),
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
            Item::InvertMouse => settings.invert_mouse ^= true,
            _ => return None,
        }
        Some(Effect::SaveSettings)
    }
}

#[cfg(test)]
mod tests {
    use KeyCode::{ArrowDown as Down, ArrowLeft as Left, ArrowUp as Up, Enter, Escape};

    use super::*;

    fn title(has_begun: bool) -> Shell {
        Shell { menus: vec![(Menu::Title, 0)], has_begun, ..Shell::default() }
    }

    fn press(shell: &mut Shell, keys: &[KeyCode]) -> Vec<Effect> {
        keys.iter().filter_map(|key| shell.press(*key)).collect()
    }

    #[test]
    fn starting_over_must_be_confirmed() {
        let mut shell = title(true);
        assert_eq!(press(&mut shell, &[Down, Enter, Enter, Escape]), []);
        assert!(shell.is_at_title());
        assert_eq!(press(&mut shell, &[Enter, Down, Enter]), [Effect::NewGame]);
        assert!(shell.menus.is_empty());
    }

    #[test]
    fn settings_change_by_key_and_by_click_and_stay_in_range() {
        let mut shell = title(false);
        press(&mut shell, &[Down, Down, Down, Down, Enter, Down]);
        press(&mut shell, &[Left; 30]);
        assert_eq!(shell.settings.render_scale, 25);
        assert_eq!(shell.click(value_area(Menu::Settings.row(4)).left_center()), Some(Effect::SaveSettings));
        assert_eq!(shell.settings.field_of_view, 50);
        assert_eq!(
            press(&mut shell, &[Up, Up, Up, Up, Up, Up, Enter, Enter, Escape, Enter, KeyCode::KeyI]),
            [Effect::SaveSettings]
        );
        assert_eq!(shell.settings.keys.action(KeyCode::KeyI), Some(Action::Forward));
    }
}
