//! Why a file is not a sound scheme.

use crate::formats::json::FormatError;

/// Why a file is not a sound scheme.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// It is no scheme file, or breaks the format.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// It has only a matrix, which can be audited and carries no data.
    #[error("the scheme has no certificate; design the scheme again")]
    NoCertificate,
    /// Its certificate breaks this step of the argument.
    #[error(
        "the certificate proves nothing: {0}; get the original file, or design the scheme again"
    )]
    Certificate(&'static str),
    /// Its matrix is not the one that its certificate builds.
    #[error(
        "row {}, column {} of the matrix is {found}, but the certificate gives {built}; get the \
         original file, or design the scheme again",
        row + 1, column + 1
    )]
    Entry {
        /// The row of the first entry that differs.
        row: usize,
        /// Its column.
        column: usize,
        /// The entry in the file.
        found: u64,
        /// The entry that is due.
        built: u64,
    },
    /// All its large numbers are rounded to 53 bits.
    #[error(
        "its 64-bit numbers have been rounded, as jq and JavaScript do when they rewrite JSON; \
         get the original file, and copy it without parsing it"
    )]
    Rounded,
}
