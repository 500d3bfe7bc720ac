//! What to tell the player in the car and on the sky run.

use super::{Cue, Guidance, Scoreboard, speed_dial};
use crate::{
    game::{
        movement::{drive::Drive, input::Command},
        rules::sky_run::{SkyRun, Stage},
    },
    world::ease,
};

pub fn guide_drive(drive: &Drive) -> Guidance {
    let stuck_for = drive.stalled_for - Drive::STUCK_SECONDS;
    Guidance {
        heading: "Drive".into(),
        goal: "The track runs round the lake, and the causeways lead on to the dunes".into(),
        cues: vec![
            (Cue::Move, "Drive"),
            (Cue::Command(Command::Skip), "Headlights"),
            (Cue::Orbit, "Orbit"),
            (Cue::Wheel, "Zoom"),
            (Cue::Command(Command::Start), "To the track"),
        ],
        dials: vec![speed_dial(drive.car.speed)],
        banner: (stuck_for > 0.0).then(|| ("Reverse, or return to the track".into(), ease(0.0, 0.4, stuck_for))),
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
        Stage::Won => (Some("You made it"), vec![(space, "Fly again"), weather]),
        Stage::Lost => (Some("That was a bomb"), vec![(space, "Try again"), weather]),
    };
    let caption = match run.stage {
        Stage::Ready => "Fly through the golden spheres. Keep clear of the spiked ones".into(),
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
        goal: "Take the prizes, and reach the ring at the end".into(),
        cues,
        dials: vec![speed_dial(run.speed), ("Bank", format!("{:.0}°{side}", run.bank.to_degrees().abs()))],
        scoreboard: Some(Scoreboard { score: run.score(), progress: run.progress() }),
        panel: title.map(|title| (title, caption)),
        ..Guidance::default()
    }
}
