//! A report for Graphviz: passes joined by what one writes and another reads, and the memory map beside them.

use std::{collections::BTreeMap, fmt::Write};

use super::{PassKind, Report, mebibytes};

/// One left-aligned line of a label.
fn line(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ") + "\\l"
}

impl Report {
    /// The frame in Graphviz's DOT language. A pass's tooltip lists its barriers.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from(
            "digraph frame {\n  graph [ranksep=0.35, nodesep=0.25];\n  edge [fontname=\"sans-serif\", fontsize=9, color=gray45];\n  \
             node [shape=box, style=\"filled,rounded\", fontname=\"sans-serif\", fontsize=11];\n",
        );
        let (mut writers, mut edges) = (BTreeMap::new(), BTreeMap::<_, Vec<&str>>::new());
        for (index, pass) in self.passes.iter().enumerate() {
            let color = match pass.kind {
                PassKind::Graphics => "#cfe3f7",
                PassKind::Compute => "#fbe3b8",
                PassKind::Transfer => "#e0e0e0",
            };
            let label =
                line(&format!("{} {}", index + 1, pass.name)) + &line(&format!("barriers: {}", pass.barriers.len()));
            let tooltip: String = pass.barriers.iter().map(|barrier| line(&barrier.to_string())).collect();
            let _ = writeln!(dot, "  p{index} [label=\"{label}\", tooltip=\"{tooltip}\", fillcolor=\"{color}\"];");
            for touch in &pass.touches {
                if let Some(writer) = writers.get(&touch.resource) {
                    edges.entry((*writer, index)).or_default().push(&self.resources[touch.resource].name);
                }
            }
            writers.extend(pass.touches.iter().filter(|touch| touch.writes).map(|touch| (touch.resource, index)));
        }
        for ((from, to), names) in edges {
            let _ =
                writeln!(dot, "  p{from} -> p{to} [label=\"{}\"];", names.into_iter().map(line).collect::<String>());
        }
        let places = self.transients.iter().map(|it| {
            let (offset, size) = (mebibytes(it.offset), mebibytes(it.bytes));
            line(&format!(
                "heap {} at {offset:.2}: {}, {size:.2} MiB, {} to {}",
                it.heap, it.name, it.first_pass, it.last_pass
            ))
        });
        let (memory, culled) = (
            line(&self.transient_bytes.to_string()) + &places.collect::<String>(),
            self.culled.iter().map(|name| line(name)),
        );
        let _ = writeln!(dot, "  memory [shape=note, style=solid, fontsize=9, label=\"{memory}\"];");
        let _ = writeln!(
            dot,
            "  culled [shape=note, style=dashed, fontsize=9, label=\"culled:\\l{}\"];\n}}",
            culled.collect::<String>()
        );
        dot
    }
}
