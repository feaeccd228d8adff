//! Code after a matrix that may change it.
//!
//! Nothing is run, so the literal is the matrix only if nothing assigns to it later.
//!
//! ```text
//! M[0][0] = 5      refused: it is no longer the matrix that was written
//! N = M.T          pointed out: the user may mean N
//! print(M)         passed over
//! ```

use super::snippet;
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    place::offset_in,
    problem::SyntaxProblem,
    vocabulary::{is_among, words},
};

/// Words for operations that make another matrix of one.
const CHANGES: &str = "transpose inverse inv t";
/// Statements that begin with these only look at the matrix.
const LOOKING: &str = "print println printf console disp assert is check verify det \
    determinant rank";

/// Refuses or points out what follows the matrix. `before` and `after` are the slices of `text`
/// around it.
pub(super) fn check_after(text: &str, before: &str, after: &str, job: &Job) -> Result<()> {
    check_comment_is_no_operator(text, after, job)?;
    let before = snippet::without_comments(before);
    let name = snippet::assigned_name(&before);
    let code = snippet::without_comments(after);
    for statement in code.split([';', '\n']).skip(1).map(snippet::without_prompt) {
        let is_changed = after_name(statement, name).is_some_and(|rest| assigns(rest, name, text));
        if is_changed {
            let place = &after[offset_in(&code, statement)..];
            return Err(ReadError::in_text(text, place, SyntaxProblem::Changed));
        }
        if may_derive_another(statement, name) {
            job.note(Decision::NotRun(statement.to_owned()));
        }
    }
    Ok(())
}

/// `% 3` and `// 2` are comments in some languages and operators in others.
fn check_comment_is_no_operator(text: &str, after: &str, job: &Job) -> Result<()> {
    let rest = after.trim_start_matches([']', ')', '}', ',', ' ', '\n']);
    let closers = after[..offset_in(after, rest)].trim_end_matches(' ');
    let (line, below) = rest.split_once('\n').unwrap_or((rest, ""));
    let is_still_open = below.trim_start().starts_with([']', ')', '}']);
    if closers.ends_with(['\n', ',']) || is_still_open {
        return Ok(());
    }
    let Some(operand) = line.strip_prefix('%').or(line.strip_prefix("//")) else {
        return Ok(());
    };
    let operand = operand.trim().trim_end_matches(';');
    let is_short = operand.chars().filter(|c| c.is_alphabetic()).count() <= 1;
    if is_short && !operand.is_empty() || is_among(&operand.to_lowercase(), CHANGES) {
        return Err(ReadError::in_text(text, line, SyntaxProblem::Expression));
    }
    if !operand.is_empty() && !operand.contains(' ') && !snippet::is_neutral(operand, "") {
        job.note(Decision::NotRun(line.to_owned()));
    }
    Ok(())
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The rest of a statement that begins with this name.
fn after_name<'s>(statement: &'s str, name: &str) -> Option<&'s str> {
    let rest = statement.strip_prefix(name)?;
    (!name.is_empty() && !rest.starts_with(is_in_name)).then_some(rest)
}

/// Whether `rest`, which follows the matrix's name, assigns to it or to an entry. `M = matrix(F,
/// M)` only gives it another type.
fn assigns(rest: &str, name: &str, text: &str) -> bool {
    let Some((target, value)) = rest.split_once('=') else {
        return false;
    };
    let is_comparison = value.starts_with('=') || target.ends_with(['!', '<', '>']);
    if is_comparison || target.starts_with('.') || value.trim().is_empty() {
        return false;
    }
    let is_whole = target.trim_matches([' ', ':']).is_empty();
    let is_order = |word: &str| value.contains(&format!("GF({word})"));
    let is_type = |word: &str| is_among(word, "np numpy dtype") || snippet::is_neutral(word, text);
    let keeps = |word: &str| word == name || is_type(word) || is_order(word);
    let mut used = value
        .split([' ', '(', ')', ',', '.', '='])
        .filter(|word| !word.is_empty());
    !is_whole || !used.all(keeps)
}

/// Whether a statement calls a method of the matrix, computes with it, or hands it to a procedure.
fn may_derive_another(statement: &str, name: &str) -> bool {
    // A line that only assigns to `t`, the width, changes nothing.
    let value = statement.rsplit('=').next().unwrap_or(statement);
    if words(value).iter().any(|word| is_among(word, CHANGES)) {
        return true;
    }
    let uses_matrix =
        !name.is_empty() && statement.split(|c| !is_in_name(c)).any(|word| word == name);
    let only_looks = words(statement)
        .first()
        .is_some_and(|first| is_among(first, LOOKING));
    if !uses_matrix || only_looks {
        return false;
    }
    let calls_method = after_name(statement, name).is_some_and(|rest| rest.starts_with('.'));
    let calls_procedure = match statement.split_once('(') {
        Some((path, _)) => {
            !statement.contains('=') && !snippet::is_neutral(snippet::callee(path), "")
        }
        None => false,
    };
    calls_method || calls_procedure || statement.contains(['*', '+', '-', '^', '@', '~', '\'', '['])
}
