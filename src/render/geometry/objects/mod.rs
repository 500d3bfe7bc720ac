//! Gets a scene's objects ready to draw: uploaded, culled for each view, and grouped into instanced draws.
//!
//! Scenery is batched and uploaded once. Each frame the CPU only picks indices, and a compute pass copies
//! the picked instances into one buffer in draw order, where vertex fetch can stream them.

mod assets;
mod batches;
pub mod casters;
mod culling;
mod instance;
mod lamp_contents;
mod maps;
mod meshes;
pub mod motion;
pub mod shading;
mod skinning;
pub mod streams;
mod textures;
mod tracker;
mod variant;
mod vertices;

use std::sync::Arc;

use self::{
    assets::Assets,
    batches::{Batch, Batches},
    casters::Casters,
    culling::{Picked, Picks, Viewpoint},
    instance::Instance,
    lamp_contents::AllCasters,
    motion::MotionDraws,
    shading::{DrawGroup, Shading},
    skinning::Skinning,
    streams::Streams,
    tracker::Tracker,
};
use crate::{
    gpu::{self, Device, Topology, shaders},
    graph::{Buffer, Graph, StaticBuffer},
    render::{
        context::FrameContext,
        resources::cache::SharedCache,
        shadows::{
            cascades::{Cascade, Cascades},
            lamp_views::LampView,
        },
        view::{View, region::Region},
    },
    scene::Object,
    shader_struct,
};

pub use self::{
    instance::pack_emission,
    meshes::{is_closed, prepare_mesh},
    skinning::baked,
};

shader_struct! {
    struct Counts { picks: u32, scenery: u32 }
}

pub struct Objects {
    assets: Assets,
    tracker: Tracker,
    skinning: Option<Skinning>,
    scenery: SharedCache<[Object], (Batches, StaticBuffer<Instance>, u64)>,
    frame: u64,
    /// Only ever grows, so that the frame keeps its shape as the view changes.
    capacity: usize,
}

/// The draws of one frame, all indexing into `streams`.
pub struct Visible {
    pub streams: Streams,
    /// This and the next begin with the standard shading.
    pub opaque: Vec<DrawGroup>,
    pub translucent: Vec<DrawGroup>,
    /// The opaque draws that are shaded in a forward pass.
    pub layered: Vec<DrawGroup>,
    /// The other opaque draws that give off light.
    pub emissive: Vec<DrawGroup>,
    pub motion: MotionDraws,
    /// For each cascade.
    pub casters: Vec<Casters>,
    /// For each view of a lamp, if its shadow map is out of date.
    pub lamp_casters: Vec<Option<Casters>>,
    /// Whether the camera sees any glass, and whether the sun does.
    pub has_glass: bool,
    pub has_glass_casters: bool,
    pub has_smooth: bool,
    pub has_occlusion_maps: bool,
    pub translucent_region: Region,
}

impl Objects {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        Ok(Self {
            assets: Assets::new(device)?,
            tracker: Tracker::default(),
            skinning: None,
            scenery: SharedCache::default(),
            frame: 0,
            capacity: 1024,
        })
    }

    pub fn cull(
        &mut self,
        cx: &mut FrameContext<'_>,
        cascades: &Cascades,
        lamps: &mut [LampView],
    ) -> gpu::Result<Visible> {
        let FrameContext { device, scene, settings, view: View { lens, .. }, .. } = *cx;
        self.scenery.sweep();
        self.assets.sweep();
        self.frame += 1;
        let (scenery, scenery_buffer, scenery_id) = &*self.scenery.get_or_make(&scene.scenery, || {
            let (batches, instances) =
                Batches::new(&skinning::baked(&scene.scenery), &[], 0, &mut self.assets, settings)?;
            Ok::<_, gpu::Error>((batches, StaticBuffer::new(device, "objects.scenery", &instances)?, self.frame))
        })?;
        let pasts = self.tracker.follow(&scene.actors, cx.view.moment.is_cut());
        let posed = Skinning::run(&mut self.skinning, cx, &pasts)?;
        let (actors, actor_instances) =
            Batches::new(&scene.actors, &posed.places, scenery.len(), &mut self.assets, settings)?;

        let (sets, mut picks) = ([scenery, &actors], Picks::default());
        let mut draws = |viewpoint: Viewpoint<'_>| match settings.is_warm_up {
            true => viewpoint.one_of_each(&sets),
            false => viewpoint.draws(&sets, &mut picks),
        };
        let frustum = lens.frustum_from(0.0);
        let camera = |translucent| Viewpoint::camera(&frustum, lens, settings.lod_error, translucent);
        let (opaque, translucent) = (draws(camera(false)), draws(camera(true)));
        let seen_by_sun = |cascade: &Cascade| {
            let error = cascade.texel * settings.shadow_lod_error;
            [false, true].map(|is_glass| draws(Viewpoint::sun(&cascade.casters, cascades.axes.z_axis, error, is_glass)))
        };
        let casters: Vec<_> = cascades.list.iter().map(seen_by_sun).collect();
        let holds_glass = |draws: &[Picked<'_>]| {
            draws.iter().any(|it| it.1.variant & variant::TRANSMITS != 0)
                && (settings.warms_glass || !settings.is_warm_up)
        };
        let (has_glass, has_glass_casters) = (holds_glass(&translucent), casters.iter().any(|it| holds_glass(&it[1])));
        let all = AllCasters {
            scenery,
            scenery_id: *scenery_id,
            actors: &actors,
            actor_instances: &actor_instances,
            frame: self.frame,
            time: scene.time,
        };
        let seen_by_lamp = |lamp: &mut LampView| {
            let contents = (lamp.matters || settings.is_warm_up).then(|| all.seen_by(lamp))?;
            let is_stale = std::mem::replace(&mut lamp.contents, contents) != contents;
            is_stale.then(|| draws(Viewpoint::lamp(&lamp.casters, &lamp.lens, settings.shadow_lod_error)))
        };
        let lamp_casters: Vec<_> = lamps.iter_mut().map(seen_by_lamp).collect();
        let mut motion = MotionDraws::new(cx, &mut self.assets, &camera(false), &pasts, &posed)?;
        motion.draws.extend(
            opaque
                .iter()
                .filter(|_| settings.is_warm_up)
                .map(|it| it.1.clone())
                .filter(|it| it.topology == Topology::Triangles),
        );

        self.capacity = self.capacity.max(picks.instances.len().next_power_of_two());
        let instances =
            gather(cx.graph, self.capacity, &picks.instances, scenery_buffer, scenery.len(), &actor_instances);
        let streams = Streams { instances, posed: posed.vertices };
        let batches = || sets.iter().flat_map(|set| &set.batches);
        let group = |draws: Vec<Picked<'_>>, has: fn(&Batch) -> bool, first: Option<&Shading>| {
            let draws = draws.into_iter().map(|(batch, draw)| (&batch.shading, draw));
            DrawGroup::sort(first.into_iter().chain(batches().filter(|it| has(it)).map(|it| &it.shading)), draws)
        };
        let of_opaque =
            |has: fn(&Batch) -> bool| group(opaque.iter().filter(|it| has(it.0)).cloned().collect(), has, None);
        let emissive = of_opaque(|batch| batch.is_emissive);
        let layered = of_opaque(|batch| batch.shading == Shading::Layered && !batch.is_translucent);
        let casters =
            casters.into_iter().map(|[opaque, glass]| Casters::new(&streams, batches(), opaque).with_glass(glass));
        let lamp_casters = lamp_casters.into_iter().map(|draws| Some(Casters::new(&streams, batches(), draws?)));
        Ok(Visible {
            streams: streams.clone(),
            opaque: group(opaque, |batch| !batch.is_translucent, Some(&Shading::Standard)),
            translucent: group(translucent, |batch| batch.is_translucent, Some(&Shading::Standard)),
            layered,
            emissive,
            motion,
            casters: casters.collect(),
            lamp_casters: lamp_casters.collect(),
            has_glass,
            has_glass_casters,
            has_occlusion_maps: batches().any(|batch| batch.draw.variant & variant::HAS_OCCLUSION_MAP != 0),
            has_smooth: sets.iter().any(|set| set.has_smooth),
            translucent_region: Region::around(lens, picks.translucent),
        })
    }
}

/// Copies the picked instances into draw order. `picks` index the scenery and, past its end, the actors.
fn gather(
    graph: &mut Graph,
    capacity: usize,
    picks: &[u32],
    scenery: &StaticBuffer<Instance>,
    scenery_count: u32,
    actors: &[Instance],
) -> Buffer<Instance> {
    let mut instances = graph.buffer("objects.instances", capacity);
    let counts = Counts { picks: picks.len() as u32, scenery: scenery_count };
    let (picks, actors) = (graph.upload("objects.picks", picks), graph.upload("objects.actors", actors));
    let scenery = graph.static_buffer(scenery);
    graph
        .compute("objects.gather", &shaders::OBJECTS_GATHER_COMP)
        .read("picks", &picks)
        .read("scenery", &scenery)
        .read("actors", &actors)
        .write("instances", &mut instances)
        .constants(&counts)
        .dispatch([counts.picks, 1, 1]);
    instances
}
