//! How a file is to be read.
//!
//! The reader guesses where it safely can, and each of these flags settles one guess. A command
//! that a report suggests must read the file the same way, so the flags can be written out again.

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use sman_core::{Decimal, InputFormat, ReadOptions};

use crate::terminal::text::quoted;

#[derive(Args)]
pub struct Reading {
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    arrangement: Arrangement,
}

/// The flags that say which pairs are links, and which nodes take part.
#[derive(Args)]
#[command(next_help_heading = "Options for measured networks")]
struct Survey {
    /// The two columns or keys that name a link's ends; a dotted path enters nested JSON
    #[arg(long, value_name = "SOURCE,RELAY", value_parser = two_names)]
    columns: Option<[String; 2]>,
    /// The column, key or attribute that measures a link [default: the only one]
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,
    /// A link exists if its mean measure is at least X
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    at_least: Option<Decimal>,
    /// A link exists if its mean measure is at most X
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    at_most: Option<Decimal>,
    /// The sources, by the file's own labels; the relays are the other nodes that hear one
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    source_nodes: Vec<String>,
    /// Only these nodes may be relays
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    relay_nodes: Vec<String>,
    /// Only nodes with a link to this one may be relays
    #[arg(long, value_name = "A")]
    sink_node: Option<String>,
    /// Leave out this row, column or node; repeatable
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    ignore: Vec<String>,
    /// This mark or word means a link; repeatable
    #[arg(long, value_name = "MARK", allow_hyphen_values = true)]
    link_mark: Vec<String>,
    /// This mark, word or number means no link; repeatable
    #[arg(long, value_name = "MARK", allow_hyphen_values = true)]
    no_link_mark: Vec<String>,
}

/// The flags that say how the cells of a file are arranged and written.
#[derive(Args)]
#[command(next_help_heading = "Options for ambiguous input")]
struct Arrangement {
    /// The input's format [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = input_format())]
    from: Option<InputFormat>,
    /// The encoding of the text, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook [default: the only one with a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The first row names the relays
    #[arg(long, overrides_with = "no_header")]
    header: bool,
    /// The first row holds entries
    #[arg(long)]
    no_header: bool,
    /// The first column names the sources
    #[arg(long, overrides_with = "no_row_names")]
    row_names: bool,
    /// The first column holds entries
    #[arg(long)]
    no_row_names: bool,
    /// The rows are relays
    #[arg(long, overrides_with = "no_transpose")]
    transpose: bool,
    /// The rows are sources, whatever their names and their number
    #[arg(long)]
    no_transpose: bool,
    /// The input is the first row of a circulant, each row the one above turned right
    #[arg(long, conflicts_with = "rows")]
    circulant: bool,
    /// The input is one list, to be cut into this many rows
    #[arg(long, value_name = "N")]
    rows: Option<usize>,
    /// The base of integers without a prefix: 2, 10 or 16
    #[arg(long, value_name = "BASE")]
    radix: Option<u32>,
    /// The element for which the letter in entries such as a^7 stands [default: x]
    #[arg(long, value_name = "ELEMENT")]
    generator: Option<u64>,
}

impl Reading {
    /// The flags as they were given, each after a space, for suggesting another command.
    pub fn flags(&self) -> String {
        let mut flags = Flags::default();
        self.survey.write(&mut flags);
        self.arrangement.write(&mut flags);
        flags.0
    }

    /// Whether links are made from measures, so that the file is a survey.
    pub fn has_threshold(&self) -> bool {
        self.survey.at_least.is_some() || self.survey.at_most.is_some()
    }

    pub fn options(&self) -> ReadOptions {
        let mut options = self.survey_options();
        self.arrangement.add_to(&mut options);
        options
    }

    /// The options for a network that is not the command's main input.
    pub fn survey_options(&self) -> ReadOptions {
        let survey = &self.survey;
        let mut options = ReadOptions::default();
        options.columns = survey.columns.clone();
        options.weight = survey.weight.clone();
        options.at_least = survey.at_least;
        options.at_most = survey.at_most;
        options.source_nodes = survey.source_nodes.clone();
        options.relay_nodes = survey.relay_nodes.clone();
        options.sink_node = survey.sink_node.clone();
        options.ignore = survey.ignore.clone();
        options.link_marks = survey.link_mark.clone();
        options.no_link_marks = survey.no_link_mark.clone();
        options
    }
}

impl Survey {
    fn write(&self, flags: &mut Flags) {
        let joined = |names: &[String]| (!names.is_empty()).then(|| names.join(","));
        flags.values(
            "columns",
            self.columns.as_ref().map(|names| names.join(",")),
        );
        flags.values("weight", &self.weight);
        flags.values("at-least", self.at_least);
        flags.values("at-most", self.at_most);
        flags.values("source-nodes", joined(&self.source_nodes));
        flags.values("relay-nodes", joined(&self.relay_nodes));
        flags.values("sink-node", &self.sink_node);
        flags.values("ignore", &self.ignore);
        flags.values("link-mark", &self.link_mark);
        flags.values("no-link-mark", &self.no_link_mark);
    }
}

impl Arrangement {
    fn write(&self, flags: &mut Flags) {
        flags.switch("header", self.header);
        flags.switch("no-header", self.no_header);
        flags.switch("row-names", self.row_names);
        flags.switch("no-row-names", self.no_row_names);
        flags.switch("transpose", self.transpose);
        flags.switch("no-transpose", self.no_transpose);
        flags.switch("circulant", self.circulant);
        flags.values("from", self.from.map(InputFormat::name));
        flags.values("encoding", &self.encoding);
        flags.values("sheet", &self.sheet);
        flags.values("rows", self.rows);
        flags.values("radix", self.radix);
        flags.values("generator", self.generator);
    }

    fn add_to(&self, options: &mut ReadOptions) {
        // With neither flag the reader decides.
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        options.from = self.from;
        options.encoding = self.encoding.clone();
        options.sheet = self.sheet.clone();
        options.header = either(self.header, self.no_header);
        options.row_names = either(self.row_names, self.no_row_names);
        options.transpose = either(self.transpose, self.no_transpose);
        options.circulant = self.circulant;
        options.rows = self.rows;
        options.radix = self.radix;
        options.generator = self.generator;
    }
}

/// Flags as they would be typed in a shell.
#[derive(Default)]
struct Flags(String);

impl Flags {
    fn switch(&mut self, name: &str, is_given: bool) {
        if is_given {
            self.0 += &format!(" --{name}");
        }
    }

    /// The flag once for each value, and so not at all for `None`.
    fn values(&mut self, name: &str, values: impl IntoIterator<Item = impl ToString>) {
        for value in values {
            self.0 += &format!(" --{name} {}", quoted(&value.to_string()));
        }
    }
}

fn two_names(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [source, relay] if !source.is_empty() && !relay.is_empty() && source != relay => {
            Ok([source.to_owned(), relay.to_owned()])
        }
        _ => Err("write two names with a comma between, such as device,gateways.id"),
    }
}

/// Workbooks and arrays are always known by their first bytes.
fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    use InputFormat::*;
    const FORMATS: [InputFormat; 11] = [
        Table,
        Brackets,
        Latex,
        MatrixMarket,
        Json,
        JsonLines,
        Edges,
        Pairs,
        Adjacency,
        GraphMl,
        Dot,
    ];
    let named = |name: String| {
        FORMATS
            .into_iter()
            .find(|format| format.name() == name)
            .expect("a listed name")
    };
    PossibleValuesParser::new(FORMATS.map(InputFormat::name)).map(named)
}
