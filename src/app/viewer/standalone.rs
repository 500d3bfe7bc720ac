//! `skerry view`: the viewer in a window of its own, with no game behind it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use anyhow::{Context, Result};
use winit::{
    application::ApplicationHandler,
    event::WindowEvent,
    event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy},
    window::WindowId,
};

use super::{Mailbox, Screen, Viewer};
use crate::{
    app::{DisplayOptions, EndsLoop, Request, event_loop, join, open_window},
    editor::panels::Opening,
    gpu::ValidationErrors,
    render::Quality,
};

/// How long the render thread rests when there is nothing new to draw.
const REST: Duration = Duration::from_millis(8);

struct App {
    opening: Option<Opening>,
    options: DisplayOptions,
    proxy: EventLoopProxy<Request>,
    running: Option<Running>,
    outcome: Option<Result<ValidationErrors>>,
}

struct Running {
    viewer: Viewer,
    stops: Arc<AtomicBool>,
    render_thread: JoinHandle<Result<()>>,
    validation: ValidationErrors,
}

/// Runs until the window is closed.
pub fn view(opening: Option<Opening>, options: DisplayOptions) -> Result<ValidationErrors> {
    let event_loop = event_loop()?;
    let mut app = App { opening, options, proxy: event_loop.create_proxy(), running: None, outcome: None };
    event_loop.run_app(&mut app).context("the window's event loop failed")?;
    app.outcome.context("the window never opened")?
}

impl App {
    fn start(&mut self, event_loop: &ActiveEventLoop) -> Result<Running> {
        let window = open_window(event_loop, self.options.size)?;
        let mut renderer = self.options.renderer_for(&window)?;
        let quality = self.options.quality.unwrap_or(Quality::suited_to(renderer.device().adapter()));
        let validation = renderer.device().validation_errors();
        let (mailbox, stops) = (Mailbox::default(), Arc::new(AtomicBool::new(false)));
        let (mut screen, stopped, guard) = (Screen::new(mailbox.clone()), stops.clone(), EndsLoop(self.proxy.clone()));
        let render_thread = thread::Builder::new().name("render".into()).spawn(move || {
            let _held = guard;
            while !stopped.load(Ordering::Relaxed) {
                if screen.draw(&mut renderer)? != Some(true) {
                    thread::sleep(REST);
                }
            }
            Ok(renderer.finish()?)
        })?;
        Ok(Running {
            viewer: Viewer::new(window, mailbox, quality, self.opening.take(), false),
            stops,
            render_thread,
            validation,
        })
    }
}

impl ApplicationHandler<Request> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.running.is_none() {
            match self.start(event_loop) {
                Ok(running) => self.running = Some(running),
                Err(error) => {
                    self.outcome = Some(Err(error));
                    event_loop.exit();
                }
            }
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.running.iter_mut().for_each(|running| running.viewer.handle(&event));
    }

    /// The render thread has ended, which is all that it ever says.
    fn user_event(&mut self, event_loop: &ActiveEventLoop, _: Request) {
        event_loop.exit();
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(running) = &mut self.running else { return };
        let next = running.viewer.attend();
        // Until the render thread has ended, events keep flowing, as it may be waiting on them.
        running.stops.store(next.is_err(), Ordering::Relaxed);
        event_loop.set_control_flow(next.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        let Some(Running { viewer, stops, render_thread, validation }) = self.running.take() else { return };
        stops.store(true, Ordering::Relaxed);
        self.outcome = Some(join(render_thread).flatten().map(|()| validation));
        viewer.rescue().into_iter().for_each(|message| tracing::warn!("{message}"));
    }
}
