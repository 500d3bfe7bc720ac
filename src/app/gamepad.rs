//! Gamepads, through gilrs. A thread waits on them and tells the main one, which treats their buttons like keys.

use std::thread;

use gilrs::{Axis, Button, EventType, Gilrs};
use glam::Vec2;
use winit::{event_loop::EventLoopProxy, keyboard::KeyCode};

use super::{Request, bindings::Action};

/// What each button does in play, and what the screen calls it, as on an Xbox pad. Start opens the menu.
const BUTTONS: [(Button, Action, &str); 10] = [
    (Button::South, Action::Skip, "A"),
    (Button::West, Action::Start, "X"),
    (Button::North, Action::Hint, "Y"),
    (Button::RightTrigger, Action::Reset, "RB"),
    (Button::LeftTrigger, Action::Slower, "LB"),
    (Button::East, Action::Run, "B"),
    (Button::RightThumb, Action::ResetZoom, "R3"),
    (Button::Select, Action::Map, "Back"),
    (Button::DPadLeft, Action::Fog, "D-pad left"),
    (Button::DPadRight, Action::DriftSun, "D-pad right"),
];
/// A stick counts as an arrow key beyond this, and no longer once it is back within half of it.
const FLICK: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PadEvent {
    Button(Button, bool),
    Axis(Axis, f32),
    /// How far an analogue trigger is pulled.
    Trigger(Button, f32),
    Unplugged,
}

/// The sticks and triggers, as the game reads them; each from -1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sticks {
    pub movement: Vec2,
    pub look: Vec2,
    pub zoom: f32,
}

/// Where everything on the pads stands.
#[derive(Default)]
pub struct Pad {
    left: Vec2,
    right: Vec2,
    /// Left and right.
    triggers: [f32; 2],
    zoom: f32,
    is_flicked: bool,
}

/// With no way to read gamepads the game goes without. The thread ends with the program.
pub fn watch(proxy: EventLoopProxy<Request>) -> std::io::Result<()> {
    let run = move || {
        let Ok(mut pads) = Gilrs::new().inspect_err(|error| tracing::debug!("no gamepads: {error}")) else { return };
        loop {
            let event = match pads.next_event_blocking(None).map(|it| it.event) {
                Some(EventType::ButtonPressed(button, _)) => PadEvent::Button(button, true),
                Some(EventType::ButtonReleased(button, _)) => PadEvent::Button(button, false),
                Some(EventType::ButtonChanged(button, pull, _)) => PadEvent::Trigger(button, pull),
                Some(EventType::AxisChanged(axis, value, _)) => PadEvent::Axis(axis, value),
                Some(EventType::Disconnected) => PadEvent::Unplugged,
                _ => continue,
            };
            if proxy.send_event(Request::Pad(event)).is_err() {
                return;
            }
        }
    };
    thread::Builder::new().name("gamepad".into()).spawn(run).map(drop)
}

pub fn action_of(button: Button) -> Option<Action> {
    BUTTONS.iter().find(|it| it.0 == button).map(|it| it.1)
}

pub fn name_for(action: Action) -> Option<&'static str> {
    BUTTONS.iter().find(|it| it.1 == action).map(|it| it.2)
}

impl Pad {
    /// Takes the event in, and returns the key that it stands for in a menu.
    pub fn note(&mut self, event: PadEvent) -> Option<KeyCode> {
        match event {
            PadEvent::Axis(Axis::LeftStickX, value) => self.left.x = value,
            PadEvent::Axis(Axis::LeftStickY, value) => self.left.y = value,
            PadEvent::Axis(Axis::RightStickX, value) => self.right.x = value,
            PadEvent::Axis(Axis::RightStickY, value) => self.right.y = value,
            PadEvent::Trigger(Button::LeftTrigger2, pull) => self.triggers[0] = pull,
            PadEvent::Trigger(Button::RightTrigger2, pull) => self.triggers[1] = pull,
            PadEvent::Button(Button::DPadUp, is_down) => self.zoom = is_down.into(),
            PadEvent::Button(Button::DPadDown, is_down) => self.zoom = -f32::from(is_down),
            PadEvent::Unplugged => *self = Self::default(),
            _ => {}
        }
        let was_flicked = self.is_flicked;
        self.is_flicked = self.left.length() > if was_flicked { FLICK / 2.0 } else { FLICK };
        let way = match event {
            PadEvent::Button(Button::South, true) => return Some(KeyCode::Enter),
            PadEvent::Button(Button::East | Button::Start, true) => return Some(KeyCode::Escape),
            PadEvent::Button(Button::DPadUp, true) => Vec2::Y,
            PadEvent::Button(Button::DPadDown, true) => Vec2::NEG_Y,
            PadEvent::Button(Button::DPadLeft, true) => Vec2::NEG_X,
            PadEvent::Button(Button::DPadRight, true) => Vec2::X,
            _ if self.is_flicked && !was_flicked => self.left,
            _ => return None,
        };
        let keys = [[KeyCode::ArrowLeft, KeyCode::ArrowRight], [KeyCode::ArrowDown, KeyCode::ArrowUp]];
        Some(keys[way.abs().max_position()][usize::from(way[way.abs().max_position()] > 0.0)])
    }

    /// The triggers drive forward and back too. Looking is finer near the middle.
    pub fn sticks(&self) -> Sticks {
        let movement = (self.left + Vec2::Y * (self.triggers[1] - self.triggers[0])).clamp(Vec2::NEG_ONE, Vec2::ONE);
        Sticks { movement, look: self.right * self.right.length().min(1.0), zoom: self.zoom }
    }
}
