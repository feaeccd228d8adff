//! The report of `sman convert`.
