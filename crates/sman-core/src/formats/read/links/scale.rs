//! When a number means a link.
//!
//! A threshold alone would let through the numbers that people write for "none": an RSSI of 0 is
//! above every real one, and a distance of 0 below. So those are set apart first. Others
//! that may be such, as -1 and 999, are pointed out.

use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{Decimal, Setting},
    problem::LinkProblem,
    syntax::attribute::Numbers,
    vocabulary::Topic,
};

/// A mean of decimals may miss its bound by this share through rounding alone.
const TOLERANCE: f64 = 1e-12;
/// Numbers that are all below this are decibels of received power.
const STRONGEST_SIGNAL: f64 = -10.0;
/// Only received power is ever this far below zero.
const WEAK_SIGNAL: f64 = -40.0;
/// What loggers write when they have no value.
const SENTINELS: [f64; 6] = [999.0, 9999.0, 99999.0, 65535.0, -999.0, -9999.0];

/// Which numbers of one column or table are links.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    at_least: Option<f64>,
    at_most: Option<f64>,
    /// Whether a zero stands for a missing value, and so is no part of a mean.
    pub zero_is_blank: bool,
    /// The value that plainly says that there is no link.
    none: Option<f64>,
    /// Whether the numbers are distances or the like, which are seldom 0.
    are_costs: bool,
}

impl Scale {
    /// The scale of a column, without a threshold.
    pub(super) fn of_column(topic: Topic, numbers: Numbers) -> Self {
        let (least, most) = numbers.nonzero.unwrap_or_default();
        let none = match topic {
            Topic::Quality | Topic::State | Topic::Signal if least >= 0.0 => Some(0.0),
            Topic::Loss if most <= 1.0 && !numbers.are_percentages() => Some(1.0),
            Topic::Loss => Some(100.0),
            _ => None,
        };
        Self {
            at_least: None,
            at_most: None,
            zero_is_blank: most <= STRONGEST_SIGNAL && topic != Topic::SignalToNoise,
            none,
            are_costs: topic == Topic::Cost,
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
            are_costs: false,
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
        if let (Some(one), Some(other)) = (numbers.unit, numbers.other_unit) {
            return Err(LinkProblem::MixedUnits(one, other).into());
        }
        if numbers.are_percentages() && numbers.has_bare_share {
            return Err(LinkProblem::MixedUnits("%", "shares of 1").into());
        }
        if numbers.are_percentages() && (is_share(at_least) || is_share(at_most)) {
            return Err(LinkProblem::Percentages.into());
        }
        let scale = Self {
            at_least,
            at_most,
            ..self
        };
        if job.options.has_threshold() {
            scale.note_odd_links(numbers, job);
        }
        Ok(scale)
    }

    /// Points out the numbers that pass the threshold, though they may not be measures.
    fn note_odd_links(self, numbers: Numbers, job: &Job) {
        let (least, most) = numbers.nonzero.unwrap_or_default();
        let has_other_sign = match (self.at_least, self.at_most) {
            (Some(bound), None) => bound <= WEAK_SIGNAL && least > 0.0,
            (None, Some(bound)) => bound > 0.0 && most < 0.0,
            _ => false,
        };
        if has_other_sign {
            job.note(Decision::OtherSign);
        }
        let are_sizes = self.at_most.is_some() && most > 0.0;
        let is_too_strong = least <= WEAK_SIGNAL && most > STRONGEST_SIGNAL;
        let is_negative_size = are_sizes && least < 0.0;
        // Each number that may be suspect, and whether it is.
        let suspects = [
            (most, is_too_strong || SENTINELS.contains(&most)),
            (least, is_negative_size || SENTINELS.contains(&least)),
            (0.0, are_sizes && self.are_costs && numbers.has_zero),
        ];
        for (value, is_odd) in suspects {
            if is_odd && self.is_link(value) && !job.options.affirms(&value.to_string()) {
                job.note(Decision::MaybeNoLink(Decimal(value)));
            }
        }
    }

    /// Whether a number is within the threshold, even if it stands for no link.
    pub(super) fn passes(self, value: f64) -> bool {
        let slack = TOLERANCE * value.abs();
        self.at_least.is_none_or(|bound| value + slack >= bound)
            && self.at_most.is_none_or(|bound| value - slack <= bound)
    }

    pub(super) fn is_link(self, value: f64) -> bool {
        self.passes(value) && self.none != Some(value)
    }
}

/// Refuses a word among measures, with `remedies` first. One with digits, as `1,200`, is more
/// likely a measure in another notation than a mark.
pub(super) fn not_a_measure(text: &str, remedies: impl IntoIterator<Item = Setting>) -> ReadError {
    let as_mark = (!text.starts_with(char::is_numeric)).then(|| Setting::NoLink(text.to_owned()));
    let error = ReadError::new(LinkProblem::NotAMeasure(text.to_owned()));
    error.settled_by(remedies).settled_by(as_mark)
}
