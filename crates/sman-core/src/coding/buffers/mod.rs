//! Coding whole buffers of symbols on the vector kernel.
//!
//! Decoding is one matrix product, which yields the sources from k relays and checks the others
//! against them. Only if a check fails are errors located. Liars tend to lie throughout, so they
//! are found on a few symbols and then left out; errors that move are corrected symbol by symbol.

mod correct;
mod lanes;

use std::sync::{Arc, Mutex, OnceLock};

use gf::{BufferMatrix, Field, FieldError, Kernel, SymbolLayout, matrix};
use itertools::Itertools;
use ndarray::{Array2, Axis};

use crate::{
    codes::scheme::Scheme,
    coding::symbols::{ParityChecks, SymbolError},
};
use correct::Corrector;

/// A scheme prepared for buffers, in which each 1, 2, 4 or 8 bytes are a symbol.
///
/// It adds nothing to the bytes, so weak security holds only if they are uniformly random.
///
/// ```
/// use sman_core::{Budget, BufferCoder, DesignOptions, design};
///
/// let (scheme, _) = design(&"1111 / 1111".parse()?, &DesignOptions::default(), &Budget::unlimited())?;
/// let coder = BufferCoder::new(&scheme)?;
/// let mut sent = [[0; 3]; 4];
/// coder.encode(&[b"abc", b"xyz"], &mut sent.each_mut().map(|buffer| &mut buffer[..]));
/// sent[1][0] ^= 1;
/// let mut sources = [[0; 3]; 2];
/// let mut received = sent.each_mut().map(|buffer| Some(&mut buffer[..]));
/// let liars = coder.decode(&mut received, &[], &mut sources.each_mut().map(|buffer| &mut buffer[..]))?;
/// assert_eq!((sources, liars), ([*b"abc", *b"xyz"], vec![1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BufferCoder {
    kernel: Kernel,
    layout: SymbolLayout,
    /// In the layout's carrier, as the points are.
    matrix: Array2<u64>,
    points: Vec<u64>,
    encoders: Cache<BufferMatrix>,
    solvers: Cache<BufferMatrix>,
    correctors: Cache<Corrector>,
    all_relays: Vec<usize>,
}

impl BufferCoder {
    /// Fails unless the scheme's field is GF(2^m) with m a power of 2.
    pub fn new(scheme: &Scheme) -> Result<Self, FieldError> {
        Self::with_kernel(scheme, Kernel::active())
    }

    /// As [`new`](Self::new), on a given kernel.
    pub fn with_kernel(scheme: &Scheme, kernel: Kernel) -> Result<Self, FieldError> {
        let layout = SymbolLayout::new(scheme.code().field())?;
        Ok(Self {
            kernel,
            matrix: scheme.code().matrix().mapv(|entry| layout.lift(entry)),
            points: scheme
                .points()
                .iter()
                .map(|&point| layout.lift(point))
                .collect(),
            layout,
            encoders: Cache::default(),
            solvers: Cache::default(),
            correctors: Cache::default(),
            all_relays: (0..scheme.code().relays()).collect(),
        })
    }

    /// The bytes in a symbol. The length of every buffer must be a multiple of it.
    pub fn symbol_bytes(&self) -> usize {
        self.layout.width()
    }

    /// Overwrites one buffer for each relay, given one for each source.
    ///
    /// # Panics
    /// Unless there are k and n buffers, all of the same whole number of symbols.
    pub fn encode(&self, sources: &[&[u8]], relays: &mut [&mut [u8]]) {
        self.encode_for(&self.all_relays, sources, relays);
    }

    /// Encodes for some relays only. A source that none of them hears may be empty.
    pub(crate) fn encode_for(
        &self,
        relays: &[usize],
        sources: &[&[u8]],
        outputs: &mut [&mut [u8]],
    ) {
        let prepare = || {
            BufferMatrix::new(
                self.kernel,
                &self.layout,
                self.matrix.select(Axis(1), relays).view(),
            )
        };
        self.encoders
            .with(relays, prepare, |encoder| encoder.apply(sources, outputs));
    }

    /// Overwrites one buffer for each source, given one for each relay that was not lost, and
    /// returns the relays found wrong. Wrong symbols in `received` may be corrected in place.
    ///
    /// The result is right if, at each symbol, 2t + e <= n - k. `suspects` are relays found wrong
    /// before. They may be left out, which is faster, and are then not reported again.
    ///
    /// # Panics
    /// Unless there are n and k buffers, all of the same whole number of symbols.
    pub fn decode(
        &self,
        received: &mut [Option<&mut [u8]>],
        suspects: &[usize],
        sources: &mut [&mut [u8]],
    ) -> Result<Vec<usize>, SymbolError> {
        let present = self.present(received)?;
        let radius = (present.len() - self.matrix.nrows()) / 2;
        // Leaving out no more than the radius keeps the answer unique.
        let mut solve_without = |received: &[Option<&mut [u8]>], excluded: &[usize]| {
            let trusted: Vec<usize> = present
                .iter()
                .copied()
                .filter(|relay| !excluded.contains(relay))
                .collect();
            present.len() - trusted.len() <= radius && self.solve(&trusted, received, sources)
        };
        let suspects = if suspects
            .iter()
            .filter(|relay| present.contains(relay))
            .count()
            <= radius
        {
            suspects
        } else {
            &[]
        };
        if solve_without(received, suspects) {
            return Ok(Vec::new());
        }
        let prepare = || Corrector::new(self.kernel, &self.layout, self.checks(&present));
        let liars = self.correctors.with(&present, prepare, |corrector| {
            let relays = |places: Vec<usize>| {
                places
                    .into_iter()
                    .map(|place| present[place])
                    .collect::<Vec<_>>()
            };
            let syndromes = corrector.syndromes(
                &received
                    .iter()
                    .flatten()
                    .map(|buffer| &**buffer)
                    .collect::<Vec<_>>(),
            );
            let sampled = relays(corrector.sample_liars(&syndromes)?);
            if solve_without(received, &sampled) {
                return Some(sampled);
            }
            let mut buffers: Vec<&mut [u8]> = received
                .iter_mut()
                .flatten()
                .map(|buffer| &mut **buffer)
                .collect();
            let liars = relays(corrector.correct(&syndromes, &mut buffers)?);
            solve_without(received, &[]).then_some(liars)
        });
        liars.ok_or(SymbolError::TooManyLiars)
    }

    /// As [`decode`](Self::decode), but any wrong symbol is an error.
    pub(crate) fn decode_or_detect(
        &self,
        received: &[Option<&mut [u8]>],
        sources: &mut [&mut [u8]],
    ) -> Result<(), SymbolError> {
        if self.solve(&self.present(received)?, received, sources) {
            Ok(())
        } else {
            Err(SymbolError::TooManyLiars)
        }
    }

    fn present(&self, received: &[Option<&mut [u8]>]) -> Result<Vec<usize>, SymbolError> {
        assert_eq!(
            received.len(),
            self.matrix.ncols(),
            "one entry for each relay"
        );
        let (present, needed): (Vec<usize>, _) = (
            received.iter().positions(Option::is_some).collect(),
            self.matrix.nrows(),
        );
        if present.len() < needed {
            Err(SymbolError::TooFew {
                received: present.len(),
                needed,
            })
        } else {
            Ok(present)
        }
    }

    /// Solves for the sources, and says whether all the trusted relays agree.
    fn solve(
        &self,
        trusted: &[usize],
        received: &[Option<&mut [u8]>],
        sources: &mut [&mut [u8]],
    ) -> bool {
        assert_eq!(
            sources.len(),
            self.matrix.nrows(),
            "one buffer for each source"
        );
        let inputs: Vec<&[u8]> = trusted
            .iter()
            .filter_map(|&relay| received[relay].as_deref())
            .collect();
        self.solvers.with(
            trusted,
            || self.solver(trusted),
            |solver| solver.apply_and_check(&inputs, sources),
        )
    }

    /// The inverse on the first k trusted relays, then for each other the difference from its due.
    fn solver(&self, trusted: &[usize]) -> BufferMatrix {
        let (k, m) = (self.matrix.nrows(), trusted.len());
        let tracked = ndarray::concatenate![
            Axis(1),
            self.matrix.select(Axis(1), trusted),
            Array2::eye(k)
        ];
        let reduced = matrix::echelon(self.field(), tracked.view()).rows;
        let entry = |(input, column): (usize, usize)| match () {
            () if input >= k => u64::from(input == column),
            () if column < k => reduced[[input, m + column]],
            () => reduced[[input, column]],
        };
        BufferMatrix::new(
            self.kernel,
            &self.layout,
            Array2::from_shape_fn((m, m), entry).view(),
        )
    }

    fn field(&self) -> &Field {
        self.layout.carrier()
    }

    fn checks(&self, present: &[usize]) -> ParityChecks {
        ParityChecks::new(
            self.field(),
            present.iter().map(|&relay| self.points[relay]).collect(),
            self.matrix.nrows(),
        )
    }

    /// The sources that would explain all the errors in `received`, had they given one buffer to some
    /// relays and another to the rest. Empty if the errors do not have that form, or it cannot be told.
    pub(crate) fn two_faced_sources(&self, received: &[Option<&mut [u8]>]) -> Vec<usize> {
        let Ok(present) = self.present(received) else {
            return Vec::new();
        };
        let corrector = Corrector::new(self.kernel, &self.layout, self.checks(&present));
        let syndromes = corrector.syndromes(
            &received
                .iter()
                .flatten()
                .map(|buffer| &**buffer)
                .collect::<Vec<_>>(),
        );
        corrector.rows_that_explain(&syndromes, self.matrix.select(Axis(1), &present).view())
    }
}

/// The last few values prepared for sets of relays. Each is prepared once, outside the lock.
#[derive(Debug)]
struct Cache<T>(Mutex<Vec<CacheEntry<T>>>);

type CacheEntry<T> = (Vec<usize>, Arc<OnceLock<T>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Cache<T> {
    const CAPACITY: usize = 4;

    fn with<R>(
        &self,
        relays: &[usize],
        prepare: impl FnOnce() -> T,
        work: impl FnOnce(&T) -> R,
    ) -> R {
        let slot = {
            let mut entries = self.0.lock().expect("nothing panics under the lock");
            let known = entries.iter().position(|(key, _)| key == relays);
            let entry = known.map_or_else(
                || (relays.to_vec(), Arc::default()),
                |index| entries.remove(index),
            );
            entries.truncate(Self::CAPACITY - 1);
            entries.insert(0, entry);
            Arc::clone(&entries[0].1)
        };
        work(slot.get_or_init(prepare))
    }
}
