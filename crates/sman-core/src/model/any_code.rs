//! A matrix over any field, which can be audited but carries no data.
//!
//! It holds the integers that people write. Each search turns them into its field's own elements
//! once, which costs little beside the search.

use gf::{AnyField, Arithmetic, Natural};
use ndarray::{Array2, ArrayView2};
use sha2::{Digest, Sha256};

use crate::model::{
    code::{Code, CodeError, links_outside, with_identity},
    network::{Network, check_shape},
};

/// What a [`Code`] is, over an [`AnyField`]: also GF(9), say, or a prime of 255 bits.
///
/// ```
/// use sman_core::{AnyCode, Natural, ndarray::array};
///
/// let entries = array![[1u64, 1, 1], [0, 1, 8]].mapv(Natural::from);
/// let code = AnyCode::new("3^2".parse()?, entries.clone())?;
/// assert_eq!((code.sources(), code.relays(), code.to_word()), (2, 3, None));
///
/// // Over GF(11) the same matrix is also a `Code`.
/// assert!(AnyCode::new("11".parse()?, entries)?.to_word().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyCode {
    field: AnyField,
    matrix: Array2<Natural>,
}

impl AnyCode {
    /// The code with this generator matrix.
    ///
    /// # Errors
    ///
    /// As [`Code::new`].
    pub fn new(field: AnyField, matrix: Array2<Natural>) -> Result<Self, CodeError> {
        check_any_entries(&field, matrix.view())?;
        check_shape(matrix.nrows(), matrix.ncols())?;
        Ok(Self { field, matrix })
    }

    /// The code `[I | matrix]`, as in [`Code::systematic`].
    ///
    /// # Errors
    ///
    /// As [`Code::systematic`].
    pub fn systematic(field: AnyField, matrix: ArrayView2<Natural>) -> Result<Self, CodeError> {
        check_any_entries(&field, matrix)?;
        let matrix = with_identity(matrix)?;
        Ok(Self { field, matrix })
    }

    /// The same code as a [`Code`], if its field is a [`Field`](gf::Field).
    pub fn to_word(&self) -> Option<Code> {
        let field = self.field.word()?;
        Code::new(field.clone(), self.entries_in(field)).ok()
    }

    /// The field of the entries.
    pub fn field(&self) -> &AnyField {
        &self.field
    }

    /// A row for each source and a column for each relay.
    pub fn matrix(&self) -> ArrayView2<'_, Natural> {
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
        let is_link = |i, j| !self.matrix[[i, j]].is_zero();
        Network::from_fn(self.sources(), self.relays(), is_link).expect("a checked shape")
    }

    /// The links, as (source, relay), that the code uses and `network` lacks.
    ///
    /// # Errors
    ///
    /// If the network has another shape.
    pub fn links_outside(&self, network: &Network) -> Result<Vec<(usize, usize)>, CodeError> {
        links_outside(&self.support(), network)
    }

    /// Whether the shape alone shows that no code over `field` is MDS: k >= 2 and n >= q + k.
    ///
    /// In an MDS code `[I | A]`, two rows of A have a different nonzero ratio in each of its
    /// n - k columns, and there are only q - 1. False does not say that an MDS code exists.
    ///
    /// ```
    /// use sman_core::AnyCode;
    ///
    /// let field = "GF(4)".parse()?;
    /// assert!(AnyCode::is_too_long_for_mds(&field, 2, 6));
    /// assert!(!AnyCode::is_too_long_for_mds(&field, 2, 5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_too_long_for_mds(field: &AnyField, sources: usize, relays: usize) -> bool {
        let spare = relays.saturating_sub(sources) as u64;
        sources >= 2 && field.order() <= spare.into()
    }

    /// The matrix in the arithmetic that [`AnyField::run`] gives for the code's own field.
    pub(crate) fn entries_in<F: Arithmetic>(&self, field: &F) -> Array2<F::Element> {
        self.matrix
            .map(|number| field.element(number).expect("a checked entry"))
    }

    /// SHA-256 of the field, the shape and the entries, as `docs/formats.md` specifies.
    pub(crate) fn fingerprint(&self) -> [u8; 32] {
        // A code has one fingerprint, whichever of the two types holds it.
        if let Some(code) = self.to_word() {
            return code.fingerprint();
        }
        let mut hash = Sha256::new_with_prefix(b"sman wide code");
        hash.update(self.field.characteristic().to_le_bytes());
        hash.update(self.field.modulus().unwrap_or(0).to_le_bytes());
        hash.update((self.sources() as u64).to_le_bytes());
        hash.update((self.relays() as u64).to_le_bytes());
        for entry in &self.matrix {
            hash.update(entry.to_le_bytes());
        }
        hash.finalize().into()
    }
}

impl From<&Code> for AnyCode {
    fn from(code: &Code) -> Self {
        Self {
            field: code.field().clone().into(),
            matrix: code.matrix().mapv(Natural::from),
        }
    }
}

/// Finds the first entry that is no element of `field`.
pub(crate) fn check_any_entries(
    field: &AnyField,
    matrix: ArrayView2<Natural>,
) -> Result<(), CodeError> {
    let mut entries = matrix.indexed_iter();
    let Some(((row, column), value)) = entries.find(|(_, value)| !field.contains(value)) else {
        return Ok(());
    };
    Err(CodeError::AnyEntry {
        row,
        column,
        value: value.clone(),
        field: Box::new(field.clone()),
    })
}
