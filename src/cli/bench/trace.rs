//! The timed frames in the trace event format, which Perfetto opens.

use std::time::Instant;

use serde_json::{Value, json};

use super::run::Frame;

const TRACKS: [&str; 3] = ["Simulation thread", "Render thread", "GPU"];

pub fn events(frames: &[Frame]) -> Value {
    let zero = frames[0].tick.start.min(frames[0].wait.start);
    // Whole microseconds, so that rounding cannot make neighbours overlap.
    let cpu = |time: Instant| (time - zero).as_micros() as i64;
    let device = |time: std::time::Duration| time.as_micros() as i64;
    // The device's clock has a zero of its own. No frame can begin before it is submitted, and the first, which finds
    // the device idle, begins at once.
    let lead = |frame: &Frame| Some(cpu(frame.submission.recorded?.1) - device(*frame.on_device.starts.first()?));
    let offset = frames.iter().filter_map(lead).max().unwrap_or_default();

    let name =
        |(track, name)| json!({ "ph": "M", "pid": 1, "tid": track, "name": "thread_name", "args": { "name": name } });
    let mut events: Vec<_> = (1..).zip(TRACKS).map(name).collect();
    events.push(json!({ "ph": "M", "pid": 1, "name": "process_name", "args": { "name": "skerry" } }));
    for (number, frame) in frames.iter().enumerate() {
        let mut add = |track: u8, name: &str, start: i64, end: i64| {
            events.push(json!({ "ph": "X", "pid": 1, "tid": track, "name": name, "ts": start, "dur": end - start, "args": { "frame": number } }));
        };
        let (declared, recorded) = frame.submission.recorded.unwrap_or((frame.work.end, frame.work.end));
        add(1, "tick", cpu(frame.tick.start), cpu(frame.tick.end));
        add(2, "wait for the device", cpu(frame.wait.start), cpu(frame.wait.end));
        let moments = [frame.work.start, frame.staged, declared, recorded, frame.work.end].map(cpu);
        for (name, span) in
            ["set the scene", "cull and declare", "record", "submit"].into_iter().zip(moments.windows(2))
        {
            add(2, name, span[0], span[1]);
        }
        let passes = frame.on_device.timings.iter().zip(&frame.on_device.starts);
        let passes: Vec<_> = passes
            .map(|((name, time), start)| (name, offset + device(*start), offset + device(*start + *time)))
            .collect();
        if let Some((first, last)) = passes.first().zip(passes.last()) {
            add(3, &format!("frame {number}"), first.1, last.2);
        }
        passes.into_iter().for_each(|(name, start, end)| add(3, name, start, end));
    }
    json!({ "displayTimeUnit": "ms", "traceEvents": events })
}
