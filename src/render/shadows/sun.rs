//! What shades a point from the sun: the cascades, glass, the ground and the clouds.

use glam::{Mat3, Vec3, Vec4};

use super::cascades::{BLEND, Cascades, axes_of};
use crate::{
    gpu::Sampler,
    graph::{Buffer, Image, Pass},
    render::context::FrameContext,
    scene::Sun,
    shader_struct,
};

shader_struct! {
    struct ShadowData {
        cascades: [Vec4; 4],
        ends: Vec4,
        right: Vec3,
        size: f32,
        down: Vec3,
        blend: f32,
        to_sun: Vec3,
        cloud_base: f32,
        ground_square: Vec3,
        cloud_thickness: f32,
        cloud_square: Vec3,
        ground_datum: f32,
    }
}

/// The shadow that a height field casts, as `shadows/sun.glsl` reads it.
pub struct GroundShadow {
    pub image: Image,
    /// The least X and Z, and the width.
    pub square: Vec3,
    /// What its heights are measured from.
    pub datum: f32,
}

/// The shadow of the clouds, on the plane of their bases.
pub struct CloudShadow {
    pub image: Image,
    /// The X and Z of a corner, and the width after which it repeats.
    pub square: Vec3,
    pub base: f32,
    pub thickness: f32,
}

/// What a pass needs to look shadows up.
#[derive(Clone)]
pub struct SunShadows {
    values: ShadowData,
    data: Buffer<ShadowData>,
    map: Image,
    glass: Option<Image>,
    ground: Option<Image>,
    clouds: Option<Image>,
    placeholder: Image,
    pub taps: u32,
    blends: bool,
}

impl SunShadows {
    /// With no cascades: only the ground and the clouds cast.
    pub fn distant(
        cx: &mut FrameContext<'_>,
        sun: Option<&Sun>,
        ground: Option<&GroundShadow>,
        clouds: Option<&CloudShadow>,
    ) -> Self {
        let (sun, placeholder) = (sun.filter(|sun| sun.shadows), cx.placeholders.depth.clone());
        let axes = sun.map_or(Mat3::IDENTITY, axes_of);
        let values = ShadowData {
            cascades: [Vec4::ZERO; 4],
            ends: Vec4::ZERO,
            right: axes.x_axis,
            size: cx.settings.shadow_size as f32,
            down: axes.y_axis,
            ground_square: ground.map_or(Vec3::Z, |ground| ground.square),
            cloud_square: clouds.map_or(Vec3::Z, |clouds| clouds.square),
            cloud_base: clouds.map_or(0.0, |clouds| clouds.base),
            cloud_thickness: clouds.map_or(1.0, |clouds| clouds.thickness),
            ground_datum: ground.map_or(0.0, |ground| ground.datum),
            to_sun: axes.z_axis,
            blend: BLEND,
        };
        Self {
            values,
            data: cx.graph.upload("shadows.distant", &[values]),
            map: placeholder.clone(),
            glass: None,
            ground: sun.and(ground).map(|ground| ground.image.clone()),
            clouds: sun.and(clouds).map(|clouds| clouds.image.clone()),
            placeholder,
            taps: 0,
            blends: cx.settings.blends_cascades,
        }
    }

    pub fn with_cascades(
        self,
        cx: &mut FrameContext<'_>,
        cascades: &Cascades,
        map: Image,
        glass: Option<Image>,
    ) -> Self {
        let each = [0, 1, 2, 3].map(|index| cascades.list.get(index).or(cascades.list.last()));
        let values = ShadowData {
            cascades: each.map(|cascade| cascade.map_or(Vec4::ZERO, |it| it.center.extend(it.side.recip()))),
            ends: each.map(|cascade| cascade.map_or(0.0, |it| it.end)).into(),
            ..self.values
        };
        Self { values, data: cx.graph.upload("shadows", &[values]), map, glass, taps: cx.settings.shadow_taps, ..self }
    }

    /// Supplies `shadows/sun.glsl` and `shadows/glass.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        let pass = match &self.ground {
            Some(ground) => pass.sample("ground_shadow", ground, Sampler::Linear),
            None => pass.read("ground_shadow", &self.placeholder),
        };
        let pass = match &self.clouds {
            Some(clouds) => pass.sample("cloud_shadow", clouds, Sampler::LinearRepeat),
            None => pass.read("cloud_shadow", &self.placeholder),
        };
        let pass = match &self.glass {
            Some(glass) => pass.sample("glass_shadow", glass, Sampler::Linear),
            None => pass.read("glass_shadow", &self.placeholder),
        };
        pass.read("shadows", &self.data)
            .sample("shadow_map", &self.map, Sampler::Shadow)
            .specialize("SHADOW_TAPS", self.taps)
            .specialize("BLENDS_CASCADES", self.blends)
            .specialize("HAS_GLASS_SHADOW", self.glass.is_some())
            .specialize("HAS_GROUND_SHADOW", self.ground.is_some())
            .specialize("HAS_CLOUD_SHADOW", self.clouds.is_some())
    }
}
