//! From bytes to text with plain line ends.
//!
//! Excel writes UTF-16 or a legacy encoding, and old Macs end their lines with `\r`. All that is
//! undone once, here, so that no parser needs to know of it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{error::Result, options::MAX_INPUT_BYTES, problem::FileProblem};

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The legacy encoding, if one had to be guessed.
    pub guessed: Option<&'static str>,
}

/// Decodes text in whatever encoding it seems to have.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Ok(decode(bytes, None)?.text)
}

/// Decodes text in the encoding with this name, or else in the one that it seems to have, and
/// makes every line end `\n`.
pub(super) fn decode<'a>(bytes: &'a [u8], name: Option<&str>) -> Result<Decoded<'a>> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(FileProblem::TooLong.into());
    }
    let (known, bom_length) = match (Encoding::for_bom(bytes), name) {
        (Some((encoding, bom_length)), _) => (Some(encoding), bom_length),
        (None, Some(name)) => (Some(named(name)?), 0),
        (None, None) => (unicode_encoding(bytes), 0),
    };
    let encoding = known.unwrap_or_else(|| legacy_encoding(bytes));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[bom_length..]);
    let mut text = text
        .filter(|text| !text.contains('\0'))
        .ok_or(FileProblem::NotText)?;
    if text.contains('\r') {
        // Python's csv module writes the first on Windows, into a file opened as text.
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into();
    }
    Ok(Decoded {
        text,
        guessed: known.is_none().then(|| encoding.name()),
    })
}

fn named(name: &str) -> Result<&'static Encoding> {
    let encoding = Encoding::for_label(name.as_bytes());
    encoding.ok_or_else(|| FileProblem::UnknownEncoding(name.to_owned()).into())
}

/// Without a byte order mark, UTF-16 shows by its zeros: every other byte of Latin text is one.
fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(64)];
    let is_mostly_zero = |parity: usize| {
        let halves = start.iter().skip(parity).step_by(2);
        4 * halves.filter(|&&byte| byte == 0).count() > start.len()
    };
    if is_mostly_zero(1) {
        Some(UTF_16LE)
    } else if is_mostly_zero(0) {
        Some(UTF_16BE)
    } else {
        std::str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

/// A few accents are too little for a detector, so Windows-1252 stands unless it gives nonsense:
/// words of nothing but accents, or signs such as `³` inside words.
#[cfg(feature = "formats")]
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

    // Letters in Central European encodings, and signs or nothing in Windows-1252.
    const SIGNS: &[u8] = b"\x8d\x8f\x9d\x9f\xa3\xa5\xb3\xb9\xbf";
    let is_nonsense = |three: &[u8]| {
        let are_all_accents = three.iter().all(|byte| !byte.is_ascii());
        are_all_accents || SIGNS.contains(&three[1]) && three[2].is_ascii_lowercase()
    };
    let Some(first) = bytes.windows(3).position(is_nonsense) else {
        return WINDOWS_1252;
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let sample = &bytes[..bytes.len().min(first + (1 << 16))];
    detector.feed(sample, sample.len() == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(not(feature = "formats"))]
fn legacy_encoding(_: &[u8]) -> &'static Encoding {
    WINDOWS_1252
}

/// Undoes what tools do to fit a screen: the broken lines of GAP and MATLAB, SymPy's tall
/// brackets, and the drawn borders of tables.
pub(super) fn unwrapped(mut text: Cow<'_, str>) -> Cow<'_, str> {
    let is_latex = || text.contains("\\\\") || text.contains("\\begin");
    // pandas marks a block of columns with a backslash too, but after two spaces.
    let is_pandas = || text.contains("  \\\n") && !text.contains("[ ");
    // In NumPy's nested brackets the same dots stand for rows that are left out.
    let is_matlab = || text.matches('[').count() == 1 && text.contains(';');
    if text.contains("\\\n") && !is_latex() && !is_pandas() {
        text = text.replace("\\\n", "").into();
    } else if text.contains("...\n") && is_matlab() {
        text = text.replace(" ...\n", " ").into();
    }
    if !text.is_ascii() && text.contains(['⎡', '│', '┃', '║']) {
        text = text.chars().map(plain_border).collect();
    }
    text
}

fn plain_border(c: char) -> char {
    match c {
        '⎡' | '⎢' | '⎣' => '[',
        '⎤' | '⎥' | '⎦' => ']',
        '│' | '┃' | '║' | '┆' => '|',
        '\u{2500}'..='\u{257f}' => '-',
        _ => c,
    }
}

/// Whether a line is a comment, or the fence around a block of code.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    ["#", "%", "//", "```"]
        .iter()
        .any(|mark| line.starts_with(mark))
}

/// The lines that are neither blank nor comments.
pub(super) fn content_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.lines()
        .filter(|line| !line.trim().is_empty() && !is_comment(line))
}
