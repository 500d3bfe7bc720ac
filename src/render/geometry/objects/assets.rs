//! The meshes, textures and surface shaders on the device.

use std::sync::Arc;

use foldhash::HashSet;

use super::{meshes::GpuMesh, shading::Shading, textures::Textures};
use crate::{
    gpu::{self, Device, Topology},
    render::resources::cache::{SharedCache, address},
    scene::{Material, Mesh, SurfaceCode, SurfaceShader, parallel},
};

pub(super) struct Assets {
    device: Arc<Device>,
    /// For each topology, rigid and posed.
    meshes: [[SharedCache<Mesh, Arc<GpuMesh>>; 2]; 3],
    pub textures: Textures,
    shadings: SharedCache<SurfaceCode, Shading>,
}

impl Assets {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let (meshes, shadings) = Default::default();
        Ok(Self { device: device.clone(), meshes, textures: Textures::new(device)?, shadings })
    }

    pub fn can_draw_layers(&self) -> bool {
        self.device.adapter().has_many_samplers()
    }

    pub fn sweep(&mut self) {
        self.meshes.iter_mut().flatten().for_each(SharedCache::sweep);
        self.textures.sweep();
        self.shadings.sweep();
    }

    pub fn mesh(&mut self, mesh: &Arc<Mesh>, topology: Topology, is_posed: bool) -> gpu::Result<Arc<GpuMesh>> {
        let cache = &mut self.meshes[topology as usize][usize::from(is_posed)];
        cache.get_or_make(mesh, || GpuMesh::new(&self.device, mesh, topology, is_posed).map(Arc::new)).cloned()
    }

    /// Uploads those of these rigid surfaces that are new. Deriving their LODs is slow, so every core takes part.
    pub fn upload_meshes<'a>(&mut self, meshes: impl Iterator<Item = &'a Arc<Mesh>>) -> gpu::Result<()> {
        let (cache, mut seen) = (&mut self.meshes[Topology::Triangles as usize][0], HashSet::default());
        let new: Vec<_> = meshes
            .filter(|mesh| !mesh.triangles.is_empty() && !cache.contains(mesh) && seen.insert(address(mesh)))
            .collect();
        let uploaded = parallel::map(&new, |mesh| GpuMesh::new(&self.device, mesh, Topology::Triangles, false))?;
        new.into_iter().zip(uploaded).try_for_each(|(mesh, it)| cache.get_or_make(mesh, || Ok(Arc::new(it))).map(drop))
    }

    pub fn shading(&mut self, material: &Material, otherwise: Shading) -> gpu::Result<Shading> {
        let Some(SurfaceShader { code, .. }) = material.surface_shader.as_deref() else { return Ok(otherwise) };
        self.shadings.get_or_make(code, || Shading::compile(code)).cloned()
    }
}
