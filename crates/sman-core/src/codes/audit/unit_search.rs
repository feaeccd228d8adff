//! The exact search for a leak in one unit, for when the screen's alarm was about something else.
//!
//! It goes depth first over the unit's sets and reduces each new column by those before it. A
//! column that then vanishes on the shown rows, and not on the hidden ones, completes a leak. Each
//! set costs O(k^2) multiplications.

use gf::Arithmetic;

use super::{chunks::Unit, flaw::Flaw, generator::Generator};
use crate::base::budget::{Budget, OutOfTime};

/// The clock is read once in this many columns tried.
const STEPS_BETWEEN_CHECKS: u64 = 64;

/// A chosen column, reduced by those before it and scaled to have 1 in a shown row.
struct Reduced<E> {
    relay: usize,
    pivot: usize,
    entries: Vec<E>,
}

/// A leak about the `hidden` sources from some set of `unit`, if there is one.
pub(super) fn leak_in_unit<F: Arithmetic>(
    code: &Generator<F>,
    unit: &Unit,
    hidden: &[usize],
    budget: &Budget,
) -> Result<Option<Flaw<F::Element>>, OutOfTime> {
    let (path, shape, shown) = (unit.path(), unit.shape(), code.shown(hidden));
    let size = path.len() + shape.take;
    let first_undecided = code.relays() - shape.take - shape.skip;
    let mut chosen: Vec<Reduced<F::Element>> = Vec::new();
    // The next column to try: those of the path in turn, and then every choice of the undecided
    // ones.
    let mut relay = path.first().copied().unwrap_or(first_undecided);
    for step in 0u64.. {
        if step.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            budget.check()?;
        }
        let missing = size - chosen.len();
        if missing == 0 || relay + missing > code.relays() {
            // Back up, but not into the path.
            match chosen.pop() {
                Some(last) if chosen.len() >= path.len() => relay = last.relay + 1,
                _ => break,
            }
            continue;
        }
        let mut entries = reduce(code, relay, &chosen);
        if let Some(&pivot) = shown.iter().find(|&&row| entries[row] != F::ZERO) {
            // Independent on the shown rows: take it, and go deeper.
            let inverse = code.field.inv(entries[pivot]).expect("a nonzero entry");
            code.field.scale(&mut entries, inverse);
            chosen.push(Reduced {
                relay,
                pivot,
                entries,
            });
            let next_on_path = path.get(chosen.len()).copied();
            relay = next_on_path.unwrap_or(first_undecided.max(relay + 1));
        } else if entries.iter().any(|&entry| entry != F::ZERO) {
            // Dependent on the shown rows alone, so a combination holds only hidden sources.
            let relays = chosen.iter().map(|column| column.relay).chain([relay]);
            return Ok(code.leak(relays.collect(), hidden));
        } else if chosen.len() < path.len() {
            // The path itself is dependent. Whatever its sets leak, independent sets leak too.
            break;
        } else {
            // Dependent on all rows: it tells nothing new.
            relay += 1;
        }
    }
    Ok(None)
}

/// The column of `relay`, made zero at the pivots of those `chosen`.
fn reduce<F: Arithmetic>(
    code: &Generator<F>,
    relay: usize,
    chosen: &[Reduced<F::Element>],
) -> Vec<F::Element> {
    let mut entries = code.matrix.column(relay).to_vec();
    for column in chosen {
        let factor = code.field.neg(entries[column.pivot]);
        code.field.add_scaled(&mut entries, factor, &column.entries);
    }
    entries
}
