//! The shaders that `build.rs` compiled: `shaders/translucency/oit/sort.comp` is `OIT_SORT_COMP`.

use std::sync::LazyLock;

use super::Shader;

macro_rules! embed {
    ($symbol:ident, $name:literal) => {
        pub(crate) static $symbol: LazyLock<Shader> = LazyLock::new(|| {
            let spirv = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($symbol), ".spv"));
            let shader = Shader::from_spirv($name, spirv).expect("a test reflects every built-in shader");
            #[cfg(feature = "hot-reload")]
            super::glsl::reload::watch_built_in(&shader);
            shader
        });
    };
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

#[test]
fn every_shader_reflects_and_fits_the_least_device() {
    // As `docs/drivers.md` states them. Apple's GPUs have just 16 samplers.
    let least = ash::vk::PhysicalDeviceLimits::default()
        .max_per_stage_descriptor_samplers(16)
        .max_per_stage_descriptor_sampled_images(18)
        .max_per_stage_descriptor_storage_images(4)
        .max_per_stage_descriptor_uniform_buffers(12)
        .max_per_stage_descriptor_storage_buffers(super::adapter::STORAGE_BUFFERS)
        .max_compute_work_group_invocations(128);
    for shader in ALL {
        assert!(shader.0.constants.as_ref().is_none_or(|block| block.size <= 128), "{}", shader.0.name);
        // These are not used on a device with fewer.
        let roomy = least.max_per_stage_descriptor_samplers(24).max_per_stage_descriptor_sampled_images(24);
        let limits = if shader.0.name.contains("layered/") { roomy } else { least };
        assert_eq!(shader.exceeded_limit(&limits), None, "{}", shader.0.name);
    }
    assert!(
        LIGHTING_DEFERRED_FRAG
            .exceeded_limit(&least.max_per_stage_descriptor_samplers(2))
            .unwrap()
            .contains("samplers")
    );
}
