//! A gamepad in the menus and in play.

use gilrs::{Axis, Button};
use glam::Vec2;

use crate::app::{
    gamepad::{Pad, PadEvent, Sticks},
    menu::Menu,
    shell::Shell,
};

#[test]
fn a_pad_works_the_menus_one_step_to_a_flick_and_lets_go_when_it_is_unplugged() {
    let (mut pad, mut shell) = (Pad::default(), Shell::default());
    shell.pause();
    let down = [-0.3, -0.7, -1.0, -0.5, -0.8, 0.0].map(|value| PadEvent::Axis(Axis::LeftStickY, value));
    let buttons = [Button::South, Button::DPadDown, Button::DPadLeft].map(|button| PadEvent::Button(button, true));
    down.into_iter().chain(buttons).filter_map(|event| pad.note(event)).for_each(|key| _ = shell.press(key));
    assert_eq!((shell.menus, shell.settings.render_scale), (vec![(Menu::Pause, 1), (Menu::Settings, 1)], 95));

    [PadEvent::Axis(Axis::LeftStickX, 0.5), PadEvent::Trigger(Button::RightTrigger2, 0.75)]
        .into_iter()
        .for_each(|event| _ = pad.note(event));
    assert_eq!(pad.sticks().movement, Vec2::new(0.5, 0.75));
    pad.note(PadEvent::Unplugged);
    assert_eq!(pad.sticks(), Sticks::default());
}
