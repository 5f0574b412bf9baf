//! What the library publishes. Each type wraps one of an internal crate, and shows only the methods that are promised.

/// Publishes methods of the wrapped value as they are.
macro_rules! forward {
    ($($(#[$doc:meta])* fn $name:ident(self $(, $argument:ident: $kind:ty)*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(self $(, $argument: $kind)*) -> $result {
            self.0.$name($($argument),*)
        }
    )*};
    ($($(#[$doc:meta])* fn $name:ident(&self) -> $result:ty;)*) => {$(
        $(#[$doc])*
        pub fn $name(&self) -> $result {
            self.0.$name()
        }
    )*};
}

/// Formats wrappers as the values that they wrap.
macro_rules! format_as_wrapped {
    ($trait:ident: $($wrapper:ty),+) => {$(
        impl std::fmt::$trait for $wrapper {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                std::fmt::$trait::fmt(&self.0, f)
            }
        }
    )+};
}

pub(crate) mod check;
pub(crate) mod diff;
pub(crate) mod editor;
pub(crate) mod instance;
pub(crate) mod links;
pub(crate) mod merge;
pub(crate) mod model;
pub(crate) mod reference;
pub(crate) mod report;
pub(crate) mod selection;
pub(crate) mod writer;
