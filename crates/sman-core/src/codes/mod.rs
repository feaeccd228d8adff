//! Matrices: audits of any, certificates for our own, and the design that uses both.
//!
//! | Question | Module |
//! |---|---|
//! | What is a scheme, and why is it right? | `scheme`, `certificate`, `pattern`, `draw` |
//! | How is one found for a network? | `design` |
//! | Is a matrix MDS, and what does it leak? | `audit`, and for a scheme `levels` and `odds` |
//! | Does it survive these losses and resist these taps? | `guarantee`, by `distance` and `taps` |
//! | Which of those must a file pass? | `verify` |
//!
//! Drawing a code is easy, and knowing that it is good is hard. So no design is returned on the
//! strength of its construction alone: each goes through the checks that a stranger's file would.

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
