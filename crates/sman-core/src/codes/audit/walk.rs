//! Checking the sets of columns in one chunk.
//!
//! Leave out the hidden rows. A set of columns that is then independent is good, and the vector
//! screen shows that for whole units at once. A unit that it flags is looked at again exactly, since
//! columns that were dependent with all rows leak nothing.

use gf::{Field, Kernel, MinorScreen, Subfield, matrix};
use ndarray::{Array2, ArrayView3, Axis};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{
    Flaw,
    minor::Minor,
    plan::{Chunk, Stratum},
    sweep::Outcome,
};
use crate::{base::budget::Budget, codes::draw::random_element, model::code::Code};

/// How many of the last minors on a path stay in memory. Earlier ones are seldom needed again.
const KEPT_MINORS: usize = 16;

/// Checks sets of `taken` columns: for independence if no row is hidden, else for a leak.
pub(super) struct Walker<'a> {
    code: &'a Code,
    taken: usize,
    budget: &'a Budget,
    /// Where the screen computes: the code's field, or a larger one that makes false alarms rare.
    field: Field,
    embedding: Option<Subfield>,
    screen: MinorScreen,
    hidden: Option<Vec<usize>>,
    /// `None` if the last columns are dependent.
    root: Option<Minor>,
    /// The columns taken on the last path, each with the minor that it left.
    path: Vec<(usize, Option<Minor>)>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(code: &'a Code, taken: usize, hidden: usize, budget: &'a Budget) -> Self {
        let larger = Field::binary(32)
            .ok()
            .filter(|_| taken + hidden < code.sources());
        let embedded =
            larger.and_then(|larger| Some((Subfield::new(code.field(), &larger).ok()?, larger)));
        let (embedding, field) = embedded
            .map_or((None, code.field().clone()), |(embedding, field)| {
                (Some(embedding), field)
            });
        let screen = MinorScreen::new(Kernel::active(), &field);
        Self {
            code,
            taken,
            budget,
            field,
            embedding,
            screen,
            hidden: None,
            root: None,
            path: Vec::new(),
        }
    }

    pub(super) fn check(&mut self, chunk: &Chunk) -> Outcome {
        if self.hidden.as_ref() != Some(&chunk.hidden) {
            self.hide(&chunk.hidden);
        }
        let Stratum {
            shape: (rows, columns),
            ..
        } = chunk.stratum;
        let mut entries = Vec::with_capacity(chunk.units * rows * columns);
        let mut suspects: Vec<Option<Vec<usize>>> = Vec::with_capacity(chunk.units);
        for path in chunk.paths() {
            let descent = self
                .descend(&path)
                .map(|minor| minor.write_skipping(minor.columns - columns, &mut entries));
            suspects.push(descent.err());
            entries.resize(suspects.len() * rows * columns, 0);
        }
        let units = ArrayView3::from_shape((chunk.units, rows, columns), &entries)
            .expect("one block for each unit");
        let flagged = self.screen.singular(units);
        if !flagged.is_empty() || suspects.iter().any(Option::is_some) {
            for (unit, (path, suspect)) in chunk.paths().zip(suspects).enumerate() {
                let suspect = suspect.or_else(|| {
                    flagged.binary_search(&unit).ok()?;
                    let minor = Minor {
                        rows,
                        columns,
                        entries: units.index_axis(Axis(0), unit).iter().copied().collect(),
                    };
                    let rest = minor
                        .dependent_columns(&self.field, &mut self.screen)
                        .expect("the screen saw a zero");
                    Some(
                        path.iter()
                            .copied()
                            .chain(rest.iter().map(|column| chunk.stratum.decided + column))
                            .collect(),
                    )
                });
                if let Some(outcome) =
                    suspect.and_then(|suspect| self.examine(chunk, path, suspect))
                {
                    return outcome;
                }
            }
        }
        Outcome::Clean(chunk.units as u64 * chunk.stratum.sets_per_unit())
    }

    /// Rows beyond `taken` are mixed into the others at random: columns that are independent
    /// afterwards were so before.
    fn hide(&mut self, hidden: &[usize]) {
        let mut shown = self.shown_rows(hidden);
        if let Some(embedding) = &self.embedding {
            shown.mapv_inplace(|entry| embedding.embed(entry));
        }
        if shown.nrows() > self.taken {
            let mut rng = ChaCha8Rng::seed_from_u64(0);
            let mixer = Array2::from_shape_simple_fn((self.taken, shown.nrows()), || {
                random_element(&self.field, &mut rng)
            });
            shown = matrix::product(&self.field, mixer.view(), shown.view());
        }
        self.root = Minor::new(&self.field, shown.view()).filter(|root| root.rows == self.taken);
        self.hidden = Some(hidden.to_vec());
        self.path.clear();
    }

    fn shown_rows(&self, hidden: &[usize]) -> Array2<u64> {
        let shown: Vec<usize> = (0..self.code.sources())
            .filter(|source| !hidden.contains(source))
            .collect();
        self.code.matrix().select(Axis(0), &shown)
    }

    /// The minor left by taking `columns`, or else a dependent set met on the way.
    fn descend(&mut self, columns: &[usize]) -> Result<&Minor, Vec<usize>> {
        let n = self.code.relays();
        let ending_in_identity = |begun: &[usize]| {
            begun
                .iter()
                .copied()
                .chain(n + begun.len() - self.taken..n)
                .collect()
        };
        let Some(root) = &self.root else {
            return Err(ending_in_identity(&[]));
        };
        let shared = self
            .path
            .iter()
            .zip(columns)
            .take_while(|(step, column)| step.0 == **column)
            .count();
        self.path.truncate(shared);
        if self.path.last().is_some_and(|(_, minor)| minor.is_none()) {
            self.path.clear();
        }
        for depth in self.path.len()..columns.len() {
            let parent = self
                .path
                .last()
                .and_then(|(_, minor)| minor.as_ref())
                .unwrap_or(root);
            let first = n - parent.rows - parent.columns;
            let minor = parent
                .take(&self.field, columns[depth] - first)
                .ok_or_else(|| ending_in_identity(&columns[..=depth]))?;
            self.path.push((columns[depth], Some(minor)));
            if let Some(old) = depth.checked_sub(KEPT_MINORS) {
                self.path[old].1 = None;
            }
        }
        Ok(self
            .path
            .last()
            .and_then(|(_, minor)| minor.as_ref())
            .unwrap_or(root))
    }

    /// Tries the set that raised the alarm, and then every set of the unit. `None` if all are good.
    fn examine(&self, chunk: &Chunk, path: Vec<usize>, suspect: Vec<usize>) -> Option<Outcome> {
        if chunk.hidden.is_empty() {
            return Some(Outcome::Flawed(
                Flaw::dependency(self.code, suspect).expect("dependent columns"),
            ));
        }
        if let Some(flaw) = Flaw::leak(self.code, suspect, &chunk.hidden) {
            return Some(Outcome::Flawed(flaw));
        }
        self.search_unit(&chunk.hidden, &path, chunk.stratum.decided)
    }

    /// Depth first over the unit's sets, reducing each new column by those before it.
    fn search_unit(&self, hidden: &[usize], path: &[usize], decided: usize) -> Option<Outcome> {
        let (field, n, matrix) = (self.code.field(), self.code.relays(), self.code.matrix());
        let mut chosen: Vec<usize> = Vec::new();
        // For each chosen column: a shown row, and the column reduced to have 1 there.
        let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
        let mut candidate = path.first().copied().unwrap_or(decided);
        for step in 0u64.. {
            if step.is_multiple_of(64) && self.budget.is_spent() {
                break;
            }
            if chosen.len() == self.taken || candidate + self.taken - chosen.len() > n {
                candidate = chosen.pop().filter(|_| chosen.len() >= path.len())? + 1;
                basis.pop();
                continue;
            }
            let mut column = matrix.column(candidate).to_vec();
            for (row, reduced) in &basis {
                let factor = field.neg(column[*row]);
                field.add_scaled(&mut column, factor, reduced);
            }
            if let Some(row) =
                (0..column.len()).find(|row| column[*row] != 0 && !hidden.contains(row))
            {
                let factor = field.inv(column[row]).expect("a nonzero entry");
                field.scale(&mut column, factor);
                basis.push((row, column));
                chosen.push(candidate);
                candidate = path
                    .get(chosen.len())
                    .copied()
                    .unwrap_or(decided.max(candidate + 1));
            } else if column.iter().any(|&entry| entry != 0) {
                chosen.push(candidate);
                return Flaw::leak(self.code, chosen, hidden).map(Outcome::Flawed);
            } else if chosen.len() < path.len() {
                return None;
            } else {
                candidate += 1;
            }
        }
        Some(Outcome::OutOfTime)
    }
}
