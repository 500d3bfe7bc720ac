//! A compiled frame, described for people and for scripts.

mod dot;
mod html;
mod text;

use std::ops::Range;

use serde::Serialize;

use super::{
    access::{Access, Scope},
    compile::{Barrier, Plan, Step},
    shape::{Contents, Kind, Origin, PassKind, Resource, Shape, Use},
};

/// A description of a frame's plan. Display it for text, or serialize it for JSON.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    passes: Vec<PassReport>,
    culled: Vec<String>,
    closing_barriers: Vec<BarrierReport>,
    transients: Vec<TransientReport>,
    transient_bytes: TransientBytes,
    #[serde(skip)]
    resources: Vec<ResourceReport>,
}

#[derive(Clone, Debug)]
struct ResourceReport {
    name: String,
    description: String,
    is_transient: bool,
    is_constant: bool,
}

/// All of a pass's uses of one resource.
#[derive(Clone, Debug)]
struct Touch {
    resource: usize,
    writes: bool,
}

#[derive(Clone, Debug, Serialize)]
struct PassReport {
    name: String,
    kind: PassKind,
    reads: Vec<String>,
    writes: Vec<String>,
    attachments: Vec<AttachmentReport>,
    barriers: Vec<BarrierReport>,
    #[serde(skip)]
    touches: Vec<Touch>,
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
    #[serde(skip)]
    resource_index: usize,
}

#[derive(Clone, Debug, Serialize)]
struct TransientReport {
    name: String,
    heap: usize,
    offset: u64,
    bytes: u64,
    first_pass: String,
    last_pass: String,
    #[serde(skip)]
    life: Range<usize>,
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
            life: placement.life.clone(),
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
            resources: shape.resources.iter().map(ResourceReport::new).collect(),
        }
    }

    /// The bytes that the transients ask for, and those that they take once aliased.
    pub fn transient_bytes(&self) -> [u64; 2] {
        [self.transient_bytes.requested, self.transient_bytes.allocated]
    }
}

impl ResourceReport {
    fn new(Resource { name, kind, origin }: &Resource) -> Self {
        let description = match kind {
            Kind::Image(it) => {
                format!("{}x{} {:?}, {} mips, {} layers", it.size.x, it.size.y, it.format, it.mips, it.layers)
            }
            Kind::Buffer { size } => format!("{size} bytes"),
        };
        Self {
            name: name.to_string(),
            description,
            is_transient: *origin == Origin::Transient,
            is_constant: *origin == Origin::Constant,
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
        let mut touches: Vec<_> =
            pass.uses.iter().map(|used| Touch { resource: used.resource, writes: used.access.writes() }).collect();
        touches.sort_by_key(|touch| (touch.resource, !touch.writes));
        touches.dedup_by_key(|touch| touch.resource);
        Self {
            touches,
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
            resource_index: *resource,
        };
        barriers.iter().map(describe).collect()
    }
}

fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}
