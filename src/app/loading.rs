//! What is on screen while the world is built and the renderer is made ready.

use std::{
    sync::Arc,
    thread::{self, JoinHandle},
};

use anyhow::Result;
use glam::UVec2;
use winit::event_loop::EventLoopProxy;

use super::{Request, WindowOptions, ui::Ui};
use crate::{
    render::{WindowFrame, WindowRenderer},
    world::World,
};

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// With the share of it that is done.
    World(f32),
    Uploads,
    Shaders,
}

/// Starts at once, so that it goes on while the window and the device are opened.
pub(super) fn build_world(proxy: EventLoopProxy<Request>) -> Result<JoinHandle<Result<Arc<World>>>> {
    struct Reporter(EventLoopProxy<Request>);

    impl Drop for Reporter {
        fn drop(&mut self) {
            // The loop may be gone already.
            let _ = self.0.send_event(Request::Built(1.0));
        }
    }

    let reporter = Reporter(proxy);
    let build = move || Ok(Arc::new(World::reporting(|share| _ = reporter.0.send_event(Request::Built(share)))?));
    Ok(thread::Builder::new().name("world".into()).spawn(build)?)
}

/// Draws the loading screen. A fault is left for the game's first frame to meet, when there is a session to save.
pub(super) fn show(renderer: &mut WindowRenderer, ui: &mut Ui, options: &WindowOptions, size: UVec2, step: Step) {
    // The frame to capture is counted from the game's first.
    if options.display.renderer.capture.is_some() || size.min_element() == 0 {
        return;
    }
    let (label, share) = match step {
        Step::World(share) => ("Building the islands", 0.03 + 0.32 * share),
        Step::Uploads => ("Preparing models and textures", 0.35),
        Step::Shaders => ("Compiling shaders", 0.6),
    };
    renderer.resize(size);
    let overlay = ui.paint_loading(size, label, share);
    if let Err(error) = renderer.draw(WindowFrame::repeat().with_overlay(&overlay)) {
        tracing::debug!("the loading screen is not shown: {error}");
    }
}
