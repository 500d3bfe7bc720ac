//! From key presses and mouse motion to one tick's input.

use std::collections::VecDeque;

use glam::Vec2;
use winit::keyboard::KeyCode;

use super::bindings::Action;
use crate::game::{Command, Input};

#[derive(Clone, Copy, Debug)]
pub enum Control {
    Press(KeyCode, Action),
    Release(KeyCode),
    /// Sent when the game stops hearing of releases: when the window loses focus, or a menu opens.
    ReleaseAll,
    /// Radians to the right and up.
    Look(Vec2),
    LookAround(bool),
}

#[derive(Default)]
pub struct Controls {
    held: Vec<(KeyCode, Action)>,
    /// Pressed since the last tick, so that a tap shorter than a tick still counts for one.
    pressed: Vec<Action>,
    /// A tick takes one.
    commands: VecDeque<Command>,
    look: Vec2,
    looks_around: bool,
}

impl Controls {
    pub fn apply(&mut self, control: Control) {
        match control {
            Control::Press(key, action) => {
                self.held.push((key, action));
                self.pressed.push(action);
                self.commands.extend(action.command());
            }
            Control::Release(key) => self.held.retain(|held| held.0 != key),
            Control::ReleaseAll => (self.held, self.looks_around) = Default::default(),
            Control::Look(turn) => self.look += turn,
            Control::LookAround(is_on) => self.looks_around = is_on,
        }
    }

    /// Everything since the last call.
    pub fn take_input(&mut self) -> Input {
        let pressed = std::mem::take(&mut self.pressed);
        let is_on = |action| pressed.contains(&action) || self.held.iter().any(|held| held.1 == action);
        let axis = |more, less| f32::from(is_on(more)) - f32::from(is_on(less));
        Input {
            movement: Vec2::new(axis(Action::Right, Action::Left), axis(Action::Forward, Action::Back)),
            run: is_on(Action::Run),
            look: std::mem::take(&mut self.look),
            looks_around: self.looks_around,
            command: self.commands.pop_front(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taps_shorter_than_a_tick_each_count_once() {
        let mut controls = Controls::default();
        for (key, action) in
            [(KeyCode::KeyW, Action::Forward), (KeyCode::KeyH, Action::Hint), (KeyCode::KeyR, Action::Start)]
        {
            controls.apply(Control::Press(key, action));
            controls.apply(Control::Release(key));
        }
        assert_eq!(controls.take_input(), Input { movement: Vec2::Y, ..Input::command(Command::Hint) });
        assert_eq!(controls.take_input(), Input::command(Command::Start));
        assert_eq!(controls.take_input(), Input::default());
    }

    #[test]
    fn keys_are_held_until_released_or_the_focus_is_lost() {
        let mut controls = Controls::default();
        controls.apply(Control::Press(KeyCode::KeyA, Action::Left));
        controls.apply(Control::Press(KeyCode::ShiftLeft, Action::Run));
        controls.take_input();
        assert_eq!(controls.take_input(), Input { movement: Vec2::NEG_X, run: true, ..Input::default() });
        controls.apply(Control::ReleaseAll);
        assert_eq!(controls.take_input(), Input::default());
    }
}
