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
        self.model_in_parts(path, false)
    }

    /// The same. If `needs_objects`, an OBJ is split into them in any case.
    pub(super) fn model_in_parts(&mut self, path: &Path, needs_objects: bool) -> Result<Arc<ModelFile>, Error> {
        let is_gltf =
            path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gltf") || it.eq_ignore_ascii_case("glb"));
        let key = (path.to_owned(), !is_gltf && (needs_objects || self.splits_objects));
        if !self.models.contains_key(&key) {
            let mut model = if is_gltf { gltf::read(self, path) } else { obj::read(self, path, key.1) }?;
            if let Some(bounds) = strays::main_bounds(&model.parts, model.origin, model.bounds) {
                model.main_bounds = bounds;
                self.warn(Error::new(path, "has a stray fragment far from the rest, which the framing leaves out"));
            }
            self.models.insert(key.clone(), Arc::new(model));
        }
        Ok(self.models[&key].clone())
    }
}
