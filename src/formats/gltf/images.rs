//! The picture of each texture that is used. Images are decoded in parallel; one that fails is a warning.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use serde::Deserialize;

use super::{
    buffers::Buffers,
    document::Document,
    uri::{self, Target},
};
use crate::{
    formats::{Error, Files, limits, picture, search::Search, text::quoted},
    scene::{Picture, parallel},
};

/// By the index of a texture or of an image.
pub(super) type Pictures = HashMap<usize, Arc<Picture>>;

#[derive(Deserialize)]
struct Alternative {
    source: Option<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    View(usize),
    Data(Vec<u8>),
    File(PathBuf),
}

pub(super) fn of_textures(document: &Document, buffers: &Buffers, files: &mut Files) -> Result<Pictures, Error> {
    let mut waiting = Vec::new();
    for (index, texture) in
        document.root.textures.iter().enumerate().filter(|it| document.used_textures.contains(&it.0))
    {
        let (at, mut images) = (format!("textures[{index}]"), Vec::new());
        for name in ["KHR_texture_basisu", "EXT_texture_webp"] {
            images.extend(document.extension::<Alternative>(&at, name)?.and_then(|(it, at)| Some((it.source?, at))));
        }
        // `gltf_json` has the greatest index stand for none.
        images.extend(Some((texture.source.value(), at.clone())).filter(|(image, _)| *image != u32::MAX as usize));
        for (image, at) in &images {
            document.get(&document.root.images, *image, format_args!("{at}.source"))?;
        }
        if images.is_empty() {
            document.warn(at, "has no image that can be read");
        }
        waiting.push((index, images.into_iter().map(|(image, _)| image)));
    }
    // A texture's next image is tried only if the one before has failed.
    let mut pictures = Pictures::new();
    loop {
        let round: Vec<_> =
            waiting.iter_mut().filter_map(|(texture, images)| Some((*texture, images.next()?))).collect();
        if round.is_empty() {
            return Ok(pictures);
        }
        let decoded = decode(document, buffers, files, round.iter().map(|(_, image)| *image).collect())?;
        pictures.extend(round.iter().filter_map(|(texture, image)| Some((*texture, decoded.get(image)?.clone()))));
        waiting.retain(|(texture, _)| !pictures.contains_key(texture));
    }
}

fn decode(
    document: &Document,
    buffers: &Buffers,
    files: &mut Files,
    images: BTreeSet<usize>,
) -> Result<Pictures, Error> {
    let (mut search, mut sources) = (Search::default(), BTreeMap::<Source, Vec<usize>>::new());
    for index in images {
        let (image, at) = (&document.root.images[index], format!("images[{index}]"));
        let source = match (image.buffer_view, &image.uri) {
            (Some(view), _) => {
                buffers.view(document, view.value(), format_args!("{at}.bufferView"))?;
                Ok(Source::View(view.value()))
            }
            (None, Some(uri)) => uri::resolve(files, &mut search, document.path, uri).map(|target| match target {
                Target::Data(bytes) => Source::Data(bytes),
                Target::File(path) => Source::File(path),
            }),
            (None, None) => Err("has neither a `uri` nor a `bufferView`".into()),
        };
        match source {
            Ok(source) => sources.entry(source).or_default().push(index),
            Err(problem) => document.warn(at, problem),
        }
    }

    let (jobs, done) = (Vec::from_iter(sources), AtomicUsize::new(0));
    let decoded = parallel::map(&jobs, |(source, images)| {
        files.progress.report(document.path, 0.1..0.6, done.load(Relaxed), jobs.len())?;
        let (at, given) = (format!("images[{}]", images[0]), document.root.images[images[0]].name.as_deref());
        let name = PathBuf::from(given.filter(|name| !name.is_empty()).map_or(format!("image {}", images[0]), quoted));
        let picture = match source {
            Source::View(view) => picture::decode(&name, buffers.view(document, *view, &at)?).map(Arc::new),
            Source::Data(bytes) => picture::decode(&name, bytes).map(Arc::new),
            Source::File(path) if files.pictures.contains_key(path) => Ok(files.pictures[path].clone()),
            Source::File(path) => {
                files.bytes(path, limits::PICTURE_BYTES).and_then(|it| picture::decode(path, &it)).map(Arc::new)
            }
        };
        done.fetch_add(1, Relaxed);
        Ok(picture.map_err(|error| document.warn(at, error)).ok())
    })?;

    let mut pictures = Pictures::new();
    for ((source, images), picture) in jobs.into_iter().zip(decoded).filter_map(|(job, it)| Some((job, it?))) {
        pictures.extend(images.into_iter().map(|image| (image, picture.clone())));
        if let Source::File(path) = source {
            files.pictures.insert(path, picture);
        }
    }
    Ok(pictures)
}
