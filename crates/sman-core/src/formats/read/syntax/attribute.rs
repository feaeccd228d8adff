//! The further columns or keys of a list, summed as they are read.
//!
//! What a column means is known only once all of it has been seen. So enough is kept to apply any
//! meaning later: sums for each pair, and the kinds of value for the whole column.

use crate::formats::read::{
    job::Job,
    place::Place,
    values::mark::{self, Value},
    vocabulary::{self, Topic, normalised},
};

/// All that the records of one pair say in one attribute.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    pub total: f64,
    pub numbers: u64,
    pub zeros: u64,
    pub yes: u64,
    pub no: u64,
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
    pub numbers: Numbers,
    pub has_yes: bool,
    pub has_blank: bool,
    /// The first value that means no. A plain one such as `down` comes before `false` or 0.
    pub denial: Option<Sample>,
    /// The first value that is neither a mark nor a number.
    pub word: Option<Sample>,
    /// The first such value that speaks of a failure.
    pub failure: Option<String>,
}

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
    pub has_percent: bool,
}

impl Numbers {
    pub(crate) fn add(&mut self, number: f64, text: &str) {
        self.has_percent |= text.ends_with('%');
        if number == 0.0 {
            self.has_zero = true;
            return;
        }
        let (least, most) = self.nonzero.unwrap_or((number, number));
        self.nonzero = Some((least.min(number), most.max(number)));
    }

    pub(crate) fn range(self) -> Option<(f64, f64)> {
        match self.nonzero {
            Some((least, most)) if self.has_zero => Some((least.min(0.0), most.max(0.0))),
            None if self.has_zero => Some((0.0, 0.0)),
            range => range,
        }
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
                self.zeros += u64::from(number == 0.0);
            }
            Value::Word => {}
        }
    }
}

impl Attribute {
    pub(super) fn new(name: &str, job: &Job) -> Self {
        let topic = vocabulary::topic(name);
        let is_weight = job
            .options
            .weight
            .as_ref()
            .is_some_and(|weight| is_named(name, weight));
        Self {
            name: name.to_owned(),
            topic,
            failure: None,
            is_kept: !job.ignores(name) && (is_weight || topic != Topic::Bookkeeping),
            numbers: Numbers::default(),
            has_yes: false,
            has_blank: false,
            denial: None,
            word: None,
        }
    }

    pub(super) fn add(&mut self, value: Value, text: &str, place: impl Fn() -> Place) {
        let sample = || Sample {
            text: text.to_owned(),
            place: place(),
        };
        match value {
            Value::Blank => self.has_blank = true,
            Value::Yes => self.has_yes = true,
            Value::No => {}
            Value::Number(number) => self.numbers.add(number, text),
            Value::Word => {
                self.word.get_or_insert_with(sample);
                self.watch(text);
            }
        }
        // Elsewhere "none" is only a missing value.
        let is_about_links = matches!(self.topic, Topic::State | Topic::Quality | Topic::Signal);
        let says_none = is_about_links && text.eq_ignore_ascii_case("none");
        if value == Value::No || value == Value::Number(0.0) || says_none {
            let is_plainer = |known: &Sample| {
                known.text != text
                    && mark::is_out_of_order(text)
                    && !mark::is_out_of_order(&known.text)
            };
            if self.denial.as_ref().is_none_or(is_plainer) {
                self.denial = Some(sample());
            }
        }
    }

    /// Looks for words of failure in a remark. What a device sends inside a record says nothing of
    /// its links.
    fn watch(&mut self, remark: &str) {
        if self.failure.is_none() && !self.name.contains('.') && mark::mentions_failure(remark) {
            self.failure = Some(remark.to_owned());
        }
    }
}

/// Whether `typed` names this column or key: in any case, and with or without the path before it.
pub(crate) fn is_named(name: &str, typed: &str) -> bool {
    let (name, typed) = (
        normalised(name).to_lowercase(),
        normalised(typed.trim()).to_lowercase(),
    );
    name.strip_suffix(&typed)
        .is_some_and(|path| path.is_empty() || path.ends_with('.') || path == "column ")
}
