//! Lowers the render scale while frames take the device too long, and raises it again when they do not.

use std::time::Duration;

/// In percent. Each change makes new targets, so the steps are few.
const SCALES: [u32; 7] = [25, 32, 40, 50, 64, 80, 100];
/// The frames that are weighed before a change, and those before them that were drawn at the last scale.
const WEIGHED: usize = 5;
const STALE: usize = 3;
/// A step up must be expected to leave this share of the budget free, or it would be taken back at once.
const HEADROOM: f32 = 0.1;
/// With fewer, the picture is a blur and hardly quicker, since triangles then set the pace.
const FEWEST_ROWS: u32 = 180;

pub struct Governor {
    budget: Duration,
    step: usize,
    lowest_step: usize,
    times: Vec<Duration>,
}

impl Governor {
    /// Aims at fifteen frames a second on a software driver, whose cores have the game to run too, and at forty-five
    /// on a GPU.
    pub fn new(is_software: bool) -> Self {
        let (rate, step) = if is_software { (17, 1) } else { (45, SCALES.len() - 1) };
        Self { budget: Duration::from_secs(1) / rate, step, lowest_step: 0, times: Vec::new() }
    }

    /// Takes the window's height.
    pub fn fit(&mut self, rows: u32) {
        self.lowest_step = SCALES.partition_point(|scale| rows * scale / 100 < FEWEST_ROWS).min(SCALES.len() - 1);
        self.step = self.step.max(self.lowest_step);
    }

    pub fn scale(&self) -> u32 {
        SCALES[self.step]
    }

    /// Takes a finished frame's time on the device. `ceiling` is the scale that the settings allow.
    pub fn observe(&mut self, time: Duration, ceiling: u32) {
        self.times.push(time);
        if self.times.len() < STALE + WEIGHED {
            return;
        }
        self.times[STALE..].sort();
        let load = self.times[STALE + WEIGHED / 2].div_duration_f32(self.budget);
        // As if all the time went with the number of pixels, which errs toward staying put.
        let load_at = |scale: u32| load * (scale as f32 / self.scale().min(ceiling) as f32).powi(2);
        let before = self.step;
        if load > 1.0 {
            self.step = SCALES.iter().rposition(|scale| load_at(*scale) <= 1.0).unwrap_or(0).max(self.lowest_step);
        } else if self.scale() < ceiling
            && SCALES.get(self.step + 1).is_some_and(|next| load_at(*next) < 1.0 - HEADROOM)
        {
            self.step += 1;
        }
        self.times.truncate(if self.step == before { STALE } else { 0 });
    }
}

#[test]
fn the_scale_settles_at_the_finest_that_keeps_up_and_a_hitch_does_not_move_it() {
    for (fixed, whole_picture, expected) in [(12.0, 170.0, 50), (5.0, 10.0, 100), (200.0, 900.0, 25), (18.0, 350.0, 32)]
    {
        let (mut governor, mut scales) = (Governor::new(true), Vec::new());
        for frame in 0..300 {
            let milliseconds = fixed
                + whole_picture * (governor.scale() as f32 / 100.0).powi(2)
                + if frame % 17 == 0 { 900.0 } else { 0.0 };
            governor.observe(Duration::from_secs_f32(milliseconds / 1e3), 100);
            scales.push(governor.scale());
        }
        // It may stop a step short, as it does not know how much of the time is fixed.
        let [settled, ideal] = [scales[100], expected].map(|scale| SCALES.iter().position(|it| *it == scale).unwrap());
        assert!(
            scales[100..].iter().all(|scale| *scale == scales[100]) && (settled..=settled + 1).contains(&ideal),
            "{scales:?}"
        );
    }
}

#[test]
fn however_slow_the_device_a_small_window_keeps_enough_rows_to_see_by() {
    let mut governor = Governor::new(true);
    for (rows, expected) in [(90, 100), (450, 40), (600, 32), (2160, 25), (450, 40)] {
        governor.fit(rows);
        (0..20).for_each(|_| governor.observe(Duration::from_secs(1), 100));
        assert_eq!(governor.scale(), expected, "{rows} rows");
    }
}
