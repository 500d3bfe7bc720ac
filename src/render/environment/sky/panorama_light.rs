//! A skybox as a source of light: a small equirectangular copy that has all of its energy, and the sun in it.

use std::f32::consts::{PI, TAU};

use glam::{UVec2, Vec2, Vec3};

use crate::{
    render::resources::pictures,
    scene::{Panorama, Picture},
};

const MAX_SIZE: UVec2 = UVec2::new(512, 256);
/// What lies within this many radians of the brightest texel may be a sun.
const SUN_RADIUS: f32 = 0.07;
/// It is one if it is this many times as bright as the sky round it, and gives this share of all the light.
const SUN_CONTRAST: f32 = 20.0;
const SUN_SHARE: f32 = 0.05;
const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);

#[derive(Clone)]
pub struct LightMap {
    pub size: UVec2,
    /// In units of the pictures' white.
    pub texels: Vec<Vec3>,
}

#[derive(Clone, Copy)]
pub struct FoundSun {
    pub toward: Vec3,
    /// In the same units.
    pub illuminance: Vec3,
}

impl LightMap {
    pub fn new(panorama: &Panorama) -> Self {
        let light = |picture: &Picture, at: UVec2| {
            let index = at.y as usize * picture.size().x as usize + at.x as usize;
            let decoded = || pictures::linear_color(picture.pixels()[index]);
            picture.radiance().get(index).map_or_else(decoded, |it| Vec3::from(it.map(f32::from)))
        };
        match panorama {
            Panorama::Equirectangular(picture) => {
                let size = picture.size();
                let block = UVec2::new(size.x.div_ceil(MAX_SIZE.x), size.y.div_ceil(MAX_SIZE.y));
                Self::averaging(size, block, |at| light(picture, at))
            }
            Panorama::Cube(faces) => {
                let side = faces.iter().map(|face| face.size().max_element()).max().unwrap_or(1);
                let block = UVec2::splat((side / 64).clamp(1, 8));
                Self::averaging(MAX_SIZE * block, block, |at| {
                    let (face, uv) = on_cube(direction((at.as_vec2() + 0.5) / (MAX_SIZE * block).as_vec2()));
                    let size = faces[face].size();
                    light(&faces[face], (uv * size.as_vec2()).as_uvec2().min(size - 1))
                })
            }
        }
    }

    /// The next mip level.
    pub fn halved(&self) -> Self {
        Self::averaging(self.size, UVec2::splat(2), |at| self.texels[(at.y * self.size.x + at.x) as usize])
    }

    /// Averages blocks of a larger map by their solid angles. The last in each row and column takes in what is over.
    fn averaging(large: UVec2, block: UVec2, light: impl Fn(UVec2) -> Vec3) -> Self {
        let size = (large / block).max(UVec2::ONE);
        let mut sums = vec![glam::Vec4::ZERO; size.element_product() as usize];
        for y in 0..large.y {
            let (weight, row) =
                (((y as f32 + 0.5) / large.y as f32 * PI).sin(), (y / block.y).min(size.y - 1) * size.x);
            for x in 0..large.x {
                sums[(row + (x / block.x).min(size.x - 1)) as usize] += light(UVec2::new(x, y)).extend(1.0) * weight;
            }
        }
        Self { size, texels: sums.iter().map(|sum| sum.truncate() / sum.w).collect() }
    }

    /// Each texel's direction and solid angle.
    fn places(&self) -> Vec<(Vec3, f32)> {
        let place = |index: u32| {
            let uv = (UVec2::new(index % self.size.x, index / self.size.x).as_vec2() + 0.5) / self.size.as_vec2();
            (direction(uv), (uv.y * PI).sin() * PI * TAU / self.size.element_product() as f32)
        };
        (0..self.size.element_product()).map(place).collect()
    }

    /// Takes the sun out, if there is one, and leaves the sky behind it.
    pub fn take_sun(&mut self) -> Option<FoundSun> {
        let places = self.places();
        let all = || places.iter().zip(&self.texels);
        let (&(middle, _), peak) =
            all().max_by(|one, other| one.1.dot(LUMINANCE).total_cmp(&other.1.dot(LUMINANCE)))?;
        let radius = SUN_RADIUS.max(1.5 * PI / self.size.y as f32).min(0.3);
        let around = all().filter(|((way, _), _)| (radius..2.0 * radius).contains(&way.distance(middle)));
        let around: glam::Vec4 = around.map(|((_, area), it)| it.extend(1.0) * area).sum();
        let behind = around.truncate() / around.w;
        let excess = |way: &Vec3, it: &Vec3| (it - behind).max(Vec3::ZERO) * f32::from(way.distance(middle) < radius);
        let illuminance: Vec3 = all().map(|((way, area), it)| excess(way, it) * area).sum();
        let toward: Vec3 = all().map(|((way, area), it)| way * excess(way, it).dot(LUMINANCE) * area).sum();
        let whole: f32 = all().map(|((_, area), it)| it.dot(LUMINANCE) * area).sum();
        let is_sun = around.w > 0.0
            && peak.dot(LUMINANCE) > SUN_CONTRAST * behind.dot(LUMINANCE)
            && illuminance.dot(LUMINANCE) > SUN_SHARE * whole;
        is_sun.then(|| {
            for (_, texel) in places.iter().zip(&mut self.texels).filter(|it| it.0.0.distance(middle) < radius) {
                *texel = texel.min(behind);
            }
            FoundSun { toward: toward.normalize_or(middle), illuminance }
        })
    }
}

/// As `sky/panorama.glsl` lays pictures out.
fn direction(uv: Vec2) -> Vec3 {
    let ((sin, cos), (level, up)) = (((uv.x - 0.5) * TAU).sin_cos(), (uv.y * PI).sin_cos());
    Vec3::new(sin * level, up, -cos * level)
}

fn on_cube(way: Vec3) -> (usize, Vec2) {
    let (axis, extent) = (way.abs().max_position(), way.abs());
    let (face, place) = match axis {
        0 => (usize::from(way.x <= 0.0), Vec2::new(way.z / way.x, -way.y / extent.x)),
        1 => (2 + usize::from(way.y <= 0.0), Vec2::new(way.x / extent.y, -way.z / way.y)),
        _ => (4 + usize::from(way.z >= 0.0), Vec2::new(-way.x / way.z, -way.y / extent.z)),
    };
    (face, place * 0.5 + 0.5)
}
