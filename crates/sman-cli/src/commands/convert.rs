//! `sman convert`.

use sman_core::{
    ExportFormat, InputFormat, LabelledMatrix, ReadError, ReadOptions, export, read_matrix,
    read_network,
};

use crate::{
    failure::{Failure, Outcome},
    io::{input, output::Output},
    options::{
        convert::{ConvertArgs, format_of},
        global::Global,
    },
    reports::{
        keyed::{Report, rows},
        verdicts,
    },
    terminal::text::{capital, harmless, shown},
};

pub fn run(args: &ConvertArgs, global: &Global) -> Outcome<Report> {
    let (bytes, options) = (
        input::bytes(&args.file)?,
        args.field.add_to(args.reading.options()),
    );
    options.field().map_err(Failure::usage)?;
    let Read {
        matrix,
        is_network,
        format,
        notes,
    } = read(&bytes, &options, args.network)
        .map_err(|error| Failure::in_file(&args.file, error))?;
    let mut report = Report::default();
    report.key("format", format.name());
    report.key("notes", &notes);
    matrix
        .field
        .iter()
        .for_each(|field| verdicts::add_field(&mut report, field));
    verdicts::add_names(&mut report, &matrix.names);
    report.key("matrix", rows(&matrix.entries));

    let destination = args.output.as_deref().filter(|path| !input::is_dash(path));
    if args.to.is_some() || args.output.is_some() {
        let text = export(
            &matrix,
            args.to
                .map(Into::into)
                .or(destination.and_then(format_of))
                .unwrap_or(ExportFormat::Text),
        );
        match Output::unless_in_json(destination, global.rules())? {
            Some(output) => output.write(&text)?,
            None => report.key("text", text),
        }
        destination
            .iter()
            .for_each(|path| report.line(format!("Wrote {}.", shown(path))));
        return Ok(report);
    }
    // Comments, so that the output can be read again.
    let (k, n) = matrix.entries.dim();
    let kind = if is_network { "network" } else { "matrix" };
    report.line(format!(
        "# Read as a {k} x {n} {kind} in the format \"{}\". Rows are sources, and columns relays.",
        format.name()
    ));
    notes
        .iter()
        .for_each(|note| report.line(format!("# {}.", harmless(&capital(note)))));
    matrix
        .field
        .iter()
        .for_each(|field| report.line(format!("# Over {field}")));
    let (names, named) = (&matrix.names, matrix.names != Default::default());
    let label = |name: String| {
        if name.contains(' ') {
            format!("\"{}\"", harmless(&name))
        } else {
            harmless(&name)
        }
    };
    let header = [String::new()]
        .into_iter()
        .chain((0..n).map(|relay| label(names.relay(relay))))
        .collect();
    let row = |source: usize| {
        named
            .then(|| label(names.source(source)))
            .into_iter()
            .chain(matrix.entries.row(source).iter().map(u64::to_string))
            .collect()
    };
    report.table(named.then_some(header).into_iter().chain((0..k).map(row)));
    Ok(report)
}

struct Read {
    matrix: LabelledMatrix,
    is_network: bool,
    format: InputFormat,
    notes: Vec<String>,
}

/// A file is a matrix if it has a field, or entries that are no links.
fn read(bytes: &[u8], options: &ReadOptions, network_only: bool) -> Result<Read, ReadError> {
    let as_matrix = read_matrix(bytes, options).map(|reading| Read {
        matrix: reading.value,
        is_network: false,
        format: reading.format,
        notes: reading.notes,
    });
    let has_field = options.order.or(options.modulus).is_some()
        || as_matrix
            .as_ref()
            .is_ok_and(|read| read.matrix.field.is_some());
    if has_field && !network_only {
        return as_matrix;
    }
    match read_network(bytes, options) {
        Err(error) if error.suggests_matrix() && !network_only => as_matrix,
        Ok(reading) if reading.format == InputFormat::Scheme && !network_only => as_matrix,
        reading => reading.map(|reading| Read {
            matrix: (&reading.value).into(),
            is_network: true,
            format: reading.format,
            notes: reading.notes,
        }),
    }
}
