//! How many taps a drawn code resists: no that many links determine all the stripes of a source.
//!
//! The network's condition speaks of codes in general position, so each code needs its own proof.
//! [`resistance`] gets it by counting, from a certificate, or by the complete search in [`words`].
//! [`exposure`] says what given links give away.

pub(crate) mod exposure;
pub(crate) mod resistance;
mod words;
