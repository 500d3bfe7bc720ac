//! The ways a pass can touch a resource, and the barrier that each needs after what came before.

use ash::vk::{self, AccessFlags2 as Flags, ImageLayout, PipelineStageFlags2 as Stages};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Access {
    Sampled(Stages),
    Uniform(Stages),
    Storage { stages: Stages, reads: bool, writes: bool },
    Vertices,
    Indirect,
    Color,
    DepthWrite,
    DepthTest,
    CopySource,
    CopyTarget,
    Clear,
}

/// One side of a barrier.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Scope {
    pub stages: Stages,
    pub access: Flags,
}

impl std::ops::BitOr for Scope {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { stages: self.stages | other.stages, access: self.access | other.access }
    }
}

/// What a pass does to one cell.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Need {
    /// One write, or any number of reads.
    pub scopes: Vec<Scope>,
    /// Always `UNDEFINED` for a buffer.
    pub layout: ImageLayout,
    pub discards: bool,
}

const WRITES: Flags = Flags::from_raw(
    Flags::SHADER_STORAGE_WRITE.as_raw()
        | Flags::COLOR_ATTACHMENT_WRITE.as_raw()
        | Flags::DEPTH_STENCIL_ATTACHMENT_WRITE.as_raw()
        | Flags::TRANSFER_WRITE.as_raw(),
);

impl Access {
    pub fn writes(self) -> bool {
        self.scope(false).access.intersects(WRITES)
    }

    /// `loads` says whether a colour attachment's earlier contents are read.
    pub fn scope(self, loads: bool) -> Scope {
        let only_if = |wanted, flags| if wanted { flags } else { Flags::NONE };
        let depth_tests = Stages::EARLY_FRAGMENT_TESTS | Stages::LATE_FRAGMENT_TESTS;
        let (stages, access) = match self {
            Self::Sampled(stages) => (stages, Flags::SHADER_SAMPLED_READ),
            Self::Uniform(stages) => (stages, Flags::UNIFORM_READ),
            Self::Storage { stages, reads, writes } => {
                (stages, only_if(reads, Flags::SHADER_STORAGE_READ) | only_if(writes, Flags::SHADER_STORAGE_WRITE))
            }
            Self::Vertices => (Stages::VERTEX_ATTRIBUTE_INPUT, Flags::VERTEX_ATTRIBUTE_READ),
            Self::Indirect => (Stages::DRAW_INDIRECT, Flags::INDIRECT_COMMAND_READ),
            Self::Color => (
                Stages::COLOR_ATTACHMENT_OUTPUT,
                Flags::COLOR_ATTACHMENT_WRITE | only_if(loads, Flags::COLOR_ATTACHMENT_READ),
            ),
            Self::DepthWrite => {
                (depth_tests, Flags::DEPTH_STENCIL_ATTACHMENT_READ | Flags::DEPTH_STENCIL_ATTACHMENT_WRITE)
            }
            Self::DepthTest => (depth_tests, Flags::DEPTH_STENCIL_ATTACHMENT_READ),
            Self::CopySource => (Stages::COPY, Flags::TRANSFER_READ),
            Self::CopyTarget => (Stages::COPY, Flags::TRANSFER_WRITE),
            Self::Clear => (Stages::CLEAR, Flags::TRANSFER_WRITE),
        };
        Scope { stages, access }
    }

    pub fn usage(self) -> Usage {
        use vk::{BufferUsageFlags as B, ImageUsageFlags as I};
        let (image, buffer) = match self {
            Self::Sampled(_) => (I::SAMPLED, B::empty()),
            Self::Uniform(_) => (I::empty(), B::UNIFORM_BUFFER),
            Self::Storage { .. } => (I::STORAGE, B::STORAGE_BUFFER),
            Self::Vertices => (I::empty(), B::VERTEX_BUFFER),
            Self::Indirect => (I::empty(), B::INDIRECT_BUFFER),
            Self::Color => (I::COLOR_ATTACHMENT, B::empty()),
            Self::DepthWrite | Self::DepthTest => (I::DEPTH_STENCIL_ATTACHMENT, B::empty()),
            Self::CopySource => (I::TRANSFER_SRC, B::TRANSFER_SRC),
            Self::CopyTarget | Self::Clear => (I::TRANSFER_DST, B::TRANSFER_DST),
        };
        Usage { image, buffer }
    }
}

/// The usage flags that a resource needs; only the half that fits its kind means anything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Usage {
    pub image: vk::ImageUsageFlags,
    pub buffer: vk::BufferUsageFlags,
}

pub(super) fn pipeline_stages(shader_stages: vk::ShaderStageFlags) -> Stages {
    use vk::ShaderStageFlags as Shader;
    [
        (Shader::VERTEX, Stages::VERTEX_SHADER),
        (Shader::TESSELLATION_CONTROL, Stages::TESSELLATION_CONTROL_SHADER),
        (Shader::TESSELLATION_EVALUATION, Stages::TESSELLATION_EVALUATION_SHADER),
        (Shader::FRAGMENT, Stages::FRAGMENT_SHADER),
        (Shader::COMPUTE, Stages::COMPUTE_SHADER),
    ]
    .iter()
    .filter(|(shader, _)| shader_stages.contains(*shader))
    .fold(Stages::NONE, |all, (_, stage)| all | *stage)
}

/// A barrier's two sides and its change of layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Transition {
    pub before: Scope,
    pub after: Scope,
    pub old_layout: ImageLayout,
    pub new_layout: ImageLayout,
}

/// What has happened to one cell since it was last written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct State {
    layout: ImageLayout,
    /// The last write. A layout transition is one too, and is stood in for by the stages that waited on it.
    writer: Scope,
    /// The reads that the last write has been made visible to.
    readers: Vec<Scope>,
}

impl State {
    /// A cell with no contents whose memory is busy until `earlier` has happened.
    pub fn undefined_after(earlier: Scope) -> Self {
        Self { writer: earlier, ..Self::default() }
    }

    /// What must finish before the cell is written. Readers have waited for the writer, so they stand for it.
    pub fn outstanding(&self) -> Scope {
        let stages = self.readers.iter().fold(Stages::NONE, |all, reader| all | reader.stages);
        if self.readers.is_empty() { self.writer } else { Scope { stages, access: Flags::NONE } }
    }

    /// Moves on to `need`, and returns the barrier that must come first, if any.
    pub fn advance(&mut self, need: Need) -> Option<Transition> {
        let scope = need.scopes.iter().fold(Scope::default(), |all, one| all | *one);
        let written = scope.access & WRITES;
        let changes_layout = need.layout != self.layout;
        let old_layout = if need.discards && changes_layout { ImageLayout::UNDEFINED } else { self.layout };
        let before = if changes_layout || !written.is_empty() {
            let outstanding = self.outstanding();
            let readers = if written.is_empty() { vec![scope] } else { Vec::new() };
            *self = Self { layout: need.layout, writer: Scope { stages: scope.stages, access: written }, readers };
            outstanding
        } else if need.scopes.iter().all(|read| self.is_visible_to(*read)) {
            return None;
        } else {
            self.readers.push(scope);
            self.writer
        };
        (changes_layout || !before.stages.is_empty()).then_some(Transition {
            before,
            after: scope,
            old_layout,
            new_layout: need.layout,
        })
    }

    fn is_visible_to(&self, read: Scope) -> bool {
        let alike = self.readers.iter().filter(|reader| reader.access.contains(read.access));
        alike.fold(Stages::NONE, |all, reader| all | reader.stages).contains(read.stages)
    }
}
