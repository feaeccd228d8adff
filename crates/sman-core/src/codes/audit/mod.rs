//! Whether a given matrix is MDS, and what it leaks.
//!
//! There is one engine, generic over [`Arithmetic`](gf::Arithmetic). Each public function has a
//! form for a [`Code`](crate::Code) and one for an [`AnyCode`](crate::AnyCode).
//!
//! | Step | Modules |
//! |---|---|
//! | Choose the properties, and a way to decide each | `whole`, `auditor`, `cost`, `structure` |
//! | Cut the sets of columns into numbered chunks | `chunks`, `stratum`, `necklace` |
//! | Hand the chunks to threads and machines | `sweep`, `share`, `share_result`, `merge` |
//! | Check one chunk | `walk`, `descent`, `minor`, `unit_search` |
//! | Find a witness that is easy to check | `small_minors`, `flaw` |
//! | Examine one set of links | `tap`, `span` |
//! | Answer single questions for a design | `prover` |
//!
//! Both questions come down to one: are all the sets of some size among the columns independent?
//! For MDS the sets have k columns. Links leak about a group of sources only if their columns are
//! dependent without that group's rows, so a level asks the same for each group in turn.
//! `docs/theory.md` has the proofs.

mod auditor;
mod chunks;
mod cost;
mod descent;
mod flaw;
mod generator;
mod merge;
mod minor;
mod necklace;
mod prover;
pub(crate) mod report;
mod share;
pub(crate) mod share_result;
mod small_minors;
mod span;
mod stratum;
mod structure;
mod sweep;
mod tap;
mod unit_search;
mod walk;
mod whole;

pub(crate) use cost::{SPARE_EFFORT, effort};
pub use flaw::Flaw;
pub(crate) use generator::{CodeJob, Generator};
pub use merge::{MergeError, merge, merge_any};
pub(crate) use prover::{Prover, dependency, plain_leak};
pub use report::{AuditOptions, CodeProof, CodeReport, CodeVerdict, Method};
pub use share::{ParseShareError, Share};
pub use share_result::{AnyShareResult, ShareResult, audit_share, audit_share_any};
pub(crate) use tap::tap_links;
pub use tap::{Tap, eavesdrop, eavesdrop_any};
pub use whole::{audit, audit_any};
