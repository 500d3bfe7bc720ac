//! Finds the part of a model that is worth framing: all but faces with no area, and a few fragments far from the rest.

use glam::{DVec3, Vec3};

use crate::scene::{Bounds, Mesh, Object};

const SAMPLES: usize = 512;
/// A model of more elements is gone through only if the samples lie in a small part of its bounds.
const ALWAYS_SEARCHED: usize = 100_000;
/// A fragment lies this many times as far out as all of the rest, or the second if it is larger than the rest.
const GAPS: [f32; 2] = [6.0, 50.0];

/// Triangles, lines and points that reach about as far from the middle.
#[derive(Clone, Copy, Default)]
struct Shell {
    count: usize,
    area: f64,
    bounds: Option<Bounds>,
    /// The least reach of any.
    nearest: Option<f32>,
}

impl Shell {
    fn join(self, other: Self) -> Self {
        let bounds = Bounds::around([self.bounds, other.bounds].into_iter().flatten().flat_map(|it| [it.min, it.max]));
        let nearest = [self.nearest, other.nearest].into_iter().flatten().reduce(f32::min);
        Self { count: self.count + other.count, area: self.area + other.area, bounds, nearest }
    }
}

/// The bounds without the strays, if those are much smaller than `whole`.
pub(super) fn main_bounds(parts: &[Object], origin: Vec3, whole: [DVec3; 2]) -> Option<[DVec3; 2]> {
    let total: usize = parts.iter().map(|part| count(&part.mesh)).sum();
    let mut samples = Vec::new();
    visit(parts, origin, total / SAMPLES + 1, |[corner, ..], _| samples.push(corner));
    let middle = Vec3::from([0, 1, 2].map(|axis| quantile(samples.iter().map(|it| it[axis]), 0.5)));
    let size = whole[0].distance(whole[1]) as f32;
    if total > ALWAYS_SEARCHED && quantile(samples.iter().map(|it| it.distance(middle)), 0.6) > size / 8.0 {
        return None;
    }

    // One for each exponent of a float.
    let mut shells = [Shell::default(); 256];
    visit(parts, origin, 1, |[a, b, c], area| {
        let (min, max) = (a.min(b).min(c), a.max(b).max(c));
        let reach = (max - middle).max(middle - min).max_element();
        let shell = &mut shells[(reach.to_bits() >> 23) as usize & 255];
        *shell = shell.join(Shell { count: 1, area, bounds: Some(Bounds { min, max }), nearest: Some(reach) });
    });
    let shells: Vec<_> = shells.into_iter().filter(|shell| shell.count > 0).collect();
    let joined = |shells: &[Shell]| shells.iter().copied().fold(Shell::default(), Shell::join);
    let mut splits = (1..=shells.len()).map(|at| [joined(&shells[..at]), joined(&shells[at..])]);
    let Bounds { min, max } = splits.find(|[inner, outer]| are_strays(outer, inner, size))?[0].bounds?;
    (min != max && min.distance(max) < size / 2.0).then(|| [min, max].map(|it| it.as_dvec3() + origin.as_dvec3()))
}

fn are_strays(outer: &Shell, inner: &Shell, size: f32) -> bool {
    let Some((nearest, bounds)) = outer.nearest.zip(inner.bounds) else { return true };
    let gap = nearest / (bounds.max - bounds.min).max_element() * 2.0;
    let is_small = gap > GAPS[0] && outer.count * 3 <= inner.count && outer.area <= inner.area * 0.5;
    // Such as a spike to one wild vertex, which could hardly be seen even if it were framed.
    let is_thin = gap > GAPS[1] && outer.count * 5 <= inner.count && outer.area < f64::from(size).powi(2) * 0.01;
    is_small || is_thin
}

fn count(mesh: &Mesh) -> usize {
    mesh.triangles.len() + mesh.lines.len() + mesh.points.len()
}

/// Gives every `step`th element's corners relative to `origin`, and its area. Triangles that have none are passed over.
fn visit(parts: &[Object], origin: Vec3, step: usize, mut take: impl FnMut([Vec3; 3], f64)) {
    let mut first = 0;
    for part in parts {
        let (start, mut transform) = ((step - first % step) % step, part.transform);
        first += count(&part.mesh);
        if start >= count(&part.mesh) {
            continue;
        }
        transform.translation -= glam::Vec3A::from(origin);
        let mesh = part.posed_mesh();
        let (triangles, lines) = (mesh.triangles.len(), mesh.lines.len());
        for index in (start..count(&mesh)).step_by(step) {
            let indices = match index.checked_sub(triangles) {
                None => mesh.triangles[index],
                Some(line) if line < lines => [0, 1, 1].map(|end| mesh.lines[line][end]),
                Some(later) => [mesh.points[later - lines]; 3],
            };
            let corners @ [a, b, c] = indices.map(|it| transform.transform_point3(mesh.vertices[it as usize].position));
            let [one, other] = [b - a, c - a].map(|edge| edge.as_dvec3());
            let area = one.cross(other).length() / 2.0;
            if index >= triangles || area > 1e-7 * one.length() * other.length() {
                take(corners, if index < triangles { area } else { 0.0 });
            }
        }
    }
}

fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get((values.len() as f32 * share) as usize).copied().unwrap_or(0.0)
}
