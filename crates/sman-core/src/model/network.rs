//! Which relays hear which sources.
//!
//! The links are kept twice, as a bit set for each source and for each relay, since every search
//! needs both directions.

use std::{fmt, str::FromStr};

use flow::{Bipartite, FixedBitSet};

/// The most relays, and so the most sources, in a network or a matrix.
pub const MAX_RELAYS: usize = 8192;

/// k sources, n relays, and the links between them. Both are numbered from 0.
///
/// ```
/// let network: sman_core::Network = "111000 / 100110 / 010101 / 001011".parse()?;
/// assert_eq!((network.sources(), network.relays(), network.links()), (4, 6, 12));
/// assert_eq!(network.sources_of(3), [1, 2]);
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    /// Relays are its jobs, and sources its workers.
    graph: Bipartite,
    names: Names,
}

/// What the user calls the sources and the relays. An empty list means that they go by number.
///
/// ```
/// let names = sman_core::Names::new(vec!["dam".into(), "weir".into()], Vec::new());
/// assert_eq!((names.source(1), names.relay(1)), ("weir".into(), "2".into()));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// One name for each source, or none.
    pub sources: Vec<String>,
    /// One name for each relay, or none.
    pub relays: Vec<String>,
}

impl Names {
    /// Names in the order of the rows and of the columns.
    pub fn new(sources: Vec<String>, relays: Vec<String>) -> Self {
        Self { sources, relays }
    }

    /// The name of a source, or else its number counted from 1.
    pub fn source(&self, source: usize) -> String {
        label(&self.sources, source)
    }

    /// The name of a relay, or else its number counted from 1.
    pub fn relay(&self, relay: usize) -> String {
        label(&self.relays, relay)
    }
}

fn label(names: &[String], index: usize) -> String {
    match names.get(index) {
        Some(name) if !name.is_empty() => name.clone(),
        _ => (index + 1).to_string(),
    }
}

impl Network {
    /// The network in which `linked(source, relay)` says who hears whom.
    ///
    /// # Errors
    /// If there is no source, there are fewer relays than sources, or more than [`MAX_RELAYS`].
    ///
    /// ```
    /// let band = sman_core::Network::from_fn(2, 4, |i, j| (i..i + 3).contains(&j))?;
    /// assert_eq!(band.to_string(), "1 1 1 0\n0 1 1 1\n");
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    pub fn from_fn(
        sources: usize,
        relays: usize,
        linked: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self, NetworkError> {
        check_shape(sources, relays)?;
        Self::of_any_shape(sources, relays, linked)
    }

    /// As [`from_fn`](Self::from_fn), but there may be fewer relays than sources. Such a network
    /// carries no code, and each question about it is answered with a witness.
    ///
    /// # Errors
    /// If there is no source, or there are more than [`MAX_RELAYS`] sources or relays.
    ///
    /// ```
    /// use sman_core::{Budget, Network, Requirement, check};
    ///
    /// let network = Network::of_any_shape(3, 2, |_, _| true)?;
    /// let report = check(&network, &Requirement::mds(), &Budget::unlimited());
    /// let witness = report.bottleneck().expect("three sources need three relays");
    /// assert_eq!((witness.sources.len(), witness.relays.len()), (3, 2));
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    pub fn of_any_shape(
        sources: usize,
        relays: usize,
        mut linked: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self, NetworkError> {
        check_size(sources, relays)?;
        let mut graph = Bipartite::new(relays, sources);
        for source in 0..sources {
            for relay in 0..relays {
                graph.set(relay, source, linked(source, relay));
            }
        }
        Ok(Self {
            graph,
            names: Names::default(),
        })
    }

    /// The same network with these names.
    ///
    /// # Errors
    /// If a list of names is neither empty nor complete.
    pub fn with_names(mut self, names: Names) -> Result<Self, NetworkError> {
        for (given, expected) in [
            (names.sources.len(), self.sources()),
            (names.relays.len(), self.relays()),
        ] {
            if given != 0 && given != expected {
                return Err(NetworkError::Names { given, expected });
            }
        }
        self.names = names;
        Ok(self)
    }

    /// k.
    pub fn sources(&self) -> usize {
        self.graph.jobs_of().len()
    }

    /// n.
    pub fn relays(&self) -> usize {
        self.graph.workers_of().len()
    }

    /// The number of links.
    pub fn links(&self) -> usize {
        (0..self.sources()).map(|source| self.degree(source)).sum()
    }

    /// The names of the sources and relays.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Whether `relay` hears `source`.
    ///
    /// # Panics
    /// If either is out of range.
    pub fn linked(&self, source: usize, relay: usize) -> bool {
        assert!(relay < self.relays(), "relay {relay} is out of range");
        self.relay_set(source).contains(relay)
    }

    /// Adds or removes a link.
    ///
    /// # Panics
    /// If the source or the relay is out of range.
    pub fn set_link(&mut self, source: usize, relay: usize, linked: bool) {
        self.graph.set(relay, source, linked);
    }

    /// The sources that a relay hears, ascending.
    ///
    /// # Panics
    /// If the relay is out of range.
    pub fn sources_of(&self, relay: usize) -> Vec<usize> {
        self.source_set(relay).ones().collect()
    }

    /// The relays that hear a source, ascending.
    ///
    /// # Panics
    /// If the source is out of range.
    pub fn relays_of(&self, source: usize) -> Vec<usize> {
        self.relay_set(source).ones().collect()
    }

    /// The links, as (source, relay), that this network has and `other`, of the same shape, lacks.
    ///
    /// ```
    /// let before: sman_core::Network = "110 / 011".parse()?;
    /// let mut after = before.clone();
    /// after.set_link(1, 0, true);
    /// assert_eq!(after.links_not_in(&before), [(1, 0)]);
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    pub fn links_not_in(&self, other: &Self) -> Vec<(usize, usize)> {
        let mut links = Vec::new();
        let rows = self.graph.jobs_of().iter().zip(other.graph.jobs_of());
        for (source, (ours, theirs)) in rows.enumerate() {
            links.extend(ours.difference(theirs).map(|relay| (source, relay)));
        }
        links
    }

    /// The link matrix: a row for each source, 1 for a link and 0 for none.
    pub fn matrix(&self) -> ndarray::Array2<u8> {
        ndarray::Array2::from_shape_fn((self.sources(), self.relays()), |(i, j)| {
            self.linked(i, j).into()
        })
    }

    /// The links as a graph for matchings, in which relays are jobs and sources are workers.
    pub(crate) fn graph(&self) -> &Bipartite {
        &self.graph
    }

    /// [`sources_of`](Self::sources_of), without a copy.
    pub(crate) fn source_set(&self, relay: usize) -> &FixedBitSet {
        &self.graph.workers_of()[relay]
    }

    /// [`relays_of`](Self::relays_of), without a copy.
    pub(crate) fn relay_set(&self, source: usize) -> &FixedBitSet {
        &self.graph.jobs_of()[source]
    }

    /// The same sources, relays and names, with the links that `linked` picks.
    pub(crate) fn relinked(&self, linked: impl FnMut(usize, usize) -> bool) -> Self {
        let network = Self::of_any_shape(self.sources(), self.relays(), linked);
        Self {
            names: self.names.clone(),
            ..network.expect("the size of a network")
        }
    }

    /// How many sources a relay hears.
    pub(crate) fn load(&self, relay: usize) -> usize {
        self.source_set(relay).count_ones(..)
    }

    /// How many relays hear a source.
    pub(crate) fn degree(&self, source: usize) -> usize {
        self.relay_set(source).count_ones(..)
    }

    /// R(I): the relays that hear any of `sources`.
    pub(crate) fn relays_hearing(&self, sources: &[usize]) -> FixedBitSet {
        let mut relays = FixedBitSet::with_capacity(self.relays());
        for &source in sources {
            relays.union_with(self.relay_set(source));
        }
        relays
    }

    /// The relays that hear some of `sources` and no other.
    pub(crate) fn relays_hearing_only(&self, sources: &[usize]) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.sources());
        set.extend(sources.iter().copied());
        let mut relays = FixedBitSet::with_capacity(self.relays());
        for relay in self.relays_hearing(sources).ones() {
            relays.set(relay, self.source_set(relay).is_subset(&set));
        }
        relays
    }

    /// The relays that do not hear `source`.
    pub(crate) fn deaf_to(&self, source: usize) -> FixedBitSet {
        let mut deaf = self.relay_set(source).clone();
        deaf.toggle_range(..);
        deaf
    }
}

/// The limits of a network, and the k <= n that a code needs.
pub(crate) fn check_shape(sources: usize, relays: usize) -> Result<(), NetworkError> {
    check_size(sources, relays)?;
    if relays < sources {
        return Err(NetworkError::FewerRelays { sources, relays });
    }
    Ok(())
}

fn check_size(sources: usize, relays: usize) -> Result<(), NetworkError> {
    if sources.max(relays) > MAX_RELAYS {
        return Err(NetworkError::TooLarge { sources, relays });
    }
    if sources == 0 {
        return Err(NetworkError::Empty);
    }
    Ok(())
}

/// Rows of `0` and `1`, separated by line ends or `/`. [`read_network`](crate::read_network) takes
/// any format.
impl FromStr for Network {
    type Err = NetworkError;

    fn from_str(text: &str) -> Result<Self, NetworkError> {
        let without_spaces = |row: &str| row.split_whitespace().collect::<String>().into_bytes();
        let mut rows: Vec<Vec<u8>> = text.split(['\n', '/']).map(without_spaces).collect();
        rows.retain(|row| !row.is_empty());
        let relays = rows.first().map_or(0, Vec::len);
        for (row, digits) in rows.iter().enumerate() {
            let is_binary = digits.iter().all(|digit| b"01".contains(digit));
            if digits.len() != relays || !is_binary {
                return Err(NetworkError::Row { row });
            }
        }
        Self::from_fn(rows.len(), relays, |source, relay| {
            rows[source][relay] == b'1'
        })
    }
}

/// One line of spaced `0` and `1` for each source.
impl fmt::Display for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for source in 0..self.sources() {
            let mut line = String::new();
            for relay in 0..self.relays() {
                line += if self.linked(source, relay) {
                    "1 "
                } else {
                    "0 "
                };
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// Why there is no such network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// It has no source.
    #[error("there are no sources; give at least one")]
    Empty,
    /// It has more sources than relays, where that is not allowed.
    #[error("{sources} sources need at least {sources} relays, and there are {relays}; add relays")]
    FewerRelays {
        /// k.
        sources: usize,
        /// n.
        relays: usize,
    },
    /// It is past [`MAX_RELAYS`].
    #[error(
        "{sources} x {relays} is past the limit of {MAX_RELAYS} sources and relays; split the \
         network"
    )]
    TooLarge {
        /// k.
        sources: usize,
        /// n.
        relays: usize,
    },
    /// A list of names has the wrong length.
    #[error("{given} names were given where {expected} are needed; name all or none")]
    Names {
        /// Its length.
        given: usize,
        /// The number of sources, or of relays.
        expected: usize,
    },
    /// A row of the text is malformed.
    #[error("row {} must hold only 0 and 1, and be as long as the first", row + 1)]
    Row {
        /// The row.
        row: usize,
    },
}
