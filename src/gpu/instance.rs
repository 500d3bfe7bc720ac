//! The Vulkan instance, and the validation layer's line back to us.

use std::{
    ffi::{CStr, c_char, c_void},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use ash::{ext, khr, vk};

use super::{Context, Error, Result, lock};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";
/// A fault usually repeats every frame; the first reports say all there is to say.
const MAX_KEPT_ERRORS: usize = 20;

/// The errors that the validation layer has reported. It outlives the device, so leaks are seen too.
#[derive(Clone, Default)]
pub struct ValidationErrors(Arc<Mutex<Vec<String>>>);

impl ValidationErrors {
    /// The first errors reported, oldest first. Empty if the run is clean so far.
    pub fn messages(&self) -> Vec<String> {
        lock(&self.0).clone()
    }
}

pub(super) struct Instance {
    pub entry: ash::Entry,
    pub raw: ash::Instance,
    pub has_debug_utils: bool,
    pub errors: ValidationErrors,
    messenger: Option<vk::DebugUtilsMessengerEXT>,
}

impl Instance {
    pub fn new(validate: bool, surface_extensions: &[*const c_char]) -> Result<Self> {
        let entry = load()?;
        let offered = extensions_of(&entry, None)?;
        let mut extensions = surface_extensions.to_vec();
        let mut enable = |name: &CStr, among: &[vk::ExtensionProperties]| {
            let found = has_extension(among, name);
            extensions.extend(found.then_some(name.as_ptr()));
            found
        };
        let has_debug_utils = enable(ext::debug_utils::NAME, &offered);

        let application = vk::ApplicationInfo::default()
            .application_name(c"Skerry")
            .engine_name(c"Skerry")
            .api_version(vk::API_VERSION_1_3);
        let mut info = vk::InstanceCreateInfo::default().application_info(&application);
        if enable(khr::portability_enumeration::NAME, &offered) {
            info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
        }

        let layers = [VALIDATION_LAYER.as_ptr()];
        // Without the heuristic the layer does not see what shaders access through descriptors.
        let settings = [c"validate_sync", c"syncval_shader_accesses_heuristic"].map(switched_on);
        let mut settings = vk::LayerSettingsCreateInfoEXT::default().settings(&settings);
        let features = [vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION];
        let mut features = vk::ValidationFeaturesEXT::default().enabled_validation_features(&features);
        if validate {
            let of_layer = extensions_of(&entry, Some(VALIDATION_LAYER)).map_err(|_| Error::NoValidationLayer)?;
            info = info.enabled_layer_names(&layers);
            // Not enabled: older loaders refuse an extension they do not know, and the layer reads it regardless.
            if has_extension(&of_layer, ext::layer_settings::NAME) {
                info = info.push_next(&mut settings);
            } else if enable(ext::validation_features::NAME, &of_layer) {
                tracing::warn!("this validation layer is old and can miss hazards under dynamic rendering");
                info = info.push_next(&mut features);
            }
        }

        // SAFETY: everything that the create info points to lives until the call returns.
        let raw = match unsafe { entry.create_instance(&info.enabled_extension_names(&extensions), None) } {
            Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => return Err(Error::NoVulkan("no driver was found".into())),
            Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT) => {
                return Err(Error::NoVulkan("no driver can draw to this kind of display".into()));
            }
            Err(vk::Result::ERROR_LAYER_NOT_PRESENT) => return Err(Error::NoValidationLayer),
            other => other.during("create an instance")?,
        };
        let mut instance = Self { entry, raw, has_debug_utils, errors: ValidationErrors::default(), messenger: None };
        if validate {
            instance.listen_to_validation()?;
        }
        Ok(instance)
    }

    fn listen_to_validation(&mut self) -> Result<()> {
        use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Kind};
        if !self.has_debug_utils {
            return Err(Error::NoValidationLayer);
        }
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::ERROR | Severity::WARNING)
            .message_type(Kind::VALIDATION)
            .pfn_user_callback(Some(on_message))
            .user_data(Arc::as_ptr(&self.errors.0).cast_mut().cast());
        let debug_utils = ext::debug_utils::Instance::new(&self.entry, &self.raw);
        // SAFETY: `self.errors` keeps the user data alive until after the messenger is destroyed.
        let messenger = unsafe { debug_utils.create_debug_utils_messenger(&info, None) };
        self.messenger = Some(messenger.during("listen to the validation layer")?);
        Ok(())
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: devices and surfaces hold the instance, so none is left.
        unsafe {
            if let Some(messenger) = self.messenger {
                ext::debug_utils::Instance::new(&self.entry, &self.raw).destroy_debug_utils_messenger(messenger, None);
            }
            self.raw.destroy_instance(None);
        }
    }
}

fn load() -> Result<ash::Entry> {
    let elsewhere = other_loaders(std::env::consts::OS, std::env::var_os("VULKAN_SDK").as_deref().map(Path::new));
    // SAFETY: loading a Vulkan loader runs only its own initialisers.
    let loaded = unsafe {
        ash::Entry::load().or_else(|error| elsewhere.iter().find_map(|it| ash::Entry::load_from(it).ok()).ok_or(error))
    };
    let entry = loaded.map_err(|error| Error::NoVulkan(error.to_string()))?;
    // SAFETY: a plain query.
    match unsafe { entry.try_enumerate_instance_version() } {
        Ok(Some(vk::API_VERSION_1_3..)) => Ok(entry),
        _ => Err(Error::NoVulkan("its loader is older than version 1.3".into())),
    }
}

/// macOS has no loader of its own, and does not search where one gets installed.
fn other_loaders(os: &str, sdk: Option<&Path>) -> Vec<PathBuf> {
    let prefixes = sdk.into_iter().chain(["/opt/homebrew", "/usr/local", "/opt/local"].map(Path::new));
    prefixes.filter(|_| os == "macos").map(|prefix| prefix.join("lib/libvulkan.1.dylib")).collect()
}

pub(super) fn has_extension(among: &[vk::ExtensionProperties], name: &CStr) -> bool {
    among.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

fn extensions_of(entry: &ash::Entry, layer: Option<&CStr>) -> Result<Vec<vk::ExtensionProperties>> {
    // SAFETY: a plain query.
    unsafe { entry.enumerate_instance_extension_properties(layer) }.during("list instance extensions")
}

fn switched_on(name: &'static CStr) -> vk::LayerSettingEXT<'static> {
    static ON: vk::Bool32 = vk::TRUE;
    let setting = vk::LayerSettingEXT::default().layer_name(VALIDATION_LAYER).setting_name(name);
    // ash's `values` would count bytes, not values.
    vk::LayerSettingEXT {
        ty: vk::LayerSettingTypeEXT::BOOL32,
        value_count: 1,
        p_values: (&raw const ON).cast(),
        ..setting
    }
}

unsafe extern "system" fn on_message(
    severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    _kind: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    errors: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the layer passes valid callback data, and the user data given in `listen_to_validation`.
    let (id, text, errors) = unsafe {
        ((*data).message_id_name_as_c_str(), (*data).message_as_c_str(), &*errors.cast::<Mutex<Vec<String>>>())
    };
    let message =
        format!("{}: {}", id.unwrap_or_default().to_string_lossy(), text.unwrap_or_default().to_string_lossy());
    if severity.contains(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR) {
        let mut errors = lock(errors);
        if errors.len() < MAX_KEPT_ERRORS {
            tracing::error!("{message}");
            errors.push(message);
        }
    } else {
        tracing::warn!("{message}");
    }
    vk::FALSE
}

#[test]
fn on_macos_the_loader_is_looked_for_in_the_sdk_and_then_in_homebrew() {
    let expected = ["/sdk", "/opt/homebrew", "/usr/local"].map(|it| Path::new(it).join("lib/libvulkan.1.dylib"));
    assert_eq!(other_loaders("macos", Some(Path::new("/sdk")))[..3], expected);
    assert!(other_loaders("linux", None).is_empty());
}
