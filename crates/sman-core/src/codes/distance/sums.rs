//! A round over a small field: every combination of w rows, with the first coefficient 1.
//!
//! A combination is cut into a head and a tail of its last few rows. All tails are worked out
//! once. Their table holds the negative of each too, so the weights of head + tail are the
//! distances from the head to the table: a scan that adds nothing, on many lanes at once.

use std::ops::ControlFlow;

use gf::{Arithmetic, Kernel, Natural, NearTable};

use super::{
    information::{Clue, InformationSet},
    packed::Packing,
    round::{Flow, Round, Stop, Subsets, Task},
};
use crate::base::count::choose;

/// The most rows in a tail.
const LONGEST_TAIL: usize = 4;
/// Tails of several rows must fit in the second-level cache, and single rows in memory.
const MOST_TAIL_WORDS: f64 = 65_536.0;
const MOST_ROW_WORDS: f64 = 8e6;

/// A table of longer tails must serve this many codewords for each of its entries.
const LEAST_USES: f64 = 64.0;

/// Rough costs in nanoseconds: to pack an entry, to make a head, and to compare a word.
const PACK_COST: f64 = 6.0;
const HEAD_COST: f64 = 15.0;
const COMPARE_COST: f64 = 0.3;
/// The words that a scan compares in the time of one multiplication.
const WORDS_A_STEP: usize = 8;

/// The nanoseconds that a round takes, or `None` if its table would not fit.
pub(super) fn cost(packing: &Packing, rank: usize, spare: usize, rows: usize) -> Option<f64> {
    let multiples = combinations(packing, rank, 1);
    if rows < 2 || multiples * packing.words as f64 > MOST_ROW_WORDS {
        return None;
    }
    let scalars = (packing.field_size - 1) as f64;
    let tail = tail_length(packing, rank, rows);
    let heads = combinations(packing, rank - tail, rows - tail) / scalars;
    let codewords = combinations(packing, rank, rows) / scalars;
    let each_word = heads * HEAD_COST + codewords * COMPARE_COST;
    Some(multiples * spare as f64 * PACK_COST + each_word * packing.words as f64)
}

/// The combinations of exactly `rows` rows.
fn combinations(packing: &Packing, rank: usize, rows: usize) -> f64 {
    choose(rank, rows) * ((packing.field_size - 1) as f64).powi(rows as i32)
}

/// The longest tail whose table fits, and is small beside the round.
fn tail_length(packing: &Packing, rank: usize, rows: usize) -> usize {
    let codewords = combinations(packing, rank, rows) / (packing.field_size - 1) as f64;
    let fits = |&length: &usize| {
        let tails = combinations(packing, rank, length);
        tails * packing.words as f64 <= MOST_TAIL_WORDS && LEAST_USES * tails <= codewords
    };
    let longer = 2..rows.min(LONGEST_TAIL + 1);
    longer.take_while(fits).last().unwrap_or(1)
}

/// The nonzero multiples of each row of the redundancy, the row itself first.
struct Multiples {
    packing: Packing,
    rank: usize,
    vectors: Vec<u64>,
}

impl Multiples {
    fn new<F: Arithmetic>(field: &F, set: &InformationSet<F>, packing: Packing) -> Self {
        let mut vectors = Vec::new();
        for row in 0..set.rank() {
            for number in 1..packing.field_size as u64 {
                let factor = field.element(&Natural::from(number)).expect("an element");
                let mut multiple = set.row(row).to_vec();
                field.scale(&mut multiple, factor);
                packing.pack(field, &multiple, &mut vectors);
            }
        }
        Self {
            packing,
            rank: set.rank(),
            vectors,
        }
    }

    fn of(&self, row: usize) -> impl Iterator<Item = &[u64]> {
        let words = (self.packing.field_size - 1) * self.packing.words;
        self.vectors[row * words..][..words].chunks_exact(self.packing.words)
    }
}

/// All combinations of so many rows. Those that begin with later rows come first, so the tails
/// that can follow a head are a prefix of the table.
struct Tails {
    length: usize,
    vectors: Vec<u64>,
    /// The `length` rows of each.
    rows: Vec<usize>,
    /// For each row, how many tails use only rows after it.
    count_after: Vec<usize>,
}

impl Tails {
    fn new(multiples: &Multiples, length: usize) -> Self {
        let empty = Self {
            length: 0,
            vectors: vec![0; multiples.packing.words],
            rows: Vec::new(),
            count_after: vec![1; multiples.rank],
        };
        (0..length).fold(empty, |tails, _| tails.lengthened(multiples))
    }

    /// These tails, with each multiple of each earlier row in front.
    fn lengthened(&self, multiples: &Multiples) -> Self {
        let packing = multiples.packing;
        let mut longer = Self {
            length: self.length + 1,
            vectors: Vec::new(),
            rows: Vec::new(),
            count_after: vec![0; multiples.rank],
        };
        let mut sum = vec![0; packing.words];
        for row in (0..multiples.rank).rev() {
            longer.count_after[row] = longer.vectors.len() / packing.words;
            for multiple in multiples.of(row) {
                for tail in 0..self.count_after[row] {
                    packing.add(&mut sum, multiple, self.vector(tail, packing.words));
                    longer.vectors.extend(&sum);
                    longer.rows.push(row);
                    longer.rows.extend(self.rows(tail));
                }
            }
        }
        longer
    }

    fn vector(&self, tail: usize, words: usize) -> &[u64] {
        &self.vectors[tail * words..][..words]
    }

    fn rows(&self, tail: usize) -> &[usize] {
        &self.rows[tail * self.length..][..self.length]
    }
}

/// The round for one number of rows of one information set.
pub(super) struct Sums {
    multiples: Multiples,
    tails: Tails,
    /// The vectors of the tails again, laid out to be scanned.
    table: NearTable,
    rows: usize,
    spare: usize,
}

impl Sums {
    /// The round for combinations of `rows` rows, at least 2.
    pub(super) fn new<F: Arithmetic>(
        field: &F,
        set: &InformationSet<F>,
        packing: Packing,
        rows: usize,
    ) -> Self {
        let multiples = Multiples::new(field, set, packing);
        let tails = Tails::new(&multiples, tail_length(&packing, set.rank(), rows));
        Self {
            table: NearTable::new(
                Kernel::active(),
                &tails.vectors,
                packing.words,
                packing.planes,
            ),
            multiples,
            tails,
            rows,
            spare: set.spare(),
        }
    }

    /// Adds rows to the head. `sums` begins with the sum of those `chosen`, and has room for more.
    fn extend(
        &self,
        chosen: &mut Vec<usize>,
        sums: &mut [u64],
        most: usize,
        task: &mut Task,
    ) -> Flow {
        let packing = &self.multiples.packing;
        let (sum, later_sums) = sums.split_at_mut(packing.words);
        let is_last = chosen.len() + 1 == self.subsets().size;
        // Multiples of a codeword weigh the same.
        let factors = if chosen.is_empty() { 1 } else { usize::MAX };
        for row in task.choices(chosen) {
            chosen.push(row);
            for multiple in self.multiples.of(row).take(factors) {
                let longer = &mut later_sums[..packing.words];
                packing.add(longer, sum, multiple);
                if is_last {
                    self.try_tails(chosen, longer, most, task)?;
                } else {
                    self.extend(chosen, later_sums, most, task)?;
                }
            }
            chosen.pop();
        }
        ControlFlow::Continue(())
    }

    /// Looks for a tail that differs from the head in at most `most` places.
    fn try_tails(&self, chosen: &[usize], head: &[u64], most: usize, task: &mut Task) -> Flow {
        let packing = &self.multiples.packing;
        let count = self.tails.count_after[chosen[chosen.len() - 1]];
        let Some(tail) = self.table.first_near(head, count, most) else {
            return task.spend((count / WORDS_A_STEP + 1) * packing.words);
        };
        let vector = self.tails.vector(tail, packing.words);
        let zeros = (0..self.spare).filter(|&place| packing.agree_at(place, head, vector));
        ControlFlow::Break(Stop::Found(Clue {
            rows: [chosen, self.tails.rows(tail)].concat(),
            zeros: zeros.collect(),
        }))
    }
}

impl Round for Sums {
    fn subsets(&self) -> Subsets {
        Subsets {
            items: self.multiples.rank - self.tails.length,
            size: self.rows - self.tails.length,
        }
    }

    fn find(&self, heaviest: usize, task: &mut Task) -> Flow {
        // Each row adds a nonzero entry on the information set. The rest may lie in the redundancy.
        let Some(most) = heaviest.checked_sub(self.rows) else {
            return ControlFlow::Continue(());
        };
        let mut sums = vec![0; (self.rows + 1) * self.multiples.packing.words];
        self.extend(&mut Vec::new(), &mut sums, most, task)
    }
}
