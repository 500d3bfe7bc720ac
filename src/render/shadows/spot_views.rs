//! The views of the spot lights that cast shadows.

use glam::UVec2;

use crate::{
    render::{context::FrameContext, view::lens::Lens},
    scene::{Camera, Light},
};

/// A wider cone is shadowed only out to this many degrees from its axis.
const MAX_ANGLE: f32 = 75.0;

/// A light that casts shadows, and its view.
pub struct Spot {
    /// Among the scene's lights.
    pub index: usize,
    pub lens: Lens,
    pub range: f32,
}

impl Spot {
    /// The first few that ask for a shadow map.
    pub fn all(FrameContext { scene, settings, .. }: &FrameContext<'_>) -> Vec<Self> {
        let spot = |(index, light): (usize, &Light)| {
            let cone = light.cone.filter(|cone| cone.shadows)?;
            let (target, fov) = (
                light.position + cone.direction.normalize_or_zero() * 10.0,
                2.0 * cone.outer_angle.min(MAX_ANGLE) + 1.0,
            );
            let camera = Camera { eye: light.position, target, fov, ..Camera::default() };
            Some(Spot { index, lens: Lens::new(&camera, UVec2::splat(settings.spot_shadow_size)), range: light.range })
        };
        scene.lights.iter().enumerate().filter_map(spot).take(Light::MAX_SHADOWED).collect()
    }
}
