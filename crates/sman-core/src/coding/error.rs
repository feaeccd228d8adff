//! Why symbols could not be coded.

/// Why symbols could not be coded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SymbolError {
    /// There is not one symbol for each stripe, or for each relay.
    #[error("{given} symbols were given, and the scheme takes {expected}")]
    Count {
        /// The symbols given.
        given: usize,
        /// The symbols due.
        expected: usize,
    },
    /// A number is too large for the field.
    #[error("{symbol} is not an element of the scheme's field")]
    OutsideField {
        /// The first such number.
        symbol: u64,
    },
    /// The symbols that arrived do not determine all the sources.
    #[error("{received} independent symbols arrived, and {needed} are needed")]
    TooFew {
        /// How many of them are independent.
        received: usize,
        /// The stripes of all sources together.
        needed: usize,
    },
    /// The symbols contradict each other, and no message is near enough to them.
    #[error("more symbols are wrong than the others can correct")]
    TooManyLiars,
}
