//! Paints the drive's lap times, and the sky run's score and its start and end screens.

use egui::{Align2, Rect, pos2, vec2};

use super::brush::{Brush, EDGE, GOLD, NIGHT, PAPER};
use crate::{
    app::scores::Scores,
    game::{Guidance, Scoreboard},
};

pub fn paint(brush: &Brush, guidance: &Guidance, scores: Scores) {
    let screen = brush.screen;
    if let Some([running, last]) = guidance.laps {
        let seconds = |time: Option<f64>| time.map_or("–".into(), |it| format!("{it:.2}"));
        let time = running.map_or("–".into(), |it| format!("{it:.1}"));
        let figure = brush.text(pos2(screen.right() - EDGE, 12.0), Align2::RIGHT_TOP, &time, 52.0, PAPER);
        brush.capitals(figure.right_center() - vec2(130.0, 0.0), Align2::RIGHT_CENTER, "Lap", 16.0, GOLD);
        let others = format!("Last {}    Best {}", seconds(last.map(f64::from)), seconds(scores.lap));
        brush.text(figure.right_bottom(), Align2::RIGHT_TOP, &others, 19.0, PAPER);
    }
    let Some(Scoreboard { score, progress, medal }) = guidance.scoreboard else { return };
    let figure = brush.text(pos2(screen.right() - EDGE, 12.0), Align2::RIGHT_TOP, &score.to_string(), 52.0, PAPER);
    brush.capitals(figure.left_center() - vec2(12.0, 0.0), Align2::RIGHT_CENTER, "Score", 16.0, GOLD);
    let gauge = Rect::from_min_size(pos2(screen.right() - EDGE - 190.0, figure.bottom() + 2.0), vec2(190.0, 6.0));
    brush.gauge(gauge, progress);
    let flown = format!("{:.0}% flown", progress * 100.0);
    brush.text(gauge.left_bottom() + vec2(0.0, 6.0), Align2::LEFT_TOP, &flown, 19.0, PAPER);
    let best = format!("Best {}", scores.sky_run.max(score));
    brush.text(gauge.right_bottom() + vec2(0.0, 6.0), Align2::RIGHT_TOP, &best, 19.0, PAPER);
    if let Some((medal, least)) = medal {
        brush.text(
            gauge.right_bottom() + vec2(0.0, 30.0),
            Align2::RIGHT_TOP,
            &format!("{medal} at {least}"),
            19.0,
            GOLD,
        );
    }

    if let Some((title, caption)) = &guidance.panel {
        let (middle, across) = (screen.height() * 0.27, |y: f32| [pos2(0.0, y), pos2(screen.right(), y)]);
        let stops = [(-95.0, 0.0), (-45.0, 0.5), (60.0, 0.5), (110.0, 0.0)];
        brush.shade(NIGHT, stops.map(|(below, share)| (across(middle + below), share)));
        brush.capitals(pos2(screen.center().x, middle - 10.0), Align2::CENTER_CENTER, title, 48.0, PAPER);
        brush.text(pos2(screen.center().x, middle + 42.0), Align2::CENTER_CENTER, caption, 24.0, GOLD);
    }
}
