//! The `[floor]` table: a backdrop that is drawn, but is none of the scene's objects.

use std::sync::Arc;

use glam::{Affine3A, Quat, Vec3};

use super::{Reader, schema};
use crate::scene::{Material, Mesh, Object, Shape};

impl schema::Floor {
    /// Its side, if it does not say.
    pub const DEFAULT_SIZE: f32 = 4000.0;
    /// Its albedo, if it does not say.
    pub const DEFAULT_COLOR: Vec3 = Vec3::splat(0.2);
}

impl Reader<'_> {
    pub(super) fn floor(&mut self, given: &schema::Floor) -> Object {
        let mesh =
            self.library.floor.get_or_insert_with(|| Arc::new(Mesh { is_backdrop: true, ..Shape::Plane.mesh() }));
        let material = Material::new(given.color.map_or(schema::Floor::DEFAULT_COLOR, Into::into))
            .with_roughness(given.roughness.map_or(0.9, Into::into))
            .with_metallic(given.metallic.map_or(0.0, Into::into));
        let scale = Vec3::splat(given.size.map_or(schema::Floor::DEFAULT_SIZE, Into::into));
        let position = given.position.map_or(Vec3::ZERO, Into::into);
        Object::new(mesh.clone(), material, Affine3A::from_scale_rotation_translation(scale, Quat::IDENTITY, position))
    }
}
