//! Removing and adding links, at the least cost.
//!
//! Both are one problem: among the networks between a floor and a ceiling of links, find a cheap
//! one that meets a goal. Without costs, each link costs 1.
//!
//! | Module | Job |
//! |---|---|
//! | [`shaping`] | States the problem for a trim, a repair or a new network |
//! | [`problem`] | The links to choose from, and what a goal must provide |
//! | [`paper`], [`losses`] | The two goals: each task's steps, greedy answers, and [`cut`]s |
//! | [`solve`] | Puts greedy answers, counting and the exact search in order |
//! | [`exact`] | Closes the gap by branch and cut, on a [`relaxation`] |
//! | [`result`], [`impasse`] | What is returned, and what to say if no links will do |

mod cover;
mod cut;
mod exact;
mod impasse;
mod losses;
mod paper;
mod problem;
mod relaxation;
pub(crate) mod result;
pub(crate) mod shaping;
mod solve;
mod windows;
