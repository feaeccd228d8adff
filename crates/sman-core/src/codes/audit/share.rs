//! Which part of an audit to run, for several machines or several sittings.
//!
//! A share takes every Nth chunk and not a run of them. Chunks that lie together cost alike, so
//! this gives all shares about the same work.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// Merging keeps a list for each share, so a number read from a file must have a limit.
const MAX_SHARES: usize = 100_000;

/// Share I of N, written `I/N` with I from 1 to N. It holds every Nth chunk of the minors.
///
/// ```
/// use sman_core::Share;
///
/// let share: Share = "3/8".parse()?;
/// assert_eq!((share.index(), share.count()), (2, 8));
/// assert!("0/8".parse::<Share>().is_err());
/// # Ok::<(), sman_core::ParseShareError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Share {
    index: usize,
    count: usize,
}

impl Share {
    pub(super) const WHOLE: Self = Self { index: 0, count: 1 };

    /// I - 1.
    pub fn index(self) -> usize {
        self.index
    }

    /// N.
    pub fn count(self) -> usize {
        self.count
    }
}

impl FromStr for Share {
    type Err = ParseShareError;

    fn from_str(text: &str) -> Result<Self, ParseShareError> {
        let read = |digits: &str| digits.trim().parse::<usize>().or(Err(ParseShareError));
        let (number, count) = text.split_once('/').ok_or(ParseShareError)?;
        let (number, count) = (read(number)?, read(count)?);
        if number == 0 || number > count || count > MAX_SHARES {
            return Err(ParseShareError);
        }
        let index = number - 1;
        Ok(Self { index, count })
    }
}

impl TryFrom<String> for Share {
    type Error = ParseShareError;

    fn try_from(text: String) -> Result<Self, ParseShareError> {
        text.parse()
    }
}

impl From<Share> for String {
    fn from(share: Share) -> Self {
        share.to_string()
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index + 1, self.count)
    }
}

/// The text is not of the form `I/N`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write I/N with I from 1 to N, and N at most {MAX_SHARES}, such as 3/8")]
#[non_exhaustive]
pub struct ParseShareError;
