//! What tools need to know of a frame that has been declared: its resources, and its pipelines.

use super::{
    Backing, Graph, Source, Work,
    handle::{Content, Id},
};
use crate::{
    gpu::{ImageDesc, Layout, PipelineKey, Subresources},
    graph::shape::{Kind, Origin},
};

/// One level and layer of an image, or a buffer as 32-bit words, as the passes so far have left it.
pub(crate) struct Exhibit {
    pub label: String,
    pub source: Source,
    /// None for a buffer.
    pub desc: Option<ImageDesc>,
}

impl Graph {
    /// All that a further pass could read. Of a texture, only the first level is listed.
    pub(crate) fn exhibits(&self) -> Vec<Exhibit> {
        let mut is_written = self.shape.initially_written();
        for used in self.shape.passes.iter().flat_map(|pass| &pass.uses).filter(|used| used.access.writes()) {
            self.shape.cells(used).for_each(|cell| is_written[used.resource][cell] = true);
        }
        let mut exhibits = Vec::<Exhibit>::new();
        for (index, (resource, backing)) in self.shape.resources.iter().zip(&self.backings).enumerate() {
            let (content, desc) = match (resource.kind, backing) {
                (_, Backing::Readback(_) | Backing::Swapchain(_)) => continue,
                (Kind::Image(desc), _) => (Content::Image(desc), Some(desc)),
                (Kind::Buffer { size }, _) => (Content::Buffer { element: Layout::of::<u32>(), size }, None),
            };
            let is_listed = |part: &Subresources| part.mips.start == 0 || resource.origin != Origin::Constant;
            let cells = (0..resource.kind.cell_count()).filter(|cell| is_written[index][*cell]);
            for part in cells.map(|cell| resource.kind.part_of(cell)).filter(is_listed) {
                let (id, mut label) =
                    (Id { graph: self.id, index, version: self.writers[index].len() }, resource.label(&part));
                while exhibits.iter().any(|known| known.label == label) {
                    label.push('\'');
                }
                exhibits.push(Exhibit { label, source: Source { id, part, content }, desc });
            }
        }
        exhibits
    }

    /// The pipeline of each pass, culled or not, in each variant that it draws.
    pub(crate) fn pipelines(&self) -> Vec<PipelineKey> {
        self.pipelines_of(0..self.work.len())
    }

    pub(in crate::graph) fn pipelines_of(&self, passes: impl Iterator<Item = usize>) -> Vec<PipelineKey> {
        let keys = passes.flat_map(|pass| match &self.work[pass] {
            Work::Dispatch { shading, .. } => vec![shading.pipeline.clone()],
            Work::Draw { shading, graphics } => graphics.draws.iter().map(|draw| shading.pipeline_for(draw)).collect(),
            Work::Clear | Work::Copy(_) => Vec::new(),
        });
        keys.collect()
    }
}
