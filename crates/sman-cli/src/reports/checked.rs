//! The result of a command that goes ahead only if its network allows.
//!
//! A network that fails is no error of use. The command answers with the check that says why, so
//! the user gets the same witness and advice as from `sman check`.

use serde::Serialize;

use super::{
    check::CheckReport,
    impasse::ImpasseReport,
    report::{OneOf, Report},
};

/// What a step made, or why its network would not do.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Checked<R> {
    Passed(R),
    Stopped(Stop),
}

/// It does not depend on what was to be made, so one step can hand it on to the next.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Stop {
    /// The network fails as it is, or that is undecided.
    Check(Box<CheckReport>),
    /// It fails with all the links that it could have.
    Impasse(Box<ImpasseReport>),
}

impl<R: Report> OneOf for Checked<R> {
    fn chosen(&self) -> &dyn Report {
        match self {
            Self::Passed(report) => report,
            Self::Stopped(Stop::Check(report)) => report.as_ref(),
            Self::Stopped(Stop::Impasse(report)) => report.as_ref(),
        }
    }
}
