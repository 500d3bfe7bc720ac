//! Draws to a window: the swapchain, render scale, the overlay and screenshots.

mod frame;

use std::sync::Arc;

use glam::UVec2;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::{PICTURE_FORMAT, PICTURE_READBACK, Renderer, RendererOptions, present::output};
use crate::{
    gpu::{AcquiredImage, Device, DeviceOptions, ImageDesc, Swapchain},
    graph::{Error, ExecutorOptions, FinishedFrame, Graph, Queries, Submission},
    scene::Picture,
};

pub use self::frame::WindowFrame;

/// Finished frames are kept for a caller who may never ask for them.
const MAX_FINISHED: usize = 8;

/// How to open a [`WindowRenderer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WindowOptions {
    /// Only devices that can present to the window are considered.
    pub device: DeviceOptions,
    /// Quality, frames in flight and capture. By default only whole frames are timed.
    pub renderer: RendererOptions,
    /// Whether frames wait for the display. On by default.
    pub vsync: bool,
}

builders!(WindowOptions: device: DeviceOptions, renderer: RendererOptions, vsync: bool);

impl Default for WindowOptions {
    fn default() -> Self {
        let executor = ExecutorOptions::default().with_queries(Queries::FrameTime);
        Self {
            device: DeviceOptions::default(),
            renderer: RendererOptions::default().with_executor(executor),
            vsync: true,
        }
    }
}

/// A [`Renderer`] that presents to a window of winit, SDL, GLFW or anything else with a `raw-window-handle`.
///
/// Call [`resize`](Self::resize) when the window's size changes, and [`draw`](Self::draw) for each frame. It may
/// move to another thread once it is made.
#[doc(alias("swapchain", "surface", "present"))]
pub struct WindowRenderer {
    renderer: Renderer,
    swapchain: Swapchain,
    size: UVec2,
    finished: Vec<FinishedFrame>,
    /// The frames in flight that hold a screenshot, with its size.
    screenshots_due: Vec<(u64, UVec2)>,
    screenshots: Vec<Picture>,
    #[cfg(feature = "hot-reload")]
    reloader: crate::gpu::glsl::reload::Reloader,
}

impl WindowRenderer {
    /// Opens a device for `window`, whose inside is `size` physical pixels.
    pub fn new<W>(window: Arc<W>, size: UVec2, options: &WindowOptions) -> Result<Self, Error>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        let (device, surface) = Device::open_for_window(&options.device, window)?;
        let frames_in_flight = options.renderer.executor.frames_in_flight.clamp(1, 3);
        let swapchain = Swapchain::new(&device, surface, frames_in_flight, options.vsync)?;
        let mut renderer = Renderer::new(&device, options.renderer)?;
        renderer.warm_up.window_format = Some(swapchain.format()?);
        let (finished, screenshots_due, screenshots) = Default::default();
        Ok(Self {
            renderer,
            swapchain,
            size,
            finished,
            screenshots_due,
            screenshots,
            #[cfg(feature = "hot-reload")]
            reloader: crate::gpu::glsl::reload::Reloader::start(),
        })
    }

    /// The device that it draws with.
    pub fn device(&self) -> &Arc<Device> {
        self.renderer.device()
    }

    /// For its [statistics](Renderer::statistics) and [report](Renderer::report).
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
    }

    /// To [add passes](Renderer::add_pass), [set the quality](Renderer::set_quality) or [warm up](Renderer::warm_up).
    pub fn renderer_mut(&mut self) -> &mut Renderer {
        &mut self.renderer
    }

    /// Takes the window's new size in physical pixels. While a side is zero, as when minimised, nothing is drawn.
    pub fn resize(&mut self, size: UVec2) {
        self.size = size;
    }

    /// Whether frames wait for the display. Off, the mode is mailbox where there is that, and else immediate.
    pub fn set_vsync(&mut self, vsync: bool) {
        self.swapchain.set_vsync(vsync);
    }

    /// Draws the scene at this share of the window's width and height, as [`Renderer::set_render_scale`] does.
    pub fn set_render_scale(&mut self, scale: f32) {
        self.renderer.set_render_scale(scale);
    }

    /// Whether the window is a Wayland one, where a frame under vsync blocks for as long as it is hidden.
    pub fn is_on_wayland(&self) -> bool {
        self.swapchain.is_on_wayland()
    }

    /// Whether another frame is due though nothing in it has changed: the swapchain has to be rebuilt, or a shader
    /// has been reloaded. Only a program that does not draw all the time needs to ask.
    pub fn needs_redraw(&self) -> bool {
        #[cfg(feature = "hot-reload")]
        if self.reloader.is_pending() {
            return true;
        }
        self.swapchain.is_stale()
    }

    /// Does all the waiting that the next frame needs, and returns its size; none if it has to be skipped.
    /// [`Self::draw`] does this itself, but a game that calls it before reading input has less latency.
    pub fn wait_for_frame(&mut self) -> Result<Option<UVec2>, Error> {
        Ok(self.acquire()?.map(|image| image.image.desc.size))
    }

    /// Draws a frame and presents it. Returns none if it was skipped, because the window is minimised or hidden or
    /// has just changed. After an error nothing has been shown, and another frame may be tried.
    pub fn draw<'a>(&mut self, frame: impl Into<WindowFrame<'a>>) -> Result<Option<Submission>, Error> {
        let Some(image) = self.acquire()? else { return Ok(None) };
        #[cfg(feature = "hot-reload")]
        let submission = self.submit_reloaded(&frame.into(), &image)?;
        #[cfg(not(feature = "hot-reload"))]
        let submission = self.submit(&frame.into(), &image)?;
        self.swapchain.present(image)?;
        Ok(Some(submission))
    }

    /// Waits for all the frames in flight.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.renderer.finish().map(|frames| self.collect(frames))
    }

    /// The last few frames that have finished since the last call, with their pass timings and readbacks.
    pub fn take_finished(&mut self) -> Vec<FinishedFrame> {
        std::mem::take(&mut self.finished)
    }

    /// The [screenshots](WindowFrame::with_screenshot) that have arrived since the last call. Each takes as many
    /// frames as there are in flight, or a call of [`Self::finish`].
    pub fn take_screenshots(&mut self) -> Vec<Picture> {
        std::mem::take(&mut self.screenshots)
    }

    fn acquire(&mut self) -> Result<Option<AcquiredImage>, Error> {
        self.renderer.make_room().map(|frames| self.collect(frames))?;
        Ok(self.swapchain.acquire(self.size)?)
    }

    fn collect(&mut self, frames: Vec<FinishedFrame>) {
        for frame in &frames {
            for (_, size) in self.screenshots_due.extract_if(.., |(number, _)| *number == frame.frame) {
                let pixels = frame.readback(PICTURE_READBACK).unwrap_or_default().as_chunks().0.to_vec();
                self.screenshots.extend(Picture::new("screenshot", size, pixels));
            }
        }
        self.finished.extend(frames);
        self.finished.drain(..self.finished.len().saturating_sub(MAX_FINISHED));
    }

    /// Takes back each reload whose shaders compile but do not fit their passes.
    #[cfg(feature = "hot-reload")]
    fn submit_reloaded(&mut self, frame: &WindowFrame<'_>, image: &AcquiredImage) -> Result<Submission, Error> {
        loop {
            if self.reloader.apply() {
                self.renderer.frame.forget();
            }
            match self.submit(frame, image) {
                Err(error @ (Error::Misuse { .. } | Error::Pass { cause: crate::gpu::Error::Shader { .. }, .. }))
                    if self.reloader.undo() =>
                {
                    tracing::error!("{error}\nthe old shader stays in use")
                }
                outcome => return outcome,
            }
        }
    }

    fn submit(&mut self, frame: &WindowFrame<'_>, image: &AcquiredImage) -> Result<Submission, Error> {
        let (window_size, area) = (image.image.desc.size, frame.area(self.size));
        let whole = frame.viewport.map_or(window_size, |[_, size]| size);
        let size = match frame.scene {
            Some(_) => whole.max(UVec2::ONE),
            None => self.renderer.offscreen.as_ref().map_or(UVec2::ONE, |kept| kept.desc().size),
        };
        // A window's image can be neither sampled nor copied from.
        let (mut graph, mut picture) = if frame.viewport.is_some() || frame.scene.is_none() {
            self.renderer.offscreen_target(size).map(|(graph, picture)| (graph, Some(picture)))?
        } else {
            let mut graph = Graph::new();
            let picture = frame.screenshot.then(|| graph.image("picture", ImageDesc::new(size, PICTURE_FORMAT)));
            (graph, picture)
        };
        let mut window = graph.swapchain(image);
        let submission = self.renderer.run(graph, |effects, graph| {
            if let Some(scene) = frame.scene {
                effects.declare(graph, scene, picture.as_mut().unwrap_or(&mut window), frame.show)?;
            }
            if let Some(picture) = &picture {
                output::resize(graph, &mut window, picture, area);
                if frame.screenshot {
                    graph.read_back(PICTURE_READBACK, picture);
                }
            }
            effects.inspector.draw(graph, &mut window, frame.inspector);
            Ok(frame.overlay.map_or(Ok(()), |overlay| effects.overlay.draw(graph, &mut window, overlay))?)
        })?;
        self.screenshots_due.extend(frame.screenshot.then_some((submission.frame, size)));
        Ok(submission)
    }
}
