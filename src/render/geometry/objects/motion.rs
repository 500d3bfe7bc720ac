//! Object motion vectors: draws how the actors that have moved did so.

use foldhash::HashMap;
use glam::{Affine3A, Mat4, Vec4};

use super::{
    assets::Assets,
    culling::{tables::bounding_sphere, viewpoint::Viewpoint},
    skinning::Posed,
    streams::Streams,
    tracker::Past,
};
use crate::{
    gpu::{self, Format, ImageDesc, Topology, shaders},
    graph::{Draw, Graph, Image},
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

/// The opaque actors in view that have moved since the last frame.
#[derive(Clone)]
pub struct MotionDraws {
    streams: Streams<Mover>,
    pub(super) draws: Vec<Draw>,
}

impl MotionDraws {
    pub(super) fn new(
        cx: &mut FrameContext<'_>,
        assets: &mut Assets,
        pasts: &[Option<Past>],
        posed: &Posed,
    ) -> gpu::Result<Self> {
        let (mut groups, mut group_of, camera) = (Vec::new(), HashMap::default(), Viewpoint::camera(cx));
        for (index, (actor, past)) in cx.scene.actors.iter().zip(pasts).enumerate() {
            let is_solid = !actor.mesh.triangles.is_empty() && !actor.material.is_translucent();
            let Some(past) = past.as_ref().filter(|_| is_solid && actor.transform.is_finite()) else { continue };
            let place = posed.places.get(index).copied().flatten();
            let mesh = assets.mesh(&actor.mesh, Topology::Triangles, place.is_some())?;
            let sphere = bounding_sphere(actor, place.map_or(mesh.sphere, |it| it.sphere));
            if !camera.touches(sphere) {
                continue;
            }
            let level =
                mesh.lod_within(camera.allowed_error(0, cx.view.lens.eye.distance(sphere.truncate()), sphere.w));
            if mesh.levels[level].is_impostor {
                continue;
            }
            let first_vertex = place.map(|it| it.first_vertex);
            let group = *group_of.entry((address(&actor.mesh), level, first_vertex)).or_insert_with(|| {
                let elements = mesh.levels[level].indices.clone();
                groups.push((Draw { elements, first_vertex, ..Draw::geometry(&mesh.geometry) }, Vec::new()));
                groups.len() - 1
            });
            groups[group].1.push(Mover::new(actor.transform, past.transform));
        }

        let (mut movers, mut draws) = (Vec::new(), Vec::new());
        for (draw, members) in groups {
            let start = movers.len() as u32;
            movers.extend(members);
            draws.push(Draw { instances: start..movers.len() as u32, ..draw });
        }
        let instances = cx.graph.upload("motion.movers", &movers);
        Ok(Self { streams: Streams { instances, posed: posed.vertices.clone(), arguments: None }, draws })
    }

    /// What their motion adds to the camera's; zero wherever none of them is seen.
    pub fn draw(&self, graph: &mut Graph, view: &ViewBinding, depth: &Image) -> Image {
        let mut motion = graph.image("motion", ImageDesc::new(depth.size(), Format::R16G16_SFLOAT));
        graph
            .graphics("motion", &[&shaders::OBJECTS_MOTION_VERT, &shaders::OBJECTS_MOTION_FRAG])
            .with(|pass| view.bind(pass))
            .with(|pass| self.streams.bind(pass))
            .depth_test(depth)
            .cleared_color(&mut motion)
            .draw(self.draws.iter().cloned());
        motion
    }
}
