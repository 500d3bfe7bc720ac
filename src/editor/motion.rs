//! Moving, turning and scaling the tables of objects and lights.

use std::sync::Arc;

use glam::{EulerRot, Quat, Vec3};

use super::Item;
use crate::{
    formats::{
        schema,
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

impl Motion {
    pub(super) fn apply(self, file: &mut schema::File, selection: &[Item]) {
        for item in selection {
            match *item {
                Item::Object(index) => self.apply_to_object(Arc::make_mut(&mut file.object[index]).get_mut()),
                Item::Light(index) => self.apply_to_light(Arc::make_mut(&mut file.light[index]).get_mut()),
            }
        }
    }

    fn of_point(self, point: Vec3) -> Vec3 {
        match self {
            Self::Move(by) => point + by,
            Self::Turn { about, by } => about + by * (point - about),
            Self::Scale { about, frame, by } => about + frame * (frame.inverse() * (point - about) * by),
        }
    }

    fn apply_to_object(self, object: &mut schema::Object) {
        let (scale, rotation, position) = object.pose();
        if self.of_point(position) != position {
            object.position = Some(rounded(self.of_point(position)));
        }
        match self {
            Self::Turn { by, .. } if by != Quat::IDENTITY => {
                let (z, y, x) = (by.as_dquat() * rotation.as_dquat()).normalize().to_euler(EulerRot::ZYX);
                let degrees = [x, y, z].map(|angle| Number::nearest((angle.to_degrees() * 1e3).round() / 1e3 + 0.0));
                object.rotation = Some(Several(degrees));
            }
            Self::Scale { by, .. } if by != Vec3::ONE => object.scale = Some(rounded(scale * by)),
            _ => {}
        }
    }

    fn apply_to_light(self, light: &mut schema::Light) {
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

/// Drops the last digits where they are only rounding error, so that a file has 0.3 and not 0.30000001.
pub(super) fn rounded(vector: Vec3) -> Triple<Number> {
    let tolerance = vector.abs().max_element().min(100.0) * 4e-7;
    let short = |value: f32| (0..6).map(|places| 10_f32.powi(places)).map(move |it| (value * it).round() / it + 0.0);
    Triple::nearest(vector.map(|value| short(value).find(|it| (it - value).abs() <= tolerance).unwrap_or(value)))
}
