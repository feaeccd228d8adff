//! Reading a log piece by piece, so that its length costs no memory.
//!
//! The first piece decides. If it begins JSON Lines or a list of edges, each further piece is
//! added to the same graph and dropped. Any other file is read whole.

use std::io::Read;

use super::{
    container::{self, Container},
    error::{ReadError, Result},
    job::Job,
    links::list::List,
    options::{InputFormat, MAX_INPUT_BYTES},
    problem::FileProblem,
    syntax::{
        detect,
        graph::{Graph, Order},
        records::Records,
    },
    text::content_lines,
};

/// Enough lines to tell the kind of file from, and few enough that their cells take little memory.
const PIECE_BYTES: usize = 256 << 10;

pub(super) enum Input {
    /// A file that is no log, still to be parsed.
    Whole(Vec<u8>),
    /// The sums of all the records of a log.
    Log(InputFormat, Box<Graph>),
}

/// Reads `input` to its end. `job` gets the decisions about a log, and none about anything else.
pub(super) fn read(input: impl Read, job: &Job) -> Result<Input> {
    let mut pieces = Pieces {
        input,
        buffer: Vec::new(),
        is_at_end: false,
    };
    let mut length = pieces.read_next()?;
    // A file that is no log is parsed again, so the trial has an account of its own.
    let trial = Job::new(job.purpose, job.options)?;
    let first = &pieces.buffer[..length];
    let is_log = !pieces.is_at_end && matches!(Log::start(first, &trial), Ok(Some(_)));
    if !is_log {
        return pieces.all().map(Input::Whole);
    }
    let mut log = Log::start(first, job)?.expect("as on trial");
    let mut lines = 0;
    while length > 0 {
        lines += memchr::memchr_iter(b'\n', &pieces.buffer[..length]).count();
        pieces.buffer.drain(..length);
        length = pieces.read_next()?;
        let text = detect::decoded(&pieces.buffer[..length], job)?;
        log.add(&text, lines, job)
            .map_err(|error| error.quoting(&text).after(lines))?;
    }
    Ok(match log {
        Log::Records(records) => Input::Log(InputFormat::JsonLines, Box::new(records.finish(job)?)),
        Log::List { list, .. } => Input::Log(list.format, Box::new(list.graph)),
    })
}

enum Log {
    Records(Records),
    List {
        list: List,
        /// Later pieces are split as the first was, whatever they would suggest alone.
        separator: Option<u8>,
    },
}

impl Log {
    /// The log that a first piece begins, if it begins one.
    fn start(piece: &[u8], job: &Job) -> Result<Option<Self>> {
        // UTF-16 has zeros, and cannot be cut at the byte of a line end.
        if container::identify(piece)? != Container::Text || piece.contains(&0) {
            return Ok(None);
        }
        let text = detect::decoded(piece, job)?;
        match detect::syntax(&text, job)? {
            InputFormat::Json | InputFormat::JsonLines if has_record_lines(&text) => {
                let mut records = Records::new(Graph::new(Order::Unknown));
                records.add_all(&text, job)?;
                Ok(Some(Self::Records(records)))
            }
            InputFormat::Table => {
                let grid = detect::lines(&text, job)?;
                let Some(list) = List::read(&grid, job)? else {
                    return Ok(None);
                };
                // A list of neighbours has a line for each node, so it is short unless it repeats.
                let is_log = list.format != InputFormat::Adjacency || list.graph.has_repeats;
                let separator = grid.separator();
                Ok(is_log.then_some(Self::List { list, separator }))
            }
            _ => Ok(None),
        }
    }

    fn add(&mut self, text: &str, lines_before: usize, job: &Job) -> Result<()> {
        match self {
            Self::Records(records) => {
                records.graph.lines_before = lines_before;
                records.add_all(text, job)
            }
            Self::List { list, separator } => {
                list.graph.lines_before = lines_before;
                list.add(&detect::more_lines(text, *separator, job)?, 0, job)
            }
        }
    }
}

/// Whether the first two lines are each a whole object.
fn has_record_lines(text: &str) -> bool {
    let is_record = |line: &&str| line.starts_with('{') && line.trim_end().ends_with('}');
    content_lines(text).take(2).filter(is_record).count() == 2
}

struct Pieces<R> {
    input: R,
    /// The next piece, and the start of the one after it.
    buffer: Vec<u8>,
    is_at_end: bool,
}

impl<R: Read> Pieces<R> {
    /// Reads on, and returns the length of the whole lines at the start of the buffer.
    fn read_next(&mut self) -> Result<usize> {
        loop {
            let known = self.buffer.len();
            self.fill()?;
            if self.is_at_end {
                return Ok(self.buffer.len());
            }
            if self.buffer[known..].contains(&b'\n') {
                return Ok(last_record_end(&self.buffer));
            }
        }
    }

    fn all(mut self) -> Result<Vec<u8>> {
        while !self.is_at_end {
            self.fill()?;
        }
        Ok(self.buffer)
    }

    fn fill(&mut self) -> Result<()> {
        let mut piece = Vec::with_capacity(PIECE_BYTES);
        (&mut self.input)
            .take(PIECE_BYTES as u64)
            .read_to_end(&mut piece)
            .map_err(ReadError::io)?;
        // The buffer would double for the bytes past the limit.
        if self.buffer.len() + piece.len() > MAX_INPUT_BYTES {
            return Err(FileProblem::TooLong.into());
        }
        self.buffer.extend_from_slice(&piece);
        self.is_at_end = piece.len() < PIECE_BYTES;
        Ok(())
    }
}

/// The offset after the last line end outside quotes, since a quoted cell may span lines. If a
/// stray quote leaves none, it is that after the last of all.
fn last_record_end(bytes: &[u8]) -> usize {
    let mut in_quotes = false;
    let (mut last, mut last_outside) = (0, None);
    for at in memchr::memchr2_iter(b'"', b'\n', bytes) {
        if bytes[at] == b'"' {
            in_quotes = !in_quotes;
            continue;
        }
        last = at + 1;
        if !in_quotes {
            last_outside = Some(last);
        }
    }
    last_outside.unwrap_or(last)
}
