//! One tolerant reader for networks and matrices, whichever tool wrote them.
//!
//! Each format is cut into cells, the cells are sorted into labels and entries, and only then are
//! the entries given values. Where a file could mean two things, the reader refuses and names the
//! option that settles it. `docs/input.md` lists the formats and the rules.

mod brackets;
mod element;
mod field;
mod graph;
mod grid;
mod latex;
mod lines;
mod lists;
mod market;
mod object;
mod sheet;
mod table;
mod text;

use std::fmt;

use gf::Field;
use ndarray::Array2;

use crate::model::network::{Names, Network, NetworkError};
pub(crate) use element::link;
use field::Stated;
use graph::Links;
use lists::List;
use table::Table;
pub(crate) use text::decode_text;
use text::unwrapped;

/// The largest file that is read as a network, a matrix or a scheme.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// Settles what a file leaves open. Each is named as its command-line flag is, and `None` leaves
/// the choice to the reader.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub from: Option<InputFormat>,
    /// Whether the first row after any title names the columns.
    pub header: Option<bool>,
    /// Whether the first column names the rows.
    pub row_names: Option<bool>,
    /// Whether the rows are relays.
    pub transpose: Option<bool>,
    /// The base of integers without a prefix: 2, 10 or 16.
    pub radix: Option<u32>,
    /// The number of elements in the field. It must agree with the file.
    pub order: Option<u128>,
    /// The modulus of a binary field. It must agree with the file.
    pub modulus: Option<u128>,
}

impl ReadOptions {
    /// The field that `order` and `modulus` name, if they name one.
    pub fn field(&self) -> Result<Option<Field>, ReadError> {
        Stated {
            order: self.order,
            modulus: self.modulus,
        }
        .field()
    }
}

/// The families of formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Rows of entries, or a spreadsheet saved as CSV or TSV.
    Table,
    /// Lists in brackets, as numpy, Sage, GAP, Magma, MATLAB and Mathematica print them.
    Brackets,
    /// A LaTeX matrix, array or tabular.
    Latex,
    /// Matrix Market.
    MatrixMarket,
    /// A JSON object.
    Json,
    /// A scheme file, whose certificate this reader ignores.
    Scheme,
    /// An edge to a line, and a label of its own for each node.
    Edges,
    /// A source and a relay to a line, labelled apart from each other.
    Pairs,
    /// A node and its neighbours to a line.
    Adjacency,
}

impl InputFormat {
    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Brackets => "brackets",
            Self::Latex => "latex",
            Self::MatrixMarket => "matrix-market",
            Self::Json => "json",
            Self::Scheme => "scheme",
            Self::Edges => "edges",
            Self::Pairs => "pairs",
            Self::Adjacency => "adjacency",
        }
    }
}

/// What was read, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading<T> {
    /// The network or the matrix.
    pub value: T,
    /// The format that the file was taken to have.
    pub format: InputFormat,
    /// What else the reader decided, in words.
    pub notes: Vec<String>,
}

/// A matrix of any shape, with what its file said about it.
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

impl From<&Network> for LabelledMatrix {
    fn from(network: &Network) -> Self {
        Self {
            entries: network.matrix().mapv(u64::from),
            field: None,
            names: network.names().clone(),
        }
    }
}

impl From<&crate::model::code::Code> for LabelledMatrix {
    fn from(code: &crate::model::code::Code) -> Self {
        Self {
            entries: code.matrix().to_owned(),
            field: Some(code.field().clone()),
            names: Names::default(),
        }
    }
}

/// Reads a network: a row for each source, or a list of links, or a scheme file.
///
/// ```
/// use sman_core::{ReadOptions, read_network};
///
/// let sheet = b"Plan;;\n;north;south\nmill;x;\ndam;x;x\n";
/// let network = read_network(sheet, &ReadOptions::default())?.value;
/// assert_eq!((network.links(), network.names().relay(1).as_str()), (3, "south"));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
pub fn read_network(bytes: &[u8], options: &ReadOptions) -> Result<Reading<Network>, ReadError> {
    let text = unwrapped(decode_text(bytes)?);
    let (content, format, _) = cut(&text, Purpose::Network, options)?;
    let (shape, links, names, swapped, notes) = match content {
        Content::Links(Links {
            shape,
            names,
            pairs,
            swapped,
        }) => {
            let mut links = vec![false; shape.0 * shape.1];
            pairs
                .into_iter()
                .for_each(|(row, column)| links[row * shape.1 + column] = true);
            (shape, links, names, swapped, Vec::new())
        }
        Content::Table(table) => {
            let link =
                |index| element::link(table.text(index)).ok_or_else(|| not_a_link(&table, index));
            (
                table.shape,
                (0..table.cells.len()).map(link).collect::<Result<_, _>>()?,
                table.names,
                false,
                table.notes,
            )
        }
    };
    let links = Array2::from_shape_vec(shape, links).expect("a cell for each entry");
    let (links, names) = oriented(links, names, options.transpose.or(swapped.then_some(true)))?;
    let network = Network::from_fn(links.nrows(), links.ncols(), |source, relay| {
        links[[source, relay]]
    });
    Ok(Reading {
        value: network.and_then(|network| network.with_names(names))?,
        format,
        notes,
    })
}

/// Reads a matrix over a field.
pub fn read_matrix(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Reading<LabelledMatrix>, ReadError> {
    let text = unwrapped(decode_text(bytes)?);
    let (Content::Table(table), format, stated) = cut(&text, Purpose::Matrix, options)? else {
        return Err(ReadError::new(
            "this is a list of links, which has no coefficients; give the encoding matrix",
        ));
    };
    let stated = stated.and(
        Stated::in_text(&table.grid.context, options)?,
        "one place in the file",
        "another",
    )?;
    let (field, entries) = field::evaluate(&table, stated, options)?;
    for (given, expected) in [
        (table.names.sources.len(), table.shape.0),
        (table.names.relays.len(), table.shape.1),
    ] {
        if given != 0 && given != expected {
            return Err(NetworkError::Names { given, expected }.into());
        }
    }
    let (entries, names) = oriented(entries, table.names, options.transpose)?;
    Ok(Reading {
        value: LabelledMatrix {
            entries,
            field,
            names,
        },
        format,
        notes: table.notes,
    })
}

/// Why a file was not read, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    message: String,
    place: Option<(usize, usize)>,
    is_matrix: bool,
}

impl ReadError {
    fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            place: None,
            is_matrix: false,
        }
    }

    fn at(self, line: usize, column: usize) -> Self {
        Self {
            place: Some((line, column)),
            ..self
        }
    }

    /// The line and column, counted from 1. In a spreadsheet the column counts cells.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// Whether a network was refused for an entry that looks like a field element.
    pub fn suggests_matrix(&self) -> bool {
        self.is_matrix
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl From<NetworkError> for ReadError {
    fn from(error: NetworkError) -> Self {
        let hint = if matches!(error, NetworkError::FewerRelays { .. }) {
            ", or if the rows are relays, pass --transpose"
        } else {
            ""
        };
        Self::new(format!("{error}{hint}"))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Network,
    Matrix,
}

enum Content<'a> {
    Table(Table<'a>),
    Links(Links),
}

fn cut<'a>(
    text: &'a str,
    purpose: Purpose,
    options: &ReadOptions,
) -> Result<(Content<'a>, InputFormat, Stated), ReadError> {
    if options
        .radix
        .is_some_and(|radix| ![2, 10, 16].contains(&radix))
    {
        return Err(ReadError::new("the radix must be 2, 10 or 16"));
    }
    let layout = match options.from {
        Some(InputFormat::Edges | InputFormat::Pairs | InputFormat::Adjacency) | None => {
            detect(text)
        }
        Some(format) => format,
    };
    let grid = match layout {
        InputFormat::Json | InputFormat::Scheme => return object::read(text, purpose, options),
        InputFormat::MatrixMarket => {
            return Ok((
                Content::Table(market::read(text)?),
                layout,
                Stated::default(),
            ));
        }
        InputFormat::Latex => latex::split(text)?,
        InputFormat::Brackets => brackets::split(text, text)?,
        _ => lines::split(
            text,
            purpose == Purpose::Network
                && options.from.is_none_or(|from| from == InputFormat::Table),
        )?,
    };
    let may_be_list =
        purpose == Purpose::Network && layout != InputFormat::Latex && options.row_names.is_none();
    let list = List::new(&grid, options);
    match options.from.or_else(|| may_be_list.then(|| list.detect())?) {
        Some(format @ (InputFormat::Edges | InputFormat::Pairs | InputFormat::Adjacency)) => Ok((
            Content::Links(list.read(format)?),
            format,
            Stated::default(),
        )),
        _ => {
            let mut table = Table::new(grid, layout == InputFormat::Brackets, purpose, options)?;
            if layout == InputFormat::Latex {
                table
                    .names
                    .sources
                    .iter_mut()
                    .chain(&mut table.names.relays)
                    .for_each(|name| *name = latex::unescape(name));
            }
            Ok((Content::Table(table), layout, Stated::default()))
        }
    }
}

fn detect(text: &str) -> InputFormat {
    match () {
        () if text
            .trim_start()
            .chars()
            .take(32)
            .collect::<String>()
            .to_lowercase()
            .contains("%matrixmarket") =>
        {
            InputFormat::MatrixMarket
        }
        () if object::is_object(text) => InputFormat::Json,
        () if text.contains("\\begin{") && text.contains("\\end{")
            || text.trim_start().starts_with('\\') =>
        {
            InputFormat::Latex
        }
        () if !lines::is_marked_list(text) && brackets::is_bracketed(text) => InputFormat::Brackets,
        () => InputFormat::Table,
    }
}

fn not_a_link(table: &Table, index: usize) -> ReadError {
    let cell = table.text(index);
    if element::is_omission(cell) {
        return table.error(index, element::OMITTED);
    }
    let hint = match () {
        () if index < table.shape.1 && table.notes.is_empty() => {
            ", or pass --header if this row names the relays"
        }
        () if index.is_multiple_of(table.shape.1) => {
            ", or pass --row-names if this column names the sources"
        }
        () => ", or remove the column if it is no relay",
    };
    let message = format!(
        "{} does not say whether there is a link; write 1 or 0{hint}",
        text::quoted(cell)
    );
    let is_element = element::integer(cell, 16).is_some()
        || cell.parse::<f64>().is_ok()
        || !cell.contains(' ') && cell.contains(['^', '('])
        || cell.contains(" + ")
        || cell.chars().count() == 1;
    ReadError {
        is_matrix: is_element,
        ..table.error(index, message)
    }
}

/// Turns the matrix if asked to, and refuses if its names say that it should have been asked.
fn oriented<T: Clone>(
    entries: Array2<T>,
    names: Names,
    transpose: Option<bool>,
) -> Result<(Array2<T>, Names), ReadError> {
    let all_called = |names: &[String], word: &str| {
        let stem = |name: &String| {
            name.to_lowercase()
                .trim_end_matches(|c: char| c.is_ascii_digit() || " _-".contains(c))
                .to_owned()
        };
        !names.is_empty()
            && names
                .iter()
                .map(stem)
                .all(|stem| stem.starts_with(word) || stem == word[..1])
    };
    match transpose {
        Some(true) => Ok((
            entries.t().as_standard_layout().into_owned(),
            Names::new(names.relays, names.sources),
        )),
        None if all_called(&names.sources, "relay") && all_called(&names.relays, "source") => {
            Err(ReadError::new(
                "by their names the rows are relays, and they should be sources; pass --transpose or --no-transpose",
            ))
        }
        _ => Ok((entries, names)),
    }
}
