//! The sea and lakes: grids moved by Gerstner waves, drawn over a copy of the opaque scene for refraction and
//! screen-space reflection (SSR). After Finch, "Effective Water Simulation from Physical Models" (GPU Gems).

mod waves;

use std::{f32::consts::TAU, ops::Range};

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use crate::{
    gpu::{self, Geometry, ImageDesc, Sampler, Texture, shaders},
    graph::{Buffer, Draw, Image, Pass},
    render::{
        context::{FrameContext, HDR_FORMAT},
        lighting::deferred::Lighting,
        resources::grid::{column_indices, grid},
        shadows::sun::GroundShadow,
        view::lens::Lens,
    },
    scene::Water,
    shader_struct,
};

/// A rectangle that holds no point, and a terrain's square that holds none.
const NOWHERE: Vec4 = Vec4::splat(1e30);

shader_struct! {
    struct Body {
        waves: [Vec4; 8],
        area: Vec4,
        absorption: Vec3,
        level: f32,
        color: Vec3,
        clarity: f32,
        ground_square: Vec3,
        wave_height: f32,
        direction: Vec2,
        ripples: f32,
        foam: f32,
        cell: Vec2,
        ground_datum: f32,
        _pad: f32,
        bed_color: Vec3,
        _pad1: f32,
    }
}

shader_struct! {
    struct Waters { areas: [Vec4; Water::MAX_BODIES], absorptions: [Vec4; Water::MAX_BODIES], colors: [Vec4; Water::MAX_BODIES] }
}

#[derive(Default)]
pub struct WaterRenderer {
    uploaded: Option<(Geometry, Texture)>,
}

/// What translucent things need in order to be seen through water.
pub struct WaterLayer {
    /// Of the nearest opaque surface or water.
    pub depth: Image,
    pub opaque_depth: Image,
    waters: Buffer<Waters>,
    /// What the surface adds of its own, and the share that it lets through. It is undefined where no water is seen.
    layer: Option<Image>,
}

impl WaterRenderer {
    pub fn draw(
        &mut self,
        cx: &mut FrameContext<'_>,
        color: &mut Image,
        opaque_depth: &Image,
        lighting: &Lighting,
        ground: Option<&GroundShadow>,
    ) -> gpu::Result<WaterLayer> {
        let FrameContext { device, scene, view, settings, placeholders, .. } = *cx;
        let graph = &mut *cx.graph;
        if scene.waters.len() > Water::MAX_BODIES {
            let problem = format!("has {} bodies of water; the most is {}", scene.waters.len(), Water::MAX_BODIES);
            return Err(gpu::Error::Resource { name: "scene".into(), problem });
        }
        let mut sorted: Vec<_> = scene.waters.iter().collect();
        sorted.sort_by_key(|water| water.area.is_some());
        let bodies: Vec<_> =
            sorted.iter().map(|water| Body::new(water, scene.time, ground, settings.water_grid)).collect();
        let each = |value: fn(&Body) -> Vec4| std::array::from_fn(|index| bodies.get(index).map_or(NOWHERE, value));
        let waters = Waters {
            areas: each(|body| body.area),
            absorptions: each(|body| body.absorption.extend(body.clarity)),
            colors: each(|body| body.color.extend(0.0)),
        };
        let waters = graph.upload("water.bodies", &[waters]);
        if bodies.is_empty() {
            return Ok(WaterLayer {
                depth: opaque_depth.clone(),
                opaque_depth: opaque_depth.clone(),
                waters,
                layer: None,
            });
        }

        let (grid, ripples) = match &mut self.uploaded {
            Some(uploaded) => uploaded,
            none => none.insert((grid(device, "water.grid", settings.water_grid)?, waves::ripple_map(device)?)),
        };
        let (ripples, desc) = (graph.texture(ripples), ImageDesc::new(color.size(), HDR_FORMAT));
        let (backdrop, mut layer) = (graph.copy_of("water.backdrop", color), graph.image("water.layer", desc));
        let mut depth = graph.copy_of("water.depth", opaque_depth);

        let frustum = view.lens.frustum_from(0.0);
        for (index, (water, body)) in sorted.iter().zip(&bodies).enumerate().rev() {
            let corner = |at: Vec2, side: f32| Vec3::new(at.x, water.level, at.y) + side * water.wave_height;
            let is_in_view =
                water.area.is_none_or(|[low, high]| frustum.touches_box(corner(low, -1.0), corner(high, 1.0)));
            let parts = columns_in_view(water, &view.lens, settings.water_grid.x)
                .map(|it| column_indices(settings.water_grid, it));
            let body = graph.upload("water.body", &[*body]);
            graph
                .graphics(format!("water.{index}"), &[&shaders::WATER_SURFACE_VERT, &shaders::WATER_SURFACE_FRAG])
                .with(|pass| lighting.bind(pass))
                // Waves hide a shadow's edge, so it is filtered less than on land, and without detail not drawn.
                .specialize("SHADOW_TAPS", lighting.shadows.taps.min(if settings.is_detailed { 2 } else { 0 }))
                .specialize("BLENDS_CASCADES", false)
                .read("body", &body)
                .sample("seabed", ground.map_or(&placeholders.black, |ground| &ground.image), Sampler::Linear)
                .sample("backdrop", &backdrop, Sampler::Nearest)
                .read("backdrop_depth", opaque_depth)
                .sample("ripple_map", &ripples, settings.texture_sampler(1))
                .specialize("IS_ENDLESS", water.area.is_none())
                .specialize("IS_DETAILED", settings.is_detailed)
                .specialize("SSR_STEPS", settings.ssr_steps)
                .color(&mut *color)
                .color(&mut layer)
                .depth(&mut depth)
                .draw(
                    parts
                        .into_iter()
                        .filter(|_| is_in_view || settings.is_warm_up)
                        .map(|it| Draw::geometry(grid).with_elements(it)),
                );
        }
        Ok(WaterLayer { depth, opaque_depth: opaque_depth.clone(), waters, layer: Some(layer) })
    }
}

/// The grid's columns that may be seen, in two runs. Those of an endless body are sectors round the eye.
fn columns_in_view(water: &Water, lens: &Lens, columns: u32) -> [Range<u32>; 2] {
    let ahead = lens.forward.xz().normalize_or_zero();
    // Waves carry the water sideways, which near the eye's foot is a wide angle.
    let rays = lens.corners_at(1.0).map(|corner| corner - lens.eye);
    let nearest = (lens.eye.y - water.level).abs() - water.wave_height.abs();
    let is_clear = |ray: &Vec3| nearest * ray.xz().dot(ahead) > 4.0 * water.wave_height.abs() * ray.y.abs();
    if water.area.is_some() || lens.orthographic.is_some() || nearest <= 0.0 || !rays.iter().all(is_clear) {
        return [0..columns, 0..0];
    }
    let half = rays.iter().fold(0.0, |most: f32, ray| most.max(ahead.angle_to(ray.xz()).abs())) + 0.35;
    let [first, last] = [-half, half].map(|side| ((ahead.to_angle() + side) / TAU + 1.5) * columns as f32);
    let (start, count) = (first as u32 % columns, (last as u32 + 1 - first as u32).min(columns));
    [start..(start + count).min(columns), 0..(start + count).saturating_sub(columns)]
}

impl Body {
    fn new(water: &Water, time: f64, ground: Option<&GroundShadow>, cells: UVec2) -> Self {
        Self {
            waves: waves::waves(water, time),
            area: water.area.map_or(NOWHERE, |[low, high]| Vec4::new(low.x, low.y, high.x, high.y)),
            absorption: -water.tint.clamp(Vec3::splat(1e-6), Vec3::ONE).map(f32::ln),
            level: water.level,
            color: water.color,
            clarity: water.clarity.max(1e-3),
            ground_square: ground.map_or(NOWHERE.truncate().with_z(1.0), |ground| ground.square),
            wave_height: water.wave_height.max(0.0),
            direction: water.direction.normalize_or(Vec2::X),
            ripples: water.ripples,
            foam: water.foam,
            cell: cells.as_vec2().recip(),
            ground_datum: ground.map_or(0.0, |ground| ground.datum),
            _pad: 0.0,
            bed_color: water.bed_color,
            _pad1: 0.0,
        }
    }
}

impl WaterLayer {
    /// Supplies `water/submerged.glsl`, and the depth as `surface_depth`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("surface_depth", &self.depth)
            .read("waters", &self.waters)
            .read("water_layer", self.layer.as_ref().unwrap_or(&self.depth))
            .specialize("HAS_WATER", self.layer.is_some())
    }
}
