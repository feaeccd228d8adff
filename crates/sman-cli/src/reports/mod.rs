//! One type for the result of each command: its fields are the JSON, and it words itself.
//!
//! A field marked `#[serde(skip)]` serves only the words. A type named `...Entry` is a part of a
//! report, in the form that JSON gives it. The library's own types would not do for that, since
//! they count from 0, and a change to them must not change a key.
//!
//! [`report`] has the trait, and prints. [`verdict`] has the verdicts that several commands share.

pub mod check;
pub mod checked;
pub mod convert;
pub mod design;
pub mod distance;
pub mod document;
pub mod draw;
pub mod eavesdrop;
pub mod impasse;
pub mod layout;
pub mod numbers;
pub mod origin;
pub mod plan;
pub mod profile;
pub mod reading;
pub mod report;
pub mod round;
pub mod shape;
pub mod shares;
pub mod simulate;
pub mod size;
pub mod verdict;
pub mod verify;
