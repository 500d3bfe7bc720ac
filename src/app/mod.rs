//! The game in a window, on threads that never wait for each other.
//!
//! The main thread turns window events into controls and works the menus. The simulation thread owns the
//! game and steps it at a fixed rate. The render thread draws between the last two snapshots, as often as
//! it can. Others write files, play sound and wait on gamepads.

mod audio;
mod autosave;
mod bindings;
mod controls;
mod cursor;
mod errands;
mod events;
mod gamepad;
mod governor;
mod loading;
mod menu;
mod photo;
pub mod platform;
mod presenter;
mod replay;
mod scores;
mod session;
mod settings;
mod shell;
mod simulation;
mod storage;
#[cfg(test)]
mod tests;
mod ui;
mod viewer;
mod window;

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use glam::UVec2;
pub use presenter::Presented;
pub use replay::Replay;
pub use session::{Driver, Session};
pub use storage::cache_folder;
pub use viewer::view;
use winit::{
    dpi::{LogicalSize, PhysicalSize, Size},
    event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy},
    window::{Fullscreen, Icon, Window},
};

use crate::{
    game::{Mode, Progress},
    gpu::{DeviceOptions, ValidationErrors},
    render::{self, Quality, RendererOptions, WindowRenderer},
    scene::Picture,
};

#[derive(Clone)]
pub struct DisplayOptions {
    pub device: DeviceOptions,
    /// All but its quality.
    pub renderer: RendererOptions,
    /// In place of the setting, until the player changes that.
    pub quality: Option<Quality>,
    /// In physical pixels. Left out, the window is sized to suit the display's scale.
    pub size: Option<UVec2>,
}

impl DisplayOptions {
    fn renderer_for(&self, window: &Arc<Window>) -> Result<WindowRenderer> {
        let options = render::WindowOptions::default().with_device(self.device.clone()).with_renderer(self.renderer);
        Ok(WindowRenderer::new(window.clone(), size_of_window(window), &options)?)
    }
}

#[derive(Clone)]
pub struct WindowOptions {
    pub display: DisplayOptions,
    /// Quit after presenting this many frames.
    pub frames: Option<u64>,
    pub max_fps: Option<u32>,
    pub forbids_vsync: bool,
    pub shows_title: bool,
    pub mode: Mode,
    /// To tell the player at the start.
    pub notice: Option<&'static str>,
    /// Has the simulation thread panic in this step, counted from 1, for a test.
    pub failing_step: Option<u64>,
}

pub struct Outcome {
    pub session: Session,
    /// A failure of the renderer leaves the session whole, and its recording is then most wanted.
    pub presented: Result<Presented>,
    pub validation: ValidationErrors,
}

/// Plays until the window is closed. With no `progress` it plays the saved game, and saves it.
pub fn play(progress: Option<Progress>, driver: Driver, options: WindowOptions) -> Result<Outcome> {
    let event_loop = event_loop()?;
    let world = loading::build_world(event_loop.create_proxy())?;
    let mut app = window::App::new(window::Launch { world, progress, driver, options }, event_loop.create_proxy());
    event_loop.run_app(&mut app).context("the window's event loop failed")?;
    app.outcome()
}

fn event_loop() -> Result<EventLoop<Request>> {
    let mut builder = EventLoop::with_user_event();
    // RenderDoc hides Vulkan's Wayland extension.
    #[cfg(target_os = "linux")]
    if std::env::var_os("DISPLAY").is_some() && render::is_under_renderdoc() {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
    }
    // That menu's Quit ends the process before a recording is written, or unsaved work asked about.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    builder.build().map_err(|error| {
        tracing::debug!("{error}");
        anyhow!("cannot open a window: there is no X11 or Wayland display to connect to. `skerry render` needs none")
    })
}

fn open_window(event_loop: &ActiveEventLoop, size: Option<UVec2>) -> Result<Arc<Window>> {
    let size: Size = size.map_or(LogicalSize::new(1280, 720).into(), |size| PhysicalSize::new(size.x, size.y).into());
    let attributes = Window::default_attributes().with_title("Skerry").with_inner_size(size).with_window_icon(icon());
    // A desktop finds the entry `skerry.desktop`, and on Wayland the icon, by this name.
    #[cfg(target_os = "linux")]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, "skerry", "skerry");
    event_loop.create_window(attributes).map(Arc::new).context("cannot open a window")
}

fn icon() -> Option<Icon> {
    let picture = Picture::decode("icon", include_bytes!("../../assets/icon/skerry-64.png")).ok()?;
    Icon::from_rgba(picture.pixels().as_flattened().to_vec(), picture.size().x, picture.size().y).ok()
}

/// In physical pixels.
fn size_of_window(window: &Window) -> UVec2 {
    let size = window.inner_size();
    UVec2::new(size.width, size.height)
}

fn toggle_full_screen(window: &Window) {
    set_full_screen(window, window.fullscreen().is_none());
}

fn set_full_screen(window: &Window, is_full: bool) {
    if window.fullscreen().is_some() != is_full {
        window.set_fullscreen(is_full.then_some(Fullscreen::Borderless(None)));
    }
}

/// Returns what to tell the user.
fn capture_next_frame() -> &'static str {
    match render::capture_next_frame() {
        true => "RenderDoc is capturing the next frame",
        false => "To capture a frame, start Skerry from RenderDoc",
    }
}

/// What the other threads ask of the main one. On macOS, calling the window instead would wait for it.
enum Request {
    Redraw,
    /// This share of the world has been built. At 1 its thread is ending, however it went.
    Built(f32),
    Pad(gamepad::PadEvent),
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
    thread.join().map_err(|panic| panic_error(&name, &*panic))
}

pub fn panic_error(thread: &str, panic: &(dyn std::any::Any + Send)) -> anyhow::Error {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    anyhow!("the {thread} thread panicked: {}", message.unwrap_or("no message"))
}
