//! Rectangles of the picture, which confine a pass to where it has something to do.

use glam::{UVec2, Vec2, Vec4, Vec4Swizzles};

use super::lens::Lens;

/// The pixels from `min` up to but not including `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub min: UVec2,
    pub max: UVec2,
}

impl Region {
    pub const EMPTY: Self = Self { min: UVec2::MAX, max: UVec2::ZERO };

    pub fn whole(size: UVec2) -> Self {
        Self { min: UVec2::ZERO, max: size }
    }

    pub fn is_empty(&self) -> bool {
        self.min.cmpge(self.max).any()
    }

    /// Holds all that can be seen of these spheres, with a pixel to spare for jitter.
    pub fn around(lens: &Lens, spheres: impl IntoIterator<Item = Vec4>) -> Self {
        let (mut all, axes) = (Self::EMPTY, [lens.right, lens.down].map(|edge| edge.normalize()));
        for sphere in spheres {
            let offset = sphere.xyz() - lens.eye;
            let (across, ahead) = (Vec2::from(axes.map(|axis| offset.dot(axis))), offset.dot(lens.forward));
            if let Some(orthographic) = lens.orthographic {
                let in_pixels = |it: f32| (across + it) / (orthographic.distance * lens.pixel_angle);
                all = all.with(Self::spanning(lens, [-sphere.w, sphere.w].map(in_pixels)));
                continue;
            }
            let squared = ahead * ahead - sphere.w * sphere.w;
            if ahead <= 0.0 || squared <= 0.0 || all == Self::whole(lens.size) {
                return Self::whole(lens.size);
            }
            // The slopes of the two tangents, along each axis.
            let spread = (across * across + squared).map(f32::sqrt) * sphere.w;
            let tangents = [-spread, spread].map(|it| (across * ahead + it) / (squared * lens.pixel_angle));
            all = all.with(Self::spanning(lens, tangents));
        }
        all
    }

    /// Between two places given in pixels from the middle of the picture.
    fn spanning(lens: &Lens, corners: [Vec2; 2]) -> Self {
        let [low, high] = corners.map(|corner| corner + lens.size.as_vec2() / 2.0);
        Self { min: (low - 1.0).as_uvec2().min(lens.size), max: (high + 2.0).as_uvec2().min(lens.size) }
    }

    /// The rows in which some ray rises by more than `sine`, which is below zero. All of them if the camera rolls.
    pub fn above(lens: &Lens, sine: f32) -> Self {
        if lens.orthographic.is_some() || lens.right.y.abs() > 1e-6 || lens.down.y > 0.0 {
            return Self::whole(lens.size);
        }
        // No ray is longer than that to a corner, and all in a row rise alike.
        let least_rise = sine * (lens.forward + lens.right + lens.down).length();
        let share = 0.5 + 0.5 * (least_rise - lens.forward.y) / lens.down.y.min(-1e-6);
        Self::whole(lens.size.with_y(((share * lens.size.y as f32 + 2.0) as u32).min(lens.size.y)))
    }

    pub fn with(self, other: Self) -> Self {
        if other.is_empty() { self } else { Self { min: self.min.min(other.min), max: self.max.max(other.max) } }
    }

    pub fn within(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// The rest of the picture, in pieces that may be empty.
    pub fn rest(self, size: UVec2) -> [Self; 4] {
        let Self { min, max } = if self.is_empty() { Self::whole(UVec2::ZERO) } else { self };
        [[0, 0, size.x, min.y], [0, min.y, min.x, max.y], [max.x, min.y, size.x, max.y], [0, max.y, size.x, size.y]]
            .map(|[left, top, right, bottom]| Self { min: UVec2::new(left, top), max: UVec2::new(right, bottom) })
    }
}

#[test]
fn a_region_holds_every_ray_that_it_should_and_little_more() {
    let (mut rng, size, mut spare) = (fastrand::Rng::with_seed(1), UVec2::new(64, 40), 0);
    let mut point = || glam::Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0;
    for _ in 0..300 {
        let lens = Lens::new(&crate::scene::Camera { eye: point(), target: point() * 9.0, ..Default::default() }, size);
        let sphere = (lens.eye + lens.forward * 4.0 + point() * 2.5).extend(point().x + 1.1);
        let (around, above, mut hit) = (Region::around(&lens, [sphere]), Region::above(&lens, -0.02), Region::EMPTY);
        for pixel in (0..size.element_product()).map(|index| UVec2::new(index % size.x, index / size.x)) {
            let across = (pixel.as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
            let ray = (lens.forward + lens.right * across.x + lens.down * across.y).normalize();
            let holds = |region: &Region| pixel.cmpge(region.min).all() && pixel.cmplt(region.max).all();
            if (sphere.xyz() - lens.eye).cross(ray).length() < sphere.w {
                hit = hit.with(Region { min: pixel, max: pixel + 1 });
            }
            assert!(ray.y < -0.02 || holds(&above));
            assert!(ray.y > -0.13 || !holds(&above));
            assert_eq!(around.rest(size).iter().filter(|it| holds(it)).count(), usize::from(!holds(&around)));
        }
        assert_eq!(around.with(hit), around);
        spare += usize::from(!hit.is_empty() && ((around.max - around.min) - (hit.max - hit.min)).max_element() > 5);
    }
    assert!(spare < 100, "{spare}");
}
