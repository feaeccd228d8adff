//! Deciding one property of a matrix: by a shortcut if there is one, else case by case.

use gf::matrix;
use itertools::Itertools;
use ndarray::Axis;
use serde::{Deserialize, Serialize};

use super::{
    CodeProof, CodeVerdict, Flaw, Share,
    plan::Plan,
    structure::is_cauchy,
    sweep::{Outcome, Sweep, Swept},
    tap::{OutOfTime, Span},
    walk::Walker,
};
use crate::{
    analysis::matchings,
    base::{budget::Budget, count::choose},
    model::{code::Code, requirement::BlockLevel, verdict::Verdict},
};

/// About how many minors the vector screen checks in the time of one scalar multiplication.
const SCREEN_ADVANTAGE: f64 = 4.0;

/// One share's verdict on one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub verdict: CodeVerdict,
    /// The number of the job that found the witness, by which shares agree on the first.
    pub job: u64,
}

impl From<CodeVerdict> for Part {
    fn from(verdict: CodeVerdict) -> Self {
        Self { verdict, job: 0 }
    }
}

pub(super) struct Auditor<'a> {
    code: &'a Code,
    echelon: matrix::Echelon,
    exhaustive: bool,
    share: Share,
    budget: &'a Budget,
}

impl<'a> Auditor<'a> {
    pub(super) fn new(code: &'a Code, exhaustive: bool, share: Share, budget: &'a Budget) -> Self {
        Self {
            code,
            echelon: matrix::echelon(code.field(), code.matrix()),
            exhaustive,
            share,
            budget,
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.echelon.pivots.len()
    }

    pub(super) fn mds(&self) -> Part {
        let (code, k, n) = (self.code, self.code.sources(), self.code.relays());
        let dependent = |relays| {
            Verdict::Fails(Flaw::dependency(code, relays).expect("dependent columns")).into()
        };
        if !self.echelon.pivots.iter().copied().eq(0..k) {
            return dependent((0..k).collect());
        }
        let block = self.echelon.rows.slice(ndarray::s![.., k..]);
        if let Some(((row, column), _)) = block.indexed_iter().find(|&(_, &entry)| entry == 0) {
            return dependent(
                (0..k)
                    .filter(|&other| other != row)
                    .chain([k + column])
                    .collect(),
            );
        }
        if !self.exhaustive && is_cauchy(code.field(), block) {
            return Verdict::Holds(CodeProof::Structure).into();
        }
        self.walk("MDS minors", k, 0, choose(n, k))
    }

    /// A leak that shows in the zeros of the matrix, which takes polynomial time to find.
    pub(super) fn evident_leak(&self, level: BlockLevel) -> Option<Flaw> {
        let matrix = self.code.matrix();
        let weight = |relay: usize| {
            matrix
                .column(relay)
                .iter()
                .filter(|&&entry| entry != 0)
                .count()
        };
        let alone = (0..matrix.ncols())
            .filter(|&relay| weight(relay) > 0)
            .min_by_key(|&relay| weight(relay));
        let fits =
            |flaw: &Flaw| flaw.relays.len() <= level.strength && flaw.sources.len() <= level.level;
        let leak = |relays: Vec<usize>| Span::new(self.code, relays).lightest_row().filter(fits);
        leak(vec![alone?]).or_else(|| leak(matchings::bottlenecks(&self.code.support()).1?.relays))
    }

    pub(super) fn level(&self, level: BlockLevel) -> Part {
        let (k, n) = (self.code.sources(), self.code.relays());
        // More links than the rank add nothing, and any leak is within a full-rank set.
        let level = BlockLevel {
            strength: level.strength.min(self.rank()),
            level: level.level.min(k),
        };
        if level.is_vacuous() {
            return Verdict::Holds(CodeProof::Structure).into();
        }
        let BlockLevel {
            strength,
            level: hidden,
        } = level;
        let too_many =
            || Span::new(self.code, self.echelon.pivots[..strength].to_vec()).lightest_row();
        if let Some(flaw) = self
            .evident_leak(level)
            .or_else(|| (!level.is_possible(k)).then(too_many)?)
        {
            return Verdict::Fails(flaw).into();
        }
        if !self.exhaustive && self.all_cauchy(hidden) {
            return Verdict::Holds(CodeProof::Structure).into();
        }
        let (name, total) = (
            format!("level {level}"),
            choose(k, hidden) * choose(n, strength),
        );
        if effort_by_minors(k, n, level) <= effort_by_links(k, n, level) {
            return self.walk(&name, strength, hidden, total);
        }
        let sweep = Sweep {
            name: &name,
            total,
            share: self.share,
            budget: self.budget,
        };
        let groups = choose(k, hidden) as u64;
        let tap = |relays| match Span::new(self.code, relays).leak_of(hidden, self.budget) {
            Ok(found) => found.map_or(Outcome::Clean(groups), Outcome::Flawed),
            Err(OutOfTime) => Outcome::OutOfTime,
        };
        conclude(&sweep, sweep.run((0..n).combinations(strength), || tap))
    }

    /// Whether the matrix is generalised Reed-Solomon whichever `hidden` rows are left out.
    fn all_cauchy(&self, hidden: usize) -> bool {
        let (field, k) = (self.code.field(), self.code.sources());
        // So is every choice of rows, if the whole matrix has Cauchy's form.
        is_cauchy(field, self.code.matrix())
            || choose(k, hidden) <= k as f64
                && (0..k).combinations(k - hidden).all(|shown| {
                    let echelon =
                        matrix::echelon(field, self.code.matrix().select(Axis(0), &shown).view());
                    let block = echelon.rows.select(Axis(1), &echelon.free_columns());
                    echelon.pivots.len() == shown.len()
                        && is_cauchy(field, block.view())
                        && !self.budget.is_spent()
                })
    }

    fn walk(&self, name: &str, taken: usize, hidden: usize, total: f64) -> Part {
        let plan = Plan::new((hidden, self.code.sources()), (taken, self.code.relays()));
        let sweep = Sweep {
            name,
            total,
            share: self.share,
            budget: self.budget,
        };
        let new_worker = || {
            let mut walker = Walker::new(self.code, taken, hidden, self.budget);
            move |chunk| walker.check(&chunk)
        };
        conclude(&sweep, sweep.run(plan, new_worker))
    }
}

fn conclude(sweep: &Sweep, swept: Swept) -> Part {
    match swept.flaw {
        Some((job, flaw)) => Part {
            verdict: Verdict::Fails(flaw),
            job,
        },
        None if swept.out_of_time => Verdict::Undecided(sweep.share_done(&swept)).into(),
        None => Verdict::Holds(CodeProof::Exhaustive {
            minors: swept.cases,
        })
        .into(),
    }
}

/// About how long an exhaustive check of `level` takes, in minors screened.
pub(crate) fn effort(sources: usize, relays: usize, level: BlockLevel) -> f64 {
    effort_by_minors(sources, relays, level).min(effort_by_links(sources, relays, level))
}

/// For each group of sources, an elimination and all sets of links.
fn effort_by_minors(k: usize, n: usize, BlockLevel { strength, level }: BlockLevel) -> f64 {
    choose(k, level) * (choose(n, strength) + SCREEN_ADVANTAGE * (2 * strength * k * n) as f64)
}

/// For each set of links, an elimination and a search for a light combination.
fn effort_by_links(k: usize, n: usize, BlockLevel { strength, level }: BlockLevel) -> f64 {
    let steps = (strength * strength) as f64
        + choose(
            (level + strength).saturating_sub(1),
            level.saturating_sub(1),
        );
    choose(n, strength) * SCREEN_ADVANTAGE * (500.0 + steps * (k + 50) as f64)
}
