//! A labelled row for each kind of value in a scene file. Each shows the value that is in effect, and sets its key
//! only when the user changes it, so that a file keeps to the keys that were given.

use std::ops::RangeInclusive;

use egui::{
    Align, Button, DragValue, Key, Layout, Modifiers, Popup, PopupCloseBehavior, Response, RichText, Slider,
    SliderClamping, TextEdit, Ui, color_picker,
    ecolor::{self, Hsva},
    text::{CCursor, CCursorRange},
};
use glam::{Vec2, Vec3};

use super::style::{AXIS_COLORS, GOLD};
use crate::formats::values::{Amount, Checked, Direction, Number, Pair, Several, Triple};

const LABEL_WIDTH: f32 = 86.0;
/// What a number's field holds, in halves of a digit's width.
const FIELD_HALVES: usize = 13;
const PICKER_WIDTH: f32 = 230.0;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).heading().color(GOLD));
}

/// A heading that folds away what is under it.
pub fn section(ui: &mut Ui, text: &str, is_open: bool, add: impl FnOnce(&mut Ui)) {
    ui.add_space(4.0);
    let header = egui::CollapsingHeader::new(RichText::new(text).heading().color(GOLD)).default_open(is_open);
    header.show_unindented(ui, |ui| ui.push_id(text, add));
}

pub fn row<R>(ui: &mut Ui, label: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let contents = |ui: &mut Ui| {
        if !label.is_empty() {
            let width = ui.label(label).rect.width();
            ui.add_space(LABEL_WIDTH - width);
        }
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

/// The most exact spelling that fits a field, in no more than six significant digits.
pub fn short(value: f64) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let spellings = (0..6).rev().flat_map(|places| {
        let scientific = format!("{value:.places$e}");
        let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        let rounded: f64 = scientific.parse().unwrap_or(value);
        [(rounded + 0.0).to_string(), format!("{}e{exponent}", trimmed(digits))]
    });
    // A point or a minus sign is half as wide as a digit.
    let halves = |text: &String| text.chars().map(|it| if ".-".contains(it) { 1 } else { 2 }).sum::<usize>();
    spellings.into_iter().find(|text| halves(text) <= FIELD_HALVES).unwrap_or_default()
}

fn parse(text: &str) -> Option<f64> {
    text.trim().trim_end_matches('°').replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite())
}

/// The slider spans what is `usual`; any valid number can be typed.
pub fn slider<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<T>, now: f32, usual: RangeInclusive<f64>) {
    row(ui, label, |ui| bare_slider(ui, key, now, usual));
}

fn bare_slider<T: Checked>(ui: &mut Ui, key: &mut Option<T>, now: f32, usual: RangeInclusive<f64>) {
    let (mut value, is_wide) = (f64::from(now), *usual.start() > 0.0 && usual.end() / usual.start() > 200.0);
    let step = if is_wide { value.max(*usual.start()) / 100.0 } else { (usual.end() - usual.start()) / 300.0 };
    let slider = Slider::new(&mut value, usual).logarithmic(is_wide).clamping(SliderClamping::Never);
    let slid = ui.add(slider.show_value(false)).changed().then_some(value).filter(|it| *it as f32 != now);
    if let Some(value) = number(ui, now, step as f32).1.map(f64::from).or(slid) {
        *key = Some(T::nearest(value));
    }
}

/// A number that the quality preset gives, until it is ticked.
pub fn overriding<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<T>, first: f64, usual: RangeInclusive<f64>) {
    ui.push_id(label, |ui| {
        ui.horizontal(|ui| {
            let start = ui.cursor().left();
            optional(ui, label, key, T::nearest(first));
            ui.add_space(start + LABEL_WIDTH + 12.0 - ui.cursor().left());
            match *key {
                Some(now) => bare_slider(ui, key, now.get() as f32, usual),
                None => _ = ui.weak("Preset"),
            }
        })
    });
}

/// A tick for whether the key is there at all.
pub fn optional<T>(ui: &mut Ui, label: &str, key: &mut Option<T>, first: T) {
    let mut is_there = key.is_some();
    if ui.checkbox(&mut is_there, label).changed() {
        *key = is_there.then_some(first);
    }
}

/// Edits a table, which is added to the file only if that changes it.
pub fn table<T: Clone + PartialEq>(held: &mut Option<T>, empty: T, edit: impl FnOnce(&mut T)) {
    let mut table = held.clone().unwrap_or_else(|| empty.clone());
    edit(&mut table);
    if held.is_some() || table != empty {
        *held = Some(table);
    }
}

fn number(ui: &mut Ui, now: f32, step: f32) -> (Response, Option<f32>) {
    let mut value = f64::from(now);
    let field = DragValue::new(&mut value).speed(step).custom_formatter(|it, _| short(it)).custom_parser(parse);
    ui.spacing_mut().button_padding.x = 2.0;
    let response = ui.add(field.update_while_editing(false).clip_text(true));
    // Merely entering and leaving a field reports its rounded text as a change, which is none.
    let is_changed = response.changed() && value as f32 != now && Some(value) != parse(&short(now.into()));
    (response, is_changed.then_some(value as f32))
}

fn several<T: Checked, const N: usize>(
    ui: &mut Ui,
    label: &str,
    key: &mut Option<Several<T, N>>,
    now: [(f32, usize); N],
    step: f32,
) {
    row(ui, label, |ui| {
        for (index, (value, axis)) in now.into_iter().enumerate() {
            let (response, changed) = number(ui, value, step);
            let edge = response.rect.with_max_x(response.rect.left() + 2.0);
            ui.painter().rect_filled(edge, 1.0, AXIS_COLORS[axis]);
            if let Some(value) = changed {
                key.get_or_insert(Several::nearest(now.map(|it| it.0))).0[index] = T::nearest(value.into());
            }
        }
    });
}

pub fn triple<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<Triple<T>>, now: Vec3, step: f32) {
    several(ui, label, key, [(now.x, 0), (now.y, 1), (now.z, 2)], step);
}

/// Along X and Z.
pub fn pair<T: Checked>(ui: &mut Ui, label: &str, key: &mut Option<Pair<T>>, now: Vec2, step: f32) {
    several(ui, label, key, [(now.x, 0), (now.y, 2)], step);
}

/// A level direction, as a compass bearing from -Z.
pub fn bearing(ui: &mut Ui, label: &str, key: &mut Option<Pair<Number>>, now: Vec2) {
    let mut degrees = None::<Number>;
    slider(ui, label, &mut degrees, (now.x.atan2(-now.y + 0.0).to_degrees() * 10.0).round() / 10.0, -180.0..=180.0);
    if let Some((sin, cos)) = degrees.map(|it| f32::from(it).to_radians().sin_cos()) {
        *key = Some(Several::nearest((Vec2::new(sin, -cos) * 1e4).round() / 1e4 + 0.0));
    }
}

/// What has been typed, once the field is left other than by Esc. All of it is selected when it is entered.
pub fn text(ui: &mut Ui, now: &str, width: f32, takes_focus: bool) -> Option<String> {
    let id = ui.scope_id().with("text");
    let mut text = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| now.into());
    let mut field = TextEdit::singleline(&mut text).id(id).desired_width(width).show(ui);
    if takes_focus {
        field.response.request_focus();
    }
    if takes_focus || field.response.gained_focus() {
        field.state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        field.state.store(ui.ctx(), id);
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    Some(text).filter(|text| text != now && !ui.input(|input| input.key_pressed(Key::Escape)))
}

/// In sRGB, as other programs write it.
pub fn hex_of(color: Vec3) -> String {
    let [red, green, blue] = color.to_array().map(ecolor::gamma_u8_from_linear_f32);
    format!("#{red:02X}{green:02X}{blue:02X}")
}

/// Three or six digits, with or without `#`. An alpha after them is passed over.
pub fn color_of_hex(text: &str) -> Option<Vec3> {
    let digits = text.trim().trim_start_matches('#');
    let opaque = digits.get(..if digits.len() > 4 { 6 } else { 3 }).filter(|_| [3, 4, 6, 8].contains(&digits.len()))?;
    let [red, green, blue, _] = ecolor::HexColor::from_str_without_hash(opaque).ok()?.color().to_array();
    Some((Vec3::from([red, green, blue].map(ecolor::linear_f32_from_gamma_u8)) * 1e4).round() / 1e4)
}

/// Linear RGB from 0 to 1, if it has been changed.
pub fn swatch(ui: &mut Ui, now: Vec3) -> Option<Vec3> {
    let (now, id) = (now.min(Vec3::ONE), ui.scope_id().with("swatch"));
    let rounded = |color: Hsva| (Vec3::from(color.to_rgb()) * 1e4).round() / 1e4;
    // A grey has no hue, so the one that was picked is remembered.
    let remembered = ui.data(|data| data.get_temp::<Hsva>(id)).filter(|it| rounded(*it).abs_diff_eq(now, 1e-3));
    let mut color = remembered.unwrap_or_else(|| Hsva::from_rgb(now.to_array()));
    let button = ui.add_sized([40.0, 19.0], Button::new("").fill(color));
    // Egui's own picker is wider than the inspector, and would cover what is being coloured.
    let picker = Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = picker.show(|ui| {
        ui.spacing_mut().slider_width = PICKER_WIDTH;
        color_picker::color_picker_hsva_2d(ui, &mut color, color_picker::Alpha::Opaque)
    });
    ui.data_mut(|data| data.insert_temp(id, color));
    let typed = text(ui, &hex_of(now), 78.0, false).and_then(|text| color_of_hex(&text));
    shown.filter(|it| it.inner).map(|_| rounded(color)).or(typed).filter(|it| !it.abs_diff_eq(now, 5e-5))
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
        let (color, (field, luminance)) = (swatch(ui, hue), number(ui, strength, white / 50.0));
        field.on_hover_text("cd/m²");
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
    let clicked = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        all.iter().filter(|(it, name)| ui.selectable_label(*it == now, *name).clicked()).last()
    };
    row(ui, label, clicked).map(|it| it.0).filter(|it| *it != now)
}

pub fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}
