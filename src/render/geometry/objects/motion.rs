//! Object motion vectors: follows actors from frame to frame, and draws how those that have moved did so.

use foldhash::HashMap;
use glam::{Affine3A, Mat4, Vec4};

use super::{
    assets::Assets,
    batches::{bounding_sphere, is_drawable},
    culling::Viewpoint,
};
use crate::{
    gpu::{self, Format, ImageDesc, shaders},
    graph::{Buffer, Draw, Graph, Image},
    render::{context::FrameContext, resources::cache::address, view::ViewBinding},
    shader_struct,
};

shader_struct! {
    struct Mover { row0: Vec4, row1: Vec4, row2: Vec4, previous0: Vec4, previous1: Vec4, previous2: Vec4 }
}

impl Mover {
    fn new(now: Affine3A, previous: Affine3A) -> Self {
        let [now, then] = [now, previous].map(|transform| Mat4::from(transform).transpose());
        Self {
            row0: now.x_axis,
            row1: now.y_axis,
            row2: now.z_axis,
            previous0: then.x_axis,
            previous1: then.y_axis,
            previous2: then.z_axis,
        }
    }
}

/// An actor is known by its mesh and its place among those that share it.
#[derive(Default)]
pub(super) struct Tracker {
    transforms: HashMap<usize, Vec<Affine3A>>,
}

/// The opaque actors in view that have moved since the last frame.
#[derive(Clone)]
pub struct MotionDraws {
    instances: Buffer<Mover>,
    pub(super) draws: Vec<Draw>,
}

impl Tracker {
    pub fn follow(
        &mut self,
        cx: &mut FrameContext<'_>,
        assets: &mut Assets,
        camera: &Viewpoint<'_>,
    ) -> gpu::Result<MotionDraws> {
        let (graph, actors, is_cut) = (&mut *cx.graph, &cx.scene.actors, cx.view.moment.is_cut());
        let before = std::mem::take(&mut self.transforms);
        let opaque = || actors.iter().filter(|actor| is_drawable(actor) && !actor.material.is_translucent());
        let places: Vec<_> = opaque()
            .map(|actor| {
                let alike = self.transforms.entry(address(&actor.mesh)).or_default();
                alike.push(actor.transform);
                alike.len() - 1
            })
            .collect();

        let (mut groups, mut group_of) = (Vec::new(), HashMap::default());
        for (actor, place) in opaque().zip(places).filter(|_| !is_cut) {
            // When one of them comes or goes, nothing says which of the rest is which.
            let key = address(&actor.mesh);
            let previous =
                before.get(&key).filter(|alike| alike.len() == self.transforms[&key].len()).map(|alike| alike[place]);
            let Some(previous) = previous.filter(|previous| *previous != actor.transform) else { continue };
            let mesh = assets.mesh(&actor.mesh)?;
            let Some(level) = camera.visible_lod(&mesh, bounding_sphere(actor, mesh.sphere)) else { continue };
            let group = *group_of.entry((key, level)).or_insert_with(|| {
                groups.push((mesh, level, Vec::new()));
                groups.len() - 1
            });
            groups[group].2.push(Mover::new(actor.transform, previous));
        }

        let (mut movers, mut draws) = (Vec::new(), Vec::new());
        for (mesh, level, members) in groups {
            let start = movers.len() as u32;
            movers.extend(members);
            draws.push(Draw {
                elements: mesh.levels[level].indices.clone(),
                instances: start..movers.len() as u32,
                ..Draw::geometry(&mesh.geometry)
            });
        }
        Ok(MotionDraws { instances: graph.upload("motion.movers", &movers), draws })
    }
}

impl MotionDraws {
    /// What their motion adds to the camera's; zero wherever none of them is seen.
    pub fn draw(&self, graph: &mut Graph, view: &ViewBinding, depth: &Image) -> Image {
        let mut motion = graph.image("motion", ImageDesc::new(depth.size(), Format::R16G16_SFLOAT));
        graph
            .graphics("motion", &[&shaders::OBJECTS_MOTION_VERT, &shaders::OBJECTS_MOTION_FRAG])
            .with(|pass| view.bind(pass))
            .instances(&self.instances)
            .depth_test(depth)
            .cleared_color(&mut motion)
            .draw(self.draws.iter().cloned());
        motion
    }
}
