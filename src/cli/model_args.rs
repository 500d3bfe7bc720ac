//! The flags for a lone model. The doc comments are the help text.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use glam::Vec3;

use crate::{editor::Staging, formats::Kind, scene};

#[derive(Args, Default)]
#[command(next_help_heading = "With a model")]
pub struct ModelArgs {
    /// Which of the file's axes points up [default: y]
    #[arg(long)]
    up: Option<Up>,
    /// How all textures are filtered [default: as the file says]
    #[arg(long)]
    filter: Option<Filter>,
    /// An equirectangular panorama, to light the model and lie behind it
    #[arg(long, value_name = "FILE")]
    skybox: Option<PathBuf>,
    /// Where to look from, in the file's coordinates
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    eye: Option<Vec3>,
    /// What to look at, in the file's coordinates [default: the model's middle]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    target: Option<Vec3>,
    /// Look through one of the cameras that `skerry info` lists, counted from 0
    #[arg(long, value_name = "NAME_OR_INDEX")]
    camera: Option<String>,
    /// Pose the model by one of the animations that `skerry info` lists, counted from 0
    #[arg(long, value_name = "NAME_OR_INDEX")]
    animation: Option<String>,
    /// How far into that animation, or else into the first [default: 0]
    #[arg(long, value_name = "SECONDS", value_parser = parse_time, allow_negative_numbers = true)]
    time: Option<f32>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Up {
    Y,
    Z,
}

#[derive(Clone, Copy, ValueEnum)]
enum Filter {
    Linear,
    Nearest,
}

impl ModelArgs {
    pub fn staging(&self) -> Staging {
        Staging {
            is_z_up: self.up == Some(Up::Z),
            is_up_given: self.up.is_some(),
            filter: self.filter.map(|filter| match filter {
                Filter::Linear => scene::Filter::Linear,
                Filter::Nearest => scene::Filter::Nearest,
            }),
            skybox: self.skybox.clone(),
            eye: self.eye,
            target: self.target,
            camera: self.camera.clone(),
            animation: self.animation.clone(),
            time: self.time,
        }
    }

    /// What is wrong with giving these for `file`, or for no file. One of no known kind is left to its reader.
    pub fn misuse(&self, file: Option<&Path>) -> Option<String> {
        let flags = [
            ("up", self.up.is_some()),
            ("filter", self.filter.is_some()),
            ("skybox", self.skybox.is_some()),
            ("eye", self.eye.is_some()),
            ("target", self.target.is_some()),
            ("camera", self.camera.is_some()),
            ("animation", self.animation.is_some()),
            ("time", self.time.is_some()),
        ];
        let (flag, _) = flags.into_iter().find(|(_, is_given)| *is_given)?;
        match file.map(Kind::of) {
            None => Some(format!("--{flag} needs a glTF or OBJ model")),
            Some(Ok(Kind::Scene)) => Some(format!("--{flag} needs a glTF or OBJ model, not a scene file")),
            _ if self.eye.is_some() && self.eye == self.target => Some("--eye and --target are the same point".into()),
            _ => None,
        }
    }
}

fn parse_point(text: &str) -> Result<Vec3, String> {
    let numbers: Option<Vec<f32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    let point = numbers.and_then(|numbers| <[f32; 3]>::try_from(numbers).ok()).map(Vec3::from);
    point.filter(|point| point.is_finite()).ok_or_else(|| "expected three numbers, as in 2,1.5,-4".into())
}

fn parse_time(text: &str) -> Result<f32, String> {
    let time = text.parse().ok().filter(|time| (0.0..f32::INFINITY).contains(time));
    time.ok_or_else(|| "expected a number of seconds, 0 or more".into())
}
