//! Accessors: strided, sparse and quantized arrays of numbers.

use std::{borrow::Cow, fmt::Display};

use gltf_json::accessor::{ComponentType, Type, sparse::Sparse};

use super::{buffers::Buffers, document::Document};
use crate::formats::{Error, limits};

/// Its elements are all within its bytes.
pub(super) struct Accessor<'a> {
    pub count: usize,
    /// Components to an element.
    pub width: usize,
    pub component: ComponentType,
    normalized: bool,
    bytes: Cow<'a, [u8]>,
    stride: usize,
    index: usize,
    document: &'a Document<'a>,
}

impl<'a> Accessor<'a> {
    /// The one that the index at `at` means, all zeroes. It must be of one of `types`.
    pub fn blank(document: &'a Document, index: usize, types: &[Type], at: impl Display) -> Result<Self, Error> {
        let json = document.get(&document.root.accessors, index, &at)?;
        let kind = document.known(json.type_, format_args!("accessors[{index}].type"))?;
        let component = document.known(json.component_type, format_args!("accessors[{index}].componentType"))?.0;
        let problem = format_args!("needs a {:?}, and accessors[{index}] is a {kind:?}", types[0]);
        document.ensure(types.contains(&kind), at, problem)?;
        let (count, most) = (json.count.0, limits::VERTICES);
        let problem = format_args!("is {count}, and the limit is {most}");
        document.ensure(count <= most as u64, format_args!("accessors[{index}].count"), problem)?;
        let (count, width, normalized) = (count as usize, kind.multiplicity(), json.normalized);
        Ok(Self { count, width, component, normalized, bytes: Cow::Borrowed(&[0; 64]), stride: 0, index, document })
    }

    /// The one that the index at `at` means. It must be of one of `types`.
    pub fn new(
        document: &'a Document,
        buffers: &'a Buffers,
        index: usize,
        types: &[Type],
        at: impl Display,
    ) -> Result<Self, Error> {
        let (mut it, json) = (Self::blank(document, index, types, at)?, &document.root.accessors[index]);
        if let Some(view) = json.buffer_view.map(|view| view.value()) {
            let bytes = buffers.view(document, view, format_args!("accessors[{index}].bufferView"))?;
            let given = document.root.buffer_views[view].byte_stride.map(|it| it.0).filter(|stride| *stride != 0);
            it.stride = given.unwrap_or(it.size());
            let problem = format_args!("is {}, and must be from {} to 252", it.stride, it.size());
            let at = format_args!("bufferViews[{view}].byteStride");
            document.ensure((it.size()..=252).contains(&it.stride), at, problem)?;
            it.bytes = it.within(bytes, json.byte_offset.map_or(0, |it| it.0), "")?.into();
        }
        match &json.sparse {
            Some(sparse) => it.substituted(buffers, sparse),
            None => Ok(it),
        }
    }

    /// The same with other data, tightly packed.
    pub fn holding(self, bytes: Vec<u8>, component: ComponentType) -> Self {
        let stride = self.width * component.size();
        Self { count: bytes.len() / stride, component, bytes: bytes.into(), stride, ..self }
    }

    fn size(&self) -> usize {
        self.width * self.component.size()
    }

    pub fn error(&self, member: &str, problem: impl Display) -> Error {
        self.document.error(format!("accessors[{}]{member}", self.index), problem)
    }

    /// The part of `view` that its elements take up.
    fn within(&self, view: &'a [u8], offset: u64, member: &str) -> Result<&'a [u8], Error> {
        let length = self.count.checked_sub(1).map_or(0, |last| last as u64 * self.stride as u64 + self.size() as u64);
        match offset.saturating_add(length) {
            end if end <= view.len() as u64 => Ok(&view[offset as usize..end as usize]),
            end => Err(self.error(member, format!("ends at byte {end} of a buffer view that has {}", view.len()))),
        }
    }

    fn substituted(self, buffers: &'a Buffers, sparse: &Sparse) -> Result<Self, Error> {
        let (document, at, size) = (self.document, format!("accessors[{}].sparse", self.index), self.size());
        document.ensure(sparse.count.0 <= self.count as u64, format_args!("{at}.count"), "exceeds the accessor's")?;
        let part = |name: &str, view: usize, offset: u64, component: ComponentType, width: usize| {
            let (count, stride) = (sparse.count.0 as usize, width * component.size());
            let part = Self { count, width, component, stride, bytes: Cow::default(), ..self };
            let view = buffers.view(document, view, format_args!("{at}.{name}.bufferView"))?;
            Ok::<_, Error>(Self { bytes: part.within(view, offset, &format!(".sparse.{name}"))?.into(), ..part })
        };
        let Sparse { indices, values, .. } = sparse;
        let component = document.known(indices.component_type, format_args!("{at}.indices.componentType"))?.0;
        let indices = part("indices", indices.buffer_view.value(), indices.byte_offset.0, component, 1)?;
        let values = part("values", values.buffer_view.value(), values.byte_offset.0, self.component, self.width)?;
        document.spend(self.count, size, &at)?;
        let mut bytes = Vec::with_capacity(self.count * size);
        (0..self.count).for_each(|index| bytes.extend_from_slice(&self.element(index)[..size]));
        for (index, value) in indices.indices(self.count, ".sparse.indices")?.into_iter().zip(values.bytes.chunks(size))
        {
            bytes[index as usize * size..][..size].copy_from_slice(value);
        }
        Ok(Self { bytes: bytes.into(), stride: size, ..self })
    }

    fn element(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.stride..]
    }

    /// Its scalars, which must be unsigned and below `limit`. A fault is told of its `member`.
    pub fn indices(&self, limit: usize, member: &str) -> Result<Vec<u32>, Error> {
        self.document.spend(self.count, 4, format_args!("accessors[{}]{member}", self.index))?;
        let elements = (0..self.count).map(|index| self.element(index));
        let indices: Vec<u32> = match self.component {
            ComponentType::U32 if self.stride == 4 => {
                self.bytes.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)).collect()
            }
            ComponentType::U8 => elements.map(|it| it[0].into()).collect(),
            ComponentType::U16 => elements.map(|it| u16::from_le_bytes(it.as_chunks().0[0]).into()).collect(),
            ComponentType::U32 => elements.map(|it| u32::from_le_bytes(it.as_chunks().0[0])).collect(),
            _ => return Err(self.error(member, "indices must be unsigned integers")),
        };
        match indices.iter().copied().max().filter(|most| *most as usize >= limit) {
            Some(most) => Err(self.error(member, format!("the index {most} is out of range; there are {limit}"))),
            None => Ok(indices),
        }
    }

    /// An element's first `N` components, with 1 for any that it lacks.
    fn floats<const N: usize>(&self, index: usize) -> [f32; N] {
        let (bytes, mut floats) = (self.element(index), [1.0; N]);
        let unit = |value: f32, one: f32| if self.normalized { (value / one).max(-1.0) } else { value };
        for (at, float) in floats.iter_mut().enumerate().take(self.width) {
            *float = match self.component {
                ComponentType::F32 => f32::from_le_bytes(bytes.as_chunks().0[at]),
                ComponentType::I8 => unit((bytes[at] as i8).into(), 127.0),
                ComponentType::U8 => unit(bytes[at].into(), 255.0),
                ComponentType::I16 => unit(i16::from_le_bytes(bytes.as_chunks().0[at]).into(), 32767.0),
                ComponentType::U16 => unit(u16::from_le_bytes(bytes.as_chunks().0[at]).into(), 65535.0),
                ComponentType::U32 => u32::from_le_bytes(bytes.as_chunks().0[at]) as f32,
            };
        }
        floats
    }

    /// Visits the elements that `picks` names, or else all, numbering them from 0. Each must be finite.
    pub fn for_each<const N: usize>(
        &self,
        picks: Option<&[u32]>,
        mut visit: impl FnMut(usize, [f32; N]),
    ) -> Result<(), Error> {
        let (bytes, most) = (&*self.bytes, limits::COORDINATE as f32);
        // Nearly all data is so, and needs no conversion.
        let is_plain = self.component == ComponentType::F32 && self.width >= N;
        for number in 0..picks.map_or(self.count, <[u32]>::len) {
            let index = picks.map_or(number, |picks| picks[number] as usize);
            let floats: [f32; N] = if is_plain {
                let words = bytes[index * self.stride..][..4 * N].as_chunks().0;
                std::array::from_fn(|at| f32::from_le_bytes(words[at]))
            } else {
                self.floats(index)
            };
            if !floats.iter().all(|it| it.abs() <= most) {
                let problem = format!("element {index} is {floats:?}; a number must be finite and within {most:e}");
                return Err(self.error("", problem));
            }
            visit(number, floats);
        }
        Ok(())
    }

    /// The elements that `picks` names, or else all.
    pub fn read<const N: usize, T>(
        &self,
        picks: Option<&[u32]>,
        mut convert: impl FnMut([f32; N]) -> T,
    ) -> Result<Vec<T>, Error> {
        let count = picks.map_or(self.count, <[u32]>::len);
        self.document.spend(count, size_of::<T>(), format_args!("accessors[{}]", self.index))?;
        let mut all = Vec::with_capacity(count);
        self.for_each(picks, |_, floats| all.push(convert(floats))).map(|()| all)
    }
}
