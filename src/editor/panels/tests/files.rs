//! Recent files, pictures, and files that change on the disk.

use std::time::{Duration, UNIX_EPOCH};

use super::*;
use crate::formats::load_picture;

impl User {
    /// Whatever the file system's clock, each `version` has a time of its own.
    fn notice_change_to(&mut self, name: &str, version: u64) {
        let file = fs::File::options().write(true).open(self.path(name)).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(version * 10)).unwrap();
        (0..3).for_each(|_| self.wait(1.0));
    }
}

#[test]
fn a_scene_follows_its_file_but_never_at_the_cost_of_unsaved_edits() {
    let mut user = User::with(ROW);
    let rewrite = |user: &mut User, version, text: &str| {
        fs::write(user.path("s.toml"), text).unwrap();
        user.notice_change_to("s.toml", version);
    };
    user.click("Cube 3");
    user.desk.view.zoom(2.0);
    let view = user.desk.view.camera;
    rewrite(&mut user, 1, "version = 1\n[[object]]\nposition = [1, 0, 0]");
    assert!(
        user.places() == [[1.0, 0.0, 0.0]] && !user.desk.editor.is_modified() && user.desk.view.camera.eye == view.eye
    );
    rewrite(&mut user, 2, "version = 1\n[[obj");
    assert!(user.places().len() == 1 && user.sees("Not reloaded") && user.desk.dialog.is_none());

    user.click("Cube");
    user.press(CONTROL, Key::D);
    rewrite(&mut user, 3, ROW);
    user.click("Keep mine");
    assert!(user.places().len() == 2 && !user.sees("Keep mine"));
    user.press(CONTROL, Key::S);
    user.click("Cancel");
    rewrite(&mut user, 4, ROW);
    user.click("Reload");
    assert!(user.places().len() == 3 && !user.desk.editor.is_modified());
    user.press(CONTROL, Key::Z);
    assert!(user.places().len() == 2 && user.desk.editor.is_modified());
}

#[test]
fn a_model_that_is_written_again_is_reloaded_under_the_edits_to_it() {
    let mut user = User::new();
    user.run(Command::OpenFile(user.path("cart.glb")));
    user.desk.editor.select([Item::Part(0, 1)]);
    user.press(NONE, Key::H);
    user.desk.editor.select([Item::Part(0, 3)]);
    let mut model = cart();
    model.nodes.truncate(2);
    model.nodes.reverse();
    (model.nodes[1].transform.translation.y, model.scenes[0].roots) = (5.0, vec![0, 1]);
    save_glb(&model, user.path("cart.glb")).unwrap();
    user.notice_change_to("cart.glb", 1);
    assert_eq!((user.places(), user.selected()), (vec![[0.0, 5.0, 0.0]], String::new()));
    user.press(CONTROL, Key::Z);
    assert_eq!(user.places().len(), 2);
}

#[test]
fn what_was_opened_or_saved_is_offered_again() {
    let mut user = User::with(ROW);
    user.run(Command::OpenFile(user.path("cart.glb")));
    user.run(Command::SaveTo(user.path("mine.toml"), None));
    user.run(Command::OpenFile(user.path("gone.toml")));
    ["OK", "File", "Open recent", "s.toml"].into_iter().for_each(|text| user.click(text));
    let names: Vec<_> = user.desk.setup.preferences.recent.iter().map(|it| it.file_name().unwrap()).collect();
    assert_eq!(names, ["s.toml", "mine.toml", "cart.glb"]);
    assert_eq!(user.desk.name(), "s.toml");
}

#[test]
fn a_picture_is_saved_at_the_chosen_size_without_the_grid() {
    let mut user = User::with(ROW);
    user.press(SHIFT, Key::G);
    assert_eq!(user.desk.scene().actors.len(), 1);
    user.press(CONTROL, Key::P);
    user.click("1280×720");
    user.click("Save");
    let picture = load_picture(user.path("s-picture.png")).unwrap();
    assert_eq!((picture.size(), picture.pixels()[0]), (UVec2::new(1280, 720), [3, 0, 0, 255]));
}
