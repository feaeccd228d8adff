//! Text in and out: readers, exports, the scheme and share files, and pictures.

pub(crate) mod costs;
mod escape;
pub(crate) mod export;
pub(crate) mod json;
pub(crate) mod read;
pub(crate) mod scheme_file;
mod share_file;
pub mod svg;
