//! Overrides the texture filter of a material.

use std::sync::Arc;

use super::{Extended, Filter, Material, Sampling};

impl Material {
    /// The same with every map read through `filter`. Objects are drawn together only if they share the result's
    /// [`extended`](#structfield.extended), so clone it rather than call this for each.
    #[must_use]
    pub fn with_filter(self, filter: Filter) -> Self {
        let maps = [&self.color_map, &self.normal_map, &self.roughness_map, &self.metallic_map, &self.emission_map];
        if self.extended.is_none() && (filter == Filter::Linear || maps.iter().all(|map| map.is_none())) {
            return self;
        }
        let mut extended = self.extended.as_deref().cloned().unwrap_or_default();
        for sampler in samplings(&mut extended).into_iter().map(|sampling| &mut sampling.sampler) {
            *sampler = sampler.with_mag_filter(filter).with_min_filter(filter).with_mip_filter(filter);
        }
        self.with_extended(Arc::new(extended))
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
