//! What one instanced draw can take: a mesh, its textures and a pipeline.

use std::sync::Arc;

use glam::Vec3;

use super::{assets::Assets, maps::pictures_of, meshes::GpuMesh, shading::Shading, skinning::Place, variant};
use crate::{
    gpu::{self, Topology},
    graph::{Cull, Draw},
    render::{resources::cache::address, settings::Settings},
    scene::Object,
};

pub struct Style {
    pub(super) mesh: Arc<GpuMesh>,
    /// All but the commands.
    pub draw: Draw,
    pub is_translucent: bool,
    /// Whether the emission pass draws it.
    pub is_emissive: bool,
    pub shading: Shading,
}

/// What the objects of a batch have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    mesh: usize,
    topology: Topology,
    first_posed_vertex: Option<u32>,
    maps: [Option<usize>; 5],
    detail_map: Option<usize>,
    extended: Option<usize>,
    surface_shader: Option<usize>,
    variant: u32,
    alpha_cutoff: u32,
    is_translucent: bool,
    is_emissive: bool,
    is_layered: bool,
    double_sided: bool,
    mirrored: bool,
}

impl Key {
    pub fn of(object: &Object, topology: Topology, place: Option<Place>, can_draw_layers: bool) -> Self {
        let Object { mesh, material, transform, .. } = object;
        let has_layers = can_draw_layers && material.extended.as_ref().is_some_and(|it| it.has_layers());
        let is_thick =
            material.extended.as_ref().and_then(|it| it.volume.as_ref()).is_some_and(|it| it.thickness > 0.0);
        let is_layered = has_layers && !material.unlit && material.surface_shader.is_none();
        Self {
            mesh: address(mesh),
            topology,
            first_posed_vertex: place.map(|it| it.first_vertex),
            maps: pictures_of(material).map(|map| map.map(address)),
            detail_map: material.detail_map.as_ref().map(address),
            extended: material.extended.as_ref().map(address),
            surface_shader: material.surface_shader.as_ref().map(address),
            variant: variant::of(object) & if is_layered { !0 } else { !variant::TRANSMITS },
            alpha_cutoff: material.alpha_cutoff.to_bits(),
            is_translucent: material.is_translucent(),
            is_emissive: !(material.is_translucent() || material.unlit || is_layered)
                && (material.emission != Vec3::ZERO || material.surface_shader.is_some()),
            is_layered,
            // Thick glass takes its far side into account already.
            double_sided: material.double_sided && !(material.transmits() && is_thick),
            mirrored: transform.matrix3.determinant() < 0.0,
        }
    }
}

impl Style {
    pub(super) fn new(key: Key, object: &Object, assets: &mut Assets, settings: &Settings) -> gpu::Result<Self> {
        let mesh = assets.mesh(&object.mesh, key.topology, key.first_posed_vertex.is_some())?;
        let shading = match key.topology == Topology::Points || variant::is_extended(object, key.variant) {
            _ if key.is_layered => Shading::Layered,
            true => Shading::Extended,
            false => Shading::Standard,
        };
        let shading = assets.shading(&object.material, shading)?;
        let is_bare = shading == Shading::Standard && !mesh.has_colors && !variant::reads_maps(key.variant);
        let draw = Draw {
            topology: key.topology,
            first_vertex: key.first_posed_vertex,
            cull: if key.double_sided { Cull::None } else { Cull::Back },
            mirrored: key.mirrored,
            textures: Some(assets.textures.set_for(&object.material, shading != Shading::Standard, settings)?),
            variant: key.variant | if is_bare { variant::IS_BARE } else { 0 },
            ..Draw::geometry(&mesh.geometry)
        };
        let Key { is_translucent, is_emissive, .. } = key;
        Ok(Self { mesh, draw, is_translucent, is_emissive, shading })
    }

    pub fn draw_of(&self, level: usize) -> Draw {
        let is_impostor = self.mesh.levels[level].is_impostor;
        Draw { variant: self.draw.variant | if is_impostor { variant::IS_IMPOSTOR } else { 0 }, ..self.draw.clone() }
    }

    /// Whether its shadow can change while its instances do not, wind aside.
    pub fn is_animated(&self) -> bool {
        let has_own_holes = matches!(self.shading, Shading::Custom(_)) && self.draw.variant & variant::IS_CUT_OUT != 0;
        self.draw.first_vertex.is_some() || has_own_holes
    }
}
