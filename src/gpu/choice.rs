//! The choice between physical devices.

use ash::vk;

use super::{Adapter, Error, Result};

/// Opens the best of the devices that `wanted` names, and the next best if that one will not open.
pub(super) fn open_best<T>(
    adapters: &[Adapter],
    wanted: Option<&str>,
    mut open: impl FnMut(&Adapter) -> Result<T>,
) -> Result<T> {
    let (mut adapters, mut refusal) = (adapters.to_vec(), None);
    loop {
        let best = choose(&adapters, wanted)?;
        if let Some((name, error)) = &refusal {
            tracing::warn!("{name} cannot be used, so {} is tried: {error}", best.name);
        }
        let error = match open(best) {
            Ok(opened) => return Ok(opened),
            Err(error) => error.to_string(),
        };
        refusal = Some((best.name.clone(), error.clone()));
        if let Some(index) = adapters.iter().position(|it| std::ptr::eq(it, best)) {
            adapters[index].problems.push(error);
        }
    }
}

/// Picks the device that `wanted` names by index or by part of its name, or else the fastest kind.
fn choose<'a>(adapters: &'a [Adapter], wanted: Option<&str>) -> Result<&'a Adapter> {
    let by_index = wanted.and_then(|text| adapters.get(text.parse::<usize>().ok()?));
    // A short number is an index even when a name happens to contain it.
    let name = wanted.filter(|text| text.parse::<u8>().is_err() || text.len() > 2).map(str::to_lowercase);
    let candidates: Vec<_> = match (wanted, by_index) {
        (None, _) => adapters.iter().collect(),
        (_, Some(adapter)) => vec![adapter],
        _ => adapters
            .iter()
            .filter(|it| name.as_ref().is_some_and(|name| it.name.to_lowercase().contains(name)))
            .collect(),
    };
    let usable = candidates.iter().filter(|adapter| adapter.problems.is_empty());
    usable.min_by_key(|adapter| rank(adapter)).copied().ok_or_else(|| match wanted {
        _ if adapters.is_empty() => Error::NoVulkan("no driver has a device".into()),
        Some(wanted) if candidates.is_empty() => {
            let names: Vec<_> =
                adapters.iter().enumerate().map(|(index, it)| format!("{index}: {}", it.name)).collect();
            Error::NoDevice(format!("no Vulkan device matches \"{wanted}\"; the devices are {}", names.join(", ")))
        }
        _ => {
            let reasons: Vec<_> = candidates
                .iter()
                .map(|it| format!("{} cannot be used: {}", it.name, it.problems.join(" and ")))
                .collect();
            Error::NoDevice(reasons.join("; "))
        }
    })
}

/// Lower is faster.
fn rank(adapter: &Adapter) -> u8 {
    match adapter.device_type {
        vk::PhysicalDeviceType::DISCRETE_GPU => 0,
        vk::PhysicalDeviceType::INTEGRATED_GPU => 1,
        vk::PhysicalDeviceType::VIRTUAL_GPU => 2,
        vk::PhysicalDeviceType::CPU => 4,
        _ => 3,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::Context;

    fn hybrid_laptop() -> Vec<Adapter> {
        use vk::PhysicalDeviceType as Type;
        [
            ("llvmpipe (LLVM 15)", Type::CPU),
            ("Intel Iris Xe", Type::INTEGRATED_GPU),
            ("GeForce RTX 4070", Type::DISCRETE_GPU),
        ]
        .map(|(name, device_type)| Adapter { name: name.into(), device_type, ..Adapter::default() })
        .into()
    }

    fn chosen(adapters: &[Adapter], wanted: Option<&str>) -> String {
        choose(adapters, wanted).map_or_else(|error| error.to_string(), |adapter| adapter.name.clone())
    }

    #[test]
    fn the_discrete_gpu_is_preferred_until_it_cannot_present() {
        let mut adapters = hybrid_laptop();
        assert_eq!(chosen(&adapters, None), "GeForce RTX 4070");
        adapters[2].problems.push("it cannot present to this window".into());
        assert_eq!(chosen(&adapters, None), "Intel Iris Xe");
        assert_eq!(chosen(&adapters, Some("2")), "GeForce RTX 4070 cannot be used: it cannot present to this window");
    }

    #[test]
    fn a_device_that_will_not_open_gives_way_to_the_next_unless_it_was_asked_for() {
        let open = |adapter: &Adapter| match adapter.is_discrete() {
            true => Err(vk::Result::ERROR_INITIALIZATION_FAILED).during("open the device"),
            false => Ok(adapter.name.clone()),
        };
        assert_eq!(open_best(&hybrid_laptop(), None, open).unwrap(), "Intel Iris Xe");
        let error = open_best(&hybrid_laptop(), Some("rtx"), open).unwrap_err().to_string();
        assert!(error.starts_with("GeForce RTX 4070 cannot be used: Vulkan could not open the device"), "{error}");
    }

    #[test]
    fn a_device_is_named_by_index_or_by_part_of_its_name() {
        let adapters = hybrid_laptop();
        assert_eq!(chosen(&adapters, Some("1")), "Intel Iris Xe");
        assert_eq!(chosen(&adapters, Some("LLVMpipe")), "llvmpipe (LLVM 15)");
        assert_eq!(chosen(&adapters, Some("4070")), "GeForce RTX 4070");
        assert!(chosen(&adapters, Some("7")).starts_with("no Vulkan device matches \"7\"; the devices are 0: llvm"));
    }
}
