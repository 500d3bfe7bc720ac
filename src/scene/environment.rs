//! What lies beyond the objects and between them: sky, air and clouds.

use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::Picture;

/// What lies beyond the objects, and lights them from all sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Environment {
    /// What is seen where nothing else is.
    pub background: Background,
    /// Uniform white luminance in cd/m². Left out, the background lights the scene.
    pub ambient: Option<f32>,
    /// Aerial perspective under [`Background::Sky`]: the share of green light that the air replaces with the sky's in
    /// each metre. It takes more of blue and less of red.
    #[doc(alias = "aerial perspective")]
    pub haze: f32,
    /// Fog, besides the aerial perspective.
    pub fog: Option<Fog>,
    /// A layer of cumulus.
    pub clouds: Option<Clouds>,
    /// The wind near the ground. Clouds and waves have their own.
    pub wind: Wind,
    /// The albedo of the ground, which bounces the sky's light up from below. Left out, it goes by the terrain's sand,
    /// or is a mid grey. A skybox has a ground of its own.
    pub ground_color: Option<Vec3>,
}

builders! {
    Environment:
    background: Background,
    ambient: impl Into<Option<f32>>,
    haze: f32,
    fog: impl Into<Option<Fog>>,
    clouds: impl Into<Option<Clouds>>,
    wind: Wind,
    ground_color: impl Into<Option<Vec3>>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            background: Background::Sky,
            ambient: None,
            haze: 0.000_14,
            fog: None,
            clouds: None,
            wind: Wind::default(),
            ground_color: None,
        }
    }
}

/// What bends grass and swaying objects, and lays the ripples in sand.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wind {
    /// The way it blows, in X and Z; of any length but zero.
    pub direction: Vec2,
    /// Zero is a calm, and 1 a moderate breeze.
    pub strength: f32,
}

builders!(Wind: direction: Vec2, strength: f32);

impl Default for Wind {
    fn default() -> Self {
        Self { direction: Vec2::new(0.94, 0.342), strength: 1.0 }
    }
}

/// What is seen where nothing else is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Background {
    /// An atmosphere, lit by the scene's sun and moon.
    Sky,
    /// One colour, shown as given.
    Flat(Vec3),
    /// Pictures of the surroundings.
    Skybox(Skybox),
}

/// Pictures that stand in for the sky, and light the scene.
#[derive(Clone, Debug)]
#[doc(alias("IBL", "HDRI", "environment map"))]
#[non_exhaustive]
pub struct Skybox {
    /// In sRGB, or in linear light if read from HDR files.
    pub panorama: Arc<Panorama>,
    /// What white stands for, in cd/m². Left out, the pictures are shown as given.
    pub luminance: Option<f32>,
}

builders!(Skybox: luminance: impl Into<Option<f32>>);

impl Skybox {
    /// Shows `panorama` as given.
    pub fn new(panorama: Panorama) -> Self {
        Self { panorama: Arc::new(panorama), luminance: None }
    }
}

/// The view in every direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Panorama {
    /// Longitude across and latitude down, with -Z in the middle.
    Equirectangular(Arc<Picture>),
    /// Right (+X), left, top, bottom, front (-Z) and back, each as seen from inside. The front picture's upper
    /// edge meets the top's lower edge, and its lower edge meets the bottom's upper edge.
    Cube([Arc<Picture>; 6]),
}

/// Fog that thins with height, and has the colour of the background behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// The share of light that it replaces in each metre, at `level`.
    pub density: f32,
    /// The height at which it has that density.
    pub level: f32,
    /// The rise over which it thins by a factor of e.
    pub height: f32,
}

builders!(Fog: density: f32, level: f32, height: f32);

impl Default for Fog {
    fn default() -> Self {
        Self { density: 0.02, level: 0.0, height: 40.0 }
    }
}

/// An endless layer of cumulus under cirrus.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clouds {
    /// About how much of the ground lies under cumulus, from 0 to 1.
    pub cover: f32,
    /// The height of their flat bases.
    pub base: f32,
    /// How far the tallest rise above that. Their widths are in proportion.
    pub thickness: f32,
    /// How dense the cirrus is, from 0 to 1.
    pub cirrus: f32,
    /// Metres a second along X and Z.
    pub wind: Vec2,
    /// Picks the pattern.
    pub seed: u32,
    /// Whether they shade what lies below.
    pub shadows: bool,
}

builders!(Clouds: cover: f32, base: f32, thickness: f32, cirrus: f32, wind: Vec2, seed: u32, shadows: bool);

impl Default for Clouds {
    fn default() -> Self {
        Self {
            cover: 0.15,
            base: 600.0,
            thickness: 900.0,
            cirrus: 0.4,
            wind: Vec2::new(4.7, 1.7),
            seed: 0,
            shadows: true,
        }
    }
}
