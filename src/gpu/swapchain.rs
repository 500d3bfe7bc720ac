//! The images of a window, rebuilt whenever they no longer fit it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use ash::{khr, vk};
use glam::UVec2;

use super::{Context, Device, Error, Image, ImageDesc, Result, Site, Surface, commands::Commands, lock, owned::Owned};

/// A hidden window may never hand out an image, and the caller must get to look at its messages.
const ACQUIRE_TIMEOUT_NS: u64 = 250_000_000;

pub(crate) struct Swapchain {
    device: Arc<Device>,
    functions: khr::swapchain::Device,
    raw: vk::SwapchainKHR,
    /// Each image with the semaphore that its presentation waits on. Only acquiring that image again
    /// proves that the wait is over, so these cannot belong to frames in flight.
    images: Vec<(Arc<Image>, Owned<vk::Semaphore>)>,
    /// Used in turn. There are more than frames in flight, so the oldest has been waited on.
    acquire_semaphores: Vec<Owned<vk::Semaphore>>,
    acquisitions: usize,
    /// Until it is presented.
    held: Option<AcquiredImage>,
    /// The window size that the images were made for; none when they must be rebuilt.
    built_for: Option<UVec2>,
    vsync: bool,
    surface: Surface,
}

/// A swapchain image that one frame must draw to and then present.
#[derive(Clone)]
pub(crate) struct AcquiredImage {
    pub image: Arc<Image>,
    acquired: vk::Semaphore,
    has_been_waited_for: Arc<AtomicBool>,
    pub(super) drawn: vk::Semaphore,
    index: u32,
}

impl AcquiredImage {
    /// The stage by which the image's first barrier follows the wait for it.
    pub const READY_STAGE: vk::PipelineStageFlags2 = vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT;

    /// The whole frame waits, or the display's pace would show in the time of whichever pass draws first.
    pub(super) fn wait(&self) -> vk::SemaphoreSubmitInfo<'static> {
        vk::SemaphoreSubmitInfo::default().semaphore(self.acquired).stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
    }

    pub(super) fn note_waited(&self) {
        self.has_been_waited_for.store(true, Ordering::Relaxed);
    }
}

impl Swapchain {
    pub fn new(device: &Arc<Device>, surface: Surface, frames_in_flight: usize, vsync: bool) -> Result<Self> {
        let acquire_semaphores = (0..=frames_in_flight).map(|index| semaphore(device, &format!("acquire {index}")));
        Ok(Self {
            device: device.clone(),
            functions: khr::swapchain::Device::new(&device.instance.raw, &device.raw),
            raw: vk::SwapchainKHR::null(),
            images: Vec::new(),
            acquire_semaphores: acquire_semaphores.collect::<Result<_>>()?,
            acquisitions: 0,
            held: None,
            built_for: None,
            vsync,
            surface,
        })
    }

    pub fn is_on_wayland(&self) -> bool {
        self.surface.is_on_wayland
    }

    /// The format that its images have, or will have.
    pub fn format(&self) -> Result<vk::Format> {
        Ok(self.surface.offer(self.device.adapter().raw)?.format().ok_or_else(no_format)?.format)
    }

    /// Whether the images must be rebuilt.
    pub fn is_stale(&self) -> bool {
        self.built_for.is_none()
    }

    /// Takes effect at the next [`Self::acquire`].
    pub fn set_vsync(&mut self, vsync: bool) {
        if std::mem::replace(&mut self.vsync, vsync) != vsync {
            self.built_for = None;
        }
    }

    /// The next image, or none if this frame must be skipped: the window has no area, is hidden or has just changed.
    /// It is the same image until that is presented.
    pub fn acquire(&mut self, window_size: UVec2) -> Result<Option<AcquiredImage>> {
        if self.held.is_some() {
            return Ok(self.held.clone());
        }
        if self.built_for != Some(window_size) && !self.rebuild(window_size)? {
            return Ok(None);
        }
        let acquired = self.acquire_semaphores[self.acquisitions % self.acquire_semaphores.len()].raw;
        // SAFETY: the semaphore is unsignalled, and the frame that last waited on it has finished.
        let outcome = self.device.faults.check(Site::Acquire).and_then(|()| unsafe {
            self.functions.acquire_next_image(self.raw, ACQUIRE_TIMEOUT_NS, acquired, vk::Fence::null())
        });
        let (index, is_suboptimal) = match outcome {
            // These acquire nothing and signal nothing.
            Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => return Ok(None),
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                self.built_for = None;
                return Ok(None);
            }
            outcome => outcome.during("acquire the window's next image")?,
        };
        // A suboptimal image is acquired all the same, so it is presented before the rebuild.
        self.built_for.take_if(|_| is_suboptimal);
        self.acquisitions += 1;
        let (image, drawn) = &self.images[index as usize];
        let has_been_waited_for = Arc::default();
        self.held =
            Some(AcquiredImage { image: image.clone(), acquired, has_been_waited_for, drawn: drawn.raw, index });
        Ok(self.held.clone())
    }

    /// Shows an image whose frame has been submitted.
    pub fn present(&mut self, image: AcquiredImage) -> Result<()> {
        let (waits, swapchains, indices) = ([image.drawn], [self.raw], [image.index]);
        let info =
            vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&swapchains).image_indices(&indices);
        self.held = None;
        let queue = lock(&self.device.queue);
        // SAFETY: the lock gives us the queue; the frame signals the semaphore and leaves the image presentable.
        let outcome = unsafe { self.functions.queue_present(*queue, &info) };
        match self.device.faults.check(Site::Present).and(outcome) {
            Ok(true) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.built_for = None,
            outcome => drop(outcome.during("present a frame")?),
        }
        Ok(())
    }

    /// Returns whether there are images to draw to.
    fn rebuild(&mut self, window_size: UVec2) -> Result<bool> {
        self.built_for = None;
        // Core Vulkan has no finer way to learn that presentation has let go of the old images.
        self.device.wait_idle()?;
        let offer = self.surface.offer(self.device.adapter().raw)?;
        let Some(size) = offer.size(window_size) else { return Ok(false) };
        self.device.adapter().check_picture_size("window", size)?;
        let format = offer.format().ok_or_else(no_format)?;
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface.raw)
            .min_image_count(offer.image_count(self.vsync))
            .image_format(format.format)
            .image_color_space(format.color_space)
            .image_extent(vk::Extent2D { width: size.x, height: size.y })
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(offer.capabilities.current_transform)
            .composite_alpha(offer.composite_alpha())
            .present_mode(offer.present_mode(self.vsync))
            .clipped(true)
            .old_swapchain(self.raw);
        // SAFETY: every setting is one that the surface has just offered.
        let created = self
            .device
            .faults
            .check(Site::Swapchain)
            .and_then(|()| unsafe { self.functions.create_swapchain(&info, None) });
        // The old swapchain is retired even if the new one failed.
        self.destroy();
        self.raw = match created {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => return Ok(false),
            created => created.during("create the swapchain")?,
        };
        // SAFETY: a plain query.
        let images = unsafe { self.functions.get_swapchain_images(self.raw) }.during("list the swapchain's images")?;
        for (index, raw) in images.into_iter().enumerate() {
            let name = format!("swapchain {index}");
            self.device.name(raw, &name);
            let image = Image::borrowed(&self.device, &name, ImageDesc::new(size, format.format), raw);
            self.images.push((Arc::new(image), semaphore(&self.device, &format!("{name} drawn"))?));
        }
        self.built_for = Some(window_size);
        Ok(true)
    }

    /// After a frame that failed, its image's semaphore has a signal coming, and cannot be destroyed before that.
    fn wait_for_abandoned_image(&mut self) -> Result<()> {
        let Some(image) = self.held.take().filter(|it| !it.has_been_waited_for.load(Ordering::Relaxed)) else {
            return Ok(());
        };
        let commands = Commands::new(&self.device, "abandoned image")?;
        // SAFETY: the command buffer is fresh and stays empty.
        unsafe { commands.begin().and_then(|_| commands.submit(&[image.wait()], None)) }.map(drop)
    }

    /// The device must be idle.
    fn destroy(&mut self) {
        self.images.clear();
        // SAFETY: nothing is using the swapchain, and a null handle is allowed.
        unsafe { self.functions.destroy_swapchain(std::mem::take(&mut self.raw), None) }
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        // A lost device has stopped too.
        let _ = (self.wait_for_abandoned_image(), self.device.wait_idle());
        self.destroy();
    }
}

fn no_format() -> Error {
    Error::NoDevice("the window offers no sRGB format".into())
}

fn semaphore(device: &Arc<Device>, name: &str) -> Result<Owned<vk::Semaphore>> {
    // SAFETY: a plain creation.
    Owned::new(device, name, unsafe { device.raw.create_semaphore(&Default::default(), None) })
}
