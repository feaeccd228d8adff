//! An encoding matrix over a field.
//!
//! Its entries and its shape are checked once, here, so the arithmetic that follows need not.

use gf::{AnyField, Field, Natural};
use ndarray::{ArcArray2, Array2, ArrayView2};
use sha2::{Digest, Sha256};

use crate::model::network::{Network, NetworkError, check_shape};

/// A k x n matrix with k <= n: relay j sends the sum of `matrix[[i, j]]` times source i.
///
/// Nothing more is assumed. [`audit`](crate::audit) says whether it is MDS and what it leaks.
///
/// ```
/// use sman_core::{Code, Field, ndarray::array};
///
/// let code = Code::new(Field::prime(7)?, array![[1, 0, 3], [0, 1, 5]])?;
/// assert_eq!(code.support(), "101 / 011".parse()?);
/// assert!(Code::new(Field::prime(5)?, array![[1, 0, 3], [0, 1, 5]]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    field: Field,
    /// It is shared, since a copy of a large one takes a relay longer than its coding does.
    matrix: ArcArray2<u64>,
}

impl Code {
    /// The code with this generator matrix.
    ///
    /// # Errors
    ///
    /// If an entry is outside the field, or the shape is not that of a [`Network`].
    pub fn new(field: Field, matrix: Array2<u64>) -> Result<Self, CodeError> {
        check_entries(&field, matrix.view())?;
        check_shape(matrix.nrows(), matrix.ncols())?;
        let matrix = matrix.into_shared();
        Ok(Self { field, matrix })
    }

    /// The code `[I | matrix]`. It is MDS exactly if every square submatrix of `matrix` is
    /// invertible, which is what cipher designers mean by an MDS matrix.
    ///
    /// # Errors
    ///
    /// If an entry is outside the field, or the shape is not that of a [`Network`].
    ///
    /// ```
    /// use sman_core::{Code, Field, ndarray::array};
    ///
    /// let code = Code::systematic(Field::prime(7)?, array![[2, 3], [4, 5]].view())?;
    /// assert_eq!(code.matrix(), array![[1, 0, 2, 3], [0, 1, 4, 5]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn systematic(field: Field, matrix: ArrayView2<u64>) -> Result<Self, CodeError> {
        check_entries(&field, matrix)?;
        let matrix = with_identity(matrix)?.into_shared();
        Ok(Self { field, matrix })
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// A row for each source and a column for each relay.
    pub fn matrix(&self) -> ArrayView2<'_, u64> {
        self.matrix.view()
    }

    /// The matrix, which is copied only if it is changed.
    pub(crate) fn shared_matrix(&self) -> ArcArray2<u64> {
        self.matrix.clone()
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
        let is_link = |i, j| self.matrix[[i, j]] != 0;
        Network::from_fn(self.sources(), self.relays(), is_link).expect("a checked shape")
    }

    /// The links, as (source, relay), that the code uses and `network` lacks.
    ///
    /// # Errors
    ///
    /// If the network has another shape.
    ///
    /// ```
    /// use sman_core::{Code, Field, ndarray::array};
    ///
    /// let code = Code::new(Field::prime(7)?, array![[1, 0, 3], [0, 1, 5]])?;
    /// assert_eq!(code.links_outside(&"110 / 011".parse()?)?, [(0, 2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn links_outside(&self, network: &Network) -> Result<Vec<(usize, usize)>, CodeError> {
        links_outside(&self.support(), network)
    }

    /// SHA-256 of the field, the shape and the entries, as `docs/formats.md` specifies.
    pub(crate) fn fingerprint(&self) -> [u8; 32] {
        let mut hash = Sha256::new_with_prefix(b"sman code");
        hash.update(self.field.characteristic().to_le_bytes());
        hash.update(self.field.modulus().unwrap_or(0).to_le_bytes());
        let shape = [self.sources() as u64, self.relays() as u64];
        for number in shape.iter().chain(&self.matrix) {
            hash.update(number.to_le_bytes());
        }
        hash.finalize().into()
    }
}

/// `[I | matrix]`.
pub(super) fn with_identity<E: Clone + From<u64>>(
    matrix: ArrayView2<E>,
) -> Result<Array2<E>, CodeError> {
    let (k, n) = (matrix.nrows(), matrix.nrows() + matrix.ncols());
    check_shape(k, n)?;
    let entry = |(i, j): (usize, usize)| match j.checked_sub(k) {
        Some(column) => matrix[[i, column]].clone(),
        None => u64::from(i == j).into(),
    };
    Ok(Array2::from_shape_fn((k, n), entry))
}

/// The links of a code's `support` that `network` lacks.
pub(super) fn links_outside(
    support: &Network,
    network: &Network,
) -> Result<Vec<(usize, usize)>, CodeError> {
    let shape = |network: &Network| (network.sources(), network.relays());
    if shape(support) != shape(network) {
        return Err(CodeError::OtherShape {
            code: shape(support),
            network: shape(network),
        });
    }
    Ok(support.links_not_in(network))
}

/// Finds the first entry that is no element of `field`.
pub(crate) fn check_entries(field: &Field, matrix: ArrayView2<u64>) -> Result<(), CodeError> {
    for ((row, column), &value) in matrix.indexed_iter() {
        if !field.contains(value) {
            return Err(CodeError::Entry {
                row,
                column,
                value,
                field: field.clone(),
            });
        }
    }
    Ok(())
}

/// Why a matrix is not a code, or a question about one makes no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// An entry is no element of the field.
    #[error("{}", outside(*row, *column, &(*value).into(), &field.clone().into()))]
    Entry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// The entry.
        value: u64,
        /// The field.
        field: Field,
    },
    /// No network has the shape of the matrix.
    #[error(transparent)]
    Shape(#[from] NetworkError),
    /// The matrix was compared with a network of another shape.
    #[error(
        "the matrix is {} x {} and the network {} x {}; give the matrix's own network",
        code.0, code.1, network.0, network.1
    )]
    OtherShape {
        /// The rows and columns of the matrix.
        code: (usize, usize),
        /// The sources and relays of the network.
        network: (usize, usize),
    },
    /// A relay was named that the code does not have.
    #[error("there is no relay {}; the relays are 1 to {relays}", relay + 1)]
    NoSuchRelay {
        /// The relay named.
        relay: usize,
        /// n.
        relays: usize,
    },
    /// An entry of an [`AnyCode`](crate::AnyCode) is no element of the field.
    #[error("{}", outside(*row, *column, value, field))]
    AnyEntry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// The entry.
        value: Natural,
        /// The field.
        field: Box<AnyField>,
    },
}

/// One wording for both kinds of entry. Messages count from 1, though the fields count from 0.
fn outside(row: usize, column: usize, value: &Natural, field: &AnyField) -> String {
    let largest = field.order().checked_sub(&1.into()).unwrap_or_default();
    format!(
        "the entry {value} in row {}, column {} is outside {field:#}, whose elements are 0 to \
         {largest}; correct the entry or the field",
        row + 1,
        column + 1
    )
}
