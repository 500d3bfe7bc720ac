//! What can be done to a scene.

use std::{collections::BTreeSet, sync::Arc};

use glam::{Quat, Vec3};

use super::{Editor, Flag, Item, Motion, motion::rounded};
use crate::{
    formats::{
        Document, Error,
        schema::{self, LightKind, Paint, fresh},
        values::{Amount, Checked, Direction, Fraction, Length, Rgba, Several, Triple},
    },
    scene::{Bounds, Camera, Material, Projection},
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
        let color = PALETTE[self.document().file.object.len() % PALETTE.len()];
        self.add_object(
            schema::Object::default()
                .with_shape(shape)
                .with_position(rounded(place + Vec3::Y * half_height * size))
                .with_scale((size != 1.0).then(|| rounded(Vec3::splat(size))))
                .with_color(Rgba(Several::nearest(color))),
        )
    }

    pub(super) fn add_object(&mut self, object: schema::Object) -> Result<(), Error> {
        let mut tables = Document::new(self.document().path()).file;
        tables.object.push(Arc::new(fresh(object)));
        self.insert(&tables, Vec3::ZERO)
    }

    /// Adds a light at `place` that lights `aim` strongly enough to be seen at the scene's exposure.
    pub fn add_light(&mut self, kind: LightKind, [place, aim]: [Vec3; 2]) -> Result<(), Error> {
        let two_digits = |value: f32| format!("{value:.1e}").parse().unwrap_or_default();
        let light = schema::Light::default()
            .with_kind(kind)
            .with_position(rounded(place))
            .with_direction(Direction::along(aim - place).filter(|_| kind == LightKind::Spot))
            .with_color(Triple::nearest([1.0, 0.8, 0.55]))
            .with_candela(Amount::nearest(two_digits(
                3.0 * place.distance_squared(aim) / self.scene().camera.exposure(),
            )))
            .with_range(Length::nearest(two_digits(place.distance(aim) * 6.0)))
            .with_shadow_near(
                (place.distance(aim) < 0.5).then(|| Checked::nearest(two_digits(place.distance(aim) / 50.0))),
            )
            .with_shadows(true);
        let mut tables = Document::new(self.document().path()).file;
        tables.light.push(Arc::new(fresh(light)));
        self.insert(&tables, Vec3::ZERO)
    }

    /// A model's file is never changed, so its parts are hidden instead.
    pub fn delete(&mut self) -> Result<(), Error> {
        let (parts, mut whole): (Vec<_>, Vec<_>) =
            self.changeable().into_iter().partition(|it| matches!(it, Item::Part(..)));
        let mut left = self.with_flag(self.document().file.clone(), &parts, Flag::Hidden, true);
        whole.sort();
        for item in whole.into_iter().rev() {
            match item {
                Item::Light(index) => drop(left.light.remove(index)),
                Item::Object(index) | Item::Part(index, _) => drop(left.object.remove(index)),
            }
        }
        self.edit(|file, selection| (*file, *selection) = (left, Vec::new()))
    }

    /// Moves an object so that its foot is where that of `bounds` is.
    pub fn stand_in(&mut self, index: usize, bounds: Bounds) -> Result<(), Error> {
        let foot = |bounds: Bounds| bounds.center().with_y(bounds.min.y);
        let by = self.bounds_of(&[Item::Object(index)]).map_or(Vec3::ZERO, |now| foot(bounds) - foot(now));
        self.edit(|file, _| Motion::Move(by).apply_to_object(Arc::make_mut(&mut file.object[index]).get_mut()))
    }

    /// The `[floor]` that would look just like this object, if there is one and the scene has none.
    pub fn as_floor(&self, index: usize) -> Option<schema::Floor> {
        let (file, part) = (&self.document().file, self.parts_of(Item::Object(index)).first()?);
        let (object, material) = (file.object[index].get_ref(), &part.material);
        let ((scale, rotation, position), paint) = (object.pose(), object.paint());
        let is_plain = paint.with_color(None).with_roughness(None).with_metallic(None) == Paint::default();
        let is_level = rotation == Quat::IDENTITY && scale.x == scale.z && scale.x > 0.0 && object.pivot.is_none();
        let suits = object.shape == Some(schema::Shape::Plane) && is_plain && is_level && material.color.w == 1.0;
        let floor = schema::Floor::default()
            .with_position(object.position.map(|_| rounded(position)))
            .with_size(Amount::nearest(scale.x.into()))
            .with_color(Triple::nearest(material.color.truncate()))
            .with_roughness(Fraction::nearest(material.roughness.into()))
            .with_metallic(object.metallic);
        (suits && file.floor.is_none()).then_some(floor)
    }

    pub fn make_floor_of(&mut self, index: usize) -> Result<(), Error> {
        let Some(floor) = self.as_floor(index) else { return Ok(()) };
        self.edit(|file, selection| {
            (file.floor, *selection) = (Some(floor), Vec::new());
            file.object.remove(index);
        })
    }

    /// Changes one material of each selected object that has it, or with no name all of theirs. A part's materials
    /// change wherever its model uses them.
    pub fn paint(&mut self, material: Option<&str>, change: &Paint) -> Result<(), Error> {
        let mut targets = BTreeSet::new();
        for (item, index) in self.changeable().into_iter().filter_map(|item| Some((item, item.object()?))) {
            let names = self.parts_of(item).iter().map(|part| part.material.name.as_deref().unwrap_or_default());
            let wanted = names.filter(|name| material.is_none_or(|wanted| wanted == *name));
            match (item, material) {
                (Item::Object(_), None) => _ = targets.insert((index, None)),
                _ => targets.extend(wanted.map(|name| (index, Some(name.to_owned())))),
            }
        }
        self.edit(|file, _| {
            for (index, name) in targets {
                let object = Arc::make_mut(&mut file.object[index]).get_mut();
                if name.is_none() {
                    object.set_paint(object.paint().with(change));
                    object.material.iter_mut().for_each(|paint| paint.forget(change));
                    continue;
                }
                // The last table has the last word.
                let at = object.material.iter().rposition(|it| it.name.is_none() || it.name == name);
                match at.map(|at| &mut object.material[at]).filter(|paint| paint.name.is_some()) {
                    Some(paint) => *paint = paint.clone().with(change),
                    None => object.material.push(change.clone().with_name(name)),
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
            camera.roll = (view.roll != 0.0).then(|| Checked::nearest(view.roll.into()));
            camera.orthographic_height = match view.projection {
                Projection::Orthographic { height } => Some(Length::nearest(height.into())),
                _ => None,
            };
        })
    }
}
