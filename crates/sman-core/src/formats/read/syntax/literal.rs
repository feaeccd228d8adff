//! The values of JSON and of Python: objects, lists, strings and bare words.
//!
//! `serde_json` knows neither Python's forms nor the place of a value, and rounds large numbers.
//! Here a value is only a slice of the text, which is opened when its parts are asked for. So a
//! large matrix inside an object costs nothing.

use std::{borrow::Cow, collections::HashSet};

use crate::formats::read::{
    error::{ReadError, Result},
    place::{Locator, Place, offset_in},
    problem::{Problem, SyntaxProblem},
};

const MAX_DEPTH: usize = 64;

/// One value, whose brackets and quotes are known to match.
#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    /// The whole file, for the places of errors.
    text: &'a str,
    /// The value as it is written, with its quotes or brackets.
    pub raw: &'a str,
}

/// A key of an object, and its value.
pub(crate) struct Member<'a> {
    pub key: Literal<'a>,
    pub name: Cow<'a, str>,
    pub value: Literal<'a>,
}

/// Finds the places of the values in one text.
pub(crate) struct Places<'a> {
    text: &'a str,
    locator: Locator,
}

impl<'a> Places<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            locator: Locator::new(),
        }
    }

    pub(crate) fn of(&self, value: Literal) -> Place {
        let offset = offset_in(self.text, value.raw);
        self.locator.place(self.text, offset)
    }
}

impl<'a> Literal<'a> {
    /// The value at the start of `part`, a slice of `text`, and what follows it.
    pub(crate) fn first(text: &'a str, part: &'a str) -> Result<(Self, &'a str)> {
        let part = skip_space(part);
        let length = value_length(part)
            .map_err(|(at, problem)| ReadError::in_text(text, &part[at..], problem))?;
        let (raw, rest) = part.split_at(length);
        Ok((Self { text, raw }, skip_space(rest)))
    }

    /// The values in `part`, a slice of `text`, which follow each other with or without commas.
    pub(crate) fn sequence(text: &'a str, part: &'a str) -> impl Iterator<Item = Result<Self>> {
        let mut rest = skip_space(part);
        std::iter::from_fn(move || {
            if rest.is_empty() {
                return None;
            }
            match Self::first(text, rest) {
                Ok((value, after)) => {
                    rest = skip_space(after.strip_prefix(',').unwrap_or(after));
                    Some(Ok(value))
                }
                Err(error) => {
                    rest = "";
                    Some(Err(error))
                }
            }
        })
    }

    pub(crate) fn error(self, problem: impl Into<Problem>) -> ReadError {
        ReadError::in_text(self.text, self.raw, problem)
    }

    pub(crate) fn is_object(self) -> bool {
        self.raw == "{}" || opens_object(self.raw)
    }

    /// Tuples and sets are lists too.
    pub(crate) fn is_list(self) -> bool {
        self.raw.starts_with(['[', '(', '{']) && !self.is_object()
    }

    /// The text of a string, a number or a word.
    pub(crate) fn scalar(self) -> Option<Cow<'a, str>> {
        if self.raw.starts_with(['[', '(', '{']) {
            return None;
        }
        if !self.raw.starts_with(['"', '\'']) {
            return Some(self.raw.into());
        }
        let inside = &self.raw[1..self.raw.len() - 1];
        if !inside.contains('\\') {
            return Some(inside.into());
        }
        // Python's strings differ from JSON's in their quotes, and in `\'`.
        let as_json = || serde_json::from_str(&format!("\"{}\"", inside.replace("\\'", "'")));
        let unescaped: Option<String> = serde_json::from_str(self.raw).or_else(|_| as_json()).ok();
        Some(unescaped.map_or(inside.into(), Cow::Owned))
    }

    /// The items of a list, and none of anything else.
    pub(crate) fn items(self) -> Result<Vec<Self>> {
        let mut items = Vec::new();
        let mut rest = if self.is_list() { self.inside() } else { "" };
        while !rest.is_empty() {
            let (item, after) = Self::first(self.text, rest)?;
            items.push(item);
            rest = self.after_comma(after)?;
        }
        Ok(items)
    }

    /// The members of an object, and none of anything else.
    pub(crate) fn members(self) -> Result<Vec<Member<'a>>> {
        let mut members = Vec::new();
        let mut rest = if self.is_object() { self.inside() } else { "" };
        while !rest.is_empty() {
            let (key, after) = Self::first(self.text, rest)?;
            let after = after
                .strip_prefix(':')
                .ok_or_else(|| self.expected(after, "a colon"))?;
            let (value, after) = Self::first(self.text, after)?;
            members.push(Member {
                key,
                name: key.scalar().unwrap_or(key.raw.into()),
                value,
            });
            rest = self.after_comma(after)?;
        }
        Ok(members)
    }

    /// As [`members`](Self::members), but no key may come twice: other tools would drop one.
    pub(crate) fn distinct_members(self) -> Result<Vec<Member<'a>>> {
        let members = self.members()?;
        let mut seen = HashSet::new();
        for Member { key, name, .. } in &members {
            if !seen.insert(name) {
                return Err(key.error(SyntaxProblem::RepeatedKey(name.to_string())));
            }
        }
        Ok(members)
    }

    fn inside(self) -> &'a str {
        skip_space(&self.raw[1..self.raw.len() - 1])
    }

    fn after_comma(self, rest: &'a str) -> Result<&'a str> {
        match rest.strip_prefix(',') {
            Some(after) => Ok(skip_space(after)),
            None if rest.is_empty() => Ok(rest),
            None => Err(self.expected(rest, "a comma")),
        }
    }

    fn expected(self, part: &str, what: &'static str) -> ReadError {
        ReadError::in_text(self.text, part, SyntaxProblem::Expected(what))
    }
}

/// The value of the first of these keys that the members have. A null counts as missing.
pub(crate) fn find<'a>(members: &[Member<'a>], keys: &[&str]) -> Option<Literal<'a>> {
    let value = |key: &&str| {
        members
            .iter()
            .find(|member| member.name == *key)
            .map(|member| member.value)
    };
    keys.iter()
        .filter_map(value)
        .find(|value| value.raw != "null" && value.raw != "None")
}

/// Whether the text begins with a brace, a key and a colon.
pub(super) fn opens_object(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('{').map(skip_space) else {
        return false;
    };
    !inside.starts_with(['{', '['])
        && value_length(inside).is_ok_and(|key| skip_space(&inside[key..]).starts_with(':'))
}

/// The text after any spaces and comments.
pub(super) fn skip_space(text: &str) -> &str {
    let mut text = text.trim_ascii_start();
    while text.starts_with('#') || text.starts_with("//") || text.starts_with("```") {
        text = text[text.find('\n').unwrap_or(text.len())..].trim_ascii_start();
    }
    text
}

/// The length of the value that starts the text, or else where it is broken and how.
///
/// A bare word may have brackets too, as `np.int64(1)` has. It ends only at a delimiter outside
/// them.
fn value_length(text: &str) -> Result<usize, (usize, SyntaxProblem)> {
    let bytes = text.as_bytes();
    let is_bare = !text.starts_with(['[', '(', '{', '"', '\'']);
    let (mut openers, mut depth, mut at) = ([0; MAX_DEPTH], 0, 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b',' | b':' | b']' | b'}' | b')' | b' ' | b'\t' | b'\n' if depth == 0 => break,
            b'"' | b'\'' => {
                let length = string_length(&bytes[at..]);
                at += length.ok_or((at, SyntaxProblem::Unclosed("quote")))? - 1;
            }
            // A comment may hold any brackets and quotes.
            b'#' | b'/' if skip_space(&text[at..]).len() < text.len() - at => {
                at = text.len() - skip_space(&text[at..]).len() - 1;
            }
            b'[' | b'(' | b'{' if depth == MAX_DEPTH => {
                return Err((at, SyntaxProblem::TooDeep(MAX_DEPTH)));
            }
            b'[' | b'(' | b'{' => {
                openers[depth] = at;
                depth += 1;
            }
            b']' | b')' | b'}' => {
                depth -= 1;
                if !matches!(&[bytes[openers[depth]], byte], b"[]" | b"()" | b"{}") {
                    return Err((at, SyntaxProblem::Unopened));
                }
            }
            _ => {}
        }
        at += 1;
        if depth == 0 && !is_bare {
            break;
        }
    }
    match (depth, at) {
        (0, 0) => Err((0, SyntaxProblem::Expected("a value"))),
        (0, _) => Ok(at),
        _ => Err((openers[depth - 1], SyntaxProblem::Unclosed("bracket"))),
    }
}

fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}
