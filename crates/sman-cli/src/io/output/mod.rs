//! Outputs that appear whole or not at all, and replace nothing by surprise.
//!
//! A path is first looked at ([`destination`]). Data for a file then goes to a [`draft`] beside
//! it, which gets its name only when it is whole and on the disk ([`publication`]).

mod access;
mod destination;
mod draft;
mod folder;
mod publication;
mod single;

pub use access::Access;
pub use destination::Rules;
pub use folder::Folder;
pub use single::{Output, stdout_has_data};
