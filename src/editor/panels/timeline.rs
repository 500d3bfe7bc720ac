//! The bar under the picture of a model that has clips: their list, play and pause, and a scrub bar.

use egui::{Button, ComboBox, Slider, Ui};

use super::{Desk, commands::Command};

const LIST_WIDTH: f32 = 130.0;
/// What the readout needs to the right of the scrub bar.
const READOUT_WIDTH: f32 = 105.0;

impl Desk {
    pub(super) fn timeline(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            self.clip_list(ui);
            let label = if self.playback.is_playing { "Pause" } else { "Play" };
            if ui.add(Button::new(label).min_size(egui::vec2(52.0, 0.0))).on_hover_text("Space").clicked() {
                self.run(Command::Play);
            }
            let playback = &mut self.playback;
            // Scrubbing from rest takes the first clip.
            let length = playback.current().or(playback.clips().first()).map_or(0.0, |clip| clip.seconds);
            ui.spacing_mut().slider_width = (ui.available_width() - READOUT_WIDTH).max(30.0);
            let slider = Slider::new(&mut playback.seconds, 0.0..=length).show_value(false).smart_aim(false);
            let response = ui.add(slider.trailing_fill(true));
            if response.changed() || response.is_pointer_button_down_on() {
                (playback.clip, playback.is_playing) = (playback.clip.or(Some(0)), false);
            }
            ui.add(egui::Label::new(format!("{:.2} / {length:.2} s", playback.seconds)).truncate());
        });
        ui.add_space(1.0);
    }

    fn clip_list(&mut self, ui: &mut Ui) {
        let (clips, mut chosen) = (self.playback.clips(), self.playback.clip);
        let name = |clip: Option<usize>| match clip {
            None => "At rest".into(),
            Some(index) if clips[index].name.is_empty() => format!("Clip {index}"),
            Some(index) => clips[index].name.clone(),
        };
        ui.scope(|ui| {
            ui.set_max_width(LIST_WIDTH);
            ComboBox::from_id_salt("clips").width(LIST_WIDTH).truncate().selected_text(name(chosen)).show_ui(
                ui,
                |ui| {
                    for clip in [None].into_iter().chain((0..clips.len()).map(Some)) {
                        ui.selectable_value(&mut chosen, clip, name(clip));
                    }
                },
            );
        });
        if chosen != self.playback.clip {
            (self.playback.clip, self.playback.seconds, self.playback.is_playing) = (chosen, 0.0, chosen.is_some());
        }
    }
}
