//! The viewer's side of the render thread. The scene is drawn only when it has changed or has yet to settle; a
//! change to the interface alone is painted over the picture that is kept.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use glam::UVec2;

use crate::{
    formats::Document,
    gpu::{Device, Swapchain},
    render::{Inset, Quality, Renderer, Show},
    scene::{Overlay, Scene},
};

/// Temporal effects take this many frames to forget how things were.
const SETTLING_FRAMES: u32 = 20;

/// All that decides how the picture looks.
pub(super) struct SceneView {
    pub document: Arc<Document>,
    pub scene: Scene,
    pub show: Option<Show>,
    pub quality: Quality,
    pub size: UVec2,
}

impl SceneView {
    fn looks_like(&self, other: &Self) -> bool {
        let rest = |Self { scene, show, quality, size, .. }: &Self| {
            (scene.camera, scene.time, scene.actors.first().map(|floor| floor.transform), *show, *quality, *size)
        };
        Arc::ptr_eq(&self.document, &other.document) && rest(self) == rest(other)
    }
}

pub(super) struct Frame {
    pub view: SceneView,
    /// Where the picture's top left corner lies in the window.
    pub corner: UVec2,
    pub window: UVec2,
    pub overlay: Overlay,
}

#[derive(Default)]
struct Letters {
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
    scene_size: UVec2,
}

impl Screen {
    pub fn new(mailbox: Mailbox) -> Self {
        Self { mailbox, shown: None, frames_to_go: 0, refused: None, scene_size: UVec2::ONE }
    }

    /// None if the viewer is not open; otherwise whether there was anything to draw.
    pub fn draw(
        &mut self,
        device: &Arc<Device>,
        renderer: &mut Renderer,
        swapchain: &mut Swapchain,
    ) -> Result<Option<bool>> {
        let Some(frame) = self.mailbox.lock().frame.clone() else {
            self.shown = None;
            return Ok(None);
        };
        let SceneView { document, scene, show, quality, size } = &frame.view;
        let has_moved = self.shown.as_ref().is_none_or(|shown| !shown.view.looks_like(&frame.view));
        let is_new = self.shown.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, &frame));
        if !is_new && self.frames_to_go == 0 {
            return Ok(Some(false));
        }
        renderer.set_quality(device, *quality)?;
        let is_software = device.adapter().is_software();
        // A processor has no time to spare: it shows the interface first, and a moving view at half the size.
        match is_software {
            true => drop(renderer.finish()?),
            false => drop(renderer.make_room()?),
        }
        // On Wayland, vsync would block for as long as the window is hidden. The main thread paces these frames anyway.
        swapchain.set_vsync(!swapchain.is_on_wayland());
        let Some(image) = swapchain.acquire(frame.window)? else { return Ok(Some(false)) };
        let is_refused = self.refused.as_ref().is_some_and(|refused| Arc::ptr_eq(refused, document));
        if has_moved {
            self.frames_to_go = if is_software { SETTLING_FRAMES / 2 } else { SETTLING_FRAMES };
        }
        let looks_new = self.shown.as_ref().is_none_or(|shown| shown.overlay.corners != frame.overlay.corners);
        let is_due = has_moved || (self.frames_to_go > 0 && !(is_software && looks_new));
        if is_due {
            self.frames_to_go -= 1;
            self.scene_size = if has_moved && is_software { (size + 1) / 2 } else { *size };
        }
        let area = [frame.corner, *size].map(|it| it.as_vec2() / frame.window.max(UVec2::ONE).as_vec2());
        let mut inset = Inset { scene: (is_due && !is_refused).then_some((scene, *show)), size: self.scene_size, area };
        // A scene that is too much for the device must not take the unsaved work with it.
        if let Err(error) = renderer.draw_inset(&inset, &image, &frame.overlay) {
            self.mailbox.lock().problem = Some(format!("The scene cannot be drawn: {error}"));
            (self.refused, inset.scene) = (Some(document.clone()), None);
            renderer.draw_inset(&inset, &image, &frame.overlay)?;
        }
        swapchain.present(image)?;
        self.shown = Some(frame);
        Ok(Some(true))
    }
}
