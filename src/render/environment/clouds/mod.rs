//! Volumetric clouds: rays are marched for a checkerboard of blocks of pixels, averaged over frames, and laid over the scene.
//! The same clouds are marched for the sky-view LUT that surfaces mirror, and toward the sun for their shadow.
//! After Schneider and Vos 2015, "The Real-time Volumetric Cloudscapes of Horizon: Zero Dawn".

mod heaps;
mod noise;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec3, UVec2, Vec2, Vec3, Vec3Swizzles};

use super::{fog::Media, sky::Sky};
use crate::{
    gpu::{self, Blend, Device, Format, ImageDesc, Sampler, Texture, shaders},
    graph::{Buffer, Draw, Image, KeptImage, Pass},
    render::{
        context::{FrameContext, HDR_FORMAT},
        resources::time_slicing::TimeSlices,
        shadows::sun::CloudShadow,
        view::{
            ViewBinding,
            region::Region,
            temporal::{Accumulation, Accumulator},
        },
    },
    scene::{Clouds, Fog},
    shader_struct,
};

const SKY_VIEW_SIZE: u32 = 256;
const SKY_VIEW_SAMPLES: u32 = 16;
/// Under a steady light, a band of that LUT is due when the eye has moved this many thicknesses among the clouds, or
/// after this many frames.
const BAND_DRIFT: f32 = 0.002;
const BAND_FRAMES: u32 = 8;
const SHADOW_SIZE: u32 = 384;
/// Thicknesses a second at which the noise rises through the clouds.
const CHURN: f64 = 0.0015;

shader_struct! {
    struct Layer { eye: Vec3, thickness: f32, churn: Vec3, period: f32, distances: Vec2, cirrus: f32, noise_frame: f32 }
}

shader_struct! {
    struct Checker { size: UVec2, parity: u32, fresh: f32 }
}

#[derive(Default)]
pub struct CloudRenderer {
    noise: Option<[Texture; 2]>,
    pattern: Option<Pattern>,
    history: Accumulator,
}

/// The heaps for one cover and seed, and what has been drawn from them.
struct Pattern {
    made_for: (f32, u32),
    heaps: Texture,
    /// The last frame's exposed sunlight.
    brightness: f32,
    /// What else the sky-view LUT was last drawn with: the fog, the haze and the clouds; and the eye.
    air: Option<(Option<Fog>, f32, Clouds)>,
    eye: Vec3,
    sky_view: (KeptImage, TimeSlices),
    shadow: (KeptImage, TimeSlices),
}

/// This frame's clouds, before they are drawn.
pub struct CloudFrame {
    /// The sky with its clouds, as `sky/sky_view.glsl` lays it out.
    pub sky_view: Image,
    /// Whether this frame draws any of that.
    pub has_changed: bool,
    pub shadow: Option<CloudShadow>,
    field: Field,
}

struct Field {
    layer: Buffer<Layer>,
    /// How far under the layer the eye is; negative above its base.
    headroom: f32,
    heaps: Image,
    noise: [Image; 2],
    view: ViewBinding,
    sky: Sky,
    media: Media,
}

/// The clouds as the eye sees them.
pub struct CloudLayer {
    colors: Image,
    spans: Image,
    is_there: bool,
    /// No cloud is nearer to the eye than this.
    pub nearest: f32,
}

impl CloudRenderer {
    pub fn forget(&mut self) {
        self.history = Accumulator::default();
        self.pattern.iter_mut().for_each(|pattern| (pattern.sky_view.1, pattern.shadow.1) = Default::default());
    }

    /// Brings the sky-view LUT and the shadow up to date, a band at a time.
    pub fn update(&mut self, cx: &mut FrameContext<'_>, sky: &Sky, media: &Media) -> gpu::Result<Option<CloudFrame>> {
        let FrameContext { device, scene, view, .. } = *cx;
        let graph = &mut *cx.graph;
        let Some(clouds) = &scene.environment.clouds else {
            (self.pattern, self.history) = Default::default();
            return Ok(None);
        };
        let noise = match &mut self.noise {
            Some(noise) => noise,
            none => none.insert(noise::bake(device)?),
        };
        let pattern = match &mut self.pattern {
            Some(pattern) if pattern.made_for == (clouds.cover, clouds.seed) => pattern,
            other => other.insert(Pattern::new(device, clouds)?),
        };
        let (thickness, period) = (clouds.thickness.max(1e-3), heaps::PERIOD * clouds.thickness.max(1e-3));
        let drift = (clouds.wind.as_dvec2() * scene.time % f64::from(period)).as_vec2();
        let layer = Layer {
            eye: (view.lens.eye - drift.extend(clouds.base).xzy()) / thickness,
            thickness,
            churn: (DVec3::NEG_Y * scene.time * CHURN % f64::from(heaps::PERIOD)).as_vec3(),
            period: heaps::PERIOD,
            distances: heaps::DISTANCES,
            cirrus: clouds.cirrus,
            noise_frame: view.moment.noise_frame(),
        };
        let (eye, heaps) = (layer.eye, graph.texture(&pattern.heaps));
        let field = Field {
            layer: graph.upload("clouds.layer", &[layer]),
            headroom: clouds.base - view.lens.eye.y,
            heaps,
            noise: noise.each_ref().map(|noise| graph.texture(noise)),
            view: view.binding.clone(),
            sky: sky.clone(),
            media: media.clone(),
        };

        let (to_light, is_cut) = (sky.to_light(), view.moment.is_cut());
        // The sky-view LUT holds exposed light, so a sudden change of that cannot wait for the bands to come round.
        let brightness = scene.camera.exposure() * scene.sun.map_or(1.0, |sun| sun.lux);
        let has_flashed =
            (std::mem::replace(&mut pattern.brightness, brightness) - brightness).abs() > 0.2 * brightness;
        let air = (scene.environment.fog, scene.environment.haze, *clouds);
        let (drifted, is_steady) = (eye.distance(pattern.eye) / BAND_DRIFT, sky.is_steady && !is_cut);
        if pattern.air.replace(air) != Some(air) || !is_steady || drifted > 2.0 {
            pattern.sky_view.1.age();
            pattern.eye = eye;
        } else if drifted > 1.0 || view.moment.frames_since_cut.is_multiple_of(BAND_FRAMES) {
            pattern.sky_view.1.age_a_little();
            pattern.eye = eye;
        }
        let (mut sky_view, rows) = (
            graph.kept_image(&pattern.sky_view.0),
            pattern.sky_view.1.rows(SKY_VIEW_SIZE, to_light, is_cut || has_flashed),
        );
        graph
            .compute("clouds.sky_view", &shaders::CLOUDS_SKY_VIEW_COMP)
            .with(|pass| field.bind(pass, SKY_VIEW_SAMPLES))
            .write("sky_view", &mut sky_view)
            .constants(&rows.start)
            .dispatch([SKY_VIEW_SIZE, rows.len() as u32, 1]);

        let shadow = clouds.shadows.then(|| {
            let (mut image, rows) =
                (graph.kept_image(&pattern.shadow.0), pattern.shadow.1.rows(SHADOW_SIZE, to_light, is_cut));
            graph
                .compute("shadow.clouds", &shaders::CLOUDS_SHADOW_COMP)
                .read("sky", &sky.data)
                .read("layer", &field.layer)
                .sample("heaps", &field.heaps, Sampler::LinearRepeat)
                .write("cloud_shadow", &mut image)
                .constants(&rows.start)
                .dispatch([SHADOW_SIZE, rows.len() as u32, 1]);
            CloudShadow { image, square: drift.extend(period), base: clouds.base, thickness }
        });
        Ok(Some(CloudFrame { sky_view, has_changed: !rows.is_empty(), shadow, field }))
    }

    pub fn draw(
        &mut self,
        cx: &mut FrameContext<'_>,
        color: &mut Image,
        depth: &Image,
        clouds: &CloudFrame,
    ) -> CloudLayer {
        let (graph, view, settings) = (&mut *cx.graph, cx.view, cx.settings);
        let desc = ImageDesc::new(view.lens.size.map(|side| side.div_ceil(settings.cloud_block)), HDR_FORMAT);
        // From under the layer no ray that falls meets it, though it sags a little toward the horizon.
        let sky =
            if clouds.field.headroom > 0.0 { Region::above(&view.lens, -0.012) } else { Region::whole(view.lens.size) };
        let rows = |end: u32, size: UVec2| {
            [Draw { scissor: Some([UVec2::ZERO, size.with_y(end.min(size.y))]), ..Draw::vertices(3) }]
        };
        let last_row = sky.max.y / settings.cloud_block + 2;
        let halved = ImageDesc { size: desc.size.with_x(desc.size.x.div_ceil(2)), ..desc };
        let [mut traced, mut traced_spans] =
            ["clouds.traced", "clouds.traced_spans"].map(|name| graph.image(name, halved));
        let (mut spans, parity) = (graph.image("clouds.spans", desc), view.moment.frames_since_cut % 2);
        graph
            .fullscreen("clouds.trace", &shaders::CLOUDS_TRACE_FRAG)
            .with(|pass| clouds.field.bind(pass, settings.cloud_samples))
            .read("depth", depth)
            .specialize("BLOCK", settings.cloud_block)
            .cleared_color(&mut traced)
            .cleared_color(&mut traced_spans)
            .constants(&Checker { size: desc.size, parity, fresh: 0.0 })
            .draw(rows(last_row, halved.size));
        let Accumulation { previous, next: mut colors, fresh } = self.history.add(graph, "clouds", desc, &view.moment);
        graph
            .fullscreen("clouds.resolve", &shaders::CLOUDS_RESOLVE_FRAG)
            .with(|pass| view.bind(pass))
            .read("traced", &traced)
            .read("spans", &traced_spans)
            .sample("history", &previous, Sampler::Linear)
            .constants(&Checker { size: desc.size, parity, fresh })
            .cleared_color(&mut colors)
            .cleared_color(&mut spans)
            .draw(rows(last_row, desc.size));
        // The layer sags a little with distance.
        let nearest = if view.lens.orthographic.is_some() { 0.0 } else { 0.9 * clouds.field.headroom };
        let layer = CloudLayer { colors, spans, is_there: true, nearest };
        graph
            .fullscreen("composite.clouds", &shaders::CLOUDS_COMPOSITE_FRAG)
            .with(|pass| view.bind(pass))
            .read("depth", depth)
            .with(|pass| layer.bind(pass))
            .constants(&nearest)
            .color(color)
            .blend(Blend::Over)
            .draw(rows(sky.max.y, view.lens.size));
        layer
    }
}

impl Pattern {
    fn new(device: &Arc<Device>, clouds: &Clouds) -> gpu::Result<Self> {
        let kept = |name, size, format| {
            (KeptImage::new(name, ImageDesc::new(UVec2::splat(size), format)), TimeSlices::default())
        };
        Ok(Self {
            made_for: (clouds.cover, clouds.seed),
            heaps: heaps::bake(device, clouds.cover, clouds.seed)?,
            brightness: 0.0,
            air: None,
            eye: Vec3::ZERO,
            sky_view: kept("clouds.sky_view", SKY_VIEW_SIZE, HDR_FORMAT),
            shadow: kept("shadow.clouds", SHADOW_SIZE, Format::R8G8B8A8_UNORM),
        })
    }
}

impl Field {
    /// Supplies `clouds/march.glsl`.
    fn bind<'g, K>(&self, pass: Pass<'g, K>, samples: u32) -> Pass<'g, K> {
        self.view
            .bind(pass)
            .with(|pass| self.sky.bind(pass))
            .with(|pass| self.media.bind(pass))
            .read("layer", &self.layer)
            .sample("heaps", &self.heaps, Sampler::LinearRepeat)
            .sample("billows", &self.noise[0], Sampler::LinearRepeat)
            .sample("wisps", &self.noise[1], Sampler::LinearRepeat)
            .specialize("SAMPLES", samples)
    }
}

impl CloudLayer {
    pub fn none(FrameContext { placeholders, .. }: &FrameContext<'_>) -> Self {
        Self {
            colors: placeholders.black.clone(),
            spans: placeholders.black.clone(),
            is_there: false,
            nearest: f32::MAX,
        }
    }

    /// Supplies `clouds/layer.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.sample("cloud_colors", &self.colors, Sampler::Linear)
            .sample("cloud_spans", &self.spans, Sampler::Linear)
            .specialize("HAS_CLOUDS", self.is_there)
    }
}
