//! The scheme file, as `docs/formats.md` specifies it.

use serde::{Deserialize, Serialize};

use crate::{
    codes::{certificate::Certificate, scheme::Scheme},
    formats::json::{self, FormatError},
    model::{
        field_entry::FieldEntry,
        network::{Names, Network},
        requirement::Requirement,
    },
};

pub(crate) const FORMAT: &str = "sman-scheme";
pub(crate) const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct SchemeFile<C> {
    format: String,
    version: u64,
    field: FieldEntry,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    source_names: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    relay_names: Vec<String>,
    #[serde(default)]
    requirement: Requirement,
    network: Vec<Vec<u8>>,
    matrix: Vec<Vec<u64>>,
    certificate: Option<C>,
}

impl Scheme {
    /// The scheme file.
    pub fn to_json(&self) -> String {
        let Names { sources, relays } = self.network().names().clone();
        json::to_text(&SchemeFile {
            format: FORMAT.into(),
            version: VERSION,
            field: FieldEntry::of(self.code().field()),
            source_names: sources,
            relay_names: relays,
            requirement: self.requirement().clone(),
            network: json::rows(self.network().matrix().view()),
            matrix: json::rows(self.code().matrix()),
            certificate: Some(self.certificate()),
        })
    }

    /// Reads a scheme file, trusting nothing in it: the certificate is checked, the matrix is
    /// rebuilt from it, and each entry is compared.
    pub fn from_json(bytes: &[u8]) -> Result<Self, SchemeError> {
        let file: SchemeFile<Box<serde_json::value::RawValue>> =
            json::from_bytes(bytes, FORMAT, VERSION)?;
        let field = file.field.to_field().map_err(FormatError::Invalid)?;
        let (k, n) = (file.network.len(), file.network.first().map_or(0, Vec::len));
        let invalid = |reason: String| SchemeError::Format(FormatError::Invalid(reason));
        if file
            .network
            .iter()
            .any(|row| row.len() != n || row.iter().any(|&link| link > 1))
        {
            return Err(invalid(
                "the network must be rows of 0 and 1, all of one length".into(),
            ));
        }
        if file.matrix.len() != k || file.matrix.iter().any(|row| row.len() != n) {
            return Err(invalid(format!(
                "the matrix must be {k} x {n}, as the network is"
            )));
        }
        let network = Network::from_fn(k, n, |source, relay| file.network[source][relay] == 1)
            .and_then(|network| network.with_names(Names::new(file.source_names, file.relay_names)))
            .map_err(|error| invalid(error.to_string()))?;
        let certificate = file.certificate.ok_or(SchemeError::NoCertificate)?;
        let certificate: Certificate = serde_json::from_str(certificate.get()).or(Err(
            SchemeError::Certificate("some of its keys are missing or malformed"),
        ))?;
        let code = certificate
            .build(&field, &network)
            .map_err(SchemeError::Certificate)?;
        let edited = code
            .matrix()
            .indexed_iter()
            .map(|(place, &built)| (place, built))
            .find(|&((i, j), built)| file.matrix[i][j] != built);
        if let Some(((row, column), built)) = edited {
            return Err(SchemeError::Entry {
                row,
                column,
                found: file.matrix[row][column],
                built,
            });
        }
        Ok(Self::new(network, code, certificate, file.requirement))
    }
}

/// Why a file is not a sound scheme.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum SchemeError {
    #[error(transparent)]
    Format(#[from] FormatError),
    #[error("the scheme has no certificate; design the scheme again")]
    NoCertificate,
    #[error(
        "the certificate proves nothing: {0}; get the original file, or design the scheme again"
    )]
    Certificate(&'static str),
    #[error(
        "row {}, column {} of the matrix is {found}, but the certificate gives {built}; get the original file, or design the scheme again",
        row + 1, column + 1
    )]
    Entry {
        row: usize,
        column: usize,
        found: u64,
        built: u64,
    },
}
