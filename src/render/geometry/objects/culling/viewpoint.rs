//! One view to cull for: what the shaders are told of it, and which lists can hold anything for it.

use glam::{Mat3, UVec2, Vec3, Vec4, Vec4Swizzles};

use super::tables::{Hull, flags};
use crate::{
    render::{
        context::FrameContext,
        geometry::objects::batches::{Batch, Batches},
        shadows::{cascades::Cascade, lamp_views::LampView},
        view::{frustum::Frustum, lens::Lens},
    },
    shader_struct,
};

/// Leaves hide their tree's LOD error, so in a shadow map it may be this many times as large.
const FOLIAGE_SHADOW_SLACK: f32 = 2.5;

shader_struct! {
    pub struct Viewpoint {
        planes: [Vec4; 12],
        /// For the sun: the part of the camera's frustum that this view shades.
        receivers: [Vec4; 6],
        eye: Vec3,
        /// The LOD error that is allowed: in metres for each metre from the eye, or in metres if `is_parallel`.
        tolerance: f32,
        forward: Vec3,
        foliage_tolerance: f32,
        right: Vec3,
        /// For the sun: how far from a receiver its filter may read.
        margin: f32,
        plane_count: u32,
        is_parallel: u32,
        /// A chunk with one of these flags is left out.
        skipped: u32,
        /// A chunk with this flag loses the clusters that face away.
        faces_one_way: u32,
        /// A chunk with one of these flags loses its marks.
        pub(super) forgets: u32,
        pub(super) first_mark: u32,
        pub(super) first_slot: u32,
        pub(super) first_list: u32,
        pub(super) first_command: u32,
        _pad0: u32,
        _pad1: UVec2,
    }
}

/// Which of the casters in a cascade's cache must be drawn again.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Stale {
    None = 0,
    Plants = flags::SWAYS,
    All = flags::ANY,
}

/// One list: a batch, or one LOD of it.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub batches: &'a Batches,
    pub batch: &'a Batch,
    pub level: usize,
}

impl Viewpoint {
    fn through(cx: &FrameContext<'_>, lens: &Lens, frustum: &Frustum, error_pixels: f32, faces_one_way: u32) -> Self {
        let tolerance = lens.pixel_angle * error_pixels * lens.lod_distance(1.0);
        Self {
            planes: std::array::from_fn(|index| frustum.0.get(index).copied().unwrap_or_default()),
            plane_count: if cx.settings.culls { frustum.0.len() as u32 } else { 0 },
            faces_one_way: if cx.settings.culls { faces_one_way } else { 0 },
            eye: lens.eye,
            forward: lens.forward,
            is_parallel: lens.orthographic.is_some().into(),
            tolerance,
            foliage_tolerance: tolerance,
            forgets: flags::ANY,
            ..bytemuck::Zeroable::zeroed()
        }
    }

    pub fn camera(cx: &FrameContext<'_>) -> Self {
        // Jitter shifts the picture by up to half a pixel.
        let (lens, size) = (cx.view.lens, cx.view.lens.size.as_vec2());
        let wider = Lens { right: lens.right * (1.0 + 2.0 / size.x), down: lens.down * (1.0 + 2.0 / size.y), ..lens };
        Self::through(cx, &lens, &wider.frustum_from(0.0), cx.settings.lod_error, flags::IS_ONE_SIDED)
    }

    pub fn lamp(cx: &FrameContext<'_>, lamp: &LampView) -> Self {
        let plain = Self::through(cx, &lamp.lens, &lamp.casters, cx.settings.shadow_lod_error, flags::IS_SOLID);
        let skipped = flags::CASTS_NOTHING | flags::IS_TRANSLUCENT;
        Self { skipped, foliage_tolerance: plain.tolerance * FOLIAGE_SHADOW_SLACK, ..plain }
    }

    /// `axes` are those of the cascades.
    pub fn sun(cx: &FrameContext<'_>, axes: Mat3, cascade: &Cascade, stale: Stale) -> Self {
        let tolerance = cascade.texel * cx.settings.shadow_lod_error;
        Self {
            receivers: std::array::from_fn(|index| cascade.receivers.0[index]),
            eye: axes * (cascade.center + Vec3::Z * 4.0 * cascade.side),
            forward: -axes.z_axis,
            right: axes.x_axis,
            margin: 2.0 * cascade.margin(),
            is_parallel: 1,
            tolerance,
            foliage_tolerance: tolerance * FOLIAGE_SHADOW_SLACK,
            skipped: flags::CASTS_NOTHING,
            forgets: stale as u32,
            ..Self::through(cx, &cx.view.lens, &cascade.casters, 0.0, flags::IS_SOLID)
        }
    }

    pub fn touches(&self, sphere: Vec4) -> bool {
        let center = sphere.with_w(1.0);
        self.planes[..self.plane_count as usize].iter().all(|plane| plane.dot(center) >= -sphere.w)
    }

    /// As a share of the radius, for an instance whose centre is `range` away.
    pub fn allowed_error(&self, flags: u32, range: f32, radius: f32) -> f32 {
        let tolerance = if flags & flags::IS_FOLIAGE == 0 { self.tolerance } else { self.foliage_tolerance };
        tolerance * if self.is_parallel == 0 { range - radius } else { 1.0 } / radius
    }

    /// Every list that the device may fill, roughly front to back. The work does not grow with the instances.
    pub(super) fn lists<'a>(&self, cx: &FrameContext<'_>, sets: [&'a Batches; 2]) -> Vec<Listed<'a>> {
        let (mut lists, wind_strength) = (Vec::new(), cx.scene.environment.wind.strength.max(0.0));
        for batches in sets {
            for batch in batches.batches.iter().filter(|batch| batch.entry.flags & self.skipped == 0) {
                if cx.settings.is_warm_up {
                    lists.extend((0..batch.entry.lists.len()).map(|level| (0.0, Listed { batches, batch, level })));
                    continue;
                }
                let first = lists.len();
                for hull in batches.hulls_of(batch).iter().filter(|hull| self.touches(hull.sphere(wind_strength))) {
                    for (level, far_side) in self.levels_of(batch, hull) {
                        let level = level.min(batch.entry.lists.len() - 1);
                        match lists[first..].iter_mut().find(|it: &&mut (f32, Listed<'_>)| it.1.level == level) {
                            Some(known) => known.0 = known.0.min(far_side),
                            None => lists.push((far_side, Listed { batches, batch, level })),
                        }
                    }
                }
            }
        }
        lists.sort_by(|one, other| one.0.total_cmp(&other.0));
        lists.into_iter().map(|(_, listed)| listed).collect()
    }

    /// The LODs that a hull's instances can have, each with the far side of the nearest that could. By that, a large
    /// floor comes after what stands on it.
    fn levels_of(&self, batch: &Batch, hull: &Hull) -> impl Iterator<Item = (usize, f32)> {
        let (mesh, range, flags) = (&batch.style.mesh, self.eye.distance(hull.centers.xyz()), batch.entry.flags);
        let nearest = (range - hull.centers.w).max(0.0);
        let finest = mesh.lod_within(self.allowed_error(flags, nearest, hull.largest) * 0.999);
        let coarsest = mesh.lod_within(self.allowed_error(flags, range + hull.centers.w, hull.smallest) * 1.001);
        (finest..=coarsest).filter(|level| !mesh.levels[*level].indices.is_empty()).map(move |level| {
            let onset = mesh.levels[level].error * hull.largest / self.tolerance;
            (level, hull.largest + if level > finest && self.is_parallel == 0 { nearest.max(onset) } else { nearest })
        })
    }
}
