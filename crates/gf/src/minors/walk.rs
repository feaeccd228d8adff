//! The depth-first walk over Schur complements, for any kind of lanes.
//!
//! Each entry of a matrix but those of its last row and column is a pivot in turn. The complement
//! of a pivot is written just above its matrix on one stack, and is walked before the next pivot.
//! So an r x c matrix takes O(r c min(r, c)) memory for its C(r + c, r) - 1 minors.
//!
//! The walk is a loop and not a recursion, since it must be inlined whole to get its instruction
//! set. It does not stop at a zero either: other lanes may have none, and a test would slow every
//! step.

use super::screen::{MinorScreen, Screen};
use crate::kernel::{Job, MAX_WIDTH, Simd};

/// Several elements of one field, side by side. At most [`MAX_WIDTH`].
pub(super) trait Lanes: Send + 'static {
    type Element: Copy;
    type Packed: Copy + Send;
    /// Which lanes have held a zero.
    type Marks: Copy;

    /// The lanes.
    const COUNT: usize;
    /// Whether [`Lanes::mark_zero_cross`] costs much less than [`Lanes::cross`].
    const HAS_ZERO_TEST: bool = false;

    /// The first [`Lanes::COUNT`] of `elements`, one in each lane.
    fn pack(&self, elements: &[Self::Element; MAX_WIDTH]) -> Self::Packed;
    /// a*b - c*d, times a nonzero constant.
    fn cross(
        &self,
        a: &Self::Packed,
        b: &Self::Packed,
        c: &Self::Packed,
        d: &Self::Packed,
    ) -> Self::Packed;
    /// The marks before any zero has been seen.
    fn no_marks(&self) -> Self::Marks;
    /// Adds the lanes in which `packed` is zero.
    fn mark_zeros(&self, marks: Self::Marks, packed: &Self::Packed) -> Self::Marks;
    fn is_marked(&self, marks: &Self::Marks, lane: usize) -> bool;

    /// Marks the lanes in which a*b - c*d is zero, for when its value is not needed.
    #[inline(always)]
    fn mark_zero_cross(&self, marks: Self::Marks, [a, b, c, d]: [&Self::Packed; 4]) -> Self::Marks {
        self.mark_zeros(marks, &self.cross(a, b, c, d))
    }
}

/// A screen for one kind of lanes. It keeps its memory from one batch to the next.
pub(super) struct Walker<S, L: Lanes> {
    simd: S,
    lanes: L,
    /// The matrices on the path from the root, one after another.
    stack: Vec<L::Packed>,
    /// Sized beforehand: a call that could grow it would push the marks out of their registers.
    parents: Vec<Frame>,
}

/// A matrix on the stack, and its next pivot.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// Where its entries begin, row by row.
    start: usize,
    rows: usize,
    columns: usize,
    row: usize,
    column: usize,
}

impl<S: Simd, L: Lanes> Walker<S, L> {
    pub(super) fn screen(simd: S, lanes: L) -> MinorScreen<L::Element> {
        MinorScreen(Box::new(Self {
            simd,
            lanes,
            stack: Vec::new(),
            parents: Vec::new(),
        }))
    }

    /// Marks the lanes in which the matrix at the bottom of the stack has a zero minor. Past a
    /// zero pivot a lane holds nonsense, but it is marked already.
    #[inline(always)]
    fn walk(&mut self, rows: usize, columns: usize) -> L::Marks {
        let lanes = &self.lanes;
        let mut marks = lanes.no_marks();
        for entry in &self.stack[..rows * columns] {
            marks = lanes.mark_zeros(marks, entry);
        }
        if rows == 1 || columns == 1 {
            return marks;
        }
        let mut depth = 0;
        let mut frame = Frame {
            start: 0,
            rows,
            columns,
            row: 0,
            column: 0,
        };
        loop {
            let Frame {
                start,
                rows,
                columns,
                row,
                column,
            } = frame;
            let (matrix, free) = self.stack[start..].split_at_mut(rows * columns);
            let (height, width) = (rows - 1 - row, columns - 1 - column);
            let pivot_at = row * columns + column;
            let (pivot, top) = (matrix[pivot_at], &matrix[pivot_at + 1..][..width]);
            // A complement of one row or one column has no minors but its entries.
            if L::HAS_ZERO_TEST && height.min(width) == 1 {
                for below in 0..height {
                    let line = &matrix[pivot_at + (below + 1) * columns..][..=width];
                    for place in 0..width {
                        let factors = [&pivot, &line[place + 1], &line[0], &top[place]];
                        marks = lanes.mark_zero_cross(marks, factors);
                    }
                }
            } else {
                for below in 0..height {
                    let line = &matrix[pivot_at + (below + 1) * columns..][..=width];
                    let (left, complement) = (line[0], &mut free[below * width..][..width]);
                    for place in 0..width {
                        complement[place] =
                            lanes.cross(&pivot, &line[place + 1], &left, &top[place]);
                        marks = lanes.mark_zeros(marks, &complement[place]);
                    }
                }
            }

            // The next pivot is on the right, or else starts the next row.
            (frame.row, frame.column) = if width > 1 {
                (row, column + 1)
            } else {
                (row + 1, 0)
            };
            if height.min(width) == 2 {
                marks = mark_pairs(lanes, marks, free, (height, width));
            } else if height > 1 && width > 1 {
                // Down into the complement.
                self.parents[depth] = frame;
                depth += 1;
                frame = Frame {
                    start: start + rows * columns,
                    rows: height,
                    columns: width,
                    row: 0,
                    column: 0,
                };
            } else if height == 1 && width == 1 {
                // That was the last pivot. No parent is at its last, or it would have no child.
                if depth == 0 {
                    return marks;
                }
                depth -= 1;
                frame = self.parents[depth];
            }
        }
    }
}

/// Marks the zero 2 x 2 minors of a matrix with two rows or two columns. Most complements are such,
/// and their minors need no frame and no store.
#[inline(always)]
fn mark_pairs<L: Lanes>(
    lanes: &L,
    mut marks: L::Marks,
    matrix: &[L::Packed],
    (height, width): (usize, usize),
) -> L::Marks {
    // The steps from one pair to the next, and from one of its entries to the other.
    let (length, along, across) = if height == 2 {
        (width, 1, width)
    } else {
        (height, 2, 1)
    };
    let pairs = &matrix[..2 * length];
    for second in 1..length {
        let (c, d) = (pairs[second * along], pairs[second * along + across]);
        for first in 0..second {
            let (a, b) = (&pairs[first * along], &pairs[first * along + across]);
            marks = lanes.mark_zero_cross(marks, [a, &d, b, &c]);
        }
    }
    marks
}

impl<S: Simd, L: Lanes> Screen<L::Element> for Walker<S, L> {
    fn singular(&mut self, entries: &[L::Element], shape: (usize, usize)) -> Vec<usize> {
        self.simd.enter(Batch {
            walker: self,
            entries,
            shape,
        })
    }

    fn lanes(&self) -> usize {
        L::COUNT
    }
}

/// One call of [`Screen::singular`], as a job, so that it is compiled for the instruction set.
struct Batch<'a, S, L: Lanes> {
    walker: &'a mut Walker<S, L>,
    entries: &'a [L::Element],
    shape: (usize, usize),
}

impl<S: Simd, L: Lanes> Job for Batch<'_, S, L> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<T: Simd>(self, _: T) -> Vec<usize> {
        let Self {
            walker,
            entries,
            shape: (rows, columns),
        } = self;
        let size = rows * columns;
        // The matrix, and the largest complement at each level below it.
        let room: usize = (0..rows.min(columns))
            .map(|level| (rows - level) * (columns - level))
            .sum();
        // Lanes past the last matrix hold any elements, and their marks are not read.
        let mut elements = [entries[0]; MAX_WIDTH];
        if walker.stack.len() < room {
            walker.stack.resize(room, walker.lanes.pack(&elements));
        }
        walker.parents.resize(rows.min(columns), Frame::default());
        let mut singular = Vec::new();
        for (index, matrices) in entries.chunks(size * L::COUNT).enumerate() {
            for place in 0..size {
                for (element, matrix) in elements.iter_mut().zip(matrices.chunks_exact(size)) {
                    *element = matrix[place];
                }
                walker.stack[place] = walker.lanes.pack(&elements);
            }
            // Reading lanes by index needs the marks in memory. A copy keeps that out of the walk.
            let marks = std::hint::black_box(walker.walk(rows, columns));
            for lane in 0..matrices.len() / size {
                if walker.lanes.is_marked(&marks, lane) {
                    singular.push(index * L::COUNT + lane);
                }
            }
        }
        singular
    }
}
