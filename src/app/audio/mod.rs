//! Sound, on a thread of its own. The game says what happens; `synth` makes the noises and `mixer` plays them.

mod mixer;
mod synth;

use std::{
    sync::mpsc::{self, Sender},
    thread,
};

use kira::{AudioManager, AudioManagerSettings, DefaultBackend};

use self::mixer::Mixer;
pub use self::mixer::Volumes;
use crate::game::{Ambience, Effect, Event};

enum Message {
    Ambience(Ambience),
    Effect(Effect),
    Volumes(Volumes),
}

/// The thread ends when the last clone is dropped. With no device it ends at once, and all that is sent goes nowhere.
#[derive(Clone)]
pub struct Audio(Sender<Message>);

impl Audio {
    pub fn start(volumes: Volumes) -> std::io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        thread::Builder::new().name("audio".into()).spawn(move || {
            // ALSA would print a dozen lines of its own about a missing device.
            #[cfg(target_os = "linux")]
            let _complaints = alsa::Output::local_error_handler();
            let manager = AudioManager::<DefaultBackend>::new(AudioManagerSettings::default());
            let Ok(mut mixer) =
                manager.map(|manager| Mixer::new(manager, volumes)).inspect_err(|error| tracing::debug!("{error}"))
            else {
                return tracing::warn!("there is no audio device, so the game is silent");
            };
            messages.into_iter().for_each(|message| match message {
                Message::Ambience(ambience) => mixer.set_ambience(ambience),
                Message::Effect(effect) => mixer.play(effect),
                Message::Volumes(volumes) => mixer.set_volumes(volumes),
            });
        })?;
        Ok(Self(sender))
    }

    pub fn hear(&self, ambience: Ambience, events: &[Event]) {
        let effects =
            events.iter().filter_map(|event| if let Event::Effect(effect, ..) = event { Some(*effect) } else { None });
        effects.map(Message::Effect).chain([Message::Ambience(ambience)]).for_each(|message| _ = self.0.send(message));
    }

    pub fn set_volumes(&self, volumes: Volumes) {
        _ = self.0.send(Message::Volumes(volumes));
    }
}
