//! The meshes, textures and surface shaders on the device.

use std::sync::Arc;

use super::{meshes::GpuMesh, shading::Shading, textures::Textures};
use crate::{
    gpu::{self, Device},
    render::resources::cache::SharedCache,
    scene::{Material, Mesh, SurfaceCode, SurfaceShader},
};

pub(super) struct Assets {
    device: Arc<Device>,
    meshes: SharedCache<Mesh, Arc<GpuMesh>>,
    pub textures: Textures,
    shadings: SharedCache<SurfaceCode, Shading>,
}

impl Assets {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let (meshes, shadings) = Default::default();
        Ok(Self { device: device.clone(), meshes, textures: Textures::new(device)?, shadings })
    }

    pub fn sweep(&mut self) {
        self.meshes.sweep();
        self.textures.sweep();
        self.shadings.sweep();
    }

    pub fn mesh(&mut self, mesh: &Arc<Mesh>) -> gpu::Result<Arc<GpuMesh>> {
        self.meshes.get_or_make(mesh, || GpuMesh::new(&self.device, mesh).map(Arc::new)).cloned()
    }

    pub fn shading(&mut self, material: &Material) -> gpu::Result<Shading> {
        let Some(SurfaceShader { code, .. }) = material.surface_shader.as_deref() else { return Ok(Shading::Standard) };
        self.shadings.get_or_make(code, || Shading::compile(code)).cloned()
    }
}
