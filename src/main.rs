//! The `skerry` command: the game, the editor and the tools, all on the library's public API.
// So that a double click opens no console. `app::platform` attaches to that of a shell.
#![cfg_attr(not(test), windows_subsystem = "windows")]

mod app;
mod cli;
mod editor;
mod game;
mod world;

use skerry::{formats, gpu, graph, render, scene};

fn main() -> std::process::ExitCode {
    cli::main()
}
