//! Linear algebra on whole buffers of symbols, over binary fields.
//!
//! A matrix product and the solving of a system both become a list of `steps`. Those are put in a
//! good `order` and gathered into groups that fit the registers, and `compile` turns the groups
//! into the kernel's operations on bytes. The eliminations, of the `solver` and of `echelon`, work
//! on `rows` that are buffers too.

mod compile;
pub(crate) mod echelon;
pub(crate) mod matrix;
mod order;
mod rows;
pub(crate) mod solver;
mod span;
mod steps;
