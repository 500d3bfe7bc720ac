//! Tests that bring several of the app's parts together.

mod gamepad;
mod menus;
mod released;
mod storage;
