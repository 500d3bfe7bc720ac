//! GPU-driven culling (after Haar and Aaltonen 2015, "GPU-Driven Rendering Pipelines"): frustum, occlusion and cone
//! culling and LOD selection in compute, which fill a list of indirect draws for each batch.
//!
//! One pass culls chunks of 64 instances or clusters, a second their members, and a third sorts the commands. The
//! instances that are left are copied into draw order, where vertex fetch can stream them.

pub mod pyramid;
pub mod tables;
pub mod viewpoint;

use glam::{Mat4, UVec2, UVec4};

use self::{
    pyramid::{Pyramid, level_sizes},
    tables::{Chunk, Totals},
    viewpoint::{Listed, Viewpoint},
};
use super::{batches::Batches, clusters::Part, instance::Instance, skinning::PosedVertex, streams::Streams};
use crate::{
    gpu::shaders,
    graph::{Buffer, Compute, DispatchCommand, Draw, DrawCommand, Graph, Indirect, Pass},
    render::context::FrameContext,
    scene::Overrides,
    shader_struct,
};

/// The views that keep marks: the camera, and then the cascades.
pub const MARKED_VIEWS: u32 = 1 + Overrides::MAX_CASCADES;
/// A job has four bits for its view.
const MOST_VIEWS: usize = 16;
/// Views share a round while their results take less than this.
const ROUND_BYTES: usize = 16 << 20;

shader_struct! {
    struct Round {
        clip_from_world: Mat4,
        size: UVec2,
        pyramid_levels: u32,
        phase: u32,
        scenery_chunks: u32,
        chunks: u32,
        lists: u32,
        wind_strength: f32,
    }
}

shader_struct! {
    struct Pick { index_count: u32, instance_count: u32, first_index: u32, vertex_offset: i32, first_instance: u32, key: u32 }
}

shader_struct! {
    struct List { first_command: u32, capacity: u32, count_at: u32 }
}

/// As in `culling/tables.glsl`.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// With no occlusion culling.
    Single,
    /// Takes what the last frame's pyramid does not hide.
    Early,
    /// Takes whatever else this frame's does not.
    Late,
    /// Takes the casters whose shadows the camera can see, and each that is still only once.
    Sun,
}

/// The tables of the scenery or of the actors, on the device.
pub struct TableBuffers {
    pub chunks: Buffer<Chunk>,
    pub parts: Buffer<Part>,
    pub instances: Buffer<Instance>,
}

/// What every round of a frame works from.
pub struct Culler {
    /// The scenery's, and the actors'.
    pub tables: [TableBuffers; 2],
    /// What the buffers are sized for.
    pub room: Totals,
    pub marks: Buffer<UVec4>,
}

/// Where rounds put their results.
pub struct Culled {
    slots: Buffer<Instance>,
    commands: Buffer<DrawCommand>,
    counts: Buffer<u32>,
}

/// A list, and the draw that runs it.
pub type Picked<'a> = (Listed<'a>, Draw);

impl Culled {
    pub fn streams(&self, posed: &Option<Buffer<PosedVertex>>) -> Streams {
        let arguments = Some((self.commands.clone(), self.counts.clone()));
        Streams { instances: self.slots.clone(), posed: posed.clone(), arguments }
    }
}

impl Culler {
    /// How many views one round should have.
    pub fn views_in_a_round(&self) -> usize {
        let Totals { commands, slots, .. } = self.room;
        let bytes = slots as usize * size_of::<Instance>() + commands as usize * size_of::<(Pick, DrawCommand)>();
        (ROUND_BYTES / bytes).clamp(1, MOST_VIEWS)
    }

    /// The camera's two phases draw different instances, so they count as two views with one set of slots.
    pub fn results(&self, graph: &mut Graph, name: &str, views: usize, slot_sets: usize) -> Culled {
        Culled {
            slots: graph.buffer(format!("{name}.instances"), slot_sets * self.room.slots as usize),
            commands: graph.buffer(format!("{name}.commands"), views * self.room.commands as usize),
            counts: graph.buffer(format!("{name}.counts"), views * self.room.lists as usize),
        }
    }

    /// Culls for the views, each of which comes with its number among those that keep marks. Returns their draws.
    pub fn run<'a>(
        &mut self,
        cx: &mut FrameContext<'_>,
        (name, phase, pyramid): (&str, Phase, Option<&Pyramid>),
        sets: [&'a Batches; 2],
        views: impl IntoIterator<Item = (u32, Viewpoint)>,
        results: &mut Culled,
    ) -> Vec<Vec<Picked<'a>>> {
        let (room, totals, mut lists) = (self.room, sets[1].totals, Vec::new());
        let place = |(index, (number, mut view)): (u32, (u32, Viewpoint))| {
            let output = index + u32::from(phase == Phase::Late);
            (view.first_mark, view.first_slot) = (number * room.chunks, index * room.slots);
            (view.first_list, view.first_command) = (output * room.lists, output * room.commands);
            view.forgets *= u32::from(phase != Phase::Late);
            view
        };
        let views: Vec<_> = (0..).zip(views).map(place).collect();
        let mut draw = |view: &Viewpoint, listed: Listed<'a>| {
            let Listed { batches, batch, level } = listed;
            let (own, count_at) =
                (batches.list_of(batch, level), view.first_list + batch.entry.first_list + level as u32);
            let commands = view.first_command + own.start..view.first_command + own.end;
            lists.push(List { first_command: commands.start, capacity: commands.len() as u32, count_at });
            (listed, batch.style.draw_of(level).with_indirect(Indirect::new(commands).with_count(count_at)))
        };
        let is_due = |it: &Listed<'_>| phase != Phase::Early || !it.batch.style.is_translucent;
        let draws_of =
            |view| Viewpoint::lists(view, cx, sets).into_iter().filter(is_due).map(|it| draw(view, it)).collect();
        let draws = views.iter().map(draws_of).collect();

        let drawn_with = pyramid.and_then(|it| it.clip_from_world);
        let round = Round {
            clip_from_world: drawn_with.unwrap_or_default(),
            size: pyramid.map_or(UVec2::ZERO, |it| it.size),
            pyramid_levels: drawn_with.and(pyramid).map_or(0, |it| level_sizes(it.size).count() as u32),
            phase: phase as u32,
            scenery_chunks: sets[0].totals.chunks,
            chunks: totals.chunks,
            lists: totals.lists,
            wind_strength: cx.scene.environment.wind.strength.max(0.0),
        };
        let picks = self.pick(cx.graph, name, &round, &views, pyramid, results);
        sort(cx, name, &lists, &picks, results);
        draws
    }

    fn pick(
        &mut self,
        graph: &mut Graph,
        name: &str,
        round: &Round,
        views: &[Viewpoint],
        pyramid: Option<&Pyramid>,
        results: &mut Culled,
    ) -> Buffer<Pick> {
        let (Self { tables: [scenery, actors], room, marks }, count) = (self, views.len());
        let pyramid = pyramid.map_or_else(|| graph.upload("cull.no_pyramid", &[0.0_f32]), |it| it.buffer.clone());
        let outputs = count + usize::from(round.phase == Phase::Late as u32);
        let views = graph.upload(format!("{name}.viewpoints"), views);
        let mut work = graph.buffer::<u32>(format!("{name}.work"), count * room.chunks as usize);
        let mut groups = graph.buffer::<DispatchCommand>(format!("{name}.groups"), 2);
        let mut picks = graph.buffer(format!("{name}.picks"), outputs * room.commands as usize);
        graph.clear(format!("{name}.clear"), &mut groups);
        let shared: &dyn for<'g> Fn(Pass<'g, Compute>) -> Pass<'g, Compute> = &|pass| {
            pass.read("scenery_chunks", &scenery.chunks)
                .read("actor_chunks", &actors.chunks)
                .read("viewpoints", &views)
                .read("pyramid", &pyramid)
                .constants(round)
        };
        graph
            .compute(format!("{name}.chunks"), &shaders::CULLING_CHUNKS_COMP)
            .with(shared)
            .write("marks", &mut *marks)
            .write("work", &mut work)
            .write("groups", &mut groups)
            .write("counts", &mut results.counts)
            .dispatch([round.chunks.max(round.lists), count as u32, 1]);
        graph
            .compute(format!("{name}.members"), &shaders::CULLING_MEMBERS_COMP)
            .with(shared)
            .read("work", &work)
            .read("groups", &groups)
            .read("scenery", &scenery.instances)
            .read("actors", &actors.instances)
            .read("scenery_parts", &scenery.parts)
            .read("actor_parts", &actors.parts)
            .write("marks", &mut *marks)
            .write("counts", &mut results.counts)
            .write("slots", &mut results.slots)
            .write("picks", &mut picks)
            .dispatch_indirect(&groups);
        picks
    }
}

fn sort(cx: &mut FrameContext<'_>, name: &str, lists: &[List], picks: &Buffer<Pick>, results: &mut Culled) {
    let (count, longest) = (lists.len() as u32, lists.iter().map(|list| list.capacity).max().unwrap_or(0));
    let (lists, row) = (cx.graph.upload(format!("{name}.lists"), lists), count.min(1 << 15));
    cx.graph
        .compute(format!("{name}.sort"), &shaders::CULLING_SORT_COMP)
        .read("lists", &lists)
        .read("counts", &results.counts)
        .read("picks", picks)
        .write("commands", &mut results.commands)
        .specialize("EMPTIES_REST", !cx.device.adapter().has_indirect_count)
        // Most lists are far from full.
        .dispatch([(longest / 32).clamp(1, 1024), row, count.div_ceil(row.max(1))]);
}
