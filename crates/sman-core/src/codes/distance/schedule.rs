//! What the finished rounds prove, and which round to run next.
//!
//! Once all combinations of up to w rows of an information set have been searched, a light
//! codeword not yet seen has at least w + 1 nonzero entries in that set. At most k - f of those
//! lie outside its f fresh columns, and the fresh columns of different sets are disjoint. So the
//! sum of w + 1 - (k - f) over the sets is a lower bound. The costs here are estimates: they
//! decide how long the search takes, and never what it proves.

use super::{columns, packed::Packing, sums, zeros};

/// No round with more rows than this can be reached: 2^40 sets of rows come before it.
pub(super) const MOST_ROWS: usize = 40;
/// Searching all of one set proves little until it ends. So it is begun only if it costs at most
/// this many times what has been spent.
const WHOLE_SET_FACTOR: f64 = 8.0;
/// The columns give no codeword until they give the lightest. So a round on rows, which may
/// lower the upper bound, goes first if it is this many times cheaper.
const ROWS_FIRST_FACTOR: f64 = 16.0;

/// The sizes and properties of a code that the schedule depends on.
pub(super) struct Shape {
    pub rank: usize,
    pub spare: usize,
    pub packing: Option<Packing>,
    /// It divides every weight.
    pub divisor: usize,
    pub is_cyclic: bool,
    /// The fresh columns of each information set.
    pub fresh: Vec<usize>,
}

/// A round to run: on so many rows of one information set, or on so many columns.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Sums {
        set: usize,
        rows: usize,
        packing: Packing,
    },
    Zeros {
        set: usize,
        rows: usize,
    },
    Columns {
        size: usize,
    },
}

/// The rounds so far, and the prices of those to come.
pub(super) struct Schedule {
    shape: Shape,
    /// For each set, the most rows whose combinations have been searched.
    searched: Vec<usize>,
    /// The cost of the steps handed out.
    spent: f64,
    /// The cost of all rounds on one set with up to so many rows, when `heaviest` is sought.
    total_costs: Vec<f64>,
    heaviest: usize,
}

/// A way to reach a bound with rounds on information sets.
struct Route {
    /// The set on which it starts.
    first_set: usize,
    cost: f64,
}

impl Schedule {
    pub(super) fn new(shape: Shape) -> Self {
        Self {
            searched: vec![0; shape.fresh.len()],
            shape,
            spent: 0.0,
            total_costs: Vec::new(),
            heaviest: 0,
        }
    }

    /// Records that the next round on this set has been run to its end.
    pub(super) fn finish_round(&mut self, set: usize) {
        self.searched[set] += 1;
    }

    /// The least weight of a light codeword that the rounds on information sets have not met.
    pub(super) fn bound(&self) -> usize {
        self.bound_after(&self.searched)
    }

    fn bound_after(&self, searched: &[usize]) -> usize {
        let Shape { rank, spare, .. } = self.shape;
        let length = rank + spare;
        let bound = if searched.contains(&rank) {
            // Every codeword has been met.
            length + 1
        } else if self.shape.is_cyclic {
            // Each of the n shifts of the set holds w + 1 entries, and each entry is in k shifts.
            ((searched[0] + 1) * length).div_ceil(rank)
        } else {
            let each_set = searched.iter().zip(&self.shape.fresh);
            let shares = each_set.map(|(rows, fresh)| (rows + 1).saturating_sub(rank - fresh));
            shares.sum()
        };
        bound.next_multiple_of(self.shape.divisor)
    }

    /// The next round, and its cost in nanoseconds, while the bounds are apart.
    pub(super) fn next(&mut self, lower: usize, upper: usize) -> (Step, f64) {
        self.price_rounds(upper - self.shape.divisor);
        let (step, cost) = self.cheapest(lower, upper);
        self.spent += cost;
        (step, cost)
    }

    /// Chooses among a round on the columns, a step towards searching all of the first set, and
    /// the cheapest step towards the next bound.
    fn cheapest(&self, lower: usize, upper: usize) -> (Step, f64) {
        let Shape { rank, spare, .. } = self.shape;
        let on_set = |set: usize| self.round(set, self.searched[set] + 1);
        let route = self.route_to(lower + 1);
        let whole_set = self.cost_between(self.searched[0], rank);

        // A round on t columns needs any t - 1 to be independent, which the lower bound says.
        if lower >= 2 {
            let cost = columns::cost(rank + spare, spare, lower);
            if cost < route.cost.min(whole_set) {
                let (on_rows, cost_on_rows) = on_set(0);
                if cost_on_rows * ROWS_FIRST_FACTOR <= cost {
                    return (on_rows, cost_on_rows);
                }
                return (Step::Columns { size: lower }, cost);
            }
        }
        let is_within_reach = whole_set <= WHOLE_SET_FACTOR * (self.spent + route.cost);
        if is_within_reach && whole_set <= self.route_to(upper).cost {
            return on_set(0);
        }
        on_set(route.first_set)
    }

    /// Raises the bound to `target`, each time on the set where one more costs least.
    fn route_to(&self, target: usize) -> Route {
        let mut searched = self.searched.clone();
        let mut first_set = None;
        let mut cost: f64 = 0.0;
        while self.bound_after(&searched) < target && cost.is_finite() {
            // A set adds nothing until its rounds outnumber the columns that it shares.
            let goal =
                |set: usize| (searched[set] + 1).max(self.shape.rank - self.shape.fresh[set]);
            let price = |set: usize| self.cost_between(searched[set], goal(set));
            let sets = 0..searched.len();
            let cheapest = sets.min_by(|&a, &b| price(a).total_cmp(&price(b)));
            let set = cheapest.expect("there is a set");
            cost += price(set);
            searched[set] = goal(set);
            first_set.get_or_insert(set);
        }
        Route {
            first_set: first_set.unwrap_or(0),
            cost,
        }
    }

    /// Works the costs out again, if a lighter codeword has made the rounds cheaper.
    fn price_rounds(&mut self, heaviest: usize) {
        if heaviest == self.heaviest {
            return;
        }
        self.heaviest = heaviest;
        self.total_costs = vec![0.0];
        for rows in 1..=self.shape.rank.min(MOST_ROWS) {
            let (_, cost) = self.round(0, rows);
            self.total_costs.push(self.total_costs[rows - 1] + cost);
        }
    }

    /// The cost of the rounds with more than `from` rows, and up to `to`.
    fn cost_between(&self, from: usize, to: usize) -> f64 {
        match self.total_costs.get(to) {
            Some(total) if total.is_finite() => total - self.total_costs[from],
            _ => f64::INFINITY,
        }
    }

    /// The cheaper way to search the combinations of so many rows.
    fn round(&self, set: usize, rows: usize) -> (Step, f64) {
        let Shape { rank, spare, .. } = self.shape;
        let by_zeros = zeros::cost(rank, spare, rows, self.heaviest);
        if let Some(packing) = self.shape.packing
            && let Some(by_sums) = sums::cost(&packing, rank, spare, rows)
            && by_sums < by_zeros
        {
            return (Step::Sums { set, rows, packing }, by_sums);
        }
        (Step::Zeros { set, rows }, by_zeros)
    }
}
