//! What every step of one reading shares: the purpose, the options, and the account so far.
//!
//! The account lists every decision. It is behind a `RefCell`, so that any step can add to it
//! through a shared reference, even from inside a test on a cell.

use std::cell::RefCell;

use super::{
    decision::{Decision, Reading},
    error::Result,
    options::{InputFormat, ReadOptions},
    problem::{FieldProblem, LinkProblem, TableProblem},
    values::mark,
    vocabulary::is_called,
};

/// A log could otherwise add a decision for each of its lines.
const MOST_OF_A_KIND: usize = 8;

/// What the entries are wanted as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Network,
    Measures,
    Matrix,
}

/// One reading of one file.
pub(super) struct Job<'a> {
    pub purpose: Purpose,
    pub options: &'a ReadOptions,
    decisions: RefCell<Vec<Decision>>,
    /// The names to ignore that nothing has had yet.
    unmatched: RefCell<Vec<String>>,
}

impl<'a> Job<'a> {
    /// Refuses options that no file could meet.
    pub(super) fn new(purpose: Purpose, options: &'a ReadOptions) -> Result<Self> {
        if !matches!(options.radix, None | Some(2 | 10 | 16)) {
            return Err(FieldProblem::Radix.into());
        }
        if options.at_most.is_some() && options.at_least > options.at_most {
            return Err(LinkProblem::EmptyRange.into());
        }
        Ok(Self {
            purpose,
            options,
            decisions: RefCell::default(),
            unmatched: RefCell::new(options.ignore.clone()),
        })
    }

    pub(super) fn wants_matrix(&self) -> bool {
        self.purpose == Purpose::Matrix
    }

    /// Whether the entries are numbers that measure links, rather than marks or elements.
    pub(super) fn is_measuring(&self) -> bool {
        match self.purpose {
            Purpose::Network => self.options.has_threshold(),
            Purpose::Measures => true,
            Purpose::Matrix => false,
        }
    }

    /// Puts a decision on the account, unless it is there already or there are enough of its kind.
    pub(super) fn note(&self, decision: Decision) {
        let mut decisions = self.decisions.borrow_mut();
        let kind = std::mem::discriminant(&decision);
        let alike = decisions
            .iter()
            .filter(|other| std::mem::discriminant(*other) == kind);
        if alike.count() < MOST_OF_A_KIND && !decisions.contains(&decision) {
            decisions.push(decision);
        }
    }

    /// Puts a comment on the account. One that speaks of a failure may deny a link on its line.
    pub(super) fn note_comment(&self, line: &str, comment: &str) {
        self.note(Decision::Comments);
        if self.purpose == Purpose::Network && mark::mentions_failure(comment) {
            self.note(Decision::FailureInComment(line.trim().to_owned()));
        }
    }

    pub(super) fn leave_out(&self, names: Vec<String>) {
        if !names.is_empty() {
            self.note(Decision::LeftOut(names));
        }
    }

    /// Whether what has this name is to be left out. If so, it goes on the account.
    pub(super) fn ignores(&self, name: &str) -> bool {
        let is_meant = |typed: &String| is_called(name, typed);
        if !self.options.ignore.iter().any(is_meant) {
            return false;
        }
        self.unmatched.borrow_mut().retain(|typed| !is_meant(typed));
        self.leave_out(vec![name.to_owned()]);
        true
    }

    /// Closes the account. A misspelt name to ignore would leave in what the user believes to be
    /// out, so it is an error.
    pub(super) fn finish<T>(&self, value: T, format: InputFormat) -> Result<Reading<T>> {
        if let Some(name) = self.unmatched.borrow().first() {
            return Err(TableProblem::NothingToIgnore(name.clone()).into());
        }
        Ok(Reading::new(value, format, self.decisions.take()))
    }
}
