//! Quality presets, and what a scene's overrides make of them.

use glam::UVec2;
use serde::{Deserialize, Serialize};

use crate::{
    gpu::{Adapter, Sampler},
    scene::{Antialiasing, Overrides, Scene},
};

/// A preset that trades speed for looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Quality {
    /// For software drivers and old GPUs.
    Low,
    /// For integrated GPUs.
    #[default]
    Medium,
    /// For discrete GPUs, and for pictures.
    High,
}

impl Quality {
    /// The preset for this kind of device.
    pub fn suited_to(adapter: &Adapter) -> Self {
        match adapter {
            _ if adapter.is_software() => Self::Low,
            _ if adapter.is_discrete() => Self::High,
            _ => Self::Medium,
        }
    }
}

/// A buffer to look at. Where nothing is drawn, the first four are black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Show {
    /// The base colour of opaque surfaces.
    Albedo,
    /// Their normals in world space, from -1 as 0 to 1 as 255.
    Normal,
    /// Their depth, logarithmically from white at 0.1 m to black at 1 km.
    Depth,
    /// How much of the sun they get: white in full light, black in shadow.
    Shadow,
    /// Translucent layers at each pixel: black for none, through blue, red and yellow to white at 32.
    Layers,
    /// The footprint window as it is stored: mid-grey is level, black 5 cm down and white 5 cm up.
    Sand,
}

pub struct Settings {
    pub shadow_size: u32,
    pub shadow_cascades: u32,
    pub shadow_distance: f32,
    /// Bilinear taps along each side of the shadow filter.
    pub shadow_taps: u32,
    pub blends_cascades: bool,
    /// Texels along the side of a lamp's shadow map, while there are few.
    pub lamp_shadow_size: u32,
    /// Zero turns contact shadows off.
    pub contact_steps: u32,
    /// Samples of volumetric lighting through a spot light's cone.
    pub volumetric_steps: u32,
    /// Pixels along the side of the block that shares those samples.
    pub volumetric_block: u32,
    /// The LOD error that is allowed, in pixels.
    pub lod_error: f32,
    /// The same for what casts a shadow, in texels. Much more, and it would shadow the real surface.
    pub shadow_lod_error: f32,
    /// How many of the nearest cascades show plants swaying; they take turns, a frame each.
    pub swaying_cascades: u32,
    pub culls: bool,
    pub anisotropy: u8,
    /// Texels along the side of the footprint window, and metres along each.
    pub print_window: (u32, f32),
    pub print_shadow_steps: u32,
    /// The wanted length of a terrain triangle's edge, in pixels.
    pub terrain_edge: f32,
    /// Mip levels are blended, terrain materials are cross-faded against tiling, water has its finest waves,
    /// caustics and the shadows of objects, and emitters have all their particles.
    pub is_detailed: bool,
    /// Grass is at its densest within this many metres.
    pub dense_grass_range: f32,
    /// Pixels along the side of the block that shares a ray through the clouds, and that ray's lit samples.
    pub cloud_block: u32,
    pub cloud_samples: u32,
    /// Cells round and outward in the grid of a body of water.
    pub water_grid: UVec2,
    /// Zero turns either off.
    pub ssr_steps: u32,
    pub gtao_steps: u32,
    /// Whether smooth surfaces reflect the scene, and whether the smoothest get a ray for each pixel rather than four.
    pub reflections: bool,
    pub sharp_reflections: bool,
    /// Texels along the side of the sharpest level of the sky's IBL.
    pub sky_ibl_size: u32,
    pub global_illumination: Option<ProbeBudget>,
    /// Without probes, whether tall plants still hide the sky.
    pub canopy_occlusion: bool,
    pub antialiasing: Antialiasing,
    pub bloom: bool,
    /// Whether the scene is drawn smaller than the finished picture.
    pub is_reduced: bool,
    /// Every pass gets a draw of each variant, whether in view or not. The frame is only for pipeline warm-up.
    pub is_warm_up: bool,
    /// In a warm-up, whether glass is taken to be in view. That changes other passes too.
    pub warms_glass: bool,
    /// The buffer to draw in place of the picture.
    pub show: Option<Show>,
}

/// How much work global illumination may do.
#[derive(Clone, Copy, PartialEq)]
pub struct ProbeBudget {
    pub in_a_cascade: u32,
    /// Probes traced in a frame.
    pub in_a_frame: u32,
}

impl Settings {
    /// Whether frames are jittered, and blended by TAA or the upscaler.
    pub fn is_temporal(&self) -> bool {
        self.antialiasing == Antialiasing::Taa && self.show.is_none() || self.upscales()
    }

    /// Whether temporal upscaling takes the place of anti-aliasing.
    pub fn upscales(&self) -> bool {
        self.is_reduced && self.antialiasing != Antialiasing::None && self.show.is_none()
    }

    /// False only in the half of a warm-up that takes no glass to be in view.
    pub fn draws_glass(&self) -> bool {
        self.warms_glass || !self.is_warm_up
    }

    pub fn texture_sampler(&self, anisotropy: u8) -> Sampler {
        if self.is_detailed { Sampler::Mipmapped(anisotropy) } else { Sampler::LinearRepeat }
    }

    /// Whether colour textures are filtered as they are stored, and decoded once afterwards. That is a little dark
    /// between texels, and spares a software driver the decoding of each.
    pub fn decodes_late(&self) -> bool {
        !self.is_detailed
    }

    pub fn new(quality: Quality, Scene { overrides, environment, .. }: &Scene) -> Self {
        let is_detailed = quality != Quality::Low;
        let has_occlusion = overrides.ambient_occlusion.unwrap_or(is_detailed);
        let has_probes = overrides.global_illumination.unwrap_or(is_detailed && environment.ambient.is_none());
        let pick = |presets: [u32; 3]| presets[quality as usize];
        let pick_f32 = |presets: [f32; 3]| presets[quality as usize];
        Self {
            shadow_size: overrides.shadow_size.unwrap_or(pick([1024, 2048, 2048])).max(64),
            shadow_cascades: overrides.shadow_cascades.unwrap_or(pick([2, 3, 4])).clamp(1, Overrides::MAX_CASCADES),
            shadow_distance: overrides.shadow_distance.unwrap_or(pick_f32([70.0, 120.0, 200.0])),
            shadow_taps: pick([1, 2, 3]),
            blends_cascades: quality == Quality::High,
            lamp_shadow_size: pick([512, 1024, 1024]),
            contact_steps: if has_occlusion { pick([4, 4, 6]) } else { 0 },
            volumetric_steps: pick([8, 12, 20]),
            volumetric_block: pick([4, 2, 2]),
            lod_error: overrides.lod_error.unwrap_or(pick_f32([1.5, 0.6, 0.3])),
            shadow_lod_error: if overrides.lod_error == Some(0.0) { 0.0 } else { pick_f32([1.2, 0.6, 0.6]) },
            swaying_cascades: pick([0, 1, 2]),
            culls: overrides.culling.unwrap_or(true),
            anisotropy: pick([1, 4, 16]) as u8,
            print_window: if quality == Quality::Low { (1024, 0.03) } else { (2048, 0.02) },
            print_shadow_steps: pick([1, 2, 4]),
            terrain_edge: pick_f32([18.0, 14.0, 8.0]),
            is_detailed,
            dense_grass_range: pick_f32([2.4, 4.0, 7.0]),
            cloud_block: pick([4, 3, 2]),
            cloud_samples: pick([20, 32, 48]),
            water_grid: UVec2::new(pick([80, 128, 192]), pick([48, 80, 128])),
            ssr_steps: if overrides.reflections.unwrap_or(true) { pick([6, 12, 24]) } else { 0 },
            gtao_steps: if has_occlusion { pick([2, 3, 4]) } else { 0 },
            reflections: overrides.reflections.unwrap_or(is_detailed),
            sharp_reflections: quality == Quality::High,
            sky_ibl_size: pick([64, 128, 128]),
            global_illumination: has_probes
                .then(|| ProbeBudget { in_a_cascade: pick([2400, 4800, 9600]), in_a_frame: pick([256, 384, 1024]) }),
            canopy_occlusion: overrides.global_illumination.is_none() && environment.ambient.is_none() && !has_probes,
            antialiasing: overrides.antialiasing.unwrap_or(if quality == Quality::Low {
                Antialiasing::Fxaa
            } else {
                Antialiasing::Taa
            }),
            is_reduced: false,
            is_warm_up: false,
            warms_glass: false,
            show: None,
            bloom: overrides.bloom.unwrap_or(quality != Quality::Low),
        }
    }
}
