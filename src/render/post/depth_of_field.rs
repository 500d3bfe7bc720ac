//! Depth of field of a thin lens (Potmesil and Chakravarty 1981), gathered in one pass. TAA averages its noise.

use crate::{
    gpu::shaders,
    graph::Image,
    render::context::{FrameContext, HDR_FORMAT},
    shader_struct,
};

/// The greatest radius of a circle of confusion, as a share of the picture's height.
const MOST_BLUR: f32 = 0.025;

shader_struct! {
    struct Lens { inverse_focus: f32, spread: f32, most: f32 }
}

/// Returns `color` itself where the camera has no lens.
pub fn draw(cx: &mut FrameContext<'_>, color: &Image, depth: &Image) -> Image {
    let view = cx.view;
    let given = cx.scene.camera.depth_of_field.filter(|it| it.aperture > 0.0 && it.focus > 0.0);
    let Some(given) = given.filter(|_| view.lens.orthographic.is_none()) else { return color.clone() };
    let lens = Lens {
        inverse_focus: given.focus.max(1e-3).recip(),
        spread: given.aperture.min(1e3) / 2.0 / view.lens.pixel_angle,
        most: MOST_BLUR * view.lens.size.y as f32,
    };
    let mut blurred = cx.screen_image("depth_of_field", 1, HDR_FORMAT);
    cx.graph
        .fullscreen("depth_of_field", &shaders::POST_DEPTH_OF_FIELD_FRAG)
        .with(|pass| view.bind(pass))
        .read("color", color)
        .read("depth", depth)
        .constants(&lens)
        .color(&mut blurred)
        .fill();
    blurred
}
