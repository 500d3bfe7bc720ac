//! The simulation thread. Snapshots leave it through a triple buffer, where only the latest matters;
//! events and controls travel in queues, where none may be lost.

use std::{
    sync::mpsc::{self, Receiver, Sender, TryRecvError},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use anyhow::Result;

use super::controls::{Control, Controls};
use crate::game::{Event, Game, Snapshot, TICKS_PER_SECOND};

const TICK: Duration = Duration::from_nanos(1_000_000_000 / TICKS_PER_SECOND as u64);
/// Lost time is caught up with, unless there is this much of it: then the machine was asleep.
const MAX_LAG: Duration = Duration::from_secs(1);

#[derive(Clone)]
struct Published {
    previous: Snapshot,
    latest: Snapshot,
    /// When the latest tick was due.
    at: Instant,
}

pub struct Simulation {
    controls: Sender<Control>,
    thread: JoinHandle<Played>,
}

/// The renderer's end.
pub struct Feed {
    snapshots: triple_buffer::Output<Published>,
    events: Receiver<Event>,
}

/// The game as it ended.
pub struct Played {
    pub game: Game,
    /// The events that have names, with their ticks.
    pub log: Vec<(u64, &'static str)>,
    pub footsteps: u64,
}

impl Simulation {
    /// `guard` is dropped when the thread ends.
    pub fn start(game: Game, guard: impl Send + 'static) -> Result<(Self, Feed)> {
        let first = Published { previous: game.snapshot(), latest: game.snapshot(), at: Instant::now() };
        let (publisher, snapshots) = triple_buffer::triple_buffer(&first);
        let ((controls, control_queue), (event_queue, events)) = (mpsc::channel(), mpsc::channel());
        let thread = thread::Builder::new().name("simulation".into()).spawn(move || {
            let _guard = guard;
            run(game, &control_queue, publisher, &event_queue)
        })?;
        Ok((Self { controls, thread }, Feed { snapshots, events }))
    }

    pub fn send(&self, control: Control) {
        // If the thread has died, its guard has said so.
        let _ = self.controls.send(control);
    }

    pub fn stop(self) -> Result<Played> {
        drop(self.controls);
        super::join(self.thread)
    }
}

/// Runs until the controls are disconnected.
fn run(
    game: Game,
    queue: &Receiver<Control>,
    mut publisher: triple_buffer::Input<Published>,
    events: &Sender<Event>,
) -> Played {
    let mut played = Played { game, log: Vec::new(), footsteps: 0 };
    let (mut controls, mut due) = (Controls::default(), Instant::now());
    loop {
        due = if due.elapsed() > MAX_LAG { Instant::now() } else { due + TICK };
        thread::sleep(due.saturating_duration_since(Instant::now()));
        loop {
            match queue.try_recv() {
                Ok(control) => controls.apply(control),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => return played,
            }
        }
        let previous = played.game.snapshot();
        for event in played.game.step(controls.take_input()) {
            played.log.extend(event.name().map(|name| (played.game.ticks(), name)));
            played.footsteps += u64::from(matches!(event, Event::Footstep(_)));
            // The renderer may have ended first.
            let _ = events.send(event);
        }
        publisher.write(Published { previous, latest: played.game.snapshot(), at: due });
    }
}

impl Feed {
    /// The game one tick ago, which is the latest moment that has a tick on both sides of it.
    pub fn moment(&mut self) -> Snapshot {
        let Published { previous, latest, at } = self.snapshots.read();
        previous.toward(latest, at.elapsed().div_duration_f32(TICK).min(1.0))
    }

    /// All that has happened since the last call.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.events.try_iter()
    }
}

#[cfg(test)]
mod tests {
    use winit::keyboard::KeyCode;

    use super::*;
    use crate::{game::Input, world};

    #[test]
    fn with_nobody_reading_snapshots_the_game_goes_on_and_every_footstep_is_kept() {
        let (simulation, mut feed) = Simulation::start(Game::new(world::shared(), 5), ()).unwrap();
        simulation.send(Control::Press(KeyCode::KeyW));
        let mut steps: Vec<_> = (0..4).map(|_| feed.events.recv_timeout(Duration::from_secs(60)).unwrap()).collect();
        let played = simulation.stop().unwrap();
        steps.extend(feed.events());
        assert_eq!(steps.len() as u64, played.footsteps);
        assert!(played.game.seconds() - feed.moment().time <= TICK.as_secs_f64() * 1.01);

        // The same walk with no thread at all, begun on the same tick.
        let replay = |idle: u64| {
            let mut game = Game::new(world::shared(), 5);
            let input = |tick| Input { movement: glam::Vec2::Y * f32::from(tick >= idle), ..Input::default() };
            let events: Vec<_> = (0..played.game.ticks()).flat_map(|tick| game.step(input(tick))).collect();
            (events, game.state_hash())
        };
        assert!((0..played.game.ticks()).any(|idle| replay(idle) == (steps.clone(), played.game.state_hash())));
    }

    #[test]
    fn a_panic_on_a_thread_becomes_an_error_with_its_message() {
        let thread = thread::Builder::new().name("simulation".into()).spawn(|| panic!("tick {}", 7)).unwrap();
        assert_eq!(crate::app::join::<()>(thread).unwrap_err().to_string(), "the simulation thread panicked: tick 7");
    }
}
