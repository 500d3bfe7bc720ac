//! The frame graph: declare passes, compile a plan, execute it.
//!
//! A frame is declared afresh each time in a [`Graph`]. A pass names what it reads and writes, and that
//! is also how it binds: stages, descriptor types and access come from the shader's own reflection.
//! An [`Executor`] turns the declarations into a plan (which passes run, their load and store
//! operations, barriers, and where transients lie in memory), keeps the plan for as long as frames have
//! the same shape, and records it. The idea is O'Donnell's, from "FrameGraph: Extensible Rendering Architecture in
//! Frostbite" (2017).
//!
//! ```no_run
//! use skerry::{glam::UVec2, gpu::*, graph::*};
//! # fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
//! # let (paint, blur) = (Shader::from_spirv("paint", &[])?, Shader::from_spirv("blur", &[])?);
//! let mut graph = Graph::new();
//! let desc = ImageDesc::new(UVec2::new(640, 360), Format::R8G8B8A8_UNORM);
//! let (mut sharp, mut soft) = (graph.image("sharp", desc), graph.image("soft", desc));
//! graph.fullscreen("paint", &paint).color(&mut sharp).fill();
//! graph.compute("blur", &blur).read("source", &sharp).write("target", &mut soft).dispatch([640, 360, 1]);
//! graph.read_back("picture", &soft);
//!
//! let mut executor = Executor::new(&Device::open(&Default::default())?, Default::default())?;
//! executor.submit(graph)?;
//! let frames = executor.finish()?;
//! let pixels = frames[0].readback("picture");
//! # Ok(()) }
//! ```

mod access;
mod compile;
mod declare;
mod error;
mod execute;
mod physical;
mod report;
mod shape;

pub(crate) use declare::Exhibit;
pub use declare::{
    Buffer, Compute, Cull, DispatchCommand, Draw, DrawCommand, Graph, Graphics, History, Image, Indirect, KeptBuffer,
    KeptImage, Pass, Source, StaticBuffer, Target, TextureSet,
};
pub use error::Error;
pub use execute::{Executor, ExecutorOptions, FinishedFrame, PassCounts, Queries, Submission};
pub use report::Report;

/// The name of a pass or a resource.
pub type Name = std::borrow::Cow<'static, str>;
