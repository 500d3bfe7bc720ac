//! Meters a model's own lights. Files give them anything from one candela to a million for the same look.

use glam::Vec3;

use crate::scene::{AutoExposure, Light, Object, Sun};

/// What the well-lit parts of a model are brought to.
const KEY_LUX: f32 = 25_000.0;
/// The share of the lit surface that may be brighter than that.
const HIGHLIGHTS: f32 = 0.3;
const SAMPLES: usize = 4096;

/// How to balance a model's own lights against the studio's.
#[derive(Clone, Copy)]
pub struct Metering {
    /// What they must be multiplied by to light it as a sun would.
    pub gain: f32,
}

impl Metering {
    /// The automatic exposure for a lone model. It corrects only in part, so that a dark model still looks dark; and
    /// not at all where colours are to be shown as given.
    pub fn adaptation(objects: &[Object]) -> Option<AutoExposure> {
        let partial = AutoExposure::default().with_strength(0.35).with_most_darkening(3.0).with_most_brightening(3.0);
        let mut surfaces = objects.iter().filter(|it| !it.mesh.triangles.is_empty()).peekable();
        (surfaces.peek().is_some() && surfaces.all(|it| !it.material.unlit)).then_some(partial)
    }

    /// None if no light reaches `objects`. Shadows are left out.
    pub fn of(objects: &[Object], lights: &[Light], suns: &[Sun]) -> Option<Self> {
        if lights.is_empty() && suns.is_empty() {
            return None;
        }
        let direct: f32 = suns.iter().map(|sun| sun.lux * sun.color.max_element()).sum();
        let lux = |point| direct + lights.iter().map(|light| illuminance(light, point)).sum::<f32>();
        let mut lit: Vec<_> = samples(objects).into_iter().map(|(point, area)| (lux(point), area)).collect();
        lit.retain(|(lux, _)| lux.is_normal());
        lit.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut left = lit.iter().map(|(_, area)| area).sum::<f32>() * HIGHLIGHTS;
        let key = lit.iter().find(|(_, area)| {
            left -= area;
            left <= 0.0
        });
        Some(Self { gain: KEY_LUX / key?.0 }).filter(|it| it.gain.is_normal())
    }
}

/// On a surface that faces the light.
fn illuminance(light: &Light, point: Vec3) -> f32 {
    let offset = point - light.position;
    let window = (1.0 - (offset.length() / light.range).powi(4)).max(0.0).powi(2);
    let beam = light.cone.map_or(1.0, |cone| {
        let [inner, outer] = [cone.inner_angle, cone.outer_angle].map(|it| it.to_radians().cos());
        let along = offset.normalize_or_zero().dot(cone.direction.normalize_or_zero());
        ((along - outer) / (inner - outer).max(1e-4)).clamp(0.0, 1.0).powi(2)
    });
    light.candela * light.color.max_element() * window * beam / offset.length_squared()
}

/// Points on triangles that are taken at even steps, each with its triangle's area.
fn samples(objects: &[Object]) -> Vec<(Vec3, f32)> {
    let total: usize = objects.iter().map(|object| object.mesh.triangles.len()).sum();
    let mut picks = (0..SAMPLES).map(|at| at * total / SAMPLES).peekable();
    let (mut rng, mut found, mut first) = (fastrand::Rng::with_seed(0), Vec::new(), 0);
    for object in objects {
        let (end, mut posed) = (first + object.mesh.triangles.len(), None);
        while let Some(pick) = picks.next_if(|pick| *pick < end) {
            let mesh = posed.get_or_insert_with(|| object.posed_mesh());
            let corner = |index: u32| object.transform.transform_point3(mesh.vertices[index as usize].position);
            let [a, b, c] = mesh.triangles[pick - first].map(corner);
            found.push((a.lerp(b.lerp(c, rng.f32()), rng.f32().sqrt()), (b - a).cross(c - a).length() / 2.0));
        }
        first = end;
    }
    found
}
