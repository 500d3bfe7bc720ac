//! The render thread: draws a frame each time the window asks for one.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use anyhow::Result;
use glam::UVec2;
use winit::{event_loop::EventLoopProxy, window::Window};

use super::{
    Request, WindowOptions,
    bindings::Action,
    errands::Errands,
    governor::Governor,
    loading::{self, Step},
    photo,
    shell::{SharedShell, Shell},
    simulation::Feed,
    storage::{Folders, time_stamp},
    ui::{Shown, Timings, Ui},
    viewer::Screen,
};
use crate::{
    formats,
    game::{Event, Snapshot, Stage},
    graph::Queries,
    render::{Quality, WindowFrame, WindowRenderer},
};

/// How long to rest when the window has no image to give.
const RETRY_DELAY: Duration = Duration::from_millis(20);

/// What the render thread is given.
pub(super) struct Equipment {
    pub renderer: WindowRenderer,
    pub ui: Ui,
    pub stage: Stage,
    pub feed: Feed,
    /// Draws in the game's place while the viewer is open.
    pub viewer: Screen,
    pub shell: SharedShell,
    pub errands: Errands,
    pub folders: Folders,
    pub window: Arc<Window>,
    pub proxy: EventLoopProxy<Request>,
    pub options: WindowOptions,
}

#[derive(Default)]
pub struct Presented {
    pub frames: u64,
    /// Those that have reached a presented frame.
    pub footprints: u64,
    /// Pipelines that a frame after the first had to wait for.
    pub late_pipelines: usize,
    /// Of the last frame.
    pub size: UVec2,
}

struct Presenter {
    with: Equipment,
    presented: Presented,
    started: Instant,
    last_frame: Instant,
    timings: Timings,
    governor: Governor,
    has_loaded: bool,
    /// The quality that pipelines have been made ready for.
    warmed_up: Option<Quality>,
    /// The thread of photo mode's latest picture, which can take minutes on a software driver.
    picture: Option<JoinHandle<()>>,
}

/// Each request is the window's size. Ends when they do, or after the number of frames asked for.
pub(super) fn run(with: Equipment, requests: &Receiver<UVec2>) -> Result<Presented> {
    let mut presenter = Presenter {
        governor: Governor::new(with.renderer.device().adapter().is_software()),
        with,
        presented: Presented::default(),
        started: Instant::now(),
        last_frame: Instant::now(),
        timings: Timings::default(),
        has_loaded: false,
        warmed_up: None,
        picture: None,
    };
    let served = presenter.serve(requests);
    presenter.picture.map(super::join).transpose()?;
    served.map(|()| presenter.presented)
}

impl Presenter {
    fn serve(&mut self, requests: &Receiver<UVec2>) -> Result<()> {
        let frame_time = self.with.options.max_fps.map_or(Duration::ZERO, |fps| Duration::from_secs(1) / fps);
        let (mut next_frame, most_frames) = (Instant::now(), self.with.options.frames.unwrap_or(u64::MAX));
        let mut size = UVec2::ZERO;
        while self.presented.frames < most_frames {
            match requests.recv_timeout(RETRY_DELAY * 10) {
                Ok(asked) => size = asked,
                // Wayland asks for no more frames until one has been shown, which a stale swapchain may not have done.
                Err(RecvTimeoutError::Timeout) if size != UVec2::ZERO && self.with.renderer.needs_redraw() => {}
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => break,
            }
            thread::sleep(next_frame.saturating_duration_since(Instant::now()));
            next_frame = (next_frame + frame_time).max(Instant::now() + frame_time / 2);
            size = requests.try_iter().last().unwrap_or(size);
            if !self.draw(size)? {
                thread::sleep(RETRY_DELAY);
            }
            // The loop may be gone already.
            let _ = self.with.proxy.send_event(Request::Redraw);
        }
        self.with.renderer.finish()?;
        self.collect();
        Ok(())
    }

    /// Returns whether there was an image to draw to.
    fn draw(&mut self, window_size: UVec2) -> Result<bool> {
        if let Some(has_drawn) = self.with.viewer.draw(&mut self.with.renderer)? {
            return Ok(has_drawn);
        }
        let vsync = self.with.shell.lock().settings.vsync && !self.with.options.forbids_vsync;
        self.with.renderer.set_vsync(vsync);
        if !std::mem::replace(&mut self.has_loaded, true) {
            self.load(window_size)?;
        }
        self.with.renderer.resize(window_size);
        let size = self.with.renderer.wait_for_frame()?;
        self.collect();
        let Some(size) = size else { return Ok(false) };

        // After all the waiting, so that the frame shows the latest there is.
        let shell = {
            let mut shared = self.with.shell.lock();
            let copy = shared.clone();
            shared.requests.clear();
            (shared.inspector_steps, shared.wants_picture) = (0, false);
            copy
        };
        let (moment, settings) = (self.set_stage(&shell), shell.effective());
        self.see_to_requests(&shell, &moment);
        if let Some(photo) = shell.photo().filter(|_| shell.wants_picture) {
            self.take_picture(photo.size_for(size))?;
        }
        self.timings.note_frame(std::mem::replace(&mut self.last_frame, Instant::now()).elapsed());
        let (scene, guidance) = (self.with.stage.scene(), moment.game.guidance());
        let overlay = self.with.ui.paint(
            size,
            &Shown {
                shell: &shell,
                guidance: &guidance,
                game: &moment.game,
                camera: &scene.camera,
                timings: &self.timings,
                statistics: self.with.renderer.renderer().statistics(),
            },
        );
        self.governor.fit(size.y);
        let scale = if settings.adapts_scale {
            self.governor.scale().min(settings.render_scale)
        } else {
            settings.render_scale
        };

        let Equipment { renderer, stage, window, .. } = &mut self.with;
        renderer.set_render_scale(scale as f32 / 100.0);
        renderer.renderer_mut().set_quality(settings.quality)?;
        renderer.renderer_mut().set_queries(if shell.shows_timings { Queries::PassCounts } else { Queries::FrameTime });
        let is_cold = self.warmed_up.replace(settings.quality) != Some(settings.quality);
        if is_cold {
            renderer.renderer_mut().warm_up(&stage.warm_up_scenes())?;
        }
        // This makes Wayland hold back redraws while the window is hidden, and also pace them to the display.
        if cfg!(target_os = "linux") && vsync {
            window.pre_present_notify();
        }
        let frame = WindowFrame::new(stage.scene())
            .with_overlay(&overlay)
            .with_screenshot(shell.requests.contains(&Action::Screenshot))
            .with_inspector(shell.shows_timings.then_some(shell.inspector_steps));
        let Some(submission) = renderer.draw(frame)? else { return Ok(false) };
        self.presented.late_pipelines += if is_cold { 0 } else { submission.new_pipelines };
        (self.presented.frames, self.presented.size) = (self.presented.frames + 1, size);
        Ok(true)
    }

    /// Does the uploads that the first frame would, between two steps of the loading screen.
    fn load(&mut self, size: UVec2) -> Result<()> {
        let shell = self.with.shell.lock().clone();
        self.set_stage(&shell);
        let Equipment { renderer, ui, stage, options, .. } = &mut self.with;
        renderer.renderer_mut().set_quality(shell.effective().quality)?;
        loading::show(renderer, ui, options, size, Step::Uploads);
        // Unlike a warm-up, this sets no thread to work on pipelines that the first frame can do without.
        renderer.renderer_mut().cold_pipelines(stage.scene(), UVec2::new(64, 36))?;
        loading::show(renderer, ui, options, size, Step::Shaders);
        // Their times would mislead the governor.
        renderer.finish()?;
        renderer.take_finished();
        Ok(())
    }

    fn set_stage(&mut self, shell: &Shell) -> Snapshot {
        let Equipment { feed, stage, .. } = &mut self.with;
        for event in feed.events() {
            self.presented.footprints += u64::from(matches!(event, Event::Print(_)));
            stage.note(event);
        }
        let moment = feed.moment();
        stage.set_field_of_view(shell.settings.field_of_view as f32);
        (stage.conditions, stage.depth_of_field) = (None, None);
        stage.brightness = 1.5 * (shell.settings.brightness as f32 / 100.0).log2();
        shell.photo().into_iter().for_each(|photo| photo.set(stage));
        if shell.is_at_title() {
            stage.show_title(&moment, self.started.elapsed().as_secs_f64())
        } else {
            stage.show(&moment)
        }
        moment
    }

    fn take_picture(&mut self, size: UVec2) -> Result<()> {
        let Equipment { renderer, stage, shell, folders, .. } = &self.with;
        if self.picture.as_ref().is_some_and(|thread| !thread.is_finished()) {
            shell.lock().notify("The last picture is still being taken".into());
            return Ok(());
        }
        shell.lock().notify(format!("Taking a picture of {} by {}…", size.x, size.y));
        let (device, scene, folder, shell) =
            (renderer.device().clone(), stage.scene().clone(), folders.pictures.clone(), shell.clone());
        let take = move || match photo::take(&device, &scene, size, folder) {
            Ok(message) => shell.lock().notify(message),
            Err(error) => shell.lock().warn(&error),
        };
        let last = self.picture.replace(thread::Builder::new().name("picture".into()).spawn(take)?);
        last.map_or(Ok(()), super::join)
    }

    fn see_to_requests(&self, shell: &Shell, moment: &Snapshot) {
        if shell.requests.contains(&Action::Export) {
            let (objects, folder) = (self.with.stage.aircraft(moment), self.with.folders.exports.clone());
            self.with.errands.run(move || {
                let path = folder.join(format!("aircraft-{}.obj", time_stamp()));
                formats::save_obj(&objects, &path)?;
                Ok(Some(format!("Aircraft exported to {}", path.display())))
            });
        }
        if shell.requests.contains(&Action::Capture) {
            self.with.shell.lock().notify(super::capture_next_frame().into());
        }
    }

    fn collect(&mut self) {
        for frame in self.with.renderer.take_finished() {
            let ceiling = self.with.shell.lock().settings.render_scale;
            self.governor.observe(frame.device_time, ceiling);
            self.timings.note_finished(frame);
        }
        for screenshot in self.with.renderer.take_screenshots() {
            let folder = self.with.folders.pictures.clone();
            self.with.errands.run(move || {
                let path = folder.join(format!("skerry-{}.png", time_stamp()));
                formats::save_png(&screenshot, &path)?;
                Ok(Some(format!("Screenshot saved to {}", path.display())))
            });
        }
    }
}
