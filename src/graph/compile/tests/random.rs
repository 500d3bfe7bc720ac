//! Property tests: random graphs, compiled for several frames in a row and replayed by the hazard checker.

use fastrand::Rng;
use proptest::{prelude::*, test_runner::RngSeed};

use super::{hazards::Checker, *};

const FRAMES: usize = 3;

fn random_resource(rng: &mut Rng, index: usize) -> Resource {
    let format = if rng.u8(..4) == 0 { Format::D32_SFLOAT } else { Format::R8G8B8A8_UNORM };
    let (mips, layers) = if rng.bool() { (1, 1) } else { (rng.u32(1..4), rng.u32(1..3)) };
    let kind = match rng.u8(..3) {
        0 => Kind::Buffer { size: rng.u64(4..40_000) },
        _ => Kind::Image(ImageDesc::new(UVec2::splat(rng.u32(8..100)), format).with_mips(mips).with_layers(layers)),
    };
    let origin =
        if rng.u8(..6) == 0 { Origin::Kept(vec![State::default(); kind.cell_count()]) } else { Origin::Transient };
    Resource { name: format!("resource {index}").into(), kind, origin }
}

fn random_use(rng: &mut Rng, shape: &Shape, resource: usize) -> Use {
    let shaders = [
        Stages::VERTEX_SHADER,
        Stages::FRAGMENT_SHADER,
        Stages::COMPUTE_SHADER,
        Stages::VERTEX_SHADER | Stages::FRAGMENT_SHADER,
    ];
    let stages = rng.choice(shaders).unwrap();
    let storage = |reads, writes| Access::Storage { stages, reads, writes };
    let (needed, preserved, discarded) = (Contents::Needed, Contents::Preserved, Contents::Discarded);
    let mut choices = vec![(Access::CopySource, needed), (Access::Clear, discarded)];
    let storages = [(storage(true, false), needed), (storage(false, true), preserved), (storage(true, true), needed)];
    let kind = shape.resources[resource].kind;
    match kind {
        Kind::Buffer { .. } => {
            choices.extend([Access::Uniform(stages), Access::Vertices, Access::Indirect].map(|it| (it, needed)));
            choices.extend(storages);
        }
        Kind::Image(desc) if desc.is_depth() => choices.extend([
            (Access::Sampled(stages), needed),
            (Access::DepthTest, needed),
            (Access::DepthWrite, needed),
            (Access::DepthWrite, discarded),
        ]),
        Kind::Image(_) => {
            choices.extend([needed, preserved, discarded].map(|contents| (Access::Color, contents)));
            choices.extend([(Access::Sampled(stages), needed); 3].iter().chain(&storages));
        }
    }
    let (access, contents) = rng.choice(choices).unwrap();
    let is_attachment = matches!(access, Access::Color | Access::DepthWrite | Access::DepthTest);
    let mut some_of = |count: u32| {
        let start = rng.u32(..count);
        start..if is_attachment { start + 1 } else { rng.u32(start + 1..=count) }
    };
    let part = Subresources { mips: some_of(kind.whole().mips.end), layers: some_of(kind.whole().layers.end) };
    Use { resource, part, access, contents }
}

/// Adds `used` to the last pass unless that would be a misuse.
fn try_use(shape: &mut Shape, used: Use) {
    shape.passes.last_mut().unwrap().uses.push(used);
    if check::check(shape).is_err() {
        shape.passes.last_mut().unwrap().uses.pop();
    }
}

fn random_shape(seed: u64) -> Shape {
    let rng = &mut Rng::with_seed(seed);
    let (resource_count, pass_count) = (rng.usize(2..12), rng.usize(2..20));
    let mut shape =
        Shape { resources: (0..resource_count).map(|index| random_resource(rng, index)).collect(), passes: Vec::new() };
    for index in 0..pass_count {
        shape.passes.push(PassShape {
            name: format!("pass {index}").into(),
            kind: PassKind::Graphics,
            uses: Vec::new(),
        });
        for _ in 0..rng.u8(2..7) {
            // Each stretch of the frame favours a few resources, so lifetimes end and memory gets shared.
            let resource = (index * resource_count / pass_count + rng.usize(..3)) % resource_count;
            let used = random_use(rng, &shape, resource);
            try_use(&mut shape, used);
        }
        if rng.u8(..3) == 0 || index == pass_count - 1 {
            let result = shape.add("result", Kind::Buffer { size: 0 }, Origin::Readback);
            try_use(&mut shape, Use { access: Access::CopyTarget, ..clears(result) });
        }
    }
    shape
}

/// Compiles and replays consecutive frames, letting `tamper` change the last plan first.
fn replay(mut shape: Shape, rules: MemoryRules, tamper: impl Fn(&mut Plan)) -> Result<Plan, String> {
    let mut checker = Checker::default();
    for frame in 1.. {
        let mut plan = compile(&shape, rules, measure).unwrap();
        if frame == FRAMES {
            tamper(&mut plan);
            return checker.replay(&shape, &plan).map(|()| plan);
        }
        checker.replay(&shape, &plan)?;
        for (resource, states) in shape.resources.iter_mut().zip(plan.final_states) {
            if let Origin::Kept(kept) = &mut resource.origin {
                *kept = states;
            }
        }
    }
    unreachable!()
}

/// Clears kept resources at the top of the frame, as the first frame that uses one does, or only some of the time.
fn with_kept_cleared(mut shape: Shape, seed: u64) -> Shape {
    let kept = shape.resources.iter().enumerate().filter(|(_, it)| matches!(it.origin, Origin::Kept(_)));
    let uses = kept.map(|(index, it)| Use { part: it.kind.whole(), access: Access::Clear, ..clears(index) }).collect();
    if seed.is_multiple_of(2) {
        shape.passes.insert(0, PassShape { name: "init".into(), kind: PassKind::Transfer, uses });
    }
    shape
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn plans_of_random_graphs_have_no_hazard_and_lose_nothing(seed: u64, aliasing: bool) {
        let shape = with_kept_cleared(random_shape(seed), seed);
        let plan = replay(shape.clone(), MemoryRules { aliasing, ..RULES }, |_| ()).map_err(TestCaseError::fail)?;
        for placement in &plan.memory.placements {
            let needs = measure(&shape.resources[placement.resource], Usage::default()).unwrap();
            let heap = plan.memory.heaps[placement.heap];
            prop_assert!(placement.bytes.start % needs.alignment == 0 && heap.alignment % needs.alignment == 0);
            prop_assert!(placement.bytes.start + needs.size <= placement.bytes.end && placement.bytes.end <= heap.size);
            prop_assert!(heap.memory_types != 0 && heap.memory_types & !needs.memory_types == 0);
        }
    }
}

proptest! {
    #![proptest_config(config(60))]

    /// Shows both that the checker can fail and that the compiler flushes nothing twice.
    #[test]
    fn removing_any_barrier_that_follows_a_write_is_a_hazard(seed: u64) {
        let (shape, rules) = (random_shape(seed), MemoryRules { aliasing: false, ..RULES });
        let plan = replay(shape.clone(), rules, |_| ()).map_err(TestCaseError::fail)?;
        for (step, barriers) in plan.steps.iter().map(|step| &step.barriers).enumerate() {
            for (index, barrier) in barriers.iter().enumerate().filter(|(_, it)| !it.transition.before.access.is_empty()) {
                let outcome = replay(shape.clone(), rules, |plan| _ = plan.steps[step].barriers.remove(index));
                prop_assert!(outcome.is_err(), "{barrier:?} before step {step} was not needed");
            }
        }
    }
}

#[test]
fn the_random_graphs_alias_cull_and_need_their_global_barriers() {
    let (mut aliased, mut culled, mut caught) = (0, 0, 0);
    for seed in 0..100 {
        let plan = random_shape(seed).plan();
        aliased += usize::from(plan.memory.allocated_bytes() < plan.memory.requested_bytes());
        culled += usize::from(!plan.culled.is_empty());
        let localise = |plan: &mut Plan| {
            plan.steps.iter_mut().flat_map(|step| &mut step.barriers).for_each(|it| it.is_aliasing = false)
        };
        caught += usize::from(replay(random_shape(seed), RULES, localise).is_err());
    }
    assert!(aliased > 30 && culled > 30 && caught > 10, "{aliased} aliased, {culled} culled, {caught} caught");
}
