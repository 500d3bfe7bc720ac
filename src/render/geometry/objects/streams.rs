//! The buffers that feed the draws of objects.

use super::{instance::Instance, skinning::PosedVertex};
use crate::graph::{Buffer, DrawCommand, Graphics, Pass};

#[derive(Clone)]
pub struct Streams<I = Instance> {
    pub(super) instances: Buffer<I>,
    pub(super) posed: Option<Buffer<PosedVertex>>,
    /// The commands and counts of indirect draws.
    pub(super) arguments: Option<(Buffer<DrawCommand>, Buffer<u32>)>,
}

impl<I: crate::gpu::ShaderData> Streams<I> {
    pub fn bind<'g>(&self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        let pass = self.posed.iter().fold(pass.instances(&self.instances), Pass::vertices);
        self.arguments.iter().fold(pass, |pass, (commands, counts)| pass.commands(commands).counts(counts))
    }
}
