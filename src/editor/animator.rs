//! Plays a clip on a model that has been placed in a scene.

use std::sync::Arc;

use glam::{Affine3A, Vec3, Vec3A};

use crate::scene::{Clip, Light, Model, Object};

/// From a model's coordinates to the world's.
#[derive(Clone, Copy)]
pub struct Placement {
    /// Is taken off first, so that it cancels a far model's own offset exactly.
    pub pivot: Vec3,
    pub transform: Affine3A,
}

impl Placement {
    pub fn point(&self, point: Vec3) -> Vec3 {
        self.transform.transform_point3(point - self.pivot)
    }

    pub fn frame(&self, mut frame: Affine3A) -> Affine3A {
        frame.translation -= Vec3A::from(self.pivot);
        self.transform * frame
    }

    pub fn object(&self, object: Object) -> Object {
        let transform = self.frame(object.transform);
        object.with_transform(transform)
    }

    /// Its range and intensity stay as they are.
    pub fn light(&self, light: Light) -> Light {
        let turned = |direction| self.transform.transform_vector3(direction).normalize_or(Vec3::NEG_Y);
        let cone = light.cone.map(|cone| cone.with_direction(turned(cone.direction)));
        light.with_position(self.point(light.position)).with_cone(cone)
    }
}

pub struct Animator {
    pub model: Arc<Model>,
    pub clip: usize,
    pub placement: Placement,
}

impl Animator {
    pub fn clip(&self) -> &Clip {
        &self.model.clips[self.clip]
    }

    /// Moves the model's objects and lights, which are given in its order, and keeps their materials and intensities.
    pub fn pose(&self, seconds: f32, objects: &mut [Object], lights: &mut [Light]) {
        let pose = self.model.pose_at(self.clip(), seconds);
        for (object, posed) in objects.iter_mut().zip(self.model.objects(&pose)) {
            (object.transform, object.pose) = (self.placement.frame(posed.transform), posed.pose);
        }
        for (light, posed) in lights.iter_mut().zip(self.model.lights(&pose)) {
            let posed = self.placement.light(posed);
            (light.position, light.cone) = (posed.position, posed.cone);
        }
    }
}
