//! The fields, and that there is one for every key.

use std::collections::BTreeSet;

use serde::de::DeserializeOwned;

use super::{
    fields::{color_of_hex, hex_of, short},
    *,
};
use crate::formats::schema;

/// Has everything that a control might wait for.
const FULL: &str = "version = 1
camera = { orthographic_height = 9, auto_exposure = true }
environment = { ambient = 50, ground_color = [1, 1, 1] }
render = { shadow_size = 512, shadow_cascades = 2, shadow_distance = 9, lod_error = 1 }
floor = {}
fog = {}
clouds = {}
water = [{ size = [3, 3] }]
object = [{ mesh = 'cart.glb', transmission = 1, clearcoat = 1, sway = 1 }]
light = [{ kind = 'spot', shadows = true }]
";

/// serde lists them when it meets one that it does not know.
fn keys_of<T: DeserializeOwned>(table: &str) -> Vec<String> {
    let message = toml::from_str::<T>("unknown = 0").err().unwrap().message().to_owned();
    message.split('`').skip(3).step_by(2).map(|key| format!("{table}.{key}")).collect()
}

fn values(file: &schema::File) -> BTreeSet<(String, String)> {
    let mut found = BTreeSet::new();
    for (name, value) in toml::Table::try_from(file).unwrap() {
        let table = value.as_array().map_or(&value, |list| &list[0]).as_table();
        found.extend(table.into_iter().flatten().map(|(key, value)| (format!("{name}.{key}"), value.to_string())));
    }
    found
}

impl User {
    /// Tries each control of the inspector, and returns the keys that any changed.
    fn try_everything(&mut self) -> BTreeSet<String> {
        let (before, edge) = (values(&self.desk.editor.document().file), self.desk.picture_area());
        let mut changed = BTreeSet::new();
        for (text, place) in
            self.texts.clone().into_iter().filter(|it| it.1.left() > edge.right() && it.1.bottom() < edge.bottom())
        {
            assert!(place.right() < WIDTH - 6.0, "{text} overflows the panel");
            // Labels, headings, and buttons that ask for a file.
            if place.left() < edge.right() + 14.0 || place.height() > 18.0 || text.ends_with('…') {
                continue;
            }
            self.seconds += 1.0;
            self.stroke(PointerButton::Primary, NONE, &[place.center()]);
            if self.desk.focus.is_some() {
                let typed = Event::Text(if text.starts_with('#') { "#336699" } else { "0.37" }.into());
                let enter = |pressed| Event::Key {
                    key: Key::Enter,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers: NONE,
                };
                self.frame(vec![typed, enter(true), enter(false)]);
            }
            changed
                .extend(values(&self.desk.editor.document().file).symmetric_difference(&before).map(|it| it.0.clone()));
            while self.desk.editor.can_undo() {
                self.desk.editor.undo().unwrap();
            }
            self.frame(Vec::new());
        }
        changed
    }
}

#[test]
fn every_key_has_a_control_that_fits_the_panel() {
    let mut user = User::with(FULL);
    ["Water", "Moon", "Wind", "Clouds", "Fog"].into_iter().for_each(|section| user.click(section));
    let mut changed = user.try_everything();
    for row in ["Camera", "Rendering", "cart", "Spot light"] {
        user.click(row);
        changed.extend(user.try_everything());
    }
    let mut user = User::with("version = 1\nenvironment.studio = true\n[[object]]\nshape = 'prism'\nhidden = true");
    for row in ["Sun", "Camera", "Prism"] {
        user.click(row);
        changed.extend(user.try_everything());
    }
    let all = [
        keys_of::<schema::Camera>("camera"),
        keys_of::<schema::Environment>("environment"),
        keys_of::<schema::Sun>("sun"),
        keys_of::<schema::Sun>("moon"),
        keys_of::<schema::Floor>("floor"),
        keys_of::<schema::Fog>("fog"),
        keys_of::<schema::Clouds>("clouds"),
        keys_of::<schema::Water>("water"),
        keys_of::<schema::Render>("render"),
        keys_of::<schema::Object>("object"),
        keys_of::<schema::Light>("light"),
    ];
    // These are set from the tree, a menu or the file browser.
    let elsewhere = [".hidden", ".locked", ".mesh", ".shape", ".material", ".part", ".skybox", ".texture", "_map"];
    let lacks = |key: &String| !changed.contains(key) && !elsewhere.iter().any(|end| key.ends_with(end));
    assert!(all.iter().all(|keys| keys.len() > 2));
    assert_eq!(all.concat().into_iter().filter(lacks).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn numbers_of_any_size_fit_their_fields() {
    let spelt =
        [(1e-6_f32, "1e-6"), (0.1, "0.1"), (-1.28, "-1.28"), (120_000.0, "120000"), (0.000_014, "1.4e-5"), (-0.0, "0")];
    for (value, text) in spelt {
        assert_eq!(short(value.into()), text);
    }
    for value in (-30..10).flat_map(|power| [-9.999_999_9, 1.234_567_8].map(|it| it * 10_f64.powi(power))) {
        assert!((short(value).parse::<f64>().unwrap() / value - 1.0).abs() < 0.05, "{value}: {}", short(value));
    }
    let mut user = User::with(
        "version = 1\n[[object]]\nposition = [-0.00000099, -987654321, 888888]\nscale = [-0.0123456, -1e-20, -888.888]",
    );
    user.click("Cube");
    let right = user.desk.picture_area().right();
    assert!(
        user.sees("-9.9e-7") && user.texts.iter().filter(|it| it.1.left() > right).all(|it| it.1.right() < WIDTH - 6.0)
    );
    assert_eq!(right, WIDTH - style::INSPECTOR_WIDTH);
}

#[test]
fn hex_colours_are_srgb() {
    assert_eq!(color_of_hex(" #FF8000 "), Some(Vec3::new(1.0, 0.2159, 0.0)));
    assert_eq!([color_of_hex("f80"), color_of_hex("ff880040")], [color_of_hex("#ff8800"); 2]);
    assert!(["", "#12345", "orange", "ééé", "aéé"].iter().all(|text| color_of_hex(text).is_none()));
    for text in (0..=255).map(|byte| format!("#{byte:02X}00FF")) {
        assert_eq!(hex_of(color_of_hex(&text).unwrap()), text);
    }
}
