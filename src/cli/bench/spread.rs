//! What a set of times amounts to, and whether two sets differ.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// Turns a median absolute deviation over the root of the count into half the 95% interval of the median:
/// 1.4826 to a standard deviation, 1.2533 to the median's standard error, and 1.96.
const NOISE_PER_DEVIATION: f64 = 3.642;
/// However steady each run was, two runs differ by this share or so.
const LEAST_NOISE: f64 = 0.02;

/// In milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Spread {
    pub median: f64,
    pub p95: f64,
    /// How far off the median may be.
    pub noise: f64,
}

impl Spread {
    /// There must be at least one time.
    pub fn of(mut times: Vec<Duration>) -> Self {
        let (middle, count) = (median(&mut times), times.len());
        let deviation = median(&mut times.iter().map(|time| time.abs_diff(middle)).collect::<Vec<_>>());
        // One or two times say nothing of their own spread.
        let noise = if count < 3 {
            milliseconds(middle)
        } else {
            NOISE_PER_DEVIATION * milliseconds(deviation) / (count as f64).sqrt()
        };
        Self { median: milliseconds(middle), p95: milliseconds(times[(count * 95).div_ceil(100) - 1]), noise }
    }

    /// Such as `-12.0% ±3.1 faster`.
    pub fn change_from(&self, before: &Self) -> String {
        let scale = before.median.max(1e-6);
        let (change, noise) =
            ((self.median - before.median) / scale, (self.noise.hypot(before.noise) / scale).max(LEAST_NOISE));
        let verdict = match change {
            _ if change.abs() <= noise => "noise",
            ..0.0 => "faster",
            _ => "slower",
        };
        format!("{:+.1}% ±{:.1} {verdict}", change * 100.0, noise * 100.0)
    }
}

/// Sorts `times`.
fn median(times: &mut [Duration]) -> Duration {
    times.sort();
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

#[test]
fn the_median_and_the_95th_percentile_follow_their_definitions() {
    let spread = |count| Spread::of((1..=count).rev().map(Duration::from_millis).collect());
    assert_eq!([40, 1].map(|count| [spread(count).median, spread(count).p95]), [[20.5, 38.0], [1.0, 1.0]]);
}

#[test]
fn chance_is_seldom_called_a_change_and_a_real_change_nearly_always_is() {
    let mut rng = fastrand::Rng::with_seed(1);
    // Near enough to normal, with a standard deviation of a tenth of the mean.
    let mut run = |mean: f64| {
        let mut time = || Duration::from_secs_f64(mean * (1.0 + 0.1 * ((0..12).map(|_| rng.f64()).sum::<f64>() - 6.0)));
        Spread::of((0..30).map(|_| time()).collect())
    };
    let mut count =
        |factor: f64, verdict| (0..1000).filter(|_| run(factor).change_from(&run(1.0)).ends_with(verdict)).count();
    assert!((900..990).contains(&count(1.0, "noise")) && count(0.85, "faster") > 980 && count(1.2, "slower") > 980);
}
