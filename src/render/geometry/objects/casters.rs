//! Draws objects into a shadow map.

use glam::{Mat4, UVec2};

use super::{
    batches::Batch,
    culling::Picked,
    shading::{DrawGroup, Shading},
    streams::Streams,
    variant::{FOLIAGE, IS_CUT_OUT},
};
use crate::{
    gpu::{Blend, shaders},
    graph::{Draw, Graphics, Image, Pass},
    render::context::FrameContext,
    scene::SurfacePass,
    shader_struct,
};

shader_struct! {
    struct Placing { clip_from_world: Mat4 }
}

pub struct Casters {
    streams: Streams,
    solids: Vec<Draw>,
    /// What sways or is cut out, and so needs more than positions.
    foliage: Vec<DrawGroup>,
    glass: Vec<Draw>,
}

/// What draws a batch that needs more than positions. Its shading can change a shadow only by its holes.
fn shading_of(batch: &Batch) -> Option<&Shading> {
    match batch.draw.variant {
        variant if variant & IS_CUT_OUT != 0 => Some(&batch.shading),
        variant => (variant & FOLIAGE != 0).then_some(&Shading::Standard),
    }
}

impl Casters {
    pub(super) fn new<'a>(streams: &Streams, all: impl Iterator<Item = &'a Batch>, draws: Vec<Picked<'a>>) -> Self {
        let (mut solids, mut foliage) = (Vec::new(), Vec::new());
        for (batch, draw) in draws {
            match shading_of(batch) {
                None => solids.push(draw),
                Some(shading @ Shading::Standard) => {
                    foliage.push((shading, Draw { variant: draw.variant & FOLIAGE, ..draw }))
                }
                Some(shading) => foliage.push((shading, draw)),
            }
        }
        Self {
            streams: streams.clone(),
            solids,
            foliage: DrawGroup::sort(all.filter(|it| !it.is_translucent).filter_map(shading_of), foliage),
            glass: Vec::new(),
        }
    }

    pub(super) fn with_glass(self, draws: Vec<Picked<'_>>) -> Self {
        Self { glass: draws.into_iter().map(|(_, draw)| draw).collect(), ..self }
    }

    /// Draws what the glass in front of a cascade's opaque casters takes from the light.
    pub fn draw_glass(
        &self,
        cx: &mut FrameContext<'_>,
        opaque: &Image,
        map: &mut Image,
        layer: u32,
        clip_from_world: Mat4,
        area: [UVec2; 2],
    ) {
        cx.graph
            .graphics(format!("shadow.{layer}.glass"), &[&shaders::EXTENDED_SHADOW_VERT, &shaders::LAYERED_SHADOW_FRAG])
            .with(|pass| cx.view.bind(pass))
            .specialize("DECODES_LATE", cx.settings.decodes_late())
            .depth_test(opaque.layer(layer))
            .cleared_color(map.layer_mut(layer))
            .blend(Blend::Screen)
            .with(|pass| self.place(pass, clip_from_world, Some(area)))
            .draw(self.glass.iter().cloned());
    }

    /// With an `area` it is a cascade, which clamps what lies before its near plane.
    pub fn draw(
        &self,
        cx: &mut FrameContext<'_>,
        name: &str,
        map: &mut Image,
        layer: u32,
        clip_from_world: Mat4,
        area: Option<[UVec2; 2]>,
    ) {
        cx.graph
            .graphics(name.to_owned(), &[&shaders::OBJECTS_SHADOW_VERT])
            .cleared_depth(map.layer_mut(layer))
            .with(|pass| self.place(pass, clip_from_world, area))
            .draw(self.solids.iter().cloned());
        for DrawGroup { shading, draws } in &self.foliage {
            shading
                .begin(cx.graph, &format!("{name}.foliage"), SurfacePass::Shadow, cx.settings)
                .with(|pass| cx.view.bind(pass))
                .depth(map.layer_mut(layer))
                .with(|pass| self.place(pass, clip_from_world, area))
                .draw(draws.iter().cloned());
        }
    }

    fn place<'g>(
        &self,
        pass: Pass<'g, Graphics>,
        clip_from_world: Mat4,
        area: Option<[UVec2; 2]>,
    ) -> Pass<'g, Graphics> {
        let pass = self.streams.bind(pass).constants(&Placing { clip_from_world });
        match area {
            Some([min, max]) => pass.clamp_depth().area(min, max),
            None => pass,
        }
    }
}
