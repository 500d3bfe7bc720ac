//! A report as one web page, with no script and nothing fetched. Passes are the columns of both its charts.

use std::fmt::{self, Display, Formatter};

use super::{Report, TransientReport, mebibytes};

/// In pixels.
const NAMES_WIDTH: usize = 190;
const COLUMN: usize = 22;
const MAP_HEIGHT: f64 = 560.0;

/// Displays with the characters that HTML reserves escaped.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|it| {
            if "&<>\"'".contains(it) { write!(f, "&#{};", u32::from(it)) } else { write!(f, "{it}") }
        })
    }
}

impl Report {
    /// A self-contained page of the passes, their barriers, the resources' lifetimes and the memory map.
    pub fn to_html(&self) -> String {
        fmt::from_fn(|f| self.page(f)).to_string()
    }

    fn page(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let barriers: usize = self.passes.iter().map(|pass| pass.barriers.len()).sum();
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Frame graph</title>")?;
        writeln!(f, "<style>\n{}</style>\n<h1>Frame graph</h1>", include_str!("page.css"))?;
        writeln!(f, "<p>{} passes, {barriers} barriers; {}.</p>", self.passes.len(), self.transient_bytes)?;
        writeln!(
            f,
            "<h2>Lifetimes</h2>\n<p><span class=\"key write\">W written</span> <span class=\"key read\">R read</span> \
             <span class=\"key life\">alive</span> <span class=\"key life barrier\">after a barrier; point at it</span> \
             Passes are graphics, <span class=\"compute\">compute</span> or <span class=\"transfer\">transfer</span>. \
             What is only uploaded is left out.</p>"
        )?;
        self.lifetimes(f)?;
        writeln!(
            f,
            "<h2>Memory map</h2>\n<p>Each box is a transient: its passes across, and its bytes down. Boxes in a row share memory.</p>"
        )?;
        self.transients.chunk_by(|one, next| one.heap == next.heap).try_for_each(|heap| self.heap(f, heap))?;
        writeln!(f, "<h2>Passes</h2>")?;
        for (number, pass) in (1..).zip(&self.passes) {
            let (name, details) = (Escaped(&pass.name), pass.to_string());
            writeln!(
                f,
                "<section id=\"p{number}\"><h3 class=\"{}\">{number} {name}</h3><pre>{}</pre></section>",
                pass.kind,
                Escaped(&details)
            )?;
        }
        let closing: Vec<_> = self.closing_barriers.iter().map(ToString::to_string).collect();
        for (heading, lines) in
            [("End of the frame", &closing), ("Culled", &self.culled)].into_iter().filter(|it| !it.1.is_empty())
        {
            writeln!(f, "<section><h3>{heading}</h3><pre>{}</pre></section>", Escaped(&lines.join("\n")))?;
        }
        writeln!(f, "</html>")
    }

    fn lifetimes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let width = NAMES_WIDTH + COLUMN * self.passes.len();
        write!(f, "<table style=\"width: {width}px\"><thead><tr><th style=\"width: {NAMES_WIDTH}px\"></th>")?;
        for (number, pass) in (1..).zip(&self.passes) {
            write!(f, "<th class=\"{}\"><a href=\"#p{number}\">{number} {}</a></th>", pass.kind, Escaped(&pass.name))?;
        }
        writeln!(f, "</tr></thead><tbody>")?;
        for (index, resource) in self.resources.iter().enumerate().filter(|(_, resource)| !resource.is_constant) {
            let touches: Vec<_> =
                self.passes.iter().map(|pass| pass.touches.iter().find(|it| it.resource == index)).collect();
            let Some((first, last)) =
                touches.iter().position(Option::is_some).zip(touches.iter().rposition(Option::is_some))
            else {
                continue;
            };
            write!(f, "<tr><th title=\"{}\">{}</th>", Escaped(&resource.description), Escaped(&resource.name))?;
            for (step, (pass, touch)) in self.passes.iter().zip(touches).enumerate() {
                let (class, letter) = match touch {
                    Some(touch) if touch.writes => ("write", "W"),
                    Some(_) => ("read", "R"),
                    None => (if !resource.is_transient || (first..last).contains(&step) { "life" } else { "" }, ""),
                };
                let barriers: Vec<_> =
                    pass.barriers.iter().filter(|it| it.resource_index == index).map(ToString::to_string).collect();
                match barriers.is_empty() {
                    true => write!(f, "<td class=\"{class}\">{letter}</td>")?,
                    false => write!(
                        f,
                        "<td class=\"{class} barrier\" title=\"{}\">{letter}</td>",
                        Escaped(&barriers.join("\n"))
                    )?,
                }
            }
            writeln!(f, "</tr>")?;
        }
        writeln!(f, "</tbody></table>")
    }

    fn heap(&self, f: &mut Formatter<'_>, transients: &[TransientReport]) -> fmt::Result {
        let bytes = transients.iter().map(|it| it.offset + it.bytes).max().unwrap_or(1);
        let (right, down) =
            (NAMES_WIDTH + COLUMN * self.passes.len(), |offset: u64| offset as f64 / bytes as f64 * MAP_HEIGHT);
        writeln!(f, "<svg width=\"{right}\" height=\"{0}\" viewBox=\"0 -24 {right} {0}\">", MAP_HEIGHT + 36.0)?;
        for step in 0..self.passes.len() {
            writeln!(
                f,
                "<text x=\"{}\" y=\"-8\" text-anchor=\"middle\">{}</text>",
                NAMES_WIDTH + COLUMN * step + COLUMN / 2,
                step + 1
            )?;
        }
        for mark in (0..=4).map(|quarter| bytes * quarter / 4) {
            let (y, size) = (down(mark), mebibytes(mark));
            writeln!(f, "<line x1=\"{NAMES_WIDTH}\" x2=\"{right}\" y1=\"{y:.1}\" y2=\"{y:.1}\"/>")?;
            writeln!(
                f,
                "<text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{size:.1} MiB</text>",
                NAMES_WIDTH - 8,
                y + 4.0
            )?;
        }
        for (index, it) in transients.iter().enumerate() {
            let (x, width, y, height) = (
                NAMES_WIDTH + COLUMN * it.life.start,
                COLUMN * it.life.len(),
                down(it.offset),
                down(it.bytes).max(2.0),
            );
            let (name, size, hue) = (Escaped(&it.name), mebibytes(it.bytes), index * 137 % 360);
            writeln!(
                f,
                "<svg x=\"{x}\" y=\"{y:.1}\" width=\"{width}\" height=\"{height:.1}\"><rect width=\"100%\" height=\"100%\" \
                 fill=\"hsl({hue} 55% 72%)\"><title>{name}, {size:.2} MiB</title></rect>"
            )?;
            if height >= 12.0 {
                write!(f, "<text x=\"4\" y=\"{:.1}\">{name}</text>", height / 2.0 + 4.0)?;
            }
            writeln!(f, "</svg>")?;
        }
        writeln!(f, "</svg>")
    }
}
