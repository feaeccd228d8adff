//! The distance of a code, in words and in JSON.
