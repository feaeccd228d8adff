//! What any network can do as it stands: the losses survived against the taps resisted.
//!
//! [`search`] finds a layout for given numbers or shows that there is none, and [`traffic`] makes
//! it cheaper. [`front`] asks that for every number of losses, and [`demand`] for the one wanted.

pub(crate) mod demand;
pub(crate) mod front;
pub(crate) mod planner;
mod search;
pub(crate) mod stripes;
mod traffic;
