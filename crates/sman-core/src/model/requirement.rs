//! What the paper asks of a code: MDS, weak security and block levels.
//!
//! Weak security is the block level (k-1):1. It has a flag of its own, since a requirement is
//! stated before k is known, and since it alone can be decided quickly on any network.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// Block security: any `strength` tapped links tell nothing about any `level` sources.
/// Written `L:B`.
///
/// ```
/// let level: sman_core::BlockLevel = "2:3".parse()?;
/// assert_eq!((level.strength, level.level), (2, 3));
/// assert!(level.is_possible(5) && !level.is_possible(4));
/// # Ok::<(), sman_core::ParseBlockError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct BlockLevel {
    /// The number of links tapped.
    pub strength: usize,
    /// The size of the groups of sources that stay hidden.
    pub level: usize,
}

impl BlockLevel {
    /// Weak security for this many sources.
    pub(crate) fn weak(sources: usize) -> Self {
        Self {
            strength: sources - 1,
            level: 1,
        }
    }

    /// Whether nothing is tapped or nothing is to be hidden.
    pub(crate) fn is_vacuous(self) -> bool {
        self.strength == 0 || self.level == 0
    }

    /// Whether every code with this level has `other`: fewer taps learn less, and a hidden group
    /// hides its parts.
    pub(crate) fn implies(self, other: Self) -> bool {
        other.is_vacuous() || self.strength >= other.strength && self.level >= other.level
    }

    /// Whether any MDS code for this many sources can have the level.
    ///
    /// L independent equations can be combined so that any L - 1 sources cancel, which tells
    /// something about the other k - L + 1. So it takes L + B <= k.
    pub fn is_possible(self, sources: usize) -> bool {
        self.is_vacuous() || self.strength.saturating_add(self.level) <= sources
    }
}

impl FromStr for BlockLevel {
    type Err = ParseBlockError;

    fn from_str(text: &str) -> Result<Self, ParseBlockError> {
        let (strength, level) = text.split_once(':').ok_or(ParseBlockError)?;
        let number = |text: &str| match text.trim().parse::<u32>() {
            Ok(number) => Ok(number as usize),
            Err(_) => Err(ParseBlockError),
        };
        Ok(Self {
            strength: number(strength)?,
            level: number(level)?,
        })
    }
}

impl fmt::Display for BlockLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.strength, self.level)
    }
}

/// The text is not of the form `L:B`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "write L:B with two whole numbers, such as 2:3 for \"2 tapped links tell nothing about any 3 \
     sources\""
)]
#[non_exhaustive]
pub struct ParseBlockError;

/// What a code must offer besides being MDS. The default is weak security.
///
/// ```
/// use sman_core::{Budget, Requirement, check};
///
/// // Any two relays give both sources back, but the first sends source 0 in the clear.
/// let network = "111 / 011".parse()?;
/// let holds = |requirement| check(&network, &requirement, &Budget::unlimited()).holds();
/// assert_eq!(holds(Requirement::mds()), Some(true));
/// assert_eq!(holds(Requirement::weak()), Some(false));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// Whether k - 1 tapped links must tell nothing about any one source.
    pub weak: bool,
    /// Further levels.
    pub block: Vec<BlockLevel>,
}

impl Requirement {
    /// MDS alone.
    pub fn mds() -> Self {
        Self {
            weak: false,
            block: Vec::new(),
        }
    }

    /// Weakly secure MDS.
    pub fn weak() -> Self {
        Self {
            weak: true,
            block: Vec::new(),
        }
    }

    /// Adds a block level.
    #[must_use]
    pub fn with_block(mut self, level: BlockLevel) -> Self {
        self.block.push(level);
        self
    }

    /// The levels, weak security among them, that no other one implies; by rising strength.
    pub(crate) fn essential_levels(&self, sources: usize) -> Vec<BlockLevel> {
        let mut levels = self.block.clone();
        if self.weak {
            levels.push(BlockLevel::weak(sources));
        }
        // In this order a level can imply only those before it.
        levels.sort_unstable();
        let mut essential: Vec<BlockLevel> = Vec::new();
        for level in levels.into_iter().filter(|level| !level.is_vacuous()) {
            essential.retain(|&kept| !level.implies(kept));
            essential.push(level);
        }
        essential
    }
}

impl Default for Requirement {
    fn default() -> Self {
        Self::weak()
    }
}
