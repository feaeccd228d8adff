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

const PIECE_BYTES: usize = 256 << 10;

pub(super) enum Input {
    Whole(Vec<u8>),
    Log(InputFormat, Box<Graph>),
}

/// Reads `source` to its end. `job` gets the decisions about a log, and none about anything else.
pub(super) fn read(source: impl Read, job: &Job) -> Result<Input> {
    let mut pieces = Pieces {
        source,
        buffer: Vec::new(),
        is_at_end: false,
    };
    let first = pieces.next()?;
    let trial = Job::new(job.purpose, job.options)?;
    if pieces.is_at_end || !matches!(Log::start(&pieces.buffer[..first], &trial), Ok(Some(_))) {
        return pieces.all().map(Input::Whole);
    }
    let mut log = Log::start(&pieces.buffer[..first], job)?.expect("as on trial");
    let (mut length, mut lines) = (first, 0);
    while length > 0 {
        lines += memchr::memchr_iter(b'\n', &pieces.buffer[..length]).count();
        pieces.buffer.drain(..length);
        length = pieces.next()?;
        let text = detect::decoded(&pieces.buffer[..length], job)?;
        log.add(&text, lines, job)
            .map_err(|error| error.quoting(&text).after(lines))?;
    }
    Ok(match log {
        Log::Records(records) => Input::Log(InputFormat::JsonLines, Box::new(records.finish(job)?)),
        Log::List(list, _) => Input::Log(list.format, Box::new(list.graph)),
    })
}

enum Log {
    Records(Records),
    /// With the separator of its cells.
    List(List, Option<u8>),
}

impl Log {
    fn start(piece: &[u8], job: &Job) -> Result<Option<Self>> {
        // UTF-16 has zeros, and cannot be cut at the byte of a line end.
        if container::identify(piece)? != Container::Text || piece.contains(&0) {
            return Ok(None);
        }
        let text = detect::decoded(piece, job)?;
        let mut log = match detect::syntax(&text, job)? {
            InputFormat::Json | InputFormat::JsonLines => {
                let is_record =
                    |line: &str| line.starts_with('{') && line.trim_end().ends_with('}');
                if content_lines(&text)
                    .take(2)
                    .filter(|line| is_record(line))
                    .count()
                    < 2
                {
                    return Ok(None);
                }
                Self::Records(Records::new(Graph::new(Order::Unknown)))
            }
            InputFormat::Table => {
                let grid = detect::lines(&text, job)?;
                let list = List::read(&grid, job)?
                    .filter(|list| list.format != InputFormat::Adjacency || list.graph.has_repeats);
                return Ok(list.map(|list| Self::List(list, grid.separator())));
            }
            _ => return Ok(None),
        };
        log.add(&text, 0, job)?;
        Ok(Some(log))
    }

    fn add(&mut self, text: &str, lines_before: usize, job: &Job) -> Result<()> {
        match self {
            Self::Records(records) => {
                records.graph.lines_before = lines_before;
                records.add_all(text, job)
            }
            Self::List(list, separator) => {
                list.graph.lines_before = lines_before;
                list.add(&detect::more_lines(text, *separator, job)?, 0, job)
            }
        }
    }
}

struct Pieces<R> {
    source: R,
    /// The next piece, and the start of the one after it.
    buffer: Vec<u8>,
    is_at_end: bool,
}

impl<R: Read> Pieces<R> {
    /// Reads on, and returns the length of the whole lines at the start of the buffer.
    fn next(&mut self) -> Result<usize> {
        loop {
            let known = self.buffer.len();
            self.fill(PIECE_BYTES)?;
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
            self.fill(PIECE_BYTES)?;
        }
        Ok(self.buffer)
    }

    fn fill(&mut self, wanted: usize) -> Result<()> {
        let mut piece = Vec::with_capacity(wanted);
        (&mut self.source)
            .take(wanted as u64)
            .read_to_end(&mut piece)
            .map_err(ReadError::io)?;
        // The buffer would double for the bytes past the limit.
        if self.buffer.len() + piece.len() > MAX_INPUT_BYTES {
            return Err(FileProblem::TooLong.into());
        }
        self.buffer.extend_from_slice(&piece);
        self.is_at_end = piece.len() < wanted;
        Ok(())
    }
}

/// The offset after the last line end outside quotes, or else after the last of all.
fn last_record_end(bytes: &[u8]) -> usize {
    let (mut in_quotes, mut last, mut last_outside) = (false, 0, None);
    for at in memchr::memchr2_iter(b'"', b'\n', bytes) {
        if bytes[at] == b'"' {
            in_quotes = !in_quotes;
        } else {
            last = at + 1;
            last_outside = if in_quotes { last_outside } else { Some(last) };
        }
    }
    last_outside.unwrap_or(last)
}
