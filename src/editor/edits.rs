//! What can be done to a scene.

use std::sync::Arc;

use glam::Vec3;

use super::{Editor, Item, Motion, motion::rounded};
use crate::{
    formats::{
        Error,
        schema::{self, LightKind, Paint, fresh},
        values::{Amount, Checked, Length, Rgba, Several, Triple},
    },
    scene::{Camera, Material},
};

/// New shapes take these in turn, so that they can be told apart.
const PALETTE: [[f32; 4]; 5] = [
    [0.7, 0.16, 0.1, 1.0],
    [0.1, 0.32, 0.6, 1.0],
    [0.8, 0.55, 0.1, 1.0],
    [0.15, 0.45, 0.2, 1.0],
    [0.75, 0.72, 0.65, 1.0],
];

impl Editor {
    /// Adds a shape `size` across that stands on `place`.
    pub fn add_shape(&mut self, shape: schema::Shape, place: Vec3, size: f32) -> Result<(), Error> {
        let half_height = match shape {
            // Just clear of what it lies on.
            schema::Shape::Plane => 0.01,
            schema::Shape::Torus => 0.15,
            _ => 0.5,
        };
        let color = PALETTE[(self.document().file.object.len() + PALETTE.len() - 1) % PALETTE.len()];
        self.add_object(
            schema::Object::default()
                .with_shape(shape)
                .with_position(rounded(place + Vec3::Y * half_height * size))
                .with_scale((size != 1.0).then(|| rounded(Vec3::splat(size))))
                .with_color(Rgba(Several::nearest(color))),
        )
    }

    pub(super) fn add_object(&mut self, object: schema::Object) -> Result<(), Error> {
        self.edit(|file, selection| {
            *selection = vec![Item::Object(file.object.len())];
            file.object.push(Arc::new(fresh(object)));
        })
    }

    /// Adds a light over `place`, strong enough to be seen at the scene's exposure.
    pub fn add_light(&mut self, kind: LightKind, place: Vec3, size: f32) -> Result<(), Error> {
        let candela = 6.0 * size * size / self.scene().camera.exposure();
        let light = schema::Light::default()
            .with_kind(kind)
            .with_position(rounded(place + Vec3::Y * 1.4 * size))
            .with_color(Triple::nearest([1.0, 0.8, 0.55]))
            .with_candela(Amount::nearest(format!("{candela:.1e}").parse().unwrap_or_default()))
            .with_range(Length::nearest(f64::from(size) * 8.0))
            .with_shadows((kind == LightKind::Spot).then_some(true));
        self.edit(|file, selection| {
            *selection = vec![Item::Light(file.light.len())];
            file.light.push(Arc::new(fresh(light)));
        })
    }

    /// The copies lie beside their originals, and become the selection.
    pub fn duplicate(&mut self) -> Result<(), Error> {
        let width = self.bounds_of(self.selection()).map_or(0.0, |bounds| bounds.max.x - bounds.min.x);
        let step = format!("{:.1e}", width * 1.2).parse().ok().filter(|step| *step > 0.0).unwrap_or(0.5);
        self.edit(|file, selection| {
            for item in selection.iter_mut() {
                *item = match *item {
                    Item::Object(index) => Item::Object(push_copy(&mut file.object, index)),
                    Item::Light(index) => Item::Light(push_copy(&mut file.light, index)),
                };
            }
            Motion::Move(Vec3::X * step).apply(file, selection);
        })
    }

    pub fn delete(&mut self) -> Result<(), Error> {
        self.edit(|file, selection| {
            selection.sort();
            for item in selection.drain(..).rev() {
                match item {
                    Item::Object(index) => drop(file.object.remove(index)),
                    Item::Light(index) => drop(file.light.remove(index)),
                }
            }
        })
    }

    /// Sets the selection to how it was in `start`, moved by `motion`. A drag thus gathers no error as it goes.
    pub fn transform(&mut self, start: &schema::File, motion: Motion) -> Result<(), Error> {
        self.edit(|file, selection| {
            *file = start.clone();
            motion.apply(file, selection);
        })
    }

    /// Changes one material of each selected object that has it, or with no name all of theirs.
    pub fn paint(&mut self, material: Option<&str>, change: &Paint) -> Result<(), Error> {
        let has_it = |item: &Item| {
            let mut names = self.parts_of(*item).iter().map(|part| part.material.name.as_deref().unwrap_or_default());
            material.is_none_or(|wanted| names.any(|name| name == wanted))
        };
        let targets: Vec<_> = self.selection().iter().copied().filter(has_it).collect();
        self.edit(|file, _| {
            for item in targets {
                let Item::Object(index) = item else { continue };
                let object = Arc::make_mut(&mut file.object[index]).get_mut();
                if material.is_none() {
                    object.set_paint(object.paint().with(change));
                    object.material.iter_mut().for_each(|paint| paint.forget(change));
                    continue;
                }
                // The last table has the last word.
                let at = object.material.iter().rposition(|it| it.name.is_none() || it.name.as_deref() == material);
                match at.map(|at| &mut object.material[at]).filter(|paint| paint.name.is_some()) {
                    Some(paint) => *paint = paint.clone().with(change),
                    None => object.material.push(change.clone().with_name(material.map(Into::into))),
                }
            }
        })
    }

    /// The item's material of this name, or with none its first.
    pub fn material_of(&self, item: Item, name: Option<&str>) -> Option<&Material> {
        let mut materials = self.parts_of(item).iter().map(|part| &part.material);
        materials.find(|material| name.is_none_or(|name| material.name.as_deref().unwrap_or_default() == name))
    }

    /// A map multiplies its value. Where `change` gives a material its first, that value is set to show it as it is.
    pub fn fitted_to_maps(&self, name: Option<&str>, mut change: Paint) -> Paint {
        let Some(now) = self.selection().last().and_then(|item| self.material_of(*item, name)) else { return change };
        let is_first = |new: &Option<String>, old: &Option<_>| new.is_some() && old.is_none();
        change.color =
            is_first(&change.texture, &now.color_map).then(|| Rgba(Several::nearest(Vec3::ONE.extend(now.color.w))));
        change.roughness = is_first(&change.roughness_map, &now.roughness_map).then(|| Checked::nearest(1.0));
        change.metallic = is_first(&change.metallic_map, &now.metallic_map).then(|| Checked::nearest(1.0));
        let white = Triple::nearest(Vec3::splat(self.scene().camera.exposure().recip().round()));
        change.emission = (change.emission_map.is_some() && now.emission == Vec3::ZERO).then_some(white);
        change
    }

    pub fn set_camera(&mut self, view: &Camera) -> Result<(), Error> {
        self.edit(|file, _| {
            let camera = file.camera.get_or_insert_with(|| fresh(Default::default())).get_mut();
            (camera.eye, camera.target) = (Some(rounded(view.eye)), Some(rounded(view.target)));
        })
    }
}

fn push_copy<T: Clone>(tables: &mut Vec<Arc<toml::Spanned<T>>>, index: usize) -> usize {
    tables.push(Arc::new(fresh(tables[index].get_ref().clone())));
    tables.len() - 1
}
