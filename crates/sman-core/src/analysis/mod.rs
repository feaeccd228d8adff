//! What a network allows, from its links alone. No field or matrix appears here.

pub(crate) mod blocks;
pub(crate) mod check;
mod flows;
pub(crate) mod matchings;
pub(crate) mod shape;
