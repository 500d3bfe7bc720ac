//! The overlay of frame times, pass times and memory.

use std::{collections::VecDeque, time::Duration};

use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, pos2, vec2};

use super::brush::{Brush, GOLD, NIGHT, PAPER};
use crate::{
    graph::{FinishedFrame, Name, PassCounts},
    render::Statistics,
};

const FRAMES_PLOTTED: usize = 140;
const WIDTH: f32 = 280.0;
/// Of each column of counts.
const COLUMN: f32 = 62.0;
const LINE: f32 = 17.0;
const PASS_LINE: f32 = 15.0;
/// The share that a new frame has in a pass's time, which would otherwise change too fast to read.
const FRESH: f32 = 0.15;
const GPU_COLOR: Color32 = Color32::from_rgb(110, 190, 255);

/// In milliseconds.
#[derive(Default)]
pub struct Timings {
    /// From frame to frame, and on the device.
    frames: VecDeque<[f32; 2]>,
    passes: Vec<(Name, f32)>,
    on_device: f32,
}

impl Timings {
    pub fn note_frame(&mut self, interval: Duration) {
        self.frames.push_back([interval.as_secs_f32() * 1e3, self.on_device]);
        self.frames.drain(..self.frames.len().saturating_sub(FRAMES_PLOTTED));
    }

    pub fn note_finished(&mut self, frame: FinishedFrame) {
        self.on_device = frame.device_time.as_secs_f32() * 1e3;
        let smoothed = |(name, time): (Name, Duration)| {
            let (now, before) = (time.as_secs_f32() * 1e3, self.passes.iter().find(|pass| pass.0 == name));
            (name, before.map_or(now, |before| before.1 + (now - before.1) * FRESH))
        };
        self.passes = frame.timings.into_iter().map(smoothed).collect();
    }

    pub fn paint(&self, brush: &Brush, statistics: &Statistics) {
        let counts = &statistics.pass_counts;
        let columns = if counts.is_empty() { 0.0 } else { 2.0 * COLUMN };
        let (left, right) = (brush.screen.left() + 22.0, brush.screen.right() - 22.0 - WIDTH - columns);
        // Plain text, since a halo on so many words would cost a software driver more than the passes do.
        let line = |at: Pos2, name: &str, value: &str, share: f32, height: f32| {
            let (row, font) =
                (Rect::from_min_size(at, vec2(WIDTH, height)), FontId::proportional((height - 2.0).min(14.0)));
            brush.painter.rect_filled(
                row.with_max_x(row.left() + WIDTH * share.min(1.0)).shrink2(vec2(0.0, 1.0)),
                0.0,
                GOLD.gamma_multiply(0.3),
            );
            brush.painter.text(row.left_center(), Align2::LEFT_CENTER, name, font.clone(), PAPER);
            brush.painter.text(row.right_center(), Align2::RIGHT_CENTER, value, font, PAPER);
        };
        let panel = |left: f32, width: f32, height: f32| {
            brush.painter.rect_filled(
                Rect::from_min_size(pos2(left, 100.0), vec2(width, height)).expand(10.0),
                6.0,
                NIGHT.gamma_multiply(0.8),
            );
        };

        let mebibytes = |bytes: u64| bytes as f32 / 1_048_576.0;
        let Statistics {
            size,
            draw_calls,
            memory_bytes,
            transient_bytes: [requested, allocated],
            oit_nodes: [used, capacity],
            ..
        } = *statistics;
        let [frame, on_device] = self.frames.back().copied().unwrap_or_default();
        let facts = [
            ("Frame", format!("{frame:.1} ms, {:.1} a second", 1e3 / frame.max(1e-3)), 0.0),
            ("On the device", format!("{on_device:.1} ms"), 0.0),
            ("Picture", format!("{}x{}, {draw_calls} draws", size.x, size.y), 0.0),
            ("Device memory", format!("{:.0} MiB", mebibytes(memory_bytes)), 0.0),
            ("Transients", format!("{:.1} MiB in {:.1}", mebibytes(requested), mebibytes(allocated)), 0.0),
            ("OIT pool", format!("{used} of {capacity}"), used as f32 / capacity.max(1) as f32),
        ];
        panel(left, WIDTH, 90.0 + LINE * (facts.len() as f32 + 3.6));
        self.plot(brush, Rect::from_min_size(pos2(left, 100.0), vec2(WIDTH, 80.0)));
        let mut y = 190.0;
        for (name, value, share) in facts {
            line(pos2(left, y), name, &value, share, LINE);
            y += LINE;
        }
        let caption = statistics.inspected.as_deref().unwrap_or("The picture");
        for (text, row) in ["Page Up and Page Down show resources"].into_iter().chain(caption.lines()).zip(0_u8..) {
            let color = if row == 0 { PAPER.gamma_multiply(0.6) } else { GOLD };
            brush.painter.text(
                pos2(left, y + LINE * (0.6 + f32::from(row))),
                Align2::LEFT_TOP,
                text,
                FontId::proportional(14.0),
                color,
            );
        }

        let (pitch, room) = (PASS_LINE, (brush.screen.height() - 190.0) / PASS_LINE);
        let rows = self.rows(counts, (room as usize).max(3) - 1);
        let dearest = rows.iter().fold(1e-6, |most, row| row.1.max(most));
        let cells = |y: f32, texts: [String; 2]| {
            for (text, column) in texts.into_iter().zip([1.0, 2.0]).filter(|_| !counts.is_empty()) {
                let (at, size) = (pos2(right + WIDTH + COLUMN * column, y + pitch / 2.0), (pitch - 2.0).min(12.0));
                brush.painter.text(at, Align2::RIGHT_CENTER, text, FontId::proportional(size), GPU_COLOR);
            }
        };
        panel(right, WIDTH + columns, pitch * (rows.len() + 1) as f32);
        line(pos2(right, 100.0), "Pass", "Time", 0.0, pitch);
        cells(100.0, ["Triangles", "Fragments"].map(Into::into));
        for (index, (name, time, drawn)) in rows.iter().enumerate() {
            let y = 100.0 + pitch * (index + 1) as f32;
            line(pos2(right, y), name, &format!("{time:.2} ms"), time / dearest, pitch);
            if drawn[0] > 0 {
                cells(y, drawn.map(abbreviated));
            }
        }
    }

    /// Each pass with its time, triangles and fragments. If there are over `most`, the quickest share the last row.
    fn rows(&self, counts: &[(Name, PassCounts)], most: usize) -> Vec<(Name, f32, [u64; 2])> {
        let mut order: Vec<_> = (0..self.passes.len()).collect();
        order.sort_by(|one, other| self.passes[*other].1.total_cmp(&self.passes[*one].1));
        let rest = order.split_off(if order.len() > most { most - 1 } else { order.len() });
        order.sort_unstable();
        let row = |name, indices: &[usize]| {
            let drawn = indices.iter().filter_map(|index| counts.get(*index));
            let drawn = drawn.fold([0; 2], |sum, (_, it)| [sum[0] + it.triangles, sum[1] + it.fragments]);
            (name, indices.iter().map(|index| self.passes[*index].1).sum(), drawn)
        };
        let others = (!rest.is_empty()).then(|| row(format!("{} others", rest.len()).into(), &rest));
        order.into_iter().map(|index| row(self.passes[index].0.clone(), &[index])).chain(others).collect()
    }

    fn plot(&self, brush: &Brush, area: Rect) {
        let longest = self.frames.iter().fold(1.0, |most, frame| frame[0].max(most));
        // A round number, so that the scale seldom changes.
        let decade = 10_f32.powf(longest.log10().floor());
        let top = [2.0, 5.0, 10.0].into_iter().map(|step| step * decade).find(|top| *top >= longest).unwrap_or(longest);
        for share in [0.0, 0.5, 1.0] {
            brush.painter.hline(
                area.x_range(),
                area.top() + area.height() * share,
                Stroke::new(1.0, PAPER.gamma_multiply(0.2)),
            );
        }
        for (series, color) in [(1, GPU_COLOR), (0, GOLD)] {
            let point = |(age, frame): (usize, &[f32; 2])| {
                area.right_bottom()
                    - area.size() * vec2(age as f32 / FRAMES_PLOTTED as f32, (frame[series] / top).min(1.0))
            };
            brush.painter.line(self.frames.iter().rev().enumerate().map(point).collect(), Stroke::new(1.4, color));
        }
        brush.painter.text(area.left_top(), Align2::LEFT_TOP, format!("{top} ms"), FontId::proportional(12.0), PAPER);
    }
}

fn abbreviated(count: u64) -> String {
    match count {
        ..10_000 => count.to_string(),
        10_000..999_500 => format!("{:.0} k", count as f64 / 1e3),
        _ => format!("{:.2} M", count as f64 / 1e6),
    }
}

#[test]
fn passes_that_do_not_fit_are_summed_and_the_dearest_keep_their_order() {
    let passes = [("a", 3.0), ("b", 1.0), ("c", 5.0), ("d", 0.5)].map(|(name, time)| (Name::from(name), time));
    let mut one = PassCounts::default();
    (one.triangles, one.fragments) = (1, 10);
    let (counts, timings) =
        (passes.clone().map(|pass| (pass.0, one)), Timings { passes: passes.into(), ..Timings::default() });
    assert_eq!(timings.rows(&counts, 4).len(), 4);
    assert_eq!(
        timings.rows(&counts, 3),
        [("a".into(), 3.0, [1, 10]), ("c".into(), 5.0, [1, 10]), ("2 others".into(), 1.5, [2, 20])]
    );
}
