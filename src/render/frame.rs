//! The frame, top to bottom. Passes whose results go unused are declared all the same, and culled.

use std::sync::Arc;

use glam::UVec2;

use super::{
    Error, FrameImages, PICTURE_READBACK, Quality, Show, WindowExtras, bloom, cascades::Cascades, gbuffer::GBuffer,
    lighting::Lighting, lights::Lights, objects::Objects, oit::Oit, overlay::OverlayRenderer, sand::SandRenderer, sea,
    settings::Settings, shadows::ShadowRenderer, show, sky::Sky, tonemap, view::View,
};
use crate::{
    gpu::{self, Device, Format, ImageDesc},
    graph::{Graph, Image},
    scene::Scene,
};

type UserPass = Box<dyn FnMut(&mut Graph, &mut FrameImages) + Send>;

/// The effects that remember something from one frame to the next.
pub(super) struct Frame {
    pub quality: Quality,
    max_side: u32,
    objects: Objects,
    pub sand: SandRenderer,
    shadows: ShadowRenderer,
    overlay: OverlayRenderer,
    pub oit: Oit,
    pub user_passes: Vec<UserPass>,
}

impl Frame {
    pub fn new(device: &Arc<Device>, quality: Quality) -> Result<Self, Error> {
        let limits = &device.adapter().limits;
        Ok(Self {
            quality,
            max_side: limits
                .max_image_dimension2_d
                .min(limits.max_framebuffer_width)
                .min(limits.max_framebuffer_height),
            objects: Objects::new(device)?,
            sand: SandRenderer::new(device),
            shadows: ShadowRenderer::new(),
            oit: Oit::new(limits.max_storage_buffer_range),
            overlay: OverlayRenderer::new(device),
            user_passes: Vec::new(),
        })
    }

    /// Drops what has been drawn into kept images, so that the next frame draws it again.
    pub fn forget(&mut self) {
        self.sand.forget();
    }

    pub fn check_size(&self, size: UVec2) -> Result<(), Error> {
        if size.min_element() > 0 && size.max_element() <= self.max_side {
            return Ok(());
        }
        let problem = format!("cannot be {}x{}: this device draws sides from 1 to {}", size.x, size.y, self.max_side);
        Err(gpu::Error::Resource { name: "picture".into(), problem }.into())
    }

    pub fn declare_for_window(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        window: &mut Image,
        extras: &WindowExtras,
    ) -> Result<(), Error> {
        if extras.scene_size == window.size() && !extras.takes_picture {
            self.declare(graph, scene, window, None)?;
        } else {
            // A window's image can be neither sampled nor copied from.
            let mut picture = graph.image("picture", ImageDesc::new(extras.scene_size, Format::R8G8B8A8_UNORM));
            self.declare(graph, scene, &mut picture, None)?;
            tonemap::resize(graph, window, &picture);
            if extras.takes_picture {
                graph.read_back(PICTURE_READBACK, &picture);
            }
        }
        Ok(self.overlay.draw(graph, window, &extras.overlay)?)
    }

    pub fn declare(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        target: &mut Image,
        show: Option<Show>,
    ) -> Result<(), Error> {
        let settings = Settings::new(self.quality, &scene.overrides);
        let view = View::new(graph, scene, target.size());
        let sky = Sky::new(graph, scene);
        let cascades = Cascades::fit(&view.lens, scene.sun.as_ref(), &settings);
        let objects = self.objects.cull(graph, scene, &view.lens, &cascades, &settings)?;

        let sand = self.sand.update(graph, scene, &view.lens, &settings)?;
        let shadows = self.shadows.draw(graph, &cascades, &objects, sand.as_ref().map(|sand| &sand.shadow), &settings);

        let mut gbuffer = GBuffer::draw_objects(graph, &view, &objects);
        if let Some(sand) = &sand {
            sand.draw(graph, &mut gbuffer, &view, &sky);
        }

        let lights = Lights::cluster(graph, scene, &view)?;
        let lighting = Lighting { view: &view, sky: &sky, shadows: &shadows, lights: &lights };
        let mut color = lighting.shade(graph, &gbuffer);
        sky.draw(graph, &mut color, &gbuffer.depth, &view);
        if scene.environment.sea_level.is_some() {
            sea::draw(graph, &mut color, &gbuffer.depth, &view, &sky);
        }

        let translucency = self.oit.draw(graph, &objects, &gbuffer.depth, &lighting, show == Some(Show::Layers));
        translucency.composite(graph, &mut color);

        let mut images = FrameImages { color, depth: gbuffer.depth.clone() };
        self.user_passes.iter_mut().for_each(|declare| declare(graph, &mut images));
        gbuffer.depth = images.depth;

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
                let prints = sand.as_ref().map(|sand| &sand.prints);
                show::draw(graph, target, show, &gbuffer, &lighting, &translucency.image, prints);
            }
        }
        Ok(())
    }
}
