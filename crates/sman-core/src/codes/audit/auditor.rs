//! Deciding one property of a matrix: by a shortcut if there is one, else case by case.
//!
//! The order is always the same: a witness that shows at once, a proof by structure, and only then
//! the sweep. The first two do not depend on the share, so any share can give their verdict.

use gf::{
    Arithmetic,
    elimination::{self, Echelon},
};
use itertools::Itertools;
use ndarray::{ArrayView2, Axis, s};

use super::{
    chunks::Chunks,
    cost,
    flaw::Flaw,
    generator::{Generator, weight},
    necklace,
    report::{AuditOptions, CodeProof, CodeVerdict, Method, Part},
    share::Share,
    small_minors::{affordable_size, smallest_singular},
    span::Span,
    stratum::{Shape, Stratum, circulant_strata, plain_strata},
    structure::{is_cauchy, is_circulant},
    sweep::{Cases, Stop, Sweep},
    walk::Walker,
};
use crate::{
    analysis::matchings,
    base::{budget::Budget, count::choose},
    model::{requirement::BlockLevel, verdict::Verdict},
};

/// A smaller circulant is a single unit, so its symmetry would save nothing.
const SMALLEST_CIRCULANT: usize = 6;

/// The most minors that a search for a small witness looks at. It takes a fraction of a second, so
/// the budget does not stop it, and all shares agree on what it finds.
const MOST_SMALL_MINORS: f64 = 4e6;

/// Before a sweep that search gets one minor for this many of the sweep's, which are much faster.
const SWEPT_FOR_EACH_SMALL: f64 = 2e4;

/// One matrix, with the reduced form that all the properties start from.
pub(super) struct Auditor<'a, F: Arithmetic> {
    code: Generator<'a, F>,
    echelon: Echelon<F::Element>,
    options: AuditOptions,
    share: Share,
    budget: &'a Budget,
}

impl<'a, F: Arithmetic> Auditor<'a, F> {
    pub(super) fn new(
        code: Generator<'a, F>,
        options: AuditOptions,
        share: Share,
        budget: &'a Budget,
    ) -> Self {
        Self {
            echelon: elimination::echelon(code.field, code.matrix),
            code,
            options,
            share,
            budget,
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.echelon.pivots.len()
    }

    /// Whether any k columns are independent. A witness is the smallest that is cheap to find.
    pub(super) fn mds(&self) -> Part<F::Element> {
        if let Some(flaw) = self.evident_dependency() {
            return Verdict::Fails(flaw).into();
        }
        if self.may_use_structure() && is_cauchy(self.code.field, self.block()) {
            return Verdict::Holds(CodeProof::Structure).into();
        }
        let all_minors = choose(self.code.relays(), self.code.sources());
        let at_first = MOST_SMALL_MINORS.min(all_minors / SWEPT_FOR_EACH_SMALL);
        if let Some(flaw) = self.small_dependency(at_first) {
            return Verdict::Fails(flaw).into();
        }
        let mut part = self.sweep_minors();
        // Once the matrix is known to fail, a better witness is worth the longer search.
        if let Verdict::Fails(flaw) = &mut part.verdict
            && let Some(smallest) = self.small_dependency(MOST_SMALL_MINORS)
        {
            *flaw = smallest;
        }
        part
    }

    /// As [`Self::mds`], by the minors alone, for a caller that shows no witness.
    pub(super) fn is_mds(&self) -> Option<bool> {
        if self.evident_dependency().is_some() {
            return Some(false);
        }
        self.sweep_minors().verdict.holds()
    }

    fn sweep_minors(&self) -> Part<F::Element> {
        let (k, n) = (self.code.sources(), self.code.relays());
        let sets = self.sets_of(k);
        let mut sweep = self.sweep("MDS minors", choose(n, k));
        sweep.by_orbits = self.may_use_orbits();
        let strata = if sweep.by_orbits {
            circulant_strata(sets)
        } else {
            plain_strata(sets)
        };
        self.walk(&sweep, strata, k, 0)
    }

    /// A in the reduced form `[I | A]`. The first k columns must be independent.
    fn block(&self) -> ArrayView2<'_, F::Element> {
        self.echelon.rows.slice(s![.., self.code.sources()..])
    }

    /// k dependent columns that the reduced form shows: the first, or those of a zero in its block.
    fn evident_dependency(&self) -> Option<Flaw<F::Element>> {
        let k = self.code.sources();
        if !self.echelon.pivots.iter().copied().eq(0..k) {
            return Some(self.code.dependency((0..k).collect()));
        }
        self.dependency_up_to(1)
    }

    /// As [`Self::dependency_up_to`], for the sizes that take at most this many minors.
    fn small_dependency(&self, most_minors: f64) -> Option<Flaw<F::Element>> {
        self.dependency_up_to(affordable_size(self.block().dim(), most_minors))
    }

    /// The k dependent columns that a smallest singular submatrix of the block stands for, if one
    /// has at most this size: its own, and the unit columns of the other rows.
    fn dependency_up_to(&self, size: usize) -> Option<Flaw<F::Element>> {
        let k = self.code.sources();
        let square = smallest_singular(self.code.field, self.block(), size)?;
        let units = (0..k).filter(|row| !square.rows.contains(row));
        let own = square.columns.iter().map(|column| k + column);
        Some(self.code.dependency(units.chain(own).collect()))
    }

    fn may_use_structure(&self) -> bool {
        self.options.method != Method::Exhaustive
    }

    /// Whether one minor may stand for its rotations. That is still a check of every case, so it is
    /// allowed under [`Method::Exhaustive`] too.
    fn may_use_orbits(&self) -> bool {
        let (rows, columns) = self.block().dim();
        !self.options.ignore_symmetry
            && (SMALLEST_CIRCULANT..=necklace::MAX_LENGTH).contains(&rows)
            && columns >= rows
            && is_circulant::<F>(self.block())
    }

    /// Whether no `level.strength` links tell anything about any `level.level` sources.
    pub(super) fn level(&self, level: BlockLevel) -> Part<F::Element> {
        let (k, n) = (self.code.sources(), self.code.relays());
        // More links than the rank add nothing, and any leak is within a full-rank set.
        let (links, hidden) = (level.strength.min(self.rank()), level.level.min(k));
        let level = BlockLevel {
            strength: links,
            level: hidden,
        };
        if let Some(verdict) = self.level_by_shortcut(level) {
            return verdict.into();
        }
        let name = format!("level {level}");
        let sweep = self.sweep(&name, choose(k, hidden) * choose(n, links));
        if cost::by_minors(k, n, level) <= cost::by_links(k, n, level) {
            self.walk(&sweep, plain_strata(self.sets_of(links)), links, hidden)
        } else {
            self.tap_each_set(&sweep, links, hidden)
        }
    }

    /// The verdict on a level within the rank and the sources, if it needs no sweep.
    fn level_by_shortcut(&self, level: BlockLevel) -> Option<CodeVerdict<F::Element>> {
        let by_structure = Verdict::Holds(CodeProof::Structure);
        if level.is_vacuous() {
            return Some(by_structure);
        }
        if let Some(flaw) = self.evident_leak(level).or_else(|| self.forced_leak(level)) {
            return Some(Verdict::Fails(flaw));
        }
        if !self.may_use_structure() {
            return None;
        }
        // With dependent rows, as many links as the rank are all that there is to tap.
        if level.level == 1 && level.strength == self.rank() {
            let all = Span::new(&self.code, self.echelon.pivots.clone());
            let exposed = all.exposed().into_iter().next();
            return Some(exposed.map_or(by_structure, Verdict::Fails));
        }
        self.is_cauchy_without(level.level).then_some(by_structure)
    }

    /// A leak that shows in the zeros of the matrix, which takes polynomial time to find: from the
    /// relay that hears least, or from relays that hear too few sources between them.
    pub(super) fn evident_leak(&self, level: BlockLevel) -> Option<Flaw<F::Element>> {
        let leak_from = |relays: Vec<usize>| {
            let flaw = Span::new(&self.code, relays).lightest_row()?;
            let fits = flaw.relays.len() <= level.strength && flaw.sources.len() <= level.level;
            fits.then_some(flaw)
        };
        let heard = |relay: &usize| weight::<F>(self.code.matrix.column(*relay));
        let hearing = (0..self.code.relays()).filter(|relay| heard(relay) > 0);
        if let Some(flaw) = leak_from(vec![hearing.min_by_key(heard)?]) {
            return Some(flaw);
        }
        let weak_bottleneck = matchings::bottlenecks(&self.code.support()).weak;
        leak_from(weak_bottleneck?.relays)
    }

    /// The leak from any independent links, if the level is more than k sources allow.
    fn forced_leak(&self, level: BlockLevel) -> Option<Flaw<F::Element>> {
        if level.is_possible(self.code.sources()) {
            return None;
        }
        let independent = self.echelon.pivots[..level.strength].to_vec();
        Span::new(&self.code, independent).lightest_row()
    }

    /// Whether the matrix is generalised Reed-Solomon whichever `hidden` rows are left out. What is
    /// left is then MDS, so the links keep their rank without those rows, and tell nothing of them.
    fn is_cauchy_without(&self, hidden: usize) -> bool {
        let (field, k) = (self.code.field, self.code.sources());
        // So is every choice of rows, if the whole matrix has Cauchy's form.
        if is_cauchy(field, self.code.matrix) {
            return true;
        }
        let is_reed_solomon = |shown: Vec<usize>| {
            let rows = self.code.matrix.select(Axis(0), &shown);
            let echelon = elimination::echelon(field, rows.view());
            let block = echelon.rows.select(Axis(1), &echelon.free_columns());
            echelon.pivots.len() == shown.len() && is_cauchy(field, block.view())
        };
        // Each choice takes an elimination, and a shortcut must stay polynomial.
        let has_few_choices = choose(k, hidden) <= k as f64;
        let mut choices = (0..k).combinations(k - hidden);
        has_few_choices && choices.all(|shown| is_reed_solomon(shown) && !self.budget.is_spent())
    }

    fn sets_of(&self, size: usize) -> Shape {
        Shape {
            take: size,
            skip: self.code.relays() - size,
        }
    }

    fn sweep<'b>(&'b self, name: &'b str, total: f64) -> Sweep<'b> {
        Sweep {
            name,
            total,
            by_orbits: false,
            share: self.share,
            budget: self.budget,
        }
    }

    /// For each group of `hidden` rows, screens the sets of `size` columns in `strata`.
    fn walk(
        &self,
        sweep: &Sweep,
        strata: Vec<Stratum>,
        size: usize,
        hidden: usize,
    ) -> Part<F::Element> {
        let code = Generator::new(self.code.field, self.code.matrix.view());
        let new_worker = || {
            let mut walker = Walker::new(&code, size, hidden, self.budget);
            move |chunk| walker.check(chunk)
        };
        sweep.run(Chunks::new(strata, hidden, code.sources()), new_worker)
    }

    /// For each set of `links`, searches for a combination of at most `hidden` sources.
    fn tap_each_set(&self, sweep: &Sweep, links: usize, hidden: usize) -> Part<F::Element> {
        // One search covers every group, so both methods report the same number of cases.
        let groups = choose(self.code.sources(), hidden) as u64;
        let tap = |relays| match Span::new(&self.code, relays).leak_of(hidden, self.budget)? {
            Some(flaw) => Err(Stop::Flawed(flaw)),
            None => Ok(Cases {
                computed: groups,
                covered: groups,
            }),
        };
        sweep.run((0..self.code.relays()).combinations(links), || tap)
    }
}
