//! The further columns or keys of a list, summed as they are read.
//!
//! What a column means is known only once all of it has been seen. So enough is kept to apply any
//! meaning later: sums for each pair, and the kinds of value for the whole column.

use crate::formats::read::{
    job::Job,
    options::ReadOptions,
    place::Place,
    values::mark::{self, Value},
    vocabulary::{self, Topic, normalised},
};

/// All that the records of one pair say in one attribute.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    pub total: f64,
    /// How many numbers there are, with the zeros.
    pub numbers: u64,
    pub zeros: u64,
    /// The least and the greatest number but for zero.
    pub nonzero: Option<(f64, f64)>,
    pub yes: u64,
    pub no: u64,
    /// Whether it has one of the caller's marks for no link.
    pub is_denied: bool,
    pub has_blank: bool,
    /// Where the first value stands.
    pub place: Option<Place>,
}

/// A further column or key, and the kinds of value that it has over all pairs.
pub(crate) struct Attribute {
    pub name: String,
    pub topic: Topic,
    /// Whether its values are summed. If not, it is left out.
    pub is_kept: bool,
    /// Whether words such as `none` in it are noticed, even if it is left out.
    is_watched: bool,
    pub numbers: Numbers,
    pub has_yes: bool,
    pub has_blank: bool,
    /// The first value that means no. A plain one such as `down` comes before `false` or 0.
    pub denial: Option<Sample>,
    /// The first value that means yes, or is 1.
    pub assent: Option<String>,
    /// The first of the caller's marks for no link that it has.
    pub callers_denial: Option<String>,
    /// The first value that is neither a mark nor a number.
    pub word: Option<Sample>,
    /// The first value that speaks of a failure, or says `none`.
    pub failure: Option<String>,
}

/// A value that a refusal can point at.
pub(crate) struct Sample {
    pub text: String,
    pub place: Place,
}

/// The spread of some numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Numbers {
    /// The least and the greatest but for zero.
    pub nonzero: Option<(f64, f64)>,
    pub has_zero: bool,
    /// Whether one between 0 and 1 is written without `%`.
    pub has_bare_share: bool,
    /// The first unit that any has.
    pub unit: Option<&'static str>,
    /// A unit that differs from the first.
    pub other_unit: Option<&'static str>,
}

/// The range that also holds `number`.
pub(crate) fn widened(range: Option<(f64, f64)>, number: f64) -> (f64, f64) {
    let (least, most) = range.unwrap_or((number, number));
    (least.min(number), most.max(number))
}

impl Numbers {
    pub(crate) fn add(&mut self, number: f64, text: &str) {
        self.has_bare_share |= 0.0 < number && number < 1.0 && !text.ends_with('%');
        if let Some(unit) = mark::unit(text)
            && *self.unit.get_or_insert(unit) != unit
        {
            self.other_unit = Some(unit);
        }
        if number == 0.0 {
            self.has_zero = true;
        } else {
            self.nonzero = Some(widened(self.nonzero, number));
        }
    }

    pub(crate) fn range(self) -> Option<(f64, f64)> {
        if self.has_zero {
            return Some(widened(self.nonzero, 0.0));
        }
        self.nonzero
    }

    pub(crate) fn are_percentages(self) -> bool {
        self.unit == Some("%")
    }

    /// Whether there is none but 0 and 1.
    pub(crate) fn are_bits(self) -> bool {
        self.nonzero.is_none_or(|range| range == (1.0, 1.0))
    }
}

impl Sum {
    pub(super) fn add(&mut self, value: Value, place: impl FnOnce() -> Place) {
        self.place.get_or_insert_with(place);
        match value {
            Value::Blank => self.has_blank = true,
            Value::Yes => self.yes += 1,
            Value::No => self.no += 1,
            Value::Number(number) => {
                self.total += number;
                self.numbers += 1;
                if number == 0.0 {
                    self.zeros += 1;
                } else {
                    self.nonzero = Some(widened(self.nonzero, number));
                }
            }
            Value::Word => {}
        }
    }
}

impl Attribute {
    pub(super) fn new(name: &str, job: &Job) -> Self {
        let topic = vocabulary::topic(name);
        let weight = job.options.weight.as_ref();
        let is_weight = weight.is_some_and(|weight| is_named(name, weight));
        let is_ignored = job.ignores(name);
        Self {
            name: name.to_owned(),
            topic,
            is_kept: !is_ignored && (is_weight || topic != Topic::Bookkeeping),
            // What a device sends inside a record says nothing of its links.
            is_watched: !is_ignored && !name.contains('.'),
            numbers: Numbers::default(),
            has_yes: false,
            has_blank: false,
            denial: None,
            assent: None,
            callers_denial: None,
            word: None,
            failure: None,
        }
    }

    /// Whether this value is to be added. Even a `channel` may say that there is none.
    pub(super) fn takes(&self, text: &str) -> bool {
        self.is_kept || self.is_watched && mark::says_none(text)
    }

    /// Whether the caller takes its yes for no link, as one would under `lost`.
    pub(crate) fn is_inverted(&self) -> bool {
        self.callers_denial.as_deref().and_then(mark::link) == Some(true)
    }

    /// Takes note of one value. `place` is called only for the few that are kept as samples.
    pub(super) fn add(
        &mut self,
        value: Value,
        text: &str,
        place: impl Fn() -> Place,
        options: &ReadOptions,
    ) {
        let sample = || Sample {
            text: text.to_owned(),
            place: place(),
        };
        match value {
            Value::Blank => self.has_blank = true,
            Value::Yes => self.has_yes = true,
            Value::No if options.denies(text) => {
                self.callers_denial.get_or_insert_with(|| text.to_owned());
            }
            Value::No => {}
            Value::Number(number) => self.numbers.add(number, text),
            Value::Word => {
                self.word.get_or_insert_with(sample);
            }
        }
        if value.as_link() == Some(true) {
            self.assent.get_or_insert_with(|| text.to_owned());
        }
        if self.denies(value, text) && self.is_plainest_denial(text) {
            self.denial = Some(sample());
        }
        if self.is_watched && self.failure.is_none() && self.hints_at_failure(value, text) {
            self.failure = Some(text.to_owned());
        }
    }

    fn denies(&self, value: Value, text: &str) -> bool {
        // Elsewhere "none" may be only a missing value.
        let is_about_links = matches!(self.topic, Topic::State | Topic::Quality | Topic::Signal);
        let says_none = is_about_links && text.eq_ignore_ascii_case("none");
        value == Value::No || value == Value::Number(0.0) || says_none
    }

    fn is_plainest_denial(&self, text: &str) -> bool {
        self.denial.as_ref().is_none_or(|known| {
            known.text != text && mark::is_out_of_order(text) && !mark::is_out_of_order(&known.text)
        })
    }

    fn hints_at_failure(&self, value: Value, text: &str) -> bool {
        match value {
            Value::Word => mark::mentions_failure(text),
            _ => mark::says_none(text) && !vocabulary::is_for_remarks(&self.name),
        }
    }
}

/// Whether `typed` names this column or key: in any case, and with or without the path before it.
pub(crate) fn is_named(name: &str, typed: &str) -> bool {
    let name = normalised(name).to_lowercase();
    let typed = normalised(typed.trim()).to_lowercase();
    name.strip_suffix(&typed)
        .is_some_and(|path| path.is_empty() || path.ends_with('.') || path == "column ")
}
