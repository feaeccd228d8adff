//! Coding one symbol from each stripe, in any field.
//!
//! This is the plain form of what `buffers` does on the vector kernel.

use ndarray::Axis;

use super::{checks::ParityChecks, error::SymbolError, reduction::Reduction};
use crate::codes::scheme::Scheme;

/// The sources' symbols, and who lied about them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedSymbols {
    /// One for each stripe, source by source.
    pub symbols: Vec<u64>,
    /// The relays whose symbols were wrong, ascending.
    pub liars: Vec<usize>,
}

impl Scheme {
    /// What each relay sends, given one symbol for each stripe. An unused relay's symbol is zero.
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, design};
    ///
    /// let network = "1110 / 0111 / 1011".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// // The last relay does not hear the first source.
    /// assert_eq!(scheme.encode_symbols(&[7, 0, 0])?[3], 0);
    /// assert!(scheme.encode_symbols(&[7]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the symbols are too few or too many, or not all in the field.
    pub fn encode_symbols(&self, symbols: &[u64]) -> Result<Vec<u64>, SymbolError> {
        self.check_symbols(symbols.iter().copied().map(Some), self.layout().rows())?;
        let (field, matrix) = (self.code().field(), self.code().matrix());
        let columns = matrix.columns().into_iter();
        Ok(columns
            .map(|column| field.dot(&column.to_vec(), symbols))
            .collect())
    }

    /// Recovers the stripes' symbols from the relays', `None` for each that is lost. Those of
    /// unused relays are ignored.
    ///
    /// The result is right whenever 2t + e <= [E](Self::survives), for e lost and t wrong symbols,
    /// and after any larger loss that leaves full rank if t is 0. Otherwise it may be wrong.
    /// Each call makes an elimination, of O(K^2 n) multiplications for K stripes. For many symbols,
    /// use a [`BufferCoder`](crate::BufferCoder).
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, design};
    ///
    /// let network = "11111 / 11111".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// let sent = scheme.encode_symbols(&[7, 9])?;
    /// // One relay is lost and another lies: 2 * 1 + 1 <= 3.
    /// let received = [None, Some(sent[1] ^ 1), Some(sent[2]), Some(sent[3]), Some(sent[4])];
    /// let decoded = scheme.decode_symbols(&received)?;
    /// assert_eq!((decoded.symbols, decoded.liars), (vec![7, 9], vec![1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is not an entry for each relay, or one is outside the field; if the symbols do not
    /// determine every stripe; or if more are wrong than can be corrected.
    pub fn decode_symbols(&self, received: &[Option<u64>]) -> Result<DecodedSymbols, SymbolError> {
        let field = self.code().field();
        self.check_symbols(received.iter().copied(), self.code().relays())?;
        let (mut relays, mut points, mut symbols) = (Vec::new(), Vec::new(), Vec::new());
        for (relay, &point) in self.layout().used().into_iter().zip(self.points()) {
            if let Some(symbol) = received[relay] {
                relays.push(relay);
                points.push(point);
                symbols.push(symbol);
            }
        }
        let columns = self.code().matrix().select(Axis(1), &relays);
        let reduction = Reduction::new(field, columns.view());
        if reduction.rank() < self.layout().rows() {
            return Err(SymbolError::TooFew {
                received: reduction.rank(),
                needed: self.layout().rows(),
            });
        }

        let checks = ParityChecks::new(field, points, self.dimension());
        let errors = checks.errors(&checks.syndromes(&symbols));
        let mut liars = Vec::new();
        for wrong in errors.ok_or(SymbolError::TooManyLiars)? {
            symbols[wrong.place] = field.sub(symbols[wrong.place], wrong.error);
            liars.push(relays[wrong.place]);
        }
        let solution = reduction.solve(field, &symbols);
        Ok(DecodedSymbols {
            symbols: solution.ok_or(SymbolError::TooManyLiars)?,
            liars,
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
        let field = self.code().field();
        match symbols.flatten().find(|&symbol| !field.contains(symbol)) {
            Some(symbol) => Err(SymbolError::OutsideField { symbol }),
            None => Ok(()),
        }
    }
}
