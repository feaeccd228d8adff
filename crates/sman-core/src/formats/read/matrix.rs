//! Reading a matrix over a field: the six steps in order.
//!
//! Entries are read as numbers of any size, and narrowed to words afterwards. So there is one
//! reader for all fields.

use gf::{AnyField, Field, Natural};
use ndarray::Array2;

use super::{
    decision::{Decision, Reading},
    error::{ReadError, Result},
    job::{Job, Purpose},
    options::{InputFormat, ReadOptions},
    problem::{EntryProblem, Party, Problem, TableProblem},
    syntax::{
        detect::with_document,
        document::{Body, Document},
    },
    tables::{layout, table::Table},
    values::{
        evaluate::evaluate,
        phrases,
        stated::{Stated, word_field},
    },
};
use crate::model::{
    code::Code,
    network::{Names, Network},
};

/// A matrix of any shape, with what its file said about it.
///
/// A [`Network`] or a [`Code`] converts into one, for [`export`](crate::export).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelledMatrix {
    /// The entries, which lie in the field if there is one.
    pub entries: Array2<u64>,
    /// The field, if the file or the options name one.
    pub field: Option<Field>,
    /// The names of the rows and columns.
    pub names: Names,
}

/// What a [`LabelledMatrix`] is, over a field of any kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnyMatrix {
    /// The entries, which lie in the field if there is one.
    pub entries: Array2<Natural>,
    /// The field, if the file or the options name one.
    pub field: Option<AnyField>,
    /// The names of the rows and columns.
    pub names: Names,
}

impl From<&Network> for LabelledMatrix {
    fn from(network: &Network) -> Self {
        Self {
            entries: network.matrix().mapv(u64::from),
            field: None,
            names: network.names().clone(),
        }
    }
}

impl From<&Code> for LabelledMatrix {
    fn from(code: &Code) -> Self {
        Self {
            entries: code.matrix().to_owned(),
            field: Some(code.field().clone()),
            names: Names::default(),
        }
    }
}

impl From<&LabelledMatrix> for AnyMatrix {
    fn from(matrix: &LabelledMatrix) -> Self {
        Self {
            entries: matrix.entries.mapv(Natural::from),
            field: matrix.field.clone().map(AnyField::from),
            names: matrix.names.clone(),
        }
    }
}

/// Reads a matrix over a binary field, or a prime field below 2^64.
///
/// # Errors
///
/// As [`read_any_matrix`], and if the field is of another kind.
///
/// ```
/// use sman_core::{ReadOptions, ndarray::array, read_matrix};
///
/// // As GAP prints it. The notation names the field, and x is 2.
/// let print = b"[ [ Z(2)^0, Z(2^4) ], [ 0*Z(2), Z(2^4)^4 ] ]";
/// let matrix = read_matrix(print, &ReadOptions::default())?.value;
/// assert_eq!(matrix.entries, array![[1, 2], [0, 3]]);
/// assert_eq!(matrix.field.and_then(|field| field.modulus()), Some(0x13));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_matrix(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Reading<LabelledMatrix>, ReadError> {
    let reading = read_any_matrix(bytes, options)?;
    let field = reading.value.field.as_ref().map(word_field).transpose()?;
    let entries = &reading.value.entries;
    if let Some(wide) = entries.iter().find(|entry| entry.to_u64().is_none()) {
        return Err(Problem::Entry(wide.to_string(), EntryProblem::TooLarge(u64::BITS)).into());
    }
    Ok(reading.map(|matrix| LabelledMatrix {
        entries: matrix
            .entries
            .map(|entry| entry.to_u64().expect("checked above")),
        field,
        names: matrix.names,
    }))
}

/// Reads a matrix over any field: a table, what an algebra system prints, or a constant in code.
///
/// # Errors
///
/// If the file is broken or can be read as two different matrices, if it contradicts the options
/// about the field, or if an entry is no element.
///
/// ```
/// let code = b"F = GF(7)\nM = matrix.circulant([1, -1, 2])";
/// let matrix = sman_core::read_any_matrix(code, &Default::default())?.value;
/// assert_eq!(matrix.entries.row(1).to_vec(), [2.into(), 1.into(), 6.into()]);
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_any_matrix(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Reading<AnyMatrix>, ReadError> {
    let job = Job::new(Purpose::Matrix, options)?;
    with_document(bytes, &job, |Document { format, body }| {
        let is_declared_list = options.from.is_some_and(InputFormat::is_list);
        match body {
            Body::Grid(grid) if !is_declared_list => {
                let table = layout::table(grid, format, &job)?;
                job.finish(matrix_of(&table, format, &job)?, format)
            }
            _ => Err(TableProblem::NoCoefficients.into()),
        }
    })
}

fn matrix_of(table: &Table, format: InputFormat, job: &Job) -> Result<AnyMatrix> {
    let stated = stated_field(table, format, job)?;
    let (field, mut entries) = evaluate(table, stated, job.options)?;
    if let Some(field) = &field
        && has_reducible_integers(table, field)
    {
        job.note(Decision::IntegersAsDigits);
    }
    let mut names = table.names(job);
    if table.is_turned(job)? == Some(true) {
        entries = entries.t().as_standard_layout().into_owned();
        names = Names::new(names.relays, names.sources);
    }
    Ok(AnyMatrix {
        entries,
        field,
        names,
    })
}

/// What the file's keys, its text and the options say of the field.
fn stated_field(table: &Table, format: InputFormat, job: &Job) -> Result<Stated> {
    let around = &table.grid.around;
    let in_text = phrases::stated_in(&around.text, job.options)?;
    let in_keys = around.field.clone();
    let in_file = in_keys.and(in_text, [Party::File, Party::Elsewhere])?;
    let stated = in_file.and(Stated::by(job.options), [Party::File, Party::Caller])?;
    if stated == Stated::default()
        && format == InputFormat::Brackets
        && let Some(field) = phrases::field_by_name(&format!("{} {}", around.text, table.text(0)))
    {
        job.note(Decision::FieldByName(field.to_string()));
        return Ok(Stated::of(&field));
    }
    Ok(stated)
}

/// Whether code for Sage, GAP or Magma has plain integers past the characteristic of its field.
///
/// In `matrix(GF(16), [[1, 2]])` Sage takes the 2 as 0, and its writer most likely meant x.
fn has_reducible_integers(table: &Table, field: &AnyField) -> bool {
    let code = &table.grid.around.text;
    let is_coerced = code.contains("One(") || code.contains("atrix(") && code.contains("GF(");
    let is_past = |index| {
        let integer = table.text(index).parse::<Natural>();
        integer.is_ok_and(|entry| entry >= field.characteristic())
    };
    is_coerced && !code.contains("galois") && field.degree() > 1 && (0..table.len()).any(is_past)
}
