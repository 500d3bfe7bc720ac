//! The commands that need no window.

use std::fs;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::support::*;

/// A folder with `glass.toml`, which uses every pass that a file can, and `solid.toml`, which is opaque.
fn scenes() -> TempDir {
    let folder = tempdir().unwrap();
    let solid = "version = 1\n[[object]]\nshape = 'torus'\nscale = [6, 6, 6]\n[[light]]\ncandela = 90000\n";
    fs::write(folder.path().join("solid.toml"), solid).unwrap();
    fs::write(
        folder.path().join("glass.toml"),
        format!("{solid}[[object]]\nscale = [3, 3, 3]\ncolor = [1, 0, 0, 0.5]\n"),
    )
    .unwrap();
    folder
}

fn names(passes: &Value) -> Vec<&str> {
    passes.as_array().unwrap().iter().map(|pass| pass.as_str().or(pass["name"].as_str()).unwrap()).collect()
}

#[test]
fn shots_are_listed_and_rendered() {
    let folder = tempdir().unwrap();
    assert_eq!(
        succeed(folder.path(), "shots"),
        "wreck\nwell\ndunes\npillars\nmaze\nlake\nforest-fog\nforest-night\nsky-run\ntakeoff\nrings\nshore\nclouds\nsunset\n"
    );
    succeed(folder.path(), "render --shot well --size 160x90 --quality low --validate --no-aliasing --out a.png");
    let picture = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (160, 90));
    assert!(picture.pixels().collect::<std::collections::HashSet<_>>().len() > 2000, "it is nearly flat");
}

#[test]
fn bench_reports_every_pass_and_a_steady_frame() {
    let folder = scenes();
    let table = succeed(folder.path(), "bench glass.toml --size 160x90 --frames 4 --json out.json --validate");
    let (report, graph) = (
        read_json(folder.path().join("out.json")),
        succeed(folder.path(), "graph glass.toml --size 160x90 --format json"),
    );
    assert_eq!(names(&report["passes"]), names(&serde_json::from_str::<Value>(&graph).unwrap()["passes"]));
    assert!(names(&report["passes"]).iter().all(|name| table.contains(name)));
    assert!(report["passes"].as_array().unwrap().iter().any(|pass| pass["gpu_ms"].as_f64().unwrap() > 0.0));
    let passes = report["passes"].as_array().unwrap();
    assert!(passes.iter().all(|pass| pass["triangles"].is_u64() && pass["fragments"].is_u64()));
    // One triangle covers the picture, and the glass is a cube. Mesa 22 counts blocks of 4x4 whole, and twice on the
    // diagonal that clipping leaves.
    let fragments = 160 * 90..=16 * (40 * 23 + 40 + 23);
    let last = passes.last().unwrap();
    assert!(last["triangles"] == 1 && fragments.contains(&last["fragments"].as_u64().unwrap()), "{last}");
    assert_eq!(passes.iter().find(|pass| pass["name"] == "oit.gather").unwrap()["triangles"], 12);
    for key in [
        "/frame_ms/median",
        "/frame_ms/p95",
        "/cpu_ms/median",
        "/draw_calls",
        "/gpu_memory_mb",
        "/peak_rss_mb",
        "/startup_ms",
    ] {
        assert!(report.pointer(key).unwrap().as_f64().unwrap() > 0.0, "{key}");
    }
    assert!(report["device"].is_string() && report["size"] == serde_json::json!([160, 90]) && report["frames"] == 4);
    assert!(
        report["graph_compiles"] == 0
            && report["allocations"] == 0
            && report["pipelines_created"] == 0
            && report["unsorted_fragments"] == 0
    );
}

#[test]
fn the_graph_lists_passes_in_order_culls_unused_ones_and_aliases() {
    let folder = scenes();
    let graph = |source: &str| {
        serde_json::from_str::<Value>(&succeed(folder.path(), &format!("graph {source} --size 160x90 --format json")))
            .unwrap()
    };
    let well = graph("--shot well --quality low");
    let first = |prefix| names(&well["passes"]).iter().position(|name| name.starts_with(prefix)).unwrap();
    assert!(["sand", "shadow", "gbuffer", "lighting", "oit", "composite.translucency"].map(first).is_sorted());
    let sort = &well["passes"][first("oit.sort")];
    assert!(
        sort["kind"] == "compute"
            && names(&sort["reads"]).contains(&"oit.nodes")
            && sort["writes"][0] == "oit.translucency"
    );
    assert!(sort["barriers"].as_array().unwrap().iter().any(|barrier| barrier["resource"] == "oit.nodes"));
    assert!(well["transient_bytes"]["allocated"].as_u64() < well["transient_bytes"]["requested"].as_u64());

    let solid = graph("solid.toml --no-aliasing");
    assert!(
        names(&solid["culled"]).contains(&"oit.sort")
            && !names(&solid["passes"]).iter().any(|name| name.starts_with("oit"))
    );
    assert_eq!(solid["transient_bytes"]["allocated"], solid["transient_bytes"]["requested"]);
    assert!(succeed(folder.path(), "graph solid.toml --size 32x18").contains("lighting (graphics)"));
}

#[test]
fn a_buffer_is_drawn_in_place_of_the_picture() {
    let folder = scenes();
    succeed(folder.path(), "render glass.toml --size 64x36 --out a.png --show layers");
    let picture = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
    assert!(picture.get_pixel(0, 0).0 == [0; 3] && picture.get_pixel(32, 14).0 != [0; 3]);
}

#[test]
fn completions_offer_the_commands_and_the_shots() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("c.bash"), succeed(folder.path(), "completions bash")).unwrap();
    let ask = "source c.bash; COMP_WORDS=(skerry render --shot fo); COMP_CWORD=3; _skerry skerry fo --shot; echo ${COMPREPLY[@]}";
    let output = std::process::Command::new("bash").args(["-c", ask]).current_dir(&folder).output().unwrap();
    assert_eq!(outcome(output).1, "forest-fog forest-night\n");
}

#[test]
fn a_model_of_any_size_is_framed_and_shows_its_jpeg_texture() {
    let folder = tempdir().unwrap();
    image::RgbImage::from_pixel(4, 4, [230, 10, 10].into()).save(folder.path().join("red.jpg")).unwrap();
    fs::write(folder.path().join("a.mtl"), "newmtl a\nmap_Kd red.jpg\n").unwrap();
    for size in [0.001, 5000.0] {
        let obj = format!(
            "mtllib a.mtl gone.mtl\nusemtl a\nv 0 0 0\nv {size} 0 0\nv {size} {size} 0\nv 0 {size} 0\nf 1 2 3 4\n"
        );
        fs::write(folder.path().join("a.OBJ"), obj).unwrap();
        let (status, _, warnings) =
            outcome(skerry(folder.path(), "render a.OBJ --size 90x120 --out a.png --validate").output().unwrap());
        assert!(
            status == Some(0) && warnings.starts_with("warning: a.OBJ: the material library `gone.mtl` is missing"),
            "{warnings}"
        );
        let picture = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
        let red: Vec<_> = picture.enumerate_pixels().filter(|(_, _, pixel)| pixel[0] / 2 > pixel[1]).collect();
        assert!(
            red.len() > 2000 && red.iter().all(|(x, y, _)| (1..89).contains(x) && (1..119).contains(y)),
            "{}",
            red.len()
        );
    }
}

#[test]
fn the_autopilot_wins_headless_with_no_driver_and_its_recording_replays() {
    let folder = tempdir().unwrap();
    let play = |flags: &str| {
        let mut command = skerry(folder.path(), &format!("play story --headless --report report.json {flags}"));
        let (status, stdout, stderr) = outcome(command.env("VK_ICD_FILENAMES", "none.json").output().unwrap());
        assert!(status == Some(0) && stdout.starts_with("won after") && stderr.is_empty(), "{stdout}{stderr}");
        read_json(folder.path().join("report.json"))
    };
    let (played, replayed) = (play("--autopilot --seed 9 --record run.json"), play("--replay run.json"));
    for key in ["outcome", "ticks", "seconds", "frames", "state_hash", "player_position", "events"] {
        assert!(!played[key].is_null() && played[key] == replayed[key], "{key}");
    }
    assert_eq!(names(&played["events"]).iter().filter(|name| **name == "ring").count(), 16);
    assert!(
        played["outcome"] == "won"
            && played["frames"] == 0
            && names(&played["events"]).ends_with(&["well_entered", "crash", "woke"])
    );
}

#[test]
fn stills_are_saved_every_seven_seconds_and_change_nothing() {
    let folder = tempdir().unwrap();
    let play = |flags: &str| {
        succeed(folder.path(), &format!("play sky-run --headless --autopilot --report report.json {flags}"));
        read_json(folder.path().join("report.json"))
    };
    let (plain, pictured) = (play(""), play("--stills out --size 32x18 --quality low"));
    assert_eq!(plain["state_hash"], pictured["state_hash"]);
    assert!(pictured["tick_ms"]["median"].is_f64());
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count() as u64, plain["ticks"].as_u64().unwrap() / 420);
    let [first, second] =
        ["0007", "0014"].map(|name| image::open(folder.path().join(format!("out/{name}.png"))).unwrap());
    assert!(first.width() == 32 && first != second);
}

#[test]
fn devices_lists_a_usable_one_that_can_be_picked() {
    let folder = scenes();
    let listing = succeed(folder.path(), "devices");
    let usable = listing.lines().position(|line| line.trim().starts_with("usable")).unwrap() / 3;
    succeed(folder.path(), &format!("render solid.toml --size 1x1 --out a.png --validate --device {usable}"));
}

#[test]
fn failures_exit_with_one_and_wrong_usage_with_two() {
    let folder = scenes();
    let cases = [
        ("render gone.toml --out a.png", 1, "gone.toml: cannot be read"),
        ("render notes.txt --out a.png", 1, "notes.txt: expected an OBJ model"),
        ("render solid.toml --out a.png --device abacus", 1, "no Vulkan device matches \"abacus\""),
        ("render solid.toml --size 8x8 --out solid.toml/a.png", 1, "solid.toml/a.png: cannot be written"),
        ("render solid.toml --size 32767x32767 --out a.png", 1, "choose sides from 1 to"),
        ("play story", 1, "no X11 or Wayland display"),
        ("play story --headless --replay solid.toml", 1, "solid.toml: cannot be read as a replay"),
        ("play story --replay a.json --autopilot", 2, "cannot be used with"),
        ("render --out a.png", 2, "required"),
        ("render solid.toml --shot dunes --out a.png", 2, "cannot be used with"),
        ("render --shot moon --out a.png", 2, "wreck, well, dunes"),
        ("render solid.toml --out a.png --size 0x9", 2, "as in 1280x720"),
        ("bench solid.toml --frames-in-flight 4", 2, "1..=3"),
    ];
    for (args, code, message) in cases {
        let (status, stdout, stderr) = outcome(skerry(folder.path(), args).output().unwrap());
        assert!(status == Some(code) && stdout.is_empty() && stderr.contains(message), "`{args}`: {status:?} {stderr}");
    }
    let (status, _, stderr) =
        outcome(skerry(folder.path(), "devices").env("VK_ICD_FILENAMES", "none.json").output().unwrap());
    assert!(status == Some(1) && stderr.contains("Install your GPU's Vulkan driver"), "{stderr}");
    assert!(!folder.path().join("a.png").exists());
}

#[test]
fn the_pipeline_cache_is_shared_mended_or_done_without() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("s.toml"), "version = 1\nenvironment.background = [0, 0, 1]\nobject = [{ unlit = true }]").unwrap();
    let draw = |cache: &str, out: &str| {
        let mut command =
            skerry(folder.path(), &format!("render s.toml --size 16x16 --quality low --validate --out {out}"));
        let (status, _, errors) = outcome(command.env("SKERRY_CACHE", path(cache)).output().unwrap());
        assert_eq!((status, &*errors), (Some(0), ""));
        fs::read(path(out)).unwrap()
    };
    let picture = std::thread::scope(|scope| {
        let other = scope.spawn(|| draw("cache", "a.png"));
        assert_eq!(draw("cache", "b.png"), other.join().unwrap());
        fs::read(path("a.png")).unwrap()
    });
    let files: Vec<_> = fs::read_dir(path("cache")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let [file] = &files[..] else { panic!("{files:?}") };
    let whole = fs::read(file).unwrap();
    fs::write(file, &whole[..whole.len() - 1]).unwrap();
    assert_eq!(draw("cache", "a.png"), picture);
    assert_eq!(fs::read(file).unwrap().len(), whole.len());
    // Permissions would not stop a test that runs as root, but nobody can make a folder inside a file.
    assert_eq!(draw("s.toml/cache", "a.png"), picture);
}
