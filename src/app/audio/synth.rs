//! Every sound of the game, worked out from noise, filters and sines.

use std::f32::consts::TAU;

use fastrand::Rng;

use crate::world::{Surface, ease};

pub const SAMPLE_RATE: u32 = 32_000;
/// The pitch of a note that is played unshifted.
pub const NOTE_HERTZ: f32 = 440.0;
/// Firings a second of an engine that is played unshifted.
pub const FIRING_HERTZ: f32 = 60.0;
/// Seconds over which a loop's end is faded into its start.
const SEAM: f32 = 0.25;

/// Chamberlin's state-variable filter.
#[derive(Default)]
struct Filter {
    low: f32,
    band: f32,
}

impl Filter {
    fn pass(&mut self, input: f32, hertz: f32, damping: f32) -> &Self {
        let step = TAU * hertz.min(4500.0) / SAMPLE_RATE as f32;
        self.low += step * self.band;
        self.band += step * (input - self.low - damping * self.band);
        self
    }
}

/// Calls `sample` with the time and a sample of white noise, and brings the result's peak to `peak`.
fn render(seconds: f32, peak: f32, mut sample: impl FnMut(f32, f32) -> f32) -> Vec<f32> {
    let (mut rng, count) = (Rng::with_seed(1), (seconds * SAMPLE_RATE as f32).round() as u32);
    let samples: Vec<_> =
        (0..count).map(|index| sample(index as f32 / SAMPLE_RATE as f32, rng.f32() * 2.0 - 1.0)).collect();
    let gain = peak / samples.iter().fold(1e-9, |most, sample| sample.abs().max(most));
    samples.into_iter().map(|sample| sample * gain).collect()
}

/// Starts and ends in silence, so that it does not click.
fn once(seconds: f32, peak: f32, mut sample: impl FnMut(f32, f32) -> f32) -> Vec<f32> {
    render(seconds, peak, |time, noise| {
        sample(time, noise) * ease(0.0, 0.003, time) * ease(seconds, seconds * 0.8, time)
    })
}

/// Joins up with itself. Whatever is periodic in it must fit `seconds` a whole number of times.
fn looped(seconds: f32, peak: f32, sample: impl FnMut(f32, f32) -> f32) -> Vec<f32> {
    let mut samples = render(seconds + SEAM, peak, sample);
    let tail = samples.split_off((seconds * SAMPLE_RATE as f32).round() as usize);
    for (index, (head, tail)) in samples.iter_mut().zip(tail).enumerate() {
        *head = tail + (*head - tail) * ease(0.0, SEAM * SAMPLE_RATE as f32, index as f32);
    }
    samples
}

pub fn wind() -> Vec<f32> {
    let (mut rush, mut whistle) = (Filter::default(), Filter::default());
    looped(9.0, 0.5, |time, noise| {
        let gust = 0.6 + 0.25 * (time * TAU / 9.0).sin() + 0.15 * (time * TAU * 4.0 / 9.0 + 1.0).sin();
        gust * (rush.pass(noise, 150.0 + 420.0 * gust, 1.3).low
            + 0.05 * whistle.pass(noise, 500.0 + 700.0 * gust, 0.12).band)
    })
}

/// Two waves, a greater and a lesser: each swells, breaks, and hisses back down the sand.
pub fn surf() -> Vec<f32> {
    let (mut roar, mut hiss) = (Filter::default(), Filter::default());
    looped(12.8, 0.55, |time, noise| {
        let (into_wave, size) = (time % 6.4, if time % 12.8 < 6.4 { 1.0 } else { 0.7 });
        let [crash, wash] = [(1.7, 1.0), (2.6, 0.7)].map(|(rise, decay): (f32, f32)| {
            size * ease(0.0, rise, into_wave) * (-(into_wave - rise).max(0.0) * decay).exp() * ease(6.4, 5.0, into_wave)
        });
        (0.25 + crash) * roar.pass(noise, 240.0 + 900.0 * crash, 1.4).low
            + (0.02 + 0.16 * wash) * hiss.pass(noise, 3600.0, 1.0).band
    })
}

/// Each of `cylinders` fires a little differently into an exhaust that rings at `pipe` hertz.
pub fn engine(cylinders: u16, pipe: f32, rasp: f32) -> Vec<f32> {
    let (mut exhaust, mut clatter) = (Filter::default(), Filter::default());
    looped(f32::from(cylinders) * 15.0 / FIRING_HERTZ, 0.45, |time, noise| {
        let firing = time * FIRING_HERTZ;
        let strength = 1.0 + 0.18 * (firing.floor() % f32::from(cylinders) * 2.4).sin();
        let pulse = strength * ((-firing.fract() * 7.0).exp() - 1.0 / 7.0);
        exhaust.pass(pulse * (1.0 + 0.4 * noise), pipe, 0.5).low
            + rasp * clatter.pass(noise * pulse, 1500.0, 0.9).band
            + 0.25 * (firing * TAU).sin()
    })
}

pub fn step(surface: Surface) -> Vec<f32> {
    // The pitch of the noise, how long it lasts, how grainy it is, and how hard the heel lands.
    let (hertz, seconds, grit, thud) = match surface {
        Surface::Sand => (1100.0, 0.26, 0.3, 0.25),
        Surface::Grass => (3400.0, 0.22, 0.1, 0.35),
        Surface::Stone => (2000.0, 0.09, 0.0, 1.3),
        Surface::Dirt => (1700.0, 0.18, 0.85, 0.7),
        Surface::Water => (650.0, 0.42, 0.5, 0.0),
    };
    let mut filter = Filter::default();
    once(seconds, 0.22, |time, noise| {
        let grains = noise * (1.0 - grit) + grit * noise.powi(15) * 4.0;
        let scuff =
            filter.pass(grains, hertz * (1.0 + time / seconds * if thud == 0.0 { 1.8 } else { -0.3 }), 0.8).band;
        scuff * ease(0.0, seconds * 0.15, time) * (-4.0 * time / seconds).exp()
            + 0.4 * thud * (time * 85.0 * TAU).sin() * (-time * 55.0).exp()
    })
}

/// A struck bar, `time` after the blow.
fn bell(hertz: f32, time: f32) -> f32 {
    let partial =
        |(ratio, level, decay): (f32, f32, f32)| level * (time * hertz * ratio * TAU).sin() * (-time * decay).exp();
    [(1.0, 1.0, 2.4), (2.0, 0.3, 4.0), (3.01, 0.14, 7.0), (5.4, 0.06, 14.0)].map(partial).iter().sum::<f32>()
        * ease(0.0, 0.004, time)
}

/// Bells this many semitones above [`NOTE_HERTZ`], one after another.
pub fn chime(semitones: &[i8], apart: f32) -> Vec<f32> {
    once(1.6 + apart * semitones.len() as f32, 0.4, |time, _| {
        let struck = |(index, semitones): (u8, &i8)| {
            bell(NOTE_HERTZ * (f32::from(*semitones) / 12.0).exp2(), (time - apart * f32::from(index)).max(0.0))
        };
        (0..).zip(semitones).map(struck).sum()
    })
}

/// A crack, and a rumble that falls away.
pub fn blast(seconds: f32, peak: f32) -> Vec<f32> {
    let mut filter = Filter::default();
    once(seconds, peak, |time, noise| {
        let age = time / seconds;
        let rumble = filter.pass(noise, 70.0 + 2600.0 * (-age * 14.0).exp(), 1.1).low * (1.0 + 5.0 * age);
        (2.5 * (rumble + 0.5 * (time * 48.0 * (1.0 - 0.3 * age) * TAU).sin() * (-age * 6.0).exp())).tanh()
            * (-age * 4.0).exp()
    })
}

/// A rising breath with a glassy shimmer in it.
pub fn dissolve() -> Vec<f32> {
    let mut filter = Filter::default();
    once(2.0, 0.35, |time, noise| {
        let shimmer: f32 =
            [880.0, 1320.0, 1763.0, 2210.0].map(|hertz| (time * hertz * (1.0 + 0.04 * time) * TAU).sin()).iter().sum();
        (filter.pass(noise, 400.0 + 1900.0 * time, 0.25).band + 0.06 * shimmer)
            * ease(0.0, 0.4, time)
            * ease(2.0, 0.5, time)
    })
}

#[test]
fn loops_join_up_and_single_sounds_start_and_end_in_silence() {
    for samples in [wind(), surf(), engine(4, 130.0, 0.2), engine(7, 210.0, 0.5)] {
        let largest_step = samples.array_windows().fold(0.0, |most, [one, next]| (next - one).abs().max(most));
        assert!((samples[0] - samples[samples.len() - 1]).abs() <= largest_step && largest_step < 0.45);
    }
    let steps = [Surface::Sand, Surface::Grass, Surface::Stone, Surface::Dirt, Surface::Water].map(step);
    for samples in steps.into_iter().chain([chime(&[0, 7], 0.1), blast(2.0, 0.9), dissolve()]) {
        assert!(
            samples[0] == 0.0 && samples[samples.len() - 1].abs() < 1e-3 && samples.iter().all(|it| it.abs() <= 0.91)
        );
    }
}
