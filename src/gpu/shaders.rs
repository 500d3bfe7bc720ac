//! The shaders that `build.rs` compiled: `shaders/oit/sort.comp` is `OIT_SORT_COMP`.

use std::sync::LazyLock;

use super::Shader;

macro_rules! embed {
    ($symbol:ident, $name:literal) => {
        pub(crate) static $symbol: LazyLock<Shader> = LazyLock::new(|| {
            let spirv = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($symbol), ".spv"));
            Shader::from_spirv($name, spirv).expect("a test reflects every built-in shader")
        });
    };
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

#[test]
fn every_shader_reflects_and_fits_the_guaranteed_push_constant_space() {
    for shader in ALL {
        assert!(shader.0.constants.as_ref().is_none_or(|block| block.size <= 128), "{}", shader.0.name);
    }
}
