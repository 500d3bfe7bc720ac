//! The render thread: draws a frame each time the window asks for one.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use glam::UVec2;
use winit::{event_loop::EventLoopProxy, window::Window};

use super::{
    Request, WindowOptions,
    bindings::Action,
    errands::Errands,
    governor::Governor,
    shell::{SharedShell, Shell},
    simulation::Feed,
    storage::{Folders, time_stamp},
    ui::{Shown, Timings, Ui},
    viewer::Screen,
};
use crate::{
    formats,
    game::{Event, Snapshot, Stage},
    gpu::{Device, Swapchain},
    graph::FinishedFrame,
    render::{PICTURE_READBACK, Quality, Renderer, Statistics, WindowExtras},
    scene::Picture,
};

/// How long to rest when the window has no image to give.
const RETRY_DELAY: Duration = Duration::from_millis(20);

/// What the render thread is given.
pub(super) struct Equipment {
    pub device: Arc<Device>,
    pub renderer: Renderer,
    pub swapchain: Swapchain,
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
    ui: Ui,
    presented: Presented,
    started: Instant,
    last_frame: Instant,
    timings: Timings,
    statistics: Statistics,
    governor: Governor,
    /// The quality that pipelines have been made ready for.
    rehearsed: Option<Quality>,
    /// The frames in flight that hold a screenshot, with its size.
    screenshots: Vec<(u64, UVec2)>,
}

/// Each request is the window's size. Ends when they do, or after the number of frames asked for.
pub(super) fn run(with: Equipment, requests: &Receiver<UVec2>) -> Result<Presented> {
    let frame_time = with.options.max_fps.map_or(Duration::ZERO, |fps| Duration::from_secs(1) / fps);
    let (mut next_frame, most_frames) = (Instant::now(), with.options.frames.unwrap_or(u64::MAX));
    let mut presenter = Presenter {
        governor: Governor::new(with.device.adapter().is_software()),
        with,
        ui: Ui::new(),
        presented: Presented::default(),
        started: next_frame,
        last_frame: next_frame,
        timings: Timings::default(),
        statistics: Statistics::default(),
        rehearsed: None,
        screenshots: Vec::new(),
    };
    let mut size = UVec2::ZERO;
    while presenter.presented.frames < most_frames {
        match requests.recv_timeout(RETRY_DELAY * 10) {
            Ok(asked) => size = asked,
            // Wayland asks for no more frames until one has been shown, which a stale swapchain may not have done.
            Err(RecvTimeoutError::Timeout) if size != UVec2::ZERO && presenter.with.swapchain.is_stale() => {}
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        }
        thread::sleep(next_frame.saturating_duration_since(Instant::now()));
        next_frame = (next_frame + frame_time).max(Instant::now() + frame_time / 2);
        size = requests.try_iter().last().unwrap_or(size);
        if !presenter.draw(size)? {
            thread::sleep(RETRY_DELAY);
        }
        // The loop may be gone already.
        let _ = presenter.with.proxy.send_event(Request::Redraw);
    }
    let last_frames = presenter.with.renderer.finish()?;
    presenter.collect(last_frames);
    Ok(presenter.presented)
}

impl Presenter {
    /// Returns whether there was an image to draw to.
    fn draw(&mut self, window_size: UVec2) -> Result<bool> {
        let finished = self.with.renderer.make_room()?;
        self.collect(finished);
        let Equipment { viewer, device, renderer, swapchain, .. } = &mut self.with;
        if let Some(has_drawn) = viewer.draw(device, renderer, swapchain)? {
            return Ok(has_drawn);
        }
        let vsync = self.with.shell.lock().settings.vsync && !self.with.options.forbids_vsync;
        self.with.swapchain.set_vsync(vsync);
        let Some(image) = self.with.swapchain.acquire(window_size)? else { return Ok(false) };

        // After all the waiting, so that the frame shows the latest there is.
        let shell = {
            let mut shared = self.with.shell.lock();
            let copy = shared.clone();
            shared.requests.clear();
            shared.inspector_steps = 0;
            copy
        };
        let (moment, settings, size) = (self.set_stage(&shell), shell.effective(), image.image.desc.size);
        self.see_to_requests(&shell, &moment);
        self.timings.note_frame(std::mem::replace(&mut self.last_frame, Instant::now()).elapsed());
        let (scene, guidance) = (self.with.stage.scene(), moment.game.guidance());
        let overlay = self.ui.paint(
            size,
            &Shown {
                shell: &shell,
                guidance: &guidance,
                has_cheated: moment.game.has_cheated(),
                camera: &scene.camera,
                timings: &self.timings,
                statistics: &self.statistics,
            },
        );
        self.governor.fit(size.y);
        let scale = if settings.adapts_scale {
            self.governor.scale().min(settings.render_scale)
        } else {
            settings.render_scale
        };
        let extras = WindowExtras {
            overlay: &overlay,
            scene_size: (size * scale / 100).max(UVec2::ONE),
            takes_picture: shell.requests.contains(&Action::Screenshot),
            inspects: shell.shows_timings.then_some(shell.inspector_steps),
        };

        let Equipment { renderer, device, stage, .. } = &mut self.with;
        renderer.set_quality(device, settings.quality)?;
        let is_unready = self.rehearsed.replace(settings.quality) != Some(settings.quality);
        let pipelines = is_unready
            .then(|| renderer.rehearse(&stage.warm_up_scenes(), image.image.desc.format, &overlay))
            .transpose()?;
        let submission = renderer.draw_to_window(stage.scene(), &image, &extras)?;
        // After the frame's own, which are wanted first.
        pipelines.into_iter().for_each(|pipelines| renderer.build_ahead(pipelines));
        self.statistics = renderer.statistics(device, extras.scene_size, &submission);
        self.presented.late_pipelines += if is_unready { 0 } else { submission.new_pipelines };
        self.screenshots.extend(extras.takes_picture.then_some((submission.frame, extras.scene_size)));
        (self.presented.frames, self.presented.size) = (self.presented.frames + 1, size);
        // This makes Wayland hold back redraws while the window is hidden, and also pace them to the display.
        if cfg!(target_os = "linux") && vsync {
            self.with.window.pre_present_notify();
        }
        self.with.swapchain.present(image)?;
        Ok(true)
    }

    fn set_stage(&mut self, shell: &Shell) -> Snapshot {
        let Equipment { feed, stage, .. } = &mut self.with;
        for event in feed.events() {
            self.presented.footprints += u64::from(matches!(event, Event::Print(_)));
            stage.note(event);
        }
        let moment = feed.moment();
        stage.set_field_of_view(shell.settings.field_of_view as f32);
        if shell.is_at_title() {
            stage.show_title(&moment, self.started.elapsed().as_secs_f64())
        } else {
            stage.show(&moment)
        }
        moment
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

    fn collect(&mut self, frames: Vec<FinishedFrame>) {
        for mut frame in frames {
            let ceiling = self.with.shell.lock().settings.render_scale;
            self.governor.observe(frame.timings.iter().map(|pass| pass.1).sum(), ceiling);
            self.timings.note_passes(std::mem::take(&mut frame.timings));
            let Some((_, size)) = self.screenshots.extract_if(.., |(number, _)| *number == frame.frame).next() else {
                continue;
            };
            let folder = self.with.folders.pictures.clone();
            self.with.errands.run(move || {
                let pixels = frame.readback(PICTURE_READBACK).unwrap_or_default().as_chunks().0.to_vec();
                let path = folder.join(format!("skerry-{}.png", time_stamp()));
                formats::save_png(
                    &Picture::new("screenshot", size, pixels).context("the screenshot came back empty")?,
                    &path,
                )?;
                Ok(Some(format!("Screenshot saved to {}", path.display())))
            });
        }
    }
}
