//! `sman convert`.
//!
//! Without an export it shows how the file was read, which is the way to check the reader's
//! guesses.

use sman_core::{Content, ExportFormat, export_any, read_content, read_network_from};

use crate::{
    commands::load,
    failure::{Failure, Outcome},
    io::{input, output::Output},
    options::{
        convert::{ConvertArgs, format_of},
        global::Global,
    },
    reports::convert::{ConvertReport, Export},
    terminal::text::shown,
};

pub fn run(args: &ConvertArgs, global: &Global) -> Outcome<ConvertReport> {
    let mut report = read(args)?;
    if args.to.is_none() && args.output.is_none() {
        return Ok(report);
    }
    let destination = args.output.as_deref().filter(|path| !input::is_dash(path));
    let format = args.to.map(Into::into).or(destination.and_then(format_of));
    let text = export_any(&report.matrix, format.unwrap_or(ExportFormat::Text));
    let mut export = Export {
        text: None,
        path: destination.map(shown),
    };
    match Output::unless_in_json(destination, global.rules())? {
        Some(output) => output.write(&text)?,
        None => export.text = Some(text),
    }
    report.export = Some(export);
    Ok(report)
}

fn read(args: &ConvertArgs) -> Outcome<ConvertReport> {
    let file = input::open(&args.file)?;
    let options = args.field.add_to(args.reading.options());
    options.any_field().map_err(Failure::usage)?;
    if args.network {
        let read = load::accepted(&args.file, read_network_from(file, &options))?;
        let content = Content::Network(read.value);
        return Ok(ConvertReport::new(content, read.format, read.notes));
    }
    let read = load::accepted(&args.file, read_content(file, &options))?;
    Ok(ConvertReport::new(read.value, read.format, read.notes))
}
