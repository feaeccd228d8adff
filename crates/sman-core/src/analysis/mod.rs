//! What a network allows, from its links alone. No field or matrix appears here.
//!
//! That is possible because the rank of a submatrix in general position is the size of a largest
//! matching in its links. So every question about codes becomes one about matchings.
//!
//! | Question | Asked of | Answered by |
//! |---|---|---|
//! | Can it carry the paper's code? | [`check`] | [`matchings`] or [`flows`], and [`blocks`] |
//! | Which losses and taps can it take? | [`plan`] | [`survival`], [`crowds`], [`solver`] |
//! | Which links should change? | [`shape`] | All of those |
//! | In which order is it best drawn? | [`grouping`] | |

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
