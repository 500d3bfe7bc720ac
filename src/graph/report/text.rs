//! A report as plain text. The other forms quote its lines.

use std::fmt;

use super::{AttachmentReport, BarrierReport, PassKind, PassReport, Report, TransientBytes, mebibytes};

impl fmt::Display for PassKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for TransientBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "transients: {:.1} MiB requested, {:.1} MiB allocated",
            mebibytes(self.requested),
            mebibytes(self.allocated)
        )
    }
}

impl fmt::Display for BarrierReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.resource, self.before, self.after)?;
        if let Some([old, new]) = &self.layouts {
            write!(f, ", {old} -> {new}")?;
        }
        f.write_str(if self.aliasing { ", aliasing" } else { "" })
    }
}

/// All but its name.
impl fmt::Display for PassReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (verb, resources) in [("reads ", &self.reads), ("writes", &self.writes)] {
            if !resources.is_empty() {
                writeln!(f, "     {verb}   {}", resources.join(", "))?;
            }
        }
        for AttachmentReport { resource, load, store } in &self.attachments {
            writeln!(f, "     target   {resource}: load {load}, store {store}")?;
        }
        self.barriers.iter().try_for_each(|barrier| writeln!(f, "     barrier  {barrier}"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (1..)
            .zip(&self.passes)
            .try_for_each(|(number, pass)| write!(f, "{number:3}  {} ({})\n{pass}", pass.name, pass.kind))?;
        if !self.closing_barriers.is_empty() {
            writeln!(f, "end of frame")?;
            self.closing_barriers.iter().try_for_each(|barrier| writeln!(f, "     barrier  {barrier}"))?;
        }
        writeln!(f, "\nculled: {}", if self.culled.is_empty() { "nothing".into() } else { self.culled.join(", ") })?;
        writeln!(f, "\n{}", self.transient_bytes)?;
        self.transients.iter().try_for_each(|it| {
            let (offset, size) = (mebibytes(it.offset), mebibytes(it.bytes));
            writeln!(
                f,
                "  heap {} at {offset:7.2} MiB {size:7.2} MiB  {:20} {} to {}",
                it.heap, it.name, it.first_pass, it.last_pass
            )
        })
    }
}
