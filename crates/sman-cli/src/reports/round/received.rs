//! What `decode` and `rebuild` made of some packets.
//!
//! A refusal is a report and not a bare failure, since what the sink learnt of the packets tells
//! the user which relay to ask again.

use std::path::PathBuf;

use serde::Serialize;
use sman_core::{
    ResistedTaps,
    files::{Cause, Delivery, Mode},
};

use super::{
    findings::FindingsEntry,
    secrecy::Resistance,
    sent::{lossy, mode_name},
};
use crate::{
    failure::Status,
    io::output::stdout_has_data,
    reports::{
        numbers::{Position, positions},
        report::{OneOf, Report},
    },
    terminal::{
        colour::caution,
        page::Page,
        text::{count, shown},
    },
};

/// The data, or a refusal.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Received<R> {
    Done(R),
    Refused(Box<Refusal>),
}

impl<R: Report> OneOf for Received<R> {
    fn chosen(&self) -> &dyn Report {
        match self {
            Self::Done(report) => report,
            Self::Refused(refusal) => refusal.as_ref(),
        }
    }
}

#[derive(Serialize)]
pub struct Refusal {
    #[serde(skip)]
    cause: Cause,
    /// Always empty, so that a script finds the key either way.
    files: [FileEntry; 0],
    lost: Vec<Position>,
    /// How many more good packets it takes at least, if more would help.
    needed: Option<usize>,
    #[serde(flatten)]
    findings: FindingsEntry,
}

impl Refusal {
    pub fn new(cause: Cause, lost: &[usize], findings: FindingsEntry) -> Self {
        Self {
            cause,
            files: [],
            lost: positions(lost),
            needed: cause.more_needed(),
            findings,
        }
    }
}

impl Report for Refusal {
    fn write(&self, page: &mut Page) {
        self.findings.write(page);
    }

    fn status(&self) -> Status {
        match self.cause {
            // The data may well be sound, and it is this program that is too old.
            Cause::Newer { .. } => Status::Usage,
            _ => Status::Fails,
        }
    }

    fn error(&self) -> Option<String> {
        // A file appears only when it is whole, but a stream cannot be taken back.
        let remains = if stdout_has_data() {
            "Discard what was written"
        } else {
            "Nothing was written"
        };
        Some(format!(
            "cannot recover the data: {}. {remains}",
            self.cause
        ))
    }
}

/// How far the data can be trusted, and what was learnt on the way.
#[derive(Serialize)]
pub struct Assurance {
    #[serde(serialize_with = "mode_name")]
    mode: Mode,
    checked: bool,
    unchecked: Vec<Position>,
    #[serde(skip)]
    has_spent_redundancy: bool,
    /// Worked out only if some relay went without a source.
    #[serde(flatten)]
    resistance: Option<Resistance>,
    #[serde(flatten)]
    findings: FindingsEntry,
}

impl Assurance {
    pub fn new(
        delivery: &Delivery,
        resisted: Option<&ResistedTaps>,
        findings: FindingsEntry,
    ) -> Self {
        Self {
            mode: delivery.mode,
            checked: delivery.checked,
            unchecked: positions(&delivery.unchecked),
            has_spent_redundancy: delivery.has_spent_redundancy,
            resistance: resisted.map(Resistance::of),
            findings,
        }
    }

    fn write(&self, page: &mut Page) {
        self.findings.write(page);
        let (label, sources) = (caution("Unchecked"), self.findings.sources(&self.unchecked));
        page.line(match (self.mode, self.checked) {
            (Mode::Raw, true) => "The data is consistent with the spare packets.".to_owned(),
            (Mode::Raw, false) if self.has_spent_redundancy => format!(
                "{label}: the correction used up the redundancy, so one more wrong packet could \
                 have changed {sources} unseen."
            ),
            (Mode::Raw, false) => format!(
                "{label}: the raw data of {sources} cannot be checked by these packets, so a \
                 lying relay could go unseen."
            ),
            _ => "Every file passed its authentication tags.".to_owned(),
        });
    }
}

/// The report of `sman decode`. With `--partial` some sources may be `lost`.
#[derive(Serialize)]
pub struct Decoded {
    pub files: Vec<FileEntry>,
    pub lost: Vec<Position>,
    pub dry_run: bool,
    #[serde(flatten)]
    pub assurance: Assurance,
}

#[derive(Serialize)]
pub struct FileEntry {
    pub source: Position,
    /// In a dry run, where it would go.
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    pub bytes: u64,
}

impl Report for Decoded {
    fn write(&self, page: &mut Page) {
        if self.files.is_empty() {
            page.line("There is no file to recover.");
            return self.assurance.findings.write(page);
        }
        let files = count(self.files.len(), "file");
        page.line(if self.dry_run {
            format!("Checked {files}, and wrote nothing:")
        } else {
            format!("Recovered {files}:")
        });
        page.table(self.files.iter().map(|file| {
            let source = self.assurance.findings.sources(&[file.source]);
            let bytes = count(file.bytes, "byte");
            vec![format!("  {source}"), shown(&file.path), bytes]
        }));
        self.assurance.write(page);
    }

    fn status(&self) -> Status {
        Status::from(Some(self.lost.is_empty()))
    }

    fn error(&self) -> Option<String> {
        let lost = self.assurance.findings.sources(&self.lost);
        let error = format!("cannot recover {lost}; more good packets are needed");
        (!self.lost.is_empty()).then_some(error)
    }
}

/// The report of `sman rebuild`.
#[derive(Serialize)]
pub struct Rebuilt {
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    pub relay: Position,
    #[serde(flatten)]
    pub assurance: Assurance,
}

impl Report for Rebuilt {
    fn write(&self, page: &mut Page) {
        if !stdout_has_data() {
            let relay = self.assurance.findings.relays(&[self.relay]);
            page.line(format!(
                "Wrote {}, the packet of {relay}.",
                shown(&self.path)
            ));
        }
        self.assurance.write(page);
    }
}
