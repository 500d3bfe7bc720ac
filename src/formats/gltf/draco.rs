//! Primitives in `KHR_draco_mesh_compression`.

use std::{collections::HashMap, panic};

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder, PointIndex};
use gltf_json::accessor::ComponentType;
use serde::Deserialize;

use super::{accessor::Accessor, buffers::Buffers, document::Document};
use crate::formats::{Error, limits};

pub(super) const EXTENSION: &str = "KHR_draco_mesh_compression";

/// What the decoder keeps for a face, with its connectivity.
const FACE_BYTES: u64 = 64;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Compressed {
    buffer_view: usize,
    /// Each attribute's id in the compressed data.
    attributes: HashMap<String, u32>,
}

pub(super) struct Draco {
    mesh: Mesh,
    ids: HashMap<String, u32>,
    at: String,
}

impl Draco {
    /// None unless the primitive at `at` is compressed.
    pub fn decode(document: &Document, buffers: &Buffers, at: &str) -> Result<Option<Self>, Error> {
        let Some((json, at)) = document.extension::<Compressed>(at, EXTENSION)? else { return Ok(None) };
        let bytes = buffers.view(document, json.buffer_view, format_args!("{at}.bufferView"))?;
        let (room, faces) = (document.room(), (document.room() / FACE_BYTES).min(limits::TRIANGLES as u64));
        let most =
            DecodeLimits::default().with_max_faces(faces).with_max_points(3 * faces).with_max_decoded_bytes(room);
        let decoded = panic::catch_unwind(|| {
            let (mut buffer, mut mesh) = (DecoderBuffer::new(bytes).with_limits(most), Mesh::new());
            MeshDecoder::new().decode(&mut buffer, &mut mesh).map(|()| mesh).map_err(|error| error.to_string())
        });
        let mesh = decoded.unwrap_or_else(|_| Err("it is damaged".into()));
        let mesh = mesh.map_err(|problem| document.error(&at, format!("cannot be decoded: {problem}")))?;
        Ok(Some(Self { mesh, ids: json.attributes, at }))
    }

    pub fn has(&self, attribute: &str) -> bool {
        self.ids.contains_key(attribute)
    }

    /// Of its triangles, into `count` vertices.
    pub fn indices(&self, document: &Document, count: usize) -> Result<Vec<u32>, Error> {
        document.spend(self.mesh.num_faces(), 12, &self.at)?;
        let indices: Vec<_> = self.mesh.faces().as_flattened().iter().map(|point| point.0).collect();
        let is_whole = indices.iter().all(|index| (*index as usize) < count);
        document.ensure(is_whole, &self.at, "has an index that is out of range").map(|()| indices)
    }

    /// Gives an accessor the data of an attribute that it has.
    pub fn fill<'a>(&self, document: &Document, name: &str, accessor: Accessor<'a>) -> Result<Accessor<'a>, Error> {
        let fault = |problem| document.error(format!("{}.attributes.{name}", self.at), problem);
        let attribute = self.mesh.attribute_by_unique_id(self.ids[name]);
        let attribute = attribute.ok_or_else(|| fault("is not in the compressed data"))?;
        let component = match attribute.data_type() {
            _ if usize::from(attribute.num_components()) != accessor.width => None,
            DataType::Int8 => Some(ComponentType::I8),
            DataType::Uint8 => Some(ComponentType::U8),
            DataType::Int16 => Some(ComponentType::I16),
            DataType::Uint16 => Some(ComponentType::U16),
            DataType::Int32 | DataType::Uint32 => Some(ComponentType::U32),
            DataType::Float32 => Some(ComponentType::F32),
            _ => None,
        };
        let component = component.ok_or_else(|| fault("is not of its accessor's type"))?;
        let (count, size) = (self.mesh.num_points(), accessor.width * component.size());
        document.spend(count, size, &self.at)?;
        let mut bytes = Vec::with_capacity(count * size);
        for point in 0..count as u32 {
            let start =
                (attribute.mapped_index(PointIndex(point)).0 as usize).checked_mul(attribute.byte_stride() as usize);
            let value = start.and_then(|start| attribute.buffer().data().get(start..)?.get(..size));
            bytes.extend_from_slice(value.ok_or_else(|| fault("lacks a value for some vertex"))?);
        }
        Ok(accessor.holding(bytes, component))
    }
}
