//! A compiled frame, described for people and for scripts.

use std::fmt;

use serde::Serialize;

use super::{
    access::{Access, Scope},
    compile::{Barrier, Plan, Step},
    shape::{Contents, PassKind, Shape, Use},
};

/// A description of a frame's plan. Display it for text, or serialize it for JSON.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    passes: Vec<PassReport>,
    culled: Vec<String>,
    closing_barriers: Vec<BarrierReport>,
    transients: Vec<TransientReport>,
    transient_bytes: TransientBytes,
}

#[derive(Clone, Debug, Serialize)]
struct PassReport {
    name: String,
    kind: PassKind,
    reads: Vec<String>,
    writes: Vec<String>,
    attachments: Vec<AttachmentReport>,
    barriers: Vec<BarrierReport>,
}

#[derive(Clone, Debug, Serialize)]
struct AttachmentReport {
    resource: String,
    load: String,
    store: String,
}

#[derive(Clone, Debug, Serialize)]
struct BarrierReport {
    resource: String,
    before: String,
    after: String,
    /// Old and new; absent where the layout does not change.
    #[serde(skip_serializing_if = "Option::is_none")]
    layouts: Option<[String; 2]>,
    aliasing: bool,
}

#[derive(Clone, Debug, Serialize)]
struct TransientReport {
    name: String,
    heap: usize,
    offset: u64,
    bytes: u64,
    first_pass: String,
    last_pass: String,
}

#[derive(Clone, Debug, Serialize)]
struct TransientBytes {
    requested: u64,
    allocated: u64,
}

impl Report {
    pub(super) fn new(shape: &Shape, plan: &Plan) -> Self {
        let step_name = |step: usize| shape.passes[plan.steps[step].pass].name.to_string();
        let transients = plan.memory.placements.iter().map(|placement| TransientReport {
            name: shape.resources[placement.resource].name.to_string(),
            heap: placement.heap,
            offset: placement.bytes.start,
            bytes: placement.bytes.end - placement.bytes.start,
            first_pass: step_name(placement.life.start),
            last_pass: step_name(placement.life.end - 1),
        });
        let mut transients: Vec<_> = transients.collect();
        transients.sort_by_key(|transient| (transient.heap, transient.offset));
        Self {
            passes: plan.steps.iter().map(|step| PassReport::new(shape, step)).collect(),
            culled: plan.culled.iter().map(|&pass| shape.passes[pass].name.to_string()).collect(),
            closing_barriers: BarrierReport::all(shape, &plan.closing_barriers),
            transients,
            transient_bytes: TransientBytes {
                requested: plan.memory.requested_bytes(),
                allocated: plan.memory.allocated_bytes(),
            },
        }
    }
}

impl PassReport {
    fn new(shape: &Shape, step: &Step) -> Self {
        let pass = &shape.passes[step.pass];
        let label = |used: &Use| shape.resources[used.resource].label(&used.part);
        let attachments = (pass.uses.iter().zip(&step.operations))
            .filter(|(used, _)| matches!(used.access, Access::Color | Access::DepthWrite | Access::DepthTest))
            .map(|(used, operations)| AttachmentReport {
                resource: label(used),
                load: format!("{:?}", operations.load),
                store: format!("{:?}", operations.store),
            });
        Self {
            name: pass.name.to_string(),
            kind: pass.kind,
            reads: pass.uses.iter().filter(|used| used.contents == Contents::Needed).map(label).collect(),
            writes: pass.uses.iter().filter(|used| used.access.writes()).map(label).collect(),
            attachments: attachments.collect(),
            barriers: BarrierReport::all(shape, &step.barriers),
        }
    }
}

impl BarrierReport {
    fn all(shape: &Shape, barriers: &[Barrier]) -> Vec<Self> {
        let side = |scope: Scope| match (scope.stages.is_empty(), scope.access.is_empty()) {
            (true, _) => "NONE".into(),
            (_, true) => format!("{:?}", scope.stages),
            _ => format!("{:?} ({:?})", scope.stages, scope.access),
        };
        let describe = |Barrier { resource, part, transition, is_aliasing }: &Barrier| Self {
            resource: shape.resources[*resource].label(part),
            before: side(transition.before),
            after: side(transition.after),
            layouts: (transition.old_layout != transition.new_layout)
                .then(|| [transition.old_layout, transition.new_layout].map(|layout| format!("{layout:?}"))),
            aliasing: *is_aliasing,
        };
        barriers.iter().map(describe).collect()
    }
}

impl fmt::Display for BarrierReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "     barrier  {}: {} -> {}", self.resource, self.before, self.after)?;
        if let Some([old, new]) = &self.layouts {
            write!(f, ", {old} -> {new}")?;
        }
        writeln!(f, "{}", if self.aliasing { ", aliasing" } else { "" })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mebibytes = |bytes: u64| bytes as f64 / f64::from(1 << 20);
        for (number, pass) in (1..).zip(&self.passes) {
            writeln!(f, "{number:3}  {} ({})", pass.name, format!("{:?}", pass.kind).to_lowercase())?;
            for (verb, resources) in [("reads ", &pass.reads), ("writes", &pass.writes)] {
                if !resources.is_empty() {
                    writeln!(f, "     {verb}   {}", resources.join(", "))?;
                }
            }
            for AttachmentReport { resource, load, store } in &pass.attachments {
                writeln!(f, "     target   {resource}: load {load}, store {store}")?;
            }
            pass.barriers.iter().try_for_each(|barrier| barrier.fmt(f))?;
        }
        if !self.closing_barriers.is_empty() {
            writeln!(f, "end of frame")?;
            self.closing_barriers.iter().try_for_each(|barrier| barrier.fmt(f))?;
        }
        writeln!(f, "\nculled: {}", if self.culled.is_empty() { "nothing".into() } else { self.culled.join(", ") })?;
        let TransientBytes { requested, allocated } = self.transient_bytes;
        writeln!(
            f,
            "\ntransients: {:.1} MiB requested, {:.1} MiB allocated",
            mebibytes(requested),
            mebibytes(allocated)
        )?;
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
