//! Checking the sets of columns in one chunk, at about two multiplications each.
//!
//! Leave out the hidden rows. A set of columns that is then independent is good, and the vector
//! screen shows that for whole units at once. A unit that it flags is looked at again exactly,
//! since columns that were dependent with all rows leak nothing.

use gf::{Arithmetic, Kernel, MinorScreen, elimination};
use ndarray::{Array2, ArrayView2, ArrayView3, Axis};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    chunks::{Chunk, Unit},
    descent::{Dependent, Descent},
    generator::Generator,
    minor::Minor,
    sweep::{Cases, JobResult, Stop},
    unit_search::leak_in_unit,
};
use crate::base::budget::Budget;

/// Checks sets of `size` columns: for independence if no row is hidden, else for a leak.
pub(super) struct Walker<'a, F: Arithmetic> {
    code: &'a Generator<'a, F>,
    size: usize,
    budget: &'a Budget,
    /// Where the screen computes: the code's field, or a larger one that makes false alarms rare.
    field: F,
    /// The code's matrix, in that field.
    matrix: Array2<F::Element>,
    screen: MinorScreen<F::Element>,
    /// The rows that the last chunk left out, and the descent through the others.
    last: Option<(Vec<usize>, Descent<F>)>,
}

impl<'a, F: Arithmetic> Walker<'a, F> {
    /// A walker for chunks that leave out `hidden` rows.
    pub(super) fn new(
        code: &'a Generator<'a, F>,
        size: usize,
        hidden: usize,
        budget: &'a Budget,
    ) -> Self {
        let mut matrix = code.matrix.as_standard_layout().into_owned();
        let mixes_rows = size + hidden < code.sources();
        let field = if mixes_rows {
            let entries = matrix.as_slice_mut().expect("a standard layout");
            code.field.enlarge(entries)
        } else {
            code.field.clone()
        };
        Self {
            code,
            size,
            budget,
            screen: field.screen(Kernel::active()),
            field,
            matrix,
            last: None,
        }
    }

    /// Checks one vector of units at a time, so that a slow field too keeps to the budget.
    pub(super) fn check(&mut self, chunk: Chunk) -> JobResult<F::Element> {
        let mut descent = match self.last.take() {
            Some((hidden, descent)) if hidden == chunk.hidden => descent,
            _ => Descent::new(&self.field, self.shown_rows(&chunk.hidden).view()),
        };
        let (mut unit, mut left) = (chunk.first, chunk.units);
        let (sets, mut covered_units) = (unit.shape().sets() as u64, 0);
        while left > 0 {
            if left < chunk.units {
                self.budget.check()?;
            }
            let count = left.min(self.screen.lanes());
            let batch = Batch::gather(&self.field, &mut descent, &mut unit, count);
            covered_units += batch.covered_units;
            self.check_batch(batch, &chunk.hidden)?;
            left -= count;
        }
        self.last = Some((chunk.hidden, descent));
        Ok(Cases {
            computed: sets * chunk.units as u64,
            covered: sets * covered_units,
        })
    }

    /// Screens the units together, and then examines in order those that raised an alarm.
    fn check_batch(&mut self, batch: Batch<F>, hidden: &[usize]) -> Result<(), Stop<F::Element>> {
        let (mut unit, count) = (batch.first, batch.met_on_path.len());
        let shape = (count, unit.shape().take, unit.shape().skip);
        let blocks = ArrayView3::from_shape(shape, &batch.blocks).expect("a block for each unit");
        let flagged = self.screen.singular(blocks);
        if flagged.is_empty() && batch.met_on_path.iter().all(Option::is_none) {
            return Ok(());
        }
        for (index, met) in batch.met_on_path.into_iter().enumerate() {
            if let Some(dependent) = met {
                self.examine(&unit, dependent, hidden)?;
            } else if flagged.contains(&index) {
                let dependent = self.locate(&unit, blocks.index_axis(Axis(0), index));
                self.examine(&unit, dependent, hidden)?;
            }
            unit.advance();
        }
        Ok(())
    }

    /// The rows that are not hidden, as many as a set has columns. More than that are mixed at
    /// random: columns that are independent afterwards were so before.
    fn shown_rows(&self, hidden: &[usize]) -> Array2<F::Element> {
        let shown = self.matrix.select(Axis(0), &self.code.shown(hidden));
        if shown.nrows() == self.size {
            return shown;
        }
        let mixer = fixed_random_matrix(&self.field, (self.size, shown.nrows()));
        elimination::product(&self.field, mixer.view(), shown.view())
    }

    /// The set of `unit` for which the screen flagged its block.
    fn locate(&mut self, unit: &Unit, block: ArrayView2<F::Element>) -> Dependent {
        let first_undecided = self.code.relays() - block.nrows() - block.ncols();
        let rest = Minor::of_block(block).dependent_columns(&self.field, &mut self.screen);
        let rest = rest.expect("the screen saw a zero");
        let mut columns = unit.path();
        columns.extend(rest.iter().map(|column| first_undecided + column));
        Dependent(columns)
    }

    /// Tries the set that raised the alarm, and then every set of the unit. With no row hidden, a
    /// dependent set is the flaw itself.
    fn examine(
        &self,
        unit: &Unit,
        Dependent(suspect): Dependent,
        hidden: &[usize],
    ) -> Result<(), Stop<F::Element>> {
        if hidden.is_empty() {
            return Err(Stop::Flawed(self.code.dependency(suspect)));
        }
        if let Some(flaw) = self.code.leak(suspect, hidden) {
            return Err(Stop::Flawed(flaw));
        }
        match leak_in_unit(self.code, unit, hidden, self.budget)? {
            Some(flaw) => Err(Stop::Flawed(flaw)),
            None => Ok(()),
        }
    }
}

/// Consecutive units, ready for the screen.
struct Batch<F: Arithmetic> {
    first: Unit,
    /// The block of each unit, whose minors are its sets. Zeros if its path met a dependent set.
    blocks: Vec<F::Element>,
    /// For each unit, a dependent set that kept its path from being followed to the end.
    met_on_path: Vec<Option<Dependent>>,
    /// The units and their rotations.
    covered_units: u64,
}

impl<F: Arithmetic> Batch<F> {
    /// Takes `count` units, and advances `unit` past them.
    fn gather(field: &F, descent: &mut Descent<F>, unit: &mut Unit, count: usize) -> Self {
        let shape = unit.shape();
        let block_size = shape.take * shape.skip;
        let mut batch = Self {
            first: unit.clone(),
            blocks: Vec::with_capacity(count * block_size),
            met_on_path: Vec::with_capacity(count),
            covered_units: 0,
        };
        for filled in 1..=count {
            let descended = descent.follow(field, &unit.path());
            if let Ok(minor) = descended {
                minor.write_skipping(minor.columns - shape.skip, &mut batch.blocks);
            }
            batch.blocks.resize(filled * block_size, F::ZERO);
            batch.met_on_path.push(descended.err());
            batch.covered_units += unit.orbit_size();
            unit.advance();
        }
        batch
    }
}

/// Entries that are uniform among the elements below 2^64, and the same on every thread.
fn fixed_random_matrix<F: Arithmetic>(field: &F, shape: (usize, usize)) -> Array2<F::Element> {
    let size = field.size().to_u64();
    let bound = size.and_then(u64::checked_next_power_of_two);
    let mask = bound.map_or(u64::MAX, |bound| bound - 1);
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    Array2::from_shape_simple_fn(shape, || {
        loop {
            if let Some(element) = field.element(&(rng.next_u64() & mask).into()) {
                return element;
            }
        }
    })
}
