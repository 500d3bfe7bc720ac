//! The map: a picture of the archipelago, and what is marked on it.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{
    game::rules::{Game, Phase, wayfinding::Goal},
    scene::Picture,
    world::{Surface, World, ease, layout},
};

/// The least X and Z that it shows, and its extent.
const CORNER: Vec2 = Vec2::new(-125.0, -215.0);
pub const EXTENT: Vec2 = Vec2::new(610.0, 400.0);
const TEXELS_A_METRE: f32 = 1.5;

/// Places are shares of the map's width and height, from its north-west corner.
#[derive(Clone, Debug)]
pub struct Chart {
    pub player: Vec2,
    pub heading: Vec2,
    pub route: Vec<Vec2>,
}

/// Something that can be, or has been, a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    /// For [`Command::Goal`](crate::game::Command::Goal).
    pub number: u8,
    pub name: &'static str,
    pub place: Vec2,
    pub is_open: bool,
    pub is_goal: bool,
    pub is_won: bool,
}

fn on_chart(point: Vec2) -> Vec2 {
    (point - CORNER) / EXTENT
}

impl Game {
    pub fn landmarks(&self) -> Vec<Landmark> {
        let is_on_land = self.aircraft_pose().is_none();
        let landmark = |(number, goal): (u8, Goal)| {
            let (name, place) = match goal {
                Goal::Trial(index) => (self.state.trials[index].brief().title, self.state.trials[index].brief().heart),
                Goal::Aircraft => ("Aircraft", layout::STRIP[0]),
                Goal::Lap => ("Lap of the lake", self.target_of(goal).0),
                Goal::Dunes => ("Dunes", layout::PILLAR_CIRCLE),
            };
            let (is_open, is_won) =
                (self.is_open(goal) && is_on_land, matches!(goal, Goal::Trial(_)) && !self.is_open(goal));
            Landmark {
                number,
                name,
                place: on_chart(place),
                is_open,
                is_goal: is_open && goal == self.state.goal,
                is_won,
            }
        };
        (0..).zip(self.goals()).map(landmark).collect()
    }

    /// With the way to this landmark, if there is one.
    pub fn chart(&self, toward: Option<u8>) -> Chart {
        let player = self.player_position().xz();
        let goal = toward.and_then(|number| self.goals().get(usize::from(number)).copied());
        let route = goal.and_then(|goal| self.navigation().route(player, self.target_of(goal))).unwrap_or_default();
        let heading = match &self.state.phase {
            Phase::Driving(drive) => drive.car.forward(),
            _ => Vec2::from_angle(self.eye().gaze.yaw),
        };
        Chart { player: on_chart(player), heading, route: route.into_iter().map(on_chart).collect() }
    }

    /// In the colours of a painted chart, lit from the north-west.
    pub fn chart_picture(&self) -> Option<Picture> {
        let size = (EXTENT * TEXELS_A_METRE).as_uvec2();
        let texel = |index: u32| {
            let point = CORNER + (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / TEXELS_A_METRE;
            (paint(&self.world, point).extend(1.0) * 255.0).to_array().map(|it| it as u8)
        };
        Picture::new("map", size, (0..size.element_product()).map(texel).collect())
    }
}

/// In sRGB.
fn paint(world: &World, point: Vec2) -> Vec3 {
    let depth = world.depth_at(point);
    let sea = Vec3::new(0.36, 0.62, 0.66).lerp(Vec3::new(0.1, 0.24, 0.36), ease(0.0, 9.0, depth));
    if depth > 0.15 {
        return sea;
    }
    let land = match world.surface_at(point) {
        _ if point.distance(layout::FOREST) < layout::FOREST_WIDTH / 2.0 && world.road.distance(point) < 2.2 => {
            Vec3::new(0.86, 0.74, 0.54)
        }
        Surface::Sand | Surface::Water => Vec3::new(0.87, 0.74, 0.5),
        Surface::Grass => Vec3::new(0.5, 0.64, 0.33),
        Surface::Dirt => Vec3::new(0.22, 0.41, 0.27),
        Surface::Stone => Vec3::new(0.68, 0.66, 0.62),
    };
    let slope = world.ground.slope_at(point);
    sea.lerp(land * (0.95 + 0.3 * (slope.x + slope.y).clamp(-1.0, 0.6)), ease(0.15, -0.15, depth))
}
