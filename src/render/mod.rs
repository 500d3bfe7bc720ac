//! Draws a [`Scene`]. Effects lie in folders by stage of the frame, and `frame.rs` lists them in order.
//!
//! ```no_run
//! use skerry::{formats, glam::UVec2, gpu::Device, render::Renderer};
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let device = Device::open(&Default::default())?;
//! let mut renderer = Renderer::new(&device, Default::default())?;
//! let picture = renderer.render(&formats::load_scene("scene.toml")?, UVec2::new(1280, 720))?;
//! formats::save_png(&picture, "scene.png")?;
//! # Ok(()) }
//! ```

mod compiler;
mod context;
mod custom;
mod debug;
mod environment;
mod frame;
mod geometry;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod internals;
mod lighting;
mod post;
mod present;
mod resources;
mod settings;
mod shadows;
mod statistics;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod translucency;
mod view;
mod warm_up;
mod window;

use std::sync::Arc;

use glam::UVec2;

use self::{debug::capture::Capture, frame::Frame, warm_up::WarmUp};
use crate::{
    gpu::{Device, Format, ImageDesc},
    graph::{Executor, ExecutorOptions, FinishedFrame, Graph, Image, KeptImage, Queries, Report, Submission},
    scene::{Picture, Scene},
};

pub use compiler::PipelineCompiler;
pub use custom::{FrameImages, Stage};
pub use debug::capture::{capture_next_frame, is_under_renderdoc};
pub use geometry::objects::prepare_mesh;
pub use settings::{Quality, Show};
pub use statistics::Statistics;
pub use view::ViewMatrices;
pub use window::{WindowFrame, WindowOptions, WindowRenderer};

pub use crate::graph::Error;

/// The name under which a finished frame holds its picture, if that was asked for.
const PICTURE_READBACK: &str = "picture.read_back";
const PICTURE_FORMAT: Format = Format::R8G8B8A8_UNORM;

/// How a [`Renderer`] works.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RendererOptions {
    /// The preset for whatever a scene does not override.
    pub quality: Quality,
    /// Frames in flight, memory aliasing and queries.
    pub executor: ExecutorOptions,
    /// Has RenderDoc capture this frame, counted from 1. Without RenderDoc that is an error.
    pub capture: Option<u64>,
}

builders!(RendererOptions: quality: Quality, executor: ExecutorOptions, capture: impl Into<Option<u64>>);

/// Draws scenes, keeping their meshes and textures on the device from one frame to the next.
pub struct Renderer {
    /// First, so that it ends while the frame's objects are alive.
    capture: Option<Capture>,
    executor: Executor,
    frame: Frame,
    /// Stands where a window's image would, so that an offscreen frame is the same frame.
    offscreen: Option<KeptImage>,
    warm_up: WarmUp,
    statistics: Statistics,
}

impl Renderer {
    /// A renderer with nothing uploaded yet.
    pub fn new(device: &Arc<Device>, options: RendererOptions) -> Result<Self, Error> {
        let (executor, frame) = (Executor::new(device, options.executor)?, Frame::new(device, options.quality)?);
        let capture = options.capture.map(Capture::of_frame).transpose()?;
        let (warm_up, statistics) = Default::default();
        Ok(Self { capture, executor, frame, offscreen: None, warm_up, statistics })
    }

    /// The device that it draws with.
    pub fn device(&self) -> &Arc<Device> {
        self.executor.device()
    }

    /// Changes the preset, which has everything uploaded again.
    pub fn set_quality(&mut self, quality: Quality) -> Result<(), Error> {
        if quality != self.frame.quality {
            let old = std::mem::replace(&mut self.frame, Frame::new(self.executor.device(), quality)?);
            (self.frame.effects.custom, self.frame.render_scale) = (old.effects.custom, old.render_scale);
        }
        Ok(())
    }

    /// Draws the scene at this share of the picture's width and height, from 0.01 to 2. Under 1, temporal upscaling
    /// takes the place of TAA or FXAA, and keeps its history when the scale changes. Above 1, or where the scene has
    /// no anti-aliasing, the picture is resized.
    #[doc(alias("upscaling", "TAAU", "dynamic resolution"))]
    pub fn set_render_scale(&mut self, scale: f32) {
        self.frame.render_scale = if scale.is_nan() { 1.0 } else { scale.clamp(0.01, 2.0) };
    }

    /// Makes the next frame owe nothing to those before it, as after a camera cut. A large jump is noticed anyway.
    pub fn reset_history(&mut self) {
        self.frame.cut();
    }

    /// Has `declare` add passes of its own to every frame, at [`Stage::AfterTranslucency`].
    pub fn add_pass(&mut self, declare: impl FnMut(&mut Graph, &mut FrameImages) + Send + 'static) {
        self.add_pass_at(Stage::AfterTranslucency, declare);
    }

    /// Has `declare` add passes of its own to every frame at `stage`, after any that were added there before.
    #[doc(alias("post-processing", "custom pass"))]
    pub fn add_pass_at(&mut self, stage: Stage, declare: impl FnMut(&mut Graph, &mut FrameImages) + Send + 'static) {
        self.frame.effects.custom.add(stage, Box::new(declare));
    }

    /// Draws one finished picture and waits for it. Global illumination converges first, and a temporal effect
    /// takes eight frames to settle, or up to 32 with upscaling. It owes nothing to any frame before.
    pub fn render(&mut self, scene: &Scene, size: UVec2) -> Result<Picture, Error> {
        self.picture(scene, size, None)
    }

    /// Draws the next frame of an animation and waits for it. As in play, temporal effects go on from the last frame.
    pub fn render_next(&mut self, scene: &Scene, size: UVec2) -> Result<Picture, Error> {
        self.draw_and_read(scene, size, None)
    }

    /// Like [`Self::render`], but draws one of the frame's buffers.
    pub fn render_buffer(&mut self, scene: &Scene, size: UVec2, show: Show) -> Result<Picture, Error> {
        self.picture(scene, size, Some(show))
    }

    /// Describes the graph of the latest frame, if there has been one.
    pub fn report(&self) -> Option<Report> {
        self.executor.report()
    }

    /// Counts and pass timings of the latest frames.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Changes what the device measures for [`Self::statistics`], from the next frame on.
    pub fn set_queries(&mut self, queries: Queries) {
        self.executor.set_queries(queries);
    }

    /// Submits the next frame of an animation, and neither waits for it nor fetches it: the same work as a frame in a
    /// window, for benchmarks. What passes of your own read back arrives through [`Self::make_room`] or [`Self::finish`].
    pub fn submit(&mut self, scene: &Scene, size: UVec2) -> Result<Submission, Error> {
        let (graph, mut target) = self.offscreen_target(size)?;
        self.run(graph, |frame, graph| frame.declare(graph, scene, &mut target, None))
    }

    /// Waits until another frame may be submitted; returns the frames that have finished meanwhile.
    pub fn make_room(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        self.executor.make_room().inspect(|frames| self.observe(frames))
    }

    /// Waits for all the frames in flight, and returns those not yet returned.
    pub fn finish(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        self.executor.finish().inspect(|frames| self.observe(frames))
    }

    /// Draws the scene until its global illumination has converged, its frames have settled into one shape and the OIT pool is large enough, so that the
    /// next one compiles and allocates nothing.
    pub fn settle(&mut self, scene: &Scene, size: UVec2) -> Result<(), Error> {
        self.converge(scene, size)?;
        loop {
            let submission = self.submit(scene, size)?;
            self.finish()?;
            if !self.frame.effects.oit.take_growth() && !submission.compiled {
                return Ok(());
            }
        }
    }

    /// Traces the probes of the GI until they have converged, in many short submissions.
    fn converge(&mut self, scene: &Scene, size: UVec2) -> Result<(), Error> {
        self.executor.device().adapter().check_picture_size("picture", size)?;
        while self.frame.has_probes(scene) {
            self.make_room()?;
            let mut graph = Graph::new();
            let declared = self.frame.declare_probes(&mut graph, scene, size);
            declared.and_then(|()| self.executor.submit(graph)).inspect_err(|_| self.frame.forget())?;
            if self.frame.effects.gi.is_converged() {
                break;
            }
        }
        Ok(())
    }

    fn observe(&mut self, frames: &[FinishedFrame]) {
        for frame in frames {
            self.frame.effects.oit.observe(frame);
            self.statistics.note_finished(frame, &self.frame.effects.oit);
        }
    }

    fn run(
        &mut self,
        mut graph: Graph,
        declare: impl FnOnce(&mut Frame, &mut Graph) -> Result<(), Error>,
    ) -> Result<Submission, Error> {
        self.capture.iter_mut().for_each(Capture::begin_frame);
        // Effects note work as done when they declare it, so after a failure they must start afresh.
        let submission = declare(&mut self.frame, &mut graph)
            .and_then(|()| self.executor.submit(graph))
            .inspect_err(|_| self.frame.forget())?;
        // After the frame's own pipelines, which are wanted first.
        self.warm_up.start(&mut self.executor);
        self.statistics.note_submitted(&submission, &self.frame, self.executor.device());
        Ok(submission)
    }

    fn offscreen_target(&mut self, size: UVec2) -> Result<(Graph, Image), Error> {
        let desc = ImageDesc::new(size, PICTURE_FORMAT);
        self.executor.device().adapter().check_picture_size("picture", size)?;
        self.offscreen.take_if(|image| image.desc() != desc);
        let mut graph = Graph::new();
        let target = graph.kept_image(self.offscreen.get_or_insert_with(|| KeptImage::new("picture", desc)));
        Ok((graph, target))
    }

    fn picture(&mut self, scene: &Scene, size: UVec2, show: Option<Show>) -> Result<Picture, Error> {
        if show.is_none() {
            self.frame.cut();
            self.frame.effects.gi.start_afresh();
            self.converge(scene, size)?;
        }
        'afresh: loop {
            self.frame.cut();
            let unsorted_before = self.frame.effects.oit.unsorted_fragments();
            let mut frames = 0;
            let picture = loop {
                let picture = self.draw_and_read(scene, size, show)?;
                frames += 1;
                if self.frame.effects.oit.take_growth() {
                    continue 'afresh;
                } else if show.is_some() || frames >= self.frame.frames_to_settle(scene) {
                    break picture;
                }
            };
            if self.frame.effects.oit.unsorted_fragments() > unsorted_before {
                tracing::warn!("there is too much translucency to sort; some is blended out of order");
            }
            return Ok(picture);
        }
    }

    fn draw_and_read(&mut self, scene: &Scene, size: UVec2, show: Option<Show>) -> Result<Picture, Error> {
        let (graph, mut target) = self.offscreen_target(size)?;
        self.run(graph, |frame, graph| {
            frame.declare(graph, scene, &mut target, show).map(|()| graph.read_back(PICTURE_READBACK, &target))
        })?;
        let frames = self.finish()?;
        let bytes = frames.last().and_then(|frame| frame.readback(PICTURE_READBACK)).unwrap_or_default();
        Ok(Picture::new("picture", size, bytes.as_chunks().0.to_vec()).expect("the frame read back its target"))
    }
}
