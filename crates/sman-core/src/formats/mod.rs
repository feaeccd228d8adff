//! Text in and out: readers, exports, the scheme and share files, and pictures.
//!
//! This is the top layer, so that no algorithm depends on how its input was written. Whatever comes
//! in may be wrong or hostile, and is checked here. Whatever goes out has its names escaped here.

pub(crate) mod costs;
mod escape;
pub(crate) mod export;
pub(crate) mod json;
pub(crate) mod read;
pub(crate) mod scheme_file;
mod share_file;
pub mod svg;
