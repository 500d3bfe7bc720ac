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
    use super::BindingKind;
    let (least, many) = (super::needs::least_limits(), super::needs::LAYERED_SAMPLERS);
    for shader in ALL {
        assert!(shader.0.constants.as_ref().is_none_or(|block| block.size <= 128), "{}", shader.0.name);
        // These are not used on a device with fewer.
        let roomy = least.max_per_stage_descriptor_samplers(many).max_per_stage_descriptor_sampled_images(many);
        let limits = if shader.0.name.contains("layered/") { roomy } else { least };
        assert_eq!(shader.exceeded_limit(&limits), None, "{}", shader.0.name);
        let outputs = shader.count(BindingKind::StorageBuffer) + shader.count(BindingKind::StorageImage) + 1;
        let is_fragment = shader.0.stage == ash::vk::ShaderStageFlags::FRAGMENT;
        assert!(!is_fragment || outputs <= least.max_fragment_combined_output_resources, "{}", shader.0.name);
        // Only compute shaders have more than Vulkan promises.
        let buffers = shader.count(BindingKind::StorageBuffer);
        assert!(buffers <= 4 || shader.0.stage == ash::vk::ShaderStageFlags::COMPUTE, "{}", shader.0.name);
    }
    assert!(
        LIGHTING_DEFERRED_FRAG
            .exceeded_limit(&least.max_per_stage_descriptor_samplers(2))
            .unwrap()
            .contains("samplers")
    );
}
