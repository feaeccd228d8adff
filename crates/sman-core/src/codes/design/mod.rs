//! Building a code for a network.
//!
//! There is one way to build one: [`drawing`] draws certificates on a pattern until one passes.
//! What differs is how its secrecy is then proved, and so which fields are worth trying: [`paper`]
//! does that for weak security and block levels, and [`planned`] for a plan's taps.
//!
//! By the GM-MDS theorem a Reed-Solomon code with the network's zeros exists in any large enough
//! field, and a random draw there is likely to be one: see Lovett, *MDS Matrices over Small Fields:
//! A Proof of the GM-MDS Conjecture*. The theorem gives no construction, so the code is drawn and
//! then checked. `recipe` estimates which draws are worth making.

mod drawing;
pub(crate) mod options;
pub(crate) mod paper;
pub(crate) mod planned;
mod recipe;
