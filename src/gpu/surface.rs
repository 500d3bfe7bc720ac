//! A window's surface, and the swapchain settings that follow from what it offers.

use std::{any::Any, ffi::c_char, sync::Arc};

use ash::{khr, vk};
use glam::UVec2;
use raw_window_handle::{HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle};

use super::{Context, Error, Format, Result, instance::Instance};

pub(crate) struct Surface {
    pub(super) raw: vk::SurfaceKHR,
    pub(super) is_on_wayland: bool,
    functions: khr::surface::Instance,
    _instance: Arc<Instance>,
    _window: Arc<dyn Any + Send + Sync>,
}

/// What a surface can do on one device.
pub(super) struct Offer {
    pub capabilities: vk::SurfaceCapabilitiesKHR,
    pub formats: Vec<vk::SurfaceFormatKHR>,
    pub present_modes: Vec<vk::PresentModeKHR>,
}

fn no_handle(error: HandleError) -> Error {
    Error::NoDevice(format!("the window cannot be drawn to: {error}"))
}

impl Surface {
    pub(super) fn extensions_for(window: &impl HasDisplayHandle) -> Result<&'static [*const c_char]> {
        let display = window.display_handle().map_err(no_handle)?;
        ash_window::enumerate_required_extensions(display.as_raw()).during("support this kind of display")
    }

    pub(super) fn new<W>(instance: Arc<Instance>, window: Arc<W>) -> Result<Self>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        let display = window.display_handle().map_err(no_handle)?.as_raw();
        let handle = window.window_handle().map_err(no_handle)?.as_raw();
        // SAFETY: the surface holds the window and the instance, so both outlive it.
        let raw = unsafe { ash_window::create_surface(&instance.entry, &instance.raw, display, handle, None) };
        Ok(Self {
            raw: raw.during("create the window's surface")?,
            is_on_wayland: matches!(display, RawDisplayHandle::Wayland(_)),
            functions: khr::surface::Instance::new(&instance.entry, &instance.raw),
            _instance: instance,
            _window: window,
        })
    }

    pub(super) fn is_served_by(&self, device: vk::PhysicalDevice, queue_family: u32) -> bool {
        // SAFETY: a plain query.
        unsafe { self.functions.get_physical_device_surface_support(device, queue_family, self.raw) }.unwrap_or(false)
    }

    pub(super) fn offer(&self, device: vk::PhysicalDevice) -> Result<Offer> {
        let action = "query the window's surface";
        // SAFETY: plain queries, on a device that serves the surface.
        unsafe {
            Ok(Offer {
                capabilities: self
                    .functions
                    .get_physical_device_surface_capabilities(device, self.raw)
                    .during(action)?,
                formats: self.functions.get_physical_device_surface_formats(device, self.raw).during(action)?,
                present_modes: self
                    .functions
                    .get_physical_device_surface_present_modes(device, self.raw)
                    .during(action)?,
            })
        }
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: the swapchain owns its surface and is destroyed first.
        unsafe { self.functions.destroy_surface(self.raw, None) }
    }
}

impl Offer {
    /// Prefers UNORM, since the last pass encodes sRGB itself so that it can dither after encoding.
    pub fn format(&self) -> Option<vk::SurfaceFormatKHR> {
        const BEST_FIRST: [Format; 4] =
            [Format::B8G8R8A8_UNORM, Format::R8G8B8A8_UNORM, Format::B8G8R8A8_SRGB, Format::R8G8B8A8_SRGB];
        let srgb = self.formats.iter().filter(|it| it.color_space == vk::ColorSpaceKHR::SRGB_NONLINEAR);
        srgb.min_by_key(|it| BEST_FIRST.iter().position(|best| *best == it.format).unwrap_or(usize::MAX)).copied()
    }

    /// The size of the swapchain for a window of `window_size`; none while the window has no area.
    pub fn size(&self, window_size: UVec2) -> Option<UVec2> {
        let vector = |extent: vk::Extent2D| UVec2::new(extent.width, extent.height);
        let caps = &self.capabilities;
        let size = match vector(caps.current_extent) {
            // Wayland leaves the size to us.
            UVec2::MAX => window_size.max(vector(caps.min_image_extent)).min(vector(caps.max_image_extent)),
            fixed => fixed,
        };
        (size.min_element() > 0 && window_size.min_element() > 0).then_some(size)
    }

    /// Under vsync each image in the queue is a frame of input lag. Mailbox needs a spare one so as never to wait.
    pub fn image_count(&self, vsync: bool) -> u32 {
        let spare = u32::from(self.present_mode(vsync) == vk::PresentModeKHR::MAILBOX);
        let wanted = (self.capabilities.min_image_count + spare).max(3);
        match self.capabilities.max_image_count {
            0 => wanted,
            most => wanted.min(most),
        }
    }

    pub fn present_mode(&self, vsync: bool) -> vk::PresentModeKHR {
        let unsynchronized = [vk::PresentModeKHR::MAILBOX, vk::PresentModeKHR::IMMEDIATE];
        let offered = unsynchronized.into_iter().find(|mode| self.present_modes.contains(mode));
        offered.filter(|_| !vsync).unwrap_or(vk::PresentModeKHR::FIFO)
    }

    pub fn composite_alpha(&self) -> vk::CompositeAlphaFlagsKHR {
        // The lowest bit is OPAQUE, and we write an alpha of one for the other modes.
        let offered = self.capabilities.supported_composite_alpha.as_raw();
        vk::CompositeAlphaFlagsKHR::from_raw(offered & offered.wrapping_neg())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offer(current: [u32; 2], image_counts: [u32; 2], formats: &[Format]) -> Offer {
        let extent = |[width, height]: [u32; 2]| vk::Extent2D { width, height };
        let in_srgb = |&format| vk::SurfaceFormatKHR { format, color_space: vk::ColorSpaceKHR::SRGB_NONLINEAR };
        Offer {
            capabilities: vk::SurfaceCapabilitiesKHR {
                current_extent: extent(current),
                min_image_extent: extent([1, 1]),
                max_image_extent: extent([4096, 4096]),
                min_image_count: image_counts[0],
                max_image_count: image_counts[1],
                ..Default::default()
            },
            formats: formats.iter().map(in_srgb).collect(),
            present_modes: vec![vk::PresentModeKHR::IMMEDIATE, vk::PresentModeKHR::FIFO],
        }
    }

    #[test]
    fn a_wayland_surface_takes_the_window_size_and_has_no_image_limit() {
        let wayland = offer([u32::MAX; 2], [4, 0], &[]);
        assert_eq!(wayland.size(UVec2::new(5000, 700)), Some(UVec2::new(4096, 700)));
        assert_eq!(wayland.size(UVec2::new(800, 0)), None);
        assert_eq!(wayland.image_count(true), 4);
    }

    #[test]
    fn a_fixed_surface_dictates_the_size_and_has_none_when_minimised() {
        assert_eq!(offer([640, 480], [2, 2], &[]).size(UVec2::new(800, 600)), Some(UVec2::new(640, 480)));
        assert_eq!(offer([0, 0], [2, 2], &[]).size(UVec2::new(800, 600)), None);
        assert_eq!(offer([640, 480], [2, 2], &[]).image_count(true), 2);
    }

    #[test]
    fn formats_are_chosen_whatever_their_order() {
        let chosen = |formats| offer([1, 1], [2, 3], formats).format().map(|it| it.format);
        let (srgb, unorm) = (Format::B8G8R8A8_SRGB, Format::B8G8R8A8_UNORM);
        assert_eq!(
            chosen(&[Format::A2B10G10R10_UNORM_PACK32, Format::B8G8R8A8_SRGB, Format::B8G8R8A8_UNORM]),
            Some(unorm)
        );
        assert_eq!(chosen(&[Format::R5G6B5_UNORM_PACK16, Format::B8G8R8A8_SRGB]), Some(srgb));
    }

    #[test]
    fn what_is_typical_of_each_vendor_gives_a_usable_swapchain() {
        use vk::PresentModeKHR as Mode;
        let (srgb, unorm, deep) = (Format::B8G8R8A8_SRGB, Format::B8G8R8A8_UNORM, Format::A2B10G10R10_UNORM_PACK32);
        let (mailbox, immediate, fifo) = (Mode::MAILBOX, Mode::IMMEDIATE, Mode::FIFO);
        // Formats, image counts, present modes and composite alphas; then the count, mode and alpha to take.
        let vendors = [
            (
                "NVIDIA on X11",
                [unorm, srgb, deep],
                [2, 8],
                &[fifo, Mode::FIFO_RELAXED, immediate][..],
                1,
                (3, immediate, 1),
            ),
            (
                "AMD on Windows",
                [Format::R8G8B8A8_UNORM, unorm, deep],
                [1, 16],
                &[immediate, fifo],
                1,
                (3, immediate, 1),
            ),
            ("Intel on Wayland", [deep, srgb, unorm], [4, 0], &[mailbox, fifo], 3, (5, mailbox, 1)),
            ("Apple", [unorm, srgb, Format::R16G16B16A16_SFLOAT], [2, 3], &[fifo, immediate], 13, (3, immediate, 1)),
            ("the least there can be", [deep, deep, unorm], [2, 2], &[fifo], 8, (2, fifo, 8)),
        ];
        for (vendor, formats, counts, modes, alphas, expected) in vendors {
            let mut offer = Offer { present_modes: modes.into(), ..offer([1, 1], counts, &formats) };
            offer.capabilities.supported_composite_alpha = vk::CompositeAlphaFlagsKHR::from_raw(alphas);
            let hdr = vk::SurfaceFormatKHR { format: unorm, color_space: vk::ColorSpaceKHR::HDR10_ST2084_EXT };
            offer.formats.insert(0, hdr);
            let format = offer.format().map(|it| (it.format, it.color_space));
            assert_eq!(format, Some((unorm, vk::ColorSpaceKHR::SRGB_NONLINEAR)), "{vendor}");
            let chosen = (offer.image_count(false), offer.present_mode(false), offer.composite_alpha().as_raw());
            assert_eq!(chosen, expected, "{vendor}");
        }
    }

    #[test]
    fn vsync_is_fifo_and_without_it_the_best_offered_mode_is_taken() {
        let offer = offer([1, 1], [2, 3], &[]);
        let on_x11 = Offer { present_modes: vec![vk::PresentModeKHR::MAILBOX], ..self::offer([1, 1], [3, 0], &[]) };
        assert_eq!([true, false].map(|vsync| on_x11.image_count(vsync)), [3, 4]);
        assert_eq!(offer.present_mode(true), vk::PresentModeKHR::FIFO);
        assert_eq!(offer.present_mode(false), vk::PresentModeKHR::IMMEDIATE);
    }
}
