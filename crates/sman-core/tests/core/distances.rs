//! Minimum distances against their definition.
