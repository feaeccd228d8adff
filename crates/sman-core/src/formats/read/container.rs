//! Step 1: what kind of file the bytes are. Its name is never asked.
//!
//! Names lie, and a pipe has none. Formats that are known and not read are refused by name, since
//! "not text" would not tell the user what to do.

use super::{error::Result, problem::FileProblem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    /// An xlsx or ods workbook, or another zip archive.
    Zip,
    Npy,
    Text,
}

const AS_CSV: &str = "save the table as CSV";
const AS_GRAPHML: &str = "save the graph as GraphML, or as a list of edges";
const UNPACK: &str = "unpack it, or pipe it in unpacked";

/// How a file begins, what it then is, and the remedy.
const NOT_READ: [(&[u8], &str, &str); 22] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted Office file (xls)",
        "save it as xlsx or CSV",
    ),
    (b"%PDF-", "a PDF", AS_CSV),
    (b"{\\rtf", "rich text (RTF)", "save it as plain text"),
    (b"\x1f\x8b", "compressed with gzip", UNPACK),
    (b"BZh9", "compressed with bzip2", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (
        b"MATLAB 5.0",
        "a MATLAB MAT-file",
        "write the matrix with writematrix",
    ),
    (
        b"MATLAB 7.3",
        "a MATLAB MAT-file",
        "write the matrix with writematrix",
    ),
    (b"\x89HDF", "an HDF5 file", AS_CSV),
    (b"PAR1\x15", "a Parquet file", AS_CSV),
    (b"ARROW1\0", "an Arrow or Feather file", AS_CSV),
    (b"SQLite format 3", "an SQLite database", AS_CSV),
    (b"\x80\x04\x95", "a Python pickle", AS_CSV),
    (b"\x80\x05\x95", "a Python pickle", AS_CSV),
    (b"\x89PNG", "a PNG picture", AS_CSV),
    (b"\xff\xd8\xff", "a JPEG picture", AS_CSV),
    (b"*Vertices", "a Pajek network", AS_GRAPHML),
    (b"*vertices", "a Pajek network", AS_GRAPHML),
    (b">>graph6<<", "in graph6", AS_GRAPHML),
    (b"%YAML", "YAML", "convert it to JSON"),
];

pub(super) fn identify(bytes: &[u8]) -> Result<Container> {
    if let Some(&(_, name, remedy)) = NOT_READ.iter().find(|known| bytes.starts_with(known.0)) {
        return Err(FileProblem::Unsupported(name, remedy).into());
    }
    Ok(if bytes.starts_with(b"PK\x03\x04") {
        Container::Zip
    } else if bytes.starts_with(b"\x93NUMPY") {
        Container::Npy
    } else {
        Container::Text
    })
}

/// Refuses the known kinds of text that are not read, and would pass for a table or a list.
pub(super) fn check_text(text: &str) -> Result<()> {
    let start: String = text.trim_start().chars().take(2048).collect();
    let start = start.to_lowercase();
    let has_tag = |tag: &str| start.starts_with('<') && start.contains(tag);
    let (name, remedy) = if has_tag("<graphml") {
        return Ok(());
    } else if has_tag("<gexf") {
        ("GEXF", AS_GRAPHML)
    } else if has_tag("<svg") {
        ("an SVG picture", AS_CSV)
    } else if has_tag("<html") || has_tag("<table") {
        ("HTML", AS_CSV)
    } else if has_tag("<?xml") {
        ("XML other than GraphML", AS_CSV)
    } else if is_gml(&start) {
        ("GML", AS_GRAPHML)
    } else if is_yaml(&start) {
        ("YAML", "convert it to JSON")
    } else {
        return Ok(());
    };
    Err(FileProblem::Unsupported(name, remedy).into())
}

/// Such as `graph [ node [ id 0 ] ]`.
fn is_gml(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    let opens = |word: &str| words.windows(2).any(|pair| pair == [word, "["]);
    opens("graph") && opens("node") && words.contains(&"id")
}

/// Such as `dam:` above `  - north`.
fn is_yaml(text: &str) -> bool {
    let is_item =
        |line: &str| line.trim_start().starts_with("- ") && line.contains(char::is_alphabetic);
    let mut neighbours = text.lines().zip(text.lines().skip(1));
    neighbours.any(|(above, below)| above.ends_with(':') && is_item(below))
}
