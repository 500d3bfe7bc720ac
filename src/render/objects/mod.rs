//! Gets a scene's objects ready to draw: uploaded, culled for each view, and grouped into instanced draws.
//!
//! Scenery is batched and uploaded once. Each frame the host only picks indices, and a compute pass copies
//! the picked instances into one buffer in draw order, where vertex fetch can stream them.

mod batches;
mod casters;
mod culling;
mod instance;
mod meshes;
mod motion;
mod textures;

use std::sync::Arc;

pub use self::meshes::prepare_mesh;
use self::{
    batches::Batches,
    casters::Casters,
    culling::{Picks, Viewpoint},
    instance::Instance,
    meshes::GpuMesh,
    motion::{Movers, Tracker},
    textures::Textures,
};
use super::{
    cache::SharedCache, cascades::Cascades, frustum::plane, region::Region, settings::Settings, spot_shadows::Spot,
    view::View,
};
use crate::{
    gpu::{self, Device, shaders},
    graph::{Buffer, Draw, Graph, StaticBuffer},
    scene::{Mesh, Object, Scene},
    shader_struct,
};

shader_struct! {
    struct Counts { picks: u32, scenery: u32 }
}

/// The meshes and textures on the device.
struct Assets {
    device: Arc<Device>,
    meshes: SharedCache<Mesh, Arc<GpuMesh>>,
    textures: Textures,
}

impl Assets {
    fn mesh(&mut self, mesh: &Arc<Mesh>) -> gpu::Result<Arc<GpuMesh>> {
        self.meshes.get_or_make(mesh, || GpuMesh::new(&self.device, mesh).map(Arc::new)).cloned()
    }
}

pub(super) struct Objects {
    assets: Assets,
    tracker: Tracker,
    scenery: SharedCache<[Object], (Batches, StaticBuffer<Instance>)>,
    /// Only ever grows, so that the frame keeps its shape as the view changes.
    capacity: usize,
}

/// The draws of one frame, all indexing into `instances`.
pub(super) struct Visible {
    pub instances: Buffer<Instance>,
    pub opaque: Vec<Draw>,
    pub translucent: Vec<Draw>,
    pub movers: Movers,
    /// For each cascade.
    pub casters: Vec<Casters>,
    pub spot_casters: Vec<Casters>,
    /// The opaque draws that give off light; none if the scene has no such object, visible or not.
    pub glowing: Option<Vec<Draw>>,
    pub translucent_region: Region,
}

impl Objects {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let assets =
            Assets { device: device.clone(), meshes: SharedCache::default(), textures: Textures::new(device)? };
        Ok(Self { assets, tracker: Tracker::default(), scenery: SharedCache::default(), capacity: 1024 })
    }

    pub fn cull(
        &mut self,
        graph: &mut Graph,
        scene: &Scene,
        View { lens, moment, .. }: &View,
        cascades: &Cascades,
        spots: &[Spot],
        settings: &Settings,
    ) -> gpu::Result<Visible> {
        self.scenery.sweep();
        self.assets.meshes.sweep();
        self.assets.textures.sweep();
        let (scenery, scenery_buffer) = &*self.scenery.get_or_make(&scene.scenery, || {
            let (batches, instances) = Batches::new(&scene.scenery, 0, &mut self.assets, settings)?;
            Ok::<_, gpu::Error>((batches, StaticBuffer::new(&self.assets.device, "objects.scenery", &instances)?))
        })?;
        let (actors, actor_instances) = Batches::new(&scene.actors, scenery.len(), &mut self.assets, settings)?;

        let mut picks = Picks::default();
        let mut draws = |viewpoint: Viewpoint<'_>| match settings.is_rehearsal {
            true => viewpoint.one_of_each(&[scenery, &actors], &mut picks),
            false => viewpoint.draws(&[scenery, &actors], &mut picks),
        };
        let frustum = lens.frustum_from(0.0);
        let camera =
            |translucent| Viewpoint::camera(&frustum, lens.eye, lens.pixel_angle * settings.lod_error, translucent);
        let (opaque, translucent) = (draws(camera(false)), draws(camera(true)));
        let casters: Vec<_> = cascades
            .list
            .iter()
            .map(|it| draws(Viewpoint::sun(&it.casters, cascades.axes.z_axis, it.texel * settings.caster_error)))
            .collect();

        let seen_by = |Spot { lens, range, .. }: &Spot| {
            let mut frustum = lens.frustum_from(0.0);
            frustum.0.push(plane(-lens.forward, lens.eye + lens.forward * *range));
            draws(Viewpoint::spot(&frustum, lens.eye, lens.pixel_angle * settings.caster_error))
        };
        let spot_casters: Vec<_> = spots.iter().map(seen_by).collect();
        let mut movers =
            self.tracker.follow(graph, &scene.actors, &mut self.assets, &camera(false), moment.is_cut())?;
        movers.draws.extend(opaque.first().filter(|_| settings.is_rehearsal).cloned());

        let Picks { instances: picks, glowing, translucent: spheres, .. } = picks;
        self.capacity = self.capacity.max(picks.len().next_power_of_two());
        let mut instances = graph.buffer("objects.instances", self.capacity);
        let (pick_buffer, actor_buffer) =
            (graph.upload("objects.picks", &picks), graph.upload("objects.actors", &actor_instances));
        let scenery_buffer = graph.static_buffer(scenery_buffer);
        graph
            .compute("objects.gather", &shaders::OBJECTS_GATHER_COMP)
            .read("picks", &pick_buffer)
            .read("scenery", &scenery_buffer)
            .read("actors", &actor_buffer)
            .write("instances", &mut instances)
            .constants(&Counts { picks: picks.len() as u32, scenery: scenery.len() })
            .dispatch([picks.len() as u32, 1, 1]);
        let has_foliage = scenery.has_foliage() || actors.has_foliage();
        let [casters, spot_casters] = [casters, spot_casters]
            .map(|views| views.into_iter().map(|draws| Casters::new(&instances, draws, has_foliage)).collect());
        Ok(Visible {
            instances,
            opaque,
            translucent,
            movers,
            casters,
            spot_casters,
            glowing: (scenery.has_emission() || actors.has_emission()).then_some(glowing),
            translucent_region: Region::around(lens, spheres),
        })
    }
}
