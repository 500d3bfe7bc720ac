//! Makes a healthy device fail, or forgive less, so that tests can reach what only other machines do.

use std::{
    str::FromStr,
    sync::{Arc, Mutex},
};

use ash::{prelude::VkResult, vk};

use super::{Format, lock};

/// Where a failure can be put.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Site {
    Open,
    Allocate,
    Frame,
    Swapchain,
    Acquire,
    Present,
}

const SITES: [(&str, Site); 6] = [
    ("open", Site::Open),
    ("allocate", Site::Allocate),
    ("frame", Site::Frame),
    ("swapchain", Site::Swapchain),
    ("acquire", Site::Acquire),
    ("present", Site::Present),
];

const RESULTS: [(&str, vk::Result); 4] = [
    ("device-lost", vk::Result::ERROR_DEVICE_LOST),
    ("surface-lost", vk::Result::ERROR_SURFACE_LOST_KHR),
    ("out-of-date", vk::Result::ERROR_OUT_OF_DATE_KHR),
    ("out-of-memory", vk::Result::ERROR_OUT_OF_DEVICE_MEMORY),
];

/// Failures to inject into a device, to test what a program does on machines less kind than its author's.
/// Clones share what is planned.
///
/// It is parsed from a list such as `garbage,acquire:3:out-of-date`:
///
/// | Item | Effect |
/// | --- | --- |
/// | `garbage` | Fresh memory, and a transient's before its first use, reads as NaN |
/// | `required-formats` | A format can do only what Vulkan requires of every device |
/// | `single-draws` | The device has neither indirect count nor multi-draw indirect |
/// | `anisotropy` | A software driver filters anisotropically, as a GPU would |
/// | `lowering` | Shaders get every rewriting that any driver's do |
/// | `budget:N` | The device's memory budget is N MiB |
/// | `SITE:N:RESULT` | Call number N at `open`, `allocate`, `frame`, `swapchain`, `acquire` or `present` ends in `device-lost`, `surface-lost`, `out-of-date` or `out-of-memory` |
#[derive(Clone, Debug, Default)]
pub struct Faults {
    /// Each with the calls that are still to come up to and including it.
    planned: Arc<Mutex<Vec<(Site, i64, vk::Result)>>>,
    pub(crate) garbage: bool,
    pub(crate) required_formats: bool,
    pub(crate) single_draws: bool,
    pub(crate) anisotropy: bool,
    pub(crate) lowering: bool,
    /// In bytes.
    pub(crate) budget: Option<u64>,
}

impl Faults {
    /// Has the `nth` call from now fail, counted from 1.
    pub(crate) fn plan(&self, site: Site, nth: i64, result: vk::Result) {
        lock(&self.planned).push((site, nth, result));
    }

    /// Counts a call. What is lost stays lost.
    pub(crate) fn check(&self, site: Site) -> VkResult<()> {
        let mut outcome = Ok(());
        for (_, left, result) in lock(&self.planned).iter_mut().filter(|planned| planned.0 == site) {
            *left -= 1;
            let lasts = matches!(*result, vk::Result::ERROR_DEVICE_LOST | vk::Result::ERROR_SURFACE_LOST_KHR);
            if *left == 0 || (*left < 0 && lasts) {
                outcome = Err(*result);
            }
        }
        outcome
    }
}

impl FromStr for Faults {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut faults = Self::default();
        for fault in text.split(',').filter(|fault| !fault.is_empty()) {
            match fault.split(':').collect::<Vec<_>>()[..] {
                ["garbage"] => faults.garbage = true,
                ["required-formats"] => faults.required_formats = true,
                ["single-draws"] => faults.single_draws = true,
                ["anisotropy"] => faults.anisotropy = true,
                ["lowering"] => faults.lowering = true,
                ["budget", size] if let Ok(size) = size.parse::<u32>() => faults.budget = Some(u64::from(size) << 20),
                [site, nth, result]
                    if let (Some(site), Ok(nth @ 1..), Some(result)) =
                        (named(&SITES, site), nth.parse(), named(&RESULTS, result)) =>
                {
                    faults.plan(site, nth, result)
                }
                _ => return Err(format!("`{fault}` is not `garbage`, `required-formats` or SITE:N:RESULT")),
            }
        }
        Ok(faults)
    }
}

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// From the specification's tables of required format support. Of the two depth formats of which it requires one,
/// every desktop GPU has `D32_SFLOAT`.
pub(super) fn required_features(format: Format) -> vk::FormatFeatureFlags {
    use vk::FormatFeatureFlags as Can;
    let read = Can::SAMPLED_IMAGE | Can::TRANSFER_SRC | Can::TRANSFER_DST;
    let filtered = read | Can::SAMPLED_IMAGE_FILTER_LINEAR;
    let blended = filtered | Can::COLOR_ATTACHMENT | Can::COLOR_ATTACHMENT_BLEND;
    match format {
        Format::R8G8B8A8_UNORM | Format::R16G16B16A16_SFLOAT => blended | Can::STORAGE_IMAGE,
        Format::R8_UNORM | Format::R8G8_UNORM | Format::R16_SFLOAT | Format::R16G16_SFLOAT => blended,
        Format::R8G8B8A8_SRGB | Format::B8G8R8A8_UNORM | Format::B8G8R8A8_SRGB => blended,
        Format::R32_UINT
        | Format::R32_SFLOAT
        | Format::R32G32_SFLOAT
        | Format::R32G32B32A32_SFLOAT
        | Format::R32G32B32A32_UINT => read | Can::COLOR_ATTACHMENT | Can::STORAGE_IMAGE,
        Format::B10G11R11_UFLOAT_PACK32 | Format::E5B9G9R9_UFLOAT_PACK32 => filtered,
        Format::D16_UNORM | Format::D32_SFLOAT => read | Can::DEPTH_STENCIL_ATTACHMENT,
        _ => Can::empty(),
    }
}
