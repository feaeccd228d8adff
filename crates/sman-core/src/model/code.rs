//! An encoding matrix over a field.

use gf::Field;
use ndarray::{Array2, ArrayView2};
use sha2::{Digest, Sha256};

use crate::model::network::{Network, NetworkError, check_shape};

/// A k x n matrix with k <= n: relay j sends the sum of `matrix[[i, j]]` times source i.
///
/// Nothing more is assumed of it. [`audit`](crate::audit) says whether it is MDS and what it leaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    field: Field,
    matrix: Array2<u64>,
}

impl Code {
    /// The code with this generator matrix.
    pub fn new(field: Field, matrix: Array2<u64>) -> Result<Self, CodeError> {
        check_entries(&field, matrix.view())?;
        check_shape(matrix.nrows(), matrix.ncols())?;
        Ok(Self { field, matrix })
    }

    /// The code `[I | matrix]`. It is MDS exactly if every square submatrix of `matrix` is
    /// invertible, which is what cipher designers mean by an MDS matrix.
    pub fn systematic(field: Field, matrix: ArrayView2<u64>) -> Result<Self, CodeError> {
        check_entries(&field, matrix)?;
        let k = matrix.nrows();
        check_shape(k, k + matrix.ncols())?;
        let entry = |(i, j): (usize, usize)| {
            if j < k {
                u64::from(i == j)
            } else {
                matrix[[i, j - k]]
            }
        };
        Ok(Self {
            field,
            matrix: Array2::from_shape_fn((k, k + matrix.ncols()), entry),
        })
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// A row for each source and a column for each relay.
    pub fn matrix(&self) -> ArrayView2<'_, u64> {
        self.matrix.view()
    }

    /// k.
    pub fn sources(&self) -> usize {
        self.matrix.nrows()
    }

    /// n.
    pub fn relays(&self) -> usize {
        self.matrix.ncols()
    }

    /// The links that the code uses: its nonzero entries.
    pub fn support(&self) -> Network {
        Network::from_fn(self.sources(), self.relays(), |i, j| {
            self.matrix[[i, j]] != 0
        })
        .expect("a checked shape")
    }

    /// The links, as (source, relay), that the code uses and `network` lacks.
    pub fn links_outside(&self, network: &Network) -> Result<Vec<(usize, usize)>, CodeError> {
        let shape = (network.sources(), network.relays());
        if shape != self.matrix.dim() {
            return Err(CodeError::OtherShape {
                code: self.matrix.dim(),
                network: shape,
            });
        }
        Ok(self.support().links_not_in(network))
    }

    /// SHA-256 of the field, the shape and the entries, as `docs/formats.md` specifies.
    pub(crate) fn fingerprint(&self) -> [u8; 32] {
        let mut hash = Sha256::new_with_prefix(b"sman code");
        hash.update(self.field.characteristic().to_le_bytes());
        hash.update(self.field.modulus().unwrap_or(0).to_le_bytes());
        let shape = [self.sources() as u64, self.relays() as u64];
        shape
            .iter()
            .chain(&self.matrix)
            .for_each(|number| hash.update(number.to_le_bytes()));
        hash.finalize().into()
    }
}

pub(crate) fn check_entries(field: &Field, matrix: ArrayView2<u64>) -> Result<(), CodeError> {
    match matrix
        .indexed_iter()
        .find(|&(_, &value)| !field.contains(value))
    {
        Some(((row, column), &value)) => Err(CodeError::Entry {
            row,
            column,
            value,
            field: field.clone(),
        }),
        None => Ok(()),
    }
}

/// Why a matrix is not a code, or a question about one makes no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum CodeError {
    #[error(
        "the entry {value} in row {}, column {} is outside {field:#}, whose elements are 0 to {}; correct the entry or the field",
        row + 1, column + 1, field.order() - 1
    )]
    Entry {
        row: usize,
        column: usize,
        value: u64,
        field: Field,
    },
    #[error(transparent)]
    Shape(#[from] NetworkError),
    #[error("the matrix is {} x {} and the network {} x {}; give the matrix's own network", code.0, code.1, network.0, network.1)]
    OtherShape {
        code: (usize, usize),
        network: (usize, usize),
    },
    #[error("there is no relay {}; the relays are 1 to {relays}", relay + 1)]
    NoSuchRelay { relay: usize, relays: usize },
}
