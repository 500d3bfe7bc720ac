//! Gives plain structs a `with_x` method for each field `x`, since `#[non_exhaustive]` forbids their literals.

/// A field whose type is written `impl Into<T>` takes anything that converts, such as `T` for an `Option<T>`.
macro_rules! builders {
    ($name:ident: $($field:ident: $argument:ty),* $(,)?) => {
        pastey::paste! {
            impl $name {$(
                #[doc = concat!("The same with this [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
                #[must_use]
                pub fn [<with_ $field>](mut self, $field: $argument) -> Self {
                    self.$field = $field.into();
                    self
                }
            )*}
        }
    };
}
