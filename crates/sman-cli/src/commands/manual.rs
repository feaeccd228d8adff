//! `sman completions` and `sman man`.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::{
    options::cli::{Cli, CompletionsArgs},
    reports::document::Document,
};

pub fn completions(args: &CompletionsArgs) -> Document {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "sman", &mut script);
    document(&script)
}

pub fn man() -> Document {
    let mut page = Vec::new();
    write_man_page(&mut page).expect("written to memory");
    document(&page)
}

/// One page, with a section for each command.
fn write_man_page(page: &mut Vec<u8>) -> io::Result<()> {
    let (command, main) = (Cli::command(), Man::new(Cli::command()));
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        section(&main, page)?;
    }
    page.extend(
        format!(
            ".SH DESCRIPTION\n{}.SH COMMANDS\n",
            verbatim(command.get_after_help().unwrap_or_default())
        )
        .bytes(),
    );
    for subcommand in command.get_subcommands() {
        let help = subcommand
            .clone()
            .bin_name(format!("sman {subcommand}"))
            .term_width(92)
            .render_help();
        page.extend(format!(".SS {subcommand}\n{}", verbatim(&help)).bytes());
    }
    Ok(())
}

fn verbatim(text: &impl ToString) -> String {
    let lines: String = text
        .to_string()
        .lines()
        .map(|line| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-")))
        .collect();
    format!(".nf\n{lines}.fi\n")
}

fn document(bytes: &[u8]) -> Document {
    Document {
        text: String::from_utf8_lossy(bytes).into_owned(),
    }
}
