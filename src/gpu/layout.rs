//! The memory layout of Rust types that shaders read, so that it can be checked against theirs.

use std::{
    hash::{Hash, Hasher},
    sync::OnceLock,
};

use glam::{IVec2, IVec4, UVec2, UVec4, Vec2, Vec4};

/// The name and byte offset of one field of a [`ShaderData`] struct.
#[doc(hidden)]
pub type Field = (&'static str, usize);

/// Plain data that a shader can read. Declare structs with [`shader_struct!`](crate::shader_struct).
pub trait ShaderData: bytemuck::Pod {
    /// The fields of a struct; none for a scalar or a vector.
    #[doc(hidden)]
    const FIELDS: &'static [Field] = &[];
}

macro_rules! plain_shader_data {
    ($($type:ty),*) => {$(impl ShaderData for $type {})*};
}
plain_shader_data!(u32, i32, f32, UVec2, UVec4, IVec2, IVec4, Vec2, Vec4);

/// Declares a struct that shaders share.
///
/// Whenever a pass binds it, each field's name and offset is checked against the shader's own.
/// A field whose name starts with `_` is padding.
///
/// ```
/// skerry::shader_struct! {
///     /// Matches `layout(push_constant) uniform Tint { vec3 color; float strength; }`.
///     struct Tint { color: skerry::glam::Vec3, strength: f32 }
/// }
/// ```
#[macro_export]
macro_rules! shader_struct {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $type:ty),* $(,)?
    }) => {
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, $crate::gpu::bytemuck::Pod, $crate::gpu::bytemuck::Zeroable)]
        #[bytemuck(crate = "::skerry::gpu::bytemuck")]
        $vis struct $name {
            $($(#[$field_meta])* $field_vis $field: $type),*
        }

        impl $crate::gpu::ShaderData for $name {
            const FIELDS: &'static [$crate::gpu::Field] =
                &[$((stringify!($field), ::std::mem::offset_of!($name, $field))),*];
        }
    };
}

/// The layout of a Rust type.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Layout {
    pub size: usize,
    pub fields: &'static [Field],
}

// It is part of every pipeline's key, so the names of its fields are read only when they have to be.
impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && (std::ptr::eq(self.fields, other.fields) || self.fields == other.fields)
    }
}

impl Hash for Layout {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.size, self.fields.len()).hash(state);
    }
}

impl Layout {
    pub fn of<T: ShaderData>() -> Self {
        Self { size: size_of::<T>(), fields: T::FIELDS }
    }

    pub(super) fn offset_of(&self, name: &str) -> Option<usize> {
        self.fields.iter().find(|field| field.0 == name).map(|field| field.1)
    }
}

/// The layout of a shader's block, or of one element where the block is a single open array.
#[derive(Clone, Debug, Default)]
pub(crate) struct BlockLayout {
    pub size: usize,
    pub is_array: bool,
    pub fields: Vec<(String, usize)>,
    /// The first Rust type that was found to match.
    pub matched: OnceLock<Layout>,
}

impl BlockLayout {
    /// Says how `ours` differs from this, if it does.
    pub fn mismatch(&self, ours: Layout) -> Option<String> {
        // Asked for every binding in every frame, and nearly always of the same type.
        if self.matched.get() == Some(&ours) {
            return None;
        }
        let is_same = self.fields.iter().map(|(name, offset)| (name.as_str(), *offset)).eq(ours.fields.iter().copied());
        let mismatch = if is_same && self.size == ours.size { None } else { self.difference(ours) };
        if mismatch.is_none() {
            self.matched.get_or_init(|| ours);
        }
        mismatch
    }

    fn difference(&self, ours: Layout) -> Option<String> {
        // A lone scalar or vector needs no struct around it.
        let is_bare = ours.fields.is_empty() && self.fields.len() == 1;
        for (name, offset) in self.fields.iter().filter(|(name, _)| !is_bare && !name.starts_with('_')) {
            match ours.offset_of(name) {
                None => return Some(format!("the shader's field `{name}` is missing in Rust")),
                Some(at) if at != *offset => {
                    return Some(format!("field `{name}` is at byte {offset} in the shader but {at} in Rust"));
                }
                Some(_) => {}
            }
        }
        let is_shared = |name: &str| name.starts_with('_') || self.fields.iter().any(|field| field.0 == name);
        if let Some((name, _)) = ours.fields.iter().find(|(name, _)| !is_shared(name)) {
            return Some(format!("the Rust field `{name}` is missing in the shader"));
        }
        // Rust may pad a struct's tail for its own alignment, which only an array's stride would notice.
        let most = if self.is_array || is_bare { self.size } else { self.size.next_multiple_of(16) };
        (!(self.size..=most).contains(&ours.size))
            .then(|| format!("it takes {} bytes in the shader but {} in Rust", self.size, ours.size))
    }
}
