//! Results as text.

use std::fmt;

use super::results::Results;

/// One source, pass by pass, and its baseline.
pub struct Details<'a>(pub &'a Results, pub Option<&'a Results>);

/// A row for each source, in Markdown so that it can be posted; and their baselines.
pub struct Summary<'a>(pub &'a [Results], pub &'a [Results]);

fn heading(f: &mut fmt::Formatter<'_>, results: &Results) -> fmt::Result {
    let Results { device, driver, size: [width, height], quality, frames, .. } = results;
    writeln!(
        f,
        "Skerry {} on {device}, {driver}: {width}x{height}, {quality}, {frames} frames\n",
        env!("CARGO_PKG_VERSION")
    )
}

/// Blank for a pass that draws nothing.
fn count(count: Option<u64>) -> String {
    count.filter(|count| *count > 0).map(|count| count.to_string()).unwrap_or_default()
}

impl fmt::Display for Details<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(now, before) = *self;
        let mut row = |cells: [String; 7]| {
            let [name, median, p95, share, triangles, fragments, change] = cells;
            let line = format!("{name:<26}{median:>10}{p95:>10}{share:>8}{triangles:>12}{fragments:>12}   {change}");
            writeln!(f, "{}", line.trim_end())
        };
        let (time, total) = (|ms: f64| format!("{ms:.3}"), now.passes.iter().map(|pass| pass.gpu_ms).sum::<f64>());
        let earlier = |name: &str| before?.passes.iter().find(|pass| pass.name == name);
        row([
            "pass",
            "median ms",
            "p95 ms",
            "share",
            "triangles",
            "fragments",
            before.map_or("", |_| "against the baseline"),
        ]
        .map(Into::into))?;
        for pass in &now.passes {
            let change =
                before.map(|_| earlier(&pass.name).map_or("new".into(), |it| pass.spread().change_from(&it.spread())));
            let share = format!("{:.1}%", 100.0 * pass.gpu_ms / total.max(f64::MIN_POSITIVE));
            let [triangles, fragments] = [pass.triangles, pass.fragments].map(count);
            row([
                pass.name.clone(),
                time(pass.gpu_ms),
                time(pass.gpu_p95_ms),
                share,
                triangles,
                fragments,
                change.unwrap_or_default(),
            ])?;
        }
        for gone in
            before.iter().flat_map(|it| &it.passes).filter(|old| now.passes.iter().all(|pass| pass.name != old.name))
        {
            row([&gone.name.escape_debug().to_string(), "", "", "", "", "", "gone"].map(Into::into))?;
        }
        let [triangles, fragments] = now.total_counts().map(count);
        row(["all passes", &time(total), "", "", &triangles, &fragments, ""].map(Into::into))?;
        row(Default::default())?;
        for (name, now, before) in [
            ("frame", now.frame_ms, before.map(|it| it.frame_ms)),
            ("render thread", now.cpu_ms, before.map(|it| it.cpu_ms)),
        ] {
            row([
                name.into(),
                time(now.median),
                time(now.p95),
                String::new(),
                String::new(),
                String::new(),
                before.map(|it| now.change_from(&it)).unwrap_or_default(),
            ])?;
        }
        let resident = now.peak_rss_mb.map(|peak| format!(", {peak:.0} MiB peak resident")).unwrap_or_default();
        writeln!(f, "\ndraw calls     {}", now.draw_calls)?;
        writeln!(f, "memory         {:.0} MiB on the device{resident}", now.gpu_memory_mb)?;
        writeln!(f, "aliasing       saves {:.0}% of the transients", now.aliasing_saves * 100.0)?;
        writeln!(
            f,
            "while timing   {} allocations, {} new pipelines, {} graph compiles",
            now.allocations, now.pipelines_created, now.graph_compiles
        )?;
        writeln!(f, "first picture  {:.0} ms\n", now.startup_ms)?;
        heading(f, now)
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(all, baseline) = *self;
        all.first().map_or(Ok(()), |first| heading(f, first))?;
        let titles = [
            "Shot",
            "Frame, ms",
            "p95, ms",
            "Thread, ms",
            "Draws",
            "Triangles",
            "Fragments",
            "MiB",
            "Aliasing saves",
            "Dearest pass",
            "Change",
        ];
        let mut rows = vec![titles.map(String::from), titles.map(|_| "---".into())];
        for results in all {
            let total: f64 = results.passes.iter().map(|pass| pass.gpu_ms).sum();
            let dearest = results.passes.iter().max_by(|one, other| one.gpu_ms.total_cmp(&other.gpu_ms));
            let before = baseline.iter().find(|before| before.source == results.source);
            rows.push([
                results.source.clone(),
                format!("{:.2}", results.frame_ms.median),
                format!("{:.2}", results.frame_ms.p95),
                format!("{:.2}", results.cpu_ms.median),
                results.draw_calls.to_string(),
                count(results.total_counts()[0]),
                count(results.total_counts()[1]),
                format!("{:.0}", results.gpu_memory_mb),
                format!("{:.0}%", results.aliasing_saves * 100.0),
                dearest.map(|pass| format!("{} {:.0}%", pass.name, 100.0 * pass.gpu_ms / total)).unwrap_or_default(),
                before.map(|before| results.frame_ms.change_from(&before.frame_ms)).unwrap_or_default(),
            ]);
        }
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default();
        for row in &rows {
            let cells = row.iter().enumerate().take(titles.len() - usize::from(baseline.is_empty()));
            writeln!(
                f,
                "|{}",
                cells.map(|(column, cell)| format!(" {cell:<0$} |", width(column))).collect::<String>()
            )?;
        }
        Ok(())
    }
}
