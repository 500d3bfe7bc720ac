//! Noise on a grid that joins up with itself along every axis, for baking into textures.

use fastrand::Rng;
use glam::{IVec3, Vec3};

/// Values along X, then Y, then Z. A flat grid has one layer.
#[derive(Clone, Copy)]
pub struct Grid {
    pub side: i32,
    pub is_flat: bool,
}

impl Grid {
    fn extent(self, side: i32) -> IVec3 {
        IVec3::new(side, side, if self.is_flat { 1 } else { side })
    }

    /// Worley noise: the distance to the nearest of one random point in each cell, in cells and at most 1.
    pub fn worley(self, cells: i32, rng: &mut Rng) -> Vec<f32> {
        let (size, cell) = (self.extent(self.side), self.side as f32 / cells as f32);
        let mut nearest = vec![cell * cell; size.element_product() as usize];
        let reach = self.extent(cell.ceil() as i32 + 1) - 1;
        for corner in within(IVec3::ZERO, self.extent(cells) - 1) {
            let point =
                (corner.as_vec3() + Vec3::new(rng.f32(), rng.f32(), if self.is_flat { 0.0 } else { rng.f32() })) * cell;
            let (low, high) = (point.round().as_ivec3() - reach, point.round().as_ivec3() + reach);
            for row in within(low, high.with_x(low.x)) {
                let (start, aside) = (index(row.with_x(0), size), (row.as_vec3() - point).with_x(0.0).length_squared());
                for x in (low.x..=high.x).take_while(|_| aside < cell * cell) {
                    let value = &mut nearest[start + x.rem_euclid(size.x) as usize];
                    *value = value.min(aside + (x as f32 - point.x).powi(2));
                }
            }
        }
        nearest.into_iter().map(|squared| squared.sqrt() / cell).collect()
    }

    /// Perlin noise, roughly from -1 to 1.
    pub fn perlin(self, cells: i32, rng: &mut Rng) -> Vec<f32> {
        let corners = self.extent(cells);
        let gradients: Vec<_> = (0..corners.element_product())
            .map(|_| (Vec3::new(rng.f32(), rng.f32(), rng.f32()) - 0.5).normalize_or(Vec3::X))
            .collect();
        let value = |texel: IVec3| {
            let point = texel.as_vec3() * cells as f32 / self.side as f32;
            let (cell, f) = (point.as_ivec3(), point.fract());
            let eased = f * f * (3.0 - 2.0 * f);
            let from = |corner: IVec3| {
                let weights = (1.0 - corner.as_vec3() - eased).abs();
                gradients[index(cell + corner, corners)].dot(f - corner.as_vec3()) * weights.element_product()
            };
            1.6 * (0..8).map(|bits| from(IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2))).sum::<f32>()
        };
        within(IVec3::ZERO, self.extent(self.side) - 1).map(value).collect()
    }
}

/// Shifts and scales `values` into bytes round the middle, with a standard deviation of `spread` of their range.
pub fn to_bytes(values: &[f32], spread: f32) -> Vec<u8> {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32).sqrt();
    values.iter().map(|value| ((0.5 + (value - mean) / deviation * spread) * 255.0 + 0.5) as u8).collect()
}

fn within(low: IVec3, high: IVec3) -> impl Iterator<Item = IVec3> {
    (low.z..=high.z)
        .flat_map(move |z| (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec3::new(x, y, z))))
}

fn index(at: IVec3, size: IVec3) -> usize {
    let at = at.rem_euclid(size);
    ((at.z * size.y + at.y) * size.x + at.x) as usize
}

#[test]
fn noise_is_as_smooth_across_its_edges_as_within_them() {
    let (grid, rng, size) = (Grid { side: 24, is_flat: false }, &mut Rng::with_seed(1), IVec3::splat(24));
    // A distance changes by at most one texel from a texel to the next, and a cell is 8 texels.
    for (noise, most) in [(grid.worley(3, rng), 1.0 / 8.0), (grid.perlin(3, rng), 2.5 / 8.0)] {
        let steps = within(IVec3::ZERO, size - 1)
            .flat_map(|at| IVec3::AXES.map(|axis| (noise[index(at + axis, size)] - noise[index(at, size)]).abs()));
        assert!((most / 2.0..most + 1e-4).contains(&steps.fold(0.0, f32::max)));
    }
}
