//! Coding one symbol from each source, in any field.
//!
//! The relays' symbols are the values of a polynomial of degree below k. So the m that arrive have
//! m - k syndromes, which are zero unless some are wrong. The syndromes are power sums of the wrong
//! relays' points, and the Berlekamp-Massey algorithm finds the polynomial with those roots.

use gf::{Field, Polynomial, matrix};
use itertools::Itertools;
use ndarray::{Array2, Axis};

use crate::codes::scheme::Scheme;

/// The sources' symbols, and who lied about them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedSymbols {
    /// One for each source.
    pub symbols: Vec<u64>,
    /// The relays whose symbols were wrong, ascending.
    pub liars: Vec<usize>,
}

impl Scheme {
    /// What each relay sends, given one symbol from each source.
    pub fn encode_symbols(&self, symbols: &[u64]) -> Result<Vec<u64>, SymbolError> {
        self.check_symbols(symbols.iter().copied().map(Some), self.code().sources())?;
        Ok(self
            .code()
            .matrix()
            .columns()
            .into_iter()
            .map(|column| self.code().field().dot(&column.to_vec(), symbols))
            .collect())
    }

    /// Recovers the sources' symbols from the relays', `None` for each that is lost.
    ///
    /// The result is right whenever 2t + e <= n - k, for e lost and t wrong symbols. Past that bound
    /// it may be wrong, and from exactly k symbols nothing can be checked.
    pub fn decode_symbols(&self, received: &[Option<u64>]) -> Result<DecodedSymbols, SymbolError> {
        let (field, k) = (self.code().field(), self.code().sources());
        self.check_symbols(received.iter().copied(), self.code().relays())?;
        let (relays, mut values): (Vec<usize>, Vec<u64>) = received
            .iter()
            .enumerate()
            .filter_map(|(relay, symbol)| Some((relay, (*symbol)?)))
            .unzip();
        if relays.len() < k {
            return Err(SymbolError::TooFew {
                received: relays.len(),
                needed: k,
            });
        }
        let checks = ParityChecks::new(
            field,
            relays.iter().map(|&relay| self.points()[relay]).collect(),
            k,
        );
        let errors = checks
            .errors(&checks.syndromes(&values))
            .ok_or(SymbolError::TooManyLiars)?;
        errors
            .iter()
            .for_each(|&(place, error)| values[place] = field.sub(values[place], error));
        let inverse = matrix::inverse(
            field,
            self.code().matrix().select(Axis(1), &relays[..k]).view(),
        )
        .expect("an MDS code");
        let symbols = inverse
            .columns()
            .into_iter()
            .map(|column| field.dot(&column.to_vec(), &values[..k]))
            .collect();
        Ok(DecodedSymbols {
            symbols,
            liars: errors.into_iter().map(|(place, _)| relays[place]).collect(),
        })
    }

    fn check_symbols(
        &self,
        symbols: impl ExactSizeIterator<Item = Option<u64>>,
        expected: usize,
    ) -> Result<(), SymbolError> {
        if symbols.len() != expected {
            return Err(SymbolError::Count {
                given: symbols.len(),
                expected,
            });
        }
        let outside = symbols
            .flatten()
            .find(|&symbol| !self.code().field().contains(symbol));
        outside.map_or(Ok(()), |symbol| Err(SymbolError::OutsideField { symbol }))
    }
}

/// Why symbols could not be coded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum SymbolError {
    #[error("{given} symbols were given, and the scheme takes {expected}")]
    Count { given: usize, expected: usize },
    #[error("{symbol} is not an element of the scheme's field")]
    OutsideField { symbol: u64 },
    #[error("{received} symbols arrived, and {needed} are needed")]
    TooFew { received: usize, needed: usize },
    #[error("more symbols are wrong than the others can correct")]
    TooManyLiars,
}

/// The parity checks of the Reed-Solomon code of dimension k on some points.
#[derive(Debug)]
pub(crate) struct ParityChecks {
    field: Field,
    pub points: Vec<u64>,
    /// For each point, 1 over the product of its differences from the others.
    pub weights: Vec<u64>,
    /// m - k.
    pub count: usize,
}

impl ParityChecks {
    pub(crate) fn new(field: &Field, points: Vec<u64>, dimension: usize) -> Self {
        let weight = |&point: &u64| {
            let differences = points
                .iter()
                .filter(|&&other| other != point)
                .map(|&other| field.sub(point, other));
            field
                .inv(differences.fold(1, |product, difference| field.mul(product, difference)))
                .expect("distinct points")
        };
        Self {
            field: field.clone(),
            weights: points.iter().map(weight).collect(),
            count: points.len() - dimension,
            points,
        }
    }

    /// A row for each point: its weight times its first `count` powers.
    pub(crate) fn matrix(&self) -> Array2<u64> {
        let powers = |(&point, &weight): (&u64, &u64)| {
            std::iter::successors(Some(weight), move |&power| {
                Some(self.field.mul(power, point))
            })
            .take(self.count)
        };
        let entries = self
            .points
            .iter()
            .zip(&self.weights)
            .flat_map(powers)
            .collect();
        Array2::from_shape_vec((self.points.len(), self.count), entries)
            .expect("a row for each point")
    }

    fn syndromes(&self, values: &[u64]) -> Vec<u64> {
        self.matrix()
            .columns()
            .into_iter()
            .map(|column| self.field.dot(&column.to_vec(), values))
            .collect()
    }

    /// The places and values of the at most `count / 2` errors that give these syndromes, if any do.
    pub(crate) fn errors(&self, syndromes: &[u64]) -> Option<Vec<(usize, u64)>> {
        let field = &self.field;
        let locator = shortest_recurrence(field, syndromes);
        let degree = locator.degree()?;
        let places: Vec<usize> = locator
            .evaluate_all(field, &self.points)
            .iter()
            .positions(|&value| value == 0)
            .collect();
        if 2 * degree > self.count || places.len() != degree {
            return None;
        }
        let error = |place: usize| {
            // The locator without this root picks this error alone out of the power sums.
            let (others, _) =
                locator.div_rem(field, &Polynomial::from_roots(field, [self.points[place]]))?;
            let scale = field.mul(
                others.evaluate(field, self.points[place]),
                self.weights[place],
            );
            Some((
                place,
                field.div(
                    field.dot(others.coefficients(), &syndromes[..degree]),
                    scale,
                )?,
            ))
        };
        places.into_iter().map(error).collect()
    }
}

/// Berlekamp-Massey: the monic characteristic polynomial of the shortest linear recurrence.
fn shortest_recurrence(field: &Field, sequence: &[u64]) -> Polynomial {
    let mut current = vec![0; sequence.len() + 1];
    current[0] = 1;
    let (mut previous, mut previous_miss) = (current.clone(), 1);
    let (mut length, mut shift) = (0, 1);
    for step in 0..sequence.len() {
        let miss = (0..=length).fold(0, |sum, lag| {
            field.add(sum, field.mul(current[lag], sequence[step - lag]))
        });
        if miss == 0 {
            shift += 1;
            continue;
        }
        let before = current.clone();
        let factor = field.neg(field.div(miss, previous_miss).expect("a miss is nonzero"));
        field.add_scaled(
            &mut current[shift..],
            factor,
            &previous[..previous.len() - shift],
        );
        shift += 1;
        if 2 * length <= step {
            (length, previous, previous_miss, shift) = (step + 1 - length, before, miss, 1);
        }
    }
    Polynomial::new(current[..=length].iter().rev().copied().collect())
}
