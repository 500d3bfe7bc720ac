//! Long runs: the story on autopilot, in a window and under validation, and memory over many frames.

use std::{fs, thread::sleep, time::Duration};

use serde_json::Value;

use crate::{
    desktop::Desktop,
    support::{read_json, succeed},
};

/// Returns the report, and the resident MiB second by second.
fn play(flags: &str) -> (Value, Vec<u64>) {
    let desktop = Desktop::new();
    let mut game = desktop.start(&format!("play story --autopilot --validate {flags}"));
    let resident = |id: u32| {
        let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
    };
    let mut sizes = Vec::new();
    while game.0.try_wait().unwrap().is_none() {
        assert!(sizes.len() < 900, "the story has not ended");
        sizes.extend(resident(game.0.id()));
        sleep(Duration::from_secs(1));
    }
    (desktop.report(game), sizes)
}

#[test]
fn the_story_begins_cleanly() {
    let (report, _) = play("--frames 12 --frames-in-flight 1");
    assert!(report["frames"] == 12 && report["ticks"].as_u64() > Some(12), "{report}");
}

#[test]
#[ignore = "takes five minutes; scripts/test-long runs it"]
fn the_whole_story_is_won_cleanly_in_flat_memory() {
    let (report, sizes) = play("");
    println!("{} frames; MiB every ten seconds: {:?}", report["frames"], Vec::from_iter(sizes.iter().step_by(10)));
    assert!(report["outcome"] == "won" && report["frames"].as_u64() > Some(500), "{report}");
    // A software driver grows as it compiles shaders for each new sight. By halfway it has met night, fog and the car.
    let (first, second) = sizes.split_at(sizes.len() / 2);
    assert!(*second.iter().max().unwrap() < first.iter().max().unwrap() * 11 / 10);
}

/// A shader that lavapipe of Mesa 22 compiles for every draw costs at least 2 MiB a frame.
fn assert_memory_is_flat(scene: &str, source: &str, quality: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scene.toml"), scene).unwrap();
    let peak = |frames: u32| {
        succeed(
            folder.path(),
            &format!("bench {source} --quality {quality} --size 64x36 --frames {frames} --json out.json"),
        );
        read_json(folder.path().join("out.json"))["peak_rss_mb"].as_f64().unwrap()
    };
    // The first run fills the driver's shader cache.
    let [_, few, many] = [4, 4, 64].map(peak);
    assert!(many - few < 70.0, "{source} at {quality} grew from {few} to {many} MiB");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_flat_over_water_and_a_clear_coat() {
    let scene = "version = 1\n[render]\nglobal_illumination = false\nambient_occlusion = true\n[clouds]\n[fog]\n[[water]]\n\
        [[object]]\nshape = 'sphere'\nposition = [0, 1, 0]\nclearcoat = 1";
    assert_memory_is_flat(scene, "scene.toml", "low");
}

#[test]
#[ignore = "takes three minutes; scripts/test-long runs it"]
fn memory_is_flat_in_the_shots_with_the_most_passes() {
    for (shot, quality) in [("forest-fog", "low"), ("maze", "low"), ("forest-night", "medium"), ("wreck", "high")] {
        assert_memory_is_flat("", &format!("--shot {shot}"), quality);
    }
}
