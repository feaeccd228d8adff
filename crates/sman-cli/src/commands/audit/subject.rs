//! Opening the file of an audit, which is a scheme or else a matrix.
//!
//! A scheme whose certificate is broken still has a matrix, and someone who finds one wants to know
//! what that matrix does. So the matrix is read on its own, and the fault is kept for the report.

use std::path::Path;

use sman_core::{
    AnyCode, AnyMatrix, CodeError, FormatError, Names, Network, NetworkError, ReadOptions, Scheme,
    SchemeError, Subject, read_network,
};

use crate::{
    commands::load,
    failure::{Failure, Outcome, Status},
    io::input,
    reports::{verdict::code::CodeShape, verify::Kind},
};

/// A sound scheme, or anything else that has a matrix.
pub enum Opened {
    Scheme(Box<Scheme>),
    Matrix(Box<Matrix>),
}

pub struct Matrix {
    code: AnyCode,
    names: Names,
    systematic: bool,
    /// Why the file, which is laid out as a scheme, is not a sound one.
    fault: Option<SchemeError>,
    /// The network that such a file records.
    network: Option<Network>,
}

impl Opened {
    pub fn new(path: &Path, options: &ReadOptions, systematic: bool) -> Outcome<Self> {
        Self::of_bytes(path, &input::bytes(path)?, options, systematic)
    }

    /// As [`new`](Self::new), when the reading flags serve a network too.
    pub fn beside_network(path: &Path, options: &ReadOptions, systematic: bool) -> Outcome<Self> {
        let bytes = input::bytes(path)?;
        let options = load::options_beside_network(&bytes, options, systematic);
        Self::of_bytes(path, &bytes, &options, systematic)
    }

    /// Flags that change how the matrix is read make even a scheme a plain matrix.
    fn of_bytes(
        path: &Path,
        bytes: &[u8],
        options: &ReadOptions,
        systematic: bool,
    ) -> Outcome<Self> {
        let mut fault = None;
        let is_as_written = !systematic && options.transpose != Some(true);
        if is_as_written {
            match Scheme::from_json(bytes) {
                Ok(scheme) => {
                    if options.wide_order.is_some() || options.modulus.is_some() {
                        // This refuses a field that contradicts the scheme's.
                        load::any_matrix(path, bytes, options, systematic)?;
                    }
                    return Ok(Self::Scheme(Box::new(scheme)));
                }
                Err(error) => fault = fault_of_scheme(path, error)?,
            }
        }
        let matrix = load::any_matrix(path, bytes, options, systematic)?;
        // The names of A's columns would be taken for those of the identity's.
        let names = if systematic {
            Names::default()
        } else {
            matrix.names.clone()
        };
        let code = code(path, matrix, systematic)?;
        let network = match fault {
            Some(_) => recorded_network(bytes, &code),
            None => None,
        };
        Ok(Self::Matrix(Box::new(Matrix {
            network,
            code,
            names,
            systematic,
            fault,
        })))
    }

    pub fn subject(&self) -> Subject<'_> {
        match self {
            Self::Scheme(scheme) => Subject::Scheme(scheme),
            Self::Matrix(matrix) if matrix.systematic => Subject::Systematic(&matrix.code),
            Self::Matrix(matrix) if self.broken_certificate().is_some() => {
                Subject::BrokenScheme(&matrix.code)
            }
            Self::Matrix(matrix) => Subject::Matrix(&matrix.code),
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Scheme(scheme) if scheme.has_loose_draw() => Kind::LooseScheme,
            Self::Scheme(_) => Kind::Scheme,
            Self::Matrix(matrix) => match matrix.fault {
                Some(SchemeError::NoCertificate) => Kind::BareScheme,
                Some(_) => Kind::Scheme,
                None if matrix.systematic => Kind::Systematic,
                None => Kind::Matrix,
            },
        }
    }

    pub fn shape(&self) -> CodeShape {
        match self {
            Self::Scheme(scheme) => CodeShape::of_scheme(scheme),
            Self::Matrix(matrix) => CodeShape {
                sources: matrix.code.sources(),
                relays: matrix.code.relays(),
                names: matrix.names.clone(),
                field: matrix.code.field().clone(),
            },
        }
    }

    /// The network that the file records.
    pub fn network(&self) -> Option<&Network> {
        match self {
            Self::Scheme(scheme) => Some(scheme.network()),
            Self::Matrix(matrix) => matrix.network.as_ref(),
        }
    }

    /// What is wrong with the file's certificate, if it has one.
    pub fn broken_certificate(&self) -> Option<&SchemeError> {
        let Self::Matrix(matrix) = self else {
            return None;
        };
        let fault = matrix.fault.as_ref();
        fault.filter(|fault| **fault != SchemeError::NoCertificate)
    }
}

/// What to report of a file that is no sound scheme; `None` if it is no scheme at all. It fails if
/// not even the matrix can be trusted to be what its author wrote.
fn fault_of_scheme(path: &Path, error: SchemeError) -> Outcome<Option<SchemeError>> {
    match error {
        SchemeError::Format(FormatError::OtherFormat(_)) => Ok(None),
        SchemeError::Format(error) => Err(Failure::in_file(path, error)),
        SchemeError::Rounded => Err(Failure {
            status: Status::Fails,
            ..Failure::in_file(path, error)
        }),
        fault => Ok(Some(fault)),
    }
}

/// The network in the file of an unsound scheme, unless stripes keep it from fitting the matrix.
fn recorded_network(bytes: &[u8], code: &AnyCode) -> Option<Network> {
    let network = read_network(bytes, &ReadOptions::default()).ok()?.value;
    (network.sources() == code.sources()).then_some(network)
}

/// The code that the matrix generates, or with `systematic` that `[I | matrix]` does.
fn code(path: &Path, matrix: AnyMatrix, systematic: bool) -> Outcome<AnyCode> {
    let Some(field) = matrix.field else {
        let message = "the file names no field; pass one, such as --field 2^8 or --field 65537";
        return Err(Failure::in_file(path, message));
    };
    let entries = matrix.entries;
    let code = if systematic {
        AnyCode::systematic(field, entries.view())
    } else {
        AnyCode::new(field, entries)
    };
    code.map_err(|error| match error {
        CodeError::Shape(NetworkError::FewerRelays { .. }) => Failure::in_file(
            path,
            format!("{error}, or if the rows are relays, pass --transpose"),
        ),
        error => Failure::in_file(path, error),
    })
}
