//! The `skerry` command: the game, the editor and the tools, all on the library's public API.

mod app;
mod cli;
mod editor;
mod game;
mod world;

use skerry::{formats, gpu, graph, render, scene};

fn main() -> std::process::ExitCode {
    cli::main()
}
