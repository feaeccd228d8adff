//! The scheme file, as `docs/formats.md` specifies it.
//!
//! A scheme is written in the oldest version that can express it, so that older releases read it.

mod entries;
pub(crate) mod error;
mod numbers;

use serde::Serialize;
use serde_json::value::RawValue;

use super::json::{self, FormatError};
use crate::{
    codes::{
        pattern::Pattern,
        scheme::{Claim, Scheme},
    },
    model::{
        code::Code,
        field_entry::FieldEntry,
        layout::Layout,
        network::{Names, Network},
        requirement::Requirement,
    },
};
use entries::{CertificateEntry, RequirementEntry, SchemeFile};
use error::SchemeError;
use numbers::{Decimal, EXACT, is_rounded};

pub(crate) const FORMAT: &str = "sman-scheme";
pub(crate) const VERSION: u64 = 2;

/// The certificate is parsed apart, so that a fault in it is told from a fault in the file.
type ReadFile = SchemeFile<Decimal, Box<RawValue>>;

impl json::Versioned for ReadFile {
    fn heading(&self) -> json::Heading {
        json::Heading::new(&self.format, self.version)
    }
}

impl Scheme {
    /// The scheme file.
    pub fn to_json(&self) -> String {
        let draw = self.certificate().draw;
        if self.is_mds() && !draw.is_some_and(|draw| draw.is_bound) {
            return self.write::<u64>(1);
        }
        let has_large_numbers = self.code().field().order() > EXACT.into()
            || draw.is_some_and(|draw| draw.seed > EXACT);
        if has_large_numbers {
            self.write::<Decimal>(2)
        } else {
            self.write::<u64>(2)
        }
    }

    fn write<N: From<u64> + Copy + Serialize>(&self, version: u64) -> String {
        let Names { sources, relays } = self.network().names().clone();
        let unused = self.layout().unused().into_iter().map(|relay| relay + 1);
        json::to_text(&SchemeFile {
            format: FORMAT.into(),
            version,
            field: FieldEntry::of(self.code().field()),
            source_names: sources,
            relay_names: relays,
            requirement: Some(RequirementEntry::of(self)),
            stripes: (version >= 2).then(|| self.layout().stripes().to_vec()),
            unused: (version >= 2).then(|| unused.collect()),
            network: json::rows(self.network().matrix().view()),
            matrix: json::rows(self.code().matrix().mapv(N::from).view()),
            certificate: Some(CertificateEntry::<N>::of(self.certificate(), version)),
        })
    }

    /// Reads a scheme file, trusting nothing in it: the certificate is checked, the matrix is
    /// rebuilt from it, and each entry is compared.
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, Scheme, design};
    ///
    /// let network = "1110 / 0111 / 1011".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// let file = scheme.to_json();
    /// assert_eq!(Scheme::from_json(file.as_bytes())?, scheme);
    /// let rewired = file.replacen("[1,1,1,0]", "[1,1,0,1]", 1);
    /// assert!(Scheme::from_json(rewired.as_bytes()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the file is no scheme, is of a newer version, or fails any of those checks.
    pub fn from_json(bytes: &[u8]) -> Result<Self, SchemeError> {
        read(bytes).map_err(|error| match error {
            SchemeError::Format(FormatError::OtherFormat(_) | FormatError::Newer { .. }) => error,
            _ if serde_json::from_slice(bytes).is_ok_and(|file| is_rounded(&file)) => {
                SchemeError::Rounded
            }
            _ => error,
        })
    }
}

fn read(bytes: &[u8]) -> Result<Scheme, SchemeError> {
    let mut file: ReadFile = json::from_bytes(bytes, FORMAT, VERSION)?;
    let field = file.field.to_field().map_err(invalid)?;
    let network = network(&file)?;
    let layout = layout(&file, &network)?;
    let (rows, n) = (layout.rows(), network.relays());
    if file.matrix.len() != rows || file.matrix.iter().any(|row| row.len() != n) {
        let basis = if layout.is_striped() {
            "the network and the stripes are"
        } else {
            "the network is"
        };
        return Err(invalid(format!(
            "the matrix must be {rows} x {n}, as {basis}"
        )));
    }
    let claim = claim(file.requirement.take())?;

    let text = file
        .certificate
        .as_ref()
        .ok_or(SchemeError::NoCertificate)?;
    let entry = serde_json::from_str::<CertificateEntry<Decimal>>(text.get()).ok();
    let certificate = entry.and_then(|entry| entry.into_certificate(file.version, rows));
    let certificate = certificate.ok_or(SchemeError::Certificate(
        "some of its keys are missing or malformed",
    ))?;
    let pattern = Pattern::new(&network, &layout, certificate.dimension).ok_or(
        SchemeError::Certificate("its dimension does not fit the stripes and relays"),
    )?;
    let code = certificate
        .build(&field, &pattern)
        .map_err(SchemeError::Certificate)?;
    compare(&file.matrix, &code)?;
    Ok(Scheme::new(network, layout, code, certificate, claim))
}

fn network(file: &ReadFile) -> Result<Network, SchemeError> {
    let (k, n) = (file.network.len(), file.network.first().map_or(0, Vec::len));
    if file
        .network
        .iter()
        .any(|row| row.len() != n || row.iter().any(|&link| link > 1))
    {
        return Err(invalid(
            "the network must be rows of 0 and 1, all of one length",
        ));
    }
    let network = Network::from_fn(k, n, |source, relay| file.network[source][relay] == 1)
        .map_err(invalid)?;
    network
        .with_names(Names::new(
            file.source_names.clone(),
            file.relay_names.clone(),
        ))
        .map_err(invalid)
}

fn layout(file: &ReadFile, network: &Network) -> Result<Layout, SchemeError> {
    let (k, n) = (network.sources(), network.relays());
    if file.version == 1 {
        return Ok(Layout::plain(k, n));
    }
    let stripes = file.stripes.clone().filter(|stripes| stripes.len() == k);
    let stripes = stripes.ok_or_else(|| {
        invalid(format!(
            "\"stripes\" must hold a number for each of the {k} sources"
        ))
    })?;
    let unused = file
        .unused
        .iter()
        .flatten()
        .map(|relay| relay.checked_sub(1));
    let unused: Vec<usize> = unused
        .collect::<Option<_>>()
        .ok_or_else(|| invalid("\"unused\" must count the relays from 1"))?;
    Layout::new(stripes, n, &unused).map_err(invalid)
}

/// A file that claims nothing is held to the default, weak security.
fn claim(entry: Option<RequirementEntry>) -> Result<Claim, SchemeError> {
    let Some(entry) = entry else {
        return Ok(Claim {
            requirement: Requirement::default(),
            guarantee: None,
        });
    };
    entry.into_claim().ok_or_else(|| {
        invalid("the requirement must have both \"survive\" and \"taps\", or neither")
    })
}

/// The matrix has the code's shape.
fn compare(matrix: &[Vec<Decimal>], code: &Code) -> Result<(), SchemeError> {
    for (row, (found, built)) in matrix.iter().zip(code.matrix().outer_iter()).enumerate() {
        for (column, (&Decimal(found), &built)) in found.iter().zip(built).enumerate() {
            if found != built {
                return Err(SchemeError::Entry {
                    row,
                    column,
                    found,
                    built,
                });
            }
        }
    }
    Ok(())
}

fn invalid(reason: impl ToString) -> SchemeError {
    SchemeError::Format(FormatError::Invalid(reason.to_string()))
}
