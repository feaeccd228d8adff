//! What is asked of a code on any network: losses survived and taps resisted.
//!
//! The paper's weakly secure MDS code is the corner with one stripe, n - k losses and k - 1 taps.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// A number of losses or of taps, or the most that can be had. Written as the number or `best`.
///
/// ```
/// use sman_core::Amount;
///
/// assert_eq!("2".parse(), Ok(Amount::Exactly(2)));
/// assert_eq!("best".parse::<Amount>().map(Amount::exactly), Ok(None));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Amount {
    /// The most that the network allows.
    #[default]
    Best,
    /// This many.
    Exactly(usize),
    /// What the network has as it stands, even if that is nothing. Only
    /// [`Shaping`](crate::Shaping) changes a network, so elsewhere this is the best.
    Kept,
}

impl Amount {
    /// The number, unless it is left to the network.
    pub fn exactly(self) -> Option<usize> {
        match self {
            Self::Best | Self::Kept => None,
            Self::Exactly(number) => Some(number),
        }
    }
}

impl FromStr for Amount {
    type Err = ParseAmountError;

    fn from_str(text: &str) -> Result<Self, ParseAmountError> {
        if text == "best" {
            return Ok(Self::Best);
        }
        let number: u32 = text.trim().parse().or(Err(ParseAmountError))?;
        Ok(Self::Exactly(number as usize))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("best"),
            Self::Kept => f.write_str("kept"),
            Self::Exactly(number) => write!(f, "{number}"),
        }
    }
}

/// The text is neither a number nor `best`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write a whole number below 2^32, such as 2, or \"best\"")]
#[non_exhaustive]
pub struct ParseAmountError;

/// The losses to survive and the taps to resist.
///
/// If both are [`Amount::Best`], the losses are the most at which one tap is still resisted. The
/// best number of taps is never 0: a code that hides nothing must be asked for.
///
/// ```
/// use sman_core::{Amount, Budget, Demand, FixedStripes, check_demand};
///
/// let network = "111100 / 001111".parse()?;
/// let holds = |demand| check_demand(&network, demand, &Budget::unlimited()).holds();
/// let demand = Demand::new(Amount::Exactly(2), Amount::Exactly(1));
/// assert_eq!(holds(&demand), Some(true));
///
/// // Without stripes, the relays that hear one source would send it in the clear.
/// let unstriped = demand.clone().with_stripes(FixedStripes::all(1));
/// assert_eq!(holds(&unstriped), Some(false));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Demand {
    /// E: any E relays may be lost, or t lie and e be lost with 2t + e <= E.
    pub survive: Amount,
    /// L: no L links to the sink give away a source.
    pub taps: Amount,
    /// The stripes that are not left to the planner.
    pub stripes: FixedStripes,
}

impl Demand {
    /// These amounts, with whichever stripes suit them.
    pub fn new(survive: Amount, taps: Amount) -> Self {
        Self {
            survive,
            taps,
            stripes: FixedStripes::default(),
        }
    }

    /// Just these losses and taps, with whichever stripes suit them.
    pub fn exactly(guarantee: Guarantee) -> Self {
        Self::new(
            Amount::Exactly(guarantee.survive),
            Amount::Exactly(guarantee.taps),
        )
    }

    /// The defaults for changing a network: the losses that it survives now, and one tap.
    pub fn for_shaping() -> Self {
        Self::new(Amount::Kept, Amount::Exactly(1))
    }

    /// Fixes stripes.
    #[must_use]
    pub fn with_stripes(self, stripes: FixedStripes) -> Self {
        Self { stripes, ..self }
    }

    /// The demand as [`Shaping`](crate::Shaping) takes it, with one stripe wherever they were free.
    /// Check a network against this to see why a trim or a repair refused it.
    ///
    /// ```
    /// use sman_core::{Budget, Demand, Guarantee, Shaping, check_demand};
    ///
    /// let (network, budget) = ("111100 / 001111".parse()?, Budget::unlimited());
    /// let demand = Demand::exactly(Guarantee { survive: 2, taps: 1 });
    /// assert_eq!(check_demand(&network, &demand, &budget).holds(), Some(true));
    ///
    /// assert!(Shaping::for_demand(&demand).trim(&network, &budget).is_err());
    /// assert_eq!(check_demand(&network, &demand.as_shaped(), &budget).holds(), Some(false));
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    #[must_use]
    pub fn as_shaped(&self) -> Self {
        self.clone().with_stripes(self.stripes.or_one())
    }
}

/// The stripes of those sources for which they are given. The default fixes none.
///
/// ```
/// let stripes = sman_core::FixedStripes::all(1).with(2, 3);
/// assert_eq!((stripes.of(0), stripes.of(2)), (Some(1), Some(3)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FixedStripes {
    all: Option<usize>,
    exceptions: std::collections::BTreeMap<usize, usize>,
}

impl FixedStripes {
    /// This many stripes for every source. 0 counts as 1.
    pub fn all(stripes: usize) -> Self {
        Self {
            all: Some(stripes),
            ..Self::default()
        }
    }

    /// The same, but with this many stripes for `source`. 0 counts as 1.
    #[must_use]
    pub fn with(mut self, source: usize, stripes: usize) -> Self {
        self.exceptions.insert(source, stripes);
        self
    }

    /// The stripes of `source`, if they are fixed.
    pub fn of(&self, source: usize) -> Option<usize> {
        let fixed = self.exceptions.get(&source).copied().or(self.all);
        // The cap keeps sums of stripes from overflowing. No network has room for so many.
        fixed.map(|stripes| stripes.clamp(1, u32::MAX as usize))
    }

    /// The same, with one stripe wherever they were free.
    #[must_use]
    pub fn or_one(&self) -> Self {
        Self {
            all: self.all.or(Some(1)),
            ..self.clone()
        }
    }

    /// Whether stripes are fixed for a source that is not among the first `sources`.
    pub(crate) fn names_a_source_past(&self, sources: usize) -> bool {
        self.exceptions.range(sources..).next().is_some()
    }

    /// The fewest stripes that each of this many sources can have.
    ///
    /// ```
    /// assert_eq!(sman_core::FixedStripes::default().with(1, 4).fewest(3), [1, 4, 1]);
    /// ```
    pub fn fewest(&self, sources: usize) -> Vec<usize> {
        (0..sources)
            .map(|source| self.of(source).unwrap_or(1))
            .collect()
    }
}

/// Definite numbers of losses survived and of taps resisted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Guarantee {
    /// Any this many relays may be lost.
    pub survive: usize,
    /// No this many links give away a source.
    pub taps: usize,
}
