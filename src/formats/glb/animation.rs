//! Clips.

use std::collections::{BTreeMap, HashMap};

use glam::Vec4;
use serde_json::json;

use super::output::Output;
use crate::scene::{Channel, Interpolation, Model, Property};

/// `morphed` has the written nodes that take each node's morph weights. A clip that moves nothing is left out.
pub(super) fn write(out: &mut Output, model: &Model, morphed: &[Vec<usize>]) -> Result<(), String> {
    // Channels often share their keys.
    let (mut inputs, mut outputs) = (HashMap::new(), HashMap::new());
    for clip in &model.clips {
        // Of two channels with one target, the later counts.
        let mut targets = BTreeMap::new();
        for channel in &clip.channels {
            let Some(node) = model.nodes.get(channel.node) else { continue };
            let own = if node.matrix.is_none() { std::slice::from_ref(&channel.node) } else { &[] };
            let (path, width, count, nodes) = match channel.property {
                Property::Translation => ("translation", 3, 1, own),
                Property::Rotation => ("rotation", 4, 1, own),
                Property::Scale => ("scale", 3, 1, own),
                Property::MorphWeights => ("weights", 1, node.morph_weights.len(), &morphed[channel.node][..]),
            };
            if !channel.times.is_empty() && channel.values.len() == channel.times.len() * parts(channel) * width * count
            {
                targets.extend(nodes.iter().map(|node| ((*node, path), (channel, width))));
            }
        }
        let (mut samplers, mut channels) = (Vec::new(), Vec::new());
        for ((node, path), (channel, width)) in targets {
            let fail = |problem| format!("the clip {:?}: {problem}", clip.name);
            let (input_key, output_key) = (channel.times.as_ptr(), (channel.values.as_ptr(), width));
            let input = inputs.get(&input_key).copied().map_or_else(|| out.bounded(&times(channel), 1, None), Ok);
            let output =
                outputs.get(&output_key).copied().map_or_else(|| out.floats(&values(channel), width, None), Ok);
            let input = *inputs.entry(input_key).or_insert(input.map_err(fail)?);
            let output = *outputs.entry(output_key).or_insert(output.map_err(fail)?);
            let interpolation = match channel.interpolation {
                Interpolation::Step => "STEP",
                Interpolation::Linear => "LINEAR",
                Interpolation::CubicSpline => "CUBICSPLINE",
            };
            channels.push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
            samplers.push(json!({ "input": input, "output": output, "interpolation": interpolation }));
        }
        if !channels.is_empty() {
            out.push("animations", json!({ "name": clip.name, "samplers": samplers, "channels": channels }));
        }
    }
    Ok(())
}

/// How many values make a key.
fn parts(channel: &Channel) -> usize {
    if channel.interpolation == Interpolation::CubicSpline { 3 } else { 1 }
}

/// They must rise strictly, from zero at the least.
fn times(channel: &Channel) -> Vec<f32> {
    let mut least = 0.0_f32;
    let next = |time: &f32| {
        let time = time.max(least);
        least = time.next_up().max(f32::MIN_POSITIVE);
        time
    };
    channel.times.iter().map(next).collect()
}

/// Rotations must be of unit length, which quantized ones are not quite.
fn values(channel: &Channel) -> Vec<f32> {
    let mut values = channel.values.to_vec();
    if channel.property == Property::Rotation {
        for value in values.as_chunks_mut::<4>().0.iter_mut().skip(parts(channel) / 2).step_by(parts(channel)) {
            *value = Vec4::from(*value).normalize_or(Vec4::W).into();
        }
    }
    values
}
