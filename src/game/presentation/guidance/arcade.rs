//! What to tell the player in the car and on the sky run.

use super::{Cue, Guidance, Marker, Scoreboard, banner, speed_dial};
use crate::{
    game::{
        movement::{drive::Drive, input::Command},
        rules::{
            Game,
            lap::LINE,
            sky_run::{MEDALS, SkyRun, Stage},
            wayfinding::Goal,
        },
    },
    world::ease,
};

/// Metres that the marker keeps ahead of the car on a lap.
const LEAD: f32 = 16.0;

impl Game {
    pub(super) fn guide_free_drive(&self, drive: &Drive) -> Guidance {
        let (laps, road, mut guidance) = (&self.state.laps, &self.world.road, guide_drive(drive));
        let (goal, marker) = match (self.state.goal, laps.running) {
            (Goal::Dunes, _) => {
                let marker = self.lead().map(|lead| Marker::along(&self.world, lead, "Dunes", "the dunes"));
                ("Follow the marker over the causeways, and leave your tracks in the sand", marker)
            }
            (_, None) if drive.car.position.distance(road.at(LINE).0) > 5.0 => {
                let marker = self.lead().map(|lead| Marker::along(&self.world, lead, "Start line", "the start line"));
                ("A lap of the lake is timed from the start line", marker)
            }
            (_, running) => {
                let (driven, share) = (running.map_or(0.0, |it| it.1), road.share_at(drive.car.position));
                let sense =
                    if driven.abs() > 0.02 { driven } else { road.at(share).1.dot(drive.car.forward()) }.signum();
                let left = (1.0 - driven.abs()) * road.length();
                let place = road.at(share + sense * left.min(LEAD) / road.length()).0;
                (
                    "Drive a lap of the lake against the clock",
                    Some(Marker::new(&self.world, place, "Finish", (left - LEAD).max(0.0))),
                )
            }
        };
        if marker.is_none() {
            guidance.banner = Some(("There is no way on from here".into(), 1.0));
            guidance.prompt = vec![(Cue::Command(Command::Start), "Return to the track")];
        }
        let just_ended = laps.last.zip(laps.running).and_then(|(last, (seconds, driven))| {
            banner(&format!("Lap in {last:.2} s"), seconds).filter(|_| driven.abs() < 0.2)
        });
        guidance.cues.push((Cue::Map, "Map"));
        let laps = Some([laps.running.map(|it| it.0), laps.last]);
        Guidance { goal: goal.into(), marker, laps, banner: guidance.banner.or(just_ended), ..guidance }
    }
}

pub fn guide_drive(drive: &Drive) -> Guidance {
    let stuck_for = drive.stalled_for - Drive::STUCK_SECONDS;
    let prompt = [(Cue::ForwardAndBack, "Back away"), (Cue::Command(Command::Start), "Return to the track")];
    Guidance {
        heading: "Drive".into(),
        cues: vec![
            (Cue::Move, "Drive"),
            (Cue::Command(Command::Skip), "Lights"),
            (Cue::Orbit, "Orbit"),
            (Cue::Command(Command::Start), "To the track"),
        ],
        dials: vec![speed_dial(drive.car.speed)],
        banner: (stuck_for > 0.0).then(|| ("Stuck".into(), ease(0.0, 0.4, stuck_for))),
        prompt: prompt.into_iter().filter(|_| stuck_for > 0.0).collect(),
        ..Guidance::default()
    }
}

pub fn guide_sky_run(run: &SkyRun) -> Guidance {
    let (space, weather) = (Cue::Command(Command::Skip), (Cue::Command(Command::Hint), "Weather"));
    let flying = [(Cue::Move, "Steer"), (Cue::Throttle, "Faster, slower")];
    let (title, cues) = match run.stage {
        Stage::Ready => {
            let zoom = [(Cue::Wheel, "Zoom"), (Cue::Command(Command::ResetZoom), "Reset zoom")];
            (Some("Sky run"), [&[(space, "Start")], &flying[..], &[weather], &zoom].concat())
        }
        Stage::Flying => {
            (None, [&flying[..], &[(Cue::Orbit, "Orbit"), (Cue::Command(Command::Start), "Retry")]].concat())
        }
        Stage::Won => (Some(run.medal().unwrap_or("You made it")), vec![(space, "Fly again"), weather]),
        Stage::Lost => (Some("That was a bomb"), vec![(space, "Try again"), weather]),
    };
    let medal = MEDALS.into_iter().rfind(|(_, least)| run.score() < *least);
    let caption = match run.stage {
        Stage::Ready => "Fly through the golden spheres. Keep clear of the spiked ones".into(),
        Stage::Won if let Some((medal, least)) = medal => {
            format!("{} of {} prizes. {medal} takes {least}", run.score(), SkyRun::PRIZES)
        }
        _ => format!("{} of {} prizes", run.score(), SkyRun::PRIZES),
    };
    let side = if run.bank.to_degrees() > 0.5 {
        " right"
    } else if run.bank.to_degrees() < -0.5 {
        " left"
    } else {
        ""
    };
    Guidance {
        heading: "Sky run".into(),
        goal: "Steer through the prizes and round the bombs, to the ring at the end".into(),
        cues,
        dials: vec![speed_dial(run.speed), ("Bank", format!("{:.0}°{side}", run.bank.to_degrees().abs()))],
        scoreboard: Some(Scoreboard { score: run.score(), progress: run.progress(), medal }),
        panel: title.map(|title| (title, caption)),
        ..Guidance::default()
    }
}
