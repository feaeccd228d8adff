//! Finding the innermost lists among the brackets of a text.
//!
//! One pass with a stack does it. The work is in telling what each bracket is, by what stands
//! around it:
//!
//! ```text
//! np.array([[F(1), a^{2}], [3, 4]])
//!         CLL E      E     L           Call, List, Entry
//! ```

use super::snippet;
use crate::formats::read::{
    error::{ReadError, Result},
    problem::{EntryProblem, FileProblem, Problem, SyntaxProblem},
    vocabulary::words,
};

const MAX_DEPTH: usize = 16;
const MAX_LISTS: usize = 1 << 22;

/// A list with no list inside.
pub(super) struct Leaf<'a> {
    /// Where its bracket opens.
    pub start: usize,
    pub inside: &'a str,
    /// Where the list around it opens.
    pub parent: Option<usize>,
    /// The names of the functions around it, the outermost first.
    pub calls: Vec<&'a str>,
}

impl Leaf<'_> {
    /// The offset after its closing bracket.
    pub(super) fn end(&self) -> usize {
        self.start + self.inside.len() + 2
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    List,
    /// The arguments of a function around the matrix, or around a row.
    Call,
    /// Part of an entry, as in `of_hex("1b")` or `a^{2}`, whatever it holds.
    Entry,
}

/// A bracket that is not closed yet.
struct Open<'a> {
    at: usize,
    kind: Kind,
    /// The name before it, if it has one.
    function: &'a str,
    /// Whether a list lies inside it, at any depth.
    has_list: bool,
}

/// The innermost lists of `code`, which is `text` with all but its values overwritten. `blocks`
/// closing braces may lack an opening one.
pub(super) fn leaves<'a>(text: &str, code: &'a str, blocks: usize) -> Result<Vec<Leaf<'a>>> {
    let error = |at: usize, problem| ReadError::in_text(text, &text[at..], problem);
    let bytes = code.as_bytes();
    let (mut leaves, mut open, mut at) = (Vec::new(), Vec::<Open>::new(), 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' | b'\'' => at = snippet::string_end(code, at).map_or(at, |end| end - 1),
            b'[' | b'(' | b'{' if open.len() == MAX_DEPTH => {
                return Err(error(at, SyntaxProblem::TooDeep(MAX_DEPTH)));
            }
            b'[' | b'(' | b'{' => open.push(opened(text, code, at, &open)),
            b'}' if open.is_empty() && blocks > 0 => {}
            // The start of a comment, which is overwritten in `code`.
            b' ' if matches!(text.as_bytes()[at], b'%' | b'/') && !open.is_empty() => {
                check_no_operator(text, code, at)?;
            }
            b']' | b')' | b'}' => {
                let closed = open.pop().filter(|closed| closer(bytes[closed.at]) == byte);
                let closed = closed.ok_or_else(|| error(at, SyntaxProblem::Unopened))?;
                if let Some(around) = open.last_mut() {
                    around.has_list |= closed.has_list || closed.kind == Kind::List;
                }
                if let Some(leaf) = leaf(code, &closed, at, &open) {
                    leaves.push(leaf);
                }
            }
            _ => {}
        }
        if leaves.len() > MAX_LISTS {
            return Err(FileProblem::TooLarge.into());
        }
        at += 1;
    }
    match open.pop() {
        Some(unclosed) => Err(error(unclosed.at, SyntaxProblem::Unclosed("bracket"))),
        None => Ok(leaves),
    }
}

/// Refuses a `%` or `//` at `at` that is an operator inside an entry, and no comment after it.
///
/// ```text
/// [1, 5 % 3]      it would hide the end of the list
/// 5 // 3,         it would hide the comma at the line's end, and has no word
/// 1 0 1 % dam     a comment
/// ```
fn check_no_operator(text: &str, code: &str, at: usize) -> Result<()> {
    let before = &code[..text[..at].trim_end_matches(' ').len()];
    let follows_entry = before.ends_with(|c: char| c.is_alphanumeric() || c == ')');
    if !follows_entry || text[at..].starts_with("/*") {
        return Ok(());
    }
    let comment = text[at..].lines().next().unwrap_or_default();
    let hides_end = comment.matches([']', '}']).count() > comment.matches(['[', '{']).count();
    let has_word = words(comment).iter().any(|word| word.len() > 1);
    let hides_comma = comment.trim_end().ends_with(',') && !has_word;
    if !hides_end && !hides_comma {
        return Ok(());
    }
    let start = before
        .rfind([',', ';', '[', '{', '\n'])
        .map_or(0, |at| at + 1);
    let end = at + comment.find([',', ';', ']', '}']).unwrap_or(comment.len());
    let entry = text[start..end].trim();
    let problem = Problem::Entry(entry.to_owned(), EntryProblem::Unknown);
    Err(ReadError::in_text(text, entry, problem))
}

fn closer(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

/// Tells a list from the arguments of a function by what stands directly before its bracket.
fn opened<'a>(text: &str, code: &'a str, at: usize, around: &[Open]) -> Open<'a> {
    let (before, rest) = code.split_at(at);
    let is_parenthesis = rest.starts_with('(');
    let in_list = around.iter().any(|open| open.kind == Kind::List);
    let mut function = snippet::callee(before);
    if is_parenthesis && function.is_empty() && !in_list {
        function = snippet::callee(before.trim_end_matches(' ')).trim_start_matches("return");
    }
    if !is_parenthesis && before.ends_with([')', '}']) {
        function = "";
    }
    let holds_list = rest[1..]
        .trim_start()
        .trim_start_matches("vec!")
        .starts_with(['[', '(', '{']);
    let kind = if around.last().is_some_and(|open| open.kind == Kind::Entry)
        || before.ends_with('^')
        || wraps_entry(rest, around)
    {
        Kind::Entry
    } else if function.is_empty() {
        // Such as NumPy's `shape=(3, 4)`.
        let is_argument = is_parenthesis && before.ends_with('=');
        if is_argument { Kind::Entry } else { Kind::List }
    } else if !is_parenthesis && is_typed_list(before, function, rest) {
        function = "";
        Kind::List
    } else if !in_list || holds_list && wraps_row(function, text) {
        Kind::Call
    } else {
        Kind::Entry
    };
    Open {
        at,
        kind,
        function,
        has_list: false,
    }
}

/// Whether a list in this function is a row. In Rust's `Fp([1, 0, 0, 0])` it is one number's limbs.
fn wraps_row(function: &str, text: &str) -> bool {
    snippet::is_neutral(function, text) && !["Fp", "Fq"].contains(&function)
}

/// Whether the bracket at the start of `rest` belongs to one entry of a row, as those in
/// `(uint32_t)5`, `"5".parse::<F>()` and C++'s `{5}` do.
fn wraps_entry(rest: &str, around: &[Open]) -> bool {
    let lists = around.iter().filter(|open| open.kind == Kind::List).count();
    let after_word = || rest[1..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    match rest.as_bytes()[0] {
        b'(' if rest.starts_with("()") => lists > 1,
        b'(' if lists > 0 && rest[1..].starts_with(char::is_alphabetic) => after_word()
            .strip_prefix(')')
            .is_some_and(|next| next.starts_with(char::is_numeric)),
        b'{' if lists > 1 => after_word().starts_with('}'),
        _ => false,
    }
}

/// Whether the word before a square bracket or a brace only gives the list's type, as in Rust's
/// `vec![`, Julia's `Int[` and Go's `[][]uint64{`, or its name, as in C++'s `M{{`.
fn is_typed_list(before: &str, word: &str, rest: &str) -> bool {
    let is_julia = ["Int", "UInt", "Bool", "BigInt", "Float", "Any"]
        .iter()
        .any(|kind| word.starts_with(kind));
    let before_type = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.*".contains(c));
    let is_go = rest.starts_with('{') && before_type.ends_with(']');
    let is_macro = ["vec!", "array!", "matrix!"]
        .iter()
        .any(|name| before.ends_with(name));
    let is_cpp = rest
        .strip_prefix('{')
        .is_some_and(|inside| inside.trim_start().starts_with('{'));
    is_macro || is_julia || is_go || is_cpp
}

/// The leaf that closes at `end`, if it is one. `circ(1, 2)` needs no other brackets.
fn leaf<'a>(code: &'a str, closed: &Open<'a>, end: usize, around: &[Open<'a>]) -> Option<Leaf<'a>> {
    let is_circulant =
        closed.kind == Kind::Call && snippet::circulant(closed.function, "").is_some();
    if closed.has_list || closed.kind != Kind::List && !is_circulant {
        return None;
    }
    let calls = around
        .iter()
        .chain([closed])
        .filter(|open| open.kind == Kind::Call);
    Some(Leaf {
        start: closed.at,
        inside: &code[closed.at + 1..end],
        parent: around
            .iter()
            .rfind(|open| open.kind == Kind::List)
            .map(|open| open.at),
        calls: calls.map(|call| call.function).collect(),
    })
}
