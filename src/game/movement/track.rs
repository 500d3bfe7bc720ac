//! Values keyframed by time.

use glam::Vec3;

/// Keys in order of time, joined by monotone cubic Hermite splines, which never overshoot them.
pub struct Track(pub &'static [(f32, [f32; 3])]);

impl Track {
    /// Before the first key and after the last, it holds still.
    pub fn at(&self, time: f32) -> Vec3 {
        let keys = self.0;
        let next = keys.partition_point(|key| key.0 <= time).clamp(1, keys.len() - 1);
        let chord =
            |end: usize| (Vec3::from(keys[end].1) - Vec3::from(keys[end - 1].1)) / (keys[end].0 - keys[end - 1].0);
        // The harmonic mean of the chords on both sides, and level where they disagree.
        let slope = |key: usize| {
            let (before, after) = (chord(key.max(1)), chord((key + 1).min(keys.len() - 1)));
            Vec3::select((before * after).cmpgt(Vec3::ZERO), 2.0 * before * after / (before + after), Vec3::ZERO)
        };
        let span = keys[next].0 - keys[next - 1].0;
        let share = ((time - keys[next - 1].0) / span).clamp(0.0, 1.0);
        let bow = (slope(next - 1) - chord(next)) * (1.0 - share) - (slope(next) - chord(next)) * share;
        Vec3::from(keys[next - 1].1) + (chord(next) + bow * (1.0 - share)) * share * span
    }
}

#[test]
fn a_track_meets_its_keys_and_stays_between_them() {
    let track = Track(&[(0.0, [0.0; 3]), (1.0, [0.0; 3]), (2.0, [1.0, 5.0, 0.0]), (5.0, [20.0, 1.0, 0.0])]);
    assert!(track.0.iter().all(|(time, value)| track.at(*time).abs_diff_eq((*value).into(), 1e-5)));
    assert_eq!((track.at(0.5), track.at(9.0)), (Vec3::ZERO, track.at(5.0)));
    assert!((0..500).map(|step| track.at(step as f32 / 100.0).x).is_sorted());
    assert!((0..500).all(|step| track.at(step as f32 / 100.0).y <= 5.0));
}
