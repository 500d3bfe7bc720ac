//! Image-based lighting (IBL): the sky or a skybox, prefiltered for the GGX lobe at eight roughnesses and for diffuse
//! light, after Karis 2013, "Real Shading in Unreal Engine 4". `lighting/ibl/atlas.glsl` lays the results out.

use std::convert::Infallible;

use glam::{UVec2, Vec2, Vec3};

use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::{Buffer, Draw, Graph, Image, KeptImage, Pass},
    render::{
        context::{FrameContext, HDR_FORMAT},
        environment::{
            clouds::CloudFrame,
            sky::{Sky, SkyboxLight},
        },
        resources::cache::SharedCache,
    },
    scene::Background,
    shader_struct,
};

/// What the ground is taken to reflect where the scene does not say.
const PLAIN_GROUND: Vec3 = Vec3::splat(0.2);
/// A skybox is prefiltered only once, so it can have more texels and samples than the sky.
const SKYBOX_SIZE: u32 = 256;

shader_struct! {
    struct IblData { uniform_color: Vec3, scale: f32, texel_size: Vec2 }
}

shader_struct! {
    #[derive(PartialEq)]
    struct Ground { albedo: Vec3, unevenness: f32 }
}

#[derive(Default)]
pub struct IblRenderer {
    skyboxes: SharedCache<SkyboxLight, KeptImage>,
    sky: Option<SkyAtlas>,
}

/// The sky's atlas, which is prefiltered again only when something has changed.
struct SkyAtlas {
    image: KeptImage,
    /// With whether there were clouds.
    made_for: Option<(Ground, bool)>,
}

#[derive(Clone)]
pub struct Ibl {
    data: Buffer<IblData>,
    /// Absent where the surroundings are of one colour.
    atlas: Option<Image>,
    /// The sky-view LUT with its clouds.
    environment_map: Image,
    blends_levels: bool,
}

impl IblRenderer {
    pub fn prefilter(&mut self, cx: &mut FrameContext<'_>, sky: &Sky, clouds: Option<&CloudFrame>) -> Ibl {
        self.skyboxes.sweep();
        let (environment, environment_map) =
            (&cx.scene.environment, clouds.map_or(&sky.sky_view, |it| &it.sky_view).clone());
        // An atlas that sits a frame out would miss what changes in it.
        let last = self.sky.take();
        let (atlas, uniform_color, scale) = match (environment.ambient, &environment.background, &sky.skybox) {
            (Some(luminance), ..) => (None, Vec3::splat(luminance * cx.scene.camera.exposure()), 1.0),
            (None, Background::Flat(color), _) => (None, *color, 1.0),
            (None, _, Some((light, white))) => (Some(self.of_skybox(cx.graph, light)), Vec3::ZERO, white * light.scale),
            (None, _, None) => {
                let kept = self.sky.insert(last.unwrap_or_else(|| SkyAtlas::new(cx.settings.sky_ibl_size)));
                (Some(kept.update(cx, sky, clouds, &environment_map)), Vec3::ZERO, 1.0)
            }
        };
        let texel_size = atlas.as_ref().map_or(Vec2::ONE, |atlas| atlas.size().as_vec2().recip());
        let data = cx.graph.upload("ibl", &[IblData { uniform_color, scale, texel_size }]);
        Ibl { data, atlas, environment_map, blends_levels: cx.settings.is_detailed }
    }

    fn of_skybox(&mut self, graph: &mut Graph, light: &std::sync::Arc<SkyboxLight>) -> Image {
        let mut is_new = false;
        let Ok(kept) = self.skyboxes.get_or_make(light, || {
            is_new = true;
            Ok::<_, Infallible>(KeptImage::new("ibl.atlas", atlas_desc(SKYBOX_SIZE)))
        });
        let mut atlas = graph.kept_image(kept);
        if is_new {
            let panorama = graph.texture(&light.texture);
            graph
                .fullscreen("ibl.prefilter", &shaders::IBL_SKYBOX_FRAG)
                .sample("panorama", &panorama, Sampler::Mipmapped(1))
                .constants(&(SKYBOX_SIZE as f32))
                .color(&mut atlas)
                .fill();
        }
        atlas
    }
}

fn atlas_desc(size: u32) -> ImageDesc {
    ImageDesc::new(UVec2::new(size * 15 / 8, size), HDR_FORMAT)
}

impl SkyAtlas {
    fn new(size: u32) -> Self {
        Self { image: KeptImage::new("ibl.atlas", atlas_desc(size)), made_for: None }
    }

    fn update(
        &mut self,
        cx: &mut FrameContext<'_>,
        sky: &Sky,
        clouds: Option<&CloudFrame>,
        environment_map: &Image,
    ) -> Image {
        let (graph, scene, size) = (&mut *cx.graph, cx.scene, cx.settings.sky_ibl_size);
        let sand = scene.terrain.as_ref().and_then(|terrain| terrain.sand.as_ref());
        let albedo = scene.environment.ground_color.or(sand.map(|sand| sand.color * 0.8)).unwrap_or(PLAIN_GROUND);
        // Uneven ground lights itself, which probes find out for themselves.
        let unevenness = if cx.settings.global_illumination.is_some() { 0.0 } else { 0.2 };
        let given = (Ground { albedo, unevenness }, clouds.is_some());
        let has_changed = !sky.is_steady || clouds.is_some_and(|it| it.has_changed) || cx.view.moment.is_cut();
        let is_due = self.made_for.replace(given) != Some(given) || has_changed || cx.settings.is_warm_up;
        let (mut ground, mut atlas) = (graph.buffer::<glam::Vec4>("ibl.ground", 1), graph.kept_image(&self.image));
        graph
            .compute("ibl.ground", &shaders::IBL_GROUND_COMP)
            .read("sky", &sky.data)
            .sample("environment_map", environment_map, Sampler::Linear)
            .write("ground", &mut ground)
            .constants(&given.0)
            .dispatch([is_due.into(), 1, 1]);
        graph
            .fullscreen("ibl.prefilter", &shaders::IBL_SKY_FRAG)
            .sample("environment_map", environment_map, Sampler::Linear)
            .read("ground", &ground)
            .constants(&(size as f32))
            .color(&mut atlas)
            .draw(is_due.then(|| Draw::vertices(3)));
        atlas
    }
}

impl Ibl {
    /// Supplies `lighting/ibl.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("ibl", &self.data)
            .sample("ibl_atlas", self.atlas.as_ref().unwrap_or(&self.environment_map), Sampler::Linear)
            .sample("environment_map", &self.environment_map, Sampler::Linear)
            .specialize("HAS_IBL_ATLAS", self.atlas.is_some())
            .specialize("BLENDS_IBL_LEVELS", self.blends_levels)
    }
}
