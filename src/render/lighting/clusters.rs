//! Clustered shading: sorts point and spot lights into clusters of the view, by z-binning (Drobot 2017, "Improved
//! Culling for Tiled and Clustered Rendering").
//!
//! A cluster is a screen tile within a depth slice. Each tile and each slice has a mask with one bit for
//! each light, and a cluster's lights are those in both. So memory grows with tiles plus slices rather
//! than their product, and no cluster can overflow. Lights are sorted by depth, which confines a slice's
//! bits to a few words. Slices are filled here, tiles in `lighting/clusters.comp`.

use glam::{UVec2, Vec3, Vec4, Vec4Swizzles};

use crate::{
    gpu::{self, shaders},
    graph::{Buffer, Pass},
    render::{
        context::FrameContext,
        shadows::lamps::LampShadows,
        view::{lens::Lens, region::Region},
    },
    scene::Light,
    shader_struct,
};

/// As in `lighting/lights.glsl`.
const TILE: u32 = 16;
const SLICES: usize = 64;
const MAX_LIGHTS: usize = crate::scene::Light::MAX_COUNT;

shader_struct! {
    pub struct LightData {
        position: Vec3,
        inverse_range_squared: f32,
        color: Vec3,
        cone_offset: f32,
        cone_axis: Vec3,
        shadow: f32,
    }
}

shader_struct! {
    struct Clusters { tile_columns: u32, words: u32, slice_scale: f32, slice_offset: f32 }
}

shader_struct! {
    struct Tiles { count: UVec2, side: u32, words: u32, lights: u32 }
}

#[derive(Clone)]
pub struct Lights {
    lights: Buffer<LightData>,
    clusters: Buffer<Clusters>,
    /// Of the slices and then the tiles: one buffer, so that a lit stage stays within the four that Vulkan promises.
    masks: Buffer<u32>,
    has_lights: bool,
    has_spots: bool,
    shadows: LampShadows,
    /// How many lights are in view. They are listed nearest first.
    pub visible: u32,
    /// Where they can shine.
    pub region: Region,
}

impl Lights {
    pub fn cluster(cx: &mut FrameContext<'_>, shadows: LampShadows) -> gpu::Result<Self> {
        let (graph, scene, view) = (&mut *cx.graph, cx.scene, cx.view);
        if scene.lights.len() > MAX_LIGHTS {
            let problem = format!("number {}, but at most {MAX_LIGHTS} can be drawn", scene.lights.len());
            return Err(gpu::Error::Resource { name: "lights".into(), problem });
        }
        let (lens, frustum) = (&view.lens, view.lens.frustum_from(0.0));
        let mut visible: Vec<_> = scene.lights.iter().map(bounding_sphere).enumerate().collect();
        visible.retain(|(_, sphere)| frustum.touches_sphere(*sphere));
        let region = Region::around(lens, visible.iter().map(|(_, sphere)| *sphere));
        visible.iter_mut().for_each(|(_, sphere)| *sphere -= lens.eye.extend(0.0));
        visible.sort_by(|one, other| one.1.xyz().dot(lens.forward).total_cmp(&other.1.xyz().dot(lens.forward)));
        let spheres: Vec<_> = visible.iter().map(|(_, sphere)| *sphere).collect();

        let tile_count = lens.size.map(|side| side.div_ceil(TILE));
        let words = spheres.len().div_ceil(32) as u32;
        let (clusters, slice_masks) = slice(lens, &spheres, tile_count.x, words);
        // Sized for all the lights rather than the visible ones, so that the frame keeps its shape.
        let most_words = scene.lights.len().div_ceil(32).next_power_of_two();
        let mut masks =
            graph.buffer("lights.masks", (tile_count.element_product() as usize + SLICES) * most_words + SLICES);
        let slice_masks = graph.upload("lights.slice_masks", &slice_masks);
        let sphere_buffer = graph.upload("lights.spheres", &spheres);
        graph
            .compute("lights.tiles", &shaders::LIGHTING_CLUSTERS_COMP)
            .with(|pass| view.bind(pass))
            .read("spheres", &sphere_buffer)
            .read("slice_masks", &slice_masks)
            .write("light_masks", &mut masks)
            .constants(&Tiles { count: tile_count, side: TILE, words, lights: spheres.len() as u32 })
            .dispatch([tile_count.x, tile_count.y, words + 1]);

        let mut lights: Vec<_> = visible
            .iter()
            .map(|&(index, _)| pack(&scene.lights[index], scene.camera.exposure(), shadows.layer_of(index)))
            .collect();
        lights.resize(32 * words as usize, bytemuck::Zeroable::zeroed());
        Ok(Self {
            lights: graph.upload("lights", &lights),
            clusters: graph.upload("lights.clusters", &[clusters]),
            // Left unread, the pass that fills them is culled.
            masks: if scene.lights.is_empty() { slice_masks } else { masks },
            has_lights: !scene.lights.is_empty(),
            has_spots: scene.lights.iter().any(|light| light.cone.is_some()),
            shadows,
            region,
            visible: visible.len() as u32,
        })
    }

    /// Supplies `lighting/lights.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("lights", &self.lights)
            .with(|pass| self.shadows.bind(pass))
            .specialize("HAS_SPOTS", self.has_spots)
            .read("clusters", &self.clusters)
            .read("light_masks", &self.masks)
            .specialize("HAS_LIGHTS", self.has_lights)
    }
}

fn bounding_sphere(light: &Light) -> Vec4 {
    let Some(cone) = light.cone.filter(|cone| cone.outer_angle < 90.0) else {
        return light.position.extend(light.range);
    };
    let (sin, cos) = cone.outer_angle.to_radians().sin_cos();
    // A wide cone is bounded through its rim, a narrow one through its rim and its tip.
    let (ahead, radius) = if sin > cos { (cos, sin) } else { (0.5 / cos, 0.5 / cos) };
    (light.position + cone.direction.normalize_or_zero() * ahead * light.range).extend(radius * light.range)
}

pub(super) fn pack(light: &Light, exposure: f32, shadow: f32) -> LightData {
    let (cone_axis, cone_offset) = light.cone.map_or((Vec3::ZERO, 1.0), |cone| {
        let [inner, outer] = [cone.inner_angle, cone.outer_angle].map(|angle| angle.to_radians().cos());
        let scale = (inner - outer).max(1e-4).recip();
        (cone.direction.normalize_or_zero() * scale, -outer * scale)
    });
    let color = light.color * light.candela * exposure;
    LightData {
        position: light.position,
        inverse_range_squared: light.range.powi(-2),
        color,
        cone_offset,
        cone_axis,
        shadow,
    }
}

/// Spreads the slices geometrically over the depths that the lights reach, and fills their masks.
fn slice(lens: &Lens, spheres: &[Vec4], tile_columns: u32, words: u32) -> (Clusters, Vec<u32>) {
    let depths = spheres.iter().map(|sphere| [-sphere.w, sphere.w].map(|side| sphere.xyz().dot(lens.forward) + side));
    let farthest = depths.clone().fold(lens.near, |most, [_, back]| most.max(back));
    let nearest = depths.clone().fold(farthest, |least, [front, _]| least.min(front)).max(farthest / 200.0);
    // The first and last slices also take all that lies beyond them, so they are kept clear of lights if they can be.
    let slice_scale = (SLICES as f32 - 2.02) / (farthest / nearest).log2().max(1e-3);
    let slice_offset = 1.01 - nearest.log2() * slice_scale;
    let slice_at = |depth: f32| ((depth.max(1e-6).log2() * slice_scale + slice_offset) as usize).min(SLICES - 1);

    let stride = words as usize + 1;
    let mut masks = vec![0_u32; SLICES * stride];
    for (index, [front, back]) in depths.enumerate() {
        (slice_at(front)..=slice_at(back))
            .for_each(|slice| masks[slice * stride + 1 + index / 32] |= 1 << (index % 32));
    }
    for slice in masks.chunks_mut(stride) {
        let first = slice[1..].iter().position(|word| *word != 0).unwrap_or(0);
        let end = slice[1..].iter().rposition(|word| *word != 0).map_or(0, |last| last + 1);
        slice[0] = (first | end << 16) as u32;
    }
    (Clusters { tile_columns, words, slice_scale, slice_offset }, masks)
}
