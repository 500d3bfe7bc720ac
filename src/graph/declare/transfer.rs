//! Declaring the passes that need no shader.

use glam::UVec2;

use super::{BUFFER_ALIGNMENT, Backing, Graph, Image, Source, Target, Work, handle::Content};
use crate::{
    gpu::Subresources,
    graph::{
        Error, Name,
        access::Access,
        shape::{Contents, Kind, Origin, PassKind, PassShape, Use},
    },
};

impl Graph {
    /// Adds a pass that sets a buffer, or part of an image, to zero.
    pub fn clear<'a>(&mut self, name: impl Into<Name>, target: impl Into<Target<'a>>) {
        let mut pass = transfer_pass(name.into());
        self.add_write(&mut pass, target.into(), Access::Clear, Contents::Discarded);
        self.add_pass(pass, Work::Clear);
    }

    /// Adds a pass that copies an image of one mip level into a new transient.
    pub(crate) fn copy_of(&mut self, name: &'static str, source: &Image) -> Image {
        let (mut copy, mut pass) = (self.image(name, source.desc()), transfer_pass(name.into()));
        self.add_use(&mut pass, &source.into(), Access::CopySource, Contents::Needed);
        self.add_write(&mut pass, (&mut copy).into(), Access::CopyTarget, Contents::Discarded);
        self.add_pass(pass, Work::Copy(None));
        copy
    }

    /// Adds a pass that copies an area, which must lie inside them, between like layers.
    pub(crate) fn copy_area(&mut self, name: impl Into<Name>, source: Source, target: Target<'_>, area: [UVec2; 2]) {
        let mut pass = transfer_pass(name.into());
        self.add_use(&mut pass, &source, Access::CopySource, Contents::Needed);
        self.add_write(&mut pass, target, Access::CopyTarget, Contents::Preserved);
        self.add_pass(pass, Work::Copy(Some(area)));
    }

    /// Adds a pass that copies a buffer, or one mip level of an image, to the CPU without stalling.
    /// The tightly packed bytes arrive under `name` in this frame's [`FinishedFrame`](crate::graph::FinishedFrame).
    pub fn read_back(&mut self, name: impl Into<Name>, source: impl Into<Source>) {
        let (name, source) = (name.into(), source.into());
        let size = match source.content {
            Content::Buffer { size, .. } => Some(size),
            Content::Image(desc) => {
                desc.texel_bytes().filter(|_| source.part.mips.len() == 1 && !desc.is_volume()).map(|bytes| {
                    bytes
                        * desc.mip_size(source.part.mips.start).as_u64vec2().element_product()
                        * source.part.layers.len() as u64
                })
            }
        };
        let Some(size) = size else {
            let problem = "cannot be read back: it must be one mip level of an uncompressed format";
            return self.fail(Error::misuse(&name, &self.label(&source), problem));
        };
        let start = self.readback_bytes;
        self.readback_bytes = (start + size).next_multiple_of(BUFFER_ALIGNMENT);
        let copy =
            self.add(name.clone(), Kind::Buffer { size: 0 }, Origin::Readback, Backing::Readback(start..start + size));

        let mut pass = transfer_pass(name);
        self.add_use(&mut pass, &source, Access::CopySource, Contents::Needed);
        let part = Subresources::SINGLE;
        pass.uses.push(Use { resource: copy.index, part, access: Access::CopyTarget, contents: Contents::Discarded });
        self.add_pass(pass, Work::Copy(None));
    }
}

fn transfer_pass(name: Name) -> PassShape {
    PassShape { name, kind: PassKind::Transfer, uses: Vec::new() }
}
