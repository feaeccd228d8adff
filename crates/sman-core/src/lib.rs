//! Weakly secure MDS codes for simple multiple access networks, after Dau, Song and Yuen.
//!
//! k sources reach one sink through n relays, and each relay hears only some sources. An MDS code
//! lets the sink survive lost and lying relays. A weakly secure one gives away no single source to
//! someone who taps k - 1 links. Sources and relays are numbered from 0.
//!
//! | To | Use |
//! |---|---|
//! | Read and write networks and matrices | [`read_network`], [`read_matrix`], [`export`], [`svg`] |
//! | Plan a network | [`check`], [`profile`], [`trim`], [`repair`], [`generate`] |
//! | Build a code | [`design`], [`Scheme`] |
//! | Send symbols, keys or files | [`Scheme::encode_symbols`], [`BufferCoder`], and the module `files` |
//! | Audit any matrix | [`audit`], [`eavesdrop`], [`audit_share`], [`merge`] |
//!
//! ```
//! use sman_core::{Budget, DesignOptions, design};
//!
//! let network = "111100 / 011110 / 100111 / 110011".parse()?;
//! let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
//! let mut sent = scheme.encode_symbols(&[10, 20, 30, 40])?;
//! sent[2] ^= 0xff;
//! let decoded = scheme.decode_symbols(&sent.into_iter().map(Some).collect::<Vec<_>>())?;
//! assert_eq!((decoded.symbols, decoded.liars), (vec![10, 20, 30, 40], vec![2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Searches run on rayon's current thread pool. The default feature `files` adds sealing and
//! packets; without it the crate is pure Rust.

mod audit;
mod blocks;
mod budget;
#[cfg_attr(not(feature = "files"), allow(dead_code, reason = "the sink uses the rest"))]
mod buffers;
mod check;
mod code;
mod count;
mod design;
mod export;
#[cfg(feature = "files")]
pub mod files;
mod json;
mod network;
mod read;
mod scheme;
mod shape;
pub mod svg;
mod verdict;

pub use audit::{
    CodeProof, CodeReport, CodeVerdict, Flaw, MergeError, Method, ParseShareError, Share, ShareResult, Tap, audit,
    audit_share, eavesdrop, merge,
};
pub use blocks::{LevelBounds, profile};
pub use budget::Budget;
pub use buffers::BufferCoder;
pub use check::{Bottleneck, NetworkProof, NetworkReport, NetworkVerdict, check, check_by_flows};
pub use code::{Code, CodeError};
pub use design::{DesignError, DesignOptions, best_levels, design};
pub use export::{ExportFormat, export};
pub use gf::{self, Field, FieldError, Kernel};
pub use json::FormatError;
pub use ndarray;
pub use network::{MAX_RELAYS, Names, Network, NetworkError};
pub use read::{
    InputFormat, LabelledMatrix, MAX_INPUT_BYTES, ReadError, ReadOptions, Reading, read_matrix, read_network,
};
pub use scheme::{DecodedSymbols, Scheme, SchemeError, SymbolError};
pub use shape::{ShapeError, Shaped, generate, repair, trim};
pub use verdict::{BlockLevel, ParseBlockError, Requirement, Verdict};
