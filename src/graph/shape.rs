//! A frame's declarations without their payload: all that the compiler sees, and the key of its cache.

use ash::vk::ImageLayout;

use super::{
    Name,
    access::{Access, State},
};
use crate::gpu::{ImageDesc, Subresources};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Shape {
    pub resources: Vec<Resource>,
    pub passes: Vec<PassShape>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Resource {
    pub name: Name,
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Image(ImageDesc),
    /// The size is zero unless the graph allocates the buffer, so that uploads may vary in length.
    Buffer {
        size: u64,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Origin {
    /// Lives within one frame, in memory that others use before and after it.
    Transient,
    /// Outlives the frame, and arrives with each cell in the state that the last frame left it in.
    Kept(Vec<State>),
    /// Filled before the frame and only ever read, so it needs no barrier.
    Constant,
    /// Read by the CPU once the frame has finished.
    Readback,
    /// Acquired from the window before the frame and presented after it.
    Swapchain,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct PassShape {
    pub name: Name,
    pub kind: PassKind,
    pub uses: Vec<Use>,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum PassKind {
    Graphics,
    Compute,
    Transfer,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Use {
    pub resource: usize,
    pub part: Subresources,
    pub access: Access,
    pub contents: Contents,
}

/// What a use asks of the contents that earlier passes left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Contents {
    /// It reads them, so they must exist.
    Needed,
    /// It may write only in places, so whatever exists must survive.
    Preserved,
    /// It overwrites them all.
    Discarded,
}

impl Kind {
    pub fn whole(&self) -> Subresources {
        match self {
            Self::Image(desc) => desc.whole(),
            Self::Buffer { .. } => Subresources::SINGLE,
        }
    }

    /// A cell is one layer of one mip level: the unit that has a state of its own.
    pub fn cell_count(&self) -> usize {
        let whole = self.whole();
        whole.mips.len() * whole.layers.len()
    }

    pub fn cells(&self, part: &Subresources) -> impl Iterator<Item = usize> + use<> {
        let (layer_count, layers) = (self.whole().layers.end, part.layers.clone());
        part.mips.clone().flat_map(move |mip| layers.clone().map(move |layer| (mip * layer_count + layer) as usize))
    }

    pub fn part_of(&self, cell: usize) -> Subresources {
        let layer_count = self.whole().layers.end;
        let (mip, layer) = (cell as u32 / layer_count, cell as u32 % layer_count);
        Subresources { mips: mip..mip + 1, layers: layer..layer + 1 }
    }
}

impl Access {
    pub fn layout(self, of: &Kind) -> ImageLayout {
        let Kind::Image(desc) = of else { return ImageLayout::UNDEFINED };
        match self {
            // One layout for both, so a pass can test against depth and sample it too.
            Self::Sampled(_) | Self::DepthTest if desc.is_depth() => ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
            Self::Sampled(_) => ImageLayout::SHADER_READ_ONLY_OPTIMAL,
            Self::Color => ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
            Self::DepthWrite => ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
            Self::CopySource => ImageLayout::TRANSFER_SRC_OPTIMAL,
            Self::CopyTarget | Self::Clear => ImageLayout::TRANSFER_DST_OPTIMAL,
            Self::Storage { .. } | Self::Uniform(_) | Self::Vertices | Self::Indirect | Self::DepthTest => {
                ImageLayout::GENERAL
            }
        }
    }
}

impl Resource {
    /// The name, with the mips and layers of `part` where it is not the whole.
    pub fn label(&self, part: &Subresources) -> String {
        let whole = self.kind.whole();
        let axes = [("mip", &part.mips, whole.mips), ("layer", &part.layers, whole.layers)];
        let narrowed = axes.iter().filter(|(_, range, all)| *range != all).map(|(axis, range, _)| match range.len() {
            1 => format!("[{axis} {}]", range.start),
            _ => format!("[{axis}s {range:?}]"),
        });
        format!("{}{}", self.name, narrowed.collect::<String>())
    }
}

impl Shape {
    /// One value for each cell of each resource.
    pub fn per_cell<T: Clone>(&self, value: impl Fn(&Resource) -> T) -> Vec<Vec<T>> {
        self.resources.iter().map(|resource| vec![value(resource); resource.kind.cell_count()]).collect()
    }

    /// Which cells hold something when the frame begins.
    pub fn initially_written(&self) -> Vec<Vec<bool>> {
        self.per_cell(|resource| matches!(resource.origin, Origin::Kept(_) | Origin::Constant))
    }

    pub fn cells(&self, of: &Use) -> impl Iterator<Item = usize> + use<> {
        self.resources[of.resource].kind.cells(&of.part)
    }
}
