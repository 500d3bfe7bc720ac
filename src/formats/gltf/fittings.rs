//! Cameras, and the lights of `KHR_lights_punctual`.

use glam::Vec3;
use gltf_json::camera::Type;
use serde::Deserialize;

use super::document::Document;
use crate::{
    formats::Error,
    scene::{Camera, LightKind, NodeCamera, NodeLight},
};

pub(super) const LIGHTS: &str = "KHR_lights_punctual";

#[derive(Default, Deserialize)]
#[serde(default)]
struct Lights {
    lights: Vec<Light>,
}

#[derive(Deserialize)]
struct Light {
    #[serde(default)]
    name: String,
    #[serde(rename = "type")]
    kind: Kind,
    color: Option<Vec3>,
    intensity: Option<f32>,
    range: Option<f32>,
    #[serde(default)]
    spot: Spot,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Directional,
    Point,
    Spot,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Spot {
    inner_cone_angle: f32,
    outer_cone_angle: Option<f32>,
}

pub(super) fn lights(document: &Document) -> Result<Vec<NodeLight>, Error> {
    let light = |json: Light| {
        let outer_angle = json.spot.outer_cone_angle.map_or(45.0, f32::to_degrees).clamp(0.01, 90.0);
        let inner_angle = json.spot.inner_cone_angle.to_degrees().clamp(0.0, outer_angle);
        NodeLight {
            name: json.name,
            kind: match json.kind {
                Kind::Directional => LightKind::Directional,
                Kind::Point => LightKind::Point,
                Kind::Spot => LightKind::Spot { inner_angle, outer_angle },
            },
            color: json.color.unwrap_or(Vec3::ONE).clamp(Vec3::ZERO, Vec3::ONE),
            intensity: json.intensity.unwrap_or(1.0).max(0.0),
            range: json.range.filter(|range| (f32::MIN_POSITIVE..1e15).contains(range)),
        }
    };
    Ok(document.extension::<Lights>("", LIGHTS)?.unwrap_or_default().0.lights.into_iter().map(light).collect())
}

/// A camera that cannot be looked through is a warning, since the model does without it.
pub(super) fn cameras(document: &Document) -> Vec<Option<NodeCamera>> {
    let camera = |(index, json): (usize, &gltf_json::Camera)| {
        let camera = match document.known(json.type_, "") {
            Ok(Type::Perspective) => json.perspective.as_ref().and_then(perspective),
            Ok(Type::Orthographic) => json.orthographic.as_ref().and_then(orthographic),
            Err(_) => None,
        };
        if camera.is_none() {
            document.warn(format!("cameras[{index}]"), "has no usable projection, and is left out");
        }
        camera.map(|camera| NodeCamera { name: json.name.clone().unwrap_or_default(), ..camera })
    };
    document.root.cameras.iter().enumerate().map(camera).collect()
}

fn perspective(json: &gltf_json::camera::Perspective) -> Option<NodeCamera> {
    let far = json.zfar.filter(|far| far.is_finite() && *far > json.znear);
    let camera = Camera::default().with_fov(json.yfov.to_degrees()).with_near(Some(json.znear).filter(|it| *it > 0.0));
    let (camera, aspect_ratio) = (camera.with_far(far), json.aspect_ratio.filter(|it| *it > 0.0));
    (camera.fov > 0.0 && camera.fov < 180.0).then(|| NodeCamera { camera, aspect_ratio, ..NodeCamera::default() })
}

fn orthographic(json: &gltf_json::camera::Orthographic) -> Option<NodeCamera> {
    let far = Some(json.zfar).filter(|far| far.is_finite() && *far > json.znear.max(0.0));
    let camera =
        Camera::default().with_orthographic(2.0 * json.ymag.abs()).with_near(json.znear.max(0.0)).with_far(far);
    let aspect_ratio = Some((json.xmag / json.ymag).abs()).filter(|it| it.is_normal());
    json.ymag.is_normal().then(|| NodeCamera { camera, aspect_ratio, ..NodeCamera::default() })
}
