//! Finds the misuses that only show when the passes are read in order. Passes that will be culled are
//! checked too, so a mistake does not hide until the day its result is wanted.

use crate::graph::{
    Error,
    shape::{Contents, Origin, Shape, Use},
};

pub(super) fn check(shape: &Shape) -> Result<(), Error> {
    let mut written = shape.initially_written();
    for pass in &shape.passes {
        for (index, used) in pass.uses.iter().enumerate() {
            let resource = &shape.resources[used.resource];
            let fail = |part, problem| Err(Error::misuse(&pass.name, &resource.label(part), problem));
            if used.access.writes() && resource.origin == Origin::Constant {
                return fail(&used.part, "is read-only, but the pass writes it");
            }
            if pass.uses[..index].iter().any(|earlier| clash(shape, earlier, used)) {
                return fail(&used.part, "is used twice in ways that one pass cannot combine");
            }
            let unwritten = shape.cells(used).find(|&cell| !written[used.resource][cell]);
            if let Some(cell) = unwritten.filter(|_| used.contents == Contents::Needed) {
                return fail(&resource.kind.part_of(cell), "is read before any pass has written it");
            }
        }
        for used in pass.uses.iter().filter(|used| used.access.writes()) {
            shape.cells(used).for_each(|cell| written[used.resource][cell] = true);
        }
    }
    Ok(())
}

fn clash(shape: &Shape, one: &Use, other: &Use) -> bool {
    let kind = &shape.resources[one.resource].kind;
    one.resource == other.resource
        && shape.cells(one).any(|cell| shape.cells(other).any(|same| same == cell))
        && (one.access.writes() || other.access.writes() || one.access.layout(kind) != other.access.layout(kind))
}
