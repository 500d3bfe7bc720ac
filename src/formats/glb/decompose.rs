//! glTF has no shear: a node's matrix must be a scale, a rotation and a translation. Any other takes two nodes.

use glam::{Affine3A, DMat3, DQuat, DVec3, Quat};

use crate::scene::Transform;

/// Columns whose cosine is less are at right angles, as far as 32 bits can tell.
const SQUARE: f64 = 1e-6;
const MAX_SWEEPS: usize = 20;

/// A transform, and if `matrix` shears, a rotation that comes before it: the SVD, by one-sided Jacobi rotations.
pub(super) fn decompose(matrix: Affine3A) -> (Transform, Option<Quat>) {
    let mut columns = [0, 1, 2].map(|axis| matrix.matrix3.col(axis).as_dvec3());
    let (mut turns, negligible) = (DVec3::AXES, columns.map(DVec3::length).iter().sum::<f64>() * 1e-9);
    for [i, j] in [[0, 1], [0, 2], [1, 2]].into_iter().cycle().take(3 * MAX_SWEEPS) {
        let (a, b) = (columns[i], columns[j]);
        if a.dot(b).abs() > SQUARE * a.length() * b.length() && a.length().min(b.length()) > negligible {
            let (sin, cos) = ((2.0 * a.dot(b)).atan2(a.length_squared() - b.length_squared()) / 2.0).sin_cos();
            for it in [&mut columns, &mut turns] {
                (it[i], it[j]) = (it[i] * cos + it[j] * sin, it[j] * cos - it[i] * sin);
            }
        }
    }
    // The shortest column may be nothing, so its axis comes from the others, and its scale takes any mirroring.
    let mut order = [0, 1, 2];
    order.sort_by(|a, b| columns[*b].length().total_cmp(&columns[*a].length()));
    let ([long, middle, short], mut axes) = (order, DVec3::AXES);
    axes[long] = columns[long].normalize_or(axes[long]);
    let across = Some(columns[middle].reject_from_normalized(axes[long])).filter(|it| it.length() > negligible);
    axes[middle] = across.map_or(axes[long].any_orthonormal_vector(), DVec3::normalize);
    axes[short] = axes[(short + 1) % 3].cross(axes[(short + 2) % 3]);
    let quaternion = |[x, y, z]: [DVec3; 3]| DQuat::from_mat3(&DMat3::from_cols(x, y, z)).normalize().as_quat();
    let scale = [0, 1, 2].map(|axis| columns[axis].dot(axes[axis]) as f32).into();
    let transform = Transform { translation: matrix.translation.into(), rotation: quaternion(axes), scale };
    (transform, (turns != DVec3::AXES).then(|| quaternion(turns).inverse()))
}

#[test]
fn the_parts_multiply_back_to_any_matrix_and_only_a_shear_takes_two() {
    use glam::Vec3;

    let mut rng = fastrand::Rng::with_seed(1);
    let mut vector = || Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 4.0 - 2.0;
    for flattening in [Vec3::ONE, Vec3::new(1.0, 0.0, 1.0), Vec3::Z, Vec3::ZERO].repeat(100) {
        let (scale, rotation) = (vector() * flattening, Quat::from_scaled_axis(vector()));
        let plain = Affine3A::from_scale_rotation_translation(scale, rotation, vector());
        assert_eq!(decompose(plain).1, None);
        for matrix in [plain, plain * Affine3A::from_quat(Quat::from_scaled_axis(vector()))] {
            let (outer, inner) = decompose(matrix);
            let again = Affine3A::from(outer) * Affine3A::from_quat(inner.unwrap_or_default());
            assert!(again.abs_diff_eq(matrix, 1e-4), "{again} is not {matrix}");
        }
    }
}
