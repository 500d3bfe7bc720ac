//! The frame, top to bottom. Passes whose results go unused are declared all the same, and culled.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use super::{
    context::FrameContext,
    custom::{CustomPasses, FrameImages, Stage},
    debug::{inspect::Inspector, show},
    environment::{
        clouds::{CloudLayer, CloudRenderer},
        fog::Media,
        sky::SkyRenderer,
    },
    geometry::{
        gbuffer::GBuffer,
        grass::{GrassRenderer, Meadow},
        objects::Objects,
        sand::PrintWindow,
        terrain::TerrainRenderer,
    },
    lighting::{
        clusters::Lights,
        deferred::{Lighting, ScreenSpace},
        gtao,
        ibl::Ibl,
        volumetric,
    },
    post::{bloom, taa::Taa, tonemap},
    present::{output, overlay::OverlayRenderer},
    resources::pictures::Maps,
    settings::{Quality, Settings, Show},
    shadows::{cascades::Cascades, spot::SpotShadows, spot_views::Spot, sun::SunShadows},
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
    pub is_warming_up: bool,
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
    water: WaterRenderer,
    pub oit: Oit,
    taa: Taa,
    pub custom: CustomPasses,
}

impl Frame {
    pub fn new(device: &Arc<Device>, quality: Quality) -> Result<Self, Error> {
        Ok(Self {
            quality,
            is_warming_up: false,
            effects: Effects {
                sky: SkyRenderer::default(),
                clouds: CloudRenderer::default(),
                prints: None,
                terrain: TerrainRenderer::default(),
                grass: GrassRenderer::default(),
                objects: Objects::new(device)?,
                water: WaterRenderer::default(),
                oit: Oit::new(device.adapter().limits.max_storage_buffer_range),
                taa: Taa::default(),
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
        self.effects.prints = None;
    }

    /// That of the latest frame.
    pub fn size(&self) -> UVec2 {
        self.temporal.size()
    }

    /// Has the next frame owe nothing to those before it.
    pub fn cut(&mut self) {
        self.temporal.cut();
    }

    /// How many frames of a still scene it takes from a cut to the finished picture.
    pub fn frames_to_settle(&self, scene: &Scene) -> u32 {
        let is_temporal = Settings::new(self.quality, &scene.overrides).antialiasing == Antialiasing::Taa;
        if is_temporal || scene.environment.clouds.is_some() { temporal::CYCLE } else { 1 }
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

    pub fn with_context<T>(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        size: UVec2,
        show: Option<Show>,
        declare: impl FnOnce(&mut Effects, &mut FrameContext<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let settings =
            &Settings { is_warm_up: self.is_warming_up, show, ..Settings::new(self.quality, &scene.overrides) };
        let view = &View::new(graph, scene, size, &mut self.temporal, settings.is_temporal())?;
        let placeholders = &self.maps.begin_frame(graph);
        let (device, maps) = (&self.device, &mut self.maps);
        declare(&mut self.effects, &mut FrameContext { graph, device, scene, settings, view, placeholders, maps })
    }
}

impl Effects {
    fn declare(&mut self, cx: &mut FrameContext<'_>, target: &mut Image) -> Result<(), Error> {
        // What is kept from frame to frame, each only when something has changed.
        let prints = PrintWindow::update(&mut self.prints, cx);
        let sky = self.sky.update(cx)?;
        let media = Media::new(cx);
        let clouds = self.clouds.update(cx, &sky, &media)?;
        let ibl = Ibl::convolve(cx, &sky, clouds.as_ref().map(|clouds| &clouds.sky_view));
        let terrain = self.terrain.update(cx, &sky)?;
        let ground_shadow = terrain.as_ref().map(|terrain| &terrain.shadow);

        // Culling and shadows.
        let cascades = Cascades::fit(&cx.view.lens, sky.light.as_ref(), cx.settings);
        let spots = Spot::all(cx);
        let objects = self.objects.cull(cx, &cascades, &spots)?;
        let cloud_shadow = clouds.as_ref().and_then(|clouds| clouds.shadow.as_ref());
        let shadows = SunShadows::draw(cx, &cascades, &objects.casters, ground_shadow, cloud_shadow);
        let spot_shadows = SpotShadows::draw(cx, &spots, &objects.spot_casters);

        // The G-buffer.
        let mut gbuffer = GBuffer::draw_objects(cx, &objects);
        if let Some(terrain) = &terrain {
            let meadow = Meadow::new(cx, terrain.terrain, terrain.shadow.square)?;
            self.grass.draw(cx, &mut gbuffer, &meadow, terrain.terrain, &terrain.heights, &sky)?;
            terrain.draw(cx, &mut gbuffer, &meadow, prints.as_ref(), &sky);
        }
        let material_occlusion = gbuffer.draw_extended(cx, &objects);
        let lights = Lights::cluster(cx, spot_shadows)?;
        let lighting = Lighting { view: cx.view.binding.clone(), sky, media, ibl, shadows, lights };
        let mut images = FrameImages::new(cx, gbuffer, &lighting, &objects.motion);
        self.custom.declare(cx, Stage::AfterGBuffer, &mut images)?;

        // Opaque light.
        let gbuffer = images.gbuffer();
        let screen = ScreenSpace { gtao: gtao::draw(cx, &gbuffer), material_occlusion };
        lighting.shade(cx, &mut images.color, &gbuffer, &screen);
        lighting.shade_layered(cx, &mut images.color, &images.depth, &objects, &screen);
        lighting.add_emission(cx, &mut images.color, &images.depth, &objects);
        lighting.sky.draw(cx, &mut images.color, &images.depth, &lighting.media);
        self.custom.declare(cx, Stage::AfterOpaque, &mut images)?;

        // What is seen through.
        let water = self.water.draw(cx, &mut images.color, &images.depth, &lighting, ground_shadow)?;
        images.depth = water.depth.clone();
        let cloud_layer = match &clouds {
            Some(clouds) => self.clouds.draw(cx, &mut images.color, &images.depth, clouds),
            None => CloudLayer::none(cx),
        };
        volumetric::draw(cx, &mut images.color, &images.depth, &lighting);
        let particles = Particles::cull(cx);
        let translucency = self.oit.draw(cx, &objects, &particles, &lighting, &water, &cloud_layer);
        translucency.composite(cx, &mut images.color);
        self.custom.declare(cx, Stage::AfterTranslucency, &mut images)?;

        // Post-processing.
        images.color = self.taa.resolve(cx, &images.color, &images.depth, &objects.motion, translucency.in_view());
        self.custom.declare(cx, Stage::AfterAntialiasing, &mut images)?;
        let bloom = bloom::draw(cx, &images.color);
        if cx.settings.show.is_some() {
            // Water has a depth image of its own, which the G-buffer's colours do not belong to.
            let depth = if cx.scene.waters.is_empty() { images.depth.clone() } else { water.opaque_depth };
            let gbuffer = GBuffer { depth, ..images.gbuffer() };
            show::draw(cx, target, &gbuffer, &lighting.shadows, &translucency.image, prints.as_ref());
        } else if self.custom.has(Stage::AfterTonemap) {
            let mut picture = cx.screen_image("picture", 1, Format::R8G8B8A8_UNORM);
            tonemap::draw(cx, &mut picture, &images.color, &bloom);
            images.color = picture;
            self.custom.declare(cx, Stage::AfterTonemap, &mut images)?;
            output::resize(cx.graph, target, &images.color, [Vec2::ZERO, Vec2::ONE]);
        } else {
            tonemap::draw(cx, target, &images.color, &bloom);
        }
        Ok(())
    }
}
