//! A layout that survives E losses and resists L taps, by an integer program.
//!
//! The variables are the stripes r and the used relays u. For each set I of sources:
//!
//! - survival: u(relays that hear I) >= r(I) + E;
//! - secrecy: u(J) < r(I), for any L or fewer relays J that hear only I.
//!
//! The sets that matter are learnt from the answers that break them, and are kept for later
//! questions. A relay that hears a source with free stripes needs no variable: using it and adding
//! a stripe to that source is never worse than leaving it out.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::{
    analysis::{
        crowds::Crowds,
        solver::{Program, Sum},
        survival::Survival,
    },
    base::budget::{Budget, OutOfTime},
    model::{
        demand::{FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
        witness::Obstacle,
    },
};

pub(super) struct Search<'a> {
    network: &'a Network,
    fixed: &'a FixedStripes,
    /// Sets of sources, ascending, that some answer left short of relays.
    short: BTreeSet<Vec<usize>>,
    /// Sets of sources, ascending, that some answer gave away.
    crowds: BTreeSet<Vec<usize>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(network: &'a Network, fixed: &'a FixedStripes) -> Self {
        Self {
            network,
            fixed,
            short: BTreeSet::new(),
            crowds: BTreeSet::new(),
        }
    }

    /// The layout that survives the most: the fewest stripes, and every relay that hears a source.
    pub(super) fn sturdiest(&self) -> Layout {
        let hears = self
            .network
            .graph()
            .workers_of()
            .iter()
            .map(|heard| !heard.is_clear());
        Layout::from_parts(self.fixed.fewest(self.network.sources()), hears.collect())
    }

    /// A layout with this guarantee, or `None` if there is none. The sturdiest layout must survive
    /// the losses.
    pub(super) fn find(
        &mut self,
        wanted: Guarantee,
        budget: &Budget,
    ) -> Result<Option<Layout>, OutOfTime> {
        if wanted.taps == 0 {
            return Ok(Some(self.sturdiest()));
        }
        if wanted.taps.saturating_add(wanted.survive) >= self.network.relays() {
            return Ok(None);
        }
        loop {
            let Some(answer) = self.program(wanted).any_answer(budget)? else {
                return Ok(None);
            };
            let (stripes, rest) = answer.split_at(self.network.sources());
            let used = &rest[..self.network.relays()];
            let layout = Layout::from_parts(
                stripes.to_vec(),
                used.iter().map(|&used| used == 1).collect(),
            );
            let short = Survival::of(self.network, &layout).short_sets(wanted.survive);
            let crowds =
                Crowds::of(self.network, &layout).several(wanted.taps, usize::MAX, budget)?;
            if short.is_empty() && crowds.is_empty() {
                return Ok(Some(layout));
            }
            self.short.extend(
                short
                    .into_iter()
                    .map(|set| set.into_iter().sorted().collect()),
            );
            self.crowds.extend(crowds);
        }
    }

    /// Variable i is the stripes of source i, and variable k + j says whether relay j is used. The
    /// costs keep an answer near the sturdiest layout, which breaks few constraints of survival.
    fn program(&self, wanted: Guarantee) -> Program {
        let mut program = Program::new();
        for source in 0..self.network.sources() {
            let fewest = self.fixed.of(source).unwrap_or(1);
            program.add_variable(1.0, fewest, self.most_stripes(&[source], wanted.survive));
        }
        for relay in 0..self.network.relays() {
            let hears = !self.network.graph().workers_of()[relay].is_clear();
            program.add_variable(-1.0, self.is_kept(relay).into(), hears.into());
        }
        for sources in &self.short {
            let relays = self.variables(self.network.relays_hearing(sources).ones());
            program.demand(Sum::of(&relays).less(sources), wanted.survive as isize);
        }
        for sources in &self.crowds {
            self.forbid_crowd(&mut program, sources, wanted);
        }
        program
    }

    /// Sources with more than L stripes may have any number of relays to themselves. Where that
    /// is open, a further variable says which way the program goes.
    fn forbid_crowd(&self, program: &mut Program, sources: &[usize], wanted: Guarantee) {
        let own = self.network.relays_hearing_only(sources);
        let relays = self.variables(own.ones());
        let kept = own.ones().filter(|&relay| self.is_kept(relay)).count();
        let fewest: usize = sources
            .iter()
            .map(|&source| self.fixed.of(source).unwrap_or(1))
            .sum();
        if fewest > wanted.taps {
            return;
        }
        if relays.len() <= wanted.taps || self.most_stripes(sources, wanted.survive) <= wanted.taps
        {
            program.demand(Sum::of(sources).less(&relays), 1);
        } else if kept >= wanted.taps {
            program.demand(Sum::of(sources), wanted.taps as isize + 1);
        } else {
            let is_large = program.add_variable(0.0, 0, 1);
            let (large, allowance) = (
                wanted.taps as isize + 1,
                (relays.len() - wanted.taps) as isize,
            );
            program.demand(Sum::of(sources).plus(-large, is_large), 0);
            program.demand(Sum::of(sources).less(&relays).plus(allowance, is_large), 1);
        }
    }

    fn variables(&self, relays: impl Iterator<Item = usize>) -> Vec<usize> {
        relays.map(|relay| self.network.sources() + relay).collect()
    }

    fn is_kept(&self, relay: usize) -> bool {
        let mut heard = self.network.graph().workers_of()[relay].ones();
        heard.any(|source| self.fixed.of(source).is_none())
    }

    /// An upper bound on the stripes of these sources together.
    fn most_stripes(&self, sources: &[usize], lost: usize) -> usize {
        let fixed: Option<usize> = sources.iter().map(|&source| self.fixed.of(source)).sum();
        fixed.unwrap_or_else(|| self.network.relays_hearing(sources).count_ones(..) - lost)
    }

    /// Why [`find`](Self::find) found nothing: one set of sources, if one is enough to show it.
    pub(super) fn obstacle(&self, wanted: Guarantee) -> Obstacle {
        let everyone: Vec<usize> = (0..self.network.sources()).collect();
        let singles: Vec<Vec<usize>> = everyone.iter().map(|&source| vec![source]).collect();
        let sets = singles
            .iter()
            .chain(&self.crowds)
            .chain(&self.short)
            .chain([&everyone]);
        let mut smallest_first = sets.sorted_by_key(|sources| sources.len());
        smallest_first
            .find_map(|sources| self.isolation(sources, wanted))
            .unwrap_or(Obstacle::Search)
    }

    fn isolation(&self, sources: &[usize], wanted: Guarantee) -> Option<Obstacle> {
        let own = self.network.relays_hearing_only(sources);
        let shared: Vec<usize> = self
            .network
            .relays_hearing(sources)
            .difference(&own)
            .collect();
        let stripes = self.most_stripes(sources, wanted.survive);
        (shared.len() <= wanted.survive && stripes <= wanted.taps).then(|| Obstacle::Isolated {
            sources: sources.to_vec(),
            relays: own.ones().collect(),
            shared,
            stripes,
        })
    }
}
