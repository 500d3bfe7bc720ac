//! The render thread: draws a frame each time the window asks for one.

use std::{
    sync::{Arc, mpsc::Receiver},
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
    shell::{SharedShell, Shell},
    simulation::Feed,
    storage::{Folders, time_stamp},
    ui::{Shown, Ui},
    viewer::Screen,
};
use crate::{
    formats,
    game::{Event, Snapshot, Stage},
    gpu::{Device, Swapchain},
    graph::{FinishedFrame, Name},
    render::{PICTURE_READBACK, Renderer, WindowExtras},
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
    /// Of the last frame.
    pub size: UVec2,
}

struct Presenter {
    with: Equipment,
    ui: Ui,
    presented: Presented,
    started: Instant,
    last_frame: Instant,
    pass_times: Vec<(Name, Duration)>,
    /// The frames in flight that hold a screenshot, with its size.
    screenshots: Vec<(u64, UVec2)>,
}

/// Each request is the window's size. Ends when they do, or after the number of frames asked for.
pub(super) fn run(with: Equipment, requests: &Receiver<UVec2>) -> Result<Presented> {
    let frame_time = with.options.max_fps.map_or(Duration::ZERO, |fps| Duration::from_secs(1) / fps);
    let (mut next_frame, most_frames) = (Instant::now(), with.options.frames.unwrap_or(u64::MAX));
    let mut presenter = Presenter {
        with,
        ui: Ui::new(),
        presented: Presented::default(),
        started: next_frame,
        last_frame: next_frame,
        pass_times: Vec::new(),
        screenshots: Vec::new(),
    };
    while presenter.presented.frames < most_frames {
        let Ok(size) = requests.recv() else { break };
        thread::sleep(next_frame.saturating_duration_since(Instant::now()));
        next_frame = (next_frame + frame_time).max(Instant::now() + frame_time / 2);
        if !presenter.draw(requests.try_iter().last().unwrap_or(size))? {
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
            copy
        };
        let (moment, settings, size) = (self.set_stage(&shell), shell.effective(), image.image.desc.size);
        self.see_to_requests(&shell, &moment);
        let frame_time = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        let (scene, guidance) = (self.with.stage.scene(), moment.game.guidance());
        let overlay = self.ui.paint(
            size,
            &Shown {
                shell: &shell,
                guidance: &guidance,
                has_cheated: moment.game.has_cheated(),
                camera: &scene.camera,
                frame_time,
                pass_times: &self.pass_times,
            },
        );
        let extras = WindowExtras {
            overlay,
            scene_size: settings.scene_size(size),
            takes_picture: shell.requests.contains(&Action::Screenshot),
        };

        self.with.renderer.set_quality(&self.with.device, settings.quality)?;
        let submission = self.with.renderer.draw_to_window(scene, &image, &extras)?;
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
            self.pass_times = std::mem::take(&mut frame.timings);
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
