//! Paints the story's lines, and its epilogue.

use egui::{Align2, Stroke, pos2};

use super::brush::{Brush, GOLD, PAPER};
use crate::{
    app::scores::Scores,
    game::{Epilogue, Guidance},
};

pub fn paint(brush: &Brush, guidance: &Guidance, scores: Scores) {
    let (screen, middle) = (brush.screen, brush.screen.center().x);
    if let Some((line, opacity)) = guidance.narration {
        let mut faded = Brush { painter: brush.painter.clone(), screen };
        faded.painter.set_opacity(opacity);
        faded.plate(pos2(middle, screen.bottom() - 96.0), line, 25.0, 700.0);
    }
    let Some(Epilogue { title, text, seconds, opacity }) = guidance.epilogue else { return };
    let (paper, gold, top) = (PAPER.gamma_multiply(opacity), GOLD.gamma_multiply(opacity), screen.center().y - 150.0);
    let heading = brush.capitals(pos2(middle, top), Align2::CENTER_BOTTOM, title, 44.0, paper);
    brush.painter.hline(heading.x_range(), top + 10.0, Stroke::new(1.5, gold));
    let body = brush.paragraph(pos2(middle, top + 40.0), Align2::CENTER_TOP, text, 25.0, paper, heading.width());
    let times = [("Your time", seconds.map(f64::from)), ("Best so far", scores.story)];
    for ((name, seconds), side) in times.into_iter().zip([-130.0, 130.0]) {
        let time = seconds.map_or("–".into(), |it| format!("{}:{:02}", it as u32 / 60, it as u32 % 60));
        let label = brush.capitals(pos2(middle + side, body.bottom() + 44.0), Align2::CENTER_TOP, name, 17.0, gold);
        brush.text(label.center_bottom(), Align2::CENTER_TOP, &time, 48.0, paper);
    }
}
