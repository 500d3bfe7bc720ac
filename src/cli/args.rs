//! The commands and their flags. The doc comments are the help text.

use std::{fmt, path::PathBuf};

use clap::{
    Args, Parser, Subcommand, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use glam::{UVec2, Vec2};

use super::model_args::ModelArgs;
use crate::{
    app::{self, DisplayOptions},
    game::{self, Conditions, Shot, Standpoint},
    gpu::{DeviceOptions, Faults},
    graph::{ExecutorOptions, Queries},
    render::{self, RendererOptions},
};

const DEFAULT_SIZE: UVec2 = UVec2::new(1280, 720);
/// No device draws more, and X11 counts a window's pixels in sixteen bits.
const MAX_SIDE: u32 = 32_767;

/// A Vulkan renderer and the island game that shows it off. With no command, it opens the title menu.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub play: SessionArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Play in a window
    Play(PlayArgs),
    /// View and edit a model or a scene in a window
    View(ViewArgs),
    /// Draw one picture; needs no window or display
    Render(RenderArgs),
    /// Time frames offscreen, pass by pass
    Bench(BenchArgs),
    /// Print the compiled frame graph
    Graph(GraphArgs),
    /// Describe a model or a scene; needs no GPU
    Info(InfoArgs),
    /// Write a model or a scene as GLB, or as OBJ, MTL and textures; needs no GPU
    Export(ExportArgs),
    /// List the named views of the game
    Shots,
    /// Draw the game from seeded places where a player can stand, by day, at dusk and at night
    Survey(SurveyArgs),
    /// Compile every pipeline for a device without drawing, and print the driver's statistics
    Shaders(ShadersArgs),
    /// List Vulkan devices, and say why one cannot be used
    Devices,
    /// Print a script that has a shell complete commands and flags
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// Its name and what is wrong with its flags, where that takes more than clap can tell.
    pub fn misuse(&self) -> Option<(&'static str, String)> {
        let (name, model, file) = match self {
            Self::View(args) => ("view", &args.model, &args.file),
            Self::Render(args) => ("render", &args.model, &args.source.file),
            Self::Bench(args) => ("bench", &args.model, &args.source.file),
            Self::Graph(args) => ("graph", &args.model, &args.source.file),
            _ => return None,
        };
        Some((name, model.misuse(file.as_deref())?))
    }
}

#[derive(Args)]
pub struct PlayArgs {
    /// What to play
    pub mode: Mode,
    #[command(flatten)]
    pub session: SessionArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Mode {
    /// Repair the aircraft and fly it into the well
    Story,
    /// Roam the forest and the dunes by car
    Drive,
    /// Fly down a course of prizes and bombs
    SkyRun,
}

impl From<Mode> for game::Mode {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Story => Self::Story,
            Mode::Drive => Self::Drive,
            Mode::SkyRun => Self::SkyRun,
        }
    }
}

#[derive(Args)]
pub struct SessionArgs {
    /// Play a fresh game with this seed, and leave the saved one alone
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Let the computer play to the end, or drive once round the lake
    #[arg(long)]
    pub autopilot: bool,
    /// Write every tick's input to a file on quitting
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Play a recording to its end
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "autopilot"])]
    pub replay: Option<PathBuf>,
    /// Only simulate, as fast as it runs; needs no display or GPU
    #[arg(long, conflicts_with = "frames")]
    pub headless: bool,
    /// With --headless, save what the player sees every seven seconds; this needs a GPU
    #[arg(long, value_name = "FOLDER", requires = "headless")]
    pub stills: Option<PathBuf>,
    /// Quit after presenting this many frames
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub frames: Option<u64>,
    /// Write what happened as JSON on quitting
    #[arg(long, value_name = "FILE.json")]
    pub report: Option<PathBuf>,
    /// Draw at most this many frames a second; the game runs at the same speed
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub max_fps: Option<u32>,
    /// Do not wait for the display between frames
    #[arg(long)]
    pub no_vsync: bool,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Args)]
pub struct ViewArgs {
    /// A glTF, GLB or OBJ model, or a TOML scene file [default: a new scene]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Args)]
pub struct InfoArgs {
    /// A glTF, GLB or OBJ model, or a TOML scene file
    pub file: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ExportArgs {
    /// A glTF, GLB or OBJ model, or a TOML scene file
    pub file: PathBuf,
    /// Where to write it; an OBJ's material library and textures go beside it
    #[arg(long, value_name = "FILE.glb|FILE.obj")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct SurveyArgs {
    /// Where to write the pictures
    pub folder: PathBuf,
    /// How many
    #[arg(long, value_name = "N", default_value_t = 60)]
    pub count: usize,
    /// Another seed gives other places
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Draw this view instead, as a survey prints it; can be repeated
    #[arg(long, value_name = "X,Z,HEADING,PITCH,HOUR,FOG", value_parser = parse_standpoint, allow_hyphen_values = true)]
    pub at: Vec<Standpoint>,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Args)]
pub struct ShadersArgs {
    /// Models or scene files [default: the game and the lighting scenes]
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A device's number in `skerry devices`, or part of its name
    #[arg(long, value_name = "NAME_OR_INDEX")]
    pub device: Option<String>,
    /// Only this preset [default: all three]
    #[arg(long)]
    pub quality: Option<Quality>,
    /// Also write every statistic of every pipeline as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Fail if any pipeline spills registers
    #[arg(long)]
    pub deny_spills: bool,
    /// Run under validation; any error fails the command
    #[arg(long)]
    pub validate: bool,
}

#[derive(Args)]
pub struct RenderArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// Where to write the picture
    #[arg(long, value_name = "FILE.png")]
    pub out: PathBuf,
    /// Draw one of the frame's buffers instead
    #[arg(long, value_name = "BUFFER")]
    pub show: Option<Show>,
    /// Draw at this share of the size, from 0.01 to 2; under 1, with temporal upscaling
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = parse_scale)]
    pub scale: f32,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Args)]
pub struct BenchArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// How many frames to time
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
    /// Also write the results as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write a trace of both threads and the GPU, for Perfetto
    #[arg(long, value_name = "FILE", conflicts_with = "all")]
    pub trace: Option<PathBuf>,
    /// Compare with what --json wrote before
    #[arg(long, value_name = "FILE.json")]
    pub baseline: Option<PathBuf>,
    /// Time every shot, and print one table
    #[arg(long, group = "SourceArgs")]
    pub all: bool,
    /// Draw at this share of the size, from 0.01 to 2; under 1, with temporal upscaling
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = parse_scale)]
    pub scale: f32,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Args)]
pub struct GraphArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// How to print it
    #[arg(long, default_value = "text")]
    pub format: GraphFormat,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub draw: DrawArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Text,
    Json,
    /// For Graphviz
    Dot,
    /// One self-contained page
    Html,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct SourceArgs {
    /// A glTF, GLB or OBJ model, or a TOML scene file
    #[arg(value_name = "SOURCE")]
    pub file: Option<PathBuf>,
    /// A named view of the game, in place of a file
    #[arg(long, value_name = "NAME", value_parser = shot_parser())]
    pub shot: Option<&'static Shot>,
}

impl SourceArgs {
    /// The shot's, or the file's without its folder.
    pub fn name(&self) -> String {
        let file = self.file.as_deref().and_then(|file| file.file_name()).unwrap_or_default();
        self.shot.map_or_else(|| file.to_string_lossy().into(), |shot| shot.name.into())
    }
}

impl fmt::Display for SourceArgs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shot {
            Some(shot) => write!(f, "the shot `{}`", shot.name),
            None => self.file.clone().unwrap_or_default().display().fmt(f),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub struct DrawArgs {
    /// Width and height in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<UVec2>,
    /// Trades speed for looks [default: medium, or in a window the setting]
    #[arg(long)]
    pub quality: Option<Quality>,
    /// A device's number in `skerry devices`, or part of its name
    #[arg(long, value_name = "NAME_OR_INDEX")]
    pub device: Option<String>,
    /// How many frames the device may be working on at once
    #[arg(long, value_name = "1..3", default_value_t = 2, value_parser = value_parser!(u8).range(1..=3))]
    pub frames_in_flight: u8,
    /// Run under core and synchronization validation; any error fails the command
    #[arg(long)]
    pub validate: bool,
    /// Under RenderDoc, capture this frame, counted from 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub capture: Option<u64>,
    /// Give each transient memory of its own, so that all survive to the end of a captured frame
    #[arg(long)]
    pub no_aliasing: bool,
    /// Make the device fail or forgive less, for tests
    #[arg(long, value_name = "LIST", hide = true)]
    pub faults: Option<TestFaults>,
}

/// The device's faults, and `tick:N:RESULT` for the game's own.
#[derive(Clone, Default)]
pub struct TestFaults {
    device: Faults,
    pub failing_step: Option<u64>,
}

impl std::str::FromStr for TestFaults {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let step = |fault: &str| fault.strip_prefix("tick:")?.split(':').next()?.parse().ok();
        let rest: Vec<_> = text.split(',').filter(|fault| step(fault).is_none()).collect();
        Ok(Self { device: rest.join(",").parse()?, failing_step: text.split(',').find_map(step) })
    }
}

impl DrawArgs {
    pub fn size(&self) -> UVec2 {
        self.size.unwrap_or(DEFAULT_SIZE)
    }

    pub fn device_options(&self) -> DeviceOptions {
        let faults = self.faults.clone().unwrap_or_default().device;
        DeviceOptions::default()
            .with_device(self.device.clone())
            .with_validate(self.validate)
            .with_faults(faults)
            .with_pipeline_cache(app::cache_folder())
    }

    pub fn display_options(&self) -> DisplayOptions {
        let (device, renderer) = (self.device_options(), self.renderer_options());
        DisplayOptions { device, renderer, quality: self.quality.map(Into::into), size: self.size }
    }

    pub fn renderer_options(&self) -> RendererOptions {
        let executor = ExecutorOptions::default()
            .with_frames_in_flight(self.frames_in_flight.into())
            .with_aliasing(!self.no_aliasing)
            .with_queries(Queries::FrameTime);
        let quality = self.quality.map(Into::into).unwrap_or_default();
        RendererOptions::default().with_quality(quality).with_executor(executor).with_capture(self.capture)
    }
}

/// Mirrors an enum of the library, which is to know nothing of clap.
macro_rules! choices {
    ($name:ident: $($variant:ident),*) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name { $($variant),* }

        impl From<$name> for render::$name {
            fn from(choice: $name) -> Self {
                match choice { $($name::$variant => Self::$variant),* }
            }
        }
    };
}

choices!(Quality: Low, Medium, High);
choices!(Show: Albedo, Normal, Depth, Shadow, Layers, Sand);

fn shot_parser() -> impl TypedValueParser<Value = &'static Shot> {
    let names = PossibleValuesParser::new(Shot::ALL.iter().map(|shot| shot.name));
    names.try_map(|name| Shot::named(&name).ok_or("no such shot"))
}

fn parse_scale(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|scale| (0.01..=2.0).contains(scale)).ok_or("expected a number from 0.01 to 2, as in 0.5")
}

fn parse_size(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| text.parse().ok().filter(|side| (1..=MAX_SIDE).contains(side));
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or_else(|| format!("expected a width and a height from 1 to {MAX_SIDE}, as in 1280x720"))
}

fn parse_standpoint(text: &str) -> Result<Standpoint, &'static str> {
    let numbers: Option<Vec<f32>> =
        text.split(',').map(|it| it.trim().parse().ok().filter(|it: &f32| it.abs() < 1e4)).collect();
    let [x, z, heading, pitch, hour, fog]: [f32; 6] =
        numbers.and_then(|it| it.try_into().ok()).ok_or("expected six numbers, as in 30,140,180,-5,18,0")?;
    Ok(Standpoint {
        place: Vec2::new(x, z),
        heading,
        pitch: pitch.clamp(-85.0, 85.0),
        conditions: Conditions { hour, fog: fog.clamp(0.0, 1.0) },
    })
}
