//! The report of `sman draw`.

use serde::Serialize;

use super::{report::Report, size::Size};
use crate::terminal::{page::Page, text::harmless};

#[derive(Serialize)]
pub struct DrawReport {
    #[serde(flatten)]
    pub size: Size,
    pub path: String,
    /// What the picture picks out, as the end of a sentence.
    #[serde(skip)]
    pub shown: String,
    #[serde(skip)]
    pub is_on_stdout: bool,
}

impl Report for DrawReport {
    fn write(&self, page: &mut Page) {
        if !self.is_on_stdout {
            page.line(format!("Wrote {}{}.", harmless(&self.path), self.shown));
        }
    }
}
