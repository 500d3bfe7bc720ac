//! Custom passes: where in the frame they can go, and what they are given.

use super::{
    context::{FrameContext, HDR_FORMAT},
    geometry::{gbuffer::GBuffer, objects::motion::MotionDraws},
    lighting::deferred::Lighting,
    post::motion_vectors,
    view::ViewMatrices,
};
use crate::graph::{Error, Graph, Image, Pass};

/// A point in the frame at which [`Renderer::add_pass_at`](super::Renderer::add_pass_at) can add passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Opaque surfaces are in the G-buffer, and nothing is lit yet: for decals, or geometry of your own.
    /// `color` holds nothing.
    AfterGBuffer,
    /// Opaque surfaces and the sky are lit. Water, clouds and translucent things will be drawn over `color`.
    AfterOpaque,
    /// All is drawn, still jittered, so that TAA will smooth what is added.
    AfterTranslucency,
    /// After TAA and before bloom: for motion blur and depth of field. TAA keeps `color` as its history, so replace
    /// that with a new image rather than draw over it. Upscaling takes TAA's place but comes last of all, so under it
    /// `color` is still jittered here and in the next stage.
    AfterAntialiasing,
    /// After tone mapping and FXAA, and before the overlay. `color` is `R8G8B8A8_UNORM` that holds sRGB.
    AfterTonemap,
}

/// What a custom pass has to work with. Draw over an image, or replace it with one of the same size.
#[non_exhaustive]
pub struct FrameImages {
    /// The scene so far, in pre-exposed linear light until it is tone mapped.
    pub color: Image,
    /// The depth of opaque surfaces, and from [`Stage::AfterTranslucency`] on of water too. It is reversed: zero is
    /// the background.
    pub depth: Image,
    /// The G-buffer's base colour and metalness. It is undefined over the background. `<common/surface.glsl>` has
    /// `decode_surface` to read it and [`Self::normal`], and `<common/gbuffer_out.glsl>` writes them.
    #[doc(alias = "G-buffer")]
    pub albedo: Image,
    /// The G-buffer's octahedral normal and roughness.
    pub normal: Image,
    /// The camera's matrices and jitter.
    pub view: ViewMatrices,
    lighting: Lighting,
    object_motion: MotionDraws,
}

impl FrameImages {
    pub(super) fn new(cx: &mut FrameContext<'_>, gbuffer: GBuffer, lighting: &Lighting, motion: &MotionDraws) -> Self {
        let (GBuffer { albedo, normal, depth }, color) = (gbuffer, cx.screen_image("color", 1, HDR_FORMAT));
        let (lighting, object_motion) = (lighting.clone(), motion.clone());
        Self { color, depth, albedo, normal, view: cx.view.matrices, lighting, object_motion }
    }

    pub(super) fn gbuffer(&self) -> GBuffer {
        GBuffer { albedo: self.albedo.clone(), normal: self.normal.clone(), depth: self.depth.clone() }
    }

    /// Binds whatever the pass's shaders use of the renderer's includes: the view, sky, fog, IBL, shadows and lights.
    /// Call it as `.with(|pass| images.bind(pass))`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        self.lighting.bind(pass)
    }

    /// Adds the passes that make this frame's motion vectors: for each pixel, the pixels right and down to where its
    /// surface was in the last frame, without jitter. They follow the camera and opaque actors.
    #[doc(alias("velocity", "motion vector"))]
    pub fn motion_vectors(&self, graph: &mut Graph) -> Image {
        motion_vectors::draw(graph, &self.lighting.view, &self.depth, &self.object_motion)
    }
}

type Declare = Box<dyn FnMut(&mut Graph, &mut FrameImages) + Send>;

#[derive(Default)]
pub struct CustomPasses(Vec<(Stage, Declare)>);

impl CustomPasses {
    pub fn add(&mut self, stage: Stage, declare: Declare) {
        self.0.push((stage, declare));
    }

    pub fn has(&self, stage: Stage) -> bool {
        self.0.iter().any(|pass| pass.0 == stage)
    }

    pub fn declare(&mut self, cx: &mut FrameContext<'_>, stage: Stage, images: &mut FrameImages) -> Result<(), Error> {
        self.0.iter_mut().filter(|pass| pass.0 == stage).for_each(|(_, declare)| declare(cx.graph, images));
        let FrameImages { color, depth, albedo, normal, .. } = images;
        let all = [("color", color), ("depth", depth), ("albedo", albedo), ("normal", normal)];
        all.into_iter().find(|it| it.1.size() != cx.view.lens.size).map_or(Ok(()), |(name, image)| {
            let problem =
                format!("was replaced by an image of {}, but the frame is {}", image.size(), cx.view.lens.size);
            Err(Error::Misuse { pass: format!("{stage:?}"), subject: name.into(), problem })
        })
    }
}
