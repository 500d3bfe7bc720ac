//! From which side a model is best seen first. A box or a room is seen through its open side.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::scene::{Bounds, Object};

/// From the right, above and in front.
pub const USUAL: Vec3 = Vec3::new(0.55, 0.42, 1.0);
/// Of the depth maps, along a side.
const CELLS: usize = 24;
/// A model of more triangles is seen the usual way.
const MOST_TRIANGLES: usize = 2_000_000;
/// A wall covers this share of one side of the bounds, and lies within `WALL_DEPTH` of it.
const WALL_COVER: f32 = 0.75;
const WALL_DEPTH: f32 = 0.15;
/// Through an open side, the view goes this far in on average.
const OPEN_DEPTH: f32 = 0.45;

/// What lies behind one side of the bounds.
#[derive(Clone, Copy)]
struct Side {
    is_wall: bool,
    is_deep: bool,
}

/// The way from the middle of `objects` to the eye.
pub fn toward_eye(objects: &[Object], bounds: Bounds) -> Vec3 {
    let size = bounds.max - bounds.min;
    let triangles: usize = objects.iter().map(|it| it.mesh.triangles.len()).sum();
    if triangles > MOST_TRIANGLES || size.min_element() <= size.max_element() * 0.1 {
        return USUAL;
    }
    let [[left, right], [below, above], [back, front]] = sides(objects, bounds);
    let is_open = |side: Side, opposite: Side| side.is_deep && !side.is_wall && opposite.is_wall;
    let has_walls_across = [left.is_wall && right.is_wall, back.is_wall && front.is_wall];
    if has_walls_across == [true; 2] {
        return if is_open(above, below) { Vec3::new(0.25, 1.0, 0.5) } else { USUAL };
    }
    let sign = |is_turned: bool| if is_turned { -1.0 } else { 1.0 };
    let (x, z) = (sign(is_open(left, right)), sign(is_open(back, front)));
    // Under a ceiling and between walls, only a view from nearly straight ahead reaches the back.
    let rise = if above.is_wall { 0.06 } else { USUAL.y };
    match has_walls_across {
        [true, _] if is_open(front, back) || is_open(back, front) => Vec3::new(0.1 * z, rise, z),
        [_, true] if is_open(left, right) || is_open(right, left) => Vec3::new(x, rise, -0.1 * x),
        _ => USUAL * Vec3::new(x, 1.0, z),
    }
}

/// For each axis, the side at its lesser end and that at its greater.
fn sides(objects: &[Object], bounds: Bounds) -> [[Side; 2]; 3] {
    let mut maps = [[[f32::INFINITY; 2]; CELLS * CELLS]; 3];
    for object in objects.iter().filter(|it| !it.material.is_translucent()) {
        let mesh = object.posed_mesh();
        let place = |point| (object.transform.transform_point3(point) - bounds.min) / (bounds.max - bounds.min);
        for triangle in &mesh.triangles {
            let corners = triangle.map(|index| place(mesh.vertices[index as usize].position));
            rasterize(&mut maps[0], corners.map(Vec3::yzx));
            rasterize(&mut maps[1], corners.map(Vec3::zxy));
            rasterize(&mut maps[2], corners);
        }
    }
    maps.map(|map| {
        [0, 1].map(|end| {
            let (depths, cells) = (map.iter().map(|cell| cell[end]), map.len() as f32);
            let cover = depths.clone().filter(|depth| *depth < WALL_DEPTH).count() as f32 / cells;
            let depth = depths.filter(|depth| depth.is_finite()).sum::<f32>() / cells;
            Side { is_wall: cover > WALL_COVER, is_deep: depth > OPEN_DEPTH }
        })
    })
}

/// Keeps each cell's least depth from both ends of Z. The triangle is in the unit cube.
fn rasterize(map: &mut [[f32; 2]], [a, b, c]: [Vec3; 3]) {
    let in_cells = |point: Vec3| point.xy() * CELLS as f32 - 0.5;
    let first = in_cells(a.min(b).min(c)).ceil().max(Vec2::ZERO).as_ivec2();
    let last = in_cells(a.max(b).max(c)).floor().min(Vec2::splat(CELLS as f32 - 1.0)).as_ivec2();
    let area = (b - a).xy().perp_dot((c - a).xy());
    for (x, y) in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| (x as usize, y as usize))) {
        let point = (Vec2::new(x as f32, y as f32) + 0.5) / CELLS as f32;
        let weights =
            Vec3::from([[b, c], [c, a], [a, b]].map(|[p, q]| (p.xy() - point).perp_dot(q.xy() - point))) / area;
        if weights.cmpge(Vec3::splat(-1e-4)).all() && weights.is_finite() {
            let (depth, cell) = (weights.dot(Vec3::new(a.z, b.z, c.z)), &mut map[y * CELLS + x]);
            *cell = [cell[0].min(depth), cell[1].min(1.0 - depth)];
        }
    }
}

#[test]
fn a_box_is_seen_through_whichever_side_is_open_and_a_closed_one_as_usual() {
    use std::sync::Arc;

    use glam::{Affine3A, Quat};

    use crate::scene::{Material, Shape};

    let without = |open: &[Vec3]| {
        let walls = Vec3::AXES.into_iter().flat_map(|it| [it, -it]).filter(|it| !open.contains(it)).map(|side| {
            let place = Affine3A::from_rotation_translation(Quat::from_rotation_arc(Vec3::Y, side), side / 2.0);
            Object::new(Arc::new(Shape::Plane.mesh()), Material::default(), place)
        });
        toward_eye(&Vec::from_iter(walls), Bounds { min: Vec3::splat(-0.5), max: Vec3::splat(0.5) })
    };
    for open in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::Z, Vec3::NEG_Z] {
        assert!(without(&[open]).normalize().dot(open) > 0.85, "{open}");
    }
    for open in [&[][..], &[Vec3::NEG_Y], &[Vec3::X, Vec3::Z]] {
        assert_eq!(without(open), USUAL, "{open:?}");
    }
    assert_eq!(without(&[Vec3::NEG_X, Vec3::Y, Vec3::NEG_Z]).signum(), Vec3::new(-1.0, 1.0, -1.0));
}
