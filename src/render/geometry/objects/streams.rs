//! The buffers that feed the vertex shaders of objects.

use super::{instance::Instance, skinning::PosedVertex};
use crate::graph::{Buffer, Graphics, Pass};

#[derive(Clone)]
pub struct Streams<I = Instance> {
    pub(super) instances: Buffer<I>,
    pub(super) posed: Option<Buffer<PosedVertex>>,
}

impl<I: crate::gpu::ShaderData> Streams<I> {
    pub fn bind<'g>(&self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        match &self.posed {
            Some(vertices) => pass.instances(&self.instances).vertices(vertices),
            None => pass.instances(&self.instances),
        }
    }
}
