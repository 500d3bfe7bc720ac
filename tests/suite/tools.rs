//! What the profiling tools give: traces, comparisons, graph pages and RenderDoc captures.

use std::fs;

use serde_json::{Value, json};
use skerry::{glam::UVec2, gpu::*, graph::*};

use crate::{desktop::Desktop, support::*};

/// Glass, a light and a shadow, with no sky to wait for.
const SCENE: &str = "version = 1\nenvironment.background = [0.2, 0.3, 0.5]\nsun = {}\nrender = { shadow_size = 256, antialiasing = 'fxaa', \
    bloom = false, ambient_occlusion = false }\nlight = [{}]\nobject = [{ shape = 'torus', scale = [6, 6, 6] }, { color = [1, 0, 0, 0.5] }]";

#[test]
fn a_trace_has_both_threads_and_the_gpu_in_order_and_a_baseline_is_compared() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("s.toml"), SCENE).unwrap();
    succeed(folder.path(), "bench s.toml --size 64x36 --frames 5 --json a.json --trace trace.json");
    let (trace, mut report) = (read_json(path("trace.json")), read_json(path("a.json")));
    let span = |track: u8, name: &str, frame: u8| {
        let is_it = |it: &&Value| it["tid"] == track && it["name"] == name && it["args"]["frame"] == frame;
        let event = trace["traceEvents"].as_array().unwrap().iter().find(is_it).unwrap_or_else(|| panic!("no {name}"));
        [event["ts"].as_i64().unwrap(), event["ts"].as_i64().unwrap() + event["dur"].as_i64().unwrap()]
    };
    for frame in 0..6 {
        let on_cpu = [span(1, "tick", frame), span(2, "cull and declare", frame), span(2, "record", frame)];
        let passes =
            report["passes"].as_array().unwrap().iter().map(|pass| span(3, pass["name"].as_str().unwrap(), frame));
        assert!(on_cpu.into_iter().chain(passes).flatten().is_sorted(), "frame {frame}");
    }
    // The device cannot still be at a frame whose slot the CPU has been given back.
    assert!(span(3, "frame 1", 1)[1] <= span(2, "wait for the device", 3)[1]);

    report["frame_ms"] = json!({ "median": 1e6, "p95": 1e6, "noise": 0 });
    report["passes"][0]["name"] = "old pass".into();
    fs::write(path("b.json"), format!("\u{feff}{report}")).unwrap();
    let (status, table, warnings) =
        outcome(skerry(folder.path(), "bench s.toml --size 32x18 --frames 3 --baseline b.json").output().unwrap());
    let verdict = |name: &str| table.lines().find(|line| line.starts_with(name)).unwrap().rsplit(' ').next().unwrap();
    assert_eq!((status, verdict("frame "), verdict("old pass")), (Some(0), "faster", "gone"), "{table}");
    assert_eq!(warnings, "warning: the baseline was taken with \"64x36\", not \"32x18\"\n");
    let (status, _, error) = outcome(skerry(folder.path(), "bench s.toml --baseline trace.json").output().unwrap());
    assert!(status == Some(1) && error.contains("trace.json: has no frame time"), "{error}");
}

#[test]
fn names_stay_text_in_a_graph_page_and_in_dot() {
    const NAME: &str = "<script>\"a\\\" -> b&amp;\n";
    let report = with_device(|device| {
        let (mut graph, mut executor) = (Graph::new(), Executor::new(device, Default::default()).unwrap());
        let mut image = graph.image(NAME, ImageDesc::new(UVec2::ONE, Format::R8G8B8A8_UNORM));
        graph.clear(NAME, &mut image);
        graph.read_back("out", &image);
        executor.submit(graph).unwrap();
        executor.report().unwrap()
    });
    let page = report.to_html();
    assert!(
        page.contains("&#60;script&#62;&#34;a")
            && ["<script", "src=", "http", "url("].iter().all(|it| !page.contains(it))
    );

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.dot"), report.to_dot()).unwrap();
    let dot = std::process::Command::new("dot").args(["-Tjson", "g.dot"]).current_dir(folder.path()).output();
    let drawn: Value = serde_json::from_slice(&dot.expect("Graphviz is needed").stdout).unwrap();
    let texts = |it: &Value| {
        it["_ldraw_"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|op| op["text"].as_str().map(String::from))
            .collect::<Vec<_>>()
    };
    assert_eq!((drawn["objects"].as_array().unwrap().len(), drawn["edges"].as_array().unwrap().len()), (4, 1));
    assert_eq!(texts(&drawn["edges"][0]), [NAME.replace('\n', " ")]);
}

#[test]
fn renderdoc_replays_a_captured_frame_with_its_labels_its_names_and_its_picture() {
    let desktop = Desktop::new();
    let folder = desktop.folder.path();
    fs::write(folder.join("s.toml"), SCENE).unwrap();
    let (status, _, error) = outcome(skerry(folder, "render s.toml --out a.png --capture 1").output().unwrap());
    assert!(status == Some(1) && error.contains("needs RenderDoc"), "{error}");

    let run = |program: &str, args: &[&str]| {
        let (status, stdout, stderr) =
            outcome(desktop.command(program).args(args).output().expect("RenderDoc is needed"));
        assert_eq!(status, Some(0), "{stdout}{stderr}");
        stdout
    };
    let flags = "render s.toml --size 96x54 --out a.png --capture 1".split(' ');
    run(
        "renderdoccmd",
        &["capture", "-w", "-d", ".", "-c", "frame", env!("CARGO_BIN_EXE_skerry")]
            .into_iter()
            .chain(flags)
            .collect::<Vec<_>>(),
    );
    let (script, capture) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/tests/replay_capture.py"), desktop.wait_for_file(".", "rdc"));
    let replayed: Value =
        serde_json::from_str(&run("/usr/bin/python3", &[script, capture.to_str().unwrap(), "b.png"])).unwrap();

    let graph: Value = serde_json::from_str(&succeed(folder, "graph s.toml --size 96x54 --format json")).unwrap();
    let labels = replayed["labels"].as_array().unwrap().iter().map(|label| label.as_str().unwrap());
    // The first frame also uploads, and clears what is kept, and `render` reads its picture back.
    let labels: Vec<_> = labels
        .filter(|label| !label.ends_with(".init") && !label.ends_with(" upload") && *label != "picture.read_back")
        .collect();
    assert_eq!(
        labels,
        graph["passes"].as_array().unwrap().iter().map(|pass| pass["name"].as_str().unwrap()).collect::<Vec<_>>()
    );
    assert_eq!((&replayed["unlabelled"], &replayed["unnamed"]), (&json!([]), &json!([])));
    assert!(
        ["gbuffer.depth", "oit.nodes", "torus"]
            .iter()
            .all(|name| replayed["named"].as_array().unwrap().contains(&json!(name)))
    );
    let [drawn, redrawn] = ["a.png", "b.png"].map(|name| image::open(folder.join(name)).unwrap().into_rgb8());
    assert!(drawn == redrawn && drawn.pixels().any(|pixel| pixel != drawn.get_pixel(0, 0)));
}
