//! The minimum distance of a code.
