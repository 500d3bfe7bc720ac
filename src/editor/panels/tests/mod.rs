//! The panels under a pointer and keys that are made up, with no window or device.

mod editing;
mod files;
mod inspector;
mod viewing;

use std::{fs, path::PathBuf, sync::Arc};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, vec2};
use glam::Vec3;
use tempfile::{TempDir, tempdir};

use super::*;
use crate::{
    editor::Item,
    formats::save_glb,
    scene::{Material, Model, ModelScene, Node, Picture, Primitive, Shape as Solid},
};

const WIDTH: f32 = 2200.0;
const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CONTROL: Modifiers = Modifiers::COMMAND.plus(Modifiers::CTRL);

/// Three cubes in a row, seen from the front.
const ROW: &str = "version = 1\ncamera.eye = [0, 0, 10]\n\
    object = [{ position = [-3, 0, 0] }, { position = [0, 0, 0] }, { position = [3, 0, 0] }]\n";
const CART: &str = "version = 1\ncamera.eye = [0, 0, 10]\n[[object]]\nmesh = 'cart.glb'\n";

struct User {
    desk: Desk,
    context: egui::Context,
    folder: TempDir,
    seconds: f64,
    /// All that is written in the window.
    texts: Vec<(String, Rect)>,
    clipboard: String,
}

/// A body with a wheel to its left, and to its right an axle that carries another.
fn cart() -> Model {
    let node = |name: &str, x: f32, material: Option<&str>, children: &[usize]| {
        let mut node = Node::default();
        let cube = |name| Primitive::new(Arc::new(Solid::Cube.mesh()), Material::default().with_name(name));
        (node.name, node.transform.translation.x, node.children) = (name.into(), x, children.into());
        node.primitives = material.map(cube).into_iter().collect();
        node
    };
    let (mut model, mut scene) = (Model::default(), ModelScene::default());
    model.nodes = vec![
        node("Body", 0.0, Some("Wood"), &[]),
        node("Wheel", -2.0, Some("Iron"), &[]),
        node("Axle", 1.0, None, &[3]),
        node("Wheel", 0.5, Some("Iron"), &[]),
    ];
    model.nodes[2].transform.scale = Vec3::splat(2.0);
    scene.roots = vec![0, 1, 2];
    model.scenes.push(scene);
    model
}

impl User {
    fn new() -> Self {
        let one = || RadioGroup { labels: vec!["One"], chosen: 0 };
        // Its one pixel tells how much was to be drawn.
        let draw = |scene: Scene, size: UVec2| {
            let pixel = [scene.scenery.len() as u8, scene.actors.len() as u8, 0, 255];
            Ok(Picture::new("drawn", size, vec![pixel; size.element_product() as usize]).unwrap())
        };
        let desk = Desk::new(Setup {
            prepare_mesh: |_| (),
            capture_frame: || "",
            draw_picture: Arc::new(draw),
            preferences: Preferences::default(),
            quality: one(),
            buffer: one(),
            has_game: false,
        });
        let (context, texts, clipboard) = Default::default();
        let mut user = Self { desk, context, folder: tempdir().unwrap(), seconds: 0.0, texts, clipboard };
        style::apply(&user.context);
        user.desk.folder = user.folder.path().into();
        save_glb(&cart(), user.path("cart.glb")).unwrap();
        user.wait(1.0);
        user
    }

    fn with(scene: &str) -> Self {
        let mut user = Self::new();
        fs::write(user.path("s.toml"), scene).unwrap();
        user.run(Command::OpenFile(user.path("s.toml")));
        assert!(user.desk.dialog.is_none(), "{:?}", user.texts);
        user
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn frame(&mut self, events: Vec<Event>) {
        self.seconds += 0.01;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, 1600.0)));
        let input = RawInput { screen_rect, time: Some(self.seconds), events, ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.desk.show(ui, 0.01));
        output.textures_delta.clear();
        for command in output.platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard = text;
            }
        }
        self.texts.clear();
        let mut shapes: Vec<_> = output.shapes.into_iter().rev().map(|it| it.shape).collect();
        while let Some(shape) = shapes.pop() {
            match shape {
                Shape::Text(it) => {
                    self.texts.push((it.galley.text().into(), it.galley.rect.translate(it.pos.to_vec2())))
                }
                Shape::Vec(more) => shapes.extend(more.into_iter().rev()),
                _ => {}
            }
        }
    }

    /// And for any job to end.
    fn wait(&mut self, seconds: f64) {
        self.seconds += seconds;
        self.frame(Vec::new());
        while self.desk.job.is_some() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.frame(Vec::new());
        }
        self.frame(Vec::new());
    }

    fn run(&mut self, command: Command) {
        self.desk.run(command);
        self.wait(1.0);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: Some(key), pressed, repeat: false, modifiers };
        self.frame(vec![Event::ModifiersChanged(modifiers), event(true)]);
        self.frame(vec![event(false), Event::ModifiersChanged(NONE)]);
        self.wait(0.0);
    }

    fn enter(&mut self, text: &str) {
        self.frame(vec![Event::Text(text.into())]);
        self.press(NONE, Key::Enter);
    }

    /// A click, if the path is one point.
    fn stroke(&mut self, button: PointerButton, modifiers: Modifiers, path: &[Pos2]) {
        let event = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers };
        self.frame(vec![Event::ModifiersChanged(modifiers), Event::PointerMoved(path[0])]);
        self.frame(vec![event(path[0], true)]);
        path[1..].iter().for_each(|point| self.frame(vec![Event::PointerMoved(*point)]));
        self.frame(vec![event(path[path.len() - 1], false)]);
        self.frame(vec![Event::ModifiersChanged(NONE)]);
    }

    fn drag(&mut self, button: PointerButton, modifiers: Modifiers, from: Pos2, to: Pos2) {
        self.stroke(button, modifiers, &[from, from.lerp(to, 0.5), to]);
        self.wait(1.0);
    }

    fn click_at(&mut self, modifiers: Modifiers, at: Pos2) {
        self.stroke(PointerButton::Primary, modifiers, &[at]);
        self.wait(1.0);
    }

    #[track_caller]
    fn find(&self, text: &str) -> Rect {
        let found = self.texts.iter().find(|it| it.0 == text);
        found.unwrap_or_else(|| panic!("no {text:?} among {:?}", Vec::from_iter(self.texts.iter().map(|it| &it.0)))).1
    }

    fn sees(&self, text: &str) -> bool {
        self.texts.iter().any(|it| it.0.contains(text))
    }

    #[track_caller]
    fn click(&mut self, text: &str) {
        self.click_at(NONE, self.find(text).center());
    }

    fn spot(&self, x: f32, y: f32, z: f32) -> Pos2 {
        self.desk.sight().project(Vec3::new(x, y, z)).unwrap().to_array().into()
    }

    fn labels(&self, items: impl IntoIterator<Item = Item>) -> String {
        items.into_iter().map(|item| self.desk.editor.label(item)).collect::<Vec<_>>().join(", ")
    }

    fn selected(&self) -> String {
        self.labels(self.desk.editor.selection().to_vec())
    }

    /// Of all that is drawn, to a millimetre.
    fn places(&self) -> Vec<[f32; 3]> {
        let solids = crate::formats::solids_of(self.desk.editor.scene());
        solids.iter().map(|it| ((it.transform.translation * 1e3).round() / 1e3).to_array()).collect()
    }
}
