//! What a network allows, from its links alone. No field or matrix appears here.

pub(crate) mod allotment;
pub(crate) mod blocks;
pub(crate) mod check;
pub(crate) mod crowds;
mod flows;
pub(crate) mod grouping;
pub(crate) mod matchings;
pub(crate) mod plan;
pub(crate) mod shape;
mod solver;
pub(crate) mod survival;
