//! Choosing the syntax of a file, and parsing it.
//!
//! The formats with the surest signs are tried first, and a table is what remains. Only one parser
//! runs: its refusal says more than a second guess would.

use super::{
    aligned, brackets, delimited,
    document::{Body, Document},
    dot,
    grid::Grid,
    latex, marked, market, object, object_bounds,
};
#[cfg(feature = "formats")]
use super::{graphml, npy, workbook};
use crate::formats::read::{
    container::{self, Container},
    decision::Decision,
    error::Result,
    job::Job,
    options::InputFormat,
    text,
};

/// Takes a file through the first two steps, and hands its document to `interpret`. Any error
/// gets the line at its place.
pub(crate) fn with_document<T>(
    bytes: &[u8],
    job: &Job,
    interpret: impl FnOnce(Document) -> Result<T>,
) -> Result<T> {
    let container = container::identify(bytes)?;
    if container != Container::Text {
        return interpret(parse_binary(bytes, container, job)?);
    }
    let text = text::unwrapped(decoded(bytes, job)?);
    parse(&text, job)
        .and_then(interpret)
        .map_err(|error| error.quoting(&text))
}

/// The text of a file, with any guess at its encoding on the account.
pub(crate) fn decoded<'a>(bytes: &'a [u8], job: &Job) -> Result<std::borrow::Cow<'a, str>> {
    let decoded = text::decode(bytes, job.options.encoding.as_deref())?;
    if let Some(encoding) = decoded.guessed {
        job.note(Decision::Encoding(encoding));
    }
    Ok(decoded.text)
}

/// The syntax of a text. A list of links has that of a table, or of brackets.
pub(crate) fn syntax(text: &str, job: &Job) -> Result<InputFormat> {
    match job.options.from {
        Some(format) if !format.is_list() => return Ok(format),
        _ => container::check_text(text)?,
    }
    Ok(if market::is_market(text) {
        InputFormat::MatrixMarket
    } else if text.trim_start().starts_with('<') && text.contains("<graphml") {
        InputFormat::GraphMl
    } else if dot::is_dot(text) {
        InputFormat::Dot
    } else if object_bounds::start(text).is_some() {
        InputFormat::Json
    } else if latex::is_latex(text) {
        InputFormat::Latex
    } else if !marked::is_marked_list(text) && brackets::is_bracketed(text) {
        InputFormat::Brackets
    } else {
        InputFormat::Table
    })
}

fn parse<'a>(text: &'a str, job: &Job) -> Result<Document<'a>> {
    let mut format = syntax(text, job)?;
    // Asking for a table also says that nested brackets hold one, and no graph.
    if format == InputFormat::Table
        && job.options.from.is_some()
        && text.trim_start().starts_with("[[")
    {
        format = InputFormat::Brackets;
    }
    let body = match format {
        InputFormat::Json | InputFormat::JsonLines | InputFormat::Scheme => {
            return object::read(text, job);
        }
        InputFormat::Dot => Body::Graph(dot::read(text, job)?),
        #[cfg(feature = "formats")]
        InputFormat::GraphMl => Body::Graph(graphml::read(text, job)?),
        #[cfg(not(feature = "formats"))]
        InputFormat::GraphMl => return Err(left_out_of_build("GraphML")),
        InputFormat::MatrixMarket => Body::Grid(market::split(text)?),
        InputFormat::Latex => Body::Grid(latex::split(text)?),
        InputFormat::Brackets => Body::Grid(brackets::split(text, text, job)?),
        InputFormat::Table | InputFormat::Edges | InputFormat::Pairs | InputFormat::Adjacency => {
            Body::Grid(lines(text, job)?)
        }
        // Real ones are known by their bytes, before any text is parsed.
        InputFormat::Workbook | InputFormat::Npy => Body::Grid(lines(text, job)?),
    };
    Ok(Document { format, body })
}

/// The cells of a text that has a row to a line.
pub(crate) fn lines<'a>(text: &'a str, job: &Job) -> Result<Grid<'a>> {
    if let Some(separator) = delimited::separator(text) {
        let grid = delimited::split(text, separator, job)?;
        if !delimited::holds_whole_rows(&grid) {
            return Ok(grid);
        }
    }
    aligned::split(text, job)
}

/// The cells of further lines, which are parted as those before them were.
pub(crate) fn more_lines<'a>(text: &'a str, separator: Option<u8>, job: &Job) -> Result<Grid<'a>> {
    match separator {
        Some(separator) => delimited::split(text, separator, job),
        None => aligned::split(text, job),
    }
}

#[cfg(feature = "formats")]
fn parse_binary(bytes: &[u8], container: Container, job: &Job) -> Result<Document<'static>> {
    let (format, grid) = match container {
        Container::Npy => (InputFormat::Npy, npy::read(bytes)?),
        _ => (InputFormat::Workbook, workbook::read(bytes, job)?),
    };
    Ok(Document {
        format,
        body: Body::Grid(grid),
    })
}

#[cfg(not(feature = "formats"))]
fn parse_binary(_: &[u8], container: Container, _: &Job) -> Result<Document<'static>> {
    Err(left_out_of_build(match container {
        Container::Npy => "a NumPy array",
        _ => "a workbook or an archive",
    }))
}

#[cfg(not(feature = "formats"))]
fn left_out_of_build(name: &'static str) -> crate::formats::read::error::ReadError {
    let remedy = "build sman-core with the feature `formats`, or save it as CSV";
    crate::formats::read::problem::FileProblem::Unsupported(name, remedy).into()
}
