//! Animations.

use std::{collections::HashMap, sync::Arc};

use gltf_json::{accessor::Type, animation, validation::Checked};

use super::{accessor::Accessor, buffers::Buffers, document::Document};
use crate::{
    formats::Error,
    scene::{Channel, Clip, Interpolation, Node, Property},
};

struct Reader<'a> {
    document: &'a Document<'a>,
    buffers: &'a Buffers,
    nodes: &'a [Node],
    /// Channels often share their keys. By accessor and by the components to an element.
    known: HashMap<(usize, usize), Arc<[f32]>>,
}

pub(super) fn read(document: &Document, buffers: &Buffers, nodes: &[Node]) -> Result<Vec<Clip>, Error> {
    let (mut reader, mut clips) = (Reader { document, buffers, nodes, known: HashMap::new() }, Vec::new());
    for (index, json) in document.root.animations.iter().enumerate() {
        let (at, mut channels) = (format!("animations[{index}]"), Vec::new());
        for number in 0..json.channels.len() {
            channels.extend(reader.channel(json, &at, number)?);
        }
        let seconds = channels.iter().filter_map(|it| it.times.last()).fold(0.0, |most, last| last.max(most));
        clips.push(Clip { name: json.name.clone().unwrap_or_default(), seconds, channels });
    }
    Ok(clips)
}

impl Reader<'_> {
    /// None if it moves nothing that a node has.
    fn channel(&mut self, clip: &gltf_json::Animation, at: &str, number: usize) -> Result<Option<Channel>, Error> {
        let (document, json, here) = (self.document, &clip.channels[number], format!("{at}.channels[{number}]"));
        let Checked::Valid(path) = json.target.path else {
            document.warn(at, "animates more than nodes' transforms and morph weights; the rest is left out");
            return Ok(None);
        };
        let node = json.target.node.value();
        let targets = document.get(self.nodes, node, format_args!("{here}.target.node"))?.morph_weights.len();
        let (property, kind, width) = match path {
            animation::Property::Translation => (Property::Translation, Type::Vec3, 3),
            animation::Property::Rotation => (Property::Rotation, Type::Vec4, 4),
            animation::Property::Scale => (Property::Scale, Type::Vec3, 3),
            animation::Property::MorphTargetWeights if targets == 0 => return Ok(None),
            animation::Property::MorphTargetWeights => (Property::MorphWeights, Type::Scalar, targets),
        };
        let sampler = document.get(&clip.samplers, json.sampler.value(), format_args!("{here}.sampler"))?;
        let at = format!("{at}.samplers[{}]", json.sampler.value());
        let (interpolation, parts) = match document.known(sampler.interpolation, format_args!("{at}.interpolation"))? {
            animation::Interpolation::Step => (Interpolation::Step, 1),
            animation::Interpolation::Linear => (Interpolation::Linear, 1),
            animation::Interpolation::CubicSpline => (Interpolation::CubicSpline, 3),
        };
        let times = self.floats(sampler.input.value(), Type::Scalar, &format!("{at}.input"))?;
        document.ensure(times.is_sorted(), format_args!("{at}.input"), "its times are not in rising order")?;
        let values = self.floats(sampler.output.value(), kind, &format!("{at}.output"))?;
        let (found, wanted) = (values.len(), times.len() * parts * width);
        let problem = format_args!("has {found} numbers, and its {} keys need {wanted}", times.len());
        document.ensure(found == wanted, format_args!("{at}.output"), problem)?;
        Ok(Some(Channel { node, property, interpolation, times, values }))
    }

    fn floats(&mut self, index: usize, kind: Type, at: &str) -> Result<Arc<[f32]>, Error> {
        let key = (index, kind.multiplicity());
        if !self.known.contains_key(&key) {
            let accessor = Accessor::new(self.document, self.buffers, index, &[kind], at)?;
            let floats = match kind {
                Type::Vec3 => accessor.read::<3, _>(None, |it| it)?.into_flattened(),
                Type::Vec4 => accessor.read::<4, _>(None, |it| it)?.into_flattened(),
                _ => accessor.read(None, |[it]| it)?,
            };
            self.known.insert(key, floats.into());
        }
        Ok(self.known[&key].clone())
    }
}
