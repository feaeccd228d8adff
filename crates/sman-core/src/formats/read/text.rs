//! From bytes to text, and from a place in the text to its line and column.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{MAX_INPUT_BYTES, ReadError};

/// Decodes UTF-8, UTF-16 or Windows-1252, and makes every line end `\n`.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if bytes.len() > MAX_INPUT_BYTES {
        let limit = MAX_INPUT_BYTES >> 20;
        return Err(ReadError::new(format!(
            "the file is past the limit of {limit} MiB; is it the right one?"
        )));
    }
    let start = &bytes[..bytes.len().min(64)];
    let mostly_zero = |parity: usize| {
        4 * start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > start.len()
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match () {
        () if mostly_zero(1) => (UTF_16LE, 0),
        () if mostly_zero(0) => (UTF_16BE, 0),
        () if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        () => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        let kind = if bytes.starts_with(b"PK") || bytes.starts_with(b"\xd0\xcf") {
            "a workbook or an archive"
        } else {
            "not text"
        };
        return Err(ReadError::new(format!(
            "the file is {kind}; save the matrix as CSV or plain text"
        )));
    };
    Ok(if text.contains('\r') {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into()
    } else {
        text
    })
}

/// Where `part`, a slice of `text`, begins.
pub(super) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

/// An error at the start of `part`, a slice of `text`.
pub(super) fn error_at(text: &str, part: &str, message: impl Into<String>) -> ReadError {
    let before = &text[..offset_in(text, part)];
    let column = before
        .rsplit('\n')
        .next()
        .unwrap_or_default()
        .chars()
        .count();
    ReadError::new(message).at(before.matches('\n').count() + 1, column + 1)
}

/// Whether a line is a comment or a prompt's echo.
pub(super) fn is_comment(line: &str) -> bool {
    ["#", "%", "//", "```"]
        .iter()
        .any(|mark| line.trim_start().starts_with(mark))
}

/// Users' text, short and quoted, for a message.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!(
        "{short:?}{}",
        if short.len() < text.len() { "..." } else { "" }
    )
}

/// Joins the lines that GAP breaks with a backslash, even inside a number, and MATLAB with dots.
pub(super) fn unwrapped(text: Cow<'_, str>) -> Cow<'_, str> {
    match () {
        () if text.contains("\\\n") && !text.contains("\\\\") && !text.contains("\\begin") => {
            text.replace("\\\n", "").into()
        }
        () if text.contains("...\n") && text.matches('[').count() == 1 && text.contains(';') => {
            text.replace(" ...\n", " ").into()
        }
        () => text,
    }
}
