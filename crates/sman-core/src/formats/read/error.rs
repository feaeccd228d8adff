//! A refusal: what is wrong, where, and which options would settle it.
//!
//! The step that finds a problem seldom knows all three. So an error is built up as it passes
//! outwards, by `at`, `settled_by` and `quoting`.

use std::{fmt, io};

use super::{
    options::Setting,
    place::{Excerpt, Place, place_of},
    problem::{FileProblem, Problem},
};

pub(super) type Result<T, E = ReadError> = std::result::Result<T, E>;

/// Why a file was not read, where, and what to do about it.
///
/// ```
/// use sman_core::{ReadOptions, Setting, read_network};
///
/// let error = read_network(b"11\n10\n01\n", &ReadOptions::default()).unwrap_err();
/// assert_eq!(error.settings(), [Setting::Transpose(true), Setting::Transpose(false)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

/// Boxed, so that the `Result` of a step that runs for every cell stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    problem: Problem,
    place: Option<Place>,
    excerpt: Option<Excerpt>,
    settings: Vec<Setting>,
    suggests_matrix: bool,
}

impl ReadError {
    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }

    /// The line and column, counted from 1. In a spreadsheet the column counts cells.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.0.place.map(|place| (place.line(), place.column()))
    }

    /// The line at that place, if the file is text and that part of it was still at hand.
    ///
    /// ```
    /// let error = sman_core::read_network(b"1 1 0\n1 2 1\n", &Default::default()).unwrap_err();
    /// assert_eq!(error.place(), Some((2, 3)));
    /// let excerpt = error.excerpt().unwrap();
    /// assert_eq!((excerpt.before.as_str(), excerpt.rest.as_str()), ("1 ", "2 1"));
    /// ```
    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.0.excerpt.as_ref()
    }

    /// The options that each lead to one of the possible readings, the likeliest first.
    pub fn settings(&self) -> &[Setting] {
        &self.0.settings
    }

    /// Whether a network was refused for an entry that looks like a field element.
    ///
    /// ```
    /// let error = sman_core::read_network(b"1 0 1\n0 1 a^2\n", &Default::default()).unwrap_err();
    /// assert!(error.suggests_matrix());
    /// ```
    pub fn suggests_matrix(&self) -> bool {
        self.0.suggests_matrix
    }

    pub(super) fn new(problem: impl Into<Problem>) -> Self {
        Self(Box::new(Details {
            problem: problem.into(),
            place: None,
            excerpt: None,
            settings: Vec::new(),
            suggests_matrix: false,
        }))
    }

    /// An error at the start of `part`, a slice of `text`.
    pub(super) fn in_text(text: &str, part: &str, problem: impl Into<Problem>) -> Self {
        Self::new(problem).at(place_of(text, part))
    }

    pub(super) fn io(error: io::Error) -> Self {
        Self::new(FileProblem::Io(error.kind(), error.to_string()))
    }

    pub(super) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    pub(super) fn settled_by(mut self, settings: impl IntoIterator<Item = Setting>) -> Self {
        self.0.settings.extend(settings);
        self
    }

    pub(super) fn suggesting_matrix(mut self, suggests: bool) -> Self {
        self.0.suggests_matrix = suggests;
        self
    }

    /// Keeps the line of `text` at the error's place.
    pub(super) fn quoting(mut self, text: &str) -> Self {
        self.0.excerpt = self.0.place.and_then(|place| place.excerpt(text));
        self
    }

    /// The error in the whole file, if this one is in a piece that follows `lines` lines.
    pub(super) fn after(mut self, lines: usize) -> Self {
        self.0.place = self.0.place.map(|place| place.after(lines));
        self
    }
}

impl<P: Into<Problem>> From<P> for ReadError {
    fn from(problem: P) -> Self {
        Self::new(problem)
    }
}

/// The place and the problem. The alternate form, `{:#}`, leaves the settings for the caller to
/// word.
impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.0.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}", self.problem())?;
        if !f.alternate() && !self.settings().is_empty() {
            write!(f, " (settled by one of the options {:?})", self.settings())?;
        }
        Ok(())
    }
}

impl std::error::Error for ReadError {}
