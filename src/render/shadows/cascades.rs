//! Fits shadow cascades to the view, after Valient 2008, "Stable Rendering of Cascaded Shadow Maps".
//!
//! Each cascade is a cube as wide as the bounding sphere of its slice of the view. That size never changes as the
//! camera turns, and the cube moves by whole texels, so shadows do not shimmer. It stays where it is for as long as
//! the slice fits in it, so that what has been drawn in it can be kept.

use glam::{Mat3, Mat4, UVec2, Vec3, Vec3Swizzles, Vec4Swizzles};

use crate::{
    render::{
        settings::Settings,
        view::{
            frustum::{Frustum, plane},
            lens::Lens,
        },
    },
    scene::{Bounds, Sun},
};

/// Each cascade ends at this share of the next one's distance.
const SPLIT_RATIO: f32 = 0.29;
/// The share of a cascade, at its far end, over which it gives way to the next.
pub const BLEND: f32 = 0.12;
/// How far from a point's own texel its filter may read: the normal offset and the filter's radius.
const REACH_TEXELS: f32 = 9.0;

#[derive(Default)]
pub struct Cascades {
    /// The columns are the light's right, its down, and the direction toward it.
    pub axes: Mat3,
    /// Nearest first; none if the sun casts no shadows.
    pub list: Vec<Cascade>,
}

pub struct Cascade {
    /// The cube's centre along the light's axes.
    pub center: Vec3,
    pub side: f32,
    /// Metres across a texel.
    pub texel: f32,
    /// The view depth at which it ends.
    pub end: f32,
    /// The texels that can be read: from the first up to the second.
    pub area: [UVec2; 2],
    /// Holds everything that can cast a shadow into the slice.
    pub casters: Frustum,
    /// The slice itself.
    pub receivers: Frustum,
    /// Whether it is where it was in the last frame.
    pub has_stayed: bool,
}

impl Cascades {
    pub fn fit(lens: &Lens, sun: Option<&Sun>, settings: &Settings, before: &Self) -> Self {
        let Some(sun) = sun.filter(|sun| sun.shadows) else { return Self::default() };
        let (axes, mut start) = (axes_of(sun), 0.0);
        let mut before = before.list.iter().filter(|_| before.axes == axes);
        let list = (0..settings.shadow_cascades as i32).rev().map(|from_last| {
            // An orthographic view needs as much detail far away as near.
            let share = lens
                .orthographic
                .map_or(SPLIT_RATIO.powi(from_last), |_| 1.0 - from_last as f32 / settings.shadow_cascades as f32);
            let end = settings.shadow_distance * share;
            let depths = [std::mem::replace(&mut start, end * (1.0 - BLEND)), end];
            Cascade::fit(lens, axes, depths, settings.shadow_size, before.next())
        });
        Self { axes, list: list.collect() }
    }

    /// Depth is reversed like the camera's: greater is nearer the sun.
    pub fn clip_from_world(&self, cascade: &Cascade) -> Mat4 {
        Mat4::from_translation(Vec3::Z * 0.5)
            * Mat4::from_scale(Vec3::new(2.0, 2.0, 1.0) / cascade.side)
            * Mat4::from_translation(-cascade.center)
            * Mat4::from_mat3(self.axes.transpose())
    }
}

/// As in [`Cascades::axes`].
pub fn axes_of(sun: &Sun) -> Mat3 {
    let to_sun = (-sun.direction).normalize_or(Vec3::Y);
    let right = Vec3::Y.cross(to_sun).normalize_or(Vec3::X);
    Mat3::from_cols(right, right.cross(to_sun), to_sun)
}

impl Cascade {
    /// How far from a point its filter may read, in metres.
    pub fn margin(&self) -> f32 {
        REACH_TEXELS * self.texel
    }

    fn fit(lens: &Lens, axes: Mat3, [start, end]: [f32; 2], size: u32, before: Option<&Self>) -> Self {
        // From the picture's size, since the lengths of `right` and `down` waver in their last bits as they turn.
        let spread = (lens.size.as_vec2() * lens.pixel_angle / 2.0).length_squared();
        let depth = ((start + end) / 2.0 * lens.orthographic.map_or(1.0 + spread, |_| 1.0)).min(end);
        let radius = ((end - depth).powi(2) + spread * lens.lod_distance(end) * lens.lod_distance(end)).sqrt();
        let texel = 2.0 * radius / (size as f32 - 2.0 * (REACH_TEXELS + 1.0));
        let side = texel * size as f32;

        let corners = [start, end].into_iter().flat_map(|depth| lens.corners_at(depth));
        let slice = Bounds::around(corners.map(|corner| axes.transpose() * corner)).expect("there are eight corners");
        let margin = REACH_TEXELS * texel;
        let (min, max) = (slice.min - margin, slice.max + margin);
        let holds = |it: &&Self| (max - it.center).max(it.center - min).max_element() <= side / 2.0;
        let stayed = before.filter(|it| (it.texel, it.side) == (texel, side)).filter(holds);
        let center = stayed.map_or((slice.center() / texel).round() * texel, |it| it.center);
        let in_texels = |point: Vec3| (point - center).xy() / texel + size as f32 / 2.0;
        let low = in_texels(min).floor().as_uvec2().min(UVec2::splat(size - 1));
        let area = [low, in_texels(max).ceil().as_uvec2().clamp(low + 1, UVec2::splat(size))];

        let mut receivers = lens.frustum_from(start);
        receivers.0.push(plane(-lens.forward, lens.eye + lens.forward * end));
        // A shadow that starts outside a side of the slice and runs away from it never gets in.
        let mut casters = receivers.clone();
        casters.0.retain(|plane| plane.xyz().dot(axes.z_axis) >= 0.0);
        casters.0.iter_mut().for_each(|plane| plane.w += 2.0 * margin);
        casters.0.extend([axes.x_axis.extend(-min.x), axes.y_axis.extend(-min.y), axes.z_axis.extend(-min.z)]);
        casters.0.extend([(-axes.x_axis).extend(max.x), (-axes.y_axis).extend(max.y)]);
        Self { center, side, texel, end, area, casters, receivers, has_stayed: stayed.is_some() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        render::Quality,
        scene::{Camera, Projection},
    };

    const PROJECTIONS: [Projection; 2] = [Projection::Perspective, Projection::Orthographic { height: 30.0 }];

    fn random_fit(rng: &mut fastrand::Rng, sun: &Sun, projection: Projection) -> (Lens, Cascades) {
        let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 200.0 - 100.0;
        let lens = Lens::new(
            &Camera::new(point(), point()).with_roll(point().x * 2.0).with_projection(projection),
            UVec2::new(1280, 720),
        );
        let cascades =
            Cascades::fit(&lens, Some(sun), &Settings::new(Quality::High, &Default::default()), &Cascades::default());
        (lens, cascades)
    }

    #[test]
    fn every_visible_point_lies_in_its_cascades_area_and_all_that_shades_it_is_kept() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for projection in PROJECTIONS.into_iter().cycle().take(400) {
            let sun = Sun { direction: Vec3::new(rng.f32() - 0.5, -rng.f32(), rng.f32() - 0.5), ..Sun::default() };
            let (lens, cascades) = random_fit(rng, &sun, projection);
            for _ in 0..50 {
                let depth = 200.0 * rng.f32().powi(3);
                let point =
                    lens.corners_at(depth)[rng.usize(..4)].lerp(lens.corners_at(depth)[rng.usize(..4)], rng.f32());
                let cascade = cascades.list.iter().find(|cascade| depth < cascade.end).unwrap();
                let clip = cascades.clip_from_world(cascade).project_point3(point);
                let texel = (clip.xy() + 1.0) * 1024.0;
                assert!(
                    texel.cmpge(cascade.area[0].as_vec2() + 8.0).all()
                        && texel.cmple(cascade.area[1].as_vec2() - 8.0).all()
                );
                assert!((0.0..=1.0).contains(&clip.z));
                assert!(cascade.casters.clearance(point - sun.direction * 500.0 * rng.f32()) >= 0.0);
            }
        }
    }

    #[test]
    fn texels_keep_their_size_and_their_place_in_the_world_as_the_camera_moves() {
        let rng = &mut fastrand::Rng::with_seed(2);
        for projection in PROJECTIONS.into_iter().cycle().take(200) {
            let [first, moved] = [(); 2].map(|()| random_fit(rng, &Sun::default(), projection).1);
            for (before, after) in first.list.iter().zip(&moved.list) {
                assert_eq!(before.texel, after.texel);
                let origin = moved.clip_from_world(after).project_point3(Vec3::ZERO).xy() * 1024.0;
                assert!(origin.abs_diff_eq(origin.round(), 0.01), "{origin}");
            }
        }
    }
}
