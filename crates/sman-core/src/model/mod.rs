//! The paper's nouns. They hold data and its invariants, and decide nothing.

pub(crate) mod any_code;
pub(crate) mod code;
pub(crate) mod costs;
pub(crate) mod demand;
pub(crate) mod field_entry;
pub(crate) mod layout;
pub(crate) mod network;
pub(crate) mod requirement;
pub(crate) mod verdict;
pub(crate) mod witness;
