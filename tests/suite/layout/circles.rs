//! No files import each other in a circle, and the game's layers point one way.

use std::path::{Path, PathBuf};

use super::{imports, root, sources, tokens};

/// Each may use only itself and those before it.
const GAME_LAYERS: [&str; 3] = ["src/game/movement", "src/game/rules", "src/game/presentation"];

fn circles_in(sources: &[(PathBuf, String)]) -> Vec<String> {
    let text = |circle: Vec<&Path>| circle.iter().map(|it| it.to_str().unwrap()).collect::<Vec<_>>().join(" -> ");
    imports::circles(&imports::imports(sources)).into_iter().map(|circle| text(circle).replace('\\', "/")).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles_in(&sources(Path::new("src")));
    assert!(circles.is_empty(), "{circles:#?}");
}

/// Where a layer of the game imports from above it, or calls a method that something above it has given `Game`.
fn faults_of_layers(sources: &[(PathBuf, String)]) -> Vec<String> {
    let layer = |path: &Path| GAME_LAYERS.iter().position(|it| path.starts_with(it)).unwrap_or(GAME_LAYERS.len());
    let in_game = || sources.iter().filter(|(path, _)| path.starts_with("src/game"));
    let (imports, mut faults) = (imports::imports(sources), Vec::new());
    for (path, code) in in_game() {
        let called = tokens(code);
        for (above, code) in in_game().filter(|(other, _)| layer(other) > layer(path)) {
            let blocks = code.split("impl Game {").skip(1).flat_map(|block| block.split("\n}").next());
            let mut methods = blocks.flat_map(|block| block.split(" fn ").skip(1)).flat_map(|it| it.split('(').next());
            let calls =
                called.contains(&"Game") && methods.any(|method| called.windows(3).any(|it| it == [".", method, "("]));
            if calls || imports[path.as_path()].contains(above.as_path()) {
                faults.push(format!("{} uses {}", path.display(), above.display()).replace('\\', "/"));
            }
        }
    }
    faults
}

#[test]
fn the_layers_of_the_game_point_one_way() {
    assert!(GAME_LAYERS.iter().all(|layer| root().join(layer).is_dir()));
    let faults = faults_of_layers(&sources(Path::new("src")));
    assert!(faults.is_empty(), "{faults:#?}");
}

fn made_up(files: &[(&str, &str)]) -> Vec<(PathBuf, String)> {
    let root = [("lib", "")].iter();
    root.chain(files).map(|(name, code)| (format!("src/{name}.rs").into(), code.to_string())).collect()
}

#[test]
fn a_circle_is_found_however_it_is_written_and_a_family_is_not_one() {
    let circles = |in_c| {
        circles_in(&made_up(&[
            ("m/mod", "pub use self::{a::A, b::B as Bee}; pub use c::*; pub struct Parent(A);"),
            ("m/a", "use super::{Bee, Parent}; pub struct A;"),
            ("m/b", "pub struct B(crate::m::C);"),
            ("m/c", &format!("pub struct C; {in_c}")),
        ]))
    };
    for closing in [
        "use super::a::A;",
        "use super::A;",
        "use crate::{m::{self as n}}; fn f(_: n::A) {}",
        "use crate::m; fn f(_: char) { f('\"'); m::A::new(); }",
        "use super::*; fn f(_: A) {}",
        "mod tests { use super::super::a; }",
        "mod tests {} use super::a;",
    ] {
        assert_eq!(circles(closing), ["src/m/a.rs -> src/m/b.rs -> src/m/c.rs"], "{closing}");
    }
    for harmless in [
        "use super::Parent;",
        "use other::a::A;",
        "pub(in crate::m::a) fn f() {}",
        "mod tests { use super::a; }",
        "const S: &str = \"\\\" super::A\"; // super::A",
    ] {
        assert_eq!(circles(harmless), [""; 0], "{harmless}");
    }
    let by_way_of_a_parent = [("m/mod", "use a::A;"), ("m/a", "use crate::n::N;"), ("n", "use crate::m::Parent;")];
    assert_eq!(circles_in(&made_up(&by_way_of_a_parent)), ["src/m/a.rs -> src/n.rs -> src/m/mod.rs"]);
}

#[test]
fn a_layer_that_reaches_up_is_found_even_through_a_re_export_or_a_method() {
    let faults = |in_rules| {
        faults_of_layers(&made_up(&[
            ("game/mod", "pub use presentation::Hud;"),
            ("game/movement/mod", "pub struct Car;"),
            ("game/rules/mod", in_rules),
            ("game/presentation/mod", "use super::rules::Game; pub struct Hud; impl Game { pub fn hud(&self) {} }"),
        ]))
    };
    assert_eq!(faults("use super::movement::Car;"), [""; 0]);
    for reach in ["use crate::game::Hud;", "fn f(game: Game) { game.hud(); }"] {
        assert_eq!(faults(reach), ["src/game/rules/mod.rs uses src/game/presentation/mod.rs"], "{reach}");
    }
}
