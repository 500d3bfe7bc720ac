//! Overrides the texture filter of a model's materials.

use std::{collections::HashMap, sync::Arc};

use crate::scene::{Filter, Object};

/// Has every map of `objects` read through `filter`.
pub fn set_filter(objects: &mut [Object], filter: Filter) {
    // Materials that were shared stay so. Holding the old one keeps its address from being reused.
    let mut known = HashMap::new();
    for material in objects.iter_mut().map(|object| &mut object.material) {
        if let Some(new) = material.clone().with_filter(filter).extended {
            let old = material.extended.take();
            material.extended = Some(known.entry(old.as_ref().map(Arc::as_ptr)).or_insert((old, new)).1.clone());
        }
    }
}
