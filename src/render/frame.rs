//! The frame, top to bottom. Passes whose results go unused are declared all the same, and culled.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use super::{
    context::FrameContext,
    custom::{CustomPasses, FrameImages, Stage},
    debug::{inspect::Inspector, show},
    environment::{
        clouds::{CloudFrame, CloudLayer, CloudRenderer},
        fog::Media,
        sky::{Sky, SkyRenderer},
    },
    geometry::{
        gbuffer::GBuffer,
        grass::{GrassRenderer, Meadow},
        objects::{CameraCulling, Drawables, Objects, Pyramid, PyramidCache, Visible},
        sand::{PrintWindow, Prints},
        terrain::{TerrainFrame, TerrainRenderer},
    },
    lighting::{
        ambient::Ambient,
        clusters::Lights,
        deferred::{Lighting, ScreenSpace},
        gi::{Gi, GiRenderer, Sources},
        ibl::{Ibl, IblRenderer},
        reflections::Reflections,
        volumetric,
    },
    post::{
        bloom, depth_of_field,
        exposure::Exposure,
        motion_vectors::Motion,
        taa::Taa,
        tonemap,
        upscaling::{self, Upscaler},
    },
    present::{output, overlay::OverlayRenderer},
    resources::pictures::Maps,
    settings::{Quality, Settings, Show},
    shadows::{cache::CascadeCache, lamps::LampShadowCache, sun::SunShadows},
    translucency::{oit::Oit, particles::Particles, water::WaterRenderer},
    view::{
        View,
        temporal::{self, Temporal},
    },
};
use crate::{
    gpu::{Device, Format},
    graph::{Error, Graph, Image},
    scene::{Antialiasing, Scene},
};

/// What lasts from one frame to the next.
pub struct Frame {
    pub quality: Quality,
    pub render_scale: f32,
    /// During a warm-up, whether glass is taken to be in view.
    pub warming_up: Option<bool>,
    pub effects: Effects,
    pub overlay: OverlayRenderer,
    pub inspector: Inspector,
    device: Arc<Device>,
    temporal: Temporal,
    maps: Maps,
}

/// The effects that remember something.
pub struct Effects {
    sky: SkyRenderer,
    clouds: CloudRenderer,
    prints: Option<PrintWindow>,
    pub terrain: TerrainRenderer,
    grass: GrassRenderer,
    pub objects: Objects,
    pyramid: PyramidCache,
    ibl: IblRenderer,
    cascades: CascadeCache,
    lamp_shadows: LampShadowCache,
    pub gi: GiRenderer,
    pub reflections: Reflections,
    water: WaterRenderer,
    pub oit: Oit,
    taa: Taa,
    upscaler: Upscaler,
    exposure: Exposure,
    pub custom: CustomPasses,
}

impl Frame {
    pub fn new(device: &Arc<Device>, quality: Quality) -> Result<Self, Error> {
        Ok(Self {
            quality,
            render_scale: 1.0,
            warming_up: None,
            effects: Effects {
                sky: SkyRenderer::default(),
                clouds: CloudRenderer::default(),
                prints: None,
                terrain: TerrainRenderer::default(),
                grass: GrassRenderer::default(),
                objects: Objects::new(device)?,
                pyramid: PyramidCache::default(),
                ibl: IblRenderer::default(),
                cascades: CascadeCache::default(),
                lamp_shadows: LampShadowCache::default(),
                gi: GiRenderer::default(),
                reflections: Reflections::default(),
                water: WaterRenderer::default(),
                oit: Oit::new(device.adapter().limits.max_storage_buffer_range),
                taa: Taa::default(),
                upscaler: Upscaler::default(),
                exposure: Exposure::default(),
                custom: CustomPasses::default(),
            },
            overlay: OverlayRenderer::new(device),
            inspector: Inspector::default(),
            device: device.clone(),
            temporal: Temporal::default(),
            maps: Maps::new(device)?,
        })
    }

    /// Drops what has been drawn into kept images, so that the next frame draws it again.
    pub fn forget(&mut self) {
        self.cut();
        self.effects.sky.forget();
        self.effects.clouds.forget();
        self.effects.terrain.forget();
        self.effects.gi.forget();
        (self.effects.prints, self.effects.ibl, self.effects.cascades, self.effects.lamp_shadows) = Default::default();
    }

    pub fn has_probes(&self, scene: &Scene) -> bool {
        Settings::new(self.quality, scene).global_illumination.is_some()
    }

    /// That of the latest frame.
    pub fn size(&self) -> UVec2 {
        self.temporal.size()
    }

    /// Has the next frame owe nothing to those before it.
    pub fn cut(&mut self) {
        self.temporal.cut();
    }

    /// How many frames of a still scene it takes from a cut to the finished picture, once the first is drawn.
    pub fn frames_to_settle(&self, scene: &Scene) -> u32 {
        if self.effects.upscaler.is_active() {
            return upscaling::frames_to_settle(self.render_scale);
        }
        let is_temporal = Settings::new(self.quality, scene).antialiasing == Antialiasing::Taa;
        // Reflections come from the frame before, and so do those that they show.
        let least = if self.effects.reflections.is_active() { 3 } else { 1 };
        if is_temporal || scene.environment.clouds.is_some() { temporal::CYCLE } else { least }
    }

    pub fn declare(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        target: &mut Image,
        show: Option<Show>,
    ) -> Result<(), Error> {
        self.with_context(graph, scene, target.size(), show, |effects, cx| effects.declare(cx, target))
    }

    /// Only traces probes, and has no picture.
    pub fn declare_probes(&mut self, graph: &mut Graph, scene: &Scene, size: UVec2) -> Result<(), Error> {
        self.with_context(graph, scene, size, None, |effects, cx| effects.prepare(cx, true).map(drop))
    }

    pub fn with_context<T>(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        size: UVec2,
        show: Option<Show>,
        declare: impl FnOnce(&mut Effects, &mut FrameContext<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (is_warm_up, warms_glass) = (self.warming_up.is_some(), self.warming_up == Some(true));
        let drawn = if is_warm_up { size } else { upscaling::scaled(size, self.render_scale) };
        self.device.adapter().check_picture_size("picture", drawn)?;
        let mut settings = Settings {
            is_reduced: drawn.y < size.y,
            is_warm_up,
            warms_glass,
            show,
            ..Settings::new(self.quality, scene)
        };
        settings.global_illumination.take_if(|_| show.is_some());
        let settings = &settings;
        let view = &View::new(graph, scene, [drawn, size], &mut self.temporal, settings)?;
        let placeholders = &self.maps.begin_frame(graph);
        let (device, maps) = (&self.device, &mut self.maps);
        declare(&mut self.effects, &mut FrameContext { graph, device, scene, settings, view, placeholders, maps })
    }
}

/// What a frame has before anything is drawn from the camera.
struct Prepared<'a> {
    prints: Option<Prints>,
    clouds: Option<CloudFrame>,
    terrain: Option<TerrainFrame<'a>>,
    sky: Sky,
    media: Media,
    ibl: Ibl,
    /// Those of the ground and the clouds.
    shadows: SunShadows,
    gi: Gi,
}

/// The opaque surfaces, unlit.
struct Geometry {
    gbuffer: GBuffer,
    material_occlusion: Option<Image>,
    pyramid: Option<Pyramid>,
    visible: Visible,
}

impl Effects {
    fn prepare<'a>(&mut self, cx: &mut FrameContext<'a>, is_converging: bool) -> Result<Prepared<'a>, Error> {
        // What is kept from frame to frame, each only when something has changed.
        let prints = PrintWindow::update(&mut self.prints, cx);
        let sky = self.sky.update(cx)?;
        let media = Media::new(cx);
        let clouds = self.clouds.update(cx, &sky, &media)?;
        let ibl = self.ibl.prefilter(cx, &sky, clouds.as_ref());
        let terrain = self.terrain.update(cx, &sky)?;
        let ground = terrain.as_ref().map(|terrain| &terrain.shadow);
        let cloud_shadow = clouds.as_ref().and_then(|clouds| clouds.shadow.as_ref());
        let shadows = SunShadows::distant(cx, sky.light.as_ref(), ground, cloud_shadow);
        let gi = self.gi.update(cx, &Sources { sky: &sky, ibl: &ibl, shadows: &shadows, ground }, is_converging)?;
        Ok(Prepared { prints, clouds, terrain, sky, media, ibl, shadows, gi })
    }

    /// Draws what was seen in the last frame, and then what that does not hide.
    fn draw_geometry(
        &mut self,
        cx: &mut FrameContext<'_>,
        Prepared { prints, terrain, sky, .. }: &Prepared<'_>,
        objects: &mut Drawables,
    ) -> Result<Geometry, Error> {
        let mut pyramid = objects.is_worth_occluding(cx).then(|| self.pyramid.recall(cx));
        let (mut culling, mut early) = CameraCulling::begin(cx, objects, pyramid.as_ref());
        let (mut gbuffer, mut occlusion) = (GBuffer::draw_objects(cx, &mut early), None);
        if let Some(terrain) = terrain {
            let meadow = Meadow::new(cx, terrain.terrain, terrain.shadow.square)?;
            self.grass.draw(cx, &mut gbuffer, &meadow, terrain.terrain, &terrain.heights, sky)?;
            terrain.draw(cx, &mut gbuffer, &meadow, prints.as_ref(), sky);
        }
        gbuffer.draw_more(cx, "gbuffer.objects", early, &mut occlusion);
        if let Some(pyramid) = &mut pyramid {
            self.pyramid.build(cx, pyramid, &gbuffer.depth);
            let late = culling.late(cx, objects, pyramid);
            gbuffer.draw_more(cx, "gbuffer.late", late, &mut occlusion);
        }
        let visible = culling.finish(cx, objects);
        Ok(Geometry { gbuffer, material_occlusion: occlusion.filter(|_| visible.has_occlusion_maps), pyramid, visible })
    }

    fn declare(&mut self, cx: &mut FrameContext<'_>, target: &mut Image) -> Result<(), Error> {
        let prepared = self.prepare(cx, false)?;
        let mut objects = self.objects.update(cx)?;
        let Geometry { gbuffer, material_occlusion, pyramid, visible } =
            self.draw_geometry(cx, &prepared, &mut objects)?;
        let Prepared { prints, clouds, terrain, sky, media, ibl, shadows, gi } = prepared;
        let ground_shadow = terrain.as_ref().map(|terrain| &terrain.shadow);

        // Shadows, of which the depth pyramid tells those that can be seen.
        let shadows = self.cascades.draw(cx, sky.light.as_ref(), &mut objects, pyramid.as_ref(), shadows);
        let lamp_shadows = self.lamp_shadows.draw(cx, &mut objects);
        let lights = Lights::cluster(cx, lamp_shadows)?;
        let lighting = Lighting { view: cx.view.binding.clone(), sky, media, ibl, gi, shadows, lights };
        let mut images = FrameImages::new(cx, gbuffer, &lighting, &objects.motion);
        self.custom.declare(cx, Stage::AfterGBuffer, &mut images)?;

        // Opaque light.
        let gbuffer = images.gbuffer();
        let traced = self.reflections.trace(cx, &gbuffer, &lighting, visible.has_smooth);
        let screen = ScreenSpace {
            depth: gbuffer.depth.clone(),
            ambient: Ambient::gather(cx, &gbuffer, &lighting.gi),
            reflections: traced.as_ref().map(|traced| traced.image.clone()),
            material_occlusion,
        };
        lighting.shade(cx, &mut images.color, &gbuffer, &screen);
        lighting.shade_layered(cx, &mut images.color, &visible, &screen);
        lighting.add_emission(cx, &mut images.color, &images.depth, &visible);
        lighting.sky.draw(cx, &mut images.color, &images.depth, &lighting.media);
        self.custom.declare(cx, Stage::AfterOpaque, &mut images)?;
        traced.into_iter().for_each(|traced| traced.remember(cx, &images.color));

        // What is seen through.
        let water = self.water.draw(cx, &mut images.color, &images.depth, &lighting, ground_shadow)?;
        images.depth = water.depth.clone();
        let cloud_layer = match &clouds {
            Some(clouds) => self.clouds.draw(cx, &mut images.color, &images.depth, clouds),
            None => CloudLayer::none(cx),
        };
        volumetric::draw(cx, &mut images.color, &images.depth, &lighting);
        let particles = Particles::cull(cx);
        let translucency = self.oit.draw(cx, &visible, &particles, &lighting, &water, &cloud_layer);
        translucency.composite(cx, &mut images.color, &images.depth);
        self.custom.declare(cx, Stage::AfterTranslucency, &mut images)?;

        // Post-processing.
        let has_water = !cx.scene.waters.is_empty();
        let motion = |images: &FrameImages| {
            // Water has a depth image of its own, which the G-buffer's colours do not belong to.
            let depth = if has_water { &water.opaque_depth } else { &images.depth }.clone();
            let gbuffer = GBuffer { depth, ..images.gbuffer() };
            Motion {
                gbuffer,
                depth: images.depth.clone(),
                objects: &objects.motion,
                translucency: translucency.in_view(),
            }
        };
        images.color = depth_of_field::draw(cx, &images.color, &images.depth);
        images.color = self.taa.resolve(cx, &images.color, &motion(&images));
        self.custom.declare(cx, Stage::AfterAntialiasing, &mut images)?;
        let (bloom, stops) = (bloom::draw(cx, &images.color), self.exposure.adapt(cx, &images.color));
        let is_last = cx.view.lens.size == target.size() && !self.custom.has(Stage::AfterTonemap);
        let mut picture = cx.screen_image("picture.drawn", 1, Format::R8G8B8A8_UNORM);
        let mapped = if is_last { &mut *target } else { &mut picture };
        if cx.settings.show.is_some() {
            show::draw(cx, mapped, &motion(&images).gbuffer, &lighting.shadows, &translucency.image, prints.as_ref());
        } else {
            tonemap::draw(cx, mapped, &images.color, &bloom, &stops);
        }
        images.color = picture;
        if cx.settings.show.is_none() {
            self.custom.declare(cx, Stage::AfterTonemap, &mut images)?;
        }

        // From the size that was drawn to the target's.
        self.upscaler.resolve(cx, target, &images.color, &motion(&images));
        if !is_last && !cx.settings.upscales() {
            output::resize(cx.graph, target, &images.color, [Vec2::ZERO, Vec2::ONE]);
        }
        Ok(())
    }
}
