//! A layout that survives E losses and resists L taps, by an integer program.
//!
//! The variables are the stripes r and the used relays u. For each set I of sources:
//!
//! - survival: u(relays that hear I) >= r(I) + E;
//! - secrecy: u(J) < r(I), for any L or fewer relays J that hear only I.
//!
//! The sets that matter are learnt from the answers that break them, and are kept for later
//! questions. A relay that hears a source with free stripes is always used: using it and adding a
//! stripe to that source is never worse than leaving it out.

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

/// The sets of sources that have been learnt so far, for one network.
pub(super) struct LayoutSearch<'a> {
    network: &'a Network,
    fixed: &'a FixedStripes,
    /// Sets of sources, ascending, that some answer left short of relays.
    short: BTreeSet<Vec<usize>>,
    /// Sets of sources, ascending, that some answer gave away.
    crowds: BTreeSet<Vec<usize>>,
}

impl<'a> LayoutSearch<'a> {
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
        let stripes = self.fixed.fewest(self.network.sources());
        let is_used = (0..self.network.relays()).map(|relay| self.hears_a_source(relay));
        Layout::from_parts(stripes, is_used.collect())
    }

    /// A layout with this guarantee, or `None` if there is none. The sturdiest layout must survive
    /// the losses.
    ///
    /// Each round rules out its own answer for good, so the rounds end. There may be exponentially
    /// many.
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
            let layout = self.layout_of(&answer);
            let short = Survival::of(self.network, &layout).short_sets(wanted.survive);
            let crowds =
                Crowds::of(self.network, &layout).several(wanted.taps, usize::MAX, budget)?;
            if short.is_empty() && crowds.is_empty() {
                return Ok(Some(layout));
            }
            for mut sources in short {
                sources.sort_unstable();
                self.short.insert(sources);
            }
            self.crowds.extend(crowds);
        }
    }

    /// Variable i is the stripes of source i, and variable k + j says whether relay j is used. The
    /// costs keep an answer near the sturdiest layout, which breaks few constraints of survival.
    fn program(&self, wanted: Guarantee) -> Program {
        let mut program = Program::new();
        for source in 0..self.network.sources() {
            let fewest = self.fewest_stripes(&[source]);
            program.add_variable(1.0, fewest, self.most_stripes(&[source], wanted.survive));
        }
        for relay in 0..self.network.relays() {
            let least = usize::from(self.is_always_used(relay));
            let most = usize::from(self.hears_a_source(relay));
            program.add_variable(-1.0, least, most);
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

    /// The layout that values of the [`program`](Self::program)'s variables stand for.
    fn layout_of(&self, answer: &[usize]) -> Layout {
        let (stripes, rest) = answer.split_at(self.network.sources());
        let is_used = rest[..self.network.relays()].iter().map(|&used| used == 1);
        Layout::from_parts(stripes.to_vec(), is_used.collect())
    }

    /// Demands that `sources` be large, with more than L stripes, or else use fewer of their own
    /// relays than they have stripes.
    ///
    /// "Or" is not linear. Often it is plain which half applies, and otherwise a further variable
    /// chooses.
    fn forbid_crowd(&self, program: &mut Program, sources: &[usize], wanted: Guarantee) {
        let Guarantee { survive, taps } = wanted;
        if self.fewest_stripes(sources) > taps {
            return;
        }
        let own = self.network.relays_hearing_only(sources);
        let relays = self.variables(own.ones());
        let always_used = own.ones().filter(|&relay| self.is_always_used(relay));
        let large = taps as isize + 1;
        if relays.len() <= taps || self.most_stripes(sources, survive) <= taps {
            // Being large would imply having few relays, or is out of reach.
            program.demand(Sum::of(sources).less(&relays), 1);
        } else if always_used.count() >= taps {
            // Having few relays would imply being large.
            program.demand(Sum::of(sources), large);
        } else {
            // If it is 1, the first demand makes the set large, and the second then always holds.
            let is_large = program.add_variable(0.0, 0, 1);
            let allowance = (relays.len() - taps) as isize;
            program.demand(Sum::of(sources).plus(-large, is_large), 0);
            program.demand(Sum::of(sources).less(&relays).plus(allowance, is_large), 1);
        }
    }

    /// The variables that say whether these relays are used.
    fn variables(&self, relays: impl Iterator<Item = usize>) -> Vec<usize> {
        relays.map(|relay| self.network.sources() + relay).collect()
    }

    fn hears_a_source(&self, relay: usize) -> bool {
        !self.network.source_set(relay).is_clear()
    }

    /// Whether `relay` hears a source with free stripes, so that leaving it out never helps.
    fn is_always_used(&self, relay: usize) -> bool {
        let mut heard = self.network.source_set(relay).ones();
        heard.any(|source| self.fixed.of(source).is_none())
    }

    fn fewest_stripes(&self, sources: &[usize]) -> usize {
        let fewest = |&source: &usize| self.fixed.of(source).unwrap_or(1);
        sources.iter().map(fewest).sum()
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
        let learnt = self.crowds.iter().chain(&self.short);
        let sets = singles.iter().chain(learnt).chain([&everyone]);
        for sources in sets.sorted_by_key(|sources| sources.len()) {
            if let Some(obstacle) = self.isolation(sources, wanted) {
                return obstacle;
            }
        }
        Obstacle::Search
    }

    /// The witness, if these sources are [`Obstacle::Isolated`].
    fn isolation(&self, sources: &[usize], wanted: Guarantee) -> Option<Obstacle> {
        let own = self.network.relays_hearing_only(sources);
        let all = self.network.relays_hearing(sources);
        let shared: Vec<usize> = all.difference(&own).collect();
        let stripes = self.most_stripes(sources, wanted.survive);
        (shared.len() <= wanted.survive && stripes <= wanted.taps).then(|| Obstacle::Isolated {
            sources: sources.to_vec(),
            relays: own.ones().collect(),
            shared,
            stripes,
        })
    }
}
