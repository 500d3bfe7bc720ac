//! The render thread: draws a frame each time the window asks for one.

use std::{
    sync::{Arc, mpsc::Receiver},
    thread,
    time::{Duration, Instant},
};

use anyhow::Result;
use glam::UVec2;
use winit::{event_loop::EventLoopProxy, window::Window};

use super::{PlayOptions, Request, simulation::Feed};
use crate::{
    game::{Event, Stage},
    gpu::Swapchain,
    render::Renderer,
};

/// How long to rest when the window has no image to give.
const RETRY_DELAY: Duration = Duration::from_millis(20);

pub(super) struct Presenter {
    pub renderer: Renderer,
    pub swapchain: Swapchain,
    pub stage: Stage,
    pub feed: Feed,
    pub window: Arc<Window>,
    pub proxy: EventLoopProxy<Request>,
    pub options: PlayOptions,
}

#[derive(Default)]
pub struct Presented {
    pub frames: u64,
    /// Those that have reached a presented frame.
    pub footprints: u64,
    /// Of the last frame.
    pub size: UVec2,
}

impl Presenter {
    /// Each request is the window's size. Ends when they do, or after the number of frames asked for.
    pub fn run(mut self, requests: &Receiver<UVec2>) -> Result<Presented> {
        let mut presented = Presented::default();
        let frame_time = self.options.max_fps.map_or(Duration::ZERO, |fps| Duration::from_secs(1) / fps);
        let mut next_frame = Instant::now();
        while self.options.frames.is_none_or(|most| presented.frames < most) {
            let Ok(size) = requests.recv() else { break };
            thread::sleep(next_frame.saturating_duration_since(Instant::now()));
            next_frame = (next_frame + frame_time).max(Instant::now() + frame_time / 2);
            if !self.draw(requests.try_iter().last().unwrap_or(size), &mut presented)? {
                thread::sleep(RETRY_DELAY);
            }
            // The loop may be gone already.
            let _ = self.proxy.send_event(Request::Redraw);
        }
        self.renderer.finish()?;
        Ok(presented)
    }

    /// Returns whether there was an image to draw to.
    fn draw(&mut self, window_size: UVec2, presented: &mut Presented) -> Result<bool> {
        self.renderer.make_room()?;
        let Some(image) = self.swapchain.acquire(window_size)? else { return Ok(false) };
        // After all the waiting, so that the frame shows the latest there is.
        for event in self.feed.events() {
            presented.footprints += u64::from(matches!(event, Event::Footstep(_)));
            self.stage.note(event);
        }
        self.stage.show(&self.feed.moment());
        self.renderer.draw_to_window(self.stage.scene(), &image)?;
        (presented.frames, presented.size) = (presented.frames + 1, image.image.desc.size);
        // This makes Wayland hold back redraws while the window is hidden, and also pace them to the display.
        if cfg!(target_os = "linux") && self.options.vsync {
            self.window.pre_present_notify();
        }
        self.swapchain.present(image)?;
        Ok(true)
    }
}
