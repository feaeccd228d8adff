//! Matrices: audits of any, certificates for our own, and the design that uses both.

pub(crate) mod audit;
pub(crate) mod certificate;
pub(crate) mod design;
pub(crate) mod distance;
pub(crate) mod draw;
pub(crate) mod guarantee;
mod levels;
mod odds;
pub(crate) mod pattern;
pub(crate) mod scheme;
pub(crate) mod taps;
pub(crate) mod verify;
