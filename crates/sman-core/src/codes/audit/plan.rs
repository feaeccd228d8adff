//! Cutting all the sets of r columns out of n into numbered chunks of even size.
//!
//! Go through the columns in order, taking or skipping each, until few enough sets remain. Such a
//! path is a unit. Paths that end by the same step, in the same shape, form a stratum, and a chunk is
//! up to [`UNITS`] consecutive units of one stratum. The cut depends only on r and n, so threads and
//! machines agree on it without talking. Changing it needs a new version of the share files.

use crate::base::count::{choose, next_subset};

/// As many as the widest vector has bytes.
const UNITS: usize = 64;

/// The paths that take `free.0` of the first `free.1` columns, then perhaps make one given step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stratum {
    free: (usize, usize),
    last_taken: bool,
    /// The columns that a path decides.
    pub decided: usize,
    /// How many of the others are to be taken, and how many skipped.
    pub shape: (usize, usize),
}

impl Stratum {
    pub(super) fn sets_per_unit(&self) -> u64 {
        choose(self.shape.0 + self.shape.1, self.shape.0) as u64
    }
}

#[derive(Clone, Debug)]
pub(super) struct Chunk {
    /// The rows that are left out.
    pub hidden: Vec<usize>,
    pub stratum: Stratum,
    first: Vec<usize>,
    pub units: usize,
}

impl Chunk {
    /// The columns that each unit has taken.
    pub(super) fn paths(&self) -> impl Iterator<Item = Vec<usize>> {
        let (
            mut next,
            Stratum {
                free: (_, columns),
                last_taken,
                ..
            },
        ) = (self.first.clone(), self.stratum);
        (0..self.units).map(move |_| {
            let path = next
                .iter()
                .copied()
                .chain(last_taken.then_some(columns))
                .collect();
            next_subset(&mut next, columns);
            path
        })
    }
}

/// The chunks for each way to leave out `hidden` of `rows` rows, in order.
pub(super) struct Plan {
    rows: usize,
    strata: Vec<Stratum>,
    stratum: usize,
    hidden: Vec<usize>,
    /// `None` after the last chunk.
    path: Option<Vec<usize>>,
}

impl Plan {
    pub(super) fn new((hidden, rows): (usize, usize), (taken, columns): (usize, usize)) -> Self {
        let strata = strata(taken, columns - taken);
        let path = Some((0..strata[0].free.0).collect());
        Self {
            rows,
            strata,
            stratum: 0,
            hidden: (0..hidden).collect(),
            path,
        }
    }
}

impl Iterator for Plan {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let (path, stratum) = (self.path.as_mut()?, self.strata[self.stratum]);
        let mut chunk = Chunk {
            hidden: self.hidden.clone(),
            stratum,
            first: path.clone(),
            units: 1,
        };
        while next_subset(path, stratum.free.1) {
            if chunk.units == UNITS {
                return Some(chunk);
            }
            chunk.units += 1;
        }
        self.stratum = (self.stratum + 1) % self.strata.len();
        let more = self.stratum > 0 || next_subset(&mut self.hidden, self.rows);
        self.path = more.then(|| (0..self.strata[self.stratum].free.0).collect());
        Some(chunk)
    }
}

fn strata(take: usize, skip: usize) -> Vec<Stratum> {
    // Large units spread the cost of setting one up, and many units keep the lanes full.
    let most = (choose(take + skip, take) / 2048.0).clamp(512.0, 262_144.0);
    let is_unit = |(r, c): (usize, usize)| r <= 1 || c <= 1 || choose(r + c, r) <= most;
    if is_unit((take, skip)) {
        return vec![Stratum {
            free: (0, 0),
            last_taken: false,
            decided: 0,
            shape: (take, skip),
        }];
    }
    let mut strata = Vec::new();
    for r in 2..=take {
        // Past the first shape whose two successors are too large, all are.
        for c in (2..=skip)
            .skip_while(|&c| is_unit((r, c)))
            .take_while(|&c| is_unit((r - 1, c)) || is_unit((r, c - 1)))
        {
            let free = (take - r, take + skip - r - c);
            let steps = [(true, (r - 1, c)), (false, (r, c - 1))]
                .into_iter()
                .filter(|&(_, shape)| is_unit(shape));
            strata.extend(steps.map(|(last_taken, shape)| Stratum {
                free,
                last_taken,
                decided: free.1 + 1,
                shape,
            }));
        }
    }
    // Square units go first: their minors come fastest, and a witness with them.
    strata.sort_by_key(|stratum| stratum.shape.0.abs_diff(stratum.shape.1));
    strata
}
