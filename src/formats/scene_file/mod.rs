//! Scene files: TOML, checked and turned into a [`Scene`].

mod outdoors;
mod schema;
mod values;

use std::{
    collections::HashMap,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use glam::{Affine3A, EulerRot, Quat, Vec3};
use toml::Spanned;

use super::{Error, Files, files::beside, read_obj, text::line_at};
use crate::scene::{Antialiasing, Camera, Cone, Light, Material, Object, Overrides, Scene, Shape, Tonemap};

const VERSION: i64 = 1;
const DEFAULT_SIDES: u32 = 6;

pub(super) fn read(files: &mut Files, path: &Path) -> Result<Scene, Error> {
    let text = files.text(path)?;
    let mut reader = Reader { files, path, text: &text, models: HashMap::new() };
    let file = reader.parse()?;
    let mut scene = Scene { overrides: overrides(&file.render), ..Scene::default() };
    if let Some(camera) = &file.camera {
        scene.camera = reader.camera(camera)?;
    }
    reader.outdoors(&file, &mut scene)?;
    scene.lights = file.light.iter().map(|light| reader.light(light)).collect::<Result<_, _>>()?;
    let mut objects = Vec::new();
    for object in &file.object {
        objects.extend(reader.object(object)?);
    }
    scene.scenery = objects.into();
    Ok(scene)
}

/// Replaces a default with the file's value, if it gives one.
fn set<T>(field: &mut T, given: Option<impl Into<T>>) {
    if let Some(value) = given {
        *field = value.into();
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Model {
    File(PathBuf),
    Shape(Shape),
}

struct Reader<'a> {
    files: &'a mut Files,
    path: &'a Path,
    text: &'a str,
    /// Objects that share a model share its meshes, which is what lets them be instanced.
    models: HashMap<Model, Vec<Object>>,
}

impl Reader<'_> {
    fn error(&self, span: Range<usize>, problem: impl std::fmt::Display) -> Error {
        Error::at(self.path, line_at(self.text, span.start), problem)
    }

    fn parse(&self) -> Result<schema::File, Error> {
        let check = |version: &Spanned<i64>| match *version.get_ref() {
            VERSION => Ok(()),
            other => Err(self.error(
                version.span(),
                format!("this is format version {other}; this program reads version {VERSION}"),
            )),
        };
        let file = toml::from_str::<schema::File>(self.text).or_else(|error| {
            if let Ok(header) = toml::from_str::<schema::Header>(self.text) {
                check(&header.version)?;
            }
            let span = error.span().unwrap_or_default();
            let line = self.text.lines().nth(line_at(self.text, span.start) - 1).unwrap_or_default();
            let hint =
                if line.contains('\u{a0}') { "; the line has a no-break space, which TOML does not allow" } else { "" };
            Err(self.error(span, explain(error.message()) + hint))
        })?;
        check(&file.version).map(|()| file)
    }

    fn camera(&self, spanned: &Spanned<schema::Camera>) -> Result<Camera, Error> {
        let (given, mut camera) = (spanned.get_ref(), Camera::default());
        set(&mut camera.eye, given.eye);
        set(&mut camera.target, given.target);
        set(&mut camera.fov, given.fov);
        set(&mut camera.ev100, given.ev100);
        camera.tonemap = match given.tonemap {
            None | Some(schema::Tonemap::Filmic) => Tonemap::Filmic,
            Some(schema::Tonemap::None) => Tonemap::None,
        };
        if camera.eye == camera.target {
            return Err(self.error(spanned.span(), "the camera's `eye` and `target` are the same point"));
        }
        Ok(camera)
    }

    fn light(&self, spanned: &Spanned<schema::Light>) -> Result<Light, Error> {
        let (given, mut light, mut cone) = (spanned.get_ref(), Light::default(), Cone::default());
        set(&mut light.position, given.position);
        set(&mut light.color, given.color);
        set(&mut light.candela, given.candela);
        set(&mut light.range, given.range);
        set(&mut cone.direction, given.direction);
        set(&mut cone.shadows, given.shadows);
        // An angle that is left out gives way to the one that is given.
        cone.outer_angle =
            given.outer_angle.map_or(cone.outer_angle.max(given.inner_angle.map_or(0.0, Into::into)), Into::into);
        cone.inner_angle = given.inner_angle.map_or(cone.inner_angle.min(cone.outer_angle), Into::into);
        if cone.inner_angle > cone.outer_angle {
            return Err(self.error(spanned.span(), "the light's `inner_angle` is greater than its `outer_angle`"));
        }
        let has_beam = given.direction.is_some() || given.inner_angle.is_some() || given.outer_angle.is_some();
        light.cone = given.kind.map_or(has_beam, |kind| kind == schema::LightKind::Spot).then_some(cone);
        if cone.shadows && light.cone.is_none() {
            return Err(self.error(spanned.span(), "only a spot light can cast shadows"));
        }
        Ok(light)
    }

    fn object(&mut self, spanned: &Spanned<schema::Object>) -> Result<Vec<Object>, Error> {
        let given = spanned.get_ref();
        let texture = self.picture(given.texture.as_ref(), &spanned.span())?;
        let [x, y, z] = given.rotation.map_or(Vec3::ZERO, Into::into).to_array().map(f32::to_radians);
        let transform = Affine3A::from_scale_rotation_translation(
            given.scale.map_or(Vec3::ONE, Into::into),
            Quat::from_euler(EulerRot::ZYX, z, y, x),
            given.position.map_or(Vec3::ZERO, Into::into),
        );
        let mut parts: Vec<_> = self.model(spanned)?.iter().map(|part| part.transformed(transform)).collect();
        for Object { material, .. } in &mut parts {
            set(&mut material.color, given.color);
            set(&mut material.roughness, given.roughness);
            set(&mut material.metallic, given.metallic);
            set(&mut material.emission, given.emission);
            set(&mut material.unlit, given.unlit);
            set(&mut material.double_sided, given.double_sided);
            set(&mut material.cutout, given.cutout);
            set(&mut material.sway, given.sway);
            set(&mut material.color_map, texture.clone());
        }
        Ok(parts)
    }

    fn model(&mut self, spanned: &Spanned<schema::Object>) -> Result<&[Object], Error> {
        let given = spanned.get_ref();
        let key = || match &given.mesh {
            Some(name) => Model::File(beside(self.path, name)),
            None => Model::Shape(shape(given)),
        };
        if given.mesh.is_some() && given.shape.is_some() {
            return Err(self.error(spanned.span(), "an object has a `mesh` or a `shape`, not both"));
        }
        if !self.models.contains_key(&key()) {
            let parts = match key() {
                Model::File(path) => read_obj(self.files, &path)
                    .map_err(|error| Error::at(self.path, line_at(self.text, spanned.span().start), error))?,
                Model::Shape(shape) => {
                    vec![Object::new(Arc::new(shape.mesh()), Material::default(), Affine3A::IDENTITY)]
                }
            };
            self.models.insert(key(), parts);
        }
        Ok(&self.models[&key()])
    }
}

fn shape(object: &schema::Object) -> Shape {
    let sides = object.sides.map_or(DEFAULT_SIDES, Into::into);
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

fn overrides(given: &schema::Render) -> Overrides {
    Overrides {
        shadow_size: given.shadow_size.map(Into::into),
        shadow_cascades: given.shadow_cascades.map(Into::into),
        shadow_distance: given.shadow_distance.map(Into::into),
        antialiasing: given.antialiasing.map(|kind| match kind {
            schema::Antialiasing::None => Antialiasing::None,
            schema::Antialiasing::Fxaa => Antialiasing::Fxaa,
            schema::Antialiasing::Taa => Antialiasing::Taa,
        }),
        bloom: given.bloom,
        ambient_occlusion: given.ambient_occlusion,
        reflections: given.reflections,
    }
}

/// Puts serde's messages in a scene author's terms, and suggests the nearest known name.
fn explain(message: &str) -> String {
    if message == "missing field `version`" {
        return format!("a scene file begins with `version = {VERSION}`");
    }
    let noun =
        [("unknown field", "key"), ("unknown variant", "value")].into_iter().find(|it| message.starts_with(it.0));
    let Some(((_, noun), (given, known))) = noun.zip(message.rsplit_once("`, expected ")) else {
        return message.replace("expected f64", "expected a number");
    };
    let given = given.split_once('`').map_or(given, |(_, name)| name);
    let known = known.split('`').skip(1).step_by(2);
    let nearness = |name: &&str| strsim::normalized_damerau_levenshtein(name, &given.to_lowercase());
    match known.max_by(|one, other| nearness(one).total_cmp(&nearness(other))) {
        Some(nearest) => format!("unknown {noun} `{given}`; the nearest known {noun} is `{nearest}`"),
        None => message.into(),
    }
}
