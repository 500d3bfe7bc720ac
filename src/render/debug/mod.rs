//! Ways to look inside a frame.

pub mod capture;
pub mod inspect;
pub mod show;
