//! A report under construction, for the commands that have no type of their own yet.

use std::fmt::Display;

use serde::{Serialize, ser::SerializeMap};
use serde_json::value::{RawValue, to_raw_value};

use crate::{
    failure::{Failure, Status},
    terminal::page::Page,
};

#[derive(Default)]
pub struct Report {
    pub status: Status,
    page: Page,
    keys: Vec<(String, Box<RawValue>)>,
    error: Option<String>,
}

impl Report {
    pub fn line(&mut self, line: impl Display) {
        self.page.line(line)
    }

    pub fn table(&mut self, rows: impl IntoIterator<Item = Vec<String>>) {
        self.page.table(rows)
    }

    pub fn key(&mut self, name: &str, value: impl Serialize) {
        self.keys
            .push((name.to_owned(), to_raw_value(&value).expect("plain data")));
    }

    /// Takes the keys of a JSON object that the library wrote.
    pub fn adopt(&mut self, object: &str) {
        let object: serde_json::Map<_, _> = serde_json::from_str(object).expect("a JSON object");
        object
            .iter()
            .for_each(|(name, value)| self.key(name, value));
    }

    /// Ends the report with an error.
    pub fn fail(self, failure: Failure) -> Self {
        Self {
            status: failure.status,
            error: Some(failure.message),
            ..self
        }
    }
}

impl Serialize for Report {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(self.keys.len()))?;
        self.keys
            .iter()
            .try_for_each(|(name, value)| object.serialize_entry(name, value))?;
        object.end()
    }
}

impl super::report::Report for Report {
    fn write(&self, page: &mut Page) {
        self.page.text().lines().for_each(|line| page.line(line))
    }

    fn status(&self) -> Status {
        self.status
    }

    fn error(&self) -> Option<String> {
        self.error.clone()
    }
}

/// Numbers as the command line and JSON have them.
pub fn from_one(numbers: &[usize]) -> Vec<usize> {
    numbers.iter().map(|number| number + 1).collect()
}

pub fn rows<T: Copy>(matrix: &sman_core::ndarray::Array2<T>) -> Vec<Vec<T>> {
    matrix.outer_iter().map(|row| row.to_vec()).collect()
}
