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
const EFFORT: usize = 60_000;
const MOST_TRIES: usize = 600;

/// The moves of stripes that are priced, times the links.
const MOVING_EFFORT: usize = 400_000;

/// Traffic that differs by less is equal but for rounding.
const ROUNDING: f64 = 1e-9;

pub(super) struct Economy<'a> {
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

impl Economy<'_> {
    /// A layout with the guarantee of `layout`, and no more traffic.
    pub(super) fn improve(&self, layout: Layout) -> Layout {
        let mut best = self.best_even_height(layout);
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for _ in 0..MOST_TRIES.min(EFFORT / self.network.links()) {
            if self.budget.is_spent() {
                break;
            }
            let candidate = self.priced(self.respend(&best.layout, &mut rng));
            // Equal layouts are taken too, so that the search can cross a plateau.
            if candidate.compare(&best).is_le()
                && candidate.layout != best.layout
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
                let spare =
                    best.layout.stripes()[from].saturating_sub(best.layout.stripes()[to] + 1);
                moves_left = moves_left.saturating_sub(1 + spare);
                let moved =
                    (1..=spare).map(|count| self.priced(best.layout.with_moved(count, from, to)));
                let mut cheaper = moved.filter(|moved| moved.compare(&best).is_lt());
                if let Some(moved) = cheaper.find(|moved| self.has_guarantee(&moved.layout)) {
                    best = moved;
                }
            }
            if best.traffic == start {
                return best;
            }
        }
    }

    fn has_guarantee(&self, layout: &Layout) -> bool {
        let survival = Survival::of(self.network, layout);
        survival.short_sets(self.guarantee.survive).is_empty() && self.resists(layout)
    }

    fn best_even_height(&self, layout: Layout) -> Priced {
        let mut raised = Spender::new(self, &layout);
        let mut best = self.priced(layout);
        for height in 1.. {
            let mut can_rise = false;
            for source in 0..self.network.sources() {
                let is_high = raised.survival.stripes()[source] >= height;
                can_rise |= is_high || raised.spend(Saving::AddStripe(source));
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

    /// Takes stripes from a few sources, brings back some relays, and spends the room at random.
    fn respend(&self, layout: &Layout, rng: &mut ChaCha8Rng) -> Layout {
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
        let mut spender = Spender::new(self, &Layout::from_parts(stripes, is_used));
        let mut savings: Vec<Saving> = (0..sources).map(Saving::AddStripe).collect();
        // Half of the tries also drop relays out of turn, which the order by length would keep.
        if rng.random() {
            savings.extend((0..relays).map(Saving::DropRelay));
        }
        for _ in 0..rng.random_range(0..=3) {
            savings.shuffle(rng);
            savings.retain(|&saving| rng.random_bool(0.25) || spender.spend(saving));
        }
        spender.drop_longest_packets()
    }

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
    economy: &'a Economy<'a>,
    survival: Survival<'a>,
    /// The sources found to have no room. Room never comes back.
    is_full: Vec<bool>,
}

impl<'a> Spender<'a> {
    fn new(economy: &'a Economy, layout: &Layout) -> Self {
        Self {
            economy,
            survival: Survival::of(economy.network, layout),
            is_full: vec![false; economy.network.sources()],
        }
    }

    /// Whether the saving could be made.
    fn spend(&mut self, saving: Saving) -> bool {
        match saving {
            Saving::AddStripe(source) => {
                let is_allowed = self.economy.fixed.of(source).is_none() && self.has_room(source);
                if is_allowed {
                    self.survival.add_stripe(source);
                }
                is_allowed
            }
            Saving::DropRelay(relay) => {
                let heard = &self.economy.network.graph().workers_of()[relay];
                let is_allowed = heard.ones().all(|source| self.has_room(source));
                if is_allowed {
                    self.survival.drop_relay(relay);
                }
                is_allowed
            }
        }
    }

    fn has_room(&mut self, source: usize) -> bool {
        if self.is_full[source] || self.economy.budget.is_spent() {
            return false;
        }
        self.is_full[source] = !self
            .survival
            .has_room(source, self.economy.guarantee.survive);
        !self.is_full[source]
    }

    /// Leaves out all the relays that can go. Of equally long packets, those that mix the fewest
    /// sources go first, since they hide the least.
    fn drop_longest_packets(mut self) -> Layout {
        let network = self.economy.network;
        let mut relays = self.survival.layout().used();
        relays.sort_by_cached_key(|&relay| {
            let heard = &network.graph().workers_of()[relay];
            let fewest_stripes = heard
                .ones()
                .map(|source| self.survival.stripes()[source])
                .min();
            (fewest_stripes, heard.count_ones(..))
        });
        for relay in relays {
            self.spend(Saving::DropRelay(relay));
        }
        self.survival.layout()
    }
}
