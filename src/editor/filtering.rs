//! Overrides the texture filter of a model's materials.

use std::{collections::HashMap, sync::Arc};

use crate::scene::{Extended, Filter, Material, Object, Sampling};

/// Has every map of `objects` read through `filter`.
pub fn set_filter(objects: &mut [Object], filter: Filter) {
    let has_map = |it: &Material| {
        [&it.color_map, &it.normal_map, &it.roughness_map, &it.metallic_map, &it.emission_map]
            .iter()
            .any(|map| map.is_some())
    };
    // Materials that were shared stay so. Holding the old one keeps its address from being reused.
    let mut known = HashMap::new();
    for material in objects.iter_mut().map(|object| &mut object.material) {
        if material.extended.is_some() || (has_map(material) && filter != Filter::Linear) {
            let old = material.extended.take();
            let (_, new) = known.entry(old.as_ref().map(Arc::as_ptr)).or_insert_with(|| {
                let mut new = old.as_deref().cloned().unwrap_or_default();
                for sampler in samplings(&mut new).into_iter().map(|sampling| &mut sampling.sampler) {
                    *sampler = sampler.with_mag_filter(filter).with_min_filter(filter).with_mip_filter(filter);
                }
                (old, Arc::new(new))
            });
            material.extended = Some(new.clone());
        }
    }
}

fn samplings(it: &mut Extended) -> Vec<&mut Sampling> {
    let mut maps = vec![&mut it.occlusion_map];
    maps.extend(it.specular.iter_mut().flat_map(|it| [&mut it.map, &mut it.color_map]));
    maps.extend(it.clearcoat.iter_mut().flat_map(|it| [&mut it.map, &mut it.roughness_map, &mut it.normal_map]));
    maps.extend(it.sheen.iter_mut().flat_map(|it| [&mut it.color_map, &mut it.roughness_map]));
    maps.extend(it.transmission.iter_mut().map(|it| &mut it.map));
    maps.extend(it.volume.iter_mut().map(|it| &mut it.thickness_map));
    let core = [
        &mut it.color_sampling,
        &mut it.normal_sampling,
        &mut it.roughness_sampling,
        &mut it.metallic_sampling,
        &mut it.emission_sampling,
    ];
    maps.into_iter().flatten().map(|map| &mut map.sampling).chain(core).collect()
}
