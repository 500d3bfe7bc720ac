//! Scene files. A [`Document`] is a file's tables, which can be edited and saved; a [`Library`] makes a scene of it.

mod batches;
mod document;
mod floor;
mod objects;
mod outdoors;
mod parse;
mod parts;
mod rewrite;
pub mod schema;
pub mod values;

use std::{collections::HashMap, ops::Range, path::Path, sync::Arc};

pub use document::Document;
pub use parts::distinct_names;
use toml::Spanned;

use super::{Error, Files, limits, text::line_at};
use crate::scene::{
    Antialiasing, Camera, Cone, Light, Mesh, Model, Object, Overrides, Panorama, Picture, Scene, Shape, Terrain,
    Tonemap,
};

/// What documents refer to. It is kept from one build to the next, so that an edit reads and uploads nothing again.
#[derive(Clone, Default)]
pub struct Library {
    /// Where its models and pictures come from.
    pub files: Files,
    /// Objects that share a mesh can be instanced.
    shapes: HashMap<Shape, Arc<Mesh>>,
    floor: Option<Arc<Mesh>>,
    /// By its address: a model, and the same in parts.
    in_parts: foldhash::HashMap<usize, [Arc<Model>; 2]>,
    terrain: Option<(Spanned<schema::Terrain>, Terrain)>,
    panorama: Option<(schema::Names, Arc<Panorama>)>,
}

/// The scene that a document describes.
#[derive(Clone)]
#[non_exhaustive]
pub struct Built {
    /// Ready to draw.
    pub scene: Scene,
    /// For each of the document's objects, its parts in the scenery. The floor comes after them all.
    pub parts: Vec<Range<usize>>,
    /// For each of the document's objects that has a `mesh`, its model as its part tables leave it. Each node has a
    /// name of its own, and one that is drawn has one primitive and no children.
    pub models: Vec<Option<Arc<Model>>>,
}

impl Library {
    /// Reads a scene file and everything that it refers to.
    pub fn scene(&mut self, path: &Path) -> Result<Scene, Error> {
        // A large file's tables are never all in memory, and its text goes before the scenery is copied to its place.
        let (built, scenery) = {
            let text = Arc::new(self.files.text(path, limits::TEXT_BYTES)?);
            let (file, objects) = parse::parse_lazily(path, &text)?;
            self.build_apart(&Document { file, path: path.into(), text: text.clone() }, objects)?
        };
        Ok(built.scene.with_scenery(scenery))
    }

    /// Makes the scene of a document, reading only the files that have not been read yet.
    pub fn build(&mut self, document: &Document) -> Result<Built, Error> {
        let (built, scenery) = self.build_apart(document, [Ok(document.file.object.clone())])?;
        Ok(Built { scene: built.scene.with_scenery(scenery), ..built })
    }

    fn build_apart(
        &mut self,
        document: &Document,
        objects: impl IntoIterator<Item = Result<parse::Objects, Error>>,
    ) -> Result<(Built, Vec<Object>), Error> {
        let (file, mut reader) = (
            &document.file,
            Reader { library: self, document, layers: Default::default(), filters: Default::default() },
        );
        let mut scene =
            Scene { overrides: file.render.as_ref().map(overrides).unwrap_or_default(), ..Scene::default() };
        if let Some(camera) = &file.camera {
            scene.camera = reader.camera(camera)?;
        }
        if let Some(extra) = file.light.get(Light::MAX_COUNT) {
            return Err(reader.error(extra.span(), format!("a scene can have {} lights", Light::MAX_COUNT)));
        }
        scene.lights = file.light.iter().map(|light| reader.light(light)).collect::<Result<_, _>>()?;
        reader.outdoors(file, &mut scene)?;
        let (mut scenery, mut parts, mut models) = (Vec::new(), Vec::new(), Vec::new());
        for group in objects {
            for object in &group? {
                let first = scenery.len();
                let (drawn, model) = reader.object(object, &mut scene)?;
                scenery.extend(drawn);
                models.push(model);
                parts.push(first..scenery.len());
            }
        }
        scenery.extend(file.floor.as_ref().map(|given| reader.floor(given)));
        Ok((Built { scene, parts, models }, scenery))
    }
}

/// Replaces a default with the file's value, if it gives one.
fn set<T>(field: &mut T, given: Option<impl Into<T>>) {
    if let Some(value) = given {
        *field = value.into();
    }
}

struct Reader<'a> {
    library: &'a mut Library,
    document: &'a Document,
    layers: objects::SharedLayers,
    filters: objects::SharedFilters,
}

impl Reader<'_> {
    fn error(&self, span: Range<usize>, problem: impl std::fmt::Display) -> Error {
        let Document { path, text, .. } = self.document;
        if span.is_empty() { Error::new(path, problem) } else { Error::at(path, line_at(text, span.start), problem) }
    }

    /// An empty name is no picture. A fault is reported at `span`.
    fn picture(&mut self, name: Option<&String>, span: &Range<usize>) -> Result<Option<Arc<Picture>>, Error> {
        let path = name.filter(|name| !name.is_empty()).map(|name| self.document.path_of(name));
        path.map(|path| self.library.files.picture(&path)).transpose().map_err(|error| self.error(span.clone(), error))
    }

    /// The same for a map whose values are no colours.
    fn data(&mut self, name: Option<&String>, span: &Range<usize>) -> Result<Option<Arc<Picture>>, Error> {
        let path = name.filter(|name| !name.is_empty()).map(|name| self.document.path_of(name));
        path.map(|it| self.library.files.data_picture(&it)).transpose().map_err(|error| self.error(span.clone(), error))
    }

    fn camera(&self, spanned: &Spanned<schema::Camera>) -> Result<Camera, Error> {
        let (given, mut camera) = (spanned.get_ref(), Camera::default());
        set(&mut camera.eye, given.eye);
        set(&mut camera.target, given.target);
        set(&mut camera.fov, given.fov);
        set(&mut camera.ev100, given.ev100);
        set(&mut camera.roll, given.roll);
        (camera.near, camera.far) = (given.near.map(Into::into), given.far.map(Into::into));
        if let Some(height) = given.orthographic_height {
            camera = camera.with_orthographic(height.into());
        }
        if camera.near.zip(camera.far).is_some_and(|(near, far)| far <= near) {
            return Err(self.error(spanned.span(), "the camera's `far` must be beyond its `near`"));
        }
        camera.tonemap = match given.tonemap {
            None | Some(schema::Tonemap::Filmic) => Tonemap::Filmic,
            Some(schema::Tonemap::None) => Tonemap::None,
            Some(schema::Tonemap::Neutral) => Tonemap::PbrNeutral,
        };
        camera.auto_exposure = (given.auto_exposure == Some(true)).then(Default::default);
        if let Some(auto) = &mut camera.auto_exposure {
            set(&mut auto.strength, given.auto_exposure_strength);
            set(&mut auto.most_darkening, given.auto_exposure_stops);
            auto.most_brightening = auto.most_darkening;
        }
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
        set(&mut light.shadow_near, given.shadow_near);
        set(&mut cone.direction, given.direction);
        set(&mut cone.shadows, given.shadows);
        // An angle that is left out gives way to the one that is given.
        cone.outer_angle =
            given.outer_angle.map_or(cone.outer_angle.max(given.inner_angle.map_or(0.0, Into::into)), Into::into);
        cone.inner_angle = given.inner_angle.map_or(cone.inner_angle.min(cone.outer_angle), Into::into);
        if cone.inner_angle > cone.outer_angle {
            return Err(self.error(spanned.span(), "the light's `inner_angle` is greater than its `outer_angle`"));
        }
        // It keeps its place, so that the scene's lights are numbered as the file's.
        if given.hidden == Some(true) {
            (light.candela, cone.shadows) = (0.0, false);
        }
        light.cone = given.is_spot().then_some(cone);
        light.shadows = cone.shadows && light.cone.is_none();
        Ok(light)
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
        global_illumination: given.global_illumination,
        lod_error: given.lod_error.map(Into::into),
        culling: given.culling,
    }
}
