//! The main thread: the window and its events.

use std::{
    sync::{
        Arc,
        mpsc::{self, Sender},
    },
    thread::{self, JoinHandle},
};

use anyhow::{Context, Result};
use glam::{UVec2, Vec2};
use winit::{
    application::ApplicationHandler,
    dpi::{LogicalSize, PhysicalSize, Size},
    event::{DeviceEvent, DeviceId, KeyEvent, MouseButton, WindowEvent},
    event_loop::{ActiveEventLoop, EventLoopProxy},
    keyboard::{KeyCode, PhysicalKey},
    window::{Fullscreen, Window, WindowId},
};

use super::{
    EndsLoop, Outcome, PlayOptions, Presented, Request, controls::Control, cursor::Cursor, join, presenter::Presenter,
    simulation::Simulation,
};
use crate::{
    game::{Game, Stage},
    gpu::{Device, Swapchain, ValidationErrors},
    render::Renderer,
    world::World,
};

const TITLE: &str = "Skerry  |  WASD walk, Shift run, mouse look, Esc quit";

pub(super) struct App {
    options: PlayOptions,
    world: Arc<World>,
    proxy: EventLoopProxy<Request>,
    running: Option<Running>,
    outcome: Option<Result<Outcome>>,
}

struct Running {
    window: Arc<Window>,
    simulation: Simulation,
    /// Asks the render thread for a frame of this size; none once it has been told to stop.
    redraws: Option<Sender<UVec2>>,
    renderer: JoinHandle<Result<Presented>>,
    validation: ValidationErrors,
    is_focused: bool,
    is_occluded: bool,
    is_cursor_freed: bool,
    cursor: Cursor,
}

impl App {
    pub fn new(options: PlayOptions, world: Arc<World>, proxy: EventLoopProxy<Request>) -> Self {
        Self { options, world, proxy, running: None, outcome: None }
    }

    pub fn outcome(self) -> Result<Outcome> {
        self.outcome.context("the window never opened")?
    }

    fn start(&self, event_loop: &ActiveEventLoop) -> Result<Running> {
        let options = self.options.clone();
        let size: Size =
            options.size.map_or(LogicalSize::new(1280, 720).into(), |size| PhysicalSize::new(size.x, size.y).into());
        let window = event_loop.create_window(Window::default_attributes().with_title(TITLE).with_inner_size(size));
        let window = Arc::new(window.context("cannot open a window")?);
        let (device, surface) = Device::open_for_window(&options.device, window.clone())?;
        let swapchain = Swapchain::new(&device, surface, options.renderer.executor.frames_in_flight, options.vsync)?;
        let renderer = Renderer::new(&device, options.renderer)?;

        let (simulation, feed) =
            Simulation::start(Game::new(self.world.clone(), options.seed), EndsLoop(self.proxy.clone()))?;
        let presenter = Presenter {
            renderer,
            swapchain,
            stage: Stage::new(self.world.clone()),
            feed,
            window: window.clone(),
            proxy: self.proxy.clone(),
            options,
        };
        let ((redraws, requests), guard) = (mpsc::channel(), EndsLoop(self.proxy.clone()));
        let renderer = thread::Builder::new().name("render".into()).spawn(move || {
            let _guard = guard;
            presenter.run(&requests)
        })?;
        window.request_redraw();
        Ok(Running {
            is_focused: window.has_focus(),
            window,
            simulation,
            redraws: Some(redraws),
            renderer,
            validation: device.validation_errors(),
            is_occluded: false,
            is_cursor_freed: false,
            cursor: Cursor::default(),
        })
    }
}

impl ApplicationHandler<Request> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.running.is_some() {
            return;
        }
        match self.start(event_loop) {
            Ok(running) => self.running = Some(running),
            Err(error) => {
                self.outcome = Some(Err(error));
                event_loop.exit();
            }
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(running) = &mut self.running {
            running.handle(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (Some(running), DeviceEvent::MouseMotion { delta: (x, y) }) = (&mut self.running, event)
            && let Some(motion) = running.cursor.steer(Vec2::new(x as f32, y as f32))
        {
            running.simulation.send(Control::Mouse(motion));
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        match request {
            Request::Redraw => self.running.iter().for_each(|running| running.window.request_redraw()),
            Request::Exit => event_loop.exit(),
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        let Some(Running { window: _window, simulation, redraws, renderer, validation, .. }) = self.running.take()
        else {
            return;
        };
        drop(redraws);
        let (played, presented) = (simulation.stop(), join(renderer).flatten());
        self.outcome = Some(played.and_then(|played| Ok(Outcome { played, presented: presented?, validation })));
    }
}

impl Running {
    fn handle(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.quit(),
            WindowEvent::RedrawRequested => self.request_frame(),
            WindowEvent::Resized(_) => self.window.request_redraw(),
            WindowEvent::Occluded(is_occluded) => {
                self.is_occluded = is_occluded;
                self.window.request_redraw();
            }
            WindowEvent::Focused(is_focused) => {
                (self.is_focused, self.is_cursor_freed) = (is_focused, false);
                if !is_focused {
                    self.simulation.send(Control::ReleaseAll);
                }
            }
            WindowEvent::MouseInput { button: MouseButton::Left, state, .. } => {
                self.is_cursor_freed = state.is_pressed()
            }
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(key), state, repeat: false, .. },
                is_synthetic,
                ..
            } => {
                self.key(key, state.is_pressed(), is_synthetic);
            }
            _ => {}
        }
        self.cursor.capture(&self.window, self.is_focused && !self.is_cursor_freed);
    }

    /// A synthetic press is of a key that was already down when the window gained focus.
    fn key(&mut self, key: KeyCode, is_pressed: bool, is_synthetic: bool) {
        match key {
            _ if !is_pressed => self.simulation.send(Control::Release(key)),
            KeyCode::Escape if !is_synthetic => self.quit(),
            KeyCode::F11 if !is_synthetic => {
                self.window.set_fullscreen(self.window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)));
            }
            _ => self.simulation.send(Control::Press(key)),
        }
    }

    /// The render thread's end then ends the loop. Until then events keep flowing, as it may be waiting on them.
    fn quit(&mut self) {
        self.redraws = None;
    }

    fn request_frame(&self) {
        let size = self.window.inner_size();
        if let Some(redraws) = self.redraws.as_ref().filter(|_| !self.is_occluded) {
            // If the thread has died, its guard has said so.
            let _ = redraws.send(UVec2::new(size.width, size.height));
        }
    }
}
