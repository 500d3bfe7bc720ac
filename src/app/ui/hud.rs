//! Paints what the game has to say: the goal, the keys that matter, the marker and the instruments.

use egui::{Align2, Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};
use glam::Vec3;

use super::{
    Shown, arcade,
    brush::{Brush, EDGE, GOLD, NIGHT, PAPER},
    story,
};
use crate::{
    app::{bindings::Action, gamepad, shell::Shell},
    game::{Cue, Instruments, Marker},
    scene::Camera,
};

const LETTERBOX: f32 = 62.0;

pub fn paint(brush: &Brush, Shown { shell, guidance, camera, game, .. }: &Shown<'_>) {
    let screen = brush.screen;
    let across = |y: f32| [pos2(0.0, y), pos2(screen.right(), y)];
    brush.painter.rect_filled(screen, 0.0, Color32::from_rgb(225, 245, 255).gamma_multiply(guidance.glare));
    paint_eyelids(brush, guidance.eyelids);
    if guidance.is_cutscene {
        [0.0, screen.bottom() - LETTERBOX]
            .into_iter()
            .for_each(|top| brush.shade(Color32::BLACK, [(across(top), 1.0), (across(top + LETTERBOX), 1.0)]));
    } else {
        brush.shade(NIGHT, [(across(0.0), 0.6), (across(70.0), 0.4), (across(170.0), 0.0)]);
        let top = screen.bottom() - if guidance.dials.is_empty() { 120.0 } else { 280.0 };
        brush.shade(NIGHT, [(across(top), 0.0), (across(screen.bottom()), 0.55)]);
        brush.capitals(pos2(EDGE, 24.0), Align2::LEFT_TOP, &guidance.heading, 18.0, GOLD);
        let goal =
            brush.paragraph(pos2(EDGE, 50.0), Align2::LEFT_TOP, &guidance.goal, 24.0, PAPER, screen.width() - 440.0);
        if game.has_cheated() {
            brush.text(
                goal.left_bottom() + vec2(0.0, 4.0),
                Align2::LEFT_TOP,
                "A cheat was used, so this game is not being saved",
                17.0,
                PAPER,
            );
        }
    }
    let menu = (vec![if shell.uses_pad { "Start" } else { "Esc" }.into()], "Menu");
    paint_cues(brush, named(&guidance.cues, shell).chain([menu]).collect(), screen.bottom() - LETTERBOX / 2.0);
    paint_dials(brush, &guidance.dials);
    arcade::paint(brush, guidance, shell.scores);
    story::paint(brush, guidance, shell.scores);

    let mut right = screen.right() - EDGE;
    for &(name, is_fitted) in guidance.parts.iter().rev() {
        let label =
            brush.text(pos2(right, 36.0), Align2::RIGHT_CENTER, name, 19.0, if is_fitted { GOLD } else { PAPER });
        brush.diamond(label.left_center() - vec2(14.0, 0.0), 7.0, if is_fitted { GOLD } else { PAPER }, is_fitted);
        right = label.left() - 44.0;
    }
    if let Some(instruments) = &guidance.instruments {
        paint_instruments(brush, instruments, camera);
    }
    if let Some(marker) =
        guidance.marker.as_ref().filter(|_| guidance.banner.as_ref().is_none_or(|(_, opacity)| *opacity < 0.5))
    {
        paint_marker(brush, camera, marker);
    }
    if let Some((text, opacity)) = &guidance.banner {
        let stops = [(-70.0, 0.0), (-24.0, 0.5), (24.0, 0.5), (70.0, 0.0)];
        brush.shade(NIGHT, stops.map(|(below, share)| (across(screen.height() * 0.26 + below), share * opacity)));
        brush.capitals(
            pos2(screen.center().x, screen.height() * 0.26),
            Align2::CENTER_CENTER,
            text,
            38.0,
            PAPER.gamma_multiply(*opacity),
        );
    }
    paint_cues(brush, named(&guidance.prompt, shell).collect(), screen.height() * 0.26 + 52.0);
}

/// Notices and timings, which show over menus too.
pub fn paint_notes(brush: &Brush, Shown { shell, .. }: &Shown<'_>) {
    let mut bottom = brush.screen.bottom() - 190.0;
    for notice in shell.notices() {
        bottom =
            brush.plate(pos2(brush.screen.center().x, bottom), notice, 19.0, brush.screen.width() - 160.0).top() - 14.0;
    }
}

fn named<'a>(cues: &[(Cue, &'a str)], shell: &Shell) -> impl Iterator<Item = (Vec<String>, &'a str)> {
    cues.iter().map(|(cue, label)| (controls_for(*cue, shell), *label))
}

/// A row of keys, each with what it does.
fn paint_cues(brush: &Brush, rows: Vec<(Vec<String>, &str)>, height: f32) {
    const SIZE: f32 = 20.0;
    let width = |(keys, label): &(Vec<String>, &str)| {
        keys.iter().map(|key| brush.key_width(key) + 4.0).sum::<f32>() + brush.width_of(label, SIZE) + 34.0
    };
    let mut at = pos2(brush.screen.center().x - rows.iter().map(width).sum::<f32>() / 2.0 + 14.0, height);
    for (keys, label) in rows {
        keys.iter().for_each(|key| at.x = brush.key(at, key).right() + 4.0);
        at.x = brush.text(at + vec2(5.0, 0.0), Align2::LEFT_CENTER, label, SIZE, PAPER).right() + 29.0;
    }
}

/// What to press or move for a cue, on the keyboard or on the gamepad.
fn controls_for(cue: Cue, shell: &Shell) -> Vec<String> {
    let actions: Vec<_> = match (cue, shell.uses_pad) {
        (Cue::Mouse, false) => return vec!["Mouse".into()],
        (Cue::Orbit | Cue::LookAround, false) => return vec!["Hold click".into()],
        (Cue::Wheel, false) => return vec!["Wheel".into()],
        (Cue::Mouse | Cue::Orbit, true) => return vec!["Right stick".into()],
        (Cue::Move | Cue::LeftAndRight, true) => return vec!["Left stick".into()],
        (Cue::ForwardAndBack, true) => return vec!["RT".into(), "LT".into()],
        (Cue::Wheel, true) => return vec!["D-pad".into()],
        (Cue::Move, false) => vec![Action::Forward, Action::Left, Action::Back, Action::Right],
        (Cue::ForwardAndBack, false) => vec![Action::Forward, Action::Back],
        (Cue::LeftAndRight, false) => vec![Action::Left, Action::Right],
        (Cue::Map, _) => vec![Action::Map],
        (Cue::Throttle, _) => vec![Action::Reset, Action::Slower],
        (Cue::Run | Cue::LookAround, _) => vec![Action::Run],
        (Cue::Command(command), _) => Action::all().filter(|action| action.command() == Some(command)).collect(),
    };
    let name = |action| {
        gamepad::name_for(action)
            .filter(|_| shell.uses_pad)
            .map_or_else(|| shell.settings.keys.key_name(action), Into::into)
    };
    actions.into_iter().map(name).collect()
}

/// Where a direction lies on the screen. One that is behind the camera lies far off, on the side to turn to.
fn project(screen: Rect, camera: &Camera, direction: Vec3) -> Pos2 {
    let seen =
        glam::camera::rh::view::look_at_mat3(camera.eye, camera.target, Vec3::Y) * direction.normalize_or(Vec3::X);
    let focal_length = screen.height() / 2.0 / (camera.fov.to_radians() / 2.0).tan();
    let sideways = if seen.z > 0.0 { seen.x.signum() } else { seen.x };
    screen.center() + vec2(sideways, -seen.y) / (-seen.z).max(1e-3) * focal_length
}

fn paint_marker(brush: &Brush, camera: &Camera, Marker { place, name, beyond }: &Marker) {
    let (screen, offset) = (brush.screen, project(brush.screen, camera, place - camera.eye) - brush.screen.center());
    let overshoot = (offset.abs() / (screen.size() / 2.0 - vec2(170.0, 160.0))).max_elem();
    let at = screen.center() + offset / overshoot.max(1.0);
    if overshoot > 1.0 {
        brush.pointer(at, offset.normalized(), 15.0, GOLD);
    } else {
        brush.diamond(at, 9.0, GOLD, false);
        brush.diamond(at, 3.0, GOLD, true);
    }
    brush.plate(
        at - vec2(0.0, 32.0),
        &format!("{name}, {:.0} m", place.distance(camera.eye) + beyond),
        17.0,
        f32::INFINITY,
    );
}

fn paint_instruments(brush: &Brush, instruments: &Instruments, camera: &Camera) {
    let (screen, Instruments { rings, ring_count, throttle, aim }) = (brush.screen, *instruments);
    let sight = project(screen, camera, aim - camera.eye);
    brush.painter.circle_stroke(sight, 15.0, Stroke::new(4.0, NIGHT.gamma_multiply(0.35)));
    brush.painter.circle_stroke(sight, 15.0, Stroke::new(1.8, PAPER));

    brush.text(
        pos2(screen.right() - EDGE, 20.0),
        Align2::RIGHT_TOP,
        &format!("{rings} of {ring_count} rings"),
        26.0,
        PAPER,
    );
    for index in 0..ring_count {
        let at = pos2(screen.right() - EDGE - 6.0 - 17.0 * (ring_count - 1 - index) as f32, 66.0);
        brush.diamond(at, 5.5, if index < rings { GOLD } else { PAPER }, index < rings);
    }
    brush.gauge(Rect::from_min_size(pos2(EDGE, screen.bottom() - 78.0), vec2(150.0, 6.0)), throttle);
}

/// A name and a reading in each bottom corner.
fn paint_dials(brush: &Brush, dials: &[(&str, String)]) {
    let corners = [(EDGE, Align2::LEFT_BOTTOM), (brush.screen.right() - EDGE, Align2::RIGHT_BOTTOM)];
    for ((name, reading), (x, anchor)) in dials.iter().zip(corners) {
        let figure = brush.text(pos2(x, brush.screen.bottom() - 84.0), anchor, reading, 36.0, PAPER);
        brush.capitals(pos2(x, figure.top()), anchor, name, 16.0, GOLD);
    }
}

/// Two arched lids with soft edges, which meet in the middle when `closed` is 1.
fn paint_eyelids(brush: &Brush, closed: f32) {
    const COLUMNS: u32 = 24;
    const BLUR: f32 = 110.0;
    let screen = brush.screen;
    let sides = [Vec2::UP, Vec2::DOWN].into_iter().filter(|_| closed > 0.0);
    for (way, column) in sides.flat_map(|way| (0..COLUMNS).map(move |column| (way, column))) {
        let line = |beyond: f32| {
            [column, column + 1].map(|column| {
                let across = column as f32 / COLUMNS as f32 * 2.0 - 1.0;
                let opening = (1.0 - closed) * (screen.height() + BLUR) * (1.0 - 0.45 * across * across) - BLUR;
                screen.center() + vec2(across * screen.width() / 2.0, 0.0) + way * (opening + beyond)
            })
        };
        brush.shade(Color32::BLACK, [(line(0.0), 0.0), (line(BLUR), 1.0), (line(BLUR + screen.height()), 1.0)]);
    }
}
