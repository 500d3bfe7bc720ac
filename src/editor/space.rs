//! Where things are in the scene: their frames and bounding boxes, and what a ray, a box or a sphere meets.

use std::sync::Arc;

use glam::{Affine3A, Quat, Vec3, Vec4};

use super::{Editor, Flag, Item, Placement, cast::placement_of};
use crate::{
    formats::schema,
    scene::{Bounds, Camera},
};

/// A plane that is this many times as wide as all else is the ground that it stands on.
const GROUND_RATIO: f32 = 20.0;

impl Editor {
    /// From a node's coordinates to the world's; with none, from its model's.
    pub(super) fn node_frame(&self, object: usize, node: Option<usize>) -> Affine3A {
        let own = node.zip(self.tree_of(object)).map_or(Affine3A::IDENTITY, |(node, tree)| tree.globals[node]);
        placement_of(self.document().file.object[object].get_ref()).frame(own)
    }

    /// An item's own axes and origin. A spot light shines down its Y.
    pub fn frame_of(&self, item: Item) -> (Quat, Vec3) {
        let (_, rotation, position) = match item {
            Item::Object(index) => self.document().file.object[index].get_ref().pose(),
            Item::Part(object, node) => self.node_frame(object, Some(node)).to_scale_rotation_translation(),
            Item::Light(index) => {
                let light = &self.scene().lights[index];
                let way = light.cone.map_or(Vec3::NEG_Y, |cone| cone.direction.normalize());
                (Vec3::ONE, Quat::from_rotation_arc(Vec3::NEG_Y, way), light.position)
            }
        };
        (if rotation.is_finite() { rotation.normalize() } else { Quat::IDENTITY }, position)
    }

    /// The corners of an item's oriented bounding box. Bit 0 of a corner's index is X, and so on.
    pub fn box_of(&self, item: Item) -> [Vec3; 8] {
        // The box turns with the item, however its parts lie within it.
        let ((rotation, position), parts) = (self.frame_of(item), self.parts_of(item));
        if let Some(corners) = self.corners_without_strays(item) {
            let around = Bounds::around(corners.map(|corner| rotation.inverse() * (corner - position)));
            return around.map_or(corners, |it| it.corners().map(|corner| position + rotation * corner));
        }
        let origin = parts.first().map_or(position, |part| part.transform.translation.into());
        let corners =
            parts.iter().filter_map(|part| Some((part, self.probe.bounds(part)?))).flat_map(|(part, bounds)| {
                let offset = Vec3::from(part.transform.translation) - origin;
                bounds.corners().map(|corner| rotation.inverse() * (part.transform.transform_vector3(corner) + offset))
            });
        Bounds::around(corners).map_or([origin; 8], |it| it.corners().map(|corner| origin + rotation * corner))
    }

    /// Of the box round the body of a model that has fragments far from it.
    fn corners_without_strays(&self, item: Item) -> Option<[Vec3; 8]> {
        let (Item::Object(index), first) = (item, self.parts_of(item).first()?) else { return None };
        let object = Some(self.document().file.object[index].get_ref()).filter(|it| it.part.is_empty())?;
        let mut strayed = self.library.files.models().filter(|file| file.main_bounds != file.bounds);
        let file = strayed.find(|file| file.parts.first().is_some_and(|it| Arc::ptr_eq(&it.mesh, &first.mesh)))?;
        let Placement { pivot, transform } = placement_of(object);
        let [min, max] = file.main_bounds.map(|corner| (corner - pivot.as_dvec3()).as_vec3());
        Some(Bounds { min, max }.corners().map(|corner| transform.transform_point3(corner)))
    }

    /// How much farther shadows must reach for `view` to show as many beyond its target as the scene's camera does.
    pub fn shadow_shortfall(&self, view: &Camera) -> f32 {
        let own = self.scene().camera;
        (view.eye.distance(view.target) - own.eye.distance(own.target)).max(0.0)
    }

    /// Round those that are not hidden.
    pub fn bounds_of(&self, items: &[Item]) -> Option<Bounds> {
        Bounds::around(items.iter().filter(|it| !self.is(**it, Flag::Hidden)).flat_map(|item| self.box_of(*item)))
    }

    fn is_plane(&self, item: Item) -> bool {
        matches!(item, Item::Object(at) if self.document().file.object[at].get_ref().shape == Some(schema::Shape::Plane))
    }

    /// Round all the objects but the planes, which are often floors.
    pub fn extent(&self) -> Option<Bounds> {
        *self.derived.extent.get_or_init(|| {
            self.bounds_of(&self.items().filter(|it| it.object().is_some() && !self.is_plane(*it)).collect::<Vec<_>>())
        })
    }

    /// Whether it is a plane that dwarfs the rest, and so is neither framed nor caught by a box.
    pub fn is_ground(&self, item: Item) -> bool {
        let rest = self.extent().map_or(10.0, |bounds| bounds.radius());
        self.is_plane(item) && self.bounds_of(&[item]).is_some_and(|it| it.radius() > rest * GROUND_RATIO)
    }

    /// What is to be framed: the selection, or else all there is.
    pub fn subject(&self) -> Option<Bounds> {
        let framed = |items: &[Item]| {
            self.bounds_of(&items.iter().copied().filter(|item| !self.is_ground(*item)).collect::<Vec<_>>())
        };
        let terrain = self.scene().terrain.as_ref().map(|terrain| &terrain.ground).and_then(|ground| {
            let corners = [ground.corner(), ground.corner() + ground.width(), ground.center()];
            Bounds::around(corners.map(|at| Vec3::new(at.x, ground.height_at(at), at.y)))
        });
        framed(self.selection()).or(self.extent()).or(terrain).or_else(|| framed(&self.items().collect::<Vec<_>>()))
    }

    /// The first thing that a ray meets: how far along it, and the smallest item, unless it is the floor or the terrain.
    pub fn cast(&self, from: Vec3, direction: Vec3) -> Option<(f32, Option<Item>)> {
        let (reach, drawn) = self.probe.cast(self.scene(), from, direction, |_| true)?;
        Some((reach, drawn.and_then(|drawn| self.owner_of(drawn))))
    }

    /// The same item, but the ray passes through what is locked.
    pub fn pick(&self, from: Vec3, direction: Vec3) -> Option<Item> {
        let is_free = |drawn| self.owner_of(drawn).is_none_or(|item| !self.is(item, Flag::Locked));
        self.owner_of(self.probe.cast(self.scene(), from, direction, is_free)?.1?)
    }

    /// The lights and the smallest items that reach inside all of `planes`, seen or not, unless they are locked.
    pub fn items_within(&self, planes: &[Vec4]) -> Vec<Item> {
        let drawn = self.scene().scenery.iter().enumerate().filter(|(_, it)| self.probe.touches(it, planes));
        let is_inside = |point: Vec3| planes.iter().all(|plane| plane.dot(point.extend(1.0)) >= 0.0);
        let lights = self.lights().iter().enumerate().filter(|(_, it)| is_inside(it.position));
        let all = drawn.filter_map(|(at, _)| self.owner_of(at)).chain(lights.map(|(at, _)| Item::Light(at)));
        let is_free = |it: &Item| !self.is(*it, Flag::Locked) && !self.is(*it, Flag::Hidden) && !self.is_ground(*it);
        all.filter(is_free).collect()
    }

    /// Where a ball ends up that tries to move by `motion`, and slides along what it meets.
    pub fn slide(&self, from: Vec3, radius: f32, motion: Vec3) -> Vec3 {
        self.probe.slide(self.scene(), from, radius, motion)
    }
}
