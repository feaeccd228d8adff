//! Finite fields for `sman`: GF(2^m) for m up to 64, and GF(p) for primes below 2^64.
//!
//! A [`Field`] is chosen at run time and its elements are plain `u64` values. On top of it stand
//! [`matrix`] elimination, [`Polynomial`]s and [`Subfield`]s, and three jobs that run on a vector
//! [`Kernel`]: [`BufferMatrix`], [`ByteLanes`] and [`MinorScreen`].
//!
//! ```
//! use gf::{Field, matrix, ndarray::array};
//!
//! let block = array![[0x80, 0x1b], [1, 2]];
//! assert_eq!(matrix::rank(&Field::with_modulus(0x11b)?, block.view()), 1);
//! assert_eq!(matrix::rank(&Field::with_modulus(0x11d)?, block.view()), 2);
//! # Ok::<(), gf::FieldError>(())
//! ```

mod buffers;
mod byte_lanes;
mod field;
mod kernel;
pub mod matrix;
mod memo;
mod minors;
mod polynomial;
mod subfield;
mod symbol;

pub use buffers::BufferMatrix;
pub use byte_lanes::ByteLanes;
pub use field::{Field, FieldError};
pub use kernel::{Kernel, KernelError};
pub use minors::MinorScreen;
pub use ndarray;
pub use polynomial::Polynomial;
pub use subfield::Subfield;
pub use symbol::SymbolLayout;
