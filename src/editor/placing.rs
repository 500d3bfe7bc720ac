//! Where a new object or light goes: in sight, and clear of all else.

use glam::{Vec2, Vec3, Vec4};

use super::{Editor, Navigator, Sight};

/// Spots are tried up to this many steps from the target.
const RINGS: i8 = 6;
/// The lowest of this many spots is taken, so that things do not pile up.
const RIVALS: usize = 12;

impl Editor {
    /// Where something `size` across can stand, near the view's target.
    pub fn free_place(&self, view: &Navigator, size: f32) -> Vec3 {
        let (sight, step) = (Sight::new(&view.shown(self), Vec2::ZERO, Vec2::ONE), size * 1.5);
        let middle = ((view.camera.target / size).round() * size).with_y(view.camera.target.y);
        let mut spots: Vec<_> =
            (-RINGS..=RINGS).rev().flat_map(|x| (-RINGS..=RINGS).rev().map(move |z| (x, z))).collect();
        spots.sort_by_key(|(x, z)| (x * x + z * z, z.abs()));
        let landing = |(x, z): (i8, i8)| {
            let above = middle + Vec3::new(x.into(), 1.5, z.into()) * step;
            let drop = self.cast(above, Vec3::NEG_Y).map(|hit| hit.0).filter(|it| *it < size * 6.0 + view.reach());
            let height = drop.map_or(self.ground_level(), |drop| above.y - drop);
            above.with_y((height / size * 1e3).round() * size / 1e3)
        };
        let center = |place: &Vec3| *place + Vec3::Y * size * 0.55;
        let clear = || spots.iter().copied().map(landing).filter(|it| self.is_clear(center(it), size * 0.52));
        let open: Vec<_> = clear().filter(|it| self.is_in_sight(&sight, center(it))).take(RIVALS).collect();
        let lowest = open.iter().fold(f32::MAX, |least, place| least.min(place.y));
        let beside_all =
            || self.extent().map_or(middle, |it| middle.with_x(it.max.x + size).with_y(self.ground_level()));
        open.into_iter().find(|place| place.y < lowest + size * 0.2).unwrap_or_else(beside_all)
    }

    /// A place for a light, and the point in the middle of the picture that it is to shine on.
    pub fn light_place(&self, view: &Navigator) -> [Vec3; 2] {
        let sight = Sight::new(&view.shown(self), Vec2::ZERO, Vec2::ONE);
        let (ahead, to_target) = (sight.axes.z_axis, sight.eye.distance(view.camera.target));
        let hit = self.cast(sight.eye, ahead).map(|hit| hit.0).filter(|it| *it < to_target * 1.5);
        let depth = hit.unwrap_or(to_target);
        let (aim, span) = (sight.eye + ahead * depth, sight.unit_at(sight.eye + ahead * depth).min(depth));
        // As a photographer would: above, before and to one side. Then nearer, and at last on the line of sight.
        let sides = [-1.0, 1.0, 0.0, -0.5, 0.5].map(|side| sight.axes * Vec3::new(side, -0.9, -0.9));
        let offsets = [0.27, 0.17, 0.1, 0.05].into_iter().flat_map(|share| sides.map(|it| it * share * span));
        let is_open = |place: &Vec3| {
            let room = place.distance(aim) * 0.2;
            self.is_in_sight(&sight, *place)
                && self.is_clear(*place, room)
                && self.cast(*place, (aim - *place).normalize()).is_none_or(|hit| hit.0 > place.distance(aim) * 0.5)
                && self.lights().iter().all(|light| light.position.distance(*place) > room)
        };
        let step = 10_f32.powf(span.log10().floor() - 2.0);
        let mut places = offsets.map(|offset| ((aim + offset) / step).round() * step);
        [places.find(is_open).unwrap_or(aim - ahead * span / 2.0), aim]
    }

    /// Of the floor, or else of the world's origin.
    pub fn ground_level(&self) -> f32 {
        let floor = self.document().file.floor.as_ref();
        floor.and_then(|floor| floor.position).map_or(0.0, |position| Vec3::from(position).y)
    }

    /// Nothing lies between the eye and such a point, so it is not inside anything that the eye is outside.
    fn is_in_sight(&self, sight: &Sight, point: Vec3) -> bool {
        sight.project(point).is_some_and(|at| {
            let (from, way) = sight.ray(at);
            self.cast(from, way).is_none_or(|hit| hit.0 > from.distance(point))
        })
    }

    fn is_clear(&self, center: Vec3, half: f32) -> bool {
        let (min, max) = (center - half, center + half);
        let sides = |axis: usize| [Vec3::AXES[axis].extend(-min[axis]), (-Vec3::AXES[axis]).extend(max[axis])];
        let planes: Vec<Vec4> = (0..3).flat_map(sides).collect();
        !self.scene().scenery.iter().any(|object| self.probe.touches(object, &planes))
    }
}
