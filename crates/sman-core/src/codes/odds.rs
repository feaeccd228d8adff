//! When a probability may stand in for a proof, and how large it is.
//!
//! Some levels have more cases than can ever be checked, but a draw from a large field almost
//! surely has them. Saying how surely is more use than a refusal, as long as it is not called a
//! proof.

use gf::Field;

use crate::{base::count::choose, model::requirement::BlockLevel};

/// The most effort, in minors, that goes into an exhaustive proof unasked: some tens of seconds.
pub(super) const EXHAUSTIVE_EFFORT: f64 = 2e10;

/// The largest failure probability that is reported for a level, in place of a refusal.
const MAX_FAILURE: f64 = 0.01;

/// The fields that a design chooses among by itself: those that carry bytes, the fastest first.
pub(super) fn default_fields() -> Vec<Field> {
    let field = |degree| Field::binary(degree).expect("a degree of at most 64");
    [8, 16, 32, 64].map(field).to_vec()
}

/// The Schwartz-Zippel bound on the chance that a uniform draw lacks a level that the network has,
/// unless it is too large to be worth stating.
///
/// Each case needs one polynomial of degree at most l (k - 1) in the choices to be nonzero. The
/// draw is conditioned on distinct points and independent rows.
///
/// Such a polynomial vanishes with probability at most its degree over q: see Schwartz, *Fast
/// Probabilistic Algorithms for Verification of Polynomial Identities*. For the level 4:3 with 10
/// sources and 14 relays that makes 120 * 1001 * 36 / q.
pub(super) fn failure_bound(
    field: &Field,
    k: usize,
    n: usize,
    BlockLevel { strength, level }: BlockLevel,
) -> Option<f64> {
    let order = field.order() as f64;
    let rejected = (choose(n, 2) + (k * (k - 1)) as f64) / order;
    let accepted = 1.0 - rejected;
    let cases = choose(k, level) * choose(n, strength);
    let degree = (strength * (k - 1)) as f64;
    let bound = cases * degree / order / accepted;
    (accepted > 0.0 && bound <= MAX_FAILURE).then_some(bound)
}
