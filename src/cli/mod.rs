//! The command line. Results go to standard output; warnings and errors to standard error.

mod args;
mod bench;
mod export;
mod info;
mod log;
mod model_args;
mod play;
mod progress;
mod shaders;
mod showcase;
mod source;
mod stills;
mod survey;
#[cfg(test)]
mod tests;

use std::{
    fmt::Display,
    io::{self, Write},
    panic::{self, AssertUnwindSafe},
    path::Path,
    process::ExitCode,
    sync::Arc,
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use clap::{CommandFactory, Parser, error::ErrorKind};

use self::{
    args::{Cli, Command, DrawArgs, GraphFormat, ViewArgs},
    source::Source,
};
use crate::{
    app,
    editor::{Editor, Staging, panels::Opening},
    formats,
    game::Shot,
    gpu::{Adapter, Device, ValidationErrors},
    render::{self, Renderer},
};

/// Exits with 0 when done, 1 on failure and 2 on wrong usage.
pub fn main() -> ExitCode {
    let started = Instant::now();
    app::platform::skip_error_backtraces();
    let has_reader = app::platform::attach_console();
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if !has_reader {
            app::platform::show_dialog(&error.to_string());
        }
        error.exit()
    });
    if let Some((name, problem)) = cli.command.as_ref().and_then(Command::misuse) {
        let mut all = Cli::command();
        all.build();
        all.find_subcommand_mut(name).expect("it was parsed").error(ErrorKind::ArgumentConflict, problem).exit();
    }
    log::install();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        cli.command.map_or_else(|| play::run(&cli.play, None), |command| run(command, started))
    }));
    match outcome.unwrap_or_else(|panic| Err(app::panic_error("main", &*panic))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!("{error:#}");
            if !has_reader {
                app::platform::show_dialog(&format!("{error:#}"));
            }
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command, started: Instant) -> Result<()> {
    match command {
        Command::Play(args) => play::run(&args.session, Some(args.mode)),
        Command::View(args) => check_validation(&app::view(opening(&args)?, args.draw.display_options())?),
        Command::Info(args) => info::info(&args),
        Command::Export(args) => export::run(&args),
        Command::Render(args) => {
            let (source, size) = (Source::load(&args.source, &args.model, args.draw.size())?, args.draw.size());
            let picture = with_renderer(&args.draw, |_, renderer| {
                renderer.set_render_scale(args.scale);
                Ok(match args.show {
                    Some(show) => renderer.render_buffer(source.scene(), size, show.into()),
                    None => renderer.render(source.scene(), size),
                }?)
            });
            Ok(formats::save_png(&picture.with_context(|| format!("cannot draw {}", args.source))?, &args.out)?)
        }
        Command::Bench(args) => bench::run(&args, started),
        Command::Graph(args) => {
            let source = Source::load(&args.source, &args.model, args.draw.size())?;
            let report = with_renderer(&args.draw, |_, renderer| {
                renderer.settle(source.scene(), args.draw.size())?;
                renderer.report().context("no frame was drawn")
            });
            let report = report.with_context(|| format!("cannot draw {}", args.source))?;
            match args.format {
                GraphFormat::Text => print(report),
                GraphFormat::Json => print(json(&report)?),
                GraphFormat::Dot => print(report.to_dot()),
                GraphFormat::Html => print(report.to_html()),
            }
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "skerry", &mut script);
            print(String::from_utf8_lossy(&script))
        }
        Command::Shots => print(Shot::ALL.iter().map(|shot| format!("{}\n", shot.name)).collect::<String>()),
        Command::Shaders(args) => shaders::run(&args),
        Command::Survey(args) => survey::run(&args),
        Command::Devices => print(Adapter::all()?.iter().enumerate().map(describe_device).collect::<String>()),
    }
}

/// A slip in a name is better told here than in a window.
fn opening(args: &ViewArgs) -> Result<Option<Opening>> {
    let (Some(path), staging) = (&args.file, args.model.staging()) else { return Ok(None) };
    formats::Kind::of(path)?;
    std::fs::metadata(path).with_context(|| format!("{}: cannot be read", path.display()))?;
    if staging == Staging::default() {
        return Ok(Some(Opening::File(path.clone())));
    }
    let mut editor = Editor::new(render::prepare_mesh);
    let playback = progress::while_reading(|library| {
        editor.watch(library.files.progress.clone());
        editor.open_model(path, &staging)
    })?;
    Ok(Some(Opening::Model(path.clone(), editor.into(), playback.into())))
}

/// Does `work` offscreen, and fails if validation finds fault with it or with the clean-up after it.
fn with_renderer<T>(args: &DrawArgs, work: impl FnOnce(&Arc<Device>, &mut Renderer) -> Result<T>) -> Result<T> {
    let device = Device::open(&args.device_options())?;
    let validation = device.validation_errors();
    let result = work(&device, &mut Renderer::new(&device, args.renderer_options())?)?;
    drop(device);
    check_validation(&validation).map(|()| result)
}

fn check_validation(errors: &ValidationErrors) -> Result<()> {
    ensure!(errors.messages().is_empty(), "validation reported the errors above");
    Ok(())
}

fn describe_device((index, adapter): (usize, &Adapter)) -> String {
    let [major, minor, patch] = adapter.api_version;
    let verdict = match adapter.problems.join(" and ") {
        problems if !problems.is_empty() => format!("cannot be used: {problems}"),
        _ if adapter.has_tessellation => "usable".into(),
        _ => "usable; it has no tessellation, so sand is drawn as a plain grid".into(),
    };
    format!(
        "{index}: {}\n   {}, Vulkan {major}.{minor}.{patch} {}\n   {verdict}\n",
        adapter.name,
        adapter.kind(),
        adapter.driver
    )
}

/// A reader that has seen enough and closed the pipe is no failure.
fn print(text: impl Display) -> Result<()> {
    match write!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

fn json(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

fn save_json(path: &Path, value: &impl serde::Serialize) -> Result<()> {
    Ok(formats::write_atomically(path, json(value)?.as_bytes())?)
}
