//! Cameras and lights.

use std::f32::consts::FRAC_PI_2;

use glam::Vec3;
use serde_json::{Value, json};

use crate::scene::{LightKind, NodeCamera, NodeLight, Projection};

/// glTF has no defaults for the clip planes, so the renderer's are written out.
pub(super) fn camera(NodeCamera { name, camera, aspect_ratio }: &NodeCamera) -> Value {
    let distance = camera.eye.distance(camera.target);
    let near = camera.near.unwrap_or((distance / 20.0).min(0.05));
    match camera.projection {
        Projection::Perspective => json!({ "name": name, "type": "perspective", "perspective": {
            "yfov": camera.fov.to_radians(),
            "aspectRatio": aspect_ratio,
            "znear": near.max(1e-9),
            "zfar": camera.far.filter(|far| *far > near),
        } }),
        Projection::Orthographic { height } => json!({ "name": name, "type": "orthographic", "orthographic": {
            "xmag": height / 2.0 * aspect_ratio.unwrap_or(1.0),
            "ymag": height / 2.0,
            "znear": near.max(0.0),
            "zfar": camera.far.filter(|far| *far > near).unwrap_or(near + 2.0 * distance + 100.0 * height),
        } }),
    }
}

pub(super) fn light(light: &NodeLight) -> Value {
    let (kind, spot) = match light.kind {
        LightKind::Directional => ("directional", None),
        LightKind::Point => ("point", None),
        LightKind::Spot { inner_angle, outer_angle } => {
            // The inner angle must be less than the outer, and in 32 bits a right angle rounds up to more than one.
            let outer = outer_angle.to_radians().clamp(1e-4, FRAC_PI_2.next_down());
            let inner = inner_angle.to_radians().min(outer.next_down()).max(0.0);
            ("spot", Some(json!({ "innerConeAngle": inner, "outerConeAngle": outer })))
        }
    };
    let excess = light.color.max_element().max(1.0);
    json!({
        "name": light.name,
        "type": kind,
        "color": (light.color / excess).max(Vec3::ZERO),
        "intensity": (light.intensity * excess).max(0.0),
        "range": light.range.filter(|range| *range > 0.0 && light.kind != LightKind::Directional),
        "spot": spot,
    })
}
