//! The baseline for the minor walk: Laplace expansion with cached minors.
//!
//! Sets of rows are walked depth first. The minors of a set come from those of its parent, at s
//! multiplications for each s x s minor, through index tables that are made beforehand and not
//! timed.

use sman_core::{Field, ndarray::Array2};

/// Sums of products, each as cheaply as the field allows.
pub trait Arithmetic {
    fn dot(&self, terms: impl Iterator<Item = (u32, u32)>) -> u32;
    fn neg(&self, a: u32) -> u32;
}

/// GF(2^8) by a full table of products.
pub struct Bytes(Box<[[u8; 256]; 256]>);

impl Bytes {
    pub fn new(field: &Field) -> Self {
        Self(Box::new(std::array::from_fn(|a| {
            std::array::from_fn(|b| field.mul(a as u64, b as u64) as u8)
        })))
    }
}

impl Arithmetic for Bytes {
    fn dot(&self, terms: impl Iterator<Item = (u32, u32)>) -> u32 {
        terms
            .fold(0, |sum, (a, b)| {
                sum ^ self.0[a as u8 as usize][b as u8 as usize]
            })
            .into()
    }

    fn neg(&self, a: u32) -> u32 {
        a
    }
}

/// A prime below 2^31 that is known when compiling, with one reduction for each minor.
pub struct Prime<const P: u64>;

impl<const P: u64> Arithmetic for Prime<P> {
    fn dot(&self, terms: impl Iterator<Item = (u32, u32)>) -> u32 {
        let sum: u128 = terms
            .map(|(a, b)| u128::from(u64::from(a) * u64::from(b)))
            .sum();
        (((sum >> 32) as u64 % P * ((1 << 32) % P) + u64::from(sum as u32)) % P) as u32
    }

    fn neg(&self, a: u32) -> u32 {
        P as u32 - a
    }
}

pub struct Laplace {
    /// For each size, set of columns and member: the member's place in a signed row, and the index
    /// of the set without it.
    tables: Vec<Vec<(u8, u16)>>,
}

impl Laplace {
    /// For up to 16 columns.
    pub fn new(columns: usize) -> Self {
        let (mut tables, mut index) = (vec![Vec::new(); columns + 1], vec![0; 1 << columns]);
        for set in 1..1usize << columns {
            let size = set.count_ones() as usize;
            index[set] = (tables[size].len() / size) as u16;
            let members = (0..columns).filter(|column| set >> column & 1 == 1);
            for (place, column) in members.enumerate() {
                let signed_place = (2 * column + place % 2) as u8;
                tables[size].push((signed_place, index[set ^ 1 << column]));
            }
        }
        Self { tables }
    }

    /// The number of nonzero minors, the empty one among them.
    pub fn count_nonzero(&self, field: &impl Arithmetic, block: &Array2<u64>) -> u64 {
        let signed = |row: sman_core::ndarray::ArrayView1<u64>| {
            let mut signed = [0; 256];
            for (column, &entry) in row.iter().enumerate() {
                signed[2 * column] = entry as u32;
                signed[2 * column + 1] = field.neg(entry as u32);
            }
            signed
        };
        let rows: Vec<[u32; 256]> = block.outer_iter().map(signed).collect();
        let mut levels = vec![[1; 1 << 16]; self.tables.len()];
        1 + self.descend(field, &rows, 1, &mut levels)
    }

    fn descend(
        &self,
        field: &impl Arithmetic,
        rows: &[[u32; 256]],
        size: usize,
        levels: &mut [[u32; 1 << 16]],
    ) -> u64 {
        let (parent, deeper) = levels.split_first_mut().expect("a level for each size");
        let mut nonzero = 0;
        for (place, row) in rows.iter().enumerate() {
            for (minor, terms) in deeper[0]
                .iter_mut()
                .zip(self.tables[size].chunks_exact(size))
            {
                *minor =
                    field.dot(terms.iter().map(|&(entry, rest)| {
                        (row[usize::from(entry)], parent[usize::from(rest)])
                    }));
                nonzero += u64::from(*minor != 0);
            }
            nonzero += self.descend(field, &rows[place + 1..], size + 1, deeper);
        }
        nonzero
    }
}
