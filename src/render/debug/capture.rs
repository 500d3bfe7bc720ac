//! Has RenderDoc capture one frame, in a window or offscreen.

use std::ptr::null;

use crate::gpu;

#[cfg(not(target_os = "macos"))]
type RenderDoc = renderdoc::RenderDoc<renderdoc::V110>;

/// There is no RenderDoc for macOS, and its crate does not build there.
#[cfg(target_os = "macos")]
enum RenderDoc {}

#[cfg(target_os = "macos")]
impl RenderDoc {
    fn new() -> Result<Self, ()> {
        Err(())
    }

    fn trigger_capture(&mut self) {}

    fn start_frame_capture(&mut self, _: *const (), _: *const ()) {}

    fn end_frame_capture(&mut self, _: *const (), _: *const ()) {}
}

/// Whether the program was started from RenderDoc.
pub fn is_under_renderdoc() -> bool {
    RenderDoc::new().is_ok()
}

/// Has RenderDoc capture the next frame that is presented to a window. Returns whether it is there to do so.
pub fn capture_next_frame() -> bool {
    RenderDoc::new().map(|mut renderdoc| renderdoc.trigger_capture()).is_ok()
}

pub struct Capture {
    /// Counted from 1.
    wanted: u64,
    begun: u64,
    is_open: bool,
}

impl Capture {
    pub fn of_frame(wanted: u64) -> gpu::Result<Self> {
        let problem = "needs RenderDoc; launch the program from it, or through `renderdoccmd capture -w`".into();
        RenderDoc::new().map_err(|_| gpu::Error::Resource { name: "capture".into(), problem })?;
        Ok(Self { wanted, begun: 0, is_open: false })
    }

    /// A frame lasts until the next begins, so that its capture takes in its presentation.
    pub fn begin_frame(&mut self) {
        self.end();
        self.begun += 1;
        if let Some(mut renderdoc) = (self.begun == self.wanted).then(RenderDoc::new).and_then(Result::ok) {
            renderdoc.start_frame_capture(null(), null());
            self.is_open = true;
        }
    }

    fn end(&mut self) {
        if let Some(mut renderdoc) = std::mem::take(&mut self.is_open).then(RenderDoc::new).and_then(Result::ok) {
            renderdoc.end_frame_capture(null(), null());
        }
    }
}

impl Drop for Capture {
    fn drop(&mut self) {
        self.end();
        if self.begun < self.wanted {
            tracing::warn!("frame {} was not captured: the last was frame {}", self.wanted, self.begun);
        }
    }
}
