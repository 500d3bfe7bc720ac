//! The driver's pipeline cache, kept on disk from one run to the next. Losing it costs only time, so nothing here fails.

use std::{path::Path, sync::Mutex};

use ash::vk;

use super::{Adapter, cache_file::CacheFile, lock};

pub(super) struct PipelineCache {
    pub raw: vk::PipelineCache,
    file: CacheFile,
    /// The checksum of the driver's data when the file last had all of it.
    saved: Mutex<Option<u32>>,
}

impl PipelineCache {
    pub fn open(instance: &ash::Instance, adapter: &Adapter, device: &ash::Device, folder: &Path) -> Option<Self> {
        // SAFETY: a plain query.
        let properties = unsafe { instance.get_physical_device_properties(adapter.raw) };
        let file = CacheFile::new(folder, &properties, &adapter.driver);
        let loaded = file.read().and_then(|data| Some((create(device, &data)?, Some(crc32fast::hash(&data)))));
        let (raw, saved) = loaded.or_else(|| Some((create(device, &[])?, None)))?;
        Some(Self { raw, file, saved: Mutex::new(saved) })
    }

    /// Writes nothing unless there is something new.
    pub fn save(&self, device: &ash::Device) -> Option<()> {
        // SAFETY: a cache synchronizes its own use, other than as the target of a merge.
        let data_of = |cache| unsafe { device.get_pipeline_cache_data(cache) }.ok();
        let (mut saved, ours) = (lock(&self.saved), data_of(self.raw)?);
        let checksum = Some(crc32fast::hash(&ours));
        if *saved == checksum {
            return None;
        }
        // Another process may have added to the file meanwhile.
        let merged = self.file.read().and_then(|theirs| create(device, &theirs)).and_then(|both| {
            // SAFETY: nothing else knows of `both`.
            unsafe {
                let data = device.merge_pipeline_caches(both, &[self.raw]).ok().and_then(|()| data_of(both));
                device.destroy_pipeline_cache(both, None);
                data
            }
        });
        let written = self.file.write(&merged.unwrap_or(ours));
        written.inspect_err(|error| tracing::debug!("the pipeline cache is not saved: {error}")).ok()?;
        *saved = checksum;
        Some(())
    }

    /// # Safety
    /// No pipeline is being built with it.
    pub unsafe fn close(self, device: &ash::Device) {
        self.save(device);
        // SAFETY: as the caller promises.
        unsafe { device.destroy_pipeline_cache(self.raw, None) }
    }
}

fn create(device: &ash::Device, data: &[u8]) -> Option<vk::PipelineCache> {
    // SAFETY: the data is empty, or is just what this driver gave.
    unsafe { device.create_pipeline_cache(&vk::PipelineCacheCreateInfo::default().initial_data(data), None) }.ok()
}
