//! The report of `sman convert`: how a file was read, and what was written.

use serde::Serialize;
use sman_core::{AnyMatrix, Content, FieldEntry, InputFormat, LabelledMatrix, Names};

use super::{report::Report, size::name_lists};
use crate::terminal::{
    page::Page,
    text::{capital, harmless},
};

#[derive(Serialize)]
pub struct ConvertReport {
    format: &'static str,
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<FieldEntry>,
    #[serde(flatten, serialize_with = "name_lists")]
    names: Names,
    #[serde(serialize_with = "AnyMatrix::serialize_rows")]
    pub matrix: AnyMatrix,
    #[serde(skip)]
    is_network: bool,
    #[serde(flatten)]
    pub export: Option<Export>,
}

#[derive(Serialize)]
pub struct Export {
    /// The export itself, if JSON has taken its place on standard output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip)]
    pub path: Option<String>,
}

impl ConvertReport {
    /// A network is shown as its matrix of links.
    pub fn new(content: Content, format: InputFormat, notes: Vec<String>) -> Self {
        let is_network = matches!(content, Content::Network(_));
        let matrix = match content {
            Content::Network(network) => AnyMatrix::from(&LabelledMatrix::from(&network)),
            Content::Matrix(matrix) => matrix,
        };
        Self {
            format: format.name(),
            notes,
            field: matrix.field.as_ref().map(FieldEntry::of_any),
            names: matrix.names.clone(),
            matrix,
            is_network,
            export: None,
        }
    }

    /// The matrix, with a header and row names if it has any names.
    fn rows(&self) -> Vec<Vec<String>> {
        let is_named = self.names != Names::default();
        let mut rows = Vec::new();
        if is_named {
            let mut header = vec![String::new()];
            for relay in 0..self.matrix.entries.ncols() {
                header.push(label(&self.names.relay(relay)));
            }
            rows.push(header);
        }
        for (source, entries) in self.matrix.entries.outer_iter().enumerate() {
            let mut row = Vec::new();
            if is_named {
                row.push(label(&self.names.source(source)));
            }
            row.extend(entries.iter().map(ToString::to_string));
            rows.push(row);
        }
        rows
    }
}

impl Report for ConvertReport {
    /// All but the table is in comments, so that the output can be read again.
    fn write(&self, page: &mut Page) {
        if let Some(export) = &self.export {
            if let Some(path) = &export.path {
                page.line(format!("Wrote {path}."));
            }
            return;
        }
        let (k, n) = self.matrix.entries.dim();
        let kind = if self.is_network { "network" } else { "matrix" };
        page.line(format!(
            "# Read as a {k} x {n} {kind} in the format \"{}\". Rows are sources, and columns \
             relays.",
            self.format
        ));
        for note in &self.notes {
            page.line(format!("# {}.", harmless(&capital(note))));
        }
        if let Some(field) = &self.matrix.field {
            page.line(format!("# Over {field}"));
        }
        page.table(self.rows());
    }
}

/// A name with a space is quoted, so that it is read again as one cell.
fn label(name: &str) -> String {
    let quote = if name.contains(' ') { "\"" } else { "" };
    format!("{quote}{}{quote}", harmless(name))
}
