//! Surfaces.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::{Extended, Picture, SurfaceShader};

/// A metallic-roughness surface. Each map multiplies the value that it belongs to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Material {
    /// What its library calls it.
    pub name: Option<Arc<str>>,
    /// Base colour and opacity. An alpha below 1 is translucent, blended "over" in linear light.
    pub color: Vec4,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    /// From 0 to 1.
    pub metallic: f32,
    /// Light given off, in cd/m².
    pub emission: Vec3,
    /// Shows the colour as given, neither lit nor exposed.
    pub unlit: bool,
    /// Draws back faces too.
    pub double_sided: bool,
    /// From 0 to 1: turns a translucent surface into a force field, whose emission and opacity gather at
    /// its rim, where it meets solid things, and along drifting veins. The rougher it is, the more it is a glow
    /// instead, which has no outline.
    pub shimmer: f32,
    /// Leaves holes in an opaque surface, and in its shadow, where the colour map's alpha is below the cutoff.
    pub cutout: bool,
    /// The least alpha that a cut-out keeps. Above 1, it keeps nothing.
    pub alpha_cutoff: f32,
    /// Makes it translucent though its colour's alpha is 1, so that its map's and its vertices' alpha count.
    pub blend: bool,
    /// From 0 to 1: how much an opaque object bends in the wind, as a plant rooted at its origin. A cut-out
    /// that sways is shaded as a card of leaves: its normals lean toward the eye, and it dissolves close to it.
    pub sway: f32,
    /// Has a very rough surface shade its own grazing reflection, as leaves and grass do: F90 falls from 1 to 0.12 with
    /// the eighth power of roughness. Without it they go pale against the sun. It departs from glTF's BRDF.
    #[doc(alias("foliage", "F90"))]
    pub micro_occlusion: bool,
    /// GLSL of your own, which has the last word on each fragment before it is lit.
    pub surface_shader: Option<Arc<SurfaceShader>>,
    /// sRGB colour. Its alpha counts only on a translucent surface or a cut-out.
    pub color_map: Option<Arc<Picture>>,
    /// Tangent-space normals, green pointing up the picture.
    pub normal_map: Option<Arc<Picture>>,
    /// Linear roughness, in the green channel.
    pub roughness_map: Option<Arc<Picture>>,
    /// Linear metalness, in the green channel unless `extended` names another.
    pub metallic_map: Option<Arc<Picture>>,
    /// sRGB emission.
    pub emission_map: Option<Arc<Picture>>,
    /// Projects the colour and normal maps along the world's axes, with this many metres to a tile, in place of
    /// the mesh's UVs. It suits rock and masonry that stay where they are. A surface that is translucent, cut out,
    /// swaying or layered does without it, and without the detail map.
    #[doc(alias("biplanar", "world-space UV"))]
    pub triplanar: Option<f32>,
    /// Grain for close views, projected likewise and tiled every 0.4 m. Linear: red and green bend the normal as in a
    /// normal map, and twice the blue multiplies the colour.
    pub detail_map: Option<Arc<Picture>>,
    /// How its maps are sampled, and the rest of glTF's material model.
    pub extended: Option<Arc<Extended>>,
}

builders! {
    Material:
    color: Vec4,
    roughness: f32,
    metallic: f32,
    emission: Vec3,
    unlit: bool,
    double_sided: bool,
    shimmer: f32,
    cutout: bool,
    alpha_cutoff: f32,
    blend: bool,
    sway: f32,
    micro_occlusion: bool,
    color_map: impl Into<Option<Arc<Picture>>>,
    normal_map: impl Into<Option<Arc<Picture>>>,
    roughness_map: impl Into<Option<Arc<Picture>>>,
    metallic_map: impl Into<Option<Arc<Picture>>>,
    emission_map: impl Into<Option<Arc<Picture>>>,
    triplanar: impl Into<Option<f32>>,
    detail_map: impl Into<Option<Arc<Picture>>>,
    extended: impl Into<Option<Arc<Extended>>>,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            name: None,
            color: Vec4::ONE,
            roughness: 0.5,
            metallic: 0.0,
            emission: Vec3::ZERO,
            unlit: false,
            double_sided: false,
            shimmer: 0.0,
            cutout: false,
            alpha_cutoff: 0.5,
            blend: false,
            sway: 0.0,
            micro_occlusion: false,
            surface_shader: None,
            color_map: None,
            normal_map: None,
            roughness_map: None,
            metallic_map: None,
            emission_map: None,
            triplanar: None,
            detail_map: None,
            extended: None,
        }
    }
}

impl Material {
    /// An opaque dielectric of this colour.
    pub fn new(color: Vec3) -> Self {
        Self { color: color.extend(1.0), ..Self::default() }
    }

    /// The same with this [`name`](#structfield.name).
    #[must_use]
    pub fn with_name(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same with this [`surface_shader`](#structfield.surface_shader). Objects are drawn together only if they
    /// share its `Arc`, so clone the material rather than call this for each.
    #[must_use]
    pub fn with_surface_shader(self, shader: impl Into<Arc<SurfaceShader>>) -> Self {
        Self { surface_shader: Some(shader.into()), ..self }
    }

    /// The same with this alpha in its [`color`](#structfield.color).
    #[must_use]
    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { color: self.color.with_w(opacity), ..self }
    }

    /// Whether it is blended with what lies behind it.
    pub fn is_translucent(&self) -> bool {
        self.is_blended() || self.transmits()
    }

    /// Whether it is glass.
    pub(crate) fn transmits(&self) -> bool {
        let transmission = self.extended.as_ref().and_then(|it| it.transmission.as_ref());
        transmission.is_some_and(|it| it.factor > 0.0) && !self.unlit && self.surface_shader.is_none()
    }

    pub(crate) fn can_project(&self) -> bool {
        let has_layers = self.extended.as_ref().is_some_and(|it| it.has_layers());
        !(self.is_translucent() || self.cutout || self.sway > 0.0 || has_layers)
    }

    pub(crate) fn triplanar_tile(&self) -> Option<f32> {
        self.triplanar.filter(|tile| *tile > 0.0 && self.can_project())
    }

    pub(crate) fn is_blended(&self) -> bool {
        self.blend || self.color.w < 1.0
    }

    pub(crate) fn is_cut_out(&self) -> bool {
        self.cutout && (self.color_map.is_some() || self.surface_shader.is_some()) && !self.is_blended()
    }
}
