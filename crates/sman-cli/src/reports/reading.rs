//! What the reader decided, in words.
