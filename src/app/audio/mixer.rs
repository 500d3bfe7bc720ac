//! Plays the game's sounds through kira.

use std::time::Duration;

use kira::{
    AudioManager, Decibels, Frame, Tween,
    backend::Backend,
    sound::static_sound::{StaticSoundData, StaticSoundHandle, StaticSoundSettings},
};

use super::synth;
use crate::{
    game::{Ambience, Effect},
    world::Surface,
};

/// Semitones of a pentatonic scale, which is in tune with itself in any order.
const SCALE: [i8; 5] = [-5, -3, 0, 2, 4];
const SURFACES: [Surface; 5] = [Surface::Sand, Surface::Grass, Surface::Stone, Surface::Dirt, Surface::Water];

/// Each in percent. The first scales the others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Volumes {
    pub all: u32,
    pub effects: u32,
    pub engines: u32,
    /// Wind and surf.
    pub ambience: u32,
}

pub(super) struct Mixer<B: Backend> {
    manager: AudioManager<B>,
    /// Wind, surf, the aircraft and the car. They never stop, but can be silent.
    loops: [Option<StaticSoundHandle>; 4],
    ambience: Ambience,
    volumes: Volumes,
    steps: [StaticSoundData; 5],
    note: StaticSoundData,
    ring: StaticSoundData,
    prize: StaticSoundData,
    won: StaticSoundData,
    failed: StaticSoundData,
    explosion: StaticSoundData,
    bump: StaticSoundData,
    wall: StaticSoundData,
}

fn sound(samples: Vec<f32>) -> StaticSoundData {
    let frames = samples.into_iter().map(Frame::from_mono).collect();
    StaticSoundData { sample_rate: synth::SAMPLE_RATE, frames, settings: StaticSoundSettings::default(), slice: None }
}

fn decibels(gain: f32) -> Decibels {
    Decibels((20.0 * gain.log10()).max(Decibels::SILENCE.0))
}

/// Squared, which is closer to how loudness is heard.
fn gain_of(percent: u32) -> f32 {
    (percent as f32 / 100.0).powi(2)
}

fn smoothly() -> Tween {
    Tween { duration: Duration::from_millis(120), ..Tween::default() }
}

impl<B: Backend> Mixer<B> {
    pub fn new(mut manager: AudioManager<B>, volumes: Volumes) -> Self {
        let loops = [synth::wind(), synth::surf(), synth::engine(7, 210.0, 0.5), synth::engine(4, 130.0, 0.2)]
            .map(|samples| manager.play(sound(samples).loop_region(..).volume(Decibels::SILENCE)).ok());
        let mut mixer = Self {
            manager,
            loops,
            ambience: Ambience::default(),
            volumes,
            steps: SURFACES.map(|surface| sound(synth::step(surface))),
            note: sound(synth::chime(&[0], 0.0)),
            ring: sound(synth::chime(&[7, 12], 0.09)),
            prize: sound(synth::chime(&[12, 16, 19], 0.04)),
            won: sound(synth::chime(&[-5, -1, 2, 7, 11, 14], 0.12)),
            failed: sound(synth::chime(&[-9, -12, -18], 0.25)),
            explosion: sound(synth::blast(2.6, 0.8)),
            bump: sound(synth::blast(0.25, 0.45)),
            wall: sound(synth::dissolve()),
        };
        mixer.set_volumes(volumes);
        mixer
    }

    pub fn set_volumes(&mut self, volumes: Volumes) {
        self.volumes = volumes;
        self.manager.main_track().set_volume(decibels(gain_of(volumes.all)), smoothly());
        self.mix_loops();
    }

    pub fn set_ambience(&mut self, ambience: Ambience) {
        if std::mem::replace(&mut self.ambience, ambience) != ambience {
            self.mix_loops();
        }
    }

    fn mix_loops(&mut self) {
        let (ambience, [outdoors, engines]) =
            (self.ambience, [self.volumes.ambience, self.volumes.engines].map(gain_of));
        let engine = |effort: Option<f32>, [idle, full]: [f32; 2]| {
            (
                effort.map_or(0.0, |effort| (0.35 + 0.35 * effort) * engines),
                idle + (full - idle) * effort.unwrap_or(0.0),
            )
        };
        let gains_and_rates = [
            (ambience.wind * 0.8 * outdoors, 0.8 + 0.7 * ambience.wind),
            (ambience.surf * 0.8 * outdoors, 1.0),
            engine(ambience.aircraft, [0.9, 1.9]),
            engine(ambience.car, [0.5, 1.7]),
        ];
        for (handle, (gain, rate)) in
            self.loops.iter_mut().zip(gains_and_rates).filter_map(|(it, mix)| Some((it.as_mut()?, mix)))
        {
            handle.set_volume(decibels(gain), smoothly());
            handle.set_playback_rate(f64::from(rate), smoothly());
        }
    }

    pub fn play(&mut self, effect: Effect) {
        let sound = match effect {
            Effect::Spray(..) | Effect::Contrail(_) => return,
            // No two steps are quite alike.
            Effect::Step(surface) => self.steps[surface as usize].playback_rate(0.88 + 0.24 * fastrand::f64()),
            Effect::Note(step) => {
                let semitones = f64::from(SCALE[step % SCALE.len()]) + 12.0 * (step / SCALE.len()) as f64;
                self.note.playback_rate((semitones / 12.0).exp2())
            }
            Effect::Bump => self.bump.clone(),
            Effect::WallDissolves(_) => self.wall.clone(),
            Effect::Won => self.won.clone(),
            Effect::Failed => self.failed.clone(),
            Effect::Ring(_) => self.ring.clone(),
            Effect::Prize(_) => self.prize.clone(),
            Effect::Explosion(_) => self.explosion.clone(),
        };
        // With every voice taken, one more would not be heard anyway.
        _ = self.manager.play(sound.volume(decibels(gain_of(self.volumes.effects))));
    }
}

#[cfg(test)]
mod tests {
    use kira::{AudioManagerSettings, backend::Renderer};

    use super::*;

    const RATE: u32 = 16_000;
    const FULL: Volumes = Volumes { all: 100, effects: 100, engines: 100, ambience: 100 };

    /// Hands the mix to the test in place of a device.
    struct Tape(Option<Renderer>);

    impl Backend for Tape {
        type Settings = ();
        type Error = ();

        fn setup((): (), _: usize) -> Result<(Self, u32), ()> {
            Ok((Self(None), RATE))
        }

        fn start(&mut self, renderer: Renderer) -> Result<(), ()> {
            self.0 = Some(renderer);
            Ok(())
        }
    }

    /// Half a second of what comes out, once any change has taken hold.
    fn listen(mixer: &mut Mixer<Tape>) -> Vec<f32> {
        let (renderer, mut samples) =
            (mixer.manager.backend_mut().0.as_mut().unwrap(), vec![0.0; RATE as usize * 7 / 10]);
        renderer.on_start_processing();
        renderer.process(&mut samples, 1);
        samples.split_off(RATE as usize / 5)
    }

    fn strength_at(samples: &[f32], hertz: f32) -> f32 {
        let turns = (0_u16..)
            .map(|index| glam::Vec2::from_angle(f32::from(index) * hertz / RATE as f32 * std::f32::consts::TAU));
        samples.iter().zip(turns).map(|(sample, turn)| turn * *sample).sum::<glam::Vec2>().length()
            / samples.len() as f32
    }

    #[test]
    fn notes_are_in_tune_engines_follow_the_throttle_and_the_volume_scales_it_all() {
        let mut mixer = Mixer::new(AudioManager::<Tape>::new(AudioManagerSettings::default()).unwrap(), FULL);
        assert!(listen(&mut mixer).iter().all(|sample| *sample == 0.0));
        let loudest = |samples: &[f32], among: &[f32]| {
            among
                .iter()
                .copied()
                .max_by(|one, other| strength_at(samples, *one).total_cmp(&strength_at(samples, *other)))
        };
        // E, F sharp, A, B and C sharp.
        let pitches = [329.63, 369.99, 440.0, 493.88, 554.37];
        for (step, pitch) in pitches.into_iter().enumerate() {
            mixer.play(Effect::Note(step));
            assert_eq!(loudest(&listen(&mut mixer), &pitches), Some(pitch));
        }
        let firings = [0.9, 1.4, 1.9].map(|rate| synth::FIRING_HERTZ * rate);
        for (throttle, firing) in [0.0, 0.5, 1.0].into_iter().zip(firings) {
            mixer.set_ambience(Ambience { aircraft: Some(throttle), ..Ambience::default() });
            assert_eq!(loudest(&listen(&mut mixer), &firings), Some(firing));
        }
        let [full, half, none] = [100, 50, 0].map(|percent| {
            mixer.set_volumes(Volumes { all: percent, ..FULL });
            strength_at(&listen(&mut mixer), firings[2])
        });
        assert!((half / full - 0.25).abs() < 0.02 && none == 0.0, "{full} {half} {none}");
    }

    #[test]
    fn each_kind_of_sound_answers_to_its_own_volume_alone() {
        let none = Volumes { all: 100, ..Volumes::default() };
        let only =
            [Volumes { effects: 100, ..none }, Volumes { engines: 100, ..none }, Volumes { ambience: 100, ..none }];
        let sounds: [fn(&mut Mixer<Tape>); 3] = [
            |mixer| mixer.play(Effect::Won),
            |mixer| mixer.set_ambience(Ambience { car: Some(1.0), ..Ambience::default() }),
            |mixer| mixer.set_ambience(Ambience { surf: 1.0, ..Ambience::default() }),
        ];
        for (turned_up, volumes) in only.into_iter().enumerate() {
            for (kind, make) in sounds.iter().enumerate() {
                let mut mixer =
                    Mixer::new(AudioManager::<Tape>::new(AudioManagerSettings::default()).unwrap(), volumes);
                make(&mut mixer);
                assert_eq!(listen(&mut mixer).iter().any(|sample| sample.abs() > 1e-3), kind == turned_up);
            }
        }
    }
}
