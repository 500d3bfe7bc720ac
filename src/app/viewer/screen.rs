//! The viewer's side of the render thread. The scene is drawn only when it has changed or has yet to settle; a
//! change to the interface alone is painted over the picture that is kept.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};

use anyhow::Result;
use glam::UVec2;

use crate::{
    formats::Document,
    render::{Quality, Show, WindowFrame, WindowRenderer},
    scene::{Overlay, Picture, Scene},
};

/// Temporal effects take this many frames to forget how things were.
const SETTLING_FRAMES: u32 = 20;

/// All that decides how the picture looks.
pub(super) struct SceneView {
    pub document: Arc<Document>,
    pub scene: Scene,
    /// Which model is posed, by which clip, at what time.
    pub moment: Option<(usize, usize, f32)>,
    pub show: Option<Show>,
    pub quality: Quality,
    pub size: UVec2,
}

impl SceneView {
    fn looks_like(&self, other: &Self) -> bool {
        let rest = |Self { scene, show, quality, size, .. }: &Self| {
            let grid = scene.actors.last().map(|it| (Arc::as_ptr(&it.mesh), it.transform));
            (scene.camera, scene.time, scene.scenery.as_ptr(), grid, *show, *quality, *size)
        };
        Arc::ptr_eq(&self.document, &other.document) && self.moment == other.moment && rest(self) == rest(other)
    }
}

pub(super) struct Frame {
    pub view: SceneView,
    /// Where the picture's top left corner lies in the window.
    pub corner: UVec2,
    pub window: UVec2,
    pub overlay: Overlay,
}

/// A picture to draw, and who waits for it.
struct Order {
    scene: Scene,
    size: UVec2,
    reply: mpsc::Sender<Result<Picture, String>>,
}

#[derive(Default)]
struct Letters {
    order: Option<Order>,
    frame: Option<Arc<Frame>>,
    problem: Option<String>,
}

/// Holds the latest frame while the viewer is open, and what went wrong in drawing it.
#[derive(Clone, Default)]
pub struct Mailbox(Arc<Mutex<Letters>>);

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Letters> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn post(&self, frame: Option<Frame>) {
        self.lock().frame = frame.map(Arc::new);
    }

    /// Waits for the render thread to draw it.
    pub(super) fn order_picture(&self, scene: Scene, size: UVec2) -> Result<Picture, String> {
        let (reply, answer) = mpsc::channel();
        self.lock().order = Some(Order { scene, size, reply });
        answer.recv().unwrap_or_else(|_| Err("the window has closed".into()))
    }

    pub(super) fn take_problem(&self) -> Option<String> {
        self.lock().problem.take()
    }
}

pub struct Screen {
    mailbox: Mailbox,
    shown: Option<Arc<Frame>>,
    frames_to_go: u32,
    /// What the device would not draw, so that it is not tried over and over.
    refused: Option<Arc<Document>>,
}

impl Screen {
    pub fn new(mailbox: Mailbox) -> Self {
        Self { mailbox, shown: None, frames_to_go: 0, refused: None }
    }

    /// None if the viewer is not open; otherwise whether there was anything to draw.
    pub fn draw(&mut self, renderer: &mut WindowRenderer) -> Result<Option<bool>> {
        let Some(frame) = self.mailbox.lock().frame.clone() else {
            self.shown = None;
            return Ok(None);
        };
        let SceneView { document, scene, show, quality, size, .. } = &frame.view;
        let order = self.mailbox.lock().order.take();
        if let Some(Order { scene, size, reply }) = order {
            let renderer = renderer.renderer_mut();
            renderer.set_render_scale(1.0);
            let picture = match show {
                Some(show) => renderer.render_buffer(&scene, size, *show),
                None => renderer.render(&scene, size),
            };
            let _ = reply.send(picture.map_err(|error| format!("cannot be drawn: {error}")));
            // The kept picture has been drawn over.
            self.shown = None;
        }
        let has_moved =
            renderer.needs_redraw() || self.shown.as_ref().is_none_or(|shown| !shown.view.looks_like(&frame.view));
        let is_new = self.shown.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, &frame));
        if !is_new && !has_moved && self.frames_to_go == 0 {
            return Ok(Some(false));
        }
        renderer.renderer_mut().set_quality(*quality)?;
        let is_software = renderer.device().adapter().is_software();
        // A processor has no time to spare: it shows the interface first, and a moving view at half the size.
        if is_software {
            renderer.finish()?;
        }
        // On Wayland, vsync would block for as long as the window is hidden. The main thread paces these frames anyway.
        renderer.set_vsync(!renderer.is_on_wayland());
        renderer.resize(frame.window);
        if renderer.wait_for_frame()?.is_none() {
            return Ok(Some(false));
        }
        let is_refused = self.refused.as_ref().is_some_and(|refused| Arc::ptr_eq(refused, document));
        if has_moved {
            self.frames_to_go = if is_software { SETTLING_FRAMES / 2 } else { SETTLING_FRAMES };
        }
        let looks_new = self.shown.as_ref().is_none_or(|shown| shown.overlay != frame.overlay);
        let is_due = has_moved || (self.frames_to_go > 0 && !(is_software && looks_new));
        self.frames_to_go -= u32::from(is_due);
        renderer.set_render_scale(if has_moved && is_software { 0.5 } else { 1.0 });
        let picture = if is_due && !is_refused { WindowFrame::new(scene) } else { WindowFrame::repeat() };
        let [whole, without_scene] = [picture.with_show(*show), WindowFrame::repeat()]
            .map(|it| it.with_viewport(frame.corner, *size).with_overlay(&frame.overlay));
        // A scene that is too much for the device must not take the unsaved work with it.
        if let Err(error) = renderer.draw(whole) {
            self.mailbox.lock().problem = Some(format!("The scene cannot be drawn: {error}"));
            self.refused = Some(document.clone());
            renderer.draw(without_scene)?;
        }
        self.shown = Some(frame);
        Ok(Some(true))
    }
}
