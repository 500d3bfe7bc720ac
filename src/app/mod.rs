//! The game in a window, on three threads that never wait for each other.
//!
//! The main thread turns window events into controls. The simulation thread owns the game and steps it at
//! a fixed rate. The render thread draws between the last two snapshots, as often as it can.

mod controls;
mod cursor;
mod presenter;
mod simulation;
mod window;

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use glam::UVec2;
pub use presenter::Presented;
pub use simulation::Played;
use winit::event_loop::{EventLoop, EventLoopProxy};

use crate::{
    gpu::{DeviceOptions, ValidationErrors},
    render::RendererOptions,
    world::World,
};

#[derive(Clone)]
pub struct PlayOptions {
    pub device: DeviceOptions,
    pub renderer: RendererOptions,
    /// In physical pixels. Left out, the window is sized to suit the display's scale.
    pub size: Option<UVec2>,
    pub seed: u64,
    /// Quit after presenting this many frames.
    pub frames: Option<u64>,
    pub max_fps: Option<u32>,
    pub vsync: bool,
}

pub struct Outcome {
    pub played: Played,
    pub presented: Presented,
    pub validation: ValidationErrors,
}

/// Plays until the window is closed.
pub fn play(options: PlayOptions) -> Result<Outcome> {
    let event_loop = EventLoop::with_user_event().build().map_err(|error| {
        tracing::debug!("{error}");
        anyhow!("cannot open a window: there is no X11 or Wayland display to connect to. `skerry render` needs none")
    })?;
    let mut app = window::App::new(options, Arc::new(World::new()?), event_loop.create_proxy());
    event_loop.run_app(&mut app).context("the window's event loop failed")?;
    app.outcome()
}

/// What the other threads ask of the main one. On macOS, calling the window instead would wait for it.
enum Request {
    Redraw,
    Exit,
}

/// Tells the event loop that a thread has ended, however it ended, so that the window never just freezes.
struct EndsLoop(EventLoopProxy<Request>);

impl Drop for EndsLoop {
    fn drop(&mut self) {
        // The loop may be gone already.
        let _ = self.0.send_event(Request::Exit);
    }
}

/// Waits for a thread, and turns its panic into an error.
fn join<T>(thread: std::thread::JoinHandle<T>) -> Result<T> {
    let name = thread.thread().name().unwrap_or_default().to_owned();
    thread.join().map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        anyhow!("the {name} thread panicked: {}", message.unwrap_or("no message"))
    })
}
