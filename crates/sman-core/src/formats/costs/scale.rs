//! What a measure means as a cost.
//!
//! A delivery ratio or a signal strength is better when it is higher, and may be negative, so it
//! cannot be a cost as it stands. The threshold that made the links says which way is better.

use crate::formats::read::{
    links::measures::Measure,
    options::{Decimal, ReadOptions},
};

/// How the numbers of a file become costs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum CostScale {
    /// They are costs.
    #[default]
    AsGiven,
    /// A pair costs what its measure lacks to make it a link, so a repair improves those that are
    /// nearly good enough.
    #[non_exhaustive]
    Shortfall {
        /// The least measure of a link.
        at_least: f64,
        /// The greatest.
        at_most: f64,
    },
    /// A link costs how far its measure is from the best link's, so a trim keeps the good ones.
    #[non_exhaustive]
    Weakness {
        /// The measure of the best link.
        best: f64,
    },
}

impl CostScale {
    /// For repairing a survey that was read with these options. Without a threshold the measures
    /// are taken as they are.
    ///
    /// ```
    /// use sman_core::{CostOptions, CostScale, Decimal, ReadOptions, Site};
    /// use sman_core::{read_measures, read_network};
    ///
    /// let survey = &b",north,south\ndam,-70,-93\nmill,-99,-75\n"[..];
    /// let mut read_with = ReadOptions::default();
    /// read_with.at_least = Decimal::new(-90.0);
    /// let network = read_network(survey, &read_with)?.value;
    /// let measures = read_measures(survey, &read_with)?.value;
    ///
    /// let mut options = CostOptions::default();
    /// options.scale = CostScale::shortfall(&read_with);
    /// let costs = Site::new(&network, &measures, &options)?.costs;
    /// // From dam to south the signal is 3 dB too weak.
    /// assert_eq!((costs.of(0, 0), costs.of(0, 1)), (Some(0.0), Some(3.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shortfall(options: &ReadOptions) -> Self {
        if !options.has_threshold() {
            return Self::AsGiven;
        }
        Self::Shortfall {
            at_least: options.at_least.map_or(f64::NEG_INFINITY, Decimal::get),
            at_most: options.at_most.map_or(f64::INFINITY, Decimal::get),
        }
    }

    /// For trimming a survey that was read with these options, and has these measures. Without a
    /// threshold they are taken as they are.
    ///
    /// ```
    /// use sman_core::{CostScale, Decimal, ReadOptions, read_measures};
    ///
    /// let survey = &b",north,south\ndam,0.9,0.2\nmill,0.6,0.7\n"[..];
    /// let mut read_with = ReadOptions::default();
    /// read_with.at_least = Decimal::new(0.5);
    /// let measures = read_measures(survey, &read_with)?.value;
    /// let scale = CostScale::weakness(&read_with, &measures.cells);
    /// assert!(matches!(scale, CostScale::Weakness { best: 0.9, .. }));
    /// # Ok::<(), sman_core::ReadError>(())
    /// ```
    pub fn weakness(options: &ReadOptions, measures: &[Measure]) -> Self {
        let links = measures.iter().filter(|measure| measure.is_link);
        let values = links.map(|measure| measure.value);
        let best = match (options.at_least, options.at_most) {
            (Some(_), _) => values.reduce(f64::max),
            (None, Some(_)) => values.reduce(f64::min),
            (None, None) => None,
        };
        best.map_or(Self::AsGiven, |best| Self::Weakness { best })
    }

    pub(super) fn cost_of(self, measure: f64) -> f64 {
        match self {
            Self::AsGiven => measure,
            Self::Shortfall { at_least, at_most } => {
                let nearest_link = measure.max(at_least).min(at_most);
                difference(nearest_link, measure)
            }
            Self::Weakness { best } => difference(best, measure),
        }
    }
}

/// Rounded, so that 0.5 less 0.4 is 0.1 as it was meant.
fn difference(a: f64, b: f64) -> f64 {
    const PARTS: f64 = 1e9;
    ((a - b).abs() * PARTS).round() / PARTS
}
