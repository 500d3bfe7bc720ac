//! The tiles of the picture that hold translucency. Sparse things, such as particles, then cost little to sort and composite.

use glam::UVec2;

use crate::{
    gpu::{ShaderData, shaders},
    graph::{Buffer, Compute, DispatchCommand, Draw, Graph, Graphics, Image, Pass},
    render::view::region::Region,
    shader_struct,
};

/// As in `oit/band.glsl`.
const WIDTH: u32 = 32;
/// Somewhat under the workgroups that every device takes along one axis.
const MOST: u32 = 60_000;

shader_struct! {
    pub(super) struct Band { low: UVec2, high: UVec2, skipped_low: UVec2, skipped_high: UVec2, tile_columns: u32, tile_height: u32 }
}

pub(super) struct Tiles {
    picture: UVec2,
    size: UVec2,
    count: UVec2,
    /// Not zero for a tile that holds some. They are set only within the regions that have been searched.
    marks: Buffer<u32>,
}

/// The tiles of one band that hold some, and the dispatch that covers them.
pub(super) struct Filled {
    tiles: Buffer<u32>,
    groups: Buffer<DispatchCommand>,
}

impl Tiles {
    pub fn new(graph: &mut Graph, picture: UVec2) -> Self {
        let squares = picture.map(|side| side.div_ceil(WIDTH));
        let size = UVec2::new(WIDTH, WIDTH * squares.element_product().div_ceil(MOST).max(1));
        let count = (picture + size - 1) / size;
        Self { picture, size, count, marks: graph.buffer("oit.marks", count.element_product() as usize) }
    }

    /// Supplies `oit/band.glsl`.
    pub fn band(&self, Region { min: low, max: high }: Region, skipped: Region) -> Band {
        let (tile_columns, tile_height) = (self.count.x, self.size.y);
        Band { low, high, skipped_low: skipped.min, skipped_high: skipped.max, tile_columns, tile_height }
    }

    /// The first tile that a region touches, and one past its last.
    fn span(&self, region: Region) -> [UVec2; 2] {
        if region.is_empty() {
            [UVec2::ZERO; 2]
        } else {
            [region.min / self.size, (region.max + self.size - 1) / self.size]
        }
    }

    pub fn search(
        &mut self,
        graph: &mut Graph,
        suffix: &str,
        region: Region,
        heads: &Image,
        demand: &Buffer<impl ShaderData>,
    ) -> Filled {
        let mut tiles = graph.buffer(format!("oit.tiles{suffix}"), self.count.element_product() as usize);
        let mut groups = graph.buffer(format!("oit.groups{suffix}"), 1);
        let ([first, end], band) = (self.span(region), self.band(region, Region::EMPTY));
        graph.clear(format!("oit.clear.groups{suffix}"), &mut groups);
        graph
            .compute(format!("oit.tiles{suffix}"), &shaders::OIT_TILES_COMP)
            .read("heads", heads)
            .read("demand", demand)
            .write("marks", &mut self.marks)
            .write("tiles", &mut tiles)
            .write("groups", &mut groups)
            .constants(&band)
            .dispatch([(end.x - first.x) * WIDTH, end.y - first.y, 1]);
        Filled { tiles, groups }
    }

    /// Ends a pass of `oit/tile.vert`, which covers the marked tiles within these searched regions.
    pub fn draw(&self, pass: Pass<'_, Graphics>, regions: impl Iterator<Item = Region>) {
        let draw = |region: Region| {
            let [first, end] = self.span(region).map(|place| 6 * place.y * self.count.x);
            Draw { scissor: Some([region.min, region.max]), elements: first..end, ..Draw::vertices(0) }
        };
        pass.read("marks", &self.marks)
            .constants(&self.band(Region::whole(self.picture), Region::EMPTY))
            .draw(regions.map(draw));
    }
}

impl Filled {
    /// Ends a pass of `oit/sort.comp`.
    pub fn dispatch(&self, pass: Pass<'_, Compute>) {
        pass.read("tiles", &self.tiles).dispatch_indirect(&self.groups);
    }
}
