//! Writing a matrix for other tools. [`read_any_matrix`](crate::read_any_matrix) reads each form
//! back.
//!
//! Every form states its field and modulus, since the same integers are another matrix under
//! another modulus.

use gf::{AnyField, Natural};
use itertools::Itertools;
use serde::Serialize;
use serde_json::Value;

use crate::{
    formats::{
        escape, json,
        read::{
            matrix::{AnyMatrix, LabelledMatrix},
            values::mark,
        },
    },
    model::field_entry::FieldEntry,
};

/// The forms in which a matrix is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// Rows of spaced integers; CSV if there are names.
    Text,
    /// Comma-separated values, with names.
    Csv,
    /// A JSON object, with names.
    Json,
    /// An `array` for math mode, with names.
    Latex,
    /// Sage code that defines the field `F` and the matrix `G`.
    Sage,
    /// GAP code that defines `F` and `G`.
    Gap,
    /// Python code that defines `F` and `G` with the `galois` package.
    Python,
}

/// The matrix, with its field and modulus, as text.
///
/// ```
/// use sman_core::{ExportFormat, Network, export};
///
/// let network: Network = "110 / 011".parse()?;
/// assert_eq!(export(&(&network).into(), ExportFormat::Csv), "1,1,0\n0,1,1\n");
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn export(matrix: &LabelledMatrix, format: ExportFormat) -> String {
    export_any(&matrix.into(), format)
}

/// As [`export`], over a field of any kind.
///
/// ```
/// use sman_core::{ExportFormat, export_any, read_any_matrix};
///
/// let matrix = read_any_matrix(b"GF([[1, 5]], order=3^2)", &Default::default())?.value;
/// let sage = export_any(&matrix, ExportFormat::Sage);
/// // 5 is 12 in base 3.
/// assert!(sage.contains("[1, a + 2]"));
/// assert_eq!(read_any_matrix(sage.as_bytes(), &Default::default())?.value, matrix);
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn export_any(matrix: &AnyMatrix, format: ExportFormat) -> String {
    match format {
        ExportFormat::Text if !needs_labels(matrix) => comment("#", matrix) + &spaced(matrix),
        // A comma would split the comment into cells.
        ExportFormat::Text | ExportFormat::Csv => {
            comment("#", matrix).replace(',', "") + &csv(matrix)
        }
        ExportFormat::Json => json(matrix),
        ExportFormat::Latex => comment("%", matrix) + &latex(matrix),
        ExportFormat::Sage => sage(matrix),
        ExportFormat::Gap => gap(matrix),
        ExportFormat::Python => python(matrix),
    }
}

fn spaced(matrix: &AnyMatrix) -> String {
    let rows = matrix.entries.outer_iter();
    rows.map(|row| row.iter().join(" ") + "\n").collect()
}

/// A line that names the field, if there is one.
fn comment(mark: &str, matrix: &AnyMatrix) -> String {
    matrix
        .field
        .as_ref()
        .map_or(String::new(), |field| format!("{mark} {field}\n"))
}

/// A list of rows. In an extension field each entry is a polynomial in `a`, if `symbolic`: Sage and
/// GAP would reduce an integer modulo the characteristic.
fn rows(matrix: &AnyMatrix, symbolic: bool) -> String {
    let extension = matrix
        .field
        .as_ref()
        .filter(|field| symbolic && field.degree() > 1);
    let entry = |value: &Natural| match extension {
        Some(field) => polynomial(value.to_u128().unwrap_or(0), field, "a"),
        None => value.to_string(),
    };
    let rows = matrix
        .entries
        .outer_iter()
        .map(|row| format!("    [{}]", row.iter().map(entry).join(", ")));
    format!("[\n{}\n]", rows.format(",\n"))
}

fn sage(matrix: &AnyMatrix) -> String {
    let rows = rows(matrix, true);
    let Some(field) = &matrix.field else {
        return format!("G = matrix({rows})\n");
    };
    let Some(modulus) = field.modulus().filter(|_| field.degree() > 1) else {
        return format!("F = GF({})\nG = matrix(F, {rows})\n", field.order());
    };
    let (p, m) = (field.characteristic(), field.degree());
    let modulus = polynomial(modulus, field, "x");
    format!(
        "x = polygen(ZZ)\nF = GF({p}**{m}, 'a', modulus={modulus})\na = F.gen()\n\
         G = matrix(F, {rows})\n"
    )
}

fn gap(matrix: &AnyMatrix) -> String {
    let rows = rows(matrix, true);
    let Some(field) = &matrix.field else {
        return format!("G := {rows};\n");
    };
    if field.degree() == 1 {
        return format!("F := GF({});\nG := {rows} * One(F);\n", field.order());
    }
    let size = format!("{}^{}", field.characteristic(), field.degree());
    let root = polynomial(conway_root(field), field, &format!("Z({size})"));
    let root = root
        .strip_suffix(" + 1")
        .map_or(root.clone(), |rest| format!("{rest} + One(F)"));
    format!(
        "{}F := GF({size});\na := {root};\nG := {rows} * One(F);\n",
        comment("#", matrix)
    )
}

/// GAP has only Conway fields, so x is written as its image there: a root of the modulus.
///
/// Odd extension fields have at most 2^16 elements, so in those the root is found by trying each.
fn conway_root(field: &AnyField) -> u128 {
    let conway = AnyField::of_order(&field.order()).expect("the order of a field");
    if let (Some(field), Some(conway)) = (field.word(), conway.word()) {
        return gf::Subfield::new(field, conway)
            .expect("fields of one size")
            .embed(2)
            .into();
    }
    let coefficients = digits(field.modulus().unwrap_or(0), field);
    let is_root = |&candidate: &u64| {
        let mut value = Natural::ZERO;
        for &coefficient in coefficients.iter().rev() {
            value = conway.mul(&value, &candidate.into());
            value = conway.add(&value, &coefficient.into());
        }
        value.is_zero()
    };
    (1..)
        .find(is_root)
        .expect("an irreducible polynomial splits in its field")
        .into()
}

fn python(matrix: &AnyMatrix) -> String {
    let mut rows = rows(matrix, false);
    // NumPy would make floats of a list that does not fit its signed integers.
    let is_large = matrix.entries.iter().any(|entry| entry.bits() >= u64::BITS);
    if is_large || matrix.field.is_none() {
        let dtype = if is_large { ", dtype=object" } else { "" };
        rows = format!("numpy.array({rows}{dtype})");
    }
    let Some(field) = &matrix.field else {
        return format!("import numpy\nG = {rows}\n");
    };
    let mut arguments = field.order().to_string();
    match field.modulus() {
        Some(modulus) if field.word().is_some() => {
            arguments += &format!(", irreducible_poly={modulus:#x}")
        }
        Some(modulus) => arguments += &format!(", irreducible_poly={modulus}"),
        None => {}
    }
    let numpy = if is_large { "import numpy\n" } else { "" };
    format!("import galois\n{numpy}F = galois.GF({arguments})\nG = F({rows})\n")
}

/// The digits of a number in the characteristic of an extension field, the lowest first.
fn digits(mut number: u128, field: &AnyField) -> Vec<u64> {
    let p = field
        .characteristic()
        .to_u128()
        .expect("an extension field is small");
    let mut digits = Vec::new();
    while number > 0 {
        digits.push((number % p) as u64);
        number /= p;
    }
    digits
}

/// The polynomial whose coefficients are the digits of a number: `a^3 + a + 1` for 11 in GF(16).
fn polynomial(number: u128, field: &AnyField, letter: &str) -> String {
    let mut terms = Vec::new();
    for (power, digit) in digits(number, field).into_iter().enumerate().rev() {
        let factor = if digit == 1 {
            String::new()
        } else {
            format!("{digit}*")
        };
        match (digit, power) {
            (0, _) => {}
            (_, 0) => terms.push(digit.to_string()),
            (_, 1) => terms.push(format!("{factor}{letter}")),
            _ => terms.push(format!("{factor}{letter}^{power}")),
        }
    }
    if terms.is_empty() {
        "0".to_owned()
    } else {
        terms.join(" + ")
    }
}

/// Whether there are names, or a first row that would pass for a header without one.
fn needs_labels(matrix: &AnyMatrix) -> bool {
    let width = matrix.entries.ncols();
    let first_row = matrix.entries.iter().take(width).map(Natural::to_u64);
    let counts = width > 2 && first_row.eq((0..width as u64).map(Some));
    counts || !matrix.names.sources.is_empty() || !matrix.names.relays.is_empty()
}

/// The cells, with labels where they are needed. They are made row by row, as they are written.
fn cells(matrix: &AnyMatrix, escape: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
    let is_labelled = needs_labels(matrix);
    let row = move |source: usize| {
        let mut cells = Vec::new();
        if is_labelled {
            cells.push(escape(&label(&matrix.names.source(source), source)));
        }
        cells.extend(matrix.entries.row(source).iter().map(Natural::to_string));
        cells
    };
    let header = is_labelled.then(|| header(matrix, escape));
    header
        .into_iter()
        .chain((0..matrix.entries.nrows()).map(row))
}

fn header(matrix: &AnyMatrix, escape: fn(&str) -> String) -> Vec<String> {
    let relay_label = |relay: usize| label(&matrix.names.relay(relay), relay);
    let relays = (0..matrix.entries.ncols()).map(relay_label).collect_vec();
    // Over names such as "x" and "y", an empty corner would pass for a row of links.
    let are_marks = relays.iter().all(|name| mark::link(name).is_some());
    let corner = if are_marks {
        escape("source")
    } else {
        String::new()
    };
    let mut header = vec![corner];
    header.extend(relays.iter().map(|name| escape(name)));
    header
}

/// A name on one line, or the number from 1 if nothing of it can be seen.
fn label(name: &str, index: usize) -> String {
    match name.replace(char::is_control, " ").trim() {
        "" => (index + 1).to_string(),
        printable => printable.to_owned(),
    }
}

fn csv(matrix: &AnyMatrix) -> String {
    // Unquoted, these characters would suggest some other format, or a comment.
    let is_misleading = |name: &String| {
        name.contains([';', '|', ':', '>', '[', '{', '=', '\\'])
            || name.contains(" #")
            || name.contains(" //")
    };
    let mut names = matrix.names.sources.iter().chain(&matrix.names.relays);
    let style = if names.any(is_misleading) {
        csv::QuoteStyle::NonNumeric
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut writer = csv::WriterBuilder::new()
        .quote_style(style)
        .from_writer(Vec::new());
    for row in cells(matrix, escape::guarded) {
        writer
            .write_record(row)
            .expect("rows of one length, written to memory");
    }
    String::from_utf8(writer.into_inner().expect("written to memory")).expect("made of strings")
}

fn latex(matrix: &AnyMatrix) -> String {
    let escape = |name: &str| format!("\\textrm{{{}}}", escape::to_latex(name));
    let rows = cells(matrix, escape)
        .map(|row| row.join(" & "))
        .join(" \\\\\n");
    let columns = "r".repeat(matrix.entries.ncols());
    if needs_labels(matrix) {
        format!("\\begin{{array}}{{l|{columns}}}\n{rows}\n\\end{{array}}\n")
    } else {
        format!("\\left(\\begin{{array}}{{{columns}}}\n{rows}\n\\end{{array}}\\right)\n")
    }
}

fn json(matrix: &AnyMatrix) -> String {
    #[derive(Serialize)]
    struct File<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        field: Option<FieldEntry>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        source_names: &'a [String],
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        relay_names: &'a [String],
        matrix: Rows<'a>,
    }
    json::to_text(&File {
        field: matrix.field.as_ref().map(FieldEntry::of_any),
        source_names: &matrix.names.sources,
        relay_names: &matrix.names.relays,
        matrix: Rows(matrix),
    })
}

struct Rows<'a>(&'a AnyMatrix);

impl Serialize for Rows<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_rows(serializer)
    }
}

impl AnyMatrix {
    /// Writes the entries as a list of rows, for `#[serde(serialize_with)]`. They are decimal
    /// strings over a prime above 2^64, or if some entry is that large, and otherwise numbers.
    ///
    /// # Errors
    ///
    /// Those of the serializer.
    ///
    /// ```
    /// let matrix = sman_core::read_any_matrix(b"1 18446744073709551616", &Default::default())?;
    /// let json = matrix.value.serialize_rows(serde_json::value::Serializer)?;
    /// assert_eq!(json.to_string(), r#"[["1","18446744073709551616"]]"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn serialize_rows<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_wide = self.field.as_ref().is_some_and(AnyField::is_wide)
            || self.entries.iter().any(|entry| entry.to_u64().is_none());
        let entry = |entry: &Natural| match entry.to_u64() {
            Some(word) if !is_wide => Value::from(word),
            _ => Value::from(entry.to_string()),
        };
        serializer.collect_seq(
            self.entries
                .outer_iter()
                .map(|row| row.iter().map(entry).collect_vec()),
        )
    }
}
