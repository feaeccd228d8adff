//! What the reader decided on its way, as data.
//!
//! A decision is doubtful unless it is listed as safe, so a new one warns until someone says that
//! it need not.

use std::fmt;

use super::{
    options::{Decimal, InputFormat, Setting},
    problem::{listed, quoted},
};

/// What was read, and how.
///
/// ```
/// use sman_core::{Decision, ReadOptions, read_network};
///
/// let sheet = b"Coverage,,\n,north,south\ndam,x,\nmill,x,x\n";
/// let reading = read_network(sheet, &ReadOptions::default())?;
/// assert_eq!(
///     reading.decisions,
///     [Decision::Title("Coverage".into()), Decision::Header, Decision::RowNames]
/// );
/// assert_eq!(reading.notes[1], "took the first row as a header");
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading<T> {
    /// The network or the matrix.
    pub value: T,
    /// The format that the file was taken to have.
    pub format: InputFormat,
    /// The decisions, in words.
    pub notes: Vec<String>,
    /// What else the reader decided, and all that it left out.
    pub decisions: Vec<Decision>,
}

impl<T> Reading<T> {
    pub(super) fn new(value: T, format: InputFormat, decisions: Vec<Decision>) -> Self {
        let notes = decisions.iter().map(Decision::to_string).collect();
        Self {
            value,
            format,
            notes,
            decisions,
        }
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Reading<U> {
        Reading::new(change(self.value), self.format, self.decisions)
    }
}

/// One thing that the reader decided. The user should hear of those that are
/// [doubtful](Self::is_doubtful).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// This title was skipped.
    Title(String),
    /// The first row names the columns.
    Header,
    /// The first column names the rows.
    RowNames,
    /// Labels that count from 0 were dropped.
    CountsFromZero,
    /// Comments were skipped.
    Comments,
    /// Blocks of columns were put side by side.
    Wrapped,
    /// This sheet of a workbook was read.
    Sheet(String),
    /// These two columns or keys name the ends of a link.
    Ends(String, String),
    /// These rows, columns, keys or nodes say nothing about links, or were to be ignored.
    LeftOut(Vec<String>),
    /// This column decided the links.
    LinksBy(String),
    /// This many pairs of a survey do not lead from a source to a relay.
    OtherPairs(usize),
    /// This node is the sink.
    Sink(String),
    /// A row was turned into a circulant.
    Circulant,

    /// This legacy encoding was guessed.
    Encoding(&'static str),
    /// This text was skipped, though it may hold data.
    Skipped(String),
    /// This code after the matrix was not run, though it may change it.
    NotRun(String),
    /// Marks were read as links, though this title speaks of failures.
    TitleOfFailures(String),
    /// The comment at the end of this line speaks of a failure, and was not used.
    FailureInComment(String),
    /// This many records name no link.
    SkippedRecords(usize),
    /// A line has this name and no relay. It was taken as a source.
    NoRelayNamed(String),
    /// These sheets were hidden, or held no table.
    OtherSheets(Vec<String>),
    /// Rows on both sides of a gap were taken as one table.
    Gap,
    /// This column was left out as no relay.
    NoRelay(String),
    /// This row or column was kept, though it is unlike the others.
    Unlike(String),
    /// This row has only a name. It was taken as a source, though it may be a heading.
    NoEntries(String),
    /// This mark was read as a link, or as none, though others stand beside it.
    Mark(String, bool),
    /// This column measures the links, from the first number to the second, without a threshold.
    NoThreshold(String, Decimal, Decimal),
    /// This column has this value, which may mean no link and was not used.
    UnusedState(String, String),
    /// This many pairs have no value in this column, and are no links.
    Unmeasured(String, usize),
    /// Zero was read as no link, though it passes the threshold.
    Zero,
    /// This column made no links of this many pairs that pass the threshold in another.
    Overruled(String, usize),
    /// This many links lack a value in this column in some of their records, which were skipped.
    PartlyMeasured(String, usize),
    /// This number passes the threshold, though it may stand for no link.
    MaybeNoLink(Decimal),
    /// Every measure passes, since all have the other sign than the threshold.
    OtherSign,
    /// An object's only key was taken as the one source, though it may wrap the network.
    OnlyKey(String),
    /// The side of this node was taken as the sources.
    FirstNode(String),
    /// A square table was read as sources by relays, though it may be of all nodes by all nodes.
    MaybeAdjacency,
    /// This label stands for a source and for another node, a relay.
    LabelledApart(String),
    /// Links from other nodes to the sources were left out, though none is listed both ways.
    OneWay,
    /// This row was taken as a source, though it is named like a sink.
    MaybeSink(String),
    /// These nodes have no link to the sink, and were left out.
    CutOff(Vec<String>),
    /// The outer keys of an object were taken as relays.
    KeysAreRelays,
    /// The outer keys of an object were taken as sources, though it is square.
    KeysAreSources,
    /// This node was kept, though the file marks it as out of order.
    NodeDown(String),
    /// There are more sources than relays, and only their order says which are which.
    MoreSources,
    /// Two sources or two relays have this name.
    Duplicate(String),
    /// These names differ only in case, spacing or accents.
    NearTwins(String, String),
    /// A list was read as one row, where a square matrix was expected.
    OneRow,
    /// Numbers were read as elements of no field, though they may be measures.
    MaybeMeasures,
    /// Integers in an algebra system's code were read as polynomials, though it would reduce them.
    IntegersAsDigits,
    /// The field of this name was taken from the name of a type.
    FieldByName(String),
}

impl Decision {
    /// Whether another reading is plausible, and would give another result.
    ///
    /// ```
    /// use sman_core::{ReadOptions, Setting, read_network};
    ///
    /// // Without a threshold, even a signal of -120 makes a link.
    /// let list = b"source,relay,rssi\ndam,north,-70\ndam,south,-120\n";
    /// let decisions = read_network(list, &ReadOptions::default())?.decisions;
    /// let doubt = decisions.iter().find(|decision| decision.is_doubtful()).unwrap();
    /// assert_eq!(doubt.settings(), [Setting::AtLeast(None), Setting::AtMost]);
    /// # Ok::<(), sman_core::ReadError>(())
    /// ```
    pub fn is_doubtful(&self) -> bool {
        use Decision::*;
        !matches!(
            self,
            Title(_)
                | Header
                | RowNames
                | CountsFromZero
                | Comments
                | Wrapped
                | Sheet(_)
                | Ends(..)
                | LeftOut(_)
                | LinksBy(_)
                | OtherPairs(_)
                | Sink(_)
                | Circulant
        )
    }

    /// The options that each override it.
    pub fn settings(&self) -> Vec<Setting> {
        use Decision::*;
        match self {
            Header => vec![Setting::Header(false)],
            RowNames => vec![Setting::RowNames(false)],
            Sheet(_) | OtherSheets(_) => vec![Setting::Sheet],
            Ends(..) => vec![Setting::Columns],
            Encoding(_) => vec![Setting::Encoding],
            LinksBy(name)
            | Unlike(name)
            | NoEntries(name)
            | NoRelayNamed(name)
            | NodeDown(name)
            | Overruled(name, _)
            | Unmeasured(name, _) => {
                vec![Setting::Ignore(name.clone())]
            }
            Mark(mark, true) => vec![Setting::NoLink(mark.clone())],
            Mark(mark, false) => vec![Setting::Link(mark.clone())],
            NoThreshold(..) => vec![Setting::AtLeast(None), Setting::AtMost],
            MaybeNoLink(value) => vec![Setting::NoLink(value.to_string())],
            UnusedState(_, value) => vec![Setting::NoLink(value.clone())],
            Zero => vec![Setting::Link("0".to_owned())],
            FirstNode(_) => vec![Setting::Transpose(true), Setting::From(InputFormat::Table)],
            LabelledApart(_) => vec![Setting::SourceNodes],
            MaybeSink(name) => vec![Setting::SinkNode(name.clone())],
            OneWay => vec![Setting::From(InputFormat::Edges)],
            KeysAreRelays => vec![Setting::Transpose(false)],
            MoreSources | KeysAreSources => vec![Setting::Transpose(true)],
            OneRow => vec![Setting::Circulant],
            MaybeMeasures => vec![Setting::AtLeast(None), Setting::AtMost, Setting::Order],
            FieldByName(_) => vec![Setting::Order],
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Decision::*;
        let words = match self {
            Title(title) => format!("skipped the title {}", quoted(title)),
            Header => "took the first row as a header".into(),
            RowNames => "took the first column as names".into(),
            CountsFromZero => "dropped labels that count from 0: positions count from 1".into(),
            Comments => "skipped the comments".into(),
            Wrapped => "put the blocks of columns side by side".into(),
            Sheet(name) => format!("read the sheet {}", quoted(name)),
            Ends(from, to) => format!("took links from {from:?} to {to:?}"),
            LeftOut(names) => format!("left out {}", listed(names)),
            LinksBy(name) => format!("told links from other pairs by {name:?}"),
            OtherPairs(count) => format!("left out {count} pairs that join no source to a relay"),
            Sink(name) => format!("took {} as the sink", quoted(name)),
            Circulant => "made a circulant, each row the one above turned right".into(),
            Encoding(name) => format!("the text is not UTF-8, and was guessed to be {name}"),
            Skipped(text) => format!("skipped {}; check that it holds no data", quoted(text)),
            NotRun(code) => format!("read the matrix as it stands before {}", quoted(code)),
            TitleOfFailures(title) => {
                format!("read the marks as links, under the title {}", quoted(title))
            }
            FailureInComment(line) => format!(
                "did not use the comment in {}; if it means no link, remove the link",
                quoted(line)
            ),
            SkippedRecords(count) => format!("skipped records that name no link: {count}"),
            NoRelayNamed(name) => {
                format!("took {} as a source, with no relay beside it", quoted(name))
            }
            OtherSheets(names) => format!("left out the sheets {}", listed(names)),
            Gap => "took the rows above and below a gap as one table; check that they are".into(),
            NoRelay(name) => format!(
                "left out the column {}; if it is a relay, rename it",
                quoted(name)
            ),
            Unlike(name) => format!(
                "took {} as a node, though it is unlike the rest",
                quoted(name)
            ),
            NoEntries(name) => format!("took {} as a source without links", quoted(name)),
            Mark(mark, true) => format!("read {} as a link, beside other marks", quoted(mark)),
            Mark(mark, false) => format!("read {} as no link, beside ticks", quoted(mark)),
            NoThreshold(name, least, most) => format!(
                "{name:?} measures the links, from {least} to {most}, and without a threshold \
                 even the poorest counts"
            ),
            UnusedState(name, value) if value.is_empty() => {
                format!("took pairs with a blank under {name:?} as links")
            }
            UnusedState(name, value) => {
                format!(
                    "did not use {name:?}, though its {} may mean no link",
                    quoted(value)
                )
            }
            Unmeasured(name, count) => format!("took pairs without {name:?} as no links: {count}"),
            Zero => "read 0 as no link, though it passes the threshold".into(),
            Overruled(name, count) => {
                format!("pairs that pass the threshold, and are no links by {name:?}: {count}")
            }
            PartlyMeasured(name, count) => {
                format!("links whose mean leaves out records without {name:?}: {count}")
            }
            MaybeNoLink(value) => format!("read {value} as a link, though it may stand for none"),
            OtherSign => "every measure passes, as none has the threshold's sign; check it".into(),
            OnlyKey(key) => format!("took the only key, {}, as the one source", quoted(key)),
            FirstNode(name) => format!(
                "read a graph of all nodes, and took the side of its first, {}, as the sources",
                quoted(name)
            ),
            MaybeAdjacency => "took the rows as sources and the columns as other nodes, though \
                               the table may be of all nodes by all nodes; if so, label them"
                .into(),
            LabelledApart(label) => {
                format!(
                    "took the source {0} and the relay {0} as two nodes",
                    quoted(label)
                )
            }
            MaybeSink(name) => format!("took {} as a source, not as the sink", quoted(name)),
            OneWay => "left out links towards the sources, though none is listed both ways".into(),
            CutOff(names) => format!("left out {}, with no link to the sink", listed(names)),
            KeysAreRelays => "took the outer keys as relays, as pandas writes its columns".into(),
            KeysAreSources => "took the outer keys as sources; pandas has its columns there".into(),
            NodeDown(name) => format!("kept {}, which is marked as out of order", quoted(name)),
            MoreSources => {
                "took the nodes that stand first as sources, and they are the more".into()
            }
            Duplicate(name) => format!(
                "{} is there twice, and counts twice; rename or remove one",
                quoted(name)
            ),
            NearTwins(one, other) => format!(
                "{} and {} count as two nodes; if they are one, spell them alike",
                quoted(one),
                quoted(other)
            ),
            OneRow => "read the list as a matrix of one row".into(),
            MaybeMeasures => "read the numbers as a matrix, though they may measure links".into(),
            IntegersAsDigits => "read each integer as the digits of a polynomial; Sage, GAP and \
                                 Magma would reduce it modulo the characteristic"
                .into(),
            FieldByName(name) => format!("took the field to be {name}, by a name in the code"),
        };
        f.write_str(&words)
    }
}
