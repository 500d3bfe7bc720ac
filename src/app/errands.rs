//! The thread that writes files, so that a slow disk stalls neither the game nor the picture.

use std::{
    sync::mpsc::{self, Sender},
    thread::{self, JoinHandle},
};

use anyhow::Result;

use super::shell::SharedShell;

/// On success it may have something to tell the player.
type Errand = Box<dyn FnOnce() -> Result<Option<String>> + Send>;

#[derive(Clone)]
pub struct Errands(Sender<Errand>);

impl Errands {
    /// The thread ends, with its work done, once every clone has been dropped.
    pub fn start(shell: SharedShell) -> Result<(Self, JoinHandle<()>)> {
        let (sender, queue) = mpsc::channel::<Errand>();
        let thread = thread::Builder::new().name("files".into()).spawn(move || {
            for errand in queue {
                match errand() {
                    Ok(message) => message.into_iter().for_each(|message| shell.lock().notify(message)),
                    Err(error) => shell.lock().warn(&error),
                }
            }
        })?;
        Ok((Self(sender), thread))
    }

    pub fn run(&self, errand: impl FnOnce() -> Result<Option<String>> + Send + 'static) {
        // If the thread has died, joining it will say why.
        let _ = self.0.send(Box::new(errand));
    }
}
