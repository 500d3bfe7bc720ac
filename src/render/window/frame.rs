//! What one frame in a window holds.

use glam::{UVec2, Vec2};

use crate::{
    render::settings::Show,
    scene::{Overlay, Scene},
};

/// A scene, and what is drawn in the window besides. A `&Scene` converts into one.
#[derive(Clone, Copy)]
pub struct WindowFrame<'a> {
    pub(super) scene: Option<&'a Scene>,
    pub(super) overlay: Option<&'a Overlay>,
    pub(super) viewport: Option<[UVec2; 2]>,
    pub(super) show: Option<Show>,
    pub(super) screenshot: bool,
    pub(super) inspector: Option<i32>,
}

impl<'a> WindowFrame<'a> {
    /// Fills the window with `scene`.
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene: Some(scene), ..Self::repeat() }
    }

    /// Draws no scene, and shows again what was last drawn [in a viewport](Self::with_viewport), or else black. An
    /// editor can so repaint its overlay at next to no cost.
    pub fn repeat() -> Self {
        Self { scene: None, overlay: None, viewport: None, show: None, screenshot: false, inspector: None }
    }

    /// Draws `overlay` over the whole window, at its full resolution.
    #[must_use]
    pub fn with_overlay(self, overlay: &'a Overlay) -> Self {
        Self { overlay: Some(overlay), ..self }
    }

    /// Confines the scene to `size` pixels from `corner`, the top left one. The rest is black.
    #[must_use]
    pub fn with_viewport(self, corner: UVec2, size: UVec2) -> Self {
        Self { viewport: Some([corner, size]), ..self }
    }

    /// Draws one of the frame's buffers in place of the picture.
    #[must_use]
    pub fn with_show(self, show: impl Into<Option<Show>>) -> Self {
        Self { show: show.into(), ..self }
    }

    /// Reads the scene back, without the overlay, for [`WindowRenderer::take_screenshots`](super::WindowRenderer::take_screenshots).
    #[must_use]
    pub fn with_screenshot(self, screenshot: bool) -> Self {
        Self { screenshot, ..self }
    }

    /// Moves this many steps through the frame graph's images and buffers, and shows the one that it comes to.
    /// Zero stays on the same one, and `None` goes back to the picture.
    #[must_use]
    pub fn with_inspector(self, steps: impl Into<Option<i32>>) -> Self {
        Self { inspector: steps.into(), ..self }
    }

    /// The corner and size of the scene's part of a window, as shares of it.
    pub(super) fn area(&self, window: UVec2) -> [Vec2; 2] {
        self.viewport.map_or([Vec2::ZERO, Vec2::ONE], |it| it.map(|it| it.as_vec2() / window.max(UVec2::ONE).as_vec2()))
    }
}

impl<'a> From<&'a Scene> for WindowFrame<'a> {
    fn from(scene: &'a Scene) -> Self {
        Self::new(scene)
    }
}
