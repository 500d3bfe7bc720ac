//! What the alpha of a colour map means. MTL has `map_d` for it, but many exporters leave that out.

use glam::Vec2;

use crate::scene::{Mesh, Picture};

const SAMPLES: usize = 2048;

/// What a picture's alpha does to the surfaces that it lies on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coverage {
    /// It would hide them all.
    Nothing,
    /// Most of what is seen is partly clear.
    Soft,
    Hard,
}

/// Goes by the texels that the mesh uses, since an atlas may hold anything between them.
pub(super) fn coverage(picture: &Picture, mesh: &Mesh) -> Coverage {
    let (mut rng, count) = (fastrand::Rng::with_seed(0), mesh.triangles.len());
    let samples = (count * 256).min(SAMPLES);
    let alphas = (0..samples).map(|index| {
        let [a, b, c] = mesh.triangles[index * count / samples].map(|index| mesh.vertices[index as usize].uv);
        picture.coarse().nearest(a.lerp(b.lerp(c, rng.f32()), rng.f32().sqrt()).rem_euclid(Vec2::ONE))[3]
    });
    let seen: Vec<_> = alphas.filter(|alpha| *alpha >= 16).collect();
    match seen.iter().filter(|alpha| **alpha < 240).count() {
        _ if seen.is_empty() => Coverage::Nothing,
        soft if soft * 2 > seen.len() => Coverage::Soft,
        _ => Coverage::Hard,
    }
}

/// Whether it is of a format in which games keep gloss or height beside the colour.
pub(super) fn may_be_data(picture: &Picture) -> bool {
    [".dds", ".tga"].iter().any(|it| picture.name().to_ascii_lowercase().ends_with(it))
}
