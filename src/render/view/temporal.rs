//! What temporal effects know of the frames before this one: camera cuts, jitter and history.

use glam::{UVec2, Vec2};

use super::lens::Lens;
use crate::{
    gpu::ImageDesc,
    graph::{Graph, History, Image},
};

/// Jitter repeats after this many frames, which is how many a still picture takes to settle.
pub const CYCLE: u32 = 8;
/// An eye that moves more metres than this in a frame, or turns more radians, has jumped.
const MAX_MOVE: f32 = 30.0;
const MAX_TURN: f32 = 0.9;

#[derive(Default)]
pub struct Temporal {
    last: Option<(Lens, u32)>,
}

/// A frame's place in a sequence.
pub struct Moment {
    /// After a cut, the frame's own.
    pub previous: Lens,
    pub frames_since_cut: u32,
}

impl Temporal {
    /// Makes the next frame the first of a new sequence.
    pub fn cut(&mut self) {
        self.last = None;
    }

    pub fn size(&self) -> UVec2 {
        self.last.map_or(UVec2::ZERO, |(lens, _)| lens.size)
    }

    pub fn advance(&mut self, lens: Lens) -> Moment {
        let follows = |(last, _): &(Lens, u32)| {
            last.size == lens.size
                && last.orthographic.is_some() == lens.orthographic.is_some()
                && last.eye.distance(lens.eye) < MAX_MOVE
                && last.forward.angle_between(lens.forward) < MAX_TURN
        };
        let (previous, frames_since_cut) =
            self.last.filter(follows).map_or((lens, 0), |(last, frames)| (last, frames.wrapping_add(1)));
        self.last = Some((lens, frames_since_cut));
        Moment { previous, frames_since_cut }
    }
}

impl Moment {
    pub fn is_cut(&self) -> bool {
        self.frames_since_cut == 0
    }

    /// In pixels. Each eighth of a pixel's width and height gets one sample of the cycle, and their mean is its centre.
    pub fn jitter(&self) -> Vec2 {
        const CELLS: [[u32; 2]; CYCLE as usize] = [[4, 2], [3, 5], [6, 4], [2, 1], [1, 6], [0, 3], [5, 7], [7, 0]];
        (UVec2::from(CELLS[(self.frames_since_cut % CYCLE) as usize]).as_vec2() - 3.5) / 8.0
    }

    /// A small number that changes with every frame.
    pub fn noise_frame(&self) -> f32 {
        (self.frames_since_cut % 64) as f32
    }
}

/// An image into which frames are averaged. Drop it in a frame that does not add to it.
#[derive(Default)]
pub struct Accumulator {
    history: Option<(History, ImageDesc)>,
    frames: u32,
}

/// One frame's addition to an [`Accumulator`].
pub struct Accumulation {
    pub previous: Image,
    pub next: Image,
    /// The share that the new frame should get: an equal one at first, and never less than an eighth.
    pub fresh: f32,
}

impl Accumulator {
    pub fn add(&mut self, graph: &mut Graph, name: &str, desc: ImageDesc, moment: &Moment) -> Accumulation {
        self.history.take_if(|(_, held)| *held != desc);
        self.frames = if moment.is_cut() || self.history.is_none() { 1 } else { (self.frames + 1).min(CYCLE) };
        let (previous, next) =
            graph.history(&mut self.history.get_or_insert_with(|| (History::new(name, desc), desc)).0);
        Accumulation { previous, next, fresh: (self.frames as f32).recip() }
    }
}
