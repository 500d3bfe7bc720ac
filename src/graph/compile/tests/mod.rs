//! The compiler needs no device, and neither do its tests.

mod hazards;
mod random;

use ash::vk::{
    AccessFlags2 as Flags, AttachmentLoadOp as Load, AttachmentStoreOp as Store, PipelineStageFlags2 as Stages,
};
use glam::UVec2;

use super::*;
use crate::{
    gpu::{Format, ImageDesc},
    graph::{
        access::{Access, Scope},
        shape::{Kind, Origin, PassKind, PassShape, Use},
    },
};

const RULES: MemoryRules = MemoryRules { aliasing: true, granularity: 1024 };
const FRAGMENT: Access = Access::Sampled(Stages::FRAGMENT_SHADER);
const COMPUTE: Access = Access::Sampled(Stages::COMPUTE_SHADER);

/// Sized like a discrete GPU's resources, where buffers and depth images may need memory types of their own.
fn measure(resource: &Resource, _: Usage) -> Result<Requirements, Error> {
    Ok(match resource.kind {
        Kind::Image(desc) => Requirements {
            size: u64::from(desc.size.element_product() * desc.layers * 4),
            alignment: 4096,
            memory_types: if desc.is_depth() { 0b001 } else { 0b011 },
        },
        Kind::Buffer { size } => Requirements { size, alignment: 256, memory_types: 0b110 },
    })
}

fn color(mips: u32, layers: u32) -> Kind {
    Kind::Image(ImageDesc::new(UVec2::splat(64), Format::R8G8B8A8_UNORM).with_mips(mips).with_layers(layers))
}

impl Shape {
    fn add(&mut self, name: &'static str, kind: Kind, origin: Origin) -> usize {
        self.resources.push(Resource { name: name.into(), kind, origin });
        self.resources.len() - 1
    }

    fn transients<const N: usize>(&mut self, names: [&'static str; N]) -> [usize; N] {
        names.map(|name| self.add(name, color(1, 1), Origin::Transient))
    }

    fn pass(&mut self, name: &'static str, uses: &[Use]) {
        self.passes.push(PassShape { name: name.into(), kind: PassKind::Graphics, uses: uses.to_vec() });
    }

    /// Ends the frame with a pass that draws to the window.
    fn show(&mut self, reads: &[Use]) {
        let window = self.add("window", color(1, 1), Origin::Swapchain);
        self.pass("show", &[reads, &[draws(window)]].concat());
    }

    fn plan(&self) -> Plan {
        compile(self, RULES, measure).unwrap()
    }

    fn error(&self) -> String {
        compile(self, RULES, measure).unwrap_err().to_string()
    }
}

fn reads(resource: usize, access: Access) -> Use {
    Use { resource, part: Subresources::SINGLE, access, contents: Contents::Needed }
}

fn draws(resource: usize) -> Use {
    Use { contents: Contents::Preserved, ..reads(resource, Access::Color) }
}

fn clears(resource: usize) -> Use {
    Use { contents: Contents::Discarded, ..draws(resource) }
}

fn barriers_on(step: &Step, resource: usize) -> Vec<&Barrier> {
    step.barriers.iter().filter(|barrier| barrier.resource == resource).collect()
}

#[test]
fn passes_that_feed_nothing_are_culled_with_their_whole_chain() {
    let mut shape = Shape::default();
    let [unused, also_unused, shown] = shape.transients(["unused", "also unused", "shown"]);
    shape.pass("feeds only the dead end", &[draws(unused)]);
    shape.pass("dead end", &[reads(unused, FRAGMENT), draws(also_unused)]);
    shape.pass("painted over", &[draws(shown)]);
    shape.pass("paints", &[clears(shown)]);
    shape.show(&[reads(shown, FRAGMENT)]);
    let plan = shape.plan();
    assert_eq!(plan.culled, [0, 1, 2]);
    assert_eq!(plan.memory.placements.len(), 1);
}

#[test]
fn attachments_are_loaded_and_stored_only_when_someone_cares() {
    let mut shape = Shape::default();
    let [image, scratch] = shape.transients(["image", "scratch"]);
    shape.pass("first", &[draws(image), clears(scratch)]);
    shape.pass("second", &[draws(image)]);
    shape.show(&[reads(image, FRAGMENT)]);
    let plan = shape.plan();
    let operations = |step: usize| plan.steps[step].operations.iter().map(|it| (it.load, it.store)).collect::<Vec<_>>();
    assert_eq!(operations(0), [(Load::DONT_CARE, Store::STORE), (Load::CLEAR, Store::DONT_CARE)]);
    assert_eq!(operations(1), [(Load::LOAD, Store::STORE)]);
    assert_eq!(plan.usages[image].image, vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::SAMPLED);
    assert_eq!(plan.usages[scratch].image, vk::ImageUsageFlags::COLOR_ATTACHMENT);
}

#[test]
fn a_read_gets_the_narrowest_barrier_and_none_once_it_is_visible() {
    let mut shape = Shape::default();
    let [image, a, b, c] = shape.transients(["image", "a", "b", "c"]);
    shape.pass("paint", &[draws(image)]);
    shape.pass("first read", &[reads(image, FRAGMENT), draws(a)]);
    shape.pass("same stage", &[reads(image, FRAGMENT), draws(b)]);
    shape.pass("new stage", &[reads(image, COMPUTE), draws(c)]);
    shape.show(&[a, b, c, image].map(|it| reads(it, FRAGMENT)));
    let plan = shape.plan();
    let counts: Vec<_> = plan.steps.iter().map(|step| barriers_on(step, image).len()).collect();
    assert_eq!(counts, [1, 1, 0, 1, 0]);
    let expected = Transition {
        before: Scope { stages: Stages::COLOR_ATTACHMENT_OUTPUT, access: Flags::COLOR_ATTACHMENT_WRITE },
        after: Scope { stages: Stages::FRAGMENT_SHADER, access: Flags::SHADER_SAMPLED_READ },
        old_layout: vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
        new_layout: vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
    };
    assert_eq!(barriers_on(&plan.steps[1], image)[0].transition, expected);
}

#[test]
fn barriers_cover_only_the_mips_used_and_join_across_layers() {
    let mut shape = Shape::default();
    let chain = shape.add("chain", color(2, 1), Origin::Transient);
    let layers = shape.add("layers", color(1, 3), Origin::Transient);
    let at = |used: Use, mips, layers| Use { part: Subresources { mips, layers }, ..used };
    shape.pass("top", &[at(draws(chain), 0..1, 0..1)]);
    shape.pass("down", &[at(reads(chain, FRAGMENT), 0..1, 0..1), at(draws(chain), 1..2, 0..1)]);
    (0..3).for_each(|layer| shape.pass("layer", &[at(draws(layers), 0..1, layer..layer + 1)]));
    shape.show(&[at(reads(chain, FRAGMENT), 0..2, 0..1), at(reads(layers, FRAGMENT), 0..1, 0..3)]);
    let plan = shape.plan();
    let parts = |resource| barriers_on(&plan.steps[5], resource).iter().map(|it| it.part.clone()).collect::<Vec<_>>();
    assert_eq!(parts(chain), [Subresources { mips: 1..2, layers: 0..1 }]);
    assert_eq!(parts(layers), [Subresources { mips: 0..1, layers: 0..3 }]);
}

#[test]
fn a_chain_of_four_images_takes_the_memory_of_two() {
    let mut shape = Shape::default();
    let images = shape.transients(["a", "b", "c", "d"]);
    shape.pass("start", &[draws(images[0])]);
    images.windows(2).for_each(|pair| shape.pass("next", &[reads(pair[0], FRAGMENT), draws(pair[1])]));
    shape.show(&[reads(images[3], FRAGMENT)]);
    let bytes = 64 * 64 * 4;
    let plan = shape.plan();
    assert_eq!((plan.memory.requested_bytes(), plan.memory.allocated_bytes()), (4 * bytes, 2 * bytes));
    // The third takes over from the first, which the second's fragment shader was reading.
    assert_eq!(barriers_on(&plan.steps[2], images[2])[0].transition.before.stages, Stages::FRAGMENT_SHADER);
    let apart = compile(&shape, MemoryRules { aliasing: false, ..RULES }, measure).unwrap();
    assert_eq!(apart.memory.allocated_bytes(), 4 * bytes);
}

#[test]
fn the_window_is_written_after_its_acquire_and_left_presentable() {
    let mut shape = Shape::default();
    shape.show(&[]);
    let plan = shape.plan();
    assert_eq!(plan.steps[0].barriers[0].transition.before.stages, Stages::COLOR_ATTACHMENT_OUTPUT);
    assert_eq!(plan.closing_barriers[0].transition.new_layout, vk::ImageLayout::PRESENT_SRC_KHR);
}

#[test]
fn misuses_name_the_pass_and_the_resource() {
    let mut shape = Shape::default();
    let chain = shape.add("chain", color(2, 1), Origin::Transient);
    shape.pass("top", &[draws(chain)]);
    shape.show(&[Use { part: Subresources { mips: 0..2, layers: 0..1 }, ..reads(chain, FRAGMENT) }]);
    assert_eq!(shape.error(), "pass `show`: `chain[mip 1]` is read before any pass has written it");

    shape.passes[1].uses = vec![reads(chain, FRAGMENT), draws(chain)];
    assert_eq!(shape.error(), "pass `show`: `chain[mip 0]` is used twice in ways that one pass cannot combine");

    shape.resources[chain].origin = Origin::Constant;
    assert_eq!(shape.error(), "pass `top`: `chain[mip 0]` is read-only, but the pass writes it");
}
