//! When a number means a link.
//!
//! A threshold alone would let through the numbers that people write for "none": an RSSI of 0 is
//! above every real one, and a distance of 0 below. So those are set apart first.

use crate::formats::read::{
    error::Result, job::Job, options::Decimal, problem::LinkProblem, syntax::attribute::Numbers,
    vocabulary::Topic,
};

/// A mean of decimals may miss its bound by this share through rounding alone.
const TOLERANCE: f64 = 1e-12;
/// Numbers that are all below this are decibels of received power.
const STRONGEST_SIGNAL: f64 = -10.0;

#[derive(Clone, Copy)]
pub(super) struct Scale {
    at_least: Option<f64>,
    at_most: Option<f64>,
    /// Whether a zero stands for a missing value, and so is no part of a mean.
    pub zero_is_blank: bool,
    /// The value that plainly says that there is no link.
    none: Option<f64>,
}

impl Scale {
    /// The scale of a column, without a threshold.
    pub(super) fn of_column(topic: Topic, numbers: Numbers) -> Self {
        let (least, most) = numbers.nonzero.unwrap_or_default();
        let none = match topic {
            Topic::Quality | Topic::State | Topic::Signal if least >= 0.0 => Some(0.0),
            Topic::Loss if most <= 1.0 && !numbers.has_percent => Some(1.0),
            Topic::Loss => Some(100.0),
            _ => None,
        };
        Self {
            at_least: None,
            at_most: None,
            zero_is_blank: most <= STRONGEST_SIGNAL,
            none,
        }
    }

    /// The scale of a table, which has no title to go by. If it has no other way to say "no link",
    /// then 0 says so, unless the numbers are shares or lie on both sides of it.
    pub(super) fn of_table(numbers: Numbers, has_blanks: bool, job: &Job) -> Self {
        let options = job.options;
        let mut scale = Self {
            at_least: None,
            at_most: None,
            zero_is_blank: false,
            none: None,
        };
        if options.affirms("0") {
            return scale;
        }
        let (least, most) = numbers.nonzero.unwrap_or_default();
        let are_sizes = least > 0.0 && most > 1.0 && options.has_threshold();
        scale.zero_is_blank = are_sizes && !has_blanks || most <= STRONGEST_SIGNAL;
        scale.none = (options.at_most.is_none() && least >= 0.0).then_some(0.0);
        scale
    }

    /// The same scale with the caller's threshold.
    pub(super) fn bounded(self, numbers: Numbers, job: &Job) -> Result<Self> {
        let [at_least, at_most] =
            [job.options.at_least, job.options.at_most].map(|bound| bound.map(Decimal::get));
        let is_share = |bound: Option<f64>| bound.is_some_and(|bound| 0.0 < bound && bound < 1.0);
        if numbers.has_percent && (is_share(at_least) || is_share(at_most)) {
            return Err(LinkProblem::Percentages.into());
        }
        Ok(Self {
            at_least,
            at_most,
            ..self
        })
    }

    pub(super) fn passes(self, value: f64) -> bool {
        let slack = TOLERANCE * value.abs();
        self.at_least.is_none_or(|bound| value + slack >= bound)
            && self.at_most.is_none_or(|bound| value - slack <= bound)
    }

    pub(super) fn is_link(self, value: f64) -> bool {
        self.passes(value) && self.none != Some(value)
    }
}
