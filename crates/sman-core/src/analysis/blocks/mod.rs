//! Block security of a network.
//!
//! Relays J and the sources I that none of them hears form a zero block of the link matrix, and
//! |N(J)| - |J| = k - |I| - |J|. So a level is k less the size of the largest zero block with few
//! enough relays. Finding that is NP-hard.
//!
//! | Module | Job |
//! |---|---|
//! | [`level`], [`profile`] | The two questions: one level, and the best level at each strength |
//! | [`sweep`] | Runs the search from every relay, in parallel |
//! | [`search`] | Branch and bound over the blocks that hold one relay |
//! | [`matching`] | The largest block among some candidates, which bounds that search |
//! | [`record`] | The largest blocks found so far |

pub(crate) mod level;
mod matching;
pub(crate) mod profile;
mod record;
mod search;
mod sweep;
