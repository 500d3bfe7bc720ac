//! From key presses and mouse motion to one tick's input.

use std::collections::VecDeque;

use glam::Vec2;
use winit::keyboard::KeyCode;

use super::{bindings::Action, gamepad::Sticks};
use crate::game::{Command, Input, TICKS_PER_SECOND};

/// With a stick hard over: radians a second, and notches of the wheel.
const STICK_TURN: f32 = 2.6;
const STICK_ZOOM: f32 = 8.0;

#[derive(Clone, Copy, Debug)]
pub enum Control {
    Press(KeyCode, Action),
    Release(KeyCode),
    /// A gamepad's button, down or up.
    Button(Action, bool),
    Sticks(Sticks),
    /// From a menu.
    Command(Command),
    /// Notches of the wheel.
    Zoom(f32),
    /// Sent when the game stops hearing of releases: when the window loses focus, or a menu opens.
    ReleaseAll,
    /// Radians to the right and up.
    Look(Vec2),
    LookAround(bool),
}

#[derive(Default)]
pub struct Controls {
    /// With no key, on a gamepad.
    held: Vec<(Option<KeyCode>, Action)>,
    sticks: Sticks,
    zoom: f32,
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
            Control::Press(key, action) => self.press(Some(key), action),
            Control::Button(action, true) => self.press(None, action),
            Control::Release(key) => self.held.retain(|held| held.0 != Some(key)),
            Control::Button(action, false) => self.held.retain(|held| *held != (None, action)),
            Control::ReleaseAll => (self.held, self.looks_around, self.sticks) = Default::default(),
            Control::Sticks(sticks) => self.sticks = sticks,
            Control::Command(command) => self.commands.push_back(command),
            Control::Zoom(notches) => self.zoom += notches,
            Control::Look(turn) => self.look += turn,
            Control::LookAround(is_on) => self.looks_around = is_on,
        }
    }

    fn press(&mut self, key: Option<KeyCode>, action: Action) {
        self.held.push((key, action));
        self.pressed.push(action);
        self.commands.extend(action.command());
    }

    /// Everything since the last call. With `stick_orbits`, the right stick swings the camera rather than steering.
    pub fn take_input(&mut self, stick_orbits: bool) -> Input {
        let (sticks, tick) = (self.sticks, (TICKS_PER_SECOND as f32).recip());
        let pressed = std::mem::take(&mut self.pressed);
        let is_on = |action| pressed.contains(&action) || self.held.iter().any(|held| held.1 == action);
        let axis = |more, less| f32::from(is_on(more)) - f32::from(is_on(less));
        Input {
            movement: Vec2::new(axis(Action::Right, Action::Left), axis(Action::Forward, Action::Back))
                + sticks.movement,
            run: is_on(Action::Run),
            look: std::mem::take(&mut self.look) + sticks.look * STICK_TURN * tick,
            looks_around: self.looks_around
                || (stick_orbits && sticks.look != Vec2::ZERO)
                || self.held.contains(&(None, Action::Run)),
            throttle: axis(Action::Reset, Action::Slower),
            zoom: std::mem::take(&mut self.zoom) + sticks.zoom * STICK_ZOOM * tick,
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
        assert_eq!(controls.take_input(false), Input { movement: Vec2::Y, ..Input::command(Command::Hint) });
        assert_eq!(controls.take_input(false), Input::command(Command::Start));
        assert_eq!(controls.take_input(false), Input::default());
    }

    #[test]
    fn keys_are_held_until_released_or_the_focus_is_lost() {
        let mut controls = Controls::default();
        controls.apply(Control::Press(KeyCode::KeyA, Action::Left));
        controls.apply(Control::Press(KeyCode::ShiftLeft, Action::Run));
        controls.take_input(false);
        assert_eq!(controls.take_input(false), Input { movement: Vec2::NEG_X, run: true, ..Input::default() });
        controls.apply(Control::ReleaseAll);
        assert_eq!(controls.take_input(false), Input::default());
    }
}
