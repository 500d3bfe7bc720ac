//! Draws objects into a shadow map.

use glam::{Mat4, UVec2};

use super::{batches::FOLIAGE_BITS, instance::Instance};
use crate::{
    gpu::shaders,
    graph::{Buffer, Draw, Graph, Graphics, Image, Pass},
    render::view::View,
    shader_struct,
};

shader_struct! {
    struct Placing { clip_from_world: Mat4 }
}

pub(in crate::render) struct Casters {
    instances: Buffer<Instance>,
    solids: Vec<Draw>,
    /// What sways or is cut out, and so needs more than positions. None if the scene has no such thing.
    foliage: Option<Vec<Draw>>,
}

impl Casters {
    pub(super) fn new(instances: &Buffer<Instance>, draws: Vec<Draw>, has_foliage: bool) -> Self {
        let draws = draws.into_iter().map(|draw| Draw { variant: draw.variant & FOLIAGE_BITS, ..draw });
        let (solids, foliage) = draws.partition(|draw| draw.variant == 0);
        Self { instances: instances.clone(), solids, foliage: has_foliage.then_some(foliage) }
    }

    /// With an `area` it is a cascade, which clamps what lies before its near plane.
    pub fn draw(
        &self,
        graph: &mut Graph,
        name: &str,
        (map, layer): (&mut Image, u32),
        clip_from_world: Mat4,
        view: &View,
        area: Option<[UVec2; 2]>,
    ) {
        graph
            .graphics(name.to_owned(), &[&shaders::SHADOWS_VERT])
            .cleared_depth(map.layer_mut(layer))
            .with(|pass| self.place(pass, clip_from_world, area))
            .draw(self.solids.iter().cloned());
        if let Some(foliage) = &self.foliage {
            graph
                .graphics(
                    format!("{name}.foliage"),
                    &[&shaders::OBJECTS_FOLIAGE_SHADOW_VERT, &shaders::OBJECTS_FOLIAGE_SHADOW_FRAG],
                )
                .read("view", &view.data)
                .depth(map.layer_mut(layer))
                .with(|pass| self.place(pass, clip_from_world, area))
                .draw(foliage.iter().cloned());
        }
    }

    fn place<'g>(
        &self,
        pass: Pass<'g, Graphics>,
        clip_from_world: Mat4,
        area: Option<[UVec2; 2]>,
    ) -> Pass<'g, Graphics> {
        let pass = pass.instances(&self.instances).constants(&Placing { clip_from_world });
        match area {
            Some([min, max]) => pass.clamp_depth().area(min, max),
            None => pass,
        }
    }
}
