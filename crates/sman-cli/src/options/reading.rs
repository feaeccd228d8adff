//! How a file is to be read.

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use sman_core::{InputFormat, ReadOptions};

#[derive(Args)]
#[command(next_help_heading = "Options for ambiguous input")]
pub struct Reading {
    /// The input's format [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = input_format())]
    from: Option<InputFormat>,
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
    /// The rows are sources, whatever their names
    #[arg(long)]
    no_transpose: bool,
    /// The base of integers without a prefix: 2, 10 or 16
    #[arg(long, value_name = "BASE")]
    radix: Option<u32>,
}

impl Reading {
    /// The flags as they were given, each after a space, for suggesting another command.
    pub fn flags(&self) -> String {
        let switches = [
            (self.header, " --header"),
            (self.no_header, " --no-header"),
            (self.row_names, " --row-names"),
            (self.no_row_names, " --no-row-names"),
            (self.transpose, " --transpose"),
            (self.no_transpose, " --no-transpose"),
        ];
        let given = switches.into_iter().filter(|(is_given, _)| *is_given);
        let mut flags: String = given.map(|(_, flag)| flag).collect();
        if let Some(format) = self.from {
            flags += &format!(" --from {}", format.name());
        }
        if let Some(radix) = self.radix {
            flags += &format!(" --radix {radix}");
        }
        flags
    }

    pub fn options(&self) -> ReadOptions {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let mut options = ReadOptions::default();
        (options.from, options.radix) = (self.from, self.radix);
        options.header = either(self.header, self.no_header);
        options.row_names = either(self.row_names, self.no_row_names);
        options.transpose = either(self.transpose, self.no_transpose);
        options
    }
}

fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    use InputFormat::*;
    const FORMATS: [InputFormat; 8] = [
        Table,
        Brackets,
        Latex,
        MatrixMarket,
        Json,
        Edges,
        Pairs,
        Adjacency,
    ];
    let named = |name: String| {
        FORMATS
            .into_iter()
            .find(|format| format.name() == name)
            .expect("a listed name")
    };
    PossibleValuesParser::new(FORMATS.map(InputFormat::name)).map(named)
}
