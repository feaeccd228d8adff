//! Finite fields for `sman`: GF(2^m) for m up to 64, and GF(p) for primes below 2^64.
//!
//! A [`Field`] is chosen at run time and its elements are plain `u64` values. On top of it stand
//! [`matrix`] elimination, [`Polynomial`]s and [`Subfield`]s, and four jobs that run on a vector
//! [`Kernel`]: [`BufferMatrix`], [`BufferSolver`], [`ByteLanes`] and [`MinorScreen`].
//!
//! Audits also meet primes up to 2^768, and GF(p^m) for odd p. An [`AnyField`] is any of these,
//! with [`Natural`]s for elements. Code that is generic over [`Arithmetic`], as [`elimination`] is,
//! runs on each at its own speed.
//!
//! ```
//! use gf::{Field, matrix, ndarray::array};
//!
//! let block = array![[0x80, 0x1b], [1, 2]];
//! assert_eq!(matrix::rank(&Field::with_modulus(0x11b)?, block.view()), 1);
//! assert_eq!(matrix::rank(&Field::with_modulus(0x11d)?, block.view()), 2);
//! # Ok::<(), gf::FieldError>(())
//! ```

mod any;
mod arithmetic;
mod buffers;
mod byte_lanes;
pub mod elimination;
mod field;
mod kernel;
pub mod matrix;
mod memo;
mod minors;
mod natural;
mod near;
mod polynomial;
mod subfield;
mod symbol;
mod vanishing;

pub use any::{AnyField, FieldJob};
pub use arithmetic::Arithmetic;
pub use buffers::{matrix::BufferMatrix, solver::BufferSolver};
pub use byte_lanes::ByteLanes;
pub use field::{Field, FieldError};
pub use kernel::{Kernel, KernelError};
pub use minors::screen::MinorScreen;
pub use natural::{Natural, NaturalError};
pub use ndarray;
pub use near::NearTable;
pub use polynomial::Polynomial;
pub use subfield::Subfield;
pub use symbol::SymbolLayout;
pub use vanishing::vanishing_values;
