//! The handles that move, turn and scale the selection: where they are, and what dragging one does.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3};

use super::{Editor, Motion, Sight};

/// In the units of a [`Sight`].
const LENGTH: f32 = 90.0;
const REACH: f32 = 9.0;
const RING_SEGMENTS: u8 = 64;
/// An axis that points nearly at the eye, or a plane seen nearly edge on, would turn a small drag into a leap.
const LEAST_SINE: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Move,
    Turn,
    Scale,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Axis(usize),
    /// The plane across this axis.
    Plane(usize),
    Middle,
}

/// Moves and turns along the world's axes or those of the item that was selected last. It always scales along those.
#[derive(Clone, Copy)]
pub struct Gizmo {
    pub tool: Tool,
    center: Vec3,
    frame: Quat,
    length: f32,
    sight: Sight,
}

/// A handle that is being dragged.
#[derive(Clone, Copy)]
pub struct Grip {
    pub handle: Handle,
    gizmo: Gizmo,
    from: Vec2,
    /// It was taken by a key, so the pointer may be anywhere.
    pub is_keyed: bool,
}

impl Gizmo {
    pub fn of(editor: &Editor, tool: Tool, sight: Sight, is_local: bool) -> Option<Self> {
        let items = editor.changeable();
        let (bounds, (rotation, position)) = (editor.bounds_of(&items)?, editor.frame_of(*items.last()?));
        // An object turns about its own origin, unless that lies well outside it.
        let has_own = items.len() == 1 && position.distance(bounds.center()) <= bounds.radius() * 1.1;
        let (center, frame) = (
            if has_own { position } else { bounds.center() },
            if is_local || tool == Tool::Scale { rotation } else { Quat::IDENTITY },
        );
        Some(Self { tool, center, frame, length: sight.unit_at(center) * LENGTH, sight }).filter(|it| it.length > 0.0)
    }

    fn axis(&self, index: usize) -> Vec3 {
        self.frame * Vec3::AXES[index % 3]
    }

    /// The cosine between an axis and the line of sight.
    fn facing(&self, index: usize) -> f32 {
        self.axis(index).dot(-self.sight.toward(self.center))
    }

    /// Each handle that can be used from here, as a line through points in the picture.
    pub fn outlines(&self) -> Vec<(Handle, Vec<Vec2>)> {
        let mut outlines = Vec::new();
        let mut add = |handle, offsets: Vec<Vec3>| {
            let points =
                offsets.into_iter().filter_map(|offset| self.sight.project(self.center + offset * self.length));
            outlines.push((handle, points.collect()));
        };
        for index in 0..3 {
            let [along, across, up] = [0, 1, 2].map(|step| self.axis(index + step));
            if self.tool == Tool::Turn {
                // The near half, or all of a ring that faces the eye.
                let nearest = self.facing(index + 2).atan2(self.facing(index + 1));
                let arc = if self.facing(index).abs() > 0.9 { TAU } else { TAU * 0.56 };
                let angles =
                    (0..=RING_SEGMENTS).map(|it| nearest + arc * (f32::from(it) / f32::from(RING_SEGMENTS) - 0.5));
                add(Handle::Axis(index), angles.map(|angle| across * angle.cos() + up * angle.sin()).collect());
            } else if self.facing(index).abs() < (1.0 - LEAST_SINE * LEAST_SINE).sqrt() {
                add(Handle::Axis(index), vec![along * 0.18, along]);
            }
            if self.tool == Tool::Move && self.facing(index).abs() > LEAST_SINE {
                let corners = [[0.3, 0.3], [0.5, 0.3], [0.5, 0.5], [0.3, 0.5], [0.3, 0.3]];
                add(Handle::Plane(index), corners.map(|[x, y]| across * x + up * y).into());
            }
        }
        if self.tool != Tool::Turn {
            add(Handle::Middle, vec![Vec3::ZERO; 2]);
        }
        outlines
    }

    /// The handle nearest to `pointer`, if any is near.
    pub fn grip(&self, pointer: Vec2) -> Option<Grip> {
        let distance = |line: &[Vec2]| {
            let (along, to_pointer) = (line[1] - line[0], pointer - line[0]);
            to_pointer.distance(along * (to_pointer.dot(along) / along.length_squared().max(1e-6)).clamp(0.0, 1.0))
        };
        let all = self
            .outlines()
            .into_iter()
            .map(|(handle, points)| (points.windows(2).map(distance).fold(f32::MAX, f32::min), handle));
        let (_, handle) = all.filter(|it| it.0 <= REACH).min_by(|one, other| one.0.total_cmp(&other.0))?;
        Some(Grip { handle, gizmo: *self, from: pointer, is_keyed: false })
    }

    /// The whole of it, from wherever the pointer is.
    pub fn grab(&self, pointer: Vec2) -> Grip {
        Grip { handle: Handle::Middle, gizmo: *self, from: pointer, is_keyed: true }
    }

    /// From the centre to where the pointer's ray meets the plane through it.
    fn on_plane(&self, pointer: Vec2, normal: Vec3) -> Option<Vec3> {
        let (start, ray) = self.sight.ray(pointer);
        let to_center = self.center - start;
        let reach = to_center.dot(normal) / ray.dot(normal);
        (reach > 0.0 && reach < to_center.length() * 100.0).then(|| ray * reach - to_center)
    }

    /// How far along an axis the pointer is.
    fn on_axis(&self, pointer: Vec2, index: usize) -> Option<f32> {
        let normal = self.sight.toward(self.center).reject_from_normalized(self.axis(index));
        Some(self.on_plane(pointer, normal)?.dot(self.axis(index)))
    }
}

impl Grip {
    pub fn tool(&self) -> Tool {
        self.gizmo.tool
    }

    /// The ends of the axis that it is held to.
    pub fn guide(&self) -> Option<(usize, [Vec3; 2])> {
        let (Handle::Axis(index), gizmo) = (self.handle, &self.gizmo) else { return None };
        Some((index, [-50.0, 50.0].map(|reach| gizmo.center + gizmo.axis(index) * gizmo.length * reach)))
    }

    /// By so many metres, degrees or times. With no axis, a move is along X.
    pub fn exactly(&self, amount: f32) -> Motion {
        let Gizmo { tool, center, frame, sight, .. } = self.gizmo;
        let axis = if let Handle::Axis(index) | Handle::Plane(index) = self.handle { Some(index) } else { None };
        match tool {
            Tool::Move => Motion::Move(frame * self.mask(Vec3::X) * amount),
            Tool::Scale => {
                Motion::Scale { about: center, frame, by: Vec3::ONE + self.mask(Vec3::ONE) * (amount - 1.0) }
            }
            Tool::Turn => {
                let axis = axis.map_or(sight.axes.z_axis, |index| self.gizmo.axis(index));
                Motion::Turn { about: center, by: Quat::from_axis_angle(axis, amount.to_radians()) }
            }
        }
    }

    /// One along each axis that the handle acts on.
    fn mask(&self, of_middle: Vec3) -> Vec3 {
        match self.handle {
            Handle::Axis(index) => Vec3::AXES[index],
            Handle::Plane(index) => Vec3::ONE - Vec3::AXES[index],
            Handle::Middle => of_middle,
        }
    }

    /// What dragging to `pointer` does, in round numbers, or coarse ones if it `snaps`. None past the horizon.
    pub fn motion(&self, pointer: Vec2, snaps: bool) -> Option<Motion> {
        let Self { gizmo: gizmo @ Gizmo { center, frame, length, sight, .. }, from, .. } = *self;
        let round = |value: f32, [fine, coarse]: [f32; 2]| {
            let step = if snaps { coarse } else { fine };
            (value / step).round() * step
        };
        let decade = 10_f32.powf((length / 1.5).log10().round());
        let moved =
            |by: Vec3| Motion::Move(frame * (frame.inverse() * by).map(|it| round(it, [decade / 100.0, decade / 2.0])));
        let scaled =
            |by: Vec3| Motion::Scale { about: center, frame, by: by.map(|it| round(it, [0.01, 0.25]).max(0.01)) };
        let in_plane = |normal| Some(gizmo.on_plane(pointer, normal)? - gizmo.on_plane(from, normal)?);
        let middle = sight.project(center)?;
        // A pointer that starts on the middle would have no direction from it, and no distance to compare.
        let [before, after] =
            [from, pointer].map(|it| Some(it - middle).filter(|it| it.length() > REACH).unwrap_or(Vec2::X * REACH));
        Some(match (gizmo.tool, self.handle) {
            (Tool::Scale, _) if self.is_keyed => {
                scaled(Vec3::ONE + self.mask(Vec3::ONE) * (after.length() / before.length() - 1.0))
            }
            (Tool::Turn, Handle::Axis(index) | Handle::Plane(index)) if self.is_keyed => {
                self.exactly(round(before.angle_to(after).to_degrees(), [0.5, 15.0]) * -gizmo.facing(index).signum())
            }
            (Tool::Move, Handle::Axis(index)) => {
                moved(gizmo.axis(index) * (gizmo.on_axis(pointer, index)? - gizmo.on_axis(from, index)?))
            }
            (Tool::Move, Handle::Plane(index)) => moved(in_plane(gizmo.axis(index))?),
            (Tool::Move, Handle::Middle) => moved(in_plane(sight.axes.z_axis)?),
            (Tool::Scale, Handle::Axis(index)) => scaled(
                Vec3::ONE + Vec3::AXES[index] * (gizmo.on_axis(pointer, index)? / gizmo.on_axis(from, index)? - 1.0),
            ),
            (Tool::Scale, _) => scaled(Vec3::splat(((pointer - from).dot(Vec2::new(1.0, -1.0)) / LENGTH).exp2())),
            (Tool::Turn, Handle::Axis(index) | Handle::Plane(index)) => {
                let axis = gizmo.axis(index);
                let angle = match gizmo.facing(index).abs() > LEAST_SINE * 2.0 {
                    true => {
                        let [start, end] = [gizmo.on_plane(from, axis)?, gizmo.on_plane(pointer, axis)?];
                        start.cross(end).dot(axis).atan2(start.dot(end))
                    }
                    // Seen edge on, the ring rolls under the pointer like a wheel.
                    false => in_plane(sight.axes.z_axis)?.dot(sight.axes.z_axis.cross(axis)) / length,
                };
                Motion::Turn {
                    about: center,
                    by: Quat::from_axis_angle(axis, round(angle.to_degrees(), [0.5, 15.0]).to_radians()),
                }
            }
            (Tool::Turn, Handle::Middle) => self.exactly(round(before.angle_to(after).to_degrees(), [0.5, 15.0])),
        })
    }
}
