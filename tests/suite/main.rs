//! Tests through the public API and the `skerry` command. They are one program so that they link once.
//! All that draw do so under validation, and fail where there is no device.

mod cli;
mod desktop;
mod files;
mod graph;
mod lighting;
mod objects;
mod support;
mod translucency;
mod window;
