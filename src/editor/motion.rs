//! Moving, turning and scaling the tables of objects and lights.

use std::sync::Arc;

use glam::{EulerRot, Mat3A, Quat, Vec3};

use super::{Editor, Item, edit_part};
use crate::{
    formats::{
        Error, schema,
        values::{Checked, Direction, Number, Several, Triple},
    },
    scene::{Cone, Light},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Move(Vec3),
    Turn {
        about: Vec3,
        by: Quat,
    },
    /// Along each object's own axes. Their distances from `about` grow along the axes that `frame` gives.
    Scale {
        about: Vec3,
        frame: Quat,
        by: Vec3,
    },
}

impl Editor {
    /// Sets the selection to how it was in `start`, moved by `motion`. A drag thus gathers no error as it goes.
    pub fn transform(&mut self, start: &schema::File, motion: Motion) -> Result<(), Error> {
        let mut moved = start.clone();
        for item in self.changeable() {
            match item {
                Item::Object(index) => motion.apply_to_object(Arc::make_mut(&mut moved.object[index]).get_mut()),
                Item::Light(index) => motion.apply_to_light(Arc::make_mut(&mut moved.light[index]).get_mut()),
                Item::Part(object, node) => {
                    let parent = self.node_frame(object, self.tree_of(object).and_then(|it| it.parent_node(node)));
                    let offset = self.part_table(object, node).map_or(Vec3::ZERO, |part| part.pose().2);
                    let rest = self.frame_of(item).1 - parent.transform_vector3(offset);
                    edit_part(&mut moved, object, &self.label(item), |it| {
                        motion.apply_to_part(it, parent.matrix3, rest)
                    });
                }
            }
        }
        self.edit(|file, _| *file = moved)
    }
}

impl Motion {
    fn of_point(self, point: Vec3) -> Vec3 {
        match self {
            Self::Move(by) => point + by,
            Self::Turn { about, by } => about + by * (point - about),
            Self::Scale { about, frame, by } => about + frame * (frame.inverse() * (point - about) * by),
        }
    }

    pub(super) fn apply_to_object(self, object: &mut schema::Object) {
        let (scale, rotation, position) = object.pose();
        if self.of_point(position) != position {
            object.position = Some(rounded(self.of_point(position)));
        }
        match self {
            Self::Turn { by, .. } if by != Quat::IDENTITY => object.rotation = Some(turned(rotation, by)),
            Self::Scale { by, .. } if by != Vec3::ONE => object.scale = Some(rounded(scale * by)),
            _ => {}
        }
    }

    /// Its keys are along the axes of its `parent`. With none, its origin is at `rest` in the world.
    fn apply_to_part(self, part: &mut schema::Part, parent: Mat3A, rest: Vec3) {
        let ((scale, rotation, offset), inward) = (part.pose(), parent.inverse());
        let origin = rest + parent * offset;
        if self.of_point(origin) != origin && inward.is_finite() {
            part.position = Some(rounded(offset + inward * (self.of_point(origin) - origin)));
        }
        match self {
            Self::Turn { by, .. } if by != Quat::IDENTITY && inward.is_finite() => {
                let (axis, angle) = by.to_axis_angle();
                let by = Quat::from_axis_angle((inward * axis).normalize(), angle * parent.determinant().signum());
                part.rotation = Some(turned(rotation, by));
            }
            Self::Scale { by, .. } if by != Vec3::ONE => part.scale = Some(rounded(scale * by)),
            _ => {}
        }
    }

    pub(super) fn apply_to_light(self, light: &mut schema::Light) {
        let position = light.position.map_or(Light::default().position, Into::into);
        light.position = Some(rounded(self.of_point(position)));
        match self {
            Self::Turn { by, .. } if light.is_spot() => {
                light.direction = Direction::along(by * light.direction.map_or(Cone::default().direction, Into::into));
            }
            Self::Scale { by, .. } => {
                let factor = if by.max_element() > 1.0 { by.max_element() } else { by.min_element() };
                light.range =
                    Some(Checked::nearest((light.range.map_or(Light::default().range, Into::into) * factor).into()));
            }
            _ => {}
        }
    }
}

fn turned(rotation: Quat, by: Quat) -> Triple<Number> {
    let (z, y, x) = (by.as_dquat() * rotation.as_dquat()).normalize().to_euler(EulerRot::ZYX);
    Several([x, y, z].map(|angle| Number::nearest((angle.to_degrees() * 1e3).round() / 1e3 + 0.0)))
}

/// Drops the last digits where they are only rounding error, so that a file has 0.3 and not 0.30000001.
pub(super) fn rounded(vector: Vec3) -> Triple<Number> {
    let tolerance = vector.abs().max_element().min(100.0) * 4e-7;
    let short = |value: f32| (0..6).map(|places| 10_f32.powi(places)).map(move |it| (value * it).round() / it + 0.0);
    Triple::nearest(vector.map(|value| short(value).find(|it| (it - value).abs() <= tolerance).unwrap_or(value)))
}
