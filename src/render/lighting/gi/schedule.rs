//! Which probes to trace in a frame. Each averages its visits until it has had enough, and then costs nothing more
//! until the light changes or it scrolls to a new place.

use glam::{IVec3, Vec3};

use super::layout::Grid;
use crate::{render::settings::ProbeBudget, shader_struct};

/// A visit gets the share `FORGETTING / (age + FORGETTING)`. Above 1 it favours late ones, which have had more bounces.
const FORGETTING: f32 = 3.0;
/// All the probes are to converge in this many frames, but each has between these numbers of visits.
const FRAMES_TO_CONVERGE: u32 = 100;
const VISITS: [u32; 2] = [4, 48];
/// While the light drifts, probes lag it by about this many frames. With half as many, a room that a patch of sun
/// lights boils.
const LAG_FRAMES: f32 = 48.0;

shader_struct! {
    pub struct Job { position: Vec3, spacing: f32, probe: u32, age: f32, visit: u32, _pad: u32 }
}

#[derive(Clone, Copy, Default)]
struct Probe {
    /// How many visits its average is worth.
    age: u8,
    visits: u8,
}

pub struct Schedule {
    pub grids: Vec<Grid>,
    origins: Vec<Option<IVec3>>,
    /// Each grid's, in the order of the atlas: a cell's place is its coordinates modulo the grid's counts.
    probes: Vec<Probe>,
    /// Those that hold the light of a place that they have left.
    moved: Vec<u32>,
    /// How many probes have each age.
    by_age: [usize; 256],
    cursor: usize,
    converged_age: u8,
    drifting_age: u8,
}

impl Schedule {
    pub fn new(grids: Vec<Grid>, budget: ProbeBudget) -> Self {
        let count: usize = grids.iter().map(Grid::len).sum();
        let converged_age = (FRAMES_TO_CONVERGE * budget.in_a_frame / count as u32).clamp(VISITS[0], VISITS[1]) as u8;
        let share = count as f32 / budget.in_a_frame as f32 / LAG_FRAMES;
        let drifting_age = ((FORGETTING / share - FORGETTING) as u8).clamp(converged_age / 4 + 2, converged_age - 1);
        let (origins, probes) = (vec![None; grids.len()], vec![Probe::default(); count]);
        let by_age = std::array::from_fn(|age| if age == 0 { count } else { 0 });
        Self { grids, origins, probes, moved: Vec::new(), by_age, cursor: 0, converged_age, drifting_age }
    }

    pub fn len(&self) -> usize {
        self.probes.len()
    }

    pub fn first_of(&self, cascade: usize) -> usize {
        self.grids[..cascade].iter().map(Grid::len).sum()
    }

    pub fn is_converged(&self) -> bool {
        self.by_age[usize::from(self.converged_age)] == self.len()
    }

    /// How many probes are younger than a drift of the light leaves them.
    pub fn unsettled(&self) -> u32 {
        self.by_age[..usize::from(self.drifting_age)].iter().sum::<usize>() as u32
    }

    /// The light has changed a little, or after a jump altogether.
    pub fn unsettle(&mut self, has_jumped: bool) {
        let oldest = if has_jumped { 1 } else { self.drifting_age };
        self.probes.iter_mut().for_each(|probe| probe.age = probe.age.min(oldest));
        let older: usize = self.by_age[usize::from(oldest)..].iter_mut().map(std::mem::take).sum();
        self.by_age[usize::from(oldest)] = older;
    }

    /// Returns whether the cascade has moved.
    pub fn scroll(&mut self, cascade: usize, origin: IVec3) -> bool {
        let Some(before) = self.origins[cascade].replace(origin).filter(|before| *before != origin) else {
            return false;
        };
        let (first, grid) = (self.first_of(cascade), self.grids[cascade]);
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let cell = |slot: i32, origin: IVec3| origin[axis] + (slot - origin[axis]).rem_euclid(grid.counts[axis]);
            Vec::from_iter((0..grid.counts[axis]).map(|slot| cell(slot, before) != cell(slot, origin)))
        });
        let rows = zs.iter().flat_map(|z| ys.iter().map(move |y| *y || *z));
        let has_moved = rows.flat_map(|row| xs.iter().map(move |x| *x || row));
        for (index, _) in (first..).zip(has_moved).filter(|it| it.1) {
            self.set_age(index, 0);
            self.moved.push(index as u32);
        }
        true
    }

    /// The youngest probes, to be traced; and then those that must be blanked until their turn comes.
    pub fn take(&mut self, most: usize) -> (Vec<Job>, usize) {
        // All that are younger than `oldest` fit, and `room` of those that are as old.
        let (mut oldest, mut room) = (0, most);
        while oldest + 1 < self.converged_age && self.by_age[usize::from(oldest)] < room {
            (room, oldest) = (room - self.by_age[usize::from(oldest)], oldest + 1);
        }
        let due = most - room + room.min(self.by_age[usize::from(oldest)]);
        let mut jobs = Vec::with_capacity(due);
        // Backward, so that the coarse cascades, which cover the most, come first.
        for index in (0..self.cursor).rev().chain((self.cursor..self.len()).rev()) {
            if jobs.len() == due {
                break;
            }
            let Probe { age, visits } = self.probes[index];
            if age < oldest || age == oldest && room > 0 {
                if age == oldest {
                    (room, self.cursor) = (room - 1, index);
                }
                jobs.push(self.job(index, age.into()));
                self.probes[index].visits = visits.wrapping_add(1);
                self.set_age(index, age + 1);
            }
        }
        let (traced, moved) = (jobs.len(), std::mem::take(&mut self.moved));
        jobs.extend(
            moved.iter().filter(|it| self.probes[**it as usize].age == 0).map(|it| self.job(*it as usize, -1.0)),
        );
        (jobs, traced)
    }

    fn set_age(&mut self, index: usize, age: u8) {
        self.by_age[usize::from(std::mem::replace(&mut self.probes[index].age, age))] -= 1;
        self.by_age[usize::from(age)] += 1;
    }

    fn job(&self, index: usize, age: f32) -> Job {
        let cascade = (0..self.grids.len()).rfind(|it| self.first_of(*it) <= index).unwrap_or(0);
        let (grid, origin) = (self.grids[cascade], self.origins[cascade].unwrap_or_default());
        let position = grid.position(cell_in(grid, index - self.first_of(cascade), origin));
        let visit = self.probes[index].visits.into();
        Job { position, spacing: grid.spacing, probe: index as u32, age, visit, _pad: 0 }
    }
}

/// The cell that a grid at `origin` keeps in this slot.
fn cell_in(Grid { counts, .. }: Grid, slot: usize, origin: IVec3) -> IVec3 {
    let slot = slot as i32;
    let wrapped = IVec3::new(slot % counts.x, slot / counts.x % counts.y, slot / (counts.x * counts.y));
    origin + (wrapped - origin).rem_euclid(counts)
}

#[test]
fn every_probe_converges_within_the_budget_and_a_scroll_renews_only_the_new_slab() {
    let grid = Grid { spacing: 1.0, counts: IVec3::new(10, 4, 7) };
    let mut schedule = Schedule::new(vec![grid; 2], ProbeBudget { in_a_cascade: 280, in_a_frame: 100 });
    (0..2).for_each(|cascade| _ = schedule.scroll(cascade, IVec3::splat(-3)));
    let run = |schedule: &mut Schedule| {
        let frames = std::iter::from_fn(|| Some(schedule.take(100).0).filter(|jobs| !jobs.is_empty()));
        frames.inspect(|jobs| assert!(jobs.len() <= 100)).flatten().collect::<Vec<_>>()
    };
    let visits = usize::from(schedule.converged_age);
    assert_eq!((run(&mut schedule).len(), schedule.is_converged()), (560 * visits, true));
    assert!(schedule.scroll(1, IVec3::new(-2, -3, -3)));
    let renewed = run(&mut schedule);
    assert_eq!(renewed.len(), 28 * visits);
    assert!(renewed.iter().all(|job| job.probe >= 280 && job.position.x.floor() == 7.0));
}
