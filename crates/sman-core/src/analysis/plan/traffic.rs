//! Less traffic for the same guarantee, by local search.
//!
//! Adding a stripe and leaving out a relay both lower the traffic, and neither can give a source
//! away. Both use up room that survival needs, so the question is which to spend it on. First the
//! stripes are raised evenly to each height in turn, and the rest of the room goes to relays. Then
//! parts of the best layout are undone and spent anew at random, and at last stripes are moved from
//! one source to another. The result is not proved the least.

use std::cmp::Ordering;

use itertools::Itertools;
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    analysis::{crowds::Crowds, survival::Survival},
    base::budget::Budget,
    model::{
        demand::{FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
    },
};

/// The random tries times the links, so that they take some tens of milliseconds at any size.
const RANDOM_EFFORT: usize = 60_000;
const MOST_TRIES: usize = 600;

/// The moves of stripes that are priced, times the links.
const MOVING_EFFORT: usize = 400_000;

/// Traffic that differs by less is equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// What every layout that is tried must keep to.
pub(super) struct TrafficSearch<'a> {
    pub network: &'a Network,
    pub fixed: &'a FixedStripes,
    pub guarantee: Guarantee,
    pub budget: &'a Budget,
}

/// A layout that has the guarantee.
struct Priced {
    layout: Layout,
    traffic: f64,
}

impl Priced {
    /// Less traffic goes first, and then fewer stripes.
    fn compare(&self, other: &Self) -> Ordering {
        if (self.traffic - other.traffic).abs() > ROUNDING {
            return self.traffic.total_cmp(&other.traffic);
        }
        self.layout.rows().cmp(&other.layout.rows())
    }
}

/// One way to spend room.
#[derive(Clone, Copy)]
enum Saving {
    AddStripe(usize),
    DropRelay(usize),
}

impl TrafficSearch<'_> {
    /// A layout with the guarantee of `layout`, and no more traffic.
    pub(super) fn improve(&self, layout: Layout) -> Layout {
        let mut best = self.best_even_height(layout);
        // A fixed seed, so that the same network always gets the same plan.
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for _ in 0..MOST_TRIES.min(RANDOM_EFFORT / self.network.links()) {
            if self.budget.is_spent() {
                break;
            }
            let candidate = self.priced(self.respend(&best.layout, &mut rng));
            // Equal layouts are taken too, so that the search can cross a plateau.
            if candidate.compare(&best).is_le()
                && candidate.layout != best.layout
                // Undoing a saving may have made a crowd. The losses are survived by design.
                && self.resists(&candidate.layout)
            {
                best = candidate;
            }
        }
        self.move_stripes(best).layout
    }

    /// Where the taps need every relay and every stripe, no room can be freed, and only moving
    /// stripes between sources can even them out.
    fn move_stripes(&self, mut best: Priced) -> Priced {
        let sources = 0..self.network.sources();
        let free: Vec<usize> = sources
            .filter(|&source| self.fixed.of(source).is_none())
            .collect();
        let mut moves_left = MOVING_EFFORT / self.network.links();
        loop {
            let start = best.traffic;
            for (&from, &to) in free.iter().cartesian_product(&free) {
                if moves_left == 0 || self.budget.is_spent() {
                    return best;
                }
                let stripes = best.layout.stripes();
                let spare = stripes[from].saturating_sub(stripes[to] + 1);
                moves_left = moves_left.saturating_sub(1 + spare);
                if let Some(moved) = self.cheaper_move(&best, spare, from, to) {
                    best = moved;
                }
            }
            if best.traffic == start {
                return best;
            }
        }
    }

    /// The first move of 1 to `most` stripes that lowers the traffic and keeps the guarantee.
    fn cheaper_move(&self, best: &Priced, most: usize, from: usize, to: usize) -> Option<Priced> {
        for count in 1..=most {
            let moved = self.priced(best.layout.with_moved(count, from, to));
            if moved.compare(best).is_lt() && self.has_guarantee(&moved.layout) {
                return Some(moved);
            }
        }
        None
    }

    fn has_guarantee(&self, layout: &Layout) -> bool {
        let survival = Survival::of(self.network, layout);
        survival.short_sets(self.guarantee.survive).is_empty() && self.resists(layout)
    }

    /// Raises all sources to 1, 2, 3... stripes as far as each has room, and keeps the cheapest. A
    /// packet is as long as the longest stripe that its relay hears, so even stripes waste the
    /// least.
    fn best_even_height(&self, layout: Layout) -> Priced {
        let mut raised = Spender::new(self, &layout);
        let mut best = self.priced(layout);
        for height in 1.. {
            let mut can_rise = false;
            for source in 0..self.network.sources() {
                let is_high = raised.survival.stripes()[source] >= height;
                if is_high || raised.spend(Saving::AddStripe(source)) {
                    can_rise = true;
                }
            }
            if !can_rise || self.budget.is_spent() {
                break;
            }
            let candidate = self.priced(raised.clone().drop_longest_packets());
            if candidate.compare(&best).is_lt() {
                best = candidate;
            }
        }
        best
    }

    /// Undoes part of a layout, and spends the room that this frees at random.
    fn respend(&self, layout: &Layout, rng: &mut ChaCha8Rng) -> Layout {
        let mut spender = Spender::new(self, &self.partly_undone(layout, rng));
        let sources = 0..self.network.sources();
        let mut savings: Vec<Saving> = sources.map(Saving::AddStripe).collect();
        // Half of the tries also drop relays out of turn, which the order by length would keep.
        if rng.random() {
            savings.extend((0..self.network.relays()).map(Saving::DropRelay));
        }
        for _ in 0..rng.random_range(0..=3) {
            savings.shuffle(rng);
            let mut still_open = Vec::with_capacity(savings.len());
            for saving in savings {
                let is_skipped = rng.random_bool(0.25);
                if is_skipped || spender.spend(saving) {
                    still_open.push(saving);
                }
            }
            savings = still_open;
        }
        spender.drop_longest_packets()
    }

    /// Takes stripes from a few sources, and brings back some of their relays.
    fn partly_undone(&self, layout: &Layout, rng: &mut ChaCha8Rng) -> Layout {
        let (sources, relays) = (self.network.sources(), self.network.relays());
        let mut stripes = layout.stripes().to_vec();
        let mut is_used: Vec<bool> = (0..relays).map(|relay| layout.is_used(relay)).collect();
        for _ in 0..rng.random_range(1..=4) {
            let source = rng.random_range(0..sources);
            if self.fixed.of(source).is_none() {
                stripes[source] = rng.random_range(1..=stripes[source]);
            }
            for relay in self.network.relays_of(source) {
                is_used[relay] |= rng.random_bool(0.5);
            }
        }
        Layout::from_parts(stripes, is_used)
    }

    /// False too if time runs out.
    fn resists(&self, layout: &Layout) -> bool {
        Crowds::of(self.network, layout).any(self.guarantee.taps, self.budget) == Ok(None)
    }

    fn priced(&self, layout: Layout) -> Priced {
        Priced {
            traffic: layout.traffic(self.network),
            layout,
        }
    }
}

/// Makes savings for as long as the losses are survived.
#[derive(Clone)]
struct Spender<'a> {
    search: &'a TrafficSearch<'a>,
    survival: Survival<'a>,
    /// The sources found to have no room. Room never comes back.
    is_full: Vec<bool>,
}

impl<'a> Spender<'a> {
    fn new(search: &'a TrafficSearch, layout: &Layout) -> Self {
        Self {
            search,
            survival: Survival::of(search.network, layout),
            is_full: vec![false; search.network.sources()],
        }
    }

    /// Whether the saving could be made.
    fn spend(&mut self, saving: Saving) -> bool {
        match saving {
            Saving::AddStripe(source) => {
                let is_allowed = self.search.fixed.of(source).is_none() && self.has_room(source);
                if is_allowed {
                    self.survival.add_stripe(source);
                }
                is_allowed
            }
            Saving::DropRelay(relay) => {
                let heard = self.search.network.source_set(relay);
                let is_allowed = heard.ones().all(|source| self.has_room(source));
                if is_allowed {
                    self.survival.drop_relay(relay);
                }
                is_allowed
            }
        }
    }

    fn has_room(&mut self, source: usize) -> bool {
        if self.is_full[source] || self.search.budget.is_spent() {
            return false;
        }
        let has_room = self
            .survival
            .has_room(source, self.search.guarantee.survive);
        self.is_full[source] = !has_room;
        has_room
    }

    /// Leaves out all the relays that can go. Of equally long packets, those that mix the fewest
    /// sources go first, since they hide the least.
    fn drop_longest_packets(mut self) -> Layout {
        let network = self.search.network;
        let mut relays = self.survival.layout().used();
        relays.sort_by_cached_key(|&relay| {
            let heard = network.source_set(relay);
            let stripes = self.survival.stripes();
            let fewest_stripes = heard.ones().map(|source| stripes[source]).min();
            (fewest_stripes, heard.count_ones(..))
        });
        for relay in relays {
            self.spend(Saving::DropRelay(relay));
        }
        self.survival.layout()
    }
}
