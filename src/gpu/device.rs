//! The logical device: its one queue, the timeline that counts submissions, and deferred destruction.

use std::{
    collections::VecDeque,
    ffi::CString,
    path::PathBuf,
    sync::{
        Arc, Mutex,
        atomic::{AtomicU64, Ordering},
    },
};

use ash::{ext, vk};
use gpu_allocator::{
    AllocationSizes,
    vulkan::{Allocator, AllocatorCreateDesc},
};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::{
    Adapter, Context, Error, Faults, Result, Site, Surface, ValidationErrors, adapter::Purpose, choice, faults,
    features::create_logical_device, instance::Instance, lock, pipeline_cache::PipelineCache,
};

/// How to pick and open a device.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeviceOptions {
    /// An index into [`Adapter::all`], or part of a device's name. Left out, the best usable device is taken.
    pub device: Option<String>,
    /// Turns on core and synchronization validation; see [`Device::validation_errors`].
    pub validate: bool,
    /// Failures to inject, for testing.
    pub faults: Faults,
    /// A folder in which compiled pipelines are kept from one run to the next. They are saved after a warm-up and when
    /// the device is dropped. A file that is damaged, is another driver's or cannot be written is done without.
    #[doc(alias("VkPipelineCache", "shader cache"))]
    pub pipeline_cache: Option<PathBuf>,
}

builders!(DeviceOptions: device: impl Into<Option<String>>, validate: bool, faults: Faults, pipeline_cache: impl Into<Option<PathBuf>>);

type Destructor = Box<dyn FnOnce(&Device) + Send>;

/// An open Vulkan 1.3 device.
pub struct Device {
    pub(crate) raw: ash::Device,
    debug_utils: Option<ext::debug_utils::Device>,
    pub(crate) faults: Faults,
    pub(super) only_compiles: bool,
    pub(super) instance: Arc<Instance>,
    /// Taken only on drop, since it must go before the device does.
    pub(super) allocator: Mutex<Option<Allocator>>,
    pub(super) allocations: AtomicU64,
    pub(super) queue: Mutex<vk::Queue>,
    /// Written under the queue's lock, and read without: a present can hold that for a whole refresh.
    last_submission: AtomicU64,
    /// Bytes of staging memory that no upload has waited for.
    pub(super) staged: AtomicU64,
    pub(super) pipeline_cache: Option<PipelineCache>,
    adapter: Adapter,
    timeline: vk::Semaphore,
    /// Destructors, each with the submission that must finish before it runs.
    retired: Mutex<VecDeque<(u64, Destructor)>>,
    /// How many objects have been destroyed. While it stays the same, no handle comes to mean another.
    pub(super) destroyed: AtomicU64,
}

/// Ends its region when dropped.
pub(crate) struct Label<'a> {
    device: &'a Device,
    pub(super) commands: vk::CommandBuffer,
}

impl Drop for Label<'_> {
    fn drop(&mut self) {
        // SAFETY: the region was begun, and the buffer is still being recorded.
        self.device.debug_utils.iter().for_each(|it| unsafe { it.cmd_end_debug_utils_label(self.commands) });
    }
}

impl Device {
    /// Opens a device for drawing offscreen. No display is needed.
    pub fn open(options: &DeviceOptions) -> Result<Arc<Self>> {
        Self::create(Arc::new(Instance::new(options.validate, &[])?), options, Purpose::Drawing)
    }

    /// Opens a device on which pipelines can be built and frames declared, but not run: uploads do nothing.
    pub(crate) fn open_to_compile(options: &DeviceOptions) -> Result<Arc<Self>> {
        // A pipeline from a cache may come without statistics.
        let options = options.clone().with_pipeline_cache(None);
        Self::create(Arc::new(Instance::new(options.validate, &[])?), &options, Purpose::Compiling)
    }

    /// Opens a device that can present to `window`.
    pub(crate) fn open_for_window<W>(options: &DeviceOptions, window: Arc<W>) -> Result<(Arc<Self>, Surface)>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        let instance = Arc::new(Instance::new(options.validate, Surface::extensions_for(&*window)?)?);
        let surface = Surface::new(instance.clone(), window)?;
        Ok((Self::create(instance, options, Purpose::Presenting(&surface))?, surface))
    }

    fn create(instance: Arc<Instance>, options: &DeviceOptions, purpose: Purpose<'_>) -> Result<Arc<Self>> {
        let open = |adapter: &Adapter| {
            options.faults.check(Site::Open).during("open the device")?;
            let mut adapter = adapter.clone();
            if options.faults.single_draws {
                (adapter.has_multi_draw, adapter.has_indirect_count) = (false, false);
            }
            if options.faults.lowering {
                adapter.lowering = Some(super::spirv::Lowering::ArithmeticAndConversions);
            }
            // In software it takes longer than all the rest of a frame, and Mesa 22's smears along one axis.
            adapter.has_anisotropy &= !adapter.is_software() || options.faults.anisotropy;
            adapter.has_executable_statistics &= matches!(purpose, Purpose::Compiling);
            Ok((create_logical_device(&instance.raw, &adapter, purpose.surface().is_some())?, adapter))
        };
        let (raw, adapter) = choice::open_best(&Adapter::all_in(&instance, purpose)?, options.device.as_deref(), open)?;
        // SAFETY: the device was created with one queue of this family.
        let queue = unsafe { raw.get_device_queue(adapter.queue_family, 0) };
        let pipeline_cache = options
            .pipeline_cache
            .as_ref()
            .and_then(|folder| PipelineCache::open(&instance.raw, &adapter, &raw, folder));
        // From here on, an early return drops `device` and so destroys what exists.
        let mut device = Self {
            debug_utils: instance.has_debug_utils.then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            raw,
            faults: options.faults.clone(),
            only_compiles: matches!(purpose, Purpose::Compiling),
            instance,
            allocator: Mutex::default(),
            allocations: AtomicU64::new(0),
            queue: Mutex::new(queue),
            last_submission: AtomicU64::new(0),
            staged: AtomicU64::new(0),
            pipeline_cache,
            adapter,
            timeline: vk::Semaphore::null(),
            retired: Mutex::default(),
            destroyed: AtomicU64::new(0),
        };
        if device.only_compiles {
            return Ok(Arc::new(device));
        }
        let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        // SAFETY: timeline semaphores are enabled.
        let timeline =
            unsafe { device.raw.create_semaphore(&vk::SemaphoreCreateInfo::default().push_next(&mut kind), None) };
        device.timeline = timeline.during("create the timeline semaphore")?;
        device.name(device.timeline, "submissions");
        device.pipeline_cache.iter().for_each(|cache| device.name(cache.raw, "pipeline cache"));
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: device.instance.raw.clone(),
            device: device.raw.clone(),
            physical_device: device.adapter.raw,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: AllocationSizes::new(32 << 20, 16 << 20),
        });
        device.allocator = Mutex::new(Some(allocator.map_err(|error| Error::NoDevice(error.to_string()))?));
        Ok(Arc::new(device))
    }

    /// The physical device behind this one.
    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    /// The log of validation errors. It stays empty unless the device was opened with validation.
    pub fn validation_errors(&self) -> ValidationErrors {
        self.instance.errors.clone()
    }

    /// Gives an object the name that RenderDoc and validation messages show.
    pub(crate) fn name(&self, handle: impl vk::Handle, name: &str) {
        let (Some(debug_utils), Ok(name)) = (&self.debug_utils, CString::new(name)) else { return };
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
        // SAFETY: the handle is a live object of this device. A name that does not stick harms nothing.
        let _ = unsafe { debug_utils.set_debug_utils_object_name(&info) };
    }

    /// Begins a region of that name for RenderDoc.
    ///
    /// # Safety
    /// `commands` is being recorded, and still is when the label is dropped.
    pub(crate) unsafe fn label(&self, commands: vk::CommandBuffer, name: &str) -> Label<'_> {
        if let Some(debug_utils) = &self.debug_utils {
            let name = CString::new(name).unwrap_or_default();
            let label = vk::DebugUtilsLabelEXT::default().label_name(&name);
            // SAFETY: as the caller promises.
            unsafe { debug_utils.cmd_begin_debug_utils_label(commands, &label) }
        }
        Label { device: self, commands }
    }

    /// Fails unless `owner`, the device of the resource called `name`, is this one.
    pub(crate) fn check_owns(&self, owner: &Self, name: &str) -> Result<()> {
        let foreign = || Error::Resource { name: name.into(), problem: "belongs to another device".into() };
        std::ptr::eq(self, owner).then_some(()).ok_or_else(foreign)
    }

    pub(crate) fn format_features(&self, format: vk::Format) -> vk::FormatFeatureFlags {
        // SAFETY: a plain query.
        let features = unsafe { self.instance.raw.get_physical_device_format_properties(self.adapter.raw, format) }
            .optimal_tiling_features;
        if self.faults.required_formats { features & faults::required_features(format) } else { features }
    }

    /// Submits one command buffer and returns the submission's number on the timeline.
    ///
    /// # Safety
    /// `commands` is fully recorded, and what it uses has not been dropped.
    pub(super) unsafe fn submit(
        &self,
        commands: vk::CommandBuffer,
        waits: &[vk::SemaphoreSubmitInfo<'_>],
        also_signal: Option<vk::Semaphore>,
    ) -> Result<u64> {
        let queue = lock(&self.queue);
        let number = self.last_submission() + 1;
        let signal = |semaphore| {
            vk::SemaphoreSubmitInfo::default().semaphore(semaphore).stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
        };
        let signals: Vec<_> =
            [signal(self.timeline).value(number)].into_iter().chain(also_signal.map(signal)).collect();
        let commands = [vk::CommandBufferSubmitInfo::default().command_buffer(commands)];
        let info = vk::SubmitInfo2::default()
            .wait_semaphore_infos(waits)
            .command_buffer_infos(&commands)
            .signal_semaphore_infos(&signals);
        // SAFETY: the lock gives us the queue; the caller vouches for the rest.
        unsafe { self.raw.queue_submit2(*queue, &[info], vk::Fence::null()) }.during("submit work")?;
        self.last_submission.store(number, Ordering::Release);
        Ok(number)
    }

    pub(super) fn last_submission(&self) -> u64 {
        self.last_submission.load(Ordering::Acquire)
    }

    /// Blocks until `submission` has finished, then destroys whatever was waiting for it.
    pub(super) fn wait_for(&self, submission: u64) -> Result<()> {
        let (semaphores, values) = ([self.timeline], [submission]);
        let info = vk::SemaphoreWaitInfo::default().semaphores(&semaphores).values(&values);
        // SAFETY: the timeline lives as long as the device.
        unsafe { self.raw.wait_semaphores(&info, u64::MAX) }.during("wait for a frame")?;
        self.destroy_retired(submission);
        Ok(())
    }

    /// Blocks until all work and presentation has finished. Never part of a normal frame.
    pub(super) fn wait_idle(&self) -> Result<()> {
        let queue = lock(&self.queue);
        // SAFETY: the lock gives us the queue.
        unsafe { self.raw.queue_wait_idle(*queue) }.during("wait for the device")
    }

    /// Runs `destructor` once everything submitted so far has finished.
    pub(super) fn retire(&self, destructor: impl FnOnce(&Device) + Send + 'static) {
        let after = self.last_submission();
        lock(&self.retired).push_back((after, Box::new(destructor)));
    }

    pub(super) fn destroy_retired(&self, finished: u64) {
        let mut retired = lock(&self.retired);
        while let Some((_, destructor)) = retired.pop_front_if(|(after, _)| *after <= finished) {
            self.destroyed.fetch_add(1, Ordering::SeqCst);
            destructor(self);
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // A lost device has stopped too, so its objects may be destroyed all the same.
        if !self.only_compiles {
            let _ = self.wait_idle();
        }
        self.destroy_retired(u64::MAX);
        lock(&self.allocator).take();
        // SAFETY: the device is idle, and every object holds an `Arc` of it, so none is left.
        unsafe {
            self.pipeline_cache.take().into_iter().for_each(|cache| cache.close(&self.raw));
            self.raw.destroy_semaphore(self.timeline, None);
            self.raw.destroy_device(None);
        }
    }
}
