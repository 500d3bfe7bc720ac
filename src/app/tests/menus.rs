//! The menus, by key and by click.

use KeyCode::{ArrowDown as Down, ArrowLeft as Left, ArrowUp as Up, Enter, Escape};

use egui::pos2;
use winit::keyboard::KeyCode;

use crate::{
    app::{
        bindings::Action,
        menu::{Menu, on_map, value_area},
        photo::Dial,
        shell::{Effect, Shell},
    },
    game::{Command, Game, Mode, Progress},
    world,
};

fn title(has_begun: bool) -> Shell {
    let mut shell = Shell::default();
    (shell.menus, shell.has_begun) = (vec![(Menu::Title, 0)], has_begun);
    shell
}

fn press(shell: &mut Shell, keys: &[KeyCode]) -> Vec<Effect> {
    keys.iter().filter_map(|key| shell.press(*key)).collect()
}

#[test]
fn starting_over_must_be_confirmed() {
    let mut shell = title(true);
    assert_eq!(press(&mut shell, &[Down, Enter, Enter, Escape]), []);
    assert!(shell.is_at_title());
    assert_eq!(press(&mut shell, &[Enter, Down, Enter]), [Effect::NewGame]);
    assert!(shell.menus.is_empty());
}

#[test]
fn settings_change_by_key_and_by_click_and_stay_in_range() {
    let mut shell = title(false);
    press(&mut shell, &[Down, Down, Down, Down, Enter, Down]);
    press(&mut shell, &[Left; 30]);
    assert_eq!(shell.settings.render_scale, 25);
    assert_eq!(shell.click(value_area(Menu::Settings.row(4)).left_center()), Some(Effect::SaveSettings));
    assert_eq!(shell.settings.field_of_view, 50);
    assert_eq!(
        press(&mut shell, &[Up, Up, Up, Up, Up, Up, Enter, Enter, Escape, Enter, KeyCode::KeyI]),
        [Effect::SaveSettings]
    );
    assert_eq!(shell.settings.keys.action(KeyCode::KeyI), Some(Action::Forward));
}

fn in_story() -> Shell {
    let mut shell = Shell::default();
    shell.follow(&Game::new(world::shared(), Mode::Story, &Progress::default()), true);
    shell
}

#[test]
fn a_cheat_is_asked_about_while_the_game_is_being_saved() {
    let mut shell = in_story();
    assert!(
        shell.asks_about(Action::Fly)
            && !in_story().asks_about(Action::FreeCamera)
            && !Shell::default().asks_about(Action::Fly)
    );
    assert_eq!((press(&mut shell, &[Enter]), shell.menus.len()), (vec![], 0));
    assert!(shell.asks_about(Action::Ending));
    assert_eq!((press(&mut shell, &[Down, Enter]), shell.menus.len()), (vec![Effect::Command(Command::Ending)], 0));
}

#[test]
fn rebinding_a_key_that_is_taken_says_what_became_of_its_action() {
    let mut shell = Shell::default();
    shell.menus.push((Menu::Keys, 0));
    press(&mut shell, &[Enter, KeyCode::KeyI]);
    assert_eq!(shell.notices().count(), 0);
    press(&mut shell, &[Enter, KeyCode::KeyH]);
    assert_eq!(Vec::from_iter(shell.notices()), ["H was the key for “Hint, weather”, which is now on I"]);
}

#[test]
fn the_map_opens_on_the_goal_and_picks_another_by_key_or_by_a_click_on_the_place() {
    let mut shell = in_story();
    shell.open(Menu::Map);
    assert_eq!(press(&mut shell, &[Enter]), [Effect::Command(Command::Goal(1))]);
    shell.open(Menu::Map);
    assert_eq!(press(&mut shell, &[Down, Enter]), [Effect::Command(Command::Goal(2))]);
    shell.open(Menu::Map);
    shell.screen = egui::vec2(1280.0, 720.0);
    assert_eq!(shell.click(pos2(1200.0, 100.0)), None);
    let pillars = on_map(shell.screen, shell.landmarks[0].place);
    assert_eq!((shell.click(pillars), shell.menus.len()), (Some(Effect::Command(Command::Goal(0))), 0));
}

#[test]
fn photo_mode_changes_no_setting_and_ends_with_its_menu() {
    let mut shell = in_story();
    shell.pause();
    assert_eq!(press(&mut shell, &[Down, Down, Down, Enter, Down, Down, Down, Left]), []);
    assert_eq!((shell.photo().unwrap().value(Dial::FieldOfView), shell.settings.field_of_view), ("50°".into(), 55));
    press(&mut shell, &[Escape]);
    assert!(shell.photo().is_none());
}
