//! How a lone model is to be shown, in the viewer and in the commands alike.

use std::path::{Path, PathBuf};

use glam::{Affine3A, Vec3};

use super::{Placement, outlook};
use crate::{
    formats::{Error, ModelFile, schema::Up},
    scene::{Bounds, Camera, Filter, Model, ModelPose, Object, Projection},
};

/// A clip is framed by this many steps through it.
const FRAMING_STEPS: u8 = 16;
/// Of the cameras or clips that an error offers.
const MAX_LISTED: usize = 100;

/// Points are in the file's own coordinates.
#[derive(Clone, Default, PartialEq)]
pub struct Staging {
    pub is_z_up: bool,
    /// Whether the user has said which axis is up, and so needs no hint.
    pub is_up_given: bool,
    pub filter: Option<Filter>,
    pub skybox: Option<PathBuf>,
    pub eye: Option<Vec3>,
    pub target: Option<Vec3>,
    pub camera: Option<String>,
    pub animation: Option<String>,
    pub time: Option<f32>,
}

/// A staging, applied to one file.
pub struct Staged<'a> {
    staging: &'a Staging,
    path: &'a Path,
    file: &'a ModelFile,
    pub clip: Option<usize>,
    pub pose: ModelPose,
    /// Stands the model up, near the origin.
    pub upright: Placement,
}

impl Staging {
    pub fn apply<'a>(&'a self, path: &'a Path, file: &'a ModelFile) -> Result<Staged<'a>, Error> {
        let model = &file.model;
        let clip = self.clip_of(path, model)?;
        let seconds = self.time.unwrap_or(0.0);
        let pose = clip.map_or_else(|| model.rest_pose(), |clip| model.pose_at(&model.clips[clip], seconds));
        let transform = Affine3A::from_mat3(if self.is_z_up { Up::Z } else { Up::Y }.turn());
        Ok(Staged { staging: self, path, file, clip, pose, upright: Placement { pivot: file.origin, transform } })
    }

    /// What to tell the user of a model that seems to lie on its back.
    pub fn hint(&self, path: &Path, file: &ModelFile) -> Option<String> {
        let hint = || Error::new(path, "looks as if Z is up in it; if it lies on its back, give --up z").to_string();
        (!self.is_z_up && !self.is_up_given && file.looks_z_up()).then(hint)
    }

    /// A time with no clip named means the first.
    pub fn clip_of(&self, path: &Path, model: &Model) -> Result<Option<usize>, Error> {
        let names: Vec<_> = model.clips.iter().map(|clip| clip.name.as_str()).collect();
        match &self.animation {
            Some(wanted) => find(path, "animation", &names, wanted).map(Some),
            None => Ok(self.time.filter(|_| !names.is_empty()).map(|_| 0)),
        }
    }
}

impl Staged<'_> {
    /// The upright model in poses through the whole of its clip, so that every time is framed alike; or else at rest.
    pub fn sweep(&self) -> impl Iterator<Item = Vec<Object>> {
        let (model, clip) = (&self.file.model, self.clip.map(|clip| &self.file.model.clips[clip]));
        (0..=clip.map_or(0, |_| FRAMING_STEPS)).map(move |step| {
            let share = f32::from(step) / f32::from(FRAMING_STEPS);
            let posed = clip.map(|clip| model.objects(&model.pose_at(clip, clip.seconds * share)));
            posed.unwrap_or_else(|| self.file.parts.clone()).into_iter().map(|it| self.upright.object(it)).collect()
        })
    }

    /// Round the sweep. At rest, stray fragments are left out.
    pub fn bounds(&self) -> Bounds {
        let corners: Vec<_> = match self.clip {
            Some(_) => self.sweep().filter_map(|it| Object::extent(&it)).flatten().map(|it| it.as_vec3()).collect(),
            None => {
                let near = self.file.main_bounds.map(|corner| (corner - self.file.origin.as_dvec3()).as_vec3());
                near.map(|corner| self.upright.transform.transform_point3(corner)).into()
            }
        };
        Bounds::around(corners).unwrap_or(Bounds { min: Vec3::ZERO, max: Vec3::ZERO })
    }

    /// Strays would spread the probes of global illumination too thin for the rest.
    pub fn global_illumination(&self) -> Option<bool> {
        (self.file.main_bounds != self.file.bounds).then_some(false)
    }

    /// The way from the upright model to the eye that sees it first.
    pub fn toward_eye(&self, bounds: Bounds) -> Vec3 {
        self.sweep().next().map_or(outlook::USUAL, |parts| outlook::toward_eye(&parts, bounds))
    }

    /// How far from the middle of `bounds` the farthest vertex within them is, through the sweep.
    pub fn radius(&self, bounds: Bounds) -> f32 {
        let (center, most) = (bounds.center(), bounds.radius() * 1.001);
        let reach = |part: Object| {
            let mesh = part.posed_mesh();
            let reaches = mesh.vertices.iter().map(|it| part.transform.transform_point3(it.position).distance(center));
            reaches.filter(|reach| *reach <= most).fold(0.0, f32::max)
        };
        Some(self.sweep().flatten().map(reach).fold(0.0, f32::max)).filter(|it| *it > 0.0).unwrap_or(bounds.radius())
    }

    /// `framed`, which looks at the model's middle, with what has been asked for. `placement` scales evenly.
    pub fn camera(&self, framed: Camera, placement: Placement) -> Result<Camera, Error> {
        let mut camera = match &self.staging.camera {
            Some(wanted) => self.own_camera(wanted, framed, placement)?,
            None => framed,
        };
        if self.staging.eye.or(self.staging.target).is_some() {
            camera.eye = self.staging.eye.map_or(camera.eye, |eye| placement.point(eye));
            camera.target = self.staging.target.map_or(camera.target, |target| placement.point(target));
            camera.roll = 0.0;
        }
        match camera.eye.distance(camera.target) {
            0.0 => Err(Error::new(self.path, "the eye and the target are the same point")),
            ..1e9 => Ok(camera),
            _ => Err(Error::new(self.path, "the eye and the target are too far apart for a model of this size")),
        }
    }

    fn own_camera(&self, wanted: &str, framed: Camera, placement: Placement) -> Result<Camera, Error> {
        let cameras = self.file.model.cameras(&self.pose);
        let names: Vec<_> = cameras.iter().map(|(name, _)| *name).collect();
        let own = cameras[find(self.path, "camera", &names, wanted)?].1;
        let ([right, up, forward], scale) = (own.axes(), placement.transform.matrix3.x_axis.length());
        let frame = placement.frame(Affine3A::from_cols(right.into(), up.into(), (-forward).into(), own.eye.into()));
        // Its target lies abreast of the model, which is what an orbit should turn about.
        let abreast = (framed.target - Vec3::from(frame.translation)).dot(-Vec3::from(frame.z_axis).normalize());
        let ahead = Vec3::NEG_Z * abreast.max(framed.eye.distance(framed.target) / 10.0);
        let projection = match own.projection {
            Projection::Orthographic { height } => Projection::Orthographic { height: height * scale },
            other => other,
        };
        let lens = framed.with_fov(own.fov).with_projection(projection);
        let lens = lens.with_near(own.near.map(|it| it * scale)).with_far(own.far.map(|it| it * scale));
        Ok(lens.with_eye(Vec3::ZERO).with_target(ahead).with_transform(frame))
    }
}

/// A name counts before an index.
fn find(path: &Path, kind: &str, names: &[&str], wanted: &str) -> Result<usize, Error> {
    let numbered = || wanted.parse().ok().filter(|index| *index < names.len());
    names.iter().position(|name| *name == wanted).or_else(numbered).ok_or_else(|| {
        let entry = |(index, name): (usize, &&str)| match *name {
            "" => index.to_string(),
            name => format!("{index} {name:?}"),
        };
        let list = names.iter().enumerate().take(MAX_LISTED).map(entry).collect::<Vec<_>>().join(", ");
        let known = match names.len() {
            0 => "none".into(),
            1..=MAX_LISTED => list,
            count => format!("{list} and {} more", count - MAX_LISTED),
        };
        Error::new(path, format!("has no {kind} {wanted:?}; it has {known}"))
    })
}
