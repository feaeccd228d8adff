//! A complete search for few links that determine one source.
//!
//! Links leave a source undetermined exactly if some codeword is zero on all of them though its
//! message is not zero in that source. So links that determine it must hit every such codeword.
//! The search keeps a basis of the codewords that are zero on the links tapped so far, takes a
//! light one that involves the source, and branches on whether one of its links is tapped.
//!
//! With d spare relays a reduced basis has weights of at most d + 1, which makes at most
//! C(L + d, d) cases for L taps. In a large sparse code the rows as they are weigh less.

use std::{ops::Range, rc::Rc};

use gf::{Arithmetic, elimination};
use itertools::{EitherOrBoth, Itertools};
use ndarray::{ArrayView1, Axis, concatenate, s};

use crate::{
    base::budget::{Budget, OutOfTime},
    codes::audit::Generator,
};

/// The clock is read once in this many cases.
const CASES_BETWEEN_CHECKS: u64 = 64;

/// The nonzero entries of a vector, by rising place.
type Sparse<F> = Vec<(usize, <F as Arithmetic>::Element)>;

/// A codeword, on the links that are still open to tapping.
#[derive(Clone)]
struct Word<F: Arithmetic> {
    symbols: Sparse<F>,
    /// Its message; during a search, only the part in the source that is sought.
    message: Sparse<F>,
    /// A link on which it is the only word that is not zero.
    pivot: Option<usize>,
}

/// The basis from which each search starts.
pub(super) struct Basis<'a, F: Arithmetic> {
    field: &'a F,
    words: Vec<Word<F>>,
    /// Whether every word is kept with a pivot, and not only the one that is branched on.
    is_reduced: bool,
}

/// How a search ended.
pub(super) enum Searched {
    /// These links determine the source.
    Found(Vec<usize>),
    /// None do, as this many cases show.
    Safe(u64),
}

/// A case of the search: some links are tapped, and some are spared.
#[derive(Clone)]
struct Node<F: Arithmetic> {
    /// Shared with other nodes until they change.
    words: Vec<Rc<Word<F>>>,
    tapped: Vec<usize>,
}

impl<F: Arithmetic> Node<F> {
    /// The index of the lightest word that involves the source. Without one it is determined.
    fn lightest_involved(&self) -> Option<usize> {
        let indices = 0..self.words.len();
        let involved = indices.filter(|&index| !self.words[index].message.is_empty());
        involved.min_by_key(|&index| self.words[index].symbols.len())
    }

    /// The case in which `link`, the pivot of this word, is tapped: the word is ruled out.
    fn tapping(&self, word: usize, link: usize) -> Self {
        let mut node = self.clone();
        node.words.swap_remove(word);
        node.tapped.push(link);
        node
    }

    /// The case in which it is not: the word must be hit on another link.
    fn sparing(mut self, word: usize, link: usize) -> Self {
        let word = Rc::make_mut(&mut self.words[word]);
        word.symbols.retain(|&(other, _)| other != link);
        word.pivot = None;
        self
    }
}

impl<'a, F: Arithmetic> Basis<'a, F> {
    pub(super) fn new(code: &Generator<'a, F>) -> Self {
        let (field, matrix) = (code.field, code.matrix);
        let is_nonzero = |line: &ArrayView1<F::Element>| line.iter().any(|&entry| entry != F::ZERO);
        let rows = matrix.rows().into_iter().filter(is_nonzero).count();
        let columns = matrix.columns().into_iter().filter(is_nonzero).count();
        let spare = columns.saturating_sub(rows);
        let entries = matrix.iter().filter(|&&entry| entry != F::ZERO).count();
        // Reduced rows weigh about `spare` each, which pays unless the rows weigh far less now.
        let is_reduced = spare * rows <= 2 * entries;
        let words = if is_reduced {
            reduced_words(code)
        } else {
            plain_words(code)
        };
        Self {
            field,
            words,
            is_reduced,
        }
    }

    /// Looks for at most `taps` links that determine these rows.
    pub(super) fn search(
        &self,
        rows: Range<usize>,
        taps: usize,
        budget: &Budget,
    ) -> Result<Searched, OutOfTime> {
        let mut waiting = vec![self.root(&rows)];
        let mut cases = 0u64;
        while let Some(mut node) = waiting.pop() {
            if cases.is_multiple_of(CASES_BETWEEN_CHECKS) {
                budget.check()?;
            }
            cases += 1;
            if self.is_reduced {
                self.reduce(&mut node);
            }
            let Some(lightest) = node.lightest_involved() else {
                return Ok(Searched::Found(node.tapped));
            };
            if self.is_out_of_reach(&node, &rows, taps - node.tapped.len()) {
                continue;
            }
            // A word with no open link can never be hit, so the source stays hidden here.
            let Some(link) = self.pivot(&mut node, lightest) else {
                continue;
            };
            let tapping = node.tapping(lightest, link);
            waiting.extend([node.sparing(lightest, link), tapping]);
        }
        Ok(Searched::Safe(cases))
    }

    /// The case in which nothing is tapped or spared yet.
    fn root(&self, rows: &Range<usize>) -> Node<F> {
        let narrowed = |word: &Word<F>| {
            let message = word.message.iter().filter(|(row, _)| rows.contains(row));
            Rc::new(Word {
                symbols: word.symbols.clone(),
                message: message.copied().collect(),
                pivot: word.pivot,
            })
        };
        Node {
            words: self.words.iter().map(narrowed).collect(),
            tapped: Vec::new(),
        }
    }

    /// Whether the taps left are too few. Each removes at most one dimension of what is unknown
    /// about the source, and that is the rank of the words' messages.
    fn is_out_of_reach(&self, node: &Node<F>, rows: &Range<usize>, taps_left: usize) -> bool {
        if taps_left == 0 {
            return true;
        }
        if taps_left >= rows.len() {
            return false;
        }
        let mut independent: Vec<Sparse<F>> = Vec::new();
        for word in node.words.iter().filter(|word| !word.message.is_empty()) {
            let mut message = word.message.clone();
            for other in &independent {
                let (leading_place, _) = other[0];
                if let Some(factor) = self.cancelling(&message, other, leading_place) {
                    message = self.add_scaled(&message, factor, other);
                }
            }
            if !message.is_empty() {
                independent.push(message);
            }
            if independent.len() > taps_left {
                return true;
            }
        }
        false
    }

    fn reduce(&self, node: &mut Node<F>) {
        for index in 0..node.words.len() {
            self.pivot(node, index);
        }
    }

    /// The pivot of a word, which is made if it has none. `None` if the word has no open link.
    fn pivot(&self, node: &mut Node<F>, index: usize) -> Option<usize> {
        if let Some(link) = node.words[index].pivot {
            return Some(link);
        }
        let &(link, _) = node.words[index].symbols.first()?;
        Rc::make_mut(&mut node.words[index]).pivot = Some(link);
        let chosen = Rc::clone(&node.words[index]);
        for word in &mut node.words {
            if word.pivot == Some(link) {
                continue;
            }
            let Some(factor) = self.cancelling(&word.symbols, &chosen.symbols, link) else {
                continue;
            };
            *word = Rc::new(Word {
                symbols: self.add_scaled(&word.symbols, factor, &chosen.symbols),
                message: self.add_scaled(&word.message, factor, &chosen.message),
                pivot: word.pivot,
            });
        }
        Some(link)
    }

    /// The multiple of `other` that makes `vector` zero at `place`; `None` if it is zero there.
    fn cancelling(
        &self,
        vector: &Sparse<F>,
        other: &Sparse<F>,
        place: usize,
    ) -> Option<F::Element> {
        let at = |vector: &Sparse<F>| {
            let index = vector.binary_search_by_key(&place, |entry| entry.0).ok()?;
            Some(vector[index].1)
        };
        self.field.div(self.field.neg(at(vector)?), at(other)?)
    }

    fn add_scaled(&self, vector: &Sparse<F>, factor: F::Element, other: &Sparse<F>) -> Sparse<F> {
        let mut sum = Vec::with_capacity(vector.len() + other.len());
        for pair in vector.iter().merge_join_by(other, |a, b| a.0.cmp(&b.0)) {
            let (place, value) = match pair {
                EitherOrBoth::Left(&entry) => entry,
                EitherOrBoth::Right(&(place, b)) => (place, self.field.mul(factor, b)),
                EitherOrBoth::Both(&(place, a), &(_, b)) => {
                    (place, self.field.add(a, self.field.mul(factor, b)))
                }
            };
            if value != F::ZERO {
                sum.push((place, value));
            }
        }
        sum
    }
}

/// The rows as they are.
fn plain_words<F: Arithmetic>(code: &Generator<F>) -> Vec<Word<F>> {
    let word = |row: usize| Word {
        symbols: sparse::<F>(code.matrix.row(row)),
        message: vec![(row, code.field.one())],
        pivot: None,
    };
    (0..code.sources()).map(word).collect()
}

/// The rows in reduced echelon form. An identity beside them records the message of each.
fn reduced_words<F: Arithmetic>(code: &Generator<F>) -> Vec<Word<F>> {
    let n = code.relays();
    let tracked = concatenate![
        Axis(1),
        code.matrix,
        elimination::identity(code.field, code.sources())
    ];
    let echelon = elimination::echelon(code.field, tracked.view());
    let word = |(row, &pivot): (ArrayView1<F::Element>, &usize)| Word {
        symbols: sparse::<F>(row.slice(s![..n])),
        message: sparse::<F>(row.slice(s![n..])),
        pivot: (pivot < n).then_some(pivot),
    };
    let rows = echelon.rows.outer_iter();
    rows.zip(&echelon.pivots).map(word).collect()
}

fn sparse<F: Arithmetic>(vector: ArrayView1<F::Element>) -> Sparse<F> {
    let entries = vector.iter().copied().enumerate();
    entries.filter(|&(_, entry)| entry != F::ZERO).collect()
}
