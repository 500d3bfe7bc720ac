//! Where a new object or light goes, and how large it is.

use glam::{Vec2, Vec3};

use super::Desk;
use crate::editor::Sight;

impl Desk {
    /// A power of ten that suits how much is in view.
    pub(super) fn handy_size(&self) -> f32 {
        10_f32.powf((self.view.distance() / 8.0).log10().round())
    }

    /// On what is in the middle of the picture, or else at the target.
    pub(super) fn place_in_view(&self) -> Vec3 {
        let (camera, step) = (self.camera(), self.handy_size() / 10.0);
        let ahead = Sight::new(&camera, Vec2::ZERO, Vec2::ONE).axes.z_axis;
        let reach = self.editor.cast(camera.eye, ahead).map(|hit| hit.0).filter(|it| *it < self.view.distance() * 3.0);
        let place = reach.map_or(camera.target, |reach| camera.eye + ahead * reach);
        ((place / step).round() * step).with_y((place.y / step * 100.0).round() * step / 100.0)
    }

    /// The nearest place to the target, on whatever is lowest there, so that new shapes do not pile up.
    pub(super) fn free_place(&self) -> Vec3 {
        let size = self.handy_size();
        let middle = (self.view.camera.target / size).round() * size;
        let spots = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1), (1, 1), (-1, -1)];
        let landing = |(x, z): (i8, i8)| {
            let above = middle + Vec3::new(x.into(), 1.5, z.into()) * size * 1.5;
            // Beside the middle too, which in a torus is a hole.
            let drops = [0.0, 0.35].map(|aside| self.editor.cast(above + Vec3::X * aside * size, Vec3::NEG_Y));
            let drop = drops.iter().map(|hit| hit.map_or(f32::MAX, |it| it.0)).fold(f32::MAX, f32::min);
            let height = if drop < size * 6.0 {
                above.y - drop
            } else {
                self.floor.as_ref().map_or(middle.y - size / 2.0, |it| it.object.transform.translation.y)
            };
            above.with_y((height / size * 1e3).round() * size / 1e3)
        };
        let places = spots.map(landing);
        let lowest = places.iter().fold(f32::MAX, |least, place| least.min(place.y));
        places.into_iter().find(|place| place.y < lowest + size * 0.2).unwrap_or(middle)
    }
}
