//! The OpenEXR pictures that `image` refuses: those of one channel, and those whose channels have a layer's name.

use std::io::Cursor;

use exr::prelude::{MetaData, ReadChannels, ReadLayers};
use glam::UVec2;
use image::{DynamicImage, Rgb, Rgb32FImage};

use super::limits;

const MOST_CHANNELS: usize = 32;

pub(super) fn decode(bytes: &[u8]) -> Result<DynamicImage, String> {
    let damaged = |error: exr::error::Error| format!("cannot be decoded: {error}");
    for header in MetaData::read_from_buffered(bytes, false).map_err(damaged)?.headers {
        let side = |side: usize| u32::try_from(side).unwrap_or(u32::MAX);
        limits::check_picture(UVec2::new(side(header.layer_size.0), side(header.layer_size.1)))?;
        if header.channels.list.len() > MOST_CHANNELS {
            return Err(format!("has more than {MOST_CHANNELS} channels"));
        }
    }
    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().non_parallel().from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data;
    let whole = || layer.channel_data.list.iter().filter(|it| it.sample_data.len() == layer.size.area());
    let named = |name: &str| whole().find(|it| it.name.to_string().rsplit('.').next() == Some(name));
    let channels = match (["R", "G", "B"].map(named), named("Y").or(named("R")).or(whole().next_back())) {
        ([Some(red), Some(green), Some(blue)], _) => [red, green, blue],
        (_, Some(grey)) => [grey; 3],
        _ => return Err("has no channel that can be read".into()),
    };
    let pixel = |x: u32, y: u32| {
        Rgb(channels.map(|it| it.sample_data.value_by_flat_index(y as usize * layer.size.0 + x as usize).to_f32()))
    };
    Ok(Rgb32FImage::from_fn(layer.size.0 as u32, layer.size.1 as u32, pixel).into())
}
