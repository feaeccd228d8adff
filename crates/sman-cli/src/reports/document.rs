//! The report of a command that only prints a text, such as the man page.

use serde::Serialize;

use super::report::Report;
use crate::terminal::page::Page;

#[derive(Serialize)]
pub struct Document {
    pub text: String,
}

impl Report for Document {
    fn write(&self, page: &mut Page) {
        page.line(self.text.trim_end());
    }
}
