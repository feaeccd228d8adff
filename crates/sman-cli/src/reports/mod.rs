//! One type for the result of each command: its fields are the JSON, and it words itself.

pub mod convert;
pub mod distance;
pub mod document;
pub mod keyed;
pub mod numbers;
pub mod reading;
pub mod report;
pub mod round;
pub mod verdicts;
