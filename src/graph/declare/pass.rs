//! Declaring a pass that runs shaders: what it binds, checked against their reflection.

use super::{Graph, Groups, Source, Target, Work, handle::Content};
use crate::{
    gpu::{Binding, BindingKind, Layout, PASS_SET, PipelineKey, Pipelines, Program, Sampler, Shader, ShaderData},
    graph::{
        Error, Name,
        access::{Access, pipeline_stages},
        shape::{Contents, PassKind, PassShape},
    },
};

/// A pass being declared. It joins the frame when it is dispatched or drawn.
#[must_use = "a pass does nothing until it is dispatched or drawn"]
pub struct Pass<'g, K> {
    pub(super) graph: &'g mut Graph,
    pub(super) shape: PassShape,
    pub(super) shading: Shading,
    pub(super) kind: K,
    skips_unused: bool,
}

/// Marks a [`Pass`] as a compute pass.
pub struct Compute(());

/// A pass's pipeline and what it feeds the shaders.
#[derive(Default)]
pub(in crate::graph) struct Shading {
    pub pipeline: PipelineKey,
    pub bound: Vec<Bound>,
    pub constants: Vec<u8>,
}

pub(in crate::graph) struct Bound {
    pub slot: u32,
    pub kind: BindingKind,
    pub is_array_image: bool,
    pub sampler: Sampler,
    /// An index into the pass's uses.
    pub used: usize,
}

impl Graph {
    /// Begins a compute pass.
    pub fn compute(&mut self, name: impl Into<Name>, shader: &Shader) -> Pass<'_, Compute> {
        self.begin(name.into(), PassKind::Compute, &[shader], Compute(()))
    }

    pub(super) fn begin<K>(&mut self, name: Name, pass_kind: PassKind, shaders: &[&Shader], kind: K) -> Pass<'_, K> {
        let mut shading = Shading::default();
        match Program::link(shaders, pass_kind == PassKind::Compute) {
            Ok(program) => shading.pipeline.program = program,
            Err(cause) => self.fail(Error::Pass { pass: name.to_string(), cause }),
        }
        // Room for every binding and a few attachments, since growing these is much of a pass's cost.
        let room = shading.pipeline.program.declarations().count();
        shading.bound.reserve(room);
        Pass {
            graph: self,
            shape: PassShape { name, kind: pass_kind, uses: Vec::with_capacity(room + 4) },
            shading,
            kind,
            skips_unused: false,
        }
    }
}

impl Pass<'_, Compute> {
    /// Runs at least `threads` invocations along each axis, in as many workgroups as that takes.
    pub fn dispatch(mut self, threads: [u32; 3]) {
        self.check_complete();
        let workgroup = self.shading.pipeline.program.workgroup();
        let groups = Groups::Given(std::array::from_fn(|axis| threads[axis].div_ceil(workgroup[axis])));
        self.graph.add_pass(self.shape, Work::Dispatch { shading: self.shading, groups });
    }
}

impl<K> Pass<'_, K> {
    /// Binds a buffer or an image that the shaders only read. A sampled image is not filtered.
    pub fn read(self, binding: &str, source: impl Into<Source>) -> Self {
        self.sample(binding, source, Sampler::Nearest)
    }

    /// Binds an image that the shaders sample through `sampler`.
    pub fn sample(mut self, binding: &str, source: impl Into<Source>, sampler: Sampler) -> Self {
        let source = source.into();
        if let Some((mut bound, access)) = self.fit(binding, &source, false)
            && let Some(used) = self.graph.add_use(&mut self.shape, &source, access, Contents::Needed)
        {
            (bound.used, bound.sampler) = (used, sampler);
            self.shading.bound.push(bound);
        }
        self
    }

    /// Binds a storage buffer or image that the shaders write. Unless they declare it `writeonly`,
    /// an earlier pass must have written it.
    pub fn write<'a>(mut self, binding: &str, target: impl Into<Target<'a>>) -> Self {
        let target = target.into();
        if let Some((bound, access)) = self.fit(binding, &target.source, true) {
            let contents = if matches!(access, Access::Storage { reads: true, .. }) {
                Contents::Needed
            } else {
                Contents::Preserved
            };
            let used = self.graph.add_write(&mut self.shape, target, access, contents);
            self.shading.bound.extend(used.map(|used| Bound { used, ..bound }));
        }
        self
    }

    /// Sets the push constants.
    pub fn constants<T: ShaderData>(mut self, constants: &T) -> Self {
        let program = &self.shading.pipeline.program;
        let problem = match program.constants().find_map(|block| block.mismatch(Layout::of::<T>())) {
            Some(mismatch) => Some(format!("does not match the push constants: {mismatch}")),
            None if program.constants().next().is_none() => Some("is given, but no shader has push constants".into()),
            None => (size_of::<T>() > Pipelines::MAX_CONSTANT_BYTES)
                .then(|| "is over the 128 bytes that every device takes".into()),
        };
        // Without any padding at its end.
        self.shading.constants = bytemuck::bytes_of(constants).iter().copied().take(program.constant_bytes()).collect();
        if let Some(problem) = problem {
            self.misuse(std::any::type_name::<T>(), problem);
        }
        self
    }

    /// Sets a `bool` or `uint` specialization constant. Each combination is a pipeline of its own.
    #[doc(alias = "specialization constant")]
    pub fn specialize(mut self, name: &str, value: impl Into<u32>) -> Self {
        match self.shading.pipeline.program.specialization_id(name) {
            Some(id) => {
                self.shading.pipeline.specialization.retain(|constant| constant.0 != id);
                self.shading.pipeline.specialization.push((id, value.into()));
            }
            None if self.skips_unused => {}
            None => self.misuse(name, "is not a specialization constant of its shaders"),
        }
        self
    }

    /// The earlier name of [`Self::specialize`].
    #[deprecated = "it is called `specialize`"]
    pub fn switch(self, name: &str, value: impl Into<u32>) -> Self {
        self.specialize(name, value)
    }

    /// Like [`Self::with`], but skips each binding and specialization constant that the shaders do not use. That suits
    /// the bindings of a shared include, of which a shader may use only part.
    pub fn with_optional(mut self, declare: impl FnOnce(Self) -> Self) -> Self {
        let before = std::mem::replace(&mut self.skips_unused, true);
        Self { skips_unused: before, ..declare(self) }
    }

    /// Applies `declare` without breaking the chain; for bindings that several passes share.
    pub fn with(self, declare: impl FnOnce(Self) -> Self) -> Self {
        declare(self)
    }

    pub(super) fn misuse(&mut self, subject: &str, problem: impl Into<String>) {
        self.graph.fail(Error::misuse(&self.shape.name, subject, problem));
    }

    /// Works out how the shaders access the binding called `name`, provided that `source` suits it.
    fn fit(&mut self, name: &str, source: &Source, writes: bool) -> Option<(Bound, Access)> {
        if self.skips_unused && self.shading.pipeline.program.declarations().all(|binding| binding.name != name) {
            return None;
        }
        let fitted = self.try_fit(name, source, writes);
        fitted.map_err(|why| self.misuse(&self.graph.label(source), format!("cannot be bound to `{name}`: {why}"))).ok()
    }

    fn try_fit(&self, name: &str, source: &Source, writes: bool) -> Result<(Bound, Access), String> {
        let declarations = self.shading.pipeline.program.declarations();
        let mut declarations = declarations.filter(|binding| binding.set == PASS_SET && binding.name == name);
        let binding = declarations.next().ok_or("its shaders use nothing of that name")?;
        let (stages, reads, shader_writes) = declarations
            .fold((binding.stages, binding.reads, binding.writes), |all, stage| {
                (all.0 | stage.stages, all.1 | stage.reads, all.2 | stage.writes)
            });
        let problem = match (writes, shader_writes) {
            _ if self.shading.bound.iter().any(|bound| bound.slot == binding.slot) => {
                Some("it is bound already".into())
            }
            (false, true) => Some("the shader may write it; use `write`, or declare it `readonly`".into()),
            (true, false) => Some("the shader only reads it; use `read`".into()),
            _ => mismatch(binding, source),
        };
        let bound = Bound {
            slot: binding.slot,
            kind: binding.kind,
            is_array_image: binding.is_array_image,
            sampler: Sampler::Nearest,
            used: 0,
        };
        if let Some(problem) = problem {
            return Err(problem);
        }
        let stages = pipeline_stages(stages);
        let access = match bound.kind {
            BindingKind::SampledImage | BindingKind::FetchedImage => Access::Sampled(stages),
            BindingKind::UniformBuffer => Access::Uniform(stages),
            BindingKind::StorageImage | BindingKind::StorageBuffer => Access::Storage { stages, reads, writes },
        };
        Ok((bound, access))
    }

    /// Finds anything that the shaders use and the pass has not supplied.
    pub(super) fn check_complete(&mut self) {
        let Shading { pipeline, bound, constants } = &self.shading;
        let is_unbound =
            |binding: &&Binding| binding.set == PASS_SET && bound.iter().all(|bound| bound.slot != binding.slot);
        let unbound = pipeline.program.declarations().find(is_unbound).map(|binding| binding.name.clone());
        let unset =
            (constants.is_empty() && pipeline.program.constants().next().is_some()).then(|| "push_constant".into());
        if let Some(name) = unbound.or(unset) {
            self.misuse(&name, "is used by its shaders, but nothing is bound to it");
        }
    }
}

fn mismatch(binding: &Binding, source: &Source) -> Option<String> {
    match (&binding.block, source.content) {
        (Some(block), Content::Buffer { element, .. }) => block.mismatch(element),
        (Some(_), Content::Image(_)) => Some("the shader expects a buffer".into()),
        (None, Content::Buffer { .. }) => Some("the shader expects an image".into()),
        (None, Content::Image(desc)) if desc.is_volume() != binding.is_volume => {
            Some(format!("the shader expects {}", if binding.is_volume { "a volume" } else { "a flat image" }))
        }
        (None, _) if source.part.layers.len() > 1 && !binding.is_array_image => {
            Some("the shader expects one layer".into())
        }
        (None, _) if source.part.mips.len() > 1 && binding.kind == BindingKind::StorageImage => {
            Some("a storage image is one mip level".into())
        }
        (None, _) => None,
    }
}
