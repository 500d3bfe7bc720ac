//! Draws a [`Scene`]. Each effect has a file or folder of its own, and `frame.rs` lists them in order.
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

mod ambient;
mod bands;
mod beams;
mod bloom;
mod cache;
mod capture;
mod cascades;
mod clouds;
mod continuity;
mod fog;
mod frame;
mod frustum;
mod gbuffer;
mod grass;
mod grid;
mod inspect;
#[cfg(feature = "bench")]
mod internals;
mod lighting;
mod lights;
mod objects;
mod occlusion;
mod oit;
mod overlay;
mod particles;
mod pictures;
mod region;
mod sand;
mod settings;
mod shadows;
mod show;
mod sky;
mod spot_shadows;
mod taa;
mod terrain;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tiling_noise;
mod tonemap;
mod view;
mod water;
mod window;

use std::sync::Arc;

pub(crate) use capture::RenderDoc;
use glam::UVec2;
pub(crate) use objects::prepare_mesh;
pub use settings::Quality;
pub use show::Show;

pub(crate) use window::{Inset, Statistics, WindowExtras};

use self::{capture::Capture, frame::Frame};
pub use crate::graph::Error;
use crate::{
    gpu::{Device, Format, ImageDesc},
    graph::{Executor, ExecutorOptions, FinishedFrame, Graph, Image, KeptImage, Report, Submission},
    scene::{Picture, Scene},
};

/// The name under which a finished frame holds its picture, if that was asked for.
pub(crate) const PICTURE_READBACK: &str = "picture.read_back";

/// How a [`Renderer`] works.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RendererOptions {
    /// The preset for whatever a scene does not override.
    pub quality: Quality,
    /// Frames in flight and memory aliasing.
    pub executor: ExecutorOptions,
    /// Has RenderDoc capture this frame, counted from 1. Without RenderDoc that is an error.
    pub capture: Option<u64>,
}

/// What a pass added with [`Renderer::add_pass`] has to work with.
#[non_exhaustive]
pub struct FrameImages {
    /// The whole scene in pre-exposed linear light, before anti-aliasing, bloom and tone mapping. Draw over it, or
    /// replace it with an image of the same size.
    pub color: Image,
    /// The depth of opaque surfaces and water, reversed: zero is infinitely far.
    pub depth: Image,
}

/// Draws scenes, keeping their meshes and textures on the device from one frame to the next.
pub struct Renderer {
    /// First, so that it ends while the frame's objects are alive.
    capture: Option<Capture>,
    executor: Executor,
    frame: Frame,
    /// Stands where a window's image would, so that an offscreen frame is the same frame.
    offscreen: Option<KeptImage>,
}

impl Renderer {
    /// A renderer with nothing uploaded yet.
    pub fn new(device: &Arc<Device>, options: RendererOptions) -> Result<Self, Error> {
        let (executor, frame) = (Executor::new(device, options.executor)?, Frame::new(device, options.quality)?);
        Ok(Self { capture: options.capture.map(Capture::of_frame).transpose()?, executor, frame, offscreen: None })
    }

    /// Has `declare` add passes of its own to every frame, after translucency and before anti-aliasing.
    pub fn add_pass(&mut self, declare: impl FnMut(&mut Graph, &mut FrameImages) + Send + 'static) {
        self.frame.user_passes.push(Box::new(declare));
    }

    /// Draws one finished picture and waits for it. That takes eight frames if a temporal effect has to settle,
    /// and owes nothing to any frame before.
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

    /// Waits until another frame may be drawn; returns the frames that have finished meanwhile.
    pub(crate) fn make_room(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        self.executor.make_room().inspect(|frames| frames.iter().for_each(|frame| self.frame.oit.observe(frame)))
    }

    /// Waits for all the frames in flight.
    pub(crate) fn finish(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        self.executor.finish().inspect(|frames| frames.iter().for_each(|frame| self.frame.oit.observe(frame)))
    }

    pub(crate) fn draw_offscreen(&mut self, scene: &Scene, size: UVec2) -> Result<Submission, Error> {
        let (graph, mut target) = self.offscreen_target(size)?;
        self.submit(graph, |frame, graph| frame.declare(graph, scene, &mut target, None))
    }

    /// Draws until frames have settled into one shape and the translucency pool is large enough.
    pub(crate) fn warm_up(&mut self, scene: &Scene, size: UVec2) -> Result<(), Error> {
        loop {
            let submission = self.draw_offscreen(scene, size)?;
            self.finish()?;
            if !self.frame.oit.take_growth() && !submission.compiled {
                return Ok(());
            }
        }
    }

    /// Translucent fragments that have been blended unsorted for want of room, over all frames.
    pub(crate) fn unsorted_fragments(&self) -> u64 {
        self.frame.oit.unsorted_fragments()
    }

    fn submit(
        &mut self,
        mut graph: Graph,
        declare: impl FnOnce(&mut Frame, &mut Graph) -> Result<(), Error>,
    ) -> Result<Submission, Error> {
        self.capture.iter_mut().for_each(Capture::begin_frame);
        // Effects note work as done when they declare it, so after a failure they must start afresh.
        declare(&mut self.frame, &mut graph)
            .and_then(|()| self.executor.submit(graph))
            .inspect_err(|_| self.frame.forget())
    }

    fn offscreen_target(&mut self, size: UVec2) -> Result<(Graph, Image), Error> {
        let desc = ImageDesc::new(size, Format::R8G8B8A8_UNORM);
        self.executor.device().adapter().check_picture_size("picture", size)?;
        self.offscreen.take_if(|image| image.desc() != desc);
        let mut graph = Graph::new();
        let target = graph.kept_image(self.offscreen.get_or_insert_with(|| KeptImage::new("picture", desc)));
        Ok((graph, target))
    }

    fn picture(&mut self, scene: &Scene, size: UVec2, show: Option<Show>) -> Result<Picture, Error> {
        let frames = if show.is_none() { self.frame.frames_to_settle(scene) } else { 1 };
        'afresh: loop {
            self.frame.cut();
            let unsorted_before = self.unsorted_fragments();
            let mut picture = None;
            for _ in 0..frames {
                picture = Some(self.draw_and_read(scene, size, show)?);
                if self.frame.oit.take_growth() {
                    continue 'afresh;
                }
            }
            if self.unsorted_fragments() > unsorted_before {
                tracing::warn!("there is too much translucency to sort; some is blended out of order");
            }
            return Ok(picture.expect("there is at least one frame"));
        }
    }

    fn draw_and_read(&mut self, scene: &Scene, size: UVec2, show: Option<Show>) -> Result<Picture, Error> {
        let (graph, mut target) = self.offscreen_target(size)?;
        self.submit(graph, |frame, graph| {
            frame.declare(graph, scene, &mut target, show).map(|()| graph.read_back(PICTURE_READBACK, &target))
        })?;
        let frames = self.finish()?;
        let bytes = frames.last().and_then(|frame| frame.readback(PICTURE_READBACK)).unwrap_or_default();
        Ok(Picture::new("picture", size, bytes.as_chunks().0.to_vec()).expect("the frame read back its target"))
    }
}
