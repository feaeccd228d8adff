//! The arguments of `sman convert`, and the formats that it exports.

use std::path::{Path, PathBuf};

use sman_core::ExportFormat;

use super::{field::FieldChoice, reading::Reading};

#[derive(clap::Args)]
pub struct ConvertArgs {
    /// A network, a matrix or a scheme file
    pub file: PathBuf,
    /// Export in this format [default: by the extension of OUT]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Format>,
    /// Where to write the export [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Take the network of a scheme file, and not its matrix
    #[arg(long, conflicts_with_all = ["field", "modulus"])]
    pub network: bool,
    #[command(flatten)]
    pub field: FieldChoice,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
    #[value(alias = "tex")]
    Latex,
    Sage,
    Gap,
    #[value(alias = "galois")]
    Python,
}

impl From<Format> for ExportFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Csv => Self::Csv,
            Format::Json => Self::Json,
            Format::Latex => Self::Latex,
            Format::Sage => Self::Sage,
            Format::Gap => Self::Gap,
            Format::Python => Self::Python,
        }
    }
}

/// The format that a file name suggests.
pub fn format_of(path: &Path) -> Option<ExportFormat> {
    match path.extension()?.to_str()? {
        "py" => Some(ExportFormat::Python),
        "g" => Some(ExportFormat::Gap),
        extension => <Format as clap::ValueEnum>::from_str(extension, true)
            .ok()
            .map(Into::into),
    }
}
