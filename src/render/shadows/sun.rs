//! Draws the sun's cascaded shadow maps (CSM), one pass for each cascade.

use glam::{UVec2, Vec3, Vec4};

use super::cascades::{BLEND, Cascades};
use crate::{
    gpu::{Format, ImageDesc, Sampler},
    graph::{Buffer, Image, Pass},
    render::{context::FrameContext, geometry::objects::Visible},
    shader_struct,
};

/// A cascade's depth range is its own width, so sixteen bits resolve a small part of a texel.
const FORMAT: Format = Format::D16_UNORM;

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
    data: Buffer<ShadowData>,
    map: Image,
    glass: Option<Image>,
    ground: Option<Image>,
    clouds: Option<Image>,
    placeholder: Image,
    taps: u32,
    blends: bool,
}

impl SunShadows {
    pub fn draw(
        cx: &mut FrameContext<'_>,
        cascades: &Cascades,
        objects: &Visible,
        ground: Option<&GroundShadow>,
        clouds: Option<&CloudShadow>,
    ) -> Self {
        let (settings, placeholder) = (cx.settings, cx.placeholders.depth.clone());
        let desc = ImageDesc::new(UVec2::splat(settings.shadow_size), FORMAT).with_layers(cascades.list.len() as u32);
        let mut map = if cascades.list.is_empty() { placeholder.clone() } else { cx.graph.image("shadow.map", desc) };
        let mut glass = objects
            .has_glass_casters
            .then(|| cx.graph.image("shadow.glass", ImageDesc { format: Format::R8G8B8A8_UNORM, ..desc }));
        for (layer, (cascade, casters)) in (0..).zip(cascades.list.iter().zip(&objects.casters)) {
            casters.draw(
                cx,
                &format!("shadow.{layer}"),
                &mut map,
                layer,
                cascades.clip_from_world(cascade),
                Some(cascade.area),
            );
            if let Some(glass) = &mut glass {
                casters.draw_glass(cx, &map, glass, layer, cascades.clip_from_world(cascade), cascade.area);
            }
        }

        let each = [0, 1, 2, 3].map(|index| cascades.list.get(index).or(cascades.list.last()));
        let data = ShadowData {
            cascades: each.map(|cascade| cascade.map_or(Vec4::ZERO, |it| it.center.extend(it.side.recip()))),
            ends: each.map(|cascade| cascade.map_or(0.0, |it| it.end)).into(),
            right: cascades.axes.x_axis,
            size: settings.shadow_size as f32,
            down: cascades.axes.y_axis,
            ground_square: ground.map_or(Vec3::Z, |ground| ground.square),
            cloud_square: clouds.map_or(Vec3::Z, |clouds| clouds.square),
            cloud_base: clouds.map_or(0.0, |clouds| clouds.base),
            cloud_thickness: clouds.map_or(1.0, |clouds| clouds.thickness),
            ground_datum: ground.map_or(0.0, |ground| ground.datum),
            to_sun: cascades.axes.z_axis,
            blend: BLEND,
        };
        let is_cast = !cascades.list.is_empty();
        Self {
            data: cx.graph.upload("shadows", &[data]),
            map,
            glass,
            ground: ground.filter(|_| is_cast).map(|ground| ground.image.clone()),
            clouds: clouds.filter(|_| is_cast).map(|clouds| clouds.image.clone()),
            placeholder,
            taps: if is_cast { settings.shadow_taps } else { 0 },
            blends: settings.blends_cascades,
        }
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
