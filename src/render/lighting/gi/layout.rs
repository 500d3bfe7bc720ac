//! Where the probes are. A small scene gets one grid that covers it. A large one gets cascades of coarser and coarser
//! grids round the eye, each of which scrolls by whole cells.

use glam::{IVec3, Vec3};

use crate::scene::Bounds;

/// As in `gi/probes.glsl`.
pub const MAX_CASCADES: usize = 3;
/// Each cascade's probes are this many times as far apart as the last one's.
const RATIO: f32 = 3.0;
/// Metres between probes: the most in a scene that one grid covers, and the least in one that it does not.
const WIDEST_SINGLE: f32 = 0.8;
const FINEST_CASCADED: f32 = 1.0;
/// Where a probe lies in its cell: off the round coordinates at which walls and floors tend to be.
const OFFSET: Vec3 = Vec3::new(0.46, 0.41, 0.54);
/// The cells over which a cascade gives way to the next, and half a cell for scrolling.
const MARGIN: f32 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub spacing: f32,
    pub counts: IVec3,
}

/// Where a grid is in one frame.
pub struct Placement {
    /// The cell of its first probe.
    pub origin: IVec3,
    /// Within this box, in cells from there, it has its full weight.
    pub inner: [Vec3; 2],
}

impl Grid {
    pub fn len(&self) -> usize {
        self.counts.element_product() as usize
    }

    pub fn position(&self, cell: IVec3) -> Vec3 {
        (cell.as_vec3() + OFFSET) * self.spacing
    }

    /// The first and last cells of the probes that enclose `bounds`, with some room above its top.
    fn span(spacing: f32, bounds: Bounds) -> [Vec3; 2] {
        [(bounds.min / spacing - OFFSET).floor(), (bounds.max / spacing - OFFSET + 0.3).ceil()]
    }

    fn needed(spacing: f32, bounds: Bounds) -> Vec3 {
        let [first, last] = Self::span(spacing, bounds);
        last - first + 1.0
    }

    fn covers(&self, bounds: Bounds) -> bool {
        Self::needed(self.spacing, bounds).cmple(self.counts.as_vec3()).all()
    }

    /// As much of `bounds` as `most` probes cover, twice as far across as up.
    fn within_budget(spacing: f32, bounds: Bounds, most: u32) -> Self {
        let needed = Self::needed(spacing, bounds);
        let counts = |side: u32| needed.min(Vec3::new(1.0, 0.5, 1.0) * side as f32).floor().max(Vec3::splat(2.0));
        let side = (4..=256).take_while(|side| counts(*side).element_product() <= most as f32).last();
        Self { spacing, counts: counts(side.unwrap_or(4)).as_ivec3() }
    }

    pub fn place(&self, bounds: Bounds, eye: Vec3) -> Placement {
        let ([first, last], cells) = (Self::span(self.spacing, bounds), (self.counts - 1).as_vec3());
        let highest = (last - cells).max(first);
        let start = (eye / self.spacing - OFFSET - cells / 2.0).clamp(first, highest);
        // It need not fade where it has reached the end of the scene.
        let inner = [(start - first).min(Vec3::splat(MARGIN)), cells - (highest - start).min(Vec3::splat(MARGIN))];
        Placement {
            origin: start.round().clamp(Vec3::splat(-1e9), Vec3::splat(1e9)).as_ivec3(),
            inner: inner.map(|it| it + start - start.round()),
        }
    }
}

/// The grids that the scene wants, found again only when what they depend on has changed.
#[derive(Default)]
pub struct Wanted {
    made_for: Option<(Bounds, f32, u32)>,
    grids: Vec<Grid>,
}

impl Wanted {
    pub fn get(&mut self, bounds: Bounds, eye: Vec3, most: u32) -> &[Grid] {
        let key = (bounds, remoteness(bounds, eye), most);
        if self.made_for.replace(key) != Some(key) {
            self.grids = fit(bounds, eye, most);
        }
        &self.grids
    }
}

/// A power of two, which is 1 within 32 m of the scene.
fn remoteness(bounds: Bounds, eye: Vec3) -> f32 {
    (eye.distance(eye.clamp(bounds.min, bounds.max)) / 16.0).max(1.0).log2().floor().exp2()
}

/// Finest first, with at most `most` probes in each.
fn fit(bounds: Bounds, eye: Vec3, most: u32) -> Vec<Grid> {
    // Spacings come from a ladder, so that a small edit seldom changes them.
    let extent = (bounds.max - bounds.min).max_element().max(1e-6);
    let ladder = (((extent / 64.0).log2() * 4.0) as i32..).map(|step| (step as f32 / 4.0).exp2()).take(40);
    let covering = |budget: u32| ladder.clone().find(|it| Grid::needed(*it, bounds).element_product() <= budget as f32);
    // Fewer probes converge sooner. An eye that is far off needs no fine ones.
    let remoteness = remoteness(bounds, eye);
    let single = [most * 2 / 5, most].into_iter().filter_map(covering).find(|it| *it <= WIDEST_SINGLE * remoteness);
    if let Some(spacing) = single {
        return vec![Grid { spacing, counts: Grid::needed(spacing, bounds).as_ivec3() }];
    }
    let mut grids = vec![Grid::within_budget(FINEST_CASCADED * remoteness, bounds, most)];
    while let Some(last) = grids.last().filter(|last| grids.len() < MAX_CASCADES && !last.covers(bounds)) {
        grids.push(Grid::within_budget(last.spacing * RATIO, bounds, most));
    }
    grids
}

/// Whether `held` is near enough to `wanted` that starting afresh would be the greater harm.
pub fn will_do(held: &[Grid], wanted: &[Grid], bounds: Bounds) -> bool {
    let ratio = held[0].spacing / wanted[0].spacing;
    let reaches = |grids: &[Grid], slack| {
        grids.last().is_some_and(|it| Grid::needed(it.spacing, bounds).cmple(it.counts.as_vec3() + slack).all())
    };
    (0.45..2.2).contains(&ratio) && (reaches(held, 2.0) || held.len() == MAX_CASCADES && !reaches(wanted, 0.0))
}

#[test]
fn grids_keep_to_their_budget_and_have_full_weight_at_the_eye_or_over_all_that_they_cover() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
    for _ in 0..500 {
        let (min, size) = (point() * 200.0 - 100.0, point().powf(3.0) * (point().x * 14.0 - 4.0).exp2());
        let (bounds, eye) = (Bounds { min, max: min + size }, min + size * point());
        for grid in fit(bounds, eye, 4800) {
            let Placement { origin, inner: [low, high] } = grid.place(bounds, eye);
            let corners = if grid.covers(bounds) { [bounds.min, bounds.max] } else { [eye; 2] };
            for at in corners.map(|it| (it - grid.position(origin)) / grid.spacing) {
                assert!(
                    grid.len() <= 4800 && at.cmpge(low - 0.02).all() && at.cmple(high + 0.02).all(),
                    "{grid:?} {at}"
                );
            }
        }
    }
}
