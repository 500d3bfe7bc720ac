//! The frame, top to bottom. Passes whose results go unused are declared all the same, and culled.

use std::sync::Arc;

use glam::UVec2;

use super::{
    Error, FrameImages, Quality, Show,
    ambient::Ambient,
    beams, bloom,
    cascades::Cascades,
    clouds::{CloudLayer, CloudRenderer},
    continuity::{self, Continuity},
    fog::Air,
    gbuffer::GBuffer,
    grass::GrassRenderer,
    inspect::Inspector,
    lighting::Lighting,
    lights::Lights,
    objects::Objects,
    occlusion,
    oit::Oit,
    overlay::OverlayRenderer,
    particles::Particles,
    pictures::Maps,
    sand::PrintWindow,
    settings::Settings,
    shadows::ShadowRenderer,
    show,
    sky::SkyRenderer,
    spot_shadows::{self, SpotShadows},
    taa::Taa,
    terrain::TerrainRenderer,
    tonemap,
    view::View,
    water::WaterRenderer,
};
use crate::{
    gpu::Device,
    graph::{Graph, Image},
    scene::{Antialiasing, Scene},
};

type UserPass = Box<dyn FnMut(&mut Graph, &mut FrameImages) + Send>;

/// The effects that remember something from one frame to the next.
pub(super) struct Frame {
    pub quality: Quality,
    continuity: Continuity,
    maps: Maps,
    sky: SkyRenderer,
    clouds: CloudRenderer,
    prints: Option<PrintWindow>,
    pub terrain: TerrainRenderer,
    grass: GrassRenderer,
    water: WaterRenderer,
    taa: Taa,
    pub objects: Objects,
    shadows: ShadowRenderer,
    pub overlay: OverlayRenderer,
    pub oit: Oit,
    pub inspector: Inspector,
    pub is_rehearsing: bool,
    pub user_passes: Vec<UserPass>,
}

impl Frame {
    pub fn new(device: &Arc<Device>, quality: Quality) -> Result<Self, Error> {
        let limits = &device.adapter().limits;
        Ok(Self {
            quality,
            objects: Objects::new(device)?,
            continuity: Continuity::default(),
            maps: Maps::new(device)?,
            sky: SkyRenderer::new(device),
            clouds: CloudRenderer::new(device),
            prints: None,
            terrain: TerrainRenderer::new(device),
            grass: GrassRenderer::new(device),
            water: WaterRenderer::new(device),
            taa: Taa::default(),
            shadows: ShadowRenderer::new(),
            oit: Oit::new(limits.max_storage_buffer_range),
            overlay: OverlayRenderer::new(device),
            inspector: Inspector::default(),
            is_rehearsing: false,
            user_passes: Vec::new(),
        })
    }

    /// Drops what has been drawn into kept images, so that the next frame draws it again.
    pub fn forget(&mut self) {
        self.cut();
        self.sky.forget();
        self.clouds.forget();
        self.terrain.forget();
        self.prints = None;
    }

    /// That of the latest frame.
    pub fn size(&self) -> UVec2 {
        self.continuity.size()
    }

    /// Has the next frame owe nothing to those before it.
    pub fn cut(&mut self) {
        self.continuity.cut();
    }

    /// How many frames of a still scene it takes from a cut to the finished picture.
    pub fn frames_to_settle(&self, scene: &Scene) -> u32 {
        let is_temporal = Settings::new(self.quality, &scene.overrides).antialiasing == Antialiasing::Taa;
        if is_temporal || scene.environment.clouds.is_some() { continuity::CYCLE } else { 1 }
    }

    pub fn declare(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        target: &mut Image,
        show: Option<Show>,
    ) -> Result<(), Error> {
        let settings = Settings { is_rehearsal: self.is_rehearsing, ..Settings::new(self.quality, &scene.overrides) };
        let is_temporal = settings.antialiasing == Antialiasing::Taa && show.is_none();
        let view = View::new(graph, scene, target.size(), &mut self.continuity, is_temporal);
        let blanks = self.maps.begin_frame(graph);

        let prints = scene.terrain.as_ref().and_then(|terrain| terrain.sand.as_ref()).map(|sand| {
            let window = self.prints.get_or_insert_with(|| PrintWindow::new(settings.print_window));
            window.stamp(graph, sand, scene.time, window.center_for(&view.lens))
        });

        let sky = self.sky.update(graph, scene, &blanks)?;
        let air = Air::new(graph, scene);
        let clouds = self.clouds.update(graph, scene, &view, &sky, &air)?;
        let ambient = Ambient::gather(graph, scene, &sky, clouds.as_ref().map(|clouds| &clouds.dome));

        let terrain = self.terrain.update(graph, scene, &view, &sky, (&mut self.maps, &blanks), &settings)?;
        let ground_shadow = terrain.as_ref().map(|terrain| &terrain.shadow);
        let cascades = Cascades::fit(&view.lens, sky.light.as_ref(), &settings);
        let spots = spot_shadows::spots(scene, &settings);
        let objects = self.objects.cull(graph, scene, &view, &cascades, &spots, &settings)?;
        let cloud_shadow = clouds.as_ref().and_then(|clouds| clouds.shadow.as_ref());
        let shadows = self.shadows.draw(graph, &cascades, &objects, &view, (ground_shadow, cloud_shadow), &settings);
        let spot_shadows = SpotShadows::draw(graph, &spots, &objects, &view, &shadows.placeholder, &settings);

        let mut gbuffer = GBuffer::draw_objects(graph, &view, &objects, &settings);
        if let Some(terrain) = &terrain {
            let meadow = self.grass.draw(graph, &mut gbuffer, terrain, &mut self.maps, &settings)?;
            terrain.draw(graph, &mut gbuffer, &meadow, prints.as_ref(), &settings);
        }
        let openness = occlusion::draw(graph, &gbuffer, &view, &settings);

        let lights = Lights::cluster(graph, scene, &view, spot_shadows)?;
        let lighting =
            Lighting { view: &view, sky: &sky, air: &air, ambient: &ambient, shadows: &shadows, lights: &lights };
        let mut color = lighting.shade(graph, &gbuffer, openness.as_ref(), &settings);
        lighting.add_emission(graph, &mut color, &gbuffer.depth, &objects, &settings);
        sky.draw(graph, &mut color, &gbuffer.depth, &view, &air, &settings);
        let backdrop = (&mut color, &gbuffer.depth);
        let water = self.water.draw(graph, backdrop, scene, &lighting, (ground_shadow, &blanks), &settings)?;
        let cloud_layer = match &clouds {
            Some(clouds) => self.clouds.draw(graph, &mut color, &water.depth, clouds, &settings),
            None => CloudLayer::none(&blanks),
        };

        beams::draw(graph, &mut color, &water.depth, scene, &lighting, &settings);

        let particles = Particles::cull(graph, scene, &view.lens, &settings);
        let counts_layers = show == Some(Show::Layers);
        let translucency = self.oit.draw(
            graph,
            (&objects, &particles),
            &gbuffer.depth,
            &lighting,
            (&water, &cloud_layer),
            (counts_layers, &settings),
        );
        translucency.composite(graph, &mut color);

        let mut images = FrameImages { color, depth: water.depth };
        self.user_passes.iter_mut().for_each(|declare| declare(graph, &mut images));
        if scene.waters.is_empty() {
            gbuffer.depth = images.depth.clone();
        }

        if is_temporal {
            let motion = objects.movers.draw(graph, &images.depth, &view);
            images.color =
                self.taa.resolve(graph, &images, &motion, translucency.in_view().unwrap_or(&blanks.black), &view);
        } else {
            self.taa = Taa::default();
        }
        let bloom = bloom::draw(graph, &images.color);
        match show {
            None => tonemap::draw(
                graph,
                target,
                &images.color,
                settings.bloom.then_some(&bloom),
                scene.camera.tonemap,
                &settings,
            ),
            Some(show) => {
                let prints = prints.as_ref().map_or(&blanks.black, |prints| &prints.image);
                show::draw(graph, target, show, &gbuffer, &lighting, &translucency.image, prints);
            }
        }
        Ok(())
    }
}
