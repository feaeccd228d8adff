//! The search itself: first what can be seen at once, then rounds until the bounds meet.
//!
//! Each round looks only for a codeword lighter than the lightest so far. So a lucky find makes the
//! later rounds cheaper, and the bounds are true whenever time runs out.

use gf::{Arithmetic, FieldJob, Natural};
use ndarray::ArrayView2;

use super::{
    columns::Columns,
    information::{Chooser, InformationSet},
    packed::Packing,
    result::{Distance, DistanceProof, MdsFact},
    round::{Cursor, Round},
    schedule::{MOST_ROWS, Schedule, Shape, Step},
    structure::{divisor, is_cyclic, weight},
    sums::Sums,
    zeros::Zeros,
};
use crate::{
    base::budget::{Budget, OutOfTime},
    model::any_code::AnyCode,
};

/// A question, waiting for the arithmetic of its field.
pub(super) struct Job<'a> {
    pub code: &'a AnyCode,
    pub known: MdsFact<'a>,
    pub budget: &'a Budget,
}

impl FieldJob for Job<'_> {
    type Output = Distance;

    fn run<F: Arithmetic>(self, field: &F) -> Distance {
        let generator = self.code.entries_in(field);
        let (rows, length) = generator.dim();
        let in_order: Vec<usize> = (0..length).collect();
        let first = InformationSet::new(field, generator.view(), &in_order);
        let rank = first.rank();

        let mut search = Search::new(field, &first, self.budget);
        match self.known {
            // A lighter row would refute the claim.
            MdsFact::Proved if rank == rows && search.upper == first.spare() + 1 => {
                search.raise(search.upper, DistanceProof::Mds);
            }
            MdsFact::Dependent(columns) => {
                if let Some(codeword) = first.solve(field, &first.vanishing_on(columns)) {
                    search.offer(codeword);
                }
            }
            _ => {}
        }
        if !search.is_settled() {
            // Out of time, the bounds so far are the answer.
            let _ = search.run_rounds(generator.view(), first);
        }
        Distance {
            lower: search.lower,
            upper: search.upper,
            codeword: search.lightest_in_numbers(),
            proof: search.proof,
            divisor: search.divisor,
            rank,
            rows,
        }
    }
}

/// The bounds so far.
struct Search<'a, F: Arithmetic> {
    field: &'a F,
    budget: &'a Budget,
    divisor: usize,
    lower: usize,
    proof: DistanceProof,
    upper: usize,
    lightest: Vec<F::Element>,
}

impl<'a, F: Arithmetic> Search<'a, F> {
    /// Starts from the lightest row, or from the zero word if there is no other.
    fn new(field: &'a F, set: &InformationSet<F>, budget: &'a Budget) -> Self {
        let lightest_row = (0..set.rank()).min_by_key(|&row| weight::<F>(set.row(row)));
        let lightest = set.combine(field, lightest_row.as_slice(), &[field.one()]);
        let upper = weight::<F>(&lightest);
        let divisor = if upper > 0 { divisor(field, set) } else { 1 };
        Self {
            field,
            budget,
            divisor,
            lower: divisor.min(upper),
            proof: DistanceProof::Trivial,
            upper,
            lightest,
        }
    }

    fn is_settled(&self) -> bool {
        self.lower == self.upper
    }

    /// Keeps a nonzero codeword, if it is the lightest so far.
    fn offer(&mut self, codeword: Vec<F::Element>) {
        let weight = weight::<F>(&codeword);
        if weight < self.upper {
            self.upper = weight;
            self.lightest = codeword;
        }
    }

    /// Records that any codeword lighter than the lightest so far weighs at least `bound`.
    fn raise(&mut self, bound: usize, proof: DistanceProof) {
        let bound = bound.min(self.upper);
        if bound > self.lower {
            self.lower = bound;
            self.proof = proof;
        }
    }

    fn run_rounds(
        &mut self,
        generator: ArrayView2<F::Element>,
        first: InformationSet<F>,
    ) -> Result<(), OutOfTime> {
        let (rank, spare) = (first.rank(), first.spare());
        // The first k columns of a cyclic code are an information set, and so is each shift.
        let is_cyclic = is_cyclic(self.field, &first);
        let (sets, proof) = if is_cyclic {
            (vec![first], DistanceProof::Cyclic)
        } else {
            (
                self.choose_sets(generator, first),
                DistanceProof::InformationSets,
            )
        };
        let mut schedule = Schedule::new(Shape {
            rank,
            spare,
            packing: Packing::new(self.field, spare),
            divisor: self.divisor,
            is_cyclic,
            fresh: sets.iter().map(|set| set.fresh).collect(),
        });
        self.raise(schedule.bound(), proof);
        while !self.is_settled() {
            let (step, cost) = schedule.next(self.lower, self.upper);
            self.run_step(step, cost, &sets)?;
            match step {
                Step::Sums { set, .. } | Step::Zeros { set, .. } => {
                    schedule.finish_round(set);
                    self.raise(schedule.bound(), proof);
                }
                Step::Columns { size } => self.raise(size + self.divisor, DistanceProof::Columns),
            }
        }
        Ok(())
    }

    fn choose_sets(
        &self,
        generator: ArrayView2<F::Element>,
        first: InformationSet<F>,
    ) -> Vec<InformationSet<F>> {
        // No set is searched past half the distance, and one that shares more columns than that
        // would add nothing.
        let most_shared = self.upper.min(MOST_ROWS) / 2;
        let chooser = Chooser {
            field: self.field,
            generator: generator.view(),
            least_fresh: first.rank().saturating_sub(most_shared).max(1),
            budget: self.budget,
        };
        chooser.choose(first)
    }

    fn run_step(
        &mut self,
        step: Step,
        cost: f64,
        sets: &[InformationSet<F>],
    ) -> Result<(), OutOfTime> {
        let field = self.field;
        match step {
            Step::Sums { set, rows, packing } => {
                let set = &sets[set];
                self.run_round(&Sums::new(field, set, packing, rows), set, cost)
            }
            Step::Zeros { set, rows } => {
                let set = &sets[set];
                self.run_round(&Zeros { field, set, rows }, set, cost)
            }
            Step::Columns { size } => {
                self.run_round(&Columns::new(field, &sets[0], size), &sets[0], cost)
            }
        }
    }

    /// Runs a round until it holds no lighter codeword, or the bounds meet.
    fn run_round(
        &mut self,
        round: &dyn Round,
        set: &InformationSet<F>,
        cost: f64,
    ) -> Result<(), OutOfTime> {
        let mut cursor = Cursor::new(round, cost);
        while !self.is_settled() {
            // Weights are multiples of the divisor, so a lighter word is lighter by that much.
            let heaviest = self.upper - self.divisor;
            let name = format!("distance {} to {}, this round", self.lower, self.upper);
            let reached = cursor.advance(heaviest, &name, self.budget);
            if let Some(clue) = &reached.clue {
                self.offer(set.solve(self.field, clue).expect("the round saw one"));
                assert!(self.upper <= heaviest, "a clue leads to a light codeword");
            }
            if reached.is_out_of_time {
                return Err(OutOfTime);
            }
            if reached.clue.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// The lightest codeword, scaled to begin with 1.
    fn lightest_in_numbers(&self) -> Vec<Natural> {
        let mut codeword = self.lightest.clone();
        if let Some(inverse) = codeword.iter().find_map(|&entry| self.field.inv(entry)) {
            self.field.scale(&mut codeword, inverse);
        }
        let number = |entry| self.field.number(entry);
        codeword.into_iter().map(number).collect()
    }
}
