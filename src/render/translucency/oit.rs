//! Order-independent transparency (OIT) through per-pixel linked lists, after Yang et al. 2010, "Real-Time Concurrent
//! Linked List Construction on the GPU".
//!
//! Translucent fragments that pass the depth test are lit and pushed onto their pixel's list. A compute
//! pass sorts and blends each list, and the result is laid over the scene. A fragment that the layers in front all but
//! hide is neither lit nor listed.
//!
//! Nodes come from a pool. The fragments that asked for one are counted and the count is read back, so a
//! pool that was too small grows a frame or two later; until then the excess is blended unsorted. A pool
//! that cannot grow any more is used several times, for one horizontal band of the picture after another.

use glam::UVec2;

use super::{
    glass::Glass,
    particles::Particles,
    tiles::{Band, Tiles},
    water::WaterLayer,
};
use crate::{
    gpu::{Blend, Format, ImageDesc, shaders},
    graph::{Compute, Draw, FinishedFrame, Graphics, Image, Pass},
    render::{
        context::{FrameContext, HDR_FORMAT},
        environment::clouds::CloudLayer,
        geometry::objects::{Visible, shading::DrawGroup},
        lighting::deferred::Lighting,
        settings::Show,
        view::region::Region,
    },
    scene::SurfacePass,
    shader_struct,
};

const DEMAND_READBACK: &str = "oit.demand.read_back";
const MAX_POOL_BYTES: u32 = 128 << 20;
const MAX_BANDS: u32 = 64;
/// Where layers take fewer stops of light than this on average, telling which are hidden costs more than it saves.
const LEAST_TRACKED_COVER: f32 = 8.0;
/// As in `oit/demand.glsl`.
const STRIPES: usize = 8;
/// The pool grows in steps of this many nodes. It starts with a node for every other pixel.
const POOL_STEP: u32 = 1 << 16;

shader_struct! {
    struct Node { key: u32, color: u32, next: u32 }
}

shader_struct! {
    struct PoolConstants { capacity: u32, band: u32, cloudless_range: f32, dry_height: f32, tracks_cover: u32 }
}

shader_struct! {
    struct Counter { asked: u32, refused: u32, lost_nodes: u32, lost_fragments: u32, _pad: [u32; 28] }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pool {
    capacity: u32,
    bands: u32,
}

pub struct Oit {
    pool: Pool,
    max_capacity: u32,
    /// The picture size that the pool has been grown for.
    size: UVec2,
    has_grown: bool,
    unsorted_fragments: u64,
    /// The most nodes that a band of the last finished frame asked for.
    demand: u32,
}

/// The translucent surfaces, sorted and blended with each other.
pub struct Translucency {
    pub image: Image,
    glass: Option<Glass>,
    tiles: Tiles,
    region: Region,
    is_empty: bool,
}

impl Oit {
    pub fn new(max_binding_bytes: u32) -> Self {
        let max_capacity = max_binding_bytes.min(MAX_POOL_BYTES) / size_of::<Node>() as u32;
        Self {
            pool: Pool { capacity: 0, bands: 1 },
            max_capacity,
            size: UVec2::ZERO,
            has_grown: false,
            unsorted_fragments: 0,
            demand: 0,
        }
    }

    /// When the layers are to be shown, the image holds each list's length instead of its colour.
    pub fn draw(
        &mut self,
        cx: &mut FrameContext<'_>,
        objects: &Visible,
        particles: &Particles,
        lighting: &Lighting,
        water: &WaterLayer,
        clouds: &CloudLayer,
    ) -> Translucency {
        let mut glass = objects.glass_region.map(|region| Glass::new(cx, region, objects.has_rough_glass));
        let (cloudless_range, dry_height) = (clouds.nearest, dry_height(cx));
        let (graph, settings, depth) = (&mut *cx.graph, cx.settings, &water.opaque_depth);
        let size = depth.size();
        if std::mem::replace(&mut self.size, size) != size {
            self.pool = Pool { capacity: self.capacity_for(size.element_product().div_ceil(2)), bands: 1 };
        }
        let Pool { capacity, bands } = self.pool;
        let mut heads = graph.image("oit.heads", ImageDesc::new(size, Format::R32_UINT));
        let mut cover = graph.image("oit.cover", heads.desc());
        let mut nodes = graph.buffer::<Node>("oit.nodes", capacity as usize);
        let mut demand = graph.buffer::<Counter>("oit.demand", bands as usize * STRIPES);
        let mut image = graph.image("oit.translucency", ImageDesc::new(size, HDR_FORMAT));
        graph.clear("oit.clear.heads", &mut heads);
        graph.clear("oit.clear.cover", &mut cover);
        graph.clear("oit.clear.demand", &mut demand);
        graph.clear("oit.clear.translucency", &mut image);

        let mut tiles = Tiles::new(graph, size);
        let region = objects.translucent_region.with(particles.region);
        let area = region.max.saturating_sub(region.min).as_vec2().element_product();
        let tracks_cover = (objects.translucent_cover > LEAST_TRACKED_COVER * area).into();
        for band in 0..bands {
            let rows = Region {
                min: UVec2::new(0, size.y * band / bands),
                max: UVec2::new(size.x, size.y * (band + 1) / bands),
            };
            let suffix = if bands > 1 { format!(".{band}") } else { String::new() };
            // What `oit/store.glsl` needs.
            let mut store = |pass: Pass<'_, Graphics>, draws: &[Draw]| {
                pass.with(|pass| water.bind(pass))
                    .with(|pass| clouds.bind(pass))
                    .write("heads", &mut heads)
                    .write("nodes", &mut nodes)
                    .write("demand", &mut demand)
                    .constants(&PoolConstants { capacity, band, cloudless_range, dry_height, tracks_cover })
                    .depth_test(depth)
                    .color(&mut image)
                    .blend(Blend::Under)
                    .area(rows.min, rows.max)
                    .draw(draws.iter().cloned());
            };
            for DrawGroup { shading, draws } in &objects.translucent {
                let pass = shading.begin(graph, &format!("oit.gather{suffix}"), SurfacePass::Translucent, settings);
                store(objects.streams.bind(lighting.bind(pass)).write("cover", &mut cover), draws);
            }
            if particles.has_emitters {
                let pass = graph.graphics(
                    format!("oit.particles{suffix}"),
                    &[&shaders::PARTICLES_PLACE_VERT, &shaders::PARTICLES_SPOT_FRAG],
                );
                store(
                    lighting.bind(pass).read("emitters", &particles.emitters).read("opaque_depth", depth),
                    &particles.draws,
                );
            }
            let glassy = glass.as_ref().map_or(Region::EMPTY, |glass| glass.region);
            let plain = if region == glassy { Region::EMPTY } else { region.within(rows) };
            let filled = tiles.search(graph, &suffix, plain, &heads, &demand);
            let sort: &mut dyn for<'g> FnMut(Pass<'g, Compute>, Band) -> Pass<'g, Compute> = &mut |pass, band| {
                pass.read("heads", &heads)
                    .read("nodes", &nodes)
                    .write("translucency", &mut image)
                    .constants(&band)
                    .specialize("COUNTS_LAYERS", settings.show == Some(Show::Layers))
            };
            filled.dispatch(sort(
                graph.compute(format!("oit.sort{suffix}"), &shaders::OIT_SORT_COMP),
                tiles.band(plain, glassy),
            ));
            if let Some(glass) = &mut glass {
                let (pass, glassy) = (
                    graph.compute(format!("oit.sort.glass{suffix}"), &shaders::OIT_SORT_GLASS_COMP),
                    glassy.within(rows),
                );
                let extent = glassy.max.saturating_sub(glassy.min);
                sort(glass.bind(pass), tiles.band(glassy, Region::EMPTY)).dispatch([
                    extent.x,
                    extent.y.next_multiple_of(32),
                    1,
                ]);
            }
        }
        let is_empty = region.is_empty() && !settings.is_warm_up;
        if !is_empty {
            graph.read_back(DEMAND_READBACK, &demand);
        }
        Translucency { image, glass, tiles, region, is_empty }
    }

    /// Learns from a finished frame how many nodes it wanted.
    pub fn observe(&mut self, frame: &FinishedFrame) {
        self.demand = 0;
        let Some(bytes) = frame.readback(DEMAND_READBACK) else { return };
        let (counters, before) = (bytemuck::pod_collect_to_vec::<_, Counter>(bytes), self.pool);
        let lost = counters.iter().map(|counter| u64::from(counter.lost_fragments)).sum::<u64>();
        self.unsorted_fragments += lost;
        let wanted = |it: &Counter| it.asked.wrapping_sub(it.refused).saturating_add(it.lost_nodes);
        let of_band = |stripes: &[Counter]| stripes.iter().map(wanted).fold(0, u32::saturating_add);
        let most = counters.chunks(STRIPES).map(of_band).max().unwrap_or(0);
        self.demand = most;
        // Counts from before the last split say nothing about the present bands.
        if lost == 0 || counters.len() != before.bands as usize * STRIPES {
            return;
        }
        self.pool.capacity = self.capacity_for(most.saturating_add(most / 4)).max(before.capacity);
        if most > self.max_capacity {
            self.pool.bands = (before.bands * most.div_ceil(self.max_capacity)).min(MAX_BANDS).min(self.size.y);
        }
        self.has_grown |= self.pool != before;
    }

    fn capacity_for(&self, nodes: u32) -> u32 {
        nodes.min(self.max_capacity).next_multiple_of(POOL_STEP).min(self.max_capacity)
    }

    /// Whether the pool has grown since this was last asked.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.has_grown)
    }

    pub fn pool_use(&self) -> [u32; 2] {
        [self.demand, self.pool.capacity]
    }

    pub fn unsorted_fragments(&self) -> u64 {
        self.unsorted_fragments
    }
}

/// Nothing above this height is seen through water.
fn dry_height(cx: &FrameContext<'_>) -> f32 {
    let crests = cx.scene.waters.iter().map(|water| water.level + 2.0 * water.wave_height.abs() + 0.01);
    let highest = crests.fold(f32::MIN, f32::max);
    if cx.view.lens.eye.y > highest && cx.view.lens.orthographic.is_none() || cx.scene.waters.is_empty() {
        highest
    } else {
        f32::MAX
    }
}

impl Translucency {
    /// None with nothing translucent in view.
    pub fn in_view(&self) -> Option<&Image> {
        (!self.is_empty).then_some(&self.image)
    }

    /// Lays it over the scene. With nothing translucent in view it goes unused, which culls all its passes.
    pub fn composite(&self, cx: &mut FrameContext<'_>, color: &mut Image, depth: &Image) {
        if self.is_empty {
            return;
        }
        let glassy = self.glass.as_ref().map_or(Region::EMPTY, |glass| glass.region);
        self.glass.iter().for_each(|glass| glass.composite(cx, color, depth, &self.image));
        let rest = glassy.rest(color.size()).map(|part| part.within(self.region));
        let pass = cx
            .graph
            .graphics("composite.translucency", &[&shaders::OIT_TILE_VERT, &shaders::OIT_COMPOSITE_FRAG])
            .read("translucency", &self.image)
            .color(&mut *color)
            .blend(Blend::Over);
        self.tiles.draw(pass, rest.into_iter().filter(|part| !part.is_empty() || cx.settings.is_warm_up));
    }
}
