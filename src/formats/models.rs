//! Hands a model to the reader of its format.

use std::{path::Path, sync::Arc};

use super::{Error, Files, ModelFile, gltf, obj, strays};

impl Files {
    /// The models that have been read, in no order.
    pub fn models(&self) -> impl Iterator<Item = &Arc<ModelFile>> {
        self.models.values()
    }

    /// Reads a model, or returns the one that was read before.
    pub fn model(&mut self, path: &Path) -> Result<Arc<ModelFile>, Error> {
        if !self.models.contains_key(path) {
            let is_gltf =
                path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gltf") || it.eq_ignore_ascii_case("glb"));
            let mut model = if is_gltf { gltf::read(self, path) } else { obj::read(self, path) }?;
            if let Some(bounds) = strays::main_bounds(&model.parts, model.origin, model.bounds) {
                model.main_bounds = bounds;
                self.warn(Error::new(path, "has a stray fragment far from the rest, which the framing leaves out"));
            }
            self.models.insert(path.into(), Arc::new(model));
        }
        Ok(self.models[path].clone())
    }
}
