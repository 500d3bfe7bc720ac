//! Sand's footprints: a window of heights that follows the eye, and displaces the terrain.
//!
//! The window wraps round a kept image and is divided into tiles. A tile is redrawn, from all the prints
//! that touch it, when one of them is new or has refilled a step, or when the window has moved on and the
//! tile stands for another place. So the heights depend only on the prints and the time: not on the frame
//! rate, nor on where the eye has been.

#[cfg(test)]
mod tests;

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hasher},
};

use glam::{IVec2, UVec2, Vec2, Vec3Swizzles};

use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Image, KeptImage},
    render::context::FrameContext,
    scene::{Foot, Footprint, Sand},
    shader_struct,
};

/// Texels along a tile's side: the width of the workgroup of `sand/stamp.comp`.
const TILE: u32 = 16;
/// Steps in which a print refills; each is under a third of a millimetre.
const REFILL_STEPS: f32 = 128.0;
/// How far a print and its rim reach from its middle: along it, and across it.
const REACH: Vec2 = Vec2::new(0.26, 0.18);

/// The window lies this share of its width ahead of the eye, where more of it is seen.
const LEAD: f32 = 0.2;

shader_struct! {
    struct Tile { place: IVec2, first_stamp: u32, end_stamp: u32 }
}

shader_struct! {
    struct Stamp { position: Vec2, heading: Vec2, side: f32, remaining: f32 }
}

shader_struct! {
    struct Scale { texel: f32, depth: f32 }
}

pub struct PrintWindow {
    image: KeptImage,
    texel: f32,
    /// A digest of what each tile of the image holds. Lod tiles are left out.
    held: HashMap<IVec2, u64>,
}

/// The window as it is in one frame.
pub struct Prints {
    pub image: Image,
    pub center: Vec2,
    pub width: f32,
}

impl PrintWindow {
    /// `size` is a power of two.
    pub fn new((size, texel): (u32, f32)) -> Self {
        let desc = ImageDesc::new(UVec2::splat(size), Format::R16G16B16A16_SFLOAT);
        Self { image: KeptImage::new("sand.prints", desc), texel, held: HashMap::new() }
    }

    /// Brings the window up to date if the scene has sand, and makes it on first use.
    pub fn update(window: &mut Option<Self>, cx: &mut FrameContext<'_>) -> Option<Prints> {
        let (sand, lens) = (cx.scene.terrain.as_ref()?.sand.as_ref()?, &cx.view.lens);
        let window = window.get_or_insert_with(|| Self::new(cx.settings.print_window));
        let center = lens.detail_eye + lens.forward * lens.lod_distance(window.width() * LEAD);
        Some(window.stamp(cx.graph, sand, cx.scene.time, center.xz()))
    }

    fn width(&self) -> f32 {
        self.image.desc().size.x as f32 * self.texel
    }

    pub fn stamp(&mut self, graph: &mut Graph, sand: &Sand, time: f64, center: Vec2) -> Prints {
        let (tiles, stamps) = self.changes(self.touches(sand, time, center));
        let (tile_buffer, stamp_buffer) = (graph.upload("sand.tiles", &tiles), graph.upload("sand.stamps", &stamps));
        let mut prints = graph.kept_image(&self.image);
        graph
            .compute("sand.stamp", &shaders::SAND_STAMP_COMP)
            .read("tiles", &tile_buffer)
            .read("stamps", &stamp_buffer)
            .write("prints", &mut prints)
            .constants(&Scale { texel: self.texel, depth: Footprint::DEPTH })
            .dispatch([tiles.len() as u32 * TILE, TILE, 1]);
        Prints { image: prints, center, width: self.width() }
    }

    fn tiles_across(&self) -> i32 {
        (self.image.desc().size.x / TILE) as i32
    }

    /// Each tile in the window with each print that touches it: by tile, and then oldest first.
    fn touches(&self, sand: &Sand, time: f64, center: Vec2) -> Vec<(IVec2, Stamp)> {
        let tile_at = |point: Vec2| (point / (TILE as f32 * self.texel)).floor().as_ivec2();
        let first = tile_at(center).saturating_sub(IVec2::splat(self.tiles_across() / 2));
        let last = first.saturating_add(IVec2::splat(self.tiles_across() - 1));
        let mut touches = Vec::new();
        for print in sand.footprints.iter().filter(|print| (print.position - center).abs().max_element() < self.width())
        {
            let remaining = (sand.remaining(print, time) * REFILL_STEPS).round() / REFILL_STEPS;
            if remaining > 0.0 {
                let side = match print.foot {
                    Foot::Right => 1.0,
                    Foot::Left => -1.0,
                    Foot::Tyre => 0.0,
                };
                let stamp = Stamp { position: print.position, heading: print.heading, side, remaining };
                let reach = print.heading.abs() * REACH.x + print.heading.perp().abs() * REACH.y;
                let (low, high) =
                    (tile_at(print.position - reach).max(first), tile_at(print.position + reach).min(last));
                touches.extend((low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (IVec2::new(x, y), stamp))));
            }
        }
        touches.sort_by_key(|(place, _)| place.to_array());
        touches
    }

    /// The tiles to redraw, and the stamps that they index.
    fn changes(&mut self, touches: Vec<(IVec2, Stamp)>) -> (Vec<Tile>, Vec<Stamp>) {
        let (mut tiles, mut stamps) = (Vec::new(), Vec::new());
        let mut before = std::mem::take(&mut self.held);
        for on_tile in touches.chunk_by(|one, next| one.0 == next.0) {
            let (place, mut hasher) = (on_tile[0].0, DefaultHasher::new());
            on_tile.iter().for_each(|(_, stamp)| hasher.write(bytemuck::bytes_of(stamp)));
            let slot = place.rem_euclid(IVec2::splat(self.tiles_across()));
            self.held.insert(slot, hasher.finish());
            if before.remove(&slot) != Some(hasher.finish()) {
                let first_stamp = stamps.len() as u32;
                stamps.extend(on_tile.iter().map(|(_, stamp)| *stamp));
                tiles.push(Tile { place, first_stamp, end_stamp: stamps.len() as u32 });
            }
        }
        tiles.extend(before.into_keys().map(|place| Tile { place, first_stamp: 0, end_stamp: 0 }));
        (tiles, stamps)
    }
}
