//! Gets a scene's objects ready to draw: uploaded, and grouped into batches that the device culls for each view.
//!
//! Scenery is batched and uploaded once, and after that the CPU's work goes by its batches, not its instances. Actors
//! are batched in every frame.

mod assets;
mod batches;
pub mod casters;
mod clusters;
mod culling;
mod instance;
mod lamp_contents;
mod maps;
mod meshes;
pub mod motion;
pub mod shading;
mod skinning;
pub mod streams;
mod style;
mod textures;
mod tracker;
mod variant;
mod vertices;
mod visible;

use std::{hash::BuildHasher, sync::Arc};

use glam::{UVec4, Vec4};

use self::{
    assets::Assets,
    batches::{Batch, Batcher, Batches},
    clusters::Part,
    culling::{
        Culler, MARKED_VIEWS, TableBuffers,
        tables::{Chunk, Hull, Tables, Totals},
    },
    instance::Instance,
    motion::MotionDraws,
    skinning::{PosedVertex, Skinning},
    tracker::Tracker,
};
use crate::{
    gpu::{self, Device, Topology},
    graph::{Buffer, KeptBuffer, StaticBuffer},
    render::{context::FrameContext, resources::cache::SharedCache},
    scene::Object,
};

pub use self::{
    culling::{
        pyramid::{Pyramid, PyramidCache},
        viewpoint::{Stale, Viewpoint},
    },
    instance::pack_emission,
    meshes::{is_closed, prepare_mesh},
    skinning::baked,
    visible::{CameraCulling, OpaqueDraws, Visible},
};

pub struct Objects {
    assets: Assets,
    tracker: Tracker,
    skinning: Option<Skinning>,
    scenery: SharedCache<[Object], Scenery>,
    actors: Batcher,
    frame: u64,
    /// What the actors have needed. It only ever grows, so that the frame keeps its shape.
    actor_room: Totals,
    /// With its length, and the frame that it was made in.
    marks: Option<(KeptBuffer<UVec4>, u32, u64)>,
}

struct Scenery {
    batches: Arc<Batches>,
    chunks: StaticBuffer<Chunk>,
    parts: StaticBuffer<Part>,
    instances: StaticBuffer<Instance>,
    /// The frame that it was uploaded in.
    id: u64,
}

/// One frame's objects, ready to be culled for any view.
pub struct Drawables {
    scenery: Arc<Batches>,
    actors: Batches,
    /// The bounding sphere of each of their instances.
    actor_spheres: Vec<Vec4>,
    actor_instances: Vec<Instance>,
    culler: Culler,
    posed: Option<Buffer<PosedVertex>>,
    scenery_id: u64,
    frame: u64,
    /// Changes whenever what is still does, or the marks of what has been drawn are lost.
    pub still_id: u64,
    pub motion: MotionDraws,
}

impl Objects {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let (tracker, scenery, actors, actor_room) = Default::default();
        Ok(Self {
            assets: Assets::new(device)?,
            tracker,
            skinning: None,
            scenery,
            actors,
            frame: 0,
            actor_room,
            marks: None,
        })
    }

    pub fn update(&mut self, cx: &mut FrameContext<'_>) -> gpu::Result<Drawables> {
        let scene = cx.scene;
        self.scenery.sweep();
        self.frame += 1;
        let scenery = &*self.scenery.get_or_make(&scene.scenery, || Scenery::new(cx, &mut self.assets, self.frame))?;
        let pasts = self.tracker.follow(&scene.actors, cx.view.moment.is_cut());
        let posed = Skinning::run(&mut self.skinning, cx, &pasts)?;
        let mut tables = Tables::after(scenery.batches.totals);
        let (actors, actor_spheres) =
            self.actors.batch(cx, &scene.actors, &posed.places, &mut self.assets, &mut tables)?;
        self.assets.sweep();
        let mut motion = MotionDraws::new(cx, &mut self.assets, &pasts, &posed)?;
        if cx.settings.is_warm_up {
            let draws = scenery.batches.batches.iter().chain(&actors.batches).map(|batch| batch.style.draw.clone());
            motion.draws.extend(draws.filter(|draw| draw.topology == Topology::Triangles));
        }

        let before = scenery.batches.totals;
        self.actor_room = self.actor_room.zip(actors.totals.zip(before, |all, its| all - its), |room, needed| {
            room.max(needed.next_power_of_two()).max(64)
        });
        let room = before.zip(self.actor_room, |its, theirs| its + theirs);
        self.marks.take_if(|(_, chunks, _)| *chunks != room.chunks);
        let new_marks = || KeptBuffer::new("cull.marks", (MARKED_VIEWS * room.chunks) as usize);
        let (marks, _, marks_id) = self.marks.get_or_insert_with(|| (new_marks(), room.chunks, self.frame));
        let graph = &mut *cx.graph;
        let buffers = [
            TableBuffers {
                chunks: graph.static_buffer(&scenery.chunks),
                parts: graph.static_buffer(&scenery.parts),
                instances: graph.static_buffer(&scenery.instances),
            },
            TableBuffers {
                chunks: graph.upload("objects.actors.chunks", &tables.chunks),
                parts: graph.upload("objects.actors.parts", &tables.parts),
                instances: graph.upload("objects.actors", &tables.instances),
            },
        ];
        Ok(Drawables {
            still_id: foldhash::quality::FixedState::default().hash_one((scenery.id, actors.still, *marks_id)),
            scenery: scenery.batches.clone(),
            actors,
            actor_spheres,
            actor_instances: tables.instances,
            culler: Culler { tables: buffers, room, marks: graph.kept_buffer(marks) },
            posed: posed.vertices,
            scenery_id: scenery.id,
            frame: self.frame,
            motion,
        })
    }
}

impl Scenery {
    fn new(cx: &FrameContext<'_>, assets: &mut Assets, id: u64) -> gpu::Result<Self> {
        let (objects, mut tables) = (skinning::baked(&cx.scene.scenery), Tables::lasting());
        let (batches, _) = Batcher::default().batch(cx, &objects, &[], assets, &mut tables)?;
        Ok(Self {
            batches: Arc::new(batches),
            chunks: StaticBuffer::new(cx.device, "objects.scenery.chunks", &tables.chunks)?,
            parts: StaticBuffer::new(cx.device, "objects.scenery.parts", &tables.parts)?,
            instances: StaticBuffer::new(cx.device, "objects.scenery", &tables.instances)?,
            id,
        })
    }
}

impl Drawables {
    fn batches(&self) -> impl Iterator<Item = &Batch> + Clone {
        self.scenery.batches.iter().chain(&self.actors.batches)
    }

    fn hulls(&self, wanted: fn(&Batch) -> bool) -> impl Iterator<Item = &Hull> {
        let sets = [&*self.scenery, &self.actors].into_iter();
        sets.flat_map(move |set| set.batches.iter().filter(move |it| wanted(it)).flat_map(|it| set.hulls_of(it)))
    }
}
