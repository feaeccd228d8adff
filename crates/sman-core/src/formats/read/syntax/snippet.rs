//! The code around a constant: comments, declarations, and the calls that enclose it.
//!
//! Types and headings have brackets and numbers too, as in `const M: [[u8; 4]; 4] =`. They are
//! overwritten with spaces, so that what is left are values, each still at its offset.

use std::{borrow::Cow, ops::Range};

use super::grid::Layout;
use crate::formats::read::{place::offset_in, values::element, vocabulary::is_among};

/// Words that begin the heading of a block.
const BLOCK_WORDS: &str = "fn function func template impl mod if else lazy_static contract library";
/// What is copied with a console's input, or after its output.
pub(super) const PROMPTS: &str = ">>> > >> julia> gap> sage:";
const MODIFIERS: &str = "pub crate const export static async default";
/// Functions that leave a matrix or a row as it is, in lower case.
const NEUTRAL: &str = "array asarray matrix immutablematrix mutabledensematrix mat tensor \
    dataframe list tuple vector vec from new new_array new_2d_array freeze print display show \
    matrixform matrixspace nmod_mat fmpz_mat csr_matrix sparse gf f k r fp fq field ff arr2 \
    immutabledensematrix bitmatrix bool int int8 int16 int32 int64 uint8 uint16 uint32 uint64 \
    float64 bigint any out mod";
/// What may follow a matrix without changing it.
const CONVERSIONS: [&str; 5] = [
    ".to_vec()",
    ".into()",
    ".tolist()",
    ".astype(int)",
    ".unwrap()",
];
const CIRCULANTS: &str = "circ circulant circulantmatrix circulant_matrix cir";

/// The text with its comments, declarations and headings overwritten, and the number of blocks
/// whose opening brace went with them.
pub(super) fn values_only(text: &str) -> (Cow<'_, str>, usize) {
    let mut code = without_comments(text);
    let (mut ranges, mut blocks) = (Vec::new(), 0);
    // Inside square brackets a line is part of a value, and declares nothing.
    let mut depth = 0;
    let mut declared_until = 0;
    for line in code.lines() {
        let start = offset_in(&code, line);
        if start < declared_until {
            continue;
        }
        let line = if depth <= 0 {
            with_wrapped_type(line, &code[start..])
        } else {
            line
        };
        declared_until = start + line.len();
        if depth <= 0 {
            let heading = heading_length(line).unwrap_or(0);
            let length = heading + declaration_length(&line[heading..]).unwrap_or(0);
            if length > 0 {
                ranges.push(start..start + length);
            }
            blocks += usize::from(line[..heading].ends_with('{'));
        }
        depth += line.matches('[').count() as isize - line.matches(']').count() as isize;
    }
    for range in ranges {
        blank(&mut code, range);
    }
    (code, blocks)
}

pub(super) fn without_comments(text: &str) -> Cow<'_, str> {
    let mut code = Cow::Borrowed(text);
    for range in comments(text) {
        blank(&mut code, range);
    }
    code
}

/// The name that the last declaration in a text declares, or nothing.
pub(super) fn assigned_name(before: &str) -> &str {
    let (left, _) = before.rsplit_once('=').unwrap_or_default();
    let line = without_prompt(left.rsplit('\n').next().unwrap_or(left));
    let before_type = line.split(": ").next().unwrap_or(line);
    let mut declared = before_type.trim_end_matches([' ', ':']);
    // C has the sizes after the name: `M[3][4]`.
    while declared.ends_with(']')
        && let Some(open) = declared.rfind('[')
    {
        declared = &declared[..open];
    }
    callee(declared)
}

pub(super) fn without_prompt(line: &str) -> &str {
    match line.trim().split_once(' ') {
        Some((prompt, rest)) if is_among(prompt, PROMPTS) => rest.trim(),
        _ => line.trim(),
    }
}

/// The line, with those after it up to the `=` if it begins a declaration whose type goes on.
fn with_wrapped_type<'t>(line: &'t str, onward: &'t str) -> &'t str {
    let is_declaration = line
        .split_whitespace()
        .next()
        .is_some_and(|word| is_among(word, "pub const static let"));
    if !is_declaration || !line.contains(':') || line.contains(['=', '{']) {
        return line;
    }
    let last = onward.lines().take(8).find(|line| line.contains('='));
    last.map_or(line, |last| &onward[..offset_in(onward, last) + last.len()])
}

/// Overwrites a range with as many bytes of spaces, and keeps its line ends.
fn blank(code: &mut Cow<str>, range: Range<usize>) {
    let keep_line_end = |byte| if byte == b'\n' { '\n' } else { ' ' };
    let spaces: String = code[range.clone()].bytes().map(keep_line_end).collect();
    code.to_mut().replace_range(range, &spaces);
}

/// The comments of all the languages at once, outside strings. `#` also takes Rust's attributes and
/// C's directives.
fn comments(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let (mut comments, mut at) = (Vec::new(), 0);
    let may_begin_comment_or_string = |byte: &u8| b"#%/`\"'".contains(byte);
    while let Some(found) = bytes[at..].iter().position(may_begin_comment_or_string) {
        at += found;
        let rest = &text[at..];
        let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        let previous = at.checked_sub(1).map_or(b'\n', |previous| bytes[previous]);
        let length = match rest.as_bytes() {
            [b'"' | b'\'', ..] => {
                at = string_end(text, at).unwrap_or(at + 1);
                continue;
            }
            [b'/', b'*', ..] => rest.find("*/").map_or(rest.len(), |end| end + 2),
            [b'/', b'/', ..] if previous.is_ascii_whitespace() || b",;".contains(&previous) => {
                line.len()
            }
            [b'#' | b'%', ..] | [b'`', b'`', ..] => line.len(),
            _ => {
                at += 1;
                continue;
            }
        };
        comments.push(at..at + length);
        at += length;
    }
    comments
}

/// Where the string ends that opens at `at`, unless the quote there is an apostrophe or a prime.
pub(super) fn string_end(text: &str, at: usize) -> Option<usize> {
    let (before, rest) = text.split_at(at);
    if !before.is_empty() && !before.ends_with(['[', '(', '{', ',', ' ', '=', '\n', '\t']) {
        return None;
    }
    let quote = rest.chars().next()?;
    let end = rest[1..].find([quote, '\n'])?;
    rest[1 + end..].starts_with(quote).then_some(at + end + 2)
}

/// The length of `fn mds() -> [[F; 3]; 3] {` and the like, with the brace.
fn heading_length(line: &str) -> Option<usize> {
    let words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
    let first = words
        .filter(|word| !word.is_empty())
        .find(|word| !is_among(word, MODIFIERS))?;
    if is_among(first, "def import from use") && !line.contains(['=', '[']) {
        return Some(line.len());
    }
    let brace = line.find('{').filter(|_| is_among(first, BLOCK_WORDS))?;
    Some(brace + 1)
}

/// The length of what stands before a value: the name and the type, with the `=`.
fn declaration_length(line: &str) -> Option<usize> {
    let (left, right) = line.split_once('=')?;
    let is_balanced = |open, close| left.matches(open).count() == left.matches(close).count();
    let has_entries = left.contains(',') && left.contains('[') && !left.contains(':');
    let starts_name = left
        .trim_start()
        .starts_with(|c: char| c.is_alphabetic() || "_$\\>".contains(c));
    let is_closed = is_balanced('[', ']') && is_balanced('(', ')') && is_balanced('{', '}');
    let is_declaration = starts_name && is_closed && !has_entries && !right.starts_with(['=', '>']);
    is_declaration.then_some(left.len() + 1)
}

/// The name of the function before an opening bracket, without its path: `np.array` is `array`,
/// `\mathrm{circ}` is `circ`, and `GF(16)` is `GF`.
pub(super) fn callee(before: &str) -> &str {
    let mut path = before
        .trim_end_matches("\\left")
        .trim_end_matches(['}', '!']);
    if path.ends_with(')') {
        path = &path[..opening_parenthesis(path).unwrap_or(0)];
    }
    let rest = path.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    &path[rest.len()..]
}

fn opening_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices().rev().take(1024) {
        depth += i32::from(c == ')') - i32::from(c == '(');
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

/// Whether a function leaves a list as it is. `text` may define it as a field.
pub(super) fn is_neutral(function: &str, text: &str) -> bool {
    let is_field = |line: &str| {
        line.split_once('=')
            .is_some_and(|(name, value)| name.trim() == function && value.contains("GF("))
    };
    let is_of_networkx = function.contains("Edge") && function.ends_with("View");
    is_among(&function.to_lowercase(), NEUTRAL)
        || is_of_networkx
        || text.lines().take(64).any(is_field)
}

/// How a function lays out its list, if it makes a circulant. SciPy's takes the first column.
pub(super) fn circulant(function: &str, text: &str) -> Option<Layout> {
    let is_scipy = || text.contains("scipy") || text.contains("linalg");
    if !is_among(&function.to_lowercase(), CIRCULANTS) {
        None
    } else if is_scipy() {
        Some(Layout::CirculantColumn)
    } else {
        Some(Layout::CirculantRow)
    }
}

/// The sizes in a declaration, such as C's `uint8_t M[3][4] =` or Rust's `M: [[u8; 4]; 3] =`.
pub(super) fn declared_shape(before: &str) -> Option<(usize, usize)> {
    let declaration = before.trim_end().strip_suffix('=')?.trim_end();
    let (rest, last) = declaration.strip_suffix(']')?.rsplit_once(']')?;
    let first = rest.rsplit(['[', ';']).next()?.trim().parse().ok()?;
    match last.strip_prefix('[') {
        Some(columns) => Some((first, columns.parse().ok()?)),
        None => Some((last.strip_prefix(';')?.trim().parse().ok()?, first)),
    }
}

/// The sizes among the arguments before a list, as in `Matrix(F, 3, 4, [`. A single size is that
/// of a square, since Sage means the rows by it and Magma the columns.
pub(super) fn argument_shape(before: &str) -> Option<(usize, usize)> {
    let mut arguments = before.trim_end().strip_suffix(',')?.rsplit([',', '(']);
    let columns = arguments.next()?.trim().parse().ok()?;
    let rows = arguments.next().and_then(|rows| rows.trim().parse().ok());
    let is_matrix = || before.contains("atrix(") && !before.to_lowercase().contains("circulant");
    Some((rows.or(is_matrix().then_some(columns))?, columns))
}

/// The sizes in NumPy's `.reshape(3, 4)` at the start of a text, and the text after it.
pub(super) fn reshaping(after: &str) -> Option<((usize, usize), &str)> {
    let (sizes, rest) = after
        .strip_prefix(".reshape(")?
        .trim_start_matches('(')
        .split_once(')')?;
    let (rows, columns) = sizes.split_once(',')?;
    let shape = (rows.trim().parse().ok()?, columns.trim().parse().ok()?);
    Some((shape, rest.trim_start_matches(')')))
}

/// The text after a call at its start that changes only the type of a matrix or of its entries.
pub(super) fn after_conversion(after: &str) -> Option<&str> {
    if let Some(rest) = CONVERSIONS.iter().find_map(|call| after.strip_prefix(call)) {
        return Some(rest);
    }
    // Such as `.map(row => row.map(BigInt))`.
    let (call, rest) = after.split_at(after.find([';', '\n']).unwrap_or(after.len()));
    let has_operator = call.replace("=>", "").contains(|c| "+-*/^%<>[".contains(c));
    let mut names = call
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|name| name.len() > 1);
    let keeps_values = names.all(|name| is_among(name, "map row") || element::keeps_value(name));
    (call.starts_with(".map(") && !has_operator && keeps_values).then_some(rest)
}
