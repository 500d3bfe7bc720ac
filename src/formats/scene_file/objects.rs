//! The `[[object]]` tables: what each is, where, and how it is painted.

use std::{ops::Range, sync::Arc};

use glam::{Affine3A, EulerRot, Mat3, Quat, Vec3};
use toml::Spanned;

use super::{
    Reader, schema, set,
    values::{Number, Triple},
};
use crate::{
    formats::{Error, text::quoted},
    scene::{Extended, Filter, Light, Material, Model, Object, Scene, Shape},
};

/// By the keys that gave them. Objects can be drawn together only if they share theirs.
pub(super) type SharedLayers = foldhash::HashMap<[Option<u32>; 5], Arc<Extended>>;

/// By the address of what a filter was applied to, which is held so that the address is not used again.
pub(super) type SharedFilters = foldhash::HashMap<(Option<usize>, Filter), (Option<Arc<Extended>>, Arc<Extended>)>;

impl schema::Up {
    /// Turns this axis to Y.
    pub fn turn(self) -> Mat3 {
        match self {
            Self::Y => Mat3::IDENTITY,
            Self::Z => Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y),
        }
    }
}

impl schema::Object {
    /// Of a prism or a frustum that does not say.
    pub const DEFAULT_SIDES: u32 = 6;

    /// Its scale, rotation and position.
    pub fn pose(&self) -> (Vec3, Quat, Vec3) {
        pose_of(self.scale, self.rotation, self.position)
    }

    /// From its model's coordinates, less the pivot, to the world's: stood up, and then posed.
    pub fn placement(&self) -> Affine3A {
        let (scale, rotation, position) = self.pose();
        let posed = Affine3A::from_scale_rotation_translation(scale, rotation, position);
        self.up.map_or(posed, |up| posed * Affine3A::from_mat3(up.turn()))
    }
}

type Key = Option<Triple<Number>>;

pub(super) fn pose_of(scale: Key, rotation: Key, position: Key) -> (Vec3, Quat, Vec3) {
    let [x, y, z] = rotation.map_or(Vec3::ZERO, Into::into).to_array().map(f32::to_radians);
    let rotation = Quat::from_euler(EulerRot::ZYX, z, y, x);
    (scale.map_or(Vec3::ONE, Into::into), rotation, position.map_or(Vec3::ZERO, Into::into))
}

impl Reader<'_> {
    /// Returns its parts and its model, and adds its model's lights to `scene`.
    pub(super) fn object(
        &mut self,
        spanned: &Spanned<schema::Object>,
        scene: &mut Scene,
    ) -> Result<(Vec<Object>, Option<Arc<Model>>), Error> {
        let (given, span) = (spanned.get_ref(), &spanned.span());
        let (placement, pivot) = (given.placement(), given.pivot.map_or(Vec3::ZERO, Into::into));
        let (mut parts, model) = self.model(spanned)?;
        let names = |parts: &[Object]| Vec::from_iter(parts.iter().map(|part| part.material.name.clone()));
        let materials = if given.material.is_empty() { Vec::new() } else { names(&parts) };
        let model = model.map(|source| self.arranged(&source, spanned));
        if given.hidden == Some(true) {
            return Ok((Vec::new(), model));
        }
        if let Some(model) = model.as_ref().filter(|_| !given.part.is_empty()) {
            parts = model.objects(&model.rest_pose());
        }
        if let Some(model) = model.as_ref().filter(|model| model.nodes.iter().any(|node| node.light.is_some())) {
            add_lights(scene, model, placement * Affine3A::from_translation(-pivot));
            if scene.lights.len() > Light::MAX_COUNT {
                return Err(self.error(span.clone(), format!("a scene can have {} lights", Light::MAX_COUNT)));
            }
        }
        for part in &mut parts {
            // First, so that a pivot cancels a far model's own offset exactly.
            part.transform.translation -= glam::Vec3A::from(pivot);
            part.transform = placement * part.transform;
        }
        for paint in [given.paint()].iter().chain(&given.material) {
            let is_named = |part: &Object| {
                part.material.name.as_deref().unwrap_or_default() == paint.name.as_deref().unwrap_or_default()
            };
            let is_known = |name: &str| materials.iter().any(|it| it.as_deref().unwrap_or_default() == name);
            if let Some(name) = paint.name.as_ref().filter(|name| !is_known(name)) {
                let warning = self.error(span.clone(), format!("the object has no material `{}`", quoted(name)));
                self.library.files.warn(warning);
            }
            for part in parts.iter_mut().filter(|part| paint.name.is_none() || is_named(part)) {
                self.paint(&mut part.material, paint, span)?;
                part.material.double_sided &= !part.mesh.is_backed;
            }
        }
        if let Some(filter) = given.filter {
            parts.iter_mut().for_each(|part| self.filter(&mut part.material, filter));
        }
        Ok((parts, model))
    }

    fn filter(&mut self, material: &mut Material, given: schema::Filter) {
        let filter = if given == schema::Filter::Nearest { Filter::Nearest } else { Filter::Linear };
        if let Some(new) = material.clone().with_filter(filter).extended {
            let old = material.extended.take();
            let key = (old.as_ref().map(|it| Arc::as_ptr(it).addr()), filter);
            material.extended = Some(self.filters.entry(key).or_insert((old, new)).1.clone());
        }
    }

    fn paint(&mut self, material: &mut Material, given: &schema::Paint, span: &Range<usize>) -> Result<(), Error> {
        let maps = [
            (&mut material.color_map, &given.texture, true),
            (&mut material.normal_map, &given.normal_map, false),
            (&mut material.roughness_map, &given.roughness_map, false),
            (&mut material.metallic_map, &given.metallic_map, false),
            (&mut material.emission_map, &given.emission_map, true),
        ];
        for (map, name, is_color) in maps.into_iter().filter(|(_, name, _)| name.is_some()) {
            *map = if is_color { self.picture(name.as_ref(), span) } else { self.data(name.as_ref(), span) }?;
        }
        if let Some(extended) = material.extended.as_mut().filter(|_| given.metallic_map.is_some()) {
            Arc::make_mut(extended).metallic_channel = Extended::default().metallic_channel;
        }
        set(&mut material.color, given.color);
        set(&mut material.roughness, given.roughness);
        set(&mut material.metallic, given.metallic);
        set(&mut material.emission, given.emission);
        set(&mut material.unlit, given.unlit);
        set(&mut material.double_sided, given.double_sided);
        set(&mut material.cutout, given.cutout);
        set(&mut material.sway, given.sway);
        set(&mut material.micro_occlusion, given.micro_occlusion);
        self.paint_layers(material, given);
        Ok(())
    }

    fn paint_layers(&mut self, material: &mut Material, given: &schema::Paint) {
        let [transmission, coat, coat_roughness] =
            [given.transmission, given.clearcoat, given.clearcoat_roughness].map(|key| key.map(f32::from));
        let (ior, thickness) = (given.ior.map(f32::from), given.thickness.map(f32::from));
        let keys = [transmission, coat, coat_roughness, ior, thickness].map(|key| key.map(f32::to_bits));
        if keys == [None; 5] {
            return;
        }
        let painted = |mut it: Extended| {
            it.transmission = match transmission {
                Some(factor) => (factor > 0.0).then(|| it.transmission.unwrap_or_default().with_factor(factor)),
                None => it.transmission,
            };
            if let Some(thickness) = thickness {
                it.volume.get_or_insert_default().thickness = thickness;
            }
            if coat.or(coat_roughness).is_some() {
                let clearcoat = it.clearcoat.get_or_insert_default();
                set(&mut clearcoat.factor, coat);
                set(&mut clearcoat.roughness, coat_roughness);
            }
            set(&mut it.ior, ior);
            Arc::new(it)
        };
        material.extended = Some(match material.extended.as_deref() {
            Some(own) => painted(own.clone()),
            None => self.layers.entry(keys).or_insert_with(|| painted(Extended::default())).clone(),
        });
    }

    fn model(&mut self, spanned: &Spanned<schema::Object>) -> Result<(Vec<Object>, Option<Arc<Model>>), Error> {
        let given = spanned.get_ref();
        let Some(name) = &given.mesh else {
            let mesh = self.library.shapes.entry(shape(given)).or_insert_with_key(|shape| Arc::new(shape.mesh()));
            return Ok((vec![Object::new(mesh.clone(), Material::default(), Affine3A::IDENTITY)], None));
        };
        if given.shape.is_some() {
            return Err(self.error(spanned.span(), "an object has a `mesh` or a `shape`, not both"));
        }
        let model = self.library.files.model_in_parts(&self.document.path_of(name), !given.part.is_empty());
        let file = model.map_err(|error| self.error(spanned.span(), error))?;
        Ok((file.parts.clone(), Some(file.model.clone())))
    }
}

/// A directional light becomes the sun only where there is none.
fn add_lights(scene: &mut Scene, model: &Model, placement: Affine3A) {
    let globals = model.global_transforms(&model.rest_pose());
    for (light, transform) in model.shown().filter_map(|(index, node)| Some((node.light.as_ref()?, globals[index]))) {
        scene.lights.extend(light.placed(placement * transform));
        scene.sun = scene.sun.or(light.placed_as_sun(placement * transform));
    }
}

fn shape(object: &schema::Object) -> Shape {
    let sides = object.sides.map_or(schema::Object::DEFAULT_SIDES, Into::into);
    match object.shape.unwrap_or(schema::Shape::Cube) {
        schema::Shape::Cube => Shape::Cube,
        schema::Shape::Sphere => Shape::Sphere,
        schema::Shape::Cylinder => Shape::Cylinder,
        schema::Shape::Cone => Shape::Cone,
        schema::Shape::Prism => Shape::Prism(sides),
        schema::Shape::Frustum => Shape::Frustum(sides),
        schema::Shape::Torus => Shape::Torus,
        schema::Shape::Plane => Shape::Plane,
    }
}
