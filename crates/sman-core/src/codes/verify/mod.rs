//! One question about a scheme or a matrix, and one answer.
//!
//! The audits each decide one thing. This decides which of them a file needs and what counts as
//! passing, so that a library user and the binary hold a file to the same.

mod answer;
mod question;

pub use answer::{Distances, Verification, verify, verify_share};
pub use question::{Question, Subject, VerifyError};
