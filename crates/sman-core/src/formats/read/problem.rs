//! The reasons for which a file is refused.
//!
//! Each says in words what is wrong and, after a semicolon, how to mend the file. The options
//! that would settle it are no part of these words: see [`ReadError::settings`].
//!
//! [`ReadError::settings`]: super::error::ReadError::settings

use std::{io, ops::RangeInclusive};

use gf::{FieldError, Natural};
use itertools::Itertools;

use super::options::MAX_INPUT_BYTES;
use crate::model::network::{MAX_RELAYS, NetworkError};

/// What is wrong with a file.
///
/// ```
/// use sman_core::{Problem, TableProblem, read_network};
///
/// let error = read_network(b"1 1 0\n1 1\n0 1 1\n", &Default::default()).unwrap_err();
/// assert_eq!(error.problem(), &Problem::Table(TableProblem::Ragged(2, 3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// It cannot be opened as what it is.
    #[error(transparent)]
    File(#[from] FileProblem),
    /// It breaks the syntax of its format.
    #[error(transparent)]
    Syntax(#[from] SyntaxProblem),
    /// Its names and entries cannot be told apart.
    #[error(transparent)]
    Table(#[from] TableProblem),
    /// It does not say what is linked, or which nodes are sources.
    #[error(transparent)]
    Link(#[from] LinkProblem),
    /// This entry is no element of the field.
    #[error("{text} {problem}", text = entry(.0), problem = .1)]
    Entry(String, EntryProblem),
    /// The field is in doubt.
    #[error(transparent)]
    Field(#[from] FieldProblem),
    /// What it holds is no network.
    #[error(transparent)]
    Network(#[from] NetworkError),
}

/// Why a file cannot be opened as what it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileProblem {
    /// Reading failed, with this kind of error and this message.
    #[error("reading failed: {1}")]
    Io(io::ErrorKind, String),
    /// It is larger than [`MAX_INPUT_BYTES`], at least when unpacked.
    #[error("the file is past the limit of {} MiB; is it the right one?", MAX_INPUT_BYTES >> 20)]
    TooLong,
    /// It has too many rows, columns or nodes.
    #[error("the matrix is past the limit of {MAX_RELAYS} rows and columns; split it")]
    TooLarge,
    /// It is neither text nor a known format.
    #[error("the file is not text; save the matrix as CSV or plain text")]
    NotText,
    /// It has a known format that is not read, for which there is this remedy.
    #[error("the file is {0}, which is not read; {1}")]
    Unsupported(&'static str, &'static str),
    /// The parser of this format rejects it, with this message.
    #[error("the {0} is damaged ({1}); save it again, or as CSV")]
    Damaged(&'static str, String),
    /// No encoding has this name.
    #[error("{} is no known encoding; give one such as utf-8 or windows-1251", quoted(.0))]
    UnknownEncoding(String),
    /// One of these sheets must be chosen.
    #[error("one sheet of the workbook is needed, and it has {}", listed(.0))]
    WhichSheet(Vec<String>),
    /// A cell has a formula, and no value was saved with it.
    #[error("this cell's formula has no value yet; open the workbook in a spreadsheet and save it")]
    NotCalculated,
    /// An array has this many dimensions, and not two.
    #[error("the array has {0} dimensions; save one matrix")]
    Dimensions(usize),
    /// A scheme file's heading is refused, with this message.
    #[error("{0}")]
    Scheme(String),
}

/// How a file breaks the syntax of its format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyntaxProblem {
    /// This should stand here.
    #[error("{0} belongs here; correct it, or copy the whole file")]
    Expected(&'static str),
    /// This quote, bracket or environment has no end.
    #[error("this {0} is never closed; close it, or copy the whole file")]
    Unclosed(&'static str),
    /// A bracket has no beginning.
    #[error("this bracket closes nothing; copy the whole matrix")]
    Unopened,
    /// Brackets or elements nest past this limit.
    #[error("this is nested too deeply, past the limit of {0} levels; is it the right file?")]
    TooDeep(usize),
    /// An object has this key twice.
    #[error("the key {} is given twice; join the two, or rename one", quoted(.0))]
    RepeatedKey(String),
    /// Dots stand for entries.
    #[error(
        "entries are left out here (\"...\"); print the whole matrix, in numpy after \
         np.set_printoptions(threshold=sys.maxsize)"
    )]
    Omitted,
    /// The file goes on with another matrix or graph.
    #[error("this is not the next row of the matrix; keep one matrix or graph in a file")]
    SecondMatrix,
    /// An operator is applied to the matrix.
    #[error("the matrix is part of an expression, which is not evaluated; print its value")]
    Expression,
    /// A later statement assigns to the matrix.
    #[error("this changes the matrix, and is not evaluated; print its value, or remove this")]
    Changed,
    /// This function is applied to the matrix.
    #[error(
        "the function {} may change the matrix, and is not evaluated; print its value, or \
         remove the call",
        quoted(.0)
    )]
    UnknownFunction(String),
    /// A line begins as a comment does, and goes on as a row.
    #[error("this may be a comment or a row; remove it, or put its name in double quotes")]
    CommentOrRow,
    /// A line with `=` may hold entries.
    #[error("a row follows `=` or stands beside it; put it on a line of its own")]
    RowInStatement,
    /// MATLAB has printed a common factor.
    #[error("the entries are scaled and rounded; print them with mat2str")]
    Scaled,
    /// A print in blocks of columns is incomplete.
    #[error("the blocks of columns differ in height; copy the whole output")]
    UnevenBlocks,
    /// The entries do not fill the rows and columns that the file declares.
    #[error("the entries do not fill {0} rows of {1}, as the file says they do; copy all of it")]
    Shape(usize, usize),
    /// A Matrix Market line has the first number of words in place of the second.
    #[error("this line has {0} words, where {1} belong; correct it")]
    Words(usize, usize),
    /// An index or a size is not in this range.
    #[error("a number from {} to {} belongs here", .0.start(), .0.end())]
    Range(RangeInclusive<usize>),
    /// There are fewer entries than declared.
    #[error("the file ends before its last entry; copy all of it")]
    EndsEarly,
    /// There are more entries than these declared.
    #[error("the size line declares {0} entries, and more follow; correct it")]
    GoesOn(usize),
    /// One position has two entries.
    #[error("this entry is given twice; remove one")]
    RepeatedEntry,
}

/// Why the names and entries of a table cannot be told apart.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TableProblem {
    /// There are no entries.
    #[error("the file holds no matrix; give a row for each source and a column for each relay")]
    Empty,
    /// A row has the first number of cells in place of the second.
    #[error("this row has {0} cells and others have {1}; give each row one entry for each relay")]
    Ragged(usize, usize),
    /// Another table may begin.
    #[error("a second table seems to begin here; keep one table in a file")]
    SecondTable,
    /// The first row may hold names or entries.
    #[error("this row may be a header, or hold entries")]
    MaybeHeader,
    /// The first column may hold names or entries.
    #[error("the first column counts the rows, and may be their names")]
    MaybeRowNames,
    /// A row has only a name, and stands first.
    #[error("this may be a title, or a source without links; add a header that names the relays")]
    MaybeTitle,
    /// A row has only a name, and stands last.
    #[error("this may be a footer, or a source without links; remove it, or the gap above it")]
    MaybeFooter,
    /// A row has the name of a total.
    #[error("this row seems to add up the others; remove it, or give the source another name")]
    Total,
    /// The first row has no name.
    #[error("this row has no name, and may be a second header; remove it, or name its source")]
    SecondHeader,
    /// Blank cells are aligned with spaces.
    #[error(
        "blank cells cannot be told from the spaces between the others; write 0 in each blank cell"
    )]
    AlignedBlanks,
    /// Names with spaces are split.
    #[error("every row has this name; if the names have spaces, quote them or save as CSV")]
    SplitNames,
    /// The labels do not show that the rows are sources.
    #[error("the rows may be relays, and they should be sources")]
    MaybeTransposed,
    /// A flat list has this many entries.
    #[error(
        "this flat list of {0} entries may be a square matrix, the first row of a circulant, or \
         one row"
    )]
    FlatList(usize),
    /// This many entries cannot be cut into that many rows.
    #[error("{0} entries do not make {1} rows of one length; check the number of rows")]
    NotDivisible(usize, usize),
    /// A flat list is wanted, and there are this many rows.
    #[error("one list of entries is wanted, and the file has {0} rows; give only that list")]
    NotOneRow(usize),
    /// Nothing has this name, which was to be left out.
    #[error("no row, column or node is called {}; check the name to leave out", quoted(.0))]
    NothingToIgnore(String),
    /// A matrix is wanted.
    #[error("this is a list of links, which has no coefficients; give the encoding matrix")]
    NoCoefficients,
}

/// Why a file does not say what is linked, or which nodes are sources.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkProblem {
    /// This cell is no mark.
    #[error("{} does not say whether there is a link; write 1 or 0", quoted(.0))]
    NotAMark(String),
    /// This column has this value, which is no mark.
    #[error("{} under {} does not say whether there is a link", quoted(.1), quoted(.0))]
    NotAState(String, String),
    /// This cell is no number.
    #[error("{} is no measure; write a number, or nothing for no link", quoted(.0))]
    NotAMeasure(String),
    /// The first mark may mean a link or none, given the second.
    #[error("beside {}, {} may mean a link or none", quoted(.1), quoted(.0))]
    DoubtfulMark(String, String),
    /// A legend gives this mark the opposite of its usual meaning.
    #[error("the legend seems to give {} the opposite of its usual meaning", quoted(.0))]
    AgainstLegend(String),
    /// This column has this value, which may or may not be about the link.
    #[error(
        "the further column {} has {}, and may mark the pairs with no link",
        quoted(.0),
        quoted(.1)
    )]
    MaybeState(String, String),
    /// This column says both yes and no of one link.
    #[error("{} says both that this link exists and that it does not; keep one", quoted(.0))]
    Contradiction(String),
    /// A threshold needs one of these measures.
    #[error("several columns measure the links: {}", listed(.0))]
    WhichMeasure(Vec<String>),
    /// A measure is needed.
    #[error("the links have no measure; add a column of numbers")]
    NoMeasure,
    /// A bound below 1 is set on percentages.
    #[error("the measures are percentages; give the bound as one too, such as 50 for a half")]
    Percentages,
    /// The measures have these two units.
    #[error("the measures are in {0} and in {1}; give them all in one unit")]
    MixedUnits(&'static str, &'static str),
    /// The bounds exclude everything.
    #[error("the least measure allowed is above the greatest; correct the bounds")]
    EmptyRange,
    /// The first is not among the columns or keys.
    #[error("there is no column or key {}; the file has {}", quoted(.0), listed(.1))]
    NoSuchColumn(String, Vec<String>),
    /// The ends of a link are not known among these keys.
    #[error("it is not clear which keys name a link's ends, of {}", listed(.0))]
    WhichColumns(Vec<String>),
    /// This array of measures stands beside the array of relays.
    #[error("{} is a list apart from the relays; give each relay its own measure", quoted(.0))]
    ParallelList(String),
    /// There are more keys than this.
    #[error("the records have more than {0} keys; keep those that describe the links")]
    TooManyKeys(usize),
    /// Lists of nodes stand for more pairs than this.
    #[error("lists of nodes stand for more than {0} pairs; give the links as a table")]
    TooManyPairs(usize),
    /// An object has none of the known shapes.
    #[error(
        "there is no \"matrix\" of rows, no \"edges\" of pairs, and no list of relays for each \
         source; give one of them"
    )]
    UnknownObject,
    /// A link lacks an end.
    #[error("an edge takes a source and a relay; correct this line")]
    MissingEnd,
    /// This neighbour is more likely a remark on the link.
    #[error("{} seems to be no relay; give a link to a line, under a header", quoted(.0))]
    NotANode(String),
    /// This label may be several.
    #[error("{} may be one node or a list of them; give each link a line of its own", quoted(.0))]
    MaybeList(String),
    /// A third column may hold relays or remarks.
    #[error(
        "this name begins a second line, and a further column may be no relay; add a header \
         such as source,relay,type"
    )]
    MaybeAdjacency,
    /// The text may be prose.
    #[error(
        "this is no table of 0 and 1, and few of its words recur as the names in a list of \
         links would"
    )]
    Prose,
    /// The sources must be named, since this node is on both sides.
    #[error("{} would be both a source and a relay, so which nodes are the sources?", quoted(.0))]
    WhichSources(String),
    /// This node may be the sink.
    #[error("{} may be the sink that the relays report to, or one more source", quoted(.0))]
    MaybeSink(String),
    /// The side of this node is unknown.
    #[error("{} has no link to the first node, so it may be a source or a relay", quoted(.0))]
    Unconnected(String),
    /// This node is missing from the file's own list.
    #[error("a link names {}, which the file does not list on that side; correct it", quoted(.0))]
    Unlisted(String),
    /// The file's own counts are wrong.
    #[error(
        "\"k\" and \"n\" are not the numbers of sources and relays in the links; list \
         \"sources\" and \"relays\""
    )]
    Counts,
    /// The first is not among the labels.
    #[error("there is no node {}; the file has {}", quoted(.0), listed(.1))]
    NoSuchNode(String, Vec<String>),
    /// This node is chosen twice.
    #[error("the node {} is chosen twice; give each node one part", quoted(.0))]
    ChosenTwice(String),
    /// Nodes are chosen from a table without labels.
    #[error("nodes are chosen by their labels, and this table has none; add a header and names")]
    NoLabels,
    /// Nothing is left to relay.
    #[error("no node is left that could be a relay; check the nodes chosen and the threshold")]
    NoRelays,
}

/// Why an entry is no element. The words follow the entry's text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EntryProblem {
    /// It is blank.
    #[error("is empty; write 0 for zero")]
    Blank,
    /// It has no known form.
    #[error("is not a field element; write an integer such as 27 or 0x1b, or such as a^4 + 1")]
    Unknown,
    /// It is a call that may not keep its argument's value.
    #[error("is a call that may change its number, as Montgomery form does; print the integers")]
    Wrapped,
    /// It has more than this many bits.
    #[error("is 2^{0} or more, which is past every field that is supported here")]
    TooLarge(u32),
    /// It is negative, in characteristic 2 or in no field.
    #[error("is negative, which needs a field of odd characteristic")]
    Negative,
    /// It is a float that hides digits.
    #[error("may have been rounded; print the entries as integers")]
    Rounded,
    /// It has a fraction.
    #[error("is not a whole number; print the entries as integers")]
    NotWhole,
    /// Its radix is in doubt.
    #[error("may be hex, since other entries have leading zeros")]
    MaybeHex,
    /// Its point is in doubt.
    #[error("may have a point between its thousands; write it in digits alone")]
    Thousands,
    /// It needs a field.
    #[error("is not an integer, and the file names no field")]
    NoField,
    /// It mixes notations with other entries.
    #[error("is written unlike the other entries; use one generator throughout")]
    Mixed,
    /// It is not below the order of the field with this name.
    #[error("is outside {0}, whose elements are 0 to {1}; correct the entry or the field")]
    Outside(String, Natural),
    /// Its letter may stand for several elements.
    #[error(
        "is a power of an unknown generator, as x does not generate this field; print integers"
    )]
    UnknownGenerator,
    /// Its letter is no element that the field has a name for.
    #[error("has a name whose value is not known; print integers")]
    UnknownName,
    /// It needs the primitive root of a large prime.
    #[error("is a power of a root that is not computed here; print the entries with IntFFE")]
    UnknownRoot,
}

/// Why the field is in doubt.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldProblem {
    /// Two parties give different sizes.
    #[error("{0} says that the field has {1} elements, and {2} says {3}; correct one")]
    Orders(Party, Natural, Party, Natural),
    /// Two parties give different moduli.
    #[error("{0} says that the modulus is {1:#x}, and {2} says {3:#x}; correct one")]
    Moduli(Party, u128, Party, u128),
    /// The field of this name has not that many elements.
    #[error("{0} does not have {1} elements; correct the modulus or the field")]
    Degree(String, Natural),
    /// A prime field is given a polynomial.
    #[error("a prime field takes no modulus; leave it out, or correct the field")]
    NeedlessModulus,
    /// The file's field or modulus, which is this text, has no known form.
    #[error("the file gives its field or modulus as {}, which is not understood", quoted(.0))]
    NotUnderstood(String),
    /// The field of this name has elements that are not words.
    #[error("{0} serves only for audits; use a prime below 2^64 or a power of 2 up to 2^64")]
    OnlyForAudits(String),
    /// There is no such field.
    #[error(transparent)]
    Invalid(#[from] FieldError),
    /// The radix is not supported.
    #[error("the radix must be 2, 10 or 16")]
    Radix,
}

/// Who states a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Party {
    /// The text around the entries.
    #[error("the file")]
    File,
    /// A later part of that text.
    #[error("another place in it")]
    Elsewhere,
    /// An entry such as GAP's `Z(16)`.
    #[error("the notation of an entry")]
    Entry,
    /// The text and the options together.
    #[error("the field given")]
    Given,
    /// The options.
    #[error("the command line")]
    Caller,
}

fn entry(text: &str) -> String {
    if text.is_empty() {
        "this cell".to_owned()
    } else {
        quoted(text)
    }
}

/// Users' text, short and quoted, for a message.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    let dots = if short.len() < text.len() { "..." } else { "" };
    format!("{short:?}{dots}")
}

/// The first few of users' names, for a message.
pub(super) fn listed(names: &[String]) -> String {
    const SHOWN: usize = 12;
    let whole = |name: &String| format!("{:?}", name.chars().take(80).collect::<String>());
    let shown = names.iter().take(SHOWN).map(whole).join(", ");
    match names.len() {
        0 => "none".to_owned(),
        1..=SHOWN => shown,
        all => format!("{shown} and {} more", all - SHOWN),
    }
}
