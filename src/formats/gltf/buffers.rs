//! Buffers and buffer views.

use std::{borrow::Cow, collections::HashMap, fmt::Display, ops::Range};

use serde::Deserialize;

use super::{
    document::Document,
    meshopt::Compressed,
    uri::{self, Target},
};
use crate::{
    formats::{Error, Files, limits, search::Search},
    scene::parallel,
};

const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// Part of one of the stores.
type Span = (usize, Range<usize>);

pub(super) struct Buffers {
    /// The model's own file first; then other files, data URIs and decompressed views.
    stores: Vec<Cow<'static, [u8]>>,
    views: Vec<Span>,
}

#[derive(Deserialize)]
struct Placeholder {
    #[serde(default)]
    fallback: bool,
}

impl Buffers {
    /// Afterwards every view is known to be whole. `chunk` is where a GLB has its binary chunk in `file`.
    pub fn load(
        document: &Document,
        files: &Files,
        file: Cow<'static, [u8]>,
        chunk: Option<Range<usize>>,
    ) -> Result<Self, Error> {
        let mut all = Self { stores: vec![file], views: Vec::new() };
        let (buffers, mut compressed) = (all.load_buffers(document, files, chunk)?, Vec::new());
        let cut = |at: &str, buffer: usize, offset: u64, length: u64| {
            let found = document.get(&buffers, buffer, format_args!("{at}.buffer"))?.clone();
            let (store, whole) = found.ok_or_else(|| document.error(format!("buffers[{buffer}]"), "has no data"))?;
            let (end, size) = (offset.saturating_add(length), whole.len());
            document.ensure(end <= size as u64, at, format_args!("ends at byte {end} of a buffer that has {size}"))?;
            Ok::<Span, Error>((store, whole.start + offset as usize..whole.start + end as usize))
        };
        for (index, view) in document.root.buffer_views.iter().enumerate() {
            let at = format!("bufferViews[{index}]");
            let [old, new] = MESHOPT.map(|name| document.extension::<Compressed>(&at, name));
            all.views.push(match old?.or(new?) {
                None => cut(&at, view.buffer.value(), view.byte_offset.map_or(0, |it| it.0), view.byte_length.0)?,
                Some((codec, at)) => {
                    document.spend(codec.count, codec.byte_stride, &at)?;
                    let span = (all.stores.len() + compressed.len(), 0..codec.count * codec.byte_stride);
                    compressed.push((cut(&at, codec.buffer, codec.byte_offset, codec.byte_length)?, codec, at));
                    span
                }
            });
        }
        let decoded = parallel::map(&compressed, |(span, codec, at)| {
            codec.decode(all.bytes(span)).map(Cow::from).map_err(|problem| document.error(at, problem))
        })?;
        all.stores.extend(decoded);
        Ok(all)
    }

    /// A buffer that only stands in for compressed views has no data.
    fn load_buffers(
        &mut self,
        document: &Document,
        files: &Files,
        mut chunk: Option<Range<usize>>,
    ) -> Result<Vec<Option<Span>>, Error> {
        let (mut search, mut known, mut buffers) = (Search::default(), HashMap::new(), Vec::new());
        let mut room = limits::MODEL_BYTES - self.stores[0].len() as u64;
        for (index, buffer) in document.root.buffers.iter().enumerate() {
            let at = format!("buffers[{index}]");
            let bad_uri = |problem: String| document.error(format!("{at}.uri"), problem);
            let [old, new] = MESHOPT.map(|name| document.extension::<Placeholder>(&at, name));
            let span = match &buffer.uri {
                _ if old?.or(new?).is_some_and(|(it, _)| it.fallback) => None,
                None => chunk.take().map(|chunk| (0, chunk)),
                Some(uri) => Some(match uri::resolve(files, &mut search, document.path, uri).map_err(bad_uri)? {
                    Target::Data(bytes) => self.keep(bytes.into()),
                    Target::File(path) if known.contains_key(&path) => Span::clone(&known[&path]),
                    Target::File(path) => {
                        let bytes = files.bytes(&path, room).map_err(|error| bad_uri(error.to_string()))?;
                        document.earn(bytes.len());
                        room = room.saturating_sub(bytes.len() as u64);
                        known.entry(path).or_insert(self.keep(bytes)).clone()
                    }
                }),
            };
            if let Some((found, wanted)) = span.as_ref().map(|(_, range)| (range.len() as u64, buffer.byte_length.0)) {
                let problem = format_args!("is truncated: its `byteLength` is {wanted}, and it has {found} bytes");
                document.ensure(found >= wanted, &at, problem)?;
            }
            buffers.push(span);
        }
        Ok(buffers)
    }

    fn keep(&mut self, bytes: Cow<'static, [u8]>) -> Span {
        let span = (self.stores.len(), 0..bytes.len());
        self.stores.push(bytes);
        span
    }

    fn bytes(&self, (store, range): &Span) -> &[u8] {
        &self.stores[*store][range.clone()]
    }

    /// The view that the index at `at` means.
    pub fn view(&self, document: &Document, index: usize, at: impl Display) -> Result<&[u8], Error> {
        document.get(&self.views, index, at).map(|span| self.bytes(span))
    }
}
