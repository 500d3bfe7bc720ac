//! From keys and mouse motion to one tick's input.

use glam::Vec2;
use winit::keyboard::KeyCode;

use crate::game::Input;

const RADIANS_PER_COUNT: f32 = 0.0022;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Forward,
    Back,
    Left,
    Right,
    Run,
}

/// By physical position, so the keys lie under the same fingers on every layout.
fn action_of(key: KeyCode) -> Option<Action> {
    Some(match key {
        KeyCode::KeyW | KeyCode::ArrowUp => Action::Forward,
        KeyCode::KeyS | KeyCode::ArrowDown => Action::Back,
        KeyCode::KeyA | KeyCode::ArrowLeft => Action::Left,
        KeyCode::KeyD | KeyCode::ArrowRight => Action::Right,
        KeyCode::ShiftLeft | KeyCode::ShiftRight => Action::Run,
        _ => return None,
    })
}

#[derive(Clone, Copy, Debug)]
pub enum Control {
    Press(KeyCode),
    Release(KeyCode),
    /// Sent when the window loses focus, after which it hears of no releases.
    ReleaseAll,
    /// Counts to the right and down.
    Mouse(Vec2),
}

#[derive(Default)]
pub struct Controls {
    held: Vec<KeyCode>,
    /// Pressed since the last tick, so that a tap shorter than a tick still counts for one.
    pressed: Vec<KeyCode>,
    mouse: Vec2,
}

impl Controls {
    pub fn apply(&mut self, control: Control) {
        match control {
            Control::Press(key) => [&mut self.held, &mut self.pressed].into_iter().for_each(|keys| keys.push(key)),
            Control::Release(key) => self.held.retain(|held| *held != key),
            Control::ReleaseAll => self.held.clear(),
            Control::Mouse(motion) => self.mouse += motion,
        }
    }

    /// Everything since the last call.
    pub fn take_input(&mut self) -> Input {
        let (pressed, mouse) = (std::mem::take(&mut self.pressed), std::mem::take(&mut self.mouse));
        let is_on = |action| self.held.iter().chain(&pressed).any(|key| action_of(*key) == Some(action));
        let axis = |more, less| f32::from(is_on(more)) - f32::from(is_on(less));
        Input {
            movement: Vec2::new(axis(Action::Right, Action::Left), axis(Action::Forward, Action::Back)),
            run: is_on(Action::Run),
            look: Vec2::new(mouse.x, -mouse.y) * RADIANS_PER_COUNT,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tap_shorter_than_a_tick_counts_for_exactly_one() {
        let mut controls = Controls::default();
        controls.apply(Control::Press(KeyCode::KeyW));
        controls.apply(Control::Release(KeyCode::KeyW));
        assert_eq!(controls.take_input().movement, Vec2::Y);
        assert_eq!(controls.take_input(), Input::default());
    }

    #[test]
    fn keys_are_held_until_released_or_the_focus_is_lost() {
        let mut controls = Controls::default();
        [KeyCode::KeyA, KeyCode::ShiftLeft].into_iter().for_each(|key| controls.apply(Control::Press(key)));
        controls.take_input();
        assert_eq!(controls.take_input(), Input { movement: Vec2::NEG_X, run: true, look: Vec2::ZERO });
        controls.apply(Control::ReleaseAll);
        assert_eq!(controls.take_input(), Input::default());
    }
}
