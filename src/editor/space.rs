//! Where things are in the scene: their bounding boxes, and what a ray cast or a sphere cast meets.

use glam::Vec3;

use super::{Editor, Item};
use crate::{formats::schema, scene::Bounds};

impl Editor {
    /// The corners of an item's oriented bounding box. Bit 0 of a corner's index is X, and so on.
    pub fn box_of(&self, item: Item) -> [Vec3; 8] {
        let (_, rotation, _) = match item {
            Item::Light(index) => return [self.built.scene.lights[index].position; 8],
            Item::Object(index) => self.now.document.file.object[index].get_ref().pose(),
        };
        // The box turns with the item, however its parts lie within it.
        let parts = self.parts_of(item);
        let origin = parts.first().map_or(Vec3::ZERO, |part| part.transform.translation.into());
        let corners =
            parts.iter().filter_map(|part| Some((part, self.probe.bounds(part)?))).flat_map(|(part, bounds)| {
                let offset = Vec3::from(part.transform.translation) - origin;
                bounds.corners().map(|corner| rotation.inverse() * (part.transform.transform_vector3(corner) + offset))
            });
        Bounds::around(corners).map_or([origin; 8], |it| it.corners().map(|corner| origin + rotation * corner))
    }

    pub fn bounds_of(&self, items: &[Item]) -> Option<Bounds> {
        Bounds::around(items.iter().flat_map(|item| self.box_of(*item)))
    }

    /// The selection; or else all the objects but the planes, which are floors that would dwarf the rest.
    pub fn subject(&self) -> Option<Bounds> {
        let (file, all) = (&self.now.document.file, self.items().collect::<Vec<_>>());
        let is_plane = |index: usize| file.object[index].get_ref().shape == Some(schema::Shape::Plane);
        let is_solid = |it: &Item| matches!(it, Item::Object(index) if !is_plane(*index));
        let terrain = self.scene().terrain.as_ref().map(|terrain| &terrain.ground).and_then(|ground| {
            let corners = [ground.corner(), ground.corner() + ground.width(), ground.center()];
            Bounds::around(corners.map(|at| Vec3::new(at.x, ground.height_at(at), at.y)))
        });
        let solids: Vec<_> = all.iter().copied().filter(is_solid).collect();
        self.bounds_of(self.selection())
            .or_else(|| self.bounds_of(&solids))
            .or(terrain)
            .or_else(|| self.bounds_of(&all))
    }

    /// The first thing that a ray meets: how far along it, and which object unless it is the terrain.
    pub fn cast(&self, from: Vec3, direction: Vec3) -> Option<(f32, Option<Item>)> {
        let (reach, part) = self.probe.cast(self.scene(), from, direction)?;
        Some((reach, part.map(|part| Item::Object(self.built.parts.partition_point(|parts| parts.end <= part)))))
    }

    /// Where a ball ends up that tries to move by `motion`, and slides along what it meets.
    pub fn slide(&self, from: Vec3, radius: f32, motion: Vec3) -> Vec3 {
        self.probe.slide(self.scene(), from, radius, motion)
    }
}
