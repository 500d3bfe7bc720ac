//! A labelled row for each kind of value in a scene file. Each shows the value that is in effect, and sets its key
//! only when the user changes it, so that a file keeps to the keys that were given.

use std::ops::RangeInclusive;

use egui::{
    Align, Button, DragValue, Key, Layout, Modifiers, Popup, PopupCloseBehavior, Response, RichText, Slider,
    SliderClamping, Ui, color_picker, ecolor::Hsva,
};
use glam::Vec3;

use super::style::{AXIS_COLORS, GOLD};
use crate::formats::values::{Amount, Checked, Direction, Number, Several, Triple};

const LABEL_WIDTH: f32 = 86.0;
const PICKER_WIDTH: f32 = 230.0;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).heading().color(GOLD));
}

pub fn row<R>(ui: &mut Ui, label: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let contents = |ui: &mut Ui| {
        let width = ui.label(label).rect.width();
        ui.add_space(LABEL_WIDTH - width);
        add(ui)
    };
    ui.push_id(label, |ui| ui.horizontal(contents).inner).inner
}

/// One line of a list, as wide as the list.
pub fn list_row(ui: &mut Ui, is_selected: bool, text: RichText) -> Response {
    ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
        ui.add(Button::selectable(is_selected, text).truncate())
    })
    .inner
}

pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Four significant digits, but every whole one.
fn short(value: f64, _: RangeInclusive<usize>) -> String {
    let places = (3.0 - value.abs().max(1e-6).log10().floor()).max(0.0) as usize;
    let text = format!("{value:.places$}");
    if places > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

fn parse(text: &str) -> Option<f64> {
    text.trim().trim_end_matches('°').replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite())
}

/// Merely entering and leaving a field reports its rounded text as a change, which is none.
fn is_changed(before: f64, after: f64) -> bool {
    after != before && Some(after) != parse(&short(before, 0..=0))
}

/// The slider spans what is `usual`; any valid number can be typed.
pub fn slider<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<T>, now: f32, usual: RangeInclusive<f64>) {
    let (mut value, is_wide) = (f64::from(now), *usual.start() > 0.0 && usual.end() / usual.start() > 200.0);
    let slider = Slider::new(&mut value, usual).logarithmic(is_wide).clamping(SliderClamping::Never);
    let response =
        row(ui, label, |ui| ui.add(slider.custom_formatter(short).custom_parser(parse).update_while_editing(false)));
    if response.changed() && is_changed(now.into(), value) {
        *key = Some(T::nearest(value));
    }
}

fn number(ui: &mut Ui, now: f32, step: f32) -> (Response, Option<f32>) {
    let mut value = f64::from(now);
    let field = DragValue::new(&mut value).speed(step).custom_formatter(short).custom_parser(parse);
    let response = ui.add(field.update_while_editing(false));
    let changed = (response.changed() && is_changed(now.into(), value)).then_some(value as f32);
    (response, changed)
}

pub fn triple<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<Triple<T>>, now: Vec3, step: f32) {
    row(ui, label, |ui| {
        for (axis, color) in AXIS_COLORS.into_iter().enumerate() {
            let (response, changed) = number(ui, now[axis], step);
            let edge = response.rect.with_max_x(response.rect.left() + 2.0);
            ui.painter().rect_filled(edge, 1.0, color);
            if let Some(value) = changed {
                key.get_or_insert(Triple::nearest(now)).0[axis] = T::nearest(value.into());
            }
        }
    });
}

/// Linear RGB from 0 to 1, if it has been changed.
pub fn swatch(ui: &mut Ui, now: Vec3) -> Option<Vec3> {
    let (now, id) = (now.min(Vec3::ONE), ui.scope_id().with("swatch"));
    let rounded = |color: Hsva| (Vec3::from(color.to_rgb()) * 1e4).round() / 1e4;
    // A grey has no hue, so the one that was picked is remembered.
    let remembered = ui.data(|data| data.get_temp::<Hsva>(id)).filter(|it| rounded(*it).abs_diff_eq(now, 1e-3));
    let mut color = remembered.unwrap_or_else(|| Hsva::from_rgb(now.to_array()));
    let button = ui.add_sized([44.0, 19.0], Button::new("").fill(color));
    // Egui's own picker is wider than the inspector, and would cover what is being coloured.
    let picker = Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = picker.show(|ui| {
        ui.spacing_mut().slider_width = PICKER_WIDTH;
        color_picker::color_picker_hsva_2d(ui, &mut color, color_picker::Alpha::Opaque)
    });
    ui.data_mut(|data| data.insert_temp(id, color));
    shown.filter(|it| it.inner).map(|_| rounded(color)).filter(|it| !it.abs_diff_eq(now, 1e-4))
}

pub fn color<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<Triple<T>>, now: Vec3) {
    // A colour beyond white keeps its strength.
    let strength = now.max_element().max(1.0);
    if let Some(color) = row(ui, label, |ui| swatch(ui, now / strength)) {
        *key = Some(Several::nearest(color * strength));
    }
}

/// A colour and a luminance. Choosing a colour for what gives no light makes it `white` bright.
pub fn glow(ui: &mut Ui, label: &str, key: &mut Option<Triple<Amount>>, now: Vec3, white: f32) {
    let strength = now.max_element();
    let hue = if strength > 0.0 { now / strength } else { Vec3::ONE };
    row(ui, label, |ui| {
        let (color, (_, luminance)) = (swatch(ui, hue), number(ui, strength, white / 50.0));
        ui.label("cd/m²");
        let by_color =
            color.map(|it| it / it.max_element().max(1e-4) * if strength > 0.0 { strength } else { white.round() });
        *key = by_color.or(luminance.map(|it| hue * it)).map(Several::nearest).or(*key);
    });
}

pub fn checkbox(ui: &mut Ui, label: &str, key: &mut Option<bool>, mut now: bool) {
    if ui.checkbox(&mut now, label).changed() {
        *key = Some(now);
    }
}

/// The way that `toward` times `now` points, as a compass bearing from -Z and a height above the horizon.
pub fn direction(ui: &mut Ui, key: &mut Option<Direction>, now: Vec3, toward: f32) {
    let way = now.normalize_or(Vec3::NEG_Y) * toward;
    let round = |radians: f32| (radians.to_degrees() * 10.0).round() / 10.0;
    let (bearing, height) = (round(way.x.atan2(-way.z + 0.0)), round(way.y.clamp(-1.0, 1.0).asin()));
    let (mut new_bearing, mut new_height): (Option<Number>, Option<Number>) = (None, None);
    slider(ui, "Bearing", &mut new_bearing, bearing, -180.0..=180.0);
    slider(ui, "Elevation", &mut new_height, height, -90.0..=90.0);
    if new_bearing.is_some() || new_height.is_some() {
        let bearing = new_bearing.map_or(bearing, Into::into).to_radians();
        // Short of the pole, where the bearing would be forgotten.
        let height = new_height.map_or(height, Into::into).clamp(-89.5, 89.5).to_radians();
        *key = Direction::along(
            Vec3::new(bearing.sin() * height.cos(), height.sin(), -bearing.cos() * height.cos()) * toward,
        );
    }
}

/// Returns whether the user wants another picture, and whether none.
pub fn picture(ui: &mut Ui, label: &str, name: Option<&str>) -> [bool; 2] {
    row(ui, label, |ui| {
        let chooses = ui.add_sized([152.0, 21.0], Button::new(name.map_or("Choose…", file_name)).truncate()).clicked();
        [chooses, name.is_some() && ui.add_sized([26.0, 21.0], Button::new("×")).on_hover_text("Remove").clicked()]
    })
}

/// A choice among a few, if it has been changed.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, label: &str, now: T, all: &[(T, &str)]) -> Option<T> {
    let clicked = |ui: &mut Ui| all.iter().filter(|(it, name)| ui.selectable_label(*it == now, *name).clicked()).last();
    row(ui, label, clicked).map(|it| it.0).filter(|it| *it != now)
}

pub fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}
