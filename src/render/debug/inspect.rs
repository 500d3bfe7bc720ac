//! Shows any resource of the frame in place of the picture.

use crate::{
    gpu::{Format, shaders},
    graph::{Exhibit, Graph, Image},
    render::present::output,
};

/// Steps through the frame's resources, with the picture itself between the last and the first.
#[derive(Default)]
pub struct Inspector {
    label: Option<String>,
    /// What is shown, for the screen.
    pub caption: Option<String>,
}

impl Inspector {
    /// Moves on by `steps`, and draws what it has come to. With none it goes back to the picture.
    pub fn draw(&mut self, graph: &mut Graph, target: &mut Image, steps: Option<i32>) {
        let Some(steps) = steps.filter(|steps| *steps != 0 || self.label.is_some()) else {
            return *self = Self::default();
        };
        let exhibits = graph.exhibits();
        let place = exhibits.iter().position(|exhibit| Some(&exhibit.label) == self.label.as_ref());
        if place.is_none() && steps == 0 {
            // It may be back in a later frame, as when glass comes into view again.
            return self.caption = self.label.as_ref().map(|label| format!("{label}: not in this frame"));
        }
        let place = (place.unwrap_or(exhibits.len()) as i32 + steps).rem_euclid(exhibits.len() as i32 + 1) as usize;
        let Some(exhibit) = exhibits.get(place) else { return *self = Self::default() };
        let kind =
            exhibit.desc.map_or("buffer".into(), |desc| format!("{}x{} {:?}", desc.size.x, desc.size.y, desc.format));
        self.caption = Some(format!("{} of {}: {}\n{kind}", place + 1, exhibits.len(), exhibit.label));
        self.label = Some(exhibit.label.clone());
        show(graph, target, exhibit);
    }
}

fn show(graph: &mut Graph, target: &mut Image, Exhibit { source, desc, .. }: &Exhibit) {
    let format = desc.map(|desc| format!("{:?}", desc.format)).unwrap_or_default();
    let pass = match desc {
        None => graph.fullscreen("inspect", &shaders::INSPECT_BUFFER_FRAG),
        Some(_) if format.ends_with("UINT") => graph.fullscreen("inspect", &shaders::INSPECT_WORDS_FRAG),
        Some(desc) if desc.is_volume() => graph.fullscreen("inspect", &shaders::INSPECT_VOLUME_FRAG),
        Some(desc) => {
            let mapping: u32 = match desc.format {
                Format::D16_UNORM | Format::R8_UNORM | Format::R16_SFLOAT | Format::R32_SFLOAT => 1,
                Format::D32_SFLOAT => 2,
                _ if format.ends_with("SRGB") => 3,
                _ => 0,
            };
            graph
                .fullscreen("inspect", &shaders::INSPECT_IMAGE_FRAG)
                .specialize("MAPPING", mapping)
                .specialize("IS_UNBOUNDED", format.contains("FLOAT"))
        }
    };
    pass.read("source", source.clone())
        .constants(&target.size().as_vec2())
        .with(|pass| output::attach(pass, target))
        .fill();
}
