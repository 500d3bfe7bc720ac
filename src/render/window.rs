//! What the renderer does only for a window: scaling, the overlay, statistics, and getting ready for play.

use std::{collections::HashSet, sync::Arc};

use glam::{UVec2, Vec2};

use super::{Error, PICTURE_READBACK, Quality, Renderer, Show, frame::Frame, tonemap};
use crate::{
    gpu::{AcquiredImage, Device, Format, ImageDesc, PipelineKey},
    graph::{Graph, Image, Submission},
    scene::{Overlay, Scene},
};

/// What a frame in a window has besides its scene.
pub(crate) struct WindowExtras<'a> {
    pub overlay: &'a Overlay,
    /// The size to draw the scene at, before it is stretched to the window.
    pub scene_size: UVec2,
    /// Reads the scene back, without the overlay.
    pub takes_picture: bool,
    /// Steps through the frame's resources, showing one in place of the picture; none goes back to that.
    pub inspects: Option<i32>,
}

/// A picture that fills part of a window.
pub(crate) struct Inset<'a> {
    /// With none, the last picture of this size is shown again.
    pub scene: Option<(&'a Scene, Option<Show>)>,
    pub size: UVec2,
    /// Its corner and size in the window, as shares of that.
    pub area: [Vec2; 2],
}

/// Of the latest frame.
#[derive(Clone, Default)]
pub(crate) struct Statistics {
    pub size: UVec2,
    pub draw_calls: u32,
    pub memory_bytes: u64,
    /// Asked for, and given.
    pub transient_bytes: [u64; 2],
    /// The nodes that translucency has used, and those that it has.
    pub pool: [u32; 2],
    /// The resource that is shown in place of the picture.
    pub inspected: Option<String>,
}

impl Renderer {
    pub(crate) fn draw_to_window(
        &mut self,
        scene: &Scene,
        image: &AcquiredImage,
        extras: &WindowExtras<'_>,
    ) -> Result<Submission, Error> {
        let mut graph = Graph::new();
        let mut target = graph.swapchain(image);
        self.submit(graph, |frame, graph| frame.declare_for_window(graph, scene, &mut target, extras))
    }

    pub(crate) fn draw_inset(
        &mut self,
        inset: &Inset<'_>,
        image: &AcquiredImage,
        overlay: &Overlay,
    ) -> Result<Submission, Error> {
        let (mut graph, mut picture) = self.offscreen_target(inset.size)?;
        let mut window = graph.swapchain(image);
        self.submit(graph, |frame, graph| {
            inset.scene.map_or(Ok(()), |(scene, show)| frame.declare(graph, scene, &mut picture, show))?;
            tonemap::resize(graph, &mut window, &picture, inset.area);
            Ok(frame.overlay.draw(graph, &mut window, overlay)?)
        })
    }

    /// Changes the preset, which has everything uploaded again.
    pub(crate) fn set_quality(&mut self, device: &Arc<Device>, quality: Quality) -> Result<(), Error> {
        if quality != self.frame.quality {
            let user_passes = std::mem::take(&mut self.frame.user_passes);
            self.frame = Frame::new(device, quality)?;
            self.frame.user_passes = user_passes;
        }
        Ok(())
    }

    pub(crate) fn statistics(&self, device: &Device, size: UVec2, submission: &Submission) -> Statistics {
        let Submission { draw_calls, transient_bytes, .. } = *submission;
        let (pool, inspected) = (self.frame.oit.pool_use(), self.frame.inspector.caption.clone());
        Statistics { size, draw_calls, memory_bytes: device.memory_bytes(), transient_bytes, pool, inspected }
    }

    /// Declares these scenes with nothing culled, and draws none. That uploads what they hold, and gives the
    /// pipelines that they need in a window of this format, scaled or not.
    pub(crate) fn rehearse(
        &mut self,
        scenes: &[Scene],
        format: Format,
        overlay: &Overlay,
    ) -> Result<HashSet<PipelineKey>, Error> {
        self.frame.is_rehearsing = true;
        let sizes = [UVec2::new(64, 36), UVec2::new(32, 18)];
        let frames = scenes.iter().flat_map(|scene| sizes.map(|size| (scene, size)));
        let keys: Result<Vec<_>, _> = frames
            .map(|(scene, size)| self.pipelines_for(scene, ImageDesc::new(sizes[0], format), size, overlay))
            .collect();
        self.frame.is_rehearsing = false;
        self.frame.forget();
        Ok(keys?.into_iter().flatten().collect())
    }

    pub(crate) fn pipelines_for(
        &mut self,
        scene: &Scene,
        window: ImageDesc,
        size: UVec2,
        overlay: &Overlay,
    ) -> Result<Vec<PipelineKey>, Error> {
        let (mut graph, extras) =
            (Graph::new(), WindowExtras { overlay, scene_size: size, takes_picture: false, inspects: None });
        let mut window = graph.image("window", window);
        self.frame.declare_for_window(&mut graph, scene, &mut window, &extras).map(|()| graph.pipelines())
    }

    pub(crate) fn build_ahead(&mut self, pipelines: HashSet<PipelineKey>) {
        self.executor.build_ahead(pipelines.into_iter().collect());
    }
}

impl Frame {
    fn declare_for_window(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        window: &mut Image,
        extras: &WindowExtras<'_>,
    ) -> Result<(), Error> {
        if extras.scene_size == window.size() && !extras.takes_picture {
            self.declare(graph, scene, window, None)?;
        } else {
            // A window's image can be neither sampled nor copied from.
            let mut picture = graph.image("picture", ImageDesc::new(extras.scene_size, Format::R8G8B8A8_UNORM));
            self.declare(graph, scene, &mut picture, None)?;
            tonemap::resize(graph, window, &picture, [Vec2::ZERO, Vec2::ONE]);
            if extras.takes_picture {
                graph.read_back(PICTURE_READBACK, &picture);
            }
        }
        self.inspector.draw(graph, window, extras.inspects);
        Ok(self.overlay.draw(graph, window, extras.overlay)?)
    }
}
