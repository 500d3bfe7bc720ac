//! The main thread: opens the window, starts the other threads, and gathers them in at the end.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc,
    },
    thread::{self, JoinHandle},
};

use anyhow::{Context, Result};
use glam::Vec2;
use winit::{
    application::ApplicationHandler,
    event::{DeviceEvent, DeviceId, WindowEvent},
    event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy},
    window::{Window, WindowId},
};

use super::{
    Driver, EndsLoop, Outcome, Presented, Request, Session, WindowOptions,
    audio::Audio,
    autosave::Autosave,
    errands::Errands,
    events::{Dispatcher, new_game},
    gamepad, join,
    loading::{self, Step},
    menu::Menu,
    open_window,
    presenter::{self, Equipment},
    scores::Scores,
    set_full_screen,
    settings::Settings,
    shell::{SharedShell, Shell},
    simulation::Simulation,
    size_of_window,
    storage::{self, Folders},
    ui::Ui,
    viewer::{Mailbox, Screen},
};
use crate::{
    game::{Ambience, Mode, Progress, Stage},
    gpu::{Adapter, ValidationErrors},
    render::WindowRenderer,
    world::World,
};

pub(super) struct Launch {
    pub world: JoinHandle<Result<Arc<World>>>,
    pub progress: Option<Progress>,
    pub driver: Driver,
    pub options: WindowOptions,
}

pub(super) struct App {
    launch: Option<Launch>,
    proxy: EventLoopProxy<Request>,
    loading: Option<Loading>,
    running: Option<Running>,
    outcome: Option<Result<Outcome>>,
}

/// The window while the world is being built.
struct Loading {
    launch: Launch,
    renderer: WindowRenderer,
    window: Arc<Window>,
    ui: Ui,
    built: f32,
    /// Kept for the game, so that no key and no change of focus is lost.
    events: Vec<WindowEvent>,
}

impl Loading {
    fn open(event_loop: &ActiveEventLoop, launch: Launch) -> Result<Self> {
        let window = open_window(event_loop, launch.options.display.size)?;
        let renderer = launch.options.display.renderer_for(&window)?;
        window.request_redraw();
        Ok(Self { launch, renderer, window, ui: Ui::new(), built: 0.0, events: Vec::new() })
    }

    fn handle(&mut self, event: WindowEvent) {
        let Self { launch, renderer, window, ui, built, events } = self;
        match event {
            WindowEvent::RedrawRequested => {
                loading::show(renderer, ui, &launch.options, size_of_window(window), Step::World(*built))
            }
            _ => events.push(event),
        }
    }
}

struct Running {
    dispatcher: Dispatcher,
    render_thread: JoinHandle<Result<Presented>>,
    file_thread: JoinHandle<()>,
    validation: ValidationErrors,
}

impl App {
    pub fn new(launch: Launch, proxy: EventLoopProxy<Request>) -> Self {
        Self { launch: Some(launch), proxy, loading: None, running: None, outcome: None }
    }

    pub fn outcome(self) -> Result<Outcome> {
        self.outcome.context("the window never opened")?
    }

    fn or_exit<T>(&mut self, event_loop: &ActiveEventLoop, result: Result<T>) -> Option<T> {
        result.inspect_err(|_| event_loop.exit()).map_err(|error| self.outcome = Some(Err(error))).ok()
    }

    fn start(&self, Loading { launch, renderer, window, ui, events, .. }: Loading) -> Result<Running> {
        let Launch { world, progress, driver, options } = launch;
        let world = join(world)??;

        let (folders, is_saved) = (Folders::usual(), progress.is_none());
        let (shell, start) = restore(&folders, progress, &options, renderer.device().adapter());
        let shell = SharedShell::new(shell);
        let (errands, file_thread) = Errands::start(shell.clone())?;

        let (audio, is_in_vehicle) = (Audio::start(shell.lock().settings.volumes())?, Arc::new(AtomicBool::new(false)));
        gamepad::watch(self.proxy.clone())?;
        set_full_screen(&window, shell.lock().settings.full_screen);
        let mut autosave =
            is_saved.then(|| Autosave::new(start.clone(), shell.lock().scores, folders.clone(), errands.clone()));
        let (riding, listener, guard) = (is_in_vehicle.clone(), audio.clone(), EndsLoop(self.proxy.clone()));
        // The saved seed is the story's own; each launch deals the other modes another.
        let mut session = Session::new(world.clone(), if is_saved { Mode::Story } else { options.mode }, start, driver);
        if is_saved {
            session.switch(options.mode, new_game());
        }
        let (mut steps, failing_step, scoreboard) = (1.., options.failing_step, shell.clone());
        let (simulation, feed) = Simulation::start(session, options.shows_title, move |game, events| {
            let _held = &guard;
            assert!(steps.next() != failing_step, "a test has asked for this panic");
            scoreboard.lock().follow(game, is_saved);
            riding.store(game.is_in_vehicle(), Ordering::Relaxed);
            // Under a menu the wind and the sea go on, but no engine does.
            let ambience =
                events.map_or(Ambience { aircraft: None, car: None, ..game.ambience() }, |_| game.ambience());
            listener.hear(ambience, events.unwrap_or_default());
            autosave.iter_mut().for_each(|autosave| autosave.observe(game, events.is_none()));
        })?;

        let ((redraws, requests), validation) = (mpsc::channel(), renderer.device().validation_errors());
        let mailbox = Mailbox::default();
        let viewer = Screen::new(mailbox.clone());
        let mut dispatcher = Dispatcher {
            viewer: None,
            mailbox,
            window: window.clone(),
            simulation,
            redraws: Some(redraws),
            shell: shell.clone(),
            errands: errands.clone(),
            folders: folders.clone(),
            is_in_vehicle,
            audio,
            state: Default::default(),
        };
        let (stage, proxy, guard) = (Stage::new(world), self.proxy.clone(), EndsLoop(self.proxy.clone()));
        let equipment =
            Equipment { renderer, ui, stage, feed, viewer, shell, errands, folders, window, proxy, options };
        let render_thread = thread::Builder::new().name("render".into()).spawn(move || {
            let _held = guard;
            presenter::run(equipment, &requests)
        })?;
        events.into_iter().for_each(|event| dispatcher.handle(event));
        dispatcher.window.request_redraw();
        Ok(Running { dispatcher, render_thread, file_thread, validation })
    }
}

/// Loads the settings and, unless `progress` is given, the saved game.
fn restore(
    folders: &Folders,
    progress: Option<Progress>,
    options: &WindowOptions,
    adapter: &Adapter,
) -> (Shell, Progress) {
    let mut shell = Shell::default();
    // A quality on the command line means that someone has chosen, so nothing is scaled down for them.
    let first_settings =
        || if options.display.quality.is_none() { Settings::suited_to(adapter) } else { Settings::default() };
    shell.settings = storage::load(&folders.settings)
        .inspect_err(|error| shell.warn(error))
        .ok()
        .flatten()
        .unwrap_or_else(first_settings);
    if progress.is_none() {
        let scores = storage::load::<Scores>(&folders.progress).inspect_err(|error| shell.warn(error));
        shell.scores = scores.ok().flatten().unwrap_or_default();
    }
    let saved =
        progress.or_else(|| storage::load(&folders.progress).inspect_err(|error| shell.warn(error)).ok().flatten());
    (shell.quality_override, shell.has_begun) =
        (options.display.quality, saved.is_some() || (!options.shows_title && options.mode == Mode::Story));
    options.notice.into_iter().for_each(|notice| shell.notify(notice.into()));
    shell.menus.extend(options.shows_title.then_some((Menu::Title, 0)));
    (shell, saved.unwrap_or_else(new_game))
}

impl ApplicationHandler<Request> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            self.loading = self.or_exit(event_loop, Loading::open(event_loop, launch));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(running) = &mut self.running {
            running.dispatcher.handle(event);
        } else if let Some(loading) = &mut self.loading {
            loading.handle(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (Some(running), DeviceEvent::MouseMotion { delta: (x, y) }) = (&mut self.running, event) {
            running.dispatcher.mouse_moved(Vec2::new(x as f32, y as f32));
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        match request {
            Request::Redraw => self.running.iter().for_each(|running| running.dispatcher.window.request_redraw()),
            Request::Built(share @ ..1.0) => self.loading.iter_mut().for_each(|loading| {
                loading.built = share;
                loading.window.request_redraw();
            }),
            Request::Built(_) => {
                // In case the world is ready before the window.
                self.resumed(event_loop);
                let started = self.loading.take().map(|loading| self.start(loading));
                self.running = started.and_then(|started| self.or_exit(event_loop, started));
            }
            Request::Pad(event) => self.running.iter_mut().for_each(|running| running.dispatcher.handle_pad(event)),
            Request::Exit => event_loop.exit(),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let next = self.running.as_mut().and_then(|running| running.dispatcher.attend_viewer());
        event_loop.set_control_flow(next.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.loading = None;
        let Some(Running { dispatcher, render_thread, file_thread, validation }) = self.running.take() else { return };
        // The window must be dropped on this thread, so it is held until the others are gone.
        let Dispatcher { window: _window, simulation, redraws, errands, viewer, .. } = dispatcher;
        viewer.and_then(|viewer| viewer.rescue()).into_iter().for_each(|message| tracing::warn!("{message}"));
        drop((redraws, errands));
        let (session, presented) = (simulation.stop(), join(render_thread).flatten());
        self.outcome = Some(join(file_thread).and_then(|()| Ok(Outcome { session: session?, presented, validation })));
    }
}
