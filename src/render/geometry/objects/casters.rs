//! Culls objects for the views of lights, and draws them into shadow maps.

use glam::{Mat4, UVec2};

use super::{
    Drawables,
    batches::Batch,
    culling::{Phase, Picked, pyramid::Pyramid, tables::flags, viewpoint::Viewpoint},
    shading::{DrawGroup, Shading},
    streams::Streams,
    variant::{FOLIAGE, IS_CUT_OUT, IS_IMPOSTOR},
};
use crate::{
    gpu::{Blend, shaders},
    graph::{Cull, Draw, Graphics, Image, Pass},
    render::{context::FrameContext, view::ViewBinding},
    scene::SurfacePass,
    shader_struct,
};

shader_struct! {
    struct Placing { clip_from_world: Mat4 }
}

/// What one view of a light has to draw.
pub struct ViewCasters {
    /// For a cascade, these two hold only what has not been drawn into it yet.
    pub still: Casters,
    pub swaying: Casters,
    pub moving: Casters,
    pub glass: Casters,
}

#[derive(Clone)]
pub struct Casters {
    streams: Streams,
    /// What needs only positions; or the glass.
    plain: Vec<Draw>,
    /// What sways, is cut out or has impostors.
    foliage: Vec<DrawGroup>,
}

/// One layer of a shadow map.
pub struct Layer<'a> {
    pub name: String,
    pub index: u32,
    pub clip_from_world: Mat4,
    /// A cascade's texels that are to be drawn. It clamps what lies before its near plane.
    pub area: Option<[UVec2; 2]>,
    /// Has the time that plants sway by.
    pub view: &'a ViewBinding,
    pub clears: bool,
}

/// In the order of the fields of [`ViewCasters`].
const STILL: usize = 0;
const SWAYING: usize = 1;
const MOVING: usize = 2;
const GLASS: usize = 3;

fn casts(batch: &Batch) -> bool {
    batch.entry.flags & flags::CASTS_NOTHING == 0
}

fn kind_of(Batch { entry, .. }: &Batch) -> usize {
    let kinds = [(flags::IS_TRANSLUCENT, GLASS), (flags::MOVES, MOVING), (flags::SWAYS, SWAYING)];
    kinds.into_iter().find(|(flag, _)| entry.flags & flag != 0).map_or(STILL, |(_, kind)| kind)
}

/// What draws a batch that needs more than positions. Its shading can change a shadow only by its holes.
fn shading_of(Batch { style, .. }: &Batch) -> Option<&Shading> {
    match style.draw.variant {
        variant if variant & IS_CUT_OUT != 0 => Some(&style.shading),
        variant => {
            (variant & FOLIAGE != 0 || style.mesh.levels.iter().any(|it| it.is_impostor)).then_some(&Shading::Standard)
        }
    }
}

impl Drawables {
    fn casters(&self) -> impl Iterator<Item = &Batch> + Clone {
        self.batches().filter(|batch| casts(batch))
    }

    pub fn has_moving_casters(&self) -> bool {
        self.casters().any(|batch| kind_of(batch) == MOVING)
    }

    pub fn has_swaying_casters(&self) -> bool {
        self.casters().any(|batch| kind_of(batch) == SWAYING)
    }

    pub fn has_glass_casters(&self, cx: &FrameContext<'_>, views: &[Viewpoint]) -> bool {
        let is_seen = |sphere| cx.settings.is_warm_up || views.iter().any(|view| view.touches(sphere));
        let mut hulls = self.hulls(|batch| casts(batch) && kind_of(batch) == GLASS);
        cx.settings.draws_glass() && hulls.any(|hull| is_seen(hull.sphere(0.0)))
    }

    /// Culls for as many views at a time as memory allows, and has `draw` draw each. For the cascades, `sun` holds
    /// the camera's depth pyramid if it has one.
    pub fn cast(
        &mut self,
        cx: &mut FrameContext<'_>,
        name: &str,
        views: &[Viewpoint],
        sun: Option<Option<&Pyramid>>,
        mut draw: impl FnMut(&mut FrameContext<'_>, usize, ViewCasters),
    ) {
        let at_once = self.culler.views_in_a_round();
        for (round, views) in views.chunks(at_once).enumerate() {
            let (name, first) = (if round == 0 { name.into() } else { format!("{name}.{round}") }, round * at_once);
            let mut results = self.culler.results(cx.graph, &name, views.len(), views.len());
            let round = (&*name, sun.map_or(Phase::Single, |_| Phase::Sun), sun.flatten());
            let (numbered, sets) = ((1 + first as u32..).zip(views.iter().copied()), [&*self.scenery, &self.actors]);
            let picked = self.culler.run(cx, round, sets, numbered, &mut results);
            for (index, picked) in picked.into_iter().enumerate() {
                draw(cx, first + index, self.sort_casters(&results.streams(&self.posed), picked));
            }
        }
    }

    fn sort_casters(&self, streams: &Streams, picked: Vec<Picked<'_>>) -> ViewCasters {
        let mut kinds: [(Vec<_>, Vec<_>); 4] = Default::default();
        for (listed, mut draw) in picked {
            let (batch, (plain, foliage)) = (listed.batch, &mut kinds[kind_of(listed.batch)]);
            if !batch.style.mesh.is_closed {
                draw.cull = Cull::None;
            }
            match shading_of(batch).filter(|_| !batch.style.is_translucent) {
                None => plain.push(draw),
                Some(shading @ Shading::Standard) => {
                    foliage.push((shading, Draw { variant: draw.variant & (FOLIAGE | IS_IMPOSTOR), ..draw }))
                }
                Some(shading) => foliage.push((shading, draw)),
            }
        }
        let [still, swaying, moving, glass] = std::array::from_fn(|kind| {
            let (plain, foliage) = std::mem::take(&mut kinds[kind]);
            let shadings =
                self.casters().filter(|batch| kind != GLASS && kind_of(batch) == kind).filter_map(shading_of);
            Casters { streams: streams.clone(), plain, foliage: DrawGroup::sort(shadings, foliage) }
        });
        ViewCasters { still, swaying, moving, glass }
    }
}

impl Casters {
    /// The same passes with nothing to draw.
    pub fn emptied(mut self) -> Self {
        self.plain.clear();
        self.foliage.iter_mut().for_each(|group| group.draws.clear());
        self
    }

    /// Both, for a map that does not tell them apart.
    pub fn with(mut self, other: Self) -> Self {
        self.plain.extend(other.plain);
        for group in other.foliage {
            match self.foliage.iter_mut().find(|own| own.shading == group.shading) {
                Some(own) => own.draws.extend(group.draws),
                None => self.foliage.push(group),
            }
        }
        self
    }

    pub fn draw(self, cx: &mut FrameContext<'_>, map: &mut Image, layer: &Layer<'_>) {
        cx.graph
            .graphics(layer.name.clone(), &[&shaders::OBJECTS_SHADOW_VERT])
            .depth(map.layer_mut(layer.index))
            .reset_depth(layer.clears)
            .with(|pass| layer.place(self.streams.bind(pass)))
            .draw(self.plain);
        for DrawGroup { shading, draws } in self.foliage {
            shading
                .begin(cx.graph, &format!("{}.foliage", layer.name), SurfacePass::Shadow, cx.settings)
                .with(|pass| layer.view.bind(pass))
                .depth(map.layer_mut(layer.index))
                .with(|pass| layer.place(self.streams.bind(pass)))
                .draw(draws);
        }
    }

    /// Draws what the glass in front of a cascade's opaque casters takes from the light.
    pub fn draw_glass(self, cx: &mut FrameContext<'_>, opaque: &Image, map: &mut Image, layer: &Layer<'_>) {
        cx.graph
            .graphics(layer.name.clone(), &[&shaders::EXTENDED_SHADOW_VERT, &shaders::LAYERED_SHADOW_FRAG])
            .with(|pass| layer.view.bind(pass))
            .specialize("DECODES_LATE", cx.settings.decodes_late())
            .depth_test(opaque.layer(layer.index))
            .cleared_color(map.layer_mut(layer.index))
            .blend(Blend::Screen)
            .with(|pass| layer.place(self.streams.bind(pass)))
            .draw(self.plain);
    }
}

impl Layer<'_> {
    fn place<'g>(&self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        let pass = pass.constants(&Placing { clip_from_world: self.clip_from_world });
        self.area.into_iter().fold(pass, |pass, [min, max]| pass.clamp_depth().area(min, max))
    }
}
