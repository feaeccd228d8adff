//! Writing a matrix for other tools. [`read_matrix`](crate::read_matrix) reads each form back.

use gf::Field;
use itertools::Itertools;
use serde::Serialize;

use crate::{
    formats::{json, read::LabelledMatrix},
    model::field_entry::FieldEntry,
};

/// The backslash comes first: reading undoes these in reverse.
pub(crate) const LATEX_ESCAPES: [(char, &str); 10] = [
    ('\\', "\\textbackslash{}"),
    ('^', "\\textasciicircum{}"),
    ('~', "\\textasciitilde{}"),
    ('&', "\\&"),
    ('%', "\\%"),
    ('$', "\\$"),
    ('#', "\\#"),
    ('_', "\\_"),
    ('{', "\\{"),
    ('}', "\\}"),
];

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
    let comment = |mark: &str| {
        matrix
            .field
            .as_ref()
            .map_or(String::new(), |field| format!("{mark} {field}\n"))
    };
    let rows = |entry: &dyn Fn(u64) -> String| {
        let rows = matrix
            .entries
            .outer_iter()
            .map(|row| format!("    [{}]", row.iter().map(|&value| entry(value)).join(", ")));
        format!("[\n{}\n]", rows.format(",\n"))
    };
    let integers = || rows(&|value| value.to_string());
    let field = matrix.field.as_ref();
    match (format, field) {
        (ExportFormat::Text, _) if !needs_labels(matrix) => {
            comment("#")
                + &matrix
                    .entries
                    .outer_iter()
                    .map(|row| row.iter().join(" ") + "\n")
                    .collect::<String>()
        }
        (ExportFormat::Text | ExportFormat::Csv, _) => comment("#").replace(',', "") + &csv(matrix),
        (ExportFormat::Json, _) => json(matrix),
        (ExportFormat::Latex, _) => comment("%") + &latex(matrix),
        (ExportFormat::Sage, None) => format!("G = matrix({})\n", integers()),
        (ExportFormat::Gap, None) => format!("G := {};\n", integers()),
        (ExportFormat::Python, None) => format!("import numpy\nG = numpy.array({})\n", integers()),
        (ExportFormat::Sage, Some(field)) if field.degree() == 1 => {
            format!("F = GF({})\nG = matrix(F, {})\n", field.order(), integers())
        }
        (ExportFormat::Gap, Some(field)) if field.degree() == 1 => {
            format!(
                "F := GF({});\nG := {} * One(F);\n",
                field.order(),
                integers()
            )
        }
        (ExportFormat::Python, Some(field)) => {
            let modulus = field.modulus().map_or(String::new(), |modulus| {
                format!(", irreducible_poly={modulus:#x}")
            });
            format!(
                "import galois\nF = galois.GF({}{modulus})\nG = F({})\n",
                field.order(),
                integers()
            )
        }
        (ExportFormat::Sage, Some(field)) => {
            let (degree, modulus) = (
                field.degree(),
                polynomial(field.modulus().unwrap_or(0), "x"),
            );
            let entries = rows(&|value| polynomial(value.into(), "a"));
            format!(
                "x = polygen(ZZ)\nF = GF(2**{degree}, 'a', modulus={modulus})\na = F.gen()\nG = matrix(F, {entries})\n"
            )
        }
        (ExportFormat::Gap, Some(field)) => {
            let entries = rows(&|value| polynomial(value.into(), "a"));
            format!(
                "{}F := GF(2^{});\na := {};\nG := {entries} * One(F);\n",
                comment("#"),
                field.degree(),
                gap_generator(field)
            )
        }
    }
}

/// GAP has only Conway fields, so x is written as its image there: a root of the modulus.
fn gap_generator(field: &Field) -> String {
    let conway = Field::binary(field.degree()).expect("the degree of a field");
    let root = gf::Subfield::new(field, &conway)
        .expect("fields of one size")
        .embed(2);
    polynomial(root.into(), &format!("Z(2^{})", field.degree())).replace(" + 1", " + One(F)")
}

fn polynomial(bits: u128, variable: &str) -> String {
    let term = |power: u32| match power {
        0 => "1".to_owned(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{power}"),
    };
    if bits == 0 {
        "0".to_owned()
    } else {
        (0..128)
            .rev()
            .filter(|power| bits >> power & 1 == 1)
            .map(term)
            .join(" + ")
    }
}

/// Whether there are names, or a first row that would pass for a header without one.
fn needs_labels(matrix: &LabelledMatrix) -> bool {
    let counts = matrix.entries.ncols() > 2
        && matrix
            .entries
            .iter()
            .take(matrix.entries.ncols())
            .copied()
            .eq(0..matrix.entries.ncols() as u64);
    counts || !matrix.names.sources.is_empty() || !matrix.names.relays.is_empty()
}

/// The cells, with labels where they are needed.
fn cells(matrix: &LabelledMatrix, escape: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
    let labelled = needs_labels(matrix);
    let labels = |count: usize, name: &dyn Fn(usize) -> String| -> Vec<String> {
        let printable = |index: usize| name(index).replace(char::is_control, " ").trim().to_owned();
        (0..count)
            .map(|index| {
                Some(printable(index))
                    .filter(|name| !name.is_empty())
                    .unwrap_or_else(|| (index + 1).to_string())
            })
            .collect()
    };
    let sources = labels(matrix.entries.nrows(), &|source| {
        matrix.names.source(source)
    });
    let relays = labels(matrix.entries.ncols(), &|relay| matrix.names.relay(relay));
    // Over names such as "x" and "y", an empty corner would pass for a row of links.
    let are_marks = relays
        .iter()
        .all(|name| crate::formats::read::link(name).is_some());
    let corner = if are_marks {
        escape("source")
    } else {
        String::new()
    };
    let header = [corner]
        .into_iter()
        .chain(relays.into_iter().map(move |name| escape(&name)));
    let rows = matrix
        .entries
        .outer_iter()
        .zip(sources)
        .map(move |(row, name)| {
            labelled
                .then(|| escape(&name))
                .into_iter()
                .chain(row.iter().map(u64::to_string))
                .collect()
        });
    labelled.then(|| header.collect()).into_iter().chain(rows)
}

/// Whether a spreadsheet would run the text as a formula, or the reader skip it as a comment.
pub(crate) fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(['=', '+', '-', '@', '#', '%', '/'])
}

fn csv(matrix: &LabelledMatrix) -> String {
    // Unquoted, these characters would suggest some other format.
    let is_misleading = |name: &String| name.contains([';', '|', ':', '>', '[', '{', '=', '\\']);
    let quote = matrix
        .names
        .sources
        .iter()
        .chain(&matrix.names.relays)
        .any(is_misleading);
    let style = if quote {
        csv::QuoteStyle::NonNumeric
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut writer = csv::WriterBuilder::new()
        .quote_style(style)
        .from_writer(Vec::new());
    let guard = |name: &str| {
        if needs_guard(name) {
            format!("'{name}")
        } else {
            name.to_owned()
        }
    };
    cells(matrix, guard).for_each(|row| {
        writer
            .write_record(row)
            .expect("rows of one length, written to memory")
    });
    String::from_utf8(writer.into_inner().expect("written to memory")).expect("made of strings")
}

fn latex(matrix: &LabelledMatrix) -> String {
    let escape = |name: &str| {
        let escaped = |c: char| {
            LATEX_ESCAPES
                .iter()
                .find(|pair| pair.0 == c)
                .map_or_else(|| c.to_string(), |pair| pair.1.to_owned())
        };
        format!(
            "\\textrm{{{}}}",
            name.chars().map(escaped).collect::<String>()
        )
    };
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

fn json(matrix: &LabelledMatrix) -> String {
    #[derive(Serialize)]
    struct File<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        field: Option<FieldEntry>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        source_names: &'a [String],
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        relay_names: &'a [String],
        matrix: Vec<Vec<u64>>,
    }
    let LabelledMatrix {
        entries,
        field,
        names,
    } = matrix;
    json::to_text(&File {
        field: field.as_ref().map(FieldEntry::of),
        source_names: &names.sources,
        relay_names: &names.relays,
        matrix: json::rows(entries.view()),
    })
}
