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
/// A longer step of the scene's time, in seconds, is a jump.
const MAX_TIME_STEP: f64 = 0.5;

#[derive(Default)]
pub struct Temporal {
    last: Option<Shown>,
}

#[derive(Clone, Copy)]
struct Shown {
    lens: Lens,
    output: UVec2,
    time: f64,
    frames_since_cut: u32,
    frames_at_size: u32,
}

/// A frame's place in a sequence.
pub struct Moment {
    /// After a cut, the frame's own.
    pub previous: Lens,
    /// A change of render scale is no cut.
    pub frames_since_cut: u32,
    /// The same, but zero after a change of render scale too.
    pub frames_at_size: u32,
    /// Whether the scene's time has changed, and the seconds by which it has advanced, unless it has jumped.
    pub is_live: bool,
    pub time_step: f32,
}

impl Temporal {
    /// Makes the next frame the first of a new sequence.
    pub fn cut(&mut self) {
        self.last = None;
    }

    pub fn size(&self) -> UVec2 {
        self.last.map_or(UVec2::ZERO, |last| last.lens.size)
    }

    /// `output` is the size of the finished picture.
    pub fn advance(&mut self, lens: Lens, output: UVec2, time: f64) -> Moment {
        let last = self.last.filter(|last| {
            last.output == output
                && last.lens.orthographic.is_some() == lens.orthographic.is_some()
                && last.lens.eye.distance(lens.eye) < MAX_MOVE
                && last.lens.forward.angle_between(lens.forward) < MAX_TURN
        });
        let frames_since_cut = last.map_or(0, |last| last.frames_since_cut.wrapping_add(1));
        let frames_at_size =
            last.filter(|last| last.lens.size == lens.size).map_or(0, |last| last.frames_at_size.wrapping_add(1));
        let step = last.map_or(0.0, |last| time - last.time);
        self.last = Some(Shown { lens, output, time, frames_since_cut, frames_at_size });
        Moment {
            previous: last.map_or(lens, |last| last.lens),
            frames_since_cut,
            frames_at_size,
            is_live: step != 0.0,
            time_step: if step.abs() < MAX_TIME_STEP { step as f32 } else { 0.0 },
        }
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

    /// The same for upscaling, where a pixel covers many of the output's: the R2 sequence (Roberts 2018), any run of
    /// which is even.
    pub fn fine_jitter(&self) -> Vec2 {
        (Vec2::new(0.754_877_7, 0.569_840_3) * (self.frames_since_cut % 256) as f32 + 0.51).fract() - 0.5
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

impl Accumulation {
    /// Whether `previous` holds anything.
    pub fn has_past(&self) -> bool {
        self.fresh < 1.0
    }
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
