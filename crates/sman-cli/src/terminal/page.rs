//! The lines and tables of a report, gathered before they are printed.
//!
//! So a report need not know which stream it goes to, and writing it cannot fail halfway.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

/// Users' text on a page must have been made [`harmless`](super::text::harmless).
#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn line(&mut self, line: impl Display) {
        self.0 += &format!("{line}\n");
    }

    /// Lines with their cells in columns. The last cell of a row may overhang.
    pub fn table(&mut self, rows: impl IntoIterator<Item = Vec<String>>) {
        let rows: Vec<Vec<String>> = rows.into_iter().collect();
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut widths = vec![0; columns];
        for row in &rows {
            let Some((_, leading)) = row.split_last() else {
                continue;
            };
            for (widest, cell) in widths.iter_mut().zip(leading) {
                *widest = width(cell).max(*widest);
            }
        }
        for row in &rows {
            let mut line = String::new();
            for (cell, widest) in row.iter().zip(&widths) {
                line += cell;
                line += &" ".repeat(widest.saturating_sub(width(cell)) + 2);
            }
            self.line(line.trim_end());
        }
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// The columns that a cell takes on a terminal, without its colour codes.
fn width(cell: &str) -> usize {
    anstream::adapter::strip_str(cell).to_string().width()
}
