//! The simulation thread. Snapshots leave it through a triple buffer, where only the latest matters;
//! events and orders travel in queues, where none may be lost.

use std::{
    sync::mpsc::{self, Receiver, Sender, TryRecvError},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use anyhow::Result;

use super::{
    Session,
    controls::{Control, Controls},
};
use crate::game::{Event, Game, Mode, Photographer, Progress, Snapshot, TICKS_PER_SECOND};

const TICK: Duration = Duration::from_nanos(1_000_000_000 / TICKS_PER_SECOND as u64);
/// Lost time is caught up with, unless there is this much of it: then the machine was asleep.
const MAX_LAG: Duration = Duration::from_secs(1);

pub enum Order {
    Control(Control),
    Pause(bool),
    /// Begins or ends photo mode, in which the controls fly a camera through the paused game.
    Photograph(bool),
    NewGame(Progress),
    Switch(Mode, Progress),
}

#[derive(Clone)]
struct Published {
    previous: Snapshot,
    latest: Snapshot,
    /// When the latest tick was due.
    at: Instant,
}

pub struct Simulation {
    orders: Sender<Order>,
    thread: JoinHandle<Session>,
}

/// The renderer's end.
pub struct Feed {
    snapshots: triple_buffer::Output<Published>,
    events: Receiver<Event>,
}

struct Runner<F> {
    session: Session,
    is_paused: bool,
    photographer: Option<Photographer>,
    controls: Controls,
    orders: Receiver<Order>,
    publisher: triple_buffer::Input<Published>,
    events: Sender<Event>,
    observe: F,
}

impl Simulation {
    /// `observe` sees the game after each tick, with what happened in it or none while it is paused.
    /// It is dropped when the thread ends.
    pub fn start(
        session: Session,
        is_paused: bool,
        observe: impl FnMut(&Game, Option<&[Event]>) + Send + 'static,
    ) -> Result<(Self, Feed)> {
        let first =
            Published { previous: session.game.snapshot(), latest: session.game.snapshot(), at: Instant::now() };
        let (publisher, snapshots) = triple_buffer::triple_buffer(&first);
        let ((orders, order_queue), (event_queue, events)) = (mpsc::channel(), mpsc::channel());
        let runner = Runner {
            session,
            is_paused,
            photographer: None,
            controls: Controls::default(),
            orders: order_queue,
            publisher,
            events: event_queue,
            observe,
        };
        let thread = thread::Builder::new().name("simulation".into()).spawn(move || runner.run())?;
        Ok((Self { orders, thread }, Feed { snapshots, events }))
    }

    pub fn send(&self, order: Order) {
        // If the thread has ended, the event loop has been told.
        let _ = self.orders.send(order);
    }

    pub fn stop(self) -> Result<Session> {
        drop(self.orders);
        super::join(self.thread)
    }
}

impl<F: FnMut(&Game, Option<&[Event]>)> Runner<F> {
    /// Runs until the session is over or the orders are disconnected.
    fn run(mut self) -> Session {
        let mut due = Instant::now();
        while !self.session.is_over() {
            due = if due.elapsed() > MAX_LAG { Instant::now() } else { due + TICK };
            thread::sleep(due.saturating_duration_since(Instant::now()));
            if !self.take_orders() {
                break;
            }
            let previous = self.snapshot();
            if let Some(photographer) = &mut self.photographer {
                photographer.step(&self.session.game, self.controls.take_input(false));
            }
            let stick_orbits = self.session.game.has_orbiting_camera();
            let events = (!self.is_paused).then(|| self.session.step(self.controls.take_input(stick_orbits)));
            // The renderer may have ended first.
            events.iter().flatten().for_each(|event| _ = self.events.send(*event));
            (self.observe)(&self.session.game, events.as_deref());
            self.publisher.write(Published { previous, latest: self.snapshot(), at: due });
        }
        self.session.last_played()
    }

    fn snapshot(&self) -> Snapshot {
        let game = &self.session.game;
        self.photographer.as_ref().map_or_else(|| game.snapshot(), |photographer| photographer.snapshot(game))
    }

    /// Returns whether more may come.
    fn take_orders(&mut self) -> bool {
        loop {
            match self.orders.try_recv() {
                Ok(Order::Control(control)) => self.controls.apply(control),
                Ok(Order::Pause(is_paused)) => self.is_paused = is_paused,
                Ok(Order::Photograph(is_on)) => {
                    self.photographer = is_on.then(|| Photographer::new(&self.session.game))
                }
                Ok(Order::NewGame(start)) => self.session.restart(start),
                Ok(Order::Switch(mode, start)) => self.session.switch(mode, start),
                Err(reason) => return reason == TryRecvError::Empty,
            }
        }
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
    use crate::{
        app::{Driver, bindings::Action},
        game::Autopilot,
        world,
    };

    #[test]
    fn with_nobody_reading_snapshots_the_game_goes_on_and_every_footstep_is_kept() {
        // The autopilot plays as far as the desert's sand, and then the keys take over.
        let mut scout =
            Session::new(world::shared(), Mode::Story, Progress::default(), Driver::Autopilot(Autopilot::default()));
        while scout.footprints == 0 {
            scout.step(Default::default());
        }
        let mut session = Session::new(world::shared(), Mode::Story, Progress::default(), Driver::Player);
        scout.replay().inputs().for_each(|input| drop(session.step(input)));

        let (simulation, mut feed) = Simulation::start(session, false, |_, _| ()).unwrap();
        simulation.send(Order::Control(Control::Press(KeyCode::KeyW, Action::Forward)));
        let mut steps: Vec<_> = (0..8).map(|_| feed.events.recv_timeout(Duration::from_secs(60)).unwrap()).collect();
        let played = simulation.stop().unwrap();
        steps.extend(feed.events());
        let prints = steps.iter().filter(|event| matches!(event, Event::Print(_))).count();
        assert_eq!((prints as u64, feed.moment().game.ticks()), (played.footprints - 1, played.game.ticks()));

        // The same inputs with no thread at all.
        let mut game = Game::new(world::shared(), Mode::Story, &Progress::default());
        let events: Vec<_> = played.replay().inputs().flat_map(|input| game.step(input)).collect();
        assert!(events.ends_with(&steps) && game.state_hash() == played.game.state_hash());
    }

    #[test]
    fn a_panic_on_the_thread_becomes_an_error_with_its_message() {
        let session = Session::new(world::shared(), Mode::Story, Progress::default(), Driver::Player);
        let (simulation, feed) =
            Simulation::start(session, false, |game, _| assert!(game.ticks() < 3, "tick {}", game.ticks())).unwrap();
        assert!(feed.events.recv().is_err());
        assert_eq!(simulation.stop().err().unwrap().to_string(), "the simulation thread panicked: tick 3");
    }
}
