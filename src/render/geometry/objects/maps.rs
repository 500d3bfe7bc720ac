//! Which of a material's maps goes in which binding, and the constants of the extended shaders.

use std::sync::Arc;

use glam::{IVec4, Vec3, Vec4};

use crate::{
    render::resources::pictures::Content,
    scene::{Extended, Map, Material, Picture, Sampling},
    shader_struct,
};

/// Each map's name in `objects/material.glsl`, and what it holds.
pub(super) const BASE_MAPS: [(&str, Content); 6] = [
    ("color_map", Content::Color),
    ("normal_map", Content::Normal),
    ("roughness_map", Content::Linear),
    ("emission_map", Content::Color),
    ("metallic_map", Content::Linear),
    ("occlusion_map", Content::Linear),
];
/// The layers have nine maps between them, but a material seldom has more than two, and samplers are scarce.
pub(super) const LAYER_MAPS: [&str; 4] = ["layer_map_0", "layer_map_1", "layer_map_2", "layer_map_3"];

shader_struct! {
    pub(super) struct ExtendedData {
        alpha_cutoff: f32,
        metallic_channel: u32,
        normal_scale: f32,
        occlusion_strength: f32,
        uv_transforms: [Vec4; 20],
        specular_color: Vec3,
        specular: f32,
        sheen_color: Vec3,
        sheen_roughness: f32,
        absorption: Vec3,
        thickness: f32,
        layer_slots: [IVec4; 3],
        clearcoat: f32,
        coat_roughness: f32,
        coat_normal_scale: f32,
        ior: f32,
        transmission: f32,
        _pad: [f32; 3],
    }
}

#[derive(Clone, Copy)]
pub(super) struct MapRef<'a> {
    pub picture: &'a Arc<Picture>,
    pub sampling: Sampling,
}

impl PartialEq for MapRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.picture, other.picture) && self.sampling == other.sampling
    }
}

impl<'a> From<&'a Map> for MapRef<'a> {
    fn from(map: &'a Map) -> Self {
        Self { picture: &map.picture, sampling: map.sampling }
    }
}

/// The first five of [`BASE_MAPS`].
pub(super) fn pictures_of(material: &Material) -> [Option<&Arc<Picture>>; 5] {
    let Material { color_map, normal_map, roughness_map, emission_map, metallic_map, .. } = material;
    [color_map, normal_map, roughness_map, emission_map, metallic_map].map(Option::as_ref)
}

/// In the order of [`BASE_MAPS`].
pub(super) fn base_maps(material: &Material) -> [Option<MapRef<'_>>; 6] {
    let extended = material.extended.as_deref();
    let samplings = extended.map_or([Sampling::default(); 5], |it| {
        [it.color_sampling, it.normal_sampling, it.roughness_sampling, it.emission_sampling, it.metallic_sampling]
    });
    let pictures = pictures_of(material);
    std::array::from_fn(|index| match pictures.get(index) {
        Some(picture) => picture.map(|picture| MapRef { picture, sampling: samplings[index] }),
        None => extended?.occlusion_map.as_ref().map(MapRef::from),
    })
}

/// The distinct maps of a material's layers.
#[derive(Default)]
pub(super) struct LayerMaps<'a> {
    pub slots: Vec<(MapRef<'a>, Content)>,
    /// For each use in `objects/layers.glsl`, its slot or -1.
    uses: [i32; 12],
    pub overflows: bool,
}

impl<'a> LayerMaps<'a> {
    pub fn of(Extended { transmission, volume, clearcoat, sheen, specular, .. }: &'a Extended) -> Self {
        // Alpha is linear in any texture, so a map that is read only for that takes whichever is there.
        let (linear, color, alpha) = (Some(Content::Linear), Some(Content::Color), None);
        let wanted = [
            (transmission.as_ref().map(|it| &it.map), linear),
            (volume.as_ref().map(|it| &it.thickness_map), linear),
            (clearcoat.as_ref().map(|it| &it.map), linear),
            (clearcoat.as_ref().map(|it| &it.roughness_map), linear),
            (clearcoat.as_ref().map(|it| &it.normal_map), Some(Content::Normal)),
            (sheen.as_ref().map(|it| &it.color_map), color),
            (sheen.as_ref().map(|it| &it.roughness_map), alpha),
            (specular.as_ref().map(|it| &it.color_map), color),
            (specular.as_ref().map(|it| &it.map), alpha),
        ];
        let mut all = Self { uses: [-1; 12], ..Self::default() };
        for (index, (map, content)) in wanted.into_iter().enumerate() {
            let Some(map) = map.and_then(Option::as_ref).map(MapRef::from) else { continue };
            let known = all.slots.iter().position(|it| it.0 == map && content.is_none_or(|content| content == it.1));
            match known.unwrap_or(all.slots.len()) {
                slot if slot == LAYER_MAPS.len() => all.overflows = true,
                slot => {
                    all.uses[index] = slot as i32;
                    all.slots.extend(known.is_none().then_some((map, content.unwrap_or(Content::Linear))));
                }
            }
        }
        all
    }
}

impl ExtendedData {
    pub fn new(material: &Material, extended: &Extended, layers: &LayerMaps<'_>) -> Self {
        let mut uv_transforms = [Vec4::ZERO; 20];
        let maps = base_maps(material).into_iter().chain(layers.slots.iter().map(|it| Some(it.0)));
        for (pair, map) in uv_transforms.chunks_mut(2).zip(maps) {
            let Sampling { transform, uv_set, .. } = map.map(|it| it.sampling).unwrap_or_default();
            pair[0] = transform.matrix2.to_cols_array().into();
            pair[1] = transform.translation.extend(f32::from(uv_set > 0)).extend(0.0);
        }
        let Extended { specular, clearcoat, sheen, transmission, volume, .. } = extended.clone();
        let (specular, coat, sheen) =
            (specular.unwrap_or_default(), clearcoat.unwrap_or_default(), sheen.unwrap_or_default());
        let volume = volume.unwrap_or_default();
        Self {
            uv_transforms,
            specular_color: specular.color,
            specular: specular.factor,
            sheen_color: sheen.color,
            sheen_roughness: sheen.roughness,
            absorption: volume.absorption(),
            thickness: volume.thickness,
            layer_slots: std::array::from_fn(|row| IVec4::from_slice(&layers.uses[row * 4..])),
            alpha_cutoff: material.alpha_cutoff,
            metallic_channel: extended.metallic_channel.min(3).into(),
            normal_scale: extended.normal_scale,
            occlusion_strength: extended.occlusion_strength,
            clearcoat: coat.factor,
            coat_roughness: coat.roughness,
            coat_normal_scale: coat.normal_scale,
            ior: extended.ior,
            transmission: transmission.map_or(0.0, |it| it.factor),
            _pad: [0.0; 3],
        }
    }
}
