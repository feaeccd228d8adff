//! The result of a command that goes ahead only if its network allows.

use serde::Serialize;

use super::{check::CheckReport, impasse::ImpasseReport, report::Report};
use crate::{failure::Status, terminal::page::Page};

#[derive(Serialize)]
#[serde(untagged)]
pub enum Checked<R> {
    Passed(R),
    Stopped(Stop),
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Stop {
    /// The network fails as it is, or that is undecided.
    Check(Box<CheckReport>),
    /// It fails with all the links that it could have.
    Impasse(Box<ImpasseReport>),
}

impl Report for Stop {
    fn write(&self, page: &mut Page) {
        match self {
            Self::Check(report) => report.write(page),
            Self::Impasse(report) => report.write(page),
        }
    }

    fn status(&self) -> Status {
        match self {
            Self::Check(report) => report.status(),
            Self::Impasse(report) => report.status(),
        }
    }
}

impl<R: Report> Report for Checked<R> {
    fn write(&self, page: &mut Page) {
        match self {
            Self::Passed(report) => report.write(page),
            Self::Stopped(stop) => stop.write(page),
        }
    }

    fn status(&self) -> Status {
        match self {
            Self::Passed(report) => report.status(),
            Self::Stopped(stop) => stop.status(),
        }
    }
}
