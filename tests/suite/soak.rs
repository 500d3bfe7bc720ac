//! The story on autopilot, in a window and under validation.

use std::{fs, thread::sleep, time::Duration};

use serde_json::Value;

use crate::desktop::Desktop;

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
