//! The views of the point and spot lights that cast shadows: one for a narrow cone, and else the six faces of a cube.

use glam::{UVec2, Vec3};

use crate::{
    render::{
        context::FrameContext,
        view::{
            frustum::{Frustum, plane},
            lens::Lens,
        },
    },
    scene::{Camera, Light},
};

/// Degrees from its axis beyond which a cone takes a cube.
const MAX_ANGLE: f32 = 65.0;
/// In the order of `shadows/lamps.glsl`.
const FACES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];
/// How far a face reaches past its edge, for the normal offset and the filter.
const MARGIN_TEXELS: f32 = 6.0;

/// One layer of the lamps' shadow map.
pub struct LampView {
    /// Among the scene's lights.
    pub light: usize,
    pub is_cube_face: bool,
    pub lens: Lens,
    /// Holds all that can cast a shadow in it.
    pub casters: Frustum,
    /// Whether the camera can see anything that it covers.
    pub matters: bool,
}

impl LampView {
    pub fn all(FrameContext { scene, settings, view, .. }: &FrameContext<'_>) -> Vec<Self> {
        let mut lights: Vec<_> = scene.lights.iter().enumerate().filter(|it| it.1.casts_shadows()).collect();
        if lights.len() > Light::MAX_SHADOWED {
            let gap = |light: &Light| light.position.distance(view.lens.detail_eye);
            lights.select_nth_unstable_by(Light::MAX_SHADOWED, |one, other| gap(one.1).total_cmp(&gap(other.1)));
            lights.truncate(Light::MAX_SHADOWED);
            lights.sort_unstable_by_key(|it| it.0);
        }
        let narrow = |light: &Light| light.cone.filter(|cone| cone.outer_angle <= MAX_ANGLE);
        // The more there are, the smaller each is, so that they never take more memory than twelve do.
        let count: usize = lights.iter().map(|it| narrow(it.1).map_or(FACES.len(), |_| 1)).sum();
        let size = settings.lamp_shadow_size >> (u32::from(count > 12) + u32::from(count > 48));
        let face_fov = 2.0 * (1.0 + 2.0 * MARGIN_TEXELS / size as f32).atan().to_degrees();

        let (mut views, seen) = (Vec::new(), view.lens.frustum_from(0.0));
        for (index, light) in lights {
            let cone = narrow(light).map(|it| (it.direction.normalize_or(Vec3::NEG_Y), 2.0 * it.outer_angle + 1.0));
            for (forward, fov) in cone.map_or(FACES.map(|face| (face, face_fov)).into(), |cone| vec![cone]) {
                let camera = Camera { eye: Vec3::ZERO, target: forward, fov, ..Camera::default() };
                let near = light.shadow_near.max(1e-5);
                let lens = Lens { eye: light.position, near, ..Lens::new(&camera, UVec2::splat(size)) };
                let mut casters = lens.frustum_from(0.0);
                casters.0.push(plane(-forward, light.position + forward * light.range));
                let matters =
                    seen.touches_sphere((light.position + forward * light.range / 2.0).extend(light.range * 0.92));
                views.push(Self { light: index, is_cube_face: cone.is_none(), lens, casters, matters });
            }
        }
        views
    }
}
