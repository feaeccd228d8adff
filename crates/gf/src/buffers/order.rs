//! Putting steps that read the same slots next to each other.
//!
//! The relays of a real network come in no useful order, and only neighbours can share a group.

use fixedbitset::FixedBitSet;

use super::steps::Step;

/// The same steps, each followed by the most similar of those that may run next. For n steps it
/// compares O(n^2) pairs.
pub(super) fn alike_together(steps: &[Step], slots: usize) -> Vec<Step> {
    let read: Vec<FixedBitSet> = steps.iter().map(|step| slots_read(step, slots)).collect();
    let uses = |step: usize, slot: usize| {
        read[step][slot] || [steps[step].addend, steps[step].target].contains(&Some(slot))
    };
    let disturbs =
        |writer: usize, other| steps[writer].target.is_some_and(|slot| uses(other, slot));
    let must_keep_order = |a: usize, b: usize| disturbs(a, b) || disturbs(b, a);
    let awaited = |step| {
        (0..step)
            .filter(|&early| must_keep_order(early, step))
            .count()
    };
    let mut waits: Vec<usize> = (0..steps.len()).map(awaited).collect();

    let mut open: Vec<usize> = (0..steps.len()).collect();
    let (mut ordered, mut at_hand) = (Vec::new(), FixedBitSet::with_capacity(slots));
    loop {
        let ready = open.iter().copied().filter(|&step| waits[step] == 0);
        let Some(next) = ready.min_by_key(|&step| distance(&at_hand, &read[step])) else {
            return ordered;
        };
        open.retain(|&step| step != next);
        for &later in open.iter().filter(|&&step| must_keep_order(next, step)) {
            waits[later] -= 1;
        }
        // Within a group, an earlier sum costs no load.
        at_hand.clone_from(&read[next]);
        at_hand.extend(steps[next].target);
        ordered.push(steps[next].clone());
    }
}

fn slots_read(step: &Step, slots: usize) -> FixedBitSet {
    let mut read = FixedBitSet::with_capacity(slots);
    read.extend(step.terms.iter().map(|term| term.slot));
    read
}

/// The thousandths of the slots in either set that are not in both.
fn distance(a: &FixedBitSet, b: &FixedBitSet) -> usize {
    1000 * a.symmetric_difference_count(b) / a.union_count(b).max(1)
}
