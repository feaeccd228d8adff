//! What the caller may settle about a file.
//!
//! Each option answers one question that the reader may have to ask. A [`Setting`] names the option
//! as data, so that a program can word it as a flag, or as a button.

use std::{fmt, str::FromStr};

use gf::Natural;

/// The largest file that is read whole, and the most that a workbook may unpack to. A log is read
/// piece by piece, and may be of any length.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// Settles what a file leaves open. `None`, or an empty list, leaves the choice to the reader.
///
/// ```
/// use sman_core::{ReadOptions, read_network};
///
/// let sheet = b",north,south,Zone\ndam,o,,A\nmill,o,o,B\n";
/// let mut options = ReadOptions::default();
/// assert!(read_network(sheet, &options).is_err());
///
/// options.link_marks = vec!["o".into()];
/// options.ignore = vec!["Zone".into()];
/// let network = read_network(sheet, &options)?.value;
/// assert_eq!((network.relays(), network.links()), (2, 3));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub from: Option<InputFormat>,
    /// The encoding of the text, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The name of the sheet of a workbook.
    pub sheet: Option<String>,
    /// Whether the first row after any title names the columns.
    pub header: Option<bool>,
    /// Whether the first column names the rows.
    pub row_names: Option<bool>,
    /// Whether the rows are relays.
    pub transpose: Option<bool>,
    /// The names of rows, columns, keys or nodes to leave out.
    pub ignore: Vec<String>,

    /// The columns or keys that name a link's source and its relay. A dotted path enters nested
    /// JSON, and arrays on the way fan out.
    pub columns: Option<[String; 2]>,
    /// The column, key or attribute that measures a link.
    pub weight: Option<String>,
    /// The least measure of a link. Repeated measurements are averaged.
    pub at_least: Option<Decimal>,
    /// The greatest measure of a link.
    pub at_most: Option<Decimal>,
    /// Marks that stand for a link, whatever they usually mean.
    pub link_marks: Vec<String>,
    /// Marks that stand for no link.
    pub no_link_marks: Vec<String>,
    /// The labels of the sources in a survey. The relays are the other nodes that hear one.
    pub source_nodes: Vec<String>,
    /// The labels of the only nodes that may be relays.
    pub relay_nodes: Vec<String>,
    /// The label of the sink. Only nodes with a link to it may be relays.
    pub sink_node: Option<String>,

    /// Whether the file holds the first row of a circulant, each row the one above turned right.
    pub circulant: bool,
    /// The number of rows into which a flat list is cut.
    pub rows: Option<usize>,
    /// Whether a square matrix is expected, so that a flat list is unlikely to be one row.
    pub expect_square: bool,
    /// The base of integers without a prefix: 2, 10 or 16.
    pub radix: Option<u32>,
    /// The number of elements in the field. It must agree with the file.
    pub order: Option<u128>,
    /// As `order`, for a field of any size.
    pub wide_order: Option<Natural>,
    /// The modulus of GF(p^m), as base-p digits. It must agree with the file.
    pub modulus: Option<u128>,
    /// The element for which the letter in entries such as `a^7` stands.
    pub generator: Option<u64>,
}

impl ReadOptions {
    pub(crate) fn has_threshold(&self) -> bool {
        self.at_least.is_some() || self.at_most.is_some()
    }

    /// Whether the caller has said that this text means no link.
    pub(super) fn denies(&self, text: &str) -> bool {
        has_mark(&self.no_link_marks, text)
    }

    /// Whether the caller has said that this text means a link.
    pub(super) fn affirms(&self, text: &str) -> bool {
        has_mark(&self.link_marks, text)
    }

    /// Whether the caller has chosen some nodes, as one does from a survey of all nodes.
    pub(crate) fn picks_nodes(&self) -> bool {
        !self.source_nodes.is_empty() || !self.relay_nodes.is_empty() || self.sink_node.is_some()
    }
}

/// Case does not count, nor how a number is written: `999` is `999.0`.
fn has_mark(marks: &[String], text: &str) -> bool {
    let is_same_number = |mark: &str| {
        mark.parse::<f64>()
            .is_ok_and(|number| text.parse() == Ok(number))
    };
    marks
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(text) || is_same_number(mark))
}

/// The families of formats.
///
/// ```
/// use sman_core::{InputFormat, ReadOptions, read_network};
///
/// let reading = read_network(b"digraph { dam -> north; dam -> south }", &ReadOptions::default())?;
/// assert_eq!((reading.format, reading.format.name()), (InputFormat::Dot, "dot"));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Rows of entries, or a spreadsheet saved as CSV or TSV.
    Table,
    /// Lists in brackets, as algebra systems print them and programs declare them.
    Brackets,
    /// A LaTeX matrix, array or tabular.
    Latex,
    /// Matrix Market.
    MatrixMarket,
    /// A JSON object or a Python dict, or a list of them.
    Json,
    /// A scheme file, whose certificate this reader ignores.
    Scheme,
    /// An edge to a line, and a label of its own for each node.
    Edges,
    /// A source and a relay to a line, labelled apart from each other.
    Pairs,
    /// A node and its neighbours to a line.
    Adjacency,
    /// A JSON object to a line.
    JsonLines,
    /// An xlsx or ods workbook.
    Workbook,
    /// NumPy's `.npy`.
    Npy,
    /// GraphML.
    GraphMl,
    /// Graphviz's DOT.
    Dot,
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
            Self::JsonLines => "json-lines",
            Self::Workbook => "workbook",
            Self::Npy => "npy",
            Self::GraphMl => "graphml",
            Self::Dot => "dot",
        }
    }

    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::Edges | Self::Pairs | Self::Adjacency)
    }
}

/// One of the [`ReadOptions`], as the way to answer a refusal or to override a decision. It has a
/// value where the reader can suggest one.
///
/// ```
/// use sman_core::{ReadOptions, Setting, read_network};
///
/// let sheet = b",north,south\ndam,1,0\nmill,1,1\nTotal,2,1\n";
/// let mut options = ReadOptions::default();
/// let refusal = read_network(sheet, &options).unwrap_err();
/// if let [Setting::Ignore(name)] = refusal.settings() {
///     options.ignore.push(name.clone());
/// }
/// assert_eq!(read_network(sheet, &options)?.value.sources(), 2);
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`ReadOptions::from`].
    From(InputFormat),
    /// [`ReadOptions::encoding`].
    Encoding,
    /// [`ReadOptions::sheet`].
    Sheet,
    /// [`ReadOptions::header`].
    Header(bool),
    /// [`ReadOptions::row_names`].
    RowNames(bool),
    /// [`ReadOptions::transpose`].
    Transpose(bool),
    /// [`ReadOptions::ignore`].
    Ignore(String),
    /// [`ReadOptions::columns`].
    Columns,
    /// [`ReadOptions::weight`].
    Weight(Option<String>),
    /// [`ReadOptions::at_least`].
    AtLeast(Option<Decimal>),
    /// [`ReadOptions::at_most`].
    AtMost,
    /// [`ReadOptions::link_marks`].
    Link(String),
    /// [`ReadOptions::no_link_marks`].
    NoLink(String),
    /// [`ReadOptions::source_nodes`].
    SourceNodes,
    /// [`ReadOptions::sink_node`].
    SinkNode(String),
    /// [`ReadOptions::circulant`].
    Circulant,
    /// [`ReadOptions::rows`].
    Rows(usize),
    /// [`ReadOptions::radix`].
    Radix(u32),
    /// [`ReadOptions::order`].
    Order,
    /// [`ReadOptions::modulus`].
    Modulus,
    /// [`ReadOptions::generator`].
    Generator(u64),
}

/// A finite number: a measure, or a bound on one.
///
/// Unlike `f64` it is `Eq`, so options and errors that hold one can be compared.
///
/// ```
/// use sman_core::Decimal;
///
/// // With the minus sign of a typeset table.
/// assert_eq!("−95".parse().ok(), Decimal::new(-95.0));
/// assert_eq!(Decimal::new(f64::NAN), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Decimal(pub(super) f64);

/// It is never NaN.
impl Eq for Decimal {}

impl Decimal {
    /// The number, unless it is infinite or NaN.
    pub fn new(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self(value))
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim().replace('−', "-").parse().ok();
        number
            .and_then(Self::new)
            .ok_or("write a number such as -95 or 0.5")
    }
}
