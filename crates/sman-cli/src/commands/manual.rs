//! `sman completions` and `sman man`, made from the options themselves so that they stay true.

use std::io::{self, Write};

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
    let main = Man::new(Cli::command());
    main.render_title(page)?;
    main.render_name_section(page)?;
    main.render_synopsis_section(page)?;
    main.render_options_section(page)?;

    let command = Cli::command();
    writeln!(page, ".SH DESCRIPTION")?;
    write_verbatim(page, command.get_after_help().unwrap_or_default())?;
    writeln!(page, ".SH COMMANDS")?;
    for subcommand in command.get_subcommands() {
        let named = subcommand.clone().bin_name(format!("sman {subcommand}"));
        writeln!(page, ".SS {subcommand}")?;
        write_verbatim(page, &named.term_width(92).render_help())?;
    }
    Ok(())
}

/// Text that roff neither fills nor reads as requests.
fn write_verbatim(page: &mut Vec<u8>, text: &impl ToString) -> io::Result<()> {
    writeln!(page, ".nf")?;
    for line in text.to_string().lines() {
        let escaped = line.replace('\\', "\\e").replace('-', "\\-");
        writeln!(page, "\\&{escaped}")?;
    }
    writeln!(page, ".fi")
}

fn document(bytes: &[u8]) -> Document {
    Document {
        text: String::from_utf8_lossy(bytes).into_owned(),
    }
}
