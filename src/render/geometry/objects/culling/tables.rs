//! Lays batches out for the culling shaders: as chunks, each of which one workgroup takes.

use std::{f32::consts::PI, ops::Range};

use glam::{Affine3A, Mat3A, UVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

use crate::{
    gpu::Topology,
    graph::Cull,
    render::geometry::objects::{clusters::Part, instance::Instance, meshes::GpuMesh, style::Style, variant},
    scene::{Bounds, Object},
    shader_struct,
};

/// The workgroup of `culling/members.comp`.
const CHUNK_SIZE: usize = 64;
/// The CPU knows a batch by at most two to this power of hulls, however many instances it has.
const HULL_SPLITS: u32 = 4;
/// Beyond this many chunks, instances of large meshes are culled whole: their commands would take too much memory.
const MOST_CLUSTER_CHUNKS: usize = 8192;
/// How far `objects/sway.glsl` can move a point, for each metre from its root.
const SWAY_REACH: f32 = 0.12;

/// The bits of [`Chunk::flags`]; `culling/tables.glsl` has those that it tests by name.
pub mod flags {
    pub const HAS_CLUSTERS: u32 = 1;
    pub const IS_FOLIAGE: u32 = 1 << 1;
    pub const IS_TRANSLUCENT: u32 = 1 << 2;
    /// Lines or points.
    pub const IS_THIN: u32 = 1 << 3;
    /// Its shadow may differ in the next frame, wind aside.
    pub const MOVES: u32 = 1 << 4;
    pub const SWAYS: u32 = 1 << 5;
    pub const CASTS_NOTHING: u32 = 1 << 6;
    /// The camera leaves out its back faces, and so does a light.
    pub const IS_ONE_SIDED: u32 = 1 << 7;
    pub const IS_SOLID: u32 = 1 << 8;
    /// Each LOD has a list of its own, rather than all one.
    pub const LISTS_LEVELS: u32 = 1 << 9;
    /// Every chunk has it.
    pub const ANY: u32 = 1 << 10;
}

shader_struct! {
    /// Instances of one batch that lie close together, or clusters of one LOD of one instance.
    pub struct Chunk {
        /// With `extent`, the box round it in the world.
        center: Vec3,
        /// This, `smallest` and `centers` are as in [`Hull`].
        largest: f32,
        extent: Vec3,
        smallest: f32,
        centers: Vec4,
        mesh_center: Vec3,
        mesh_radius: f32,
        mesh_extent: Vec3,
        sway: f32,
        /// The allowed LOD errors at which `levels` begin and end.
        errors: Vec2,
        /// The first LOD that it draws, and the one after the last.
        levels: UVec2,
        flags: u32,
        count: u32,
        first_instance: u32,
        /// Where its instances are copied to.
        first_slot: u32,
        /// Among the parts, like `first_cluster`.
        first_level: u32,
        level_count: u32,
        first_cluster: u32,
        /// That of the batch's finest LOD.
        first_list: u32,
        /// That of the list of its own first LOD.
        first_command: u32,
        commands_per_level: u32,
        vertex_offset: u32,
        _pad: u32,
    }
}

/// What one view's culling needs room for.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub chunks: u32,
    /// One for each batch, or for each of its LODs.
    pub lists: u32,
    pub commands: u32,
    pub slots: u32,
}

/// Some instances of a batch, as one.
#[derive(Clone, Copy)]
pub struct Hull {
    /// Holds the centres of their bounding spheres.
    pub centers: Vec4,
    /// The radii of those spheres.
    pub smallest: f32,
    pub largest: f32,
    /// How far a wind of strength 1 can move them.
    pub sway: f32,
    /// The sum of their cross-sections, each times the stops of light that its alpha takes.
    pub cover: f32,
}

/// An object, and its bounding sphere.
pub type Member<'a> = (Vec4, &'a Object);

/// Where a batch lies in the tables.
pub struct Entry {
    pub flags: u32,
    pub instances: Range<usize>,
    pub hulls: Range<usize>,
    /// Among [`Tables::lists`], and the number that its first has among all the frame's.
    pub lists: Range<usize>,
    pub first_list: u32,
}

#[derive(Default)]
pub struct Tables {
    pub chunks: Vec<Chunk>,
    pub parts: Vec<Part>,
    pub instances: Vec<Instance>,
    pub hulls: Vec<Hull>,
    /// The commands of each.
    pub lists: Vec<Range<u32>>,
    /// With those of the tables that these follow.
    pub totals: Totals,
    has_clusters: bool,
    cluster_chunks: usize,
}

impl Totals {
    pub fn zip(self, other: Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            chunks: combine(self.chunks, other.chunks),
            lists: combine(self.lists, other.lists),
            commands: combine(self.commands, other.commands),
            slots: combine(self.slots, other.slots),
        }
    }
}

impl Tables {
    /// Only tables that are uploaded once have clusters, of which there can be megabytes.
    pub fn lasting() -> Self {
        Self { has_clusters: true, ..Self::default() }
    }

    pub fn after(totals: Totals) -> Self {
        Self { totals, ..Self::default() }
    }

    /// Adds a batch whose mesh lies in `bounds`, and within `radius` of their centre. The members end in the order of
    /// their instances.
    pub fn add(
        &mut self,
        style: &Style,
        members: &mut [Member<'_>],
        (bounds, radius): (Bounds, f32),
        moves: bool,
    ) -> Entry {
        let (mesh, mut leaves, first_hull) = (&*style.mesh, Vec::new(), self.hulls.len());
        split(members, 0, &mut leaves);
        add_hulls(members, HULL_SPLITS, &mut self.hulls);
        let (flags, first_chunk) = (flags_of(style, moves), self.chunks.len());
        let list_count = if flags & flags::LISTS_LEVELS == 0 { 1 } else { mesh.levels.len() };
        let entry = Entry {
            flags,
            instances: self.instances.len()..self.instances.len() + members.len(),
            hulls: first_hull..self.hulls.len(),
            lists: self.lists.len()..self.lists.len() + list_count,
            first_list: self.totals.lists,
        };
        let common = Chunk {
            mesh_center: bounds.center(),
            mesh_radius: radius,
            mesh_extent: (bounds.max - bounds.min) / 2.0,
            flags: entry.flags,
            first_instance: entry.instances.start as u32,
            first_level: self.parts.len() as u32,
            level_count: mesh.levels.len() as u32,
            first_list: entry.first_list,
            vertex_offset: style.draw.first_vertex.unwrap_or(0),
            ..bytemuck::Zeroable::zeroed()
        };
        self.instances.extend(members.iter().map(|(_, object)| Instance::new(object)));
        self.parts.extend(mesh.levels.iter().map(|level| Part::of_level(&level.indices, level.error)));
        self.totals.lists += list_count as u32;

        let clustered = self.add_clusters(mesh, members, &common);
        let levels =
            clustered..mesh.levels.iter().rposition(|level| !level.indices.is_empty()).map_or(0, |last| last + 1);
        let first_command = self.totals.commands;
        (clustered..mesh.levels.len()).for_each(|_| self.add_list(leaves.len()));
        for leaf in leaves.iter().filter(|_| !levels.is_empty()) {
            let (own, start) = (&members[leaf.clone()], leaf.start as u32);
            self.add_chunk(
                mesh,
                own,
                bounds,
                levels.clone(),
                Chunk {
                    count: own.len() as u32,
                    first_instance: common.first_instance + start,
                    first_slot: self.totals.slots + start,
                    first_command,
                    commands_per_level: leaves.len() as u32,
                    ..common
                },
            );
        }
        self.totals.slots += members.len() as u32;
        if list_count == 1 {
            let all = self.lists[entry.lists.start].start..self.totals.commands;
            self.chunks[first_chunk..]
                .iter_mut()
                .for_each(|it| (it.first_command, it.commands_per_level) = (all.start, 0));
            self.lists.truncate(entry.lists.start);
            self.lists.push(all);
        }
        entry
    }

    /// Returns how many of the finest LODs are culled by cluster.
    fn add_clusters(&mut self, mesh: &GpuMesh, members: &[Member<'_>], common: &Chunk) -> usize {
        let levels = || mesh.levels.iter().take_while(|level| !level.clusters.is_empty());
        let chunks = members.len() * levels().map(|level| level.clusters.len().div_ceil(CHUNK_SIZE)).sum::<usize>();
        if chunks == 0 || !self.has_clusters || self.cluster_chunks + chunks > MOST_CLUSTER_CHUNKS {
            return 0;
        }
        self.cluster_chunks += chunks;
        for (index, level) in levels().enumerate() {
            let first_command = self.totals.commands;
            // Neighbours that are both seen share a command.
            self.add_list(members.len() * level.clusters.len().div_ceil(2));
            for clusters in level.clusters.chunks(CHUNK_SIZE) {
                let bounds = Bounds::around(clusters.iter().flat_map(Part::corners)).expect("no chunk is empty");
                for (number, member) in (0..).zip(members.chunks(1)) {
                    self.add_chunk(
                        mesh,
                        member,
                        bounds,
                        index..index + 1,
                        Chunk {
                            flags: common.flags | flags::HAS_CLUSTERS,
                            count: clusters.len() as u32,
                            first_instance: common.first_instance + number,
                            first_slot: self.totals.slots + number,
                            first_cluster: self.parts.len() as u32,
                            first_command,
                            ..*common
                        },
                    );
                }
                self.parts.extend(clusters);
            }
        }
        self.totals.slots += members.len() as u32;
        levels().count()
    }

    fn add_list(&mut self, commands: usize) {
        let first = self.totals.commands;
        self.totals.commands += commands as u32;
        self.lists.push(first..self.totals.commands);
    }

    fn add_chunk(&mut self, mesh: &GpuMesh, members: &[Member<'_>], local: Bounds, levels: Range<usize>, rest: Chunk) {
        let corners = members.iter().flat_map(|(_, object)| corners_of(&object.transform, local));
        let bounds = Bounds::around(corners).expect("no chunk is empty");
        let Hull { centers, smallest, largest, sway, .. } = Hull::of(members);
        self.totals.chunks += 1;
        self.chunks.push(Chunk {
            center: bounds.center(),
            extent: (bounds.max - bounds.min) / 2.0,
            centers,
            smallest,
            largest,
            sway,
            errors: Vec2::new(mesh.error_of(levels.start), mesh.error_of(levels.end)),
            levels: UVec2::new(levels.start as u32, levels.end as u32),
            ..rest
        });
    }
}

impl Hull {
    /// A little larger than it need be, since the device rounds differently.
    fn of(members: &[Member<'_>]) -> Self {
        let middle =
            Bounds::around(members.iter().map(|(sphere, _)| sphere.xyz())).map_or(Vec3::ZERO, |it| it.center());
        let mut hull = Self { centers: middle.extend(0.0), smallest: f32::MAX, largest: 0.0, sway: 0.0, cover: 0.0 };
        for (sphere, Object { material, transform, .. }) in members {
            hull.centers.w = hull.centers.w.max(sphere.xyz().distance(middle));
            (hull.smallest, hull.largest) = (hull.smallest.min(sphere.w), hull.largest.max(sphere.w));
            if material.is_blended() && material.emission == Vec3::ZERO && !material.transmits() {
                hull.cover -= (1.0 - material.color.w).clamp(0.01, 1.0).log2() * PI * sphere.w * sphere.w;
            }
            if material.sway > 0.0 {
                let height = sphere.xyz().distance(transform.translation.into()) + sphere.w;
                hull.sway = hull.sway.max(SWAY_REACH * material.sway.min(1.0) * height);
            }
        }
        hull.centers.w += 1e-3 * hull.largest + 4e-6 * (middle.length() + hull.centers.w);
        hull
    }

    pub fn sphere(&self, wind_strength: f32) -> Vec4 {
        self.centers + Vec4::W * (self.largest + self.sway * wind_strength)
    }
}

fn flags_of(Style { draw, mesh, is_translucent, .. }: &Style, moves: bool) -> u32 {
    let (is_thin, sways) = (draw.topology != Topology::Triangles, draw.variant & variant::SWAYS != 0);
    // Wind turns faces that the cones of clusters take to be still.
    let is_one_sided = draw.cull == Cull::Back && !sways;
    let all = [
        (flags::ANY, true),
        // Leaves lie many deep, so all near plants are drawn before any far ones; and an impostor has its own pipeline.
        (flags::LISTS_LEVELS, draw.variant & variant::IS_CUT_OUT != 0 || mesh.levels.iter().any(|it| it.is_impostor)),
        (flags::IS_FOLIAGE, draw.variant & variant::FOLIAGE == variant::FOLIAGE),
        (flags::IS_TRANSLUCENT, *is_translucent),
        (flags::IS_THIN, is_thin),
        (flags::MOVES, moves || *is_translucent),
        (flags::SWAYS, sways),
        (flags::CASTS_NOTHING, is_thin || *is_translucent && draw.variant & variant::TRANSMITS == 0),
        (flags::IS_ONE_SIDED, is_one_sided),
        (flags::IS_SOLID, is_one_sided && mesh.is_closed),
    ];
    all.into_iter().filter_map(|(flag, is_set)| is_set.then_some(flag)).sum()
}

/// As `culling/members.comp` works it out.
pub fn bounding_sphere(object: &Object, local: Vec4) -> Vec4 {
    // Bounds the greatest stretch from above even under shear, and is exact without it.
    let gram: Mat3A = (object.transform.matrix3.transpose() * object.transform.matrix3).abs();
    let stretch = (gram.x_axis + gram.y_axis + gram.z_axis).max_element().sqrt();
    object.transform.transform_point3(local.xyz()).extend((local.w * stretch).max(1e-15))
}

/// The least and the greatest of the transformed box.
fn corners_of(transform: &Affine3A, local: Bounds) -> [Vec3; 2] {
    let (center, extent) =
        (transform.transform_point3(local.center()), transform.matrix3.abs() * (local.max - local.min) / 2.0);
    [center - extent, center + extent]
}

/// Halves `members` across their longest extent until each part fits a chunk; `start` is the first one's index.
fn split(members: &mut [Member<'_>], start: usize, leaves: &mut Vec<Range<usize>>) {
    if members.len() <= CHUNK_SIZE {
        return leaves.push(start..start + members.len());
    }
    let bounds = Bounds::around(members.iter().map(|(sphere, _)| sphere.xyz())).expect("there are many");
    let (axis, half) = ((bounds.max - bounds.min).max_position(), members.len() / 2);
    members.select_nth_unstable_by(half, |one, other| one.0[axis].total_cmp(&other.0[axis]));
    let (low, high) = members.split_at_mut(half);
    split(low, start, leaves);
    split(high, start + half, leaves);
}

/// Halves `members` where [`split`] has.
fn add_hulls(members: &[Member<'_>], splits: u32, hulls: &mut Vec<Hull>) {
    if splits == 0 || members.len() == 1 {
        return hulls.push(Hull::of(members));
    }
    let (low, high) = members.split_at(members.len() / 2);
    [low, high].into_iter().for_each(|half| add_hulls(half, splits - 1, hulls));
}
