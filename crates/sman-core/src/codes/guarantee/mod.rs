//! Whether a given code survives some losses and resists some taps.
//!
//! These are the questions for any layout, where `levels` asks the paper's. [`decide`] answers
//! both: the losses by [`losses`], and the taps by `taps`. [`claim`] is the quick check that a
//! sender makes in their place.

mod claim;
mod decide;
mod losses;
mod report;

pub use claim::FalseClaim;
pub(super) use decide::MatrixGuarantee;
pub use report::{FatalLoss, GuaranteeReport, SurvivalProof};
