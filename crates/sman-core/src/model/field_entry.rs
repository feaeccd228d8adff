//! The one form in which JSON names a field.

use gf::Field;
use serde::{Deserialize, Serialize};

/// A field, as files and JSON reports name it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FieldEntry {
    characteristic: u64,
    degree: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    modulus: Option<String>,
}

impl FieldEntry {
    /// The entry that names `field`.
    pub fn of(field: &Field) -> Self {
        let modulus = field.modulus().map(|modulus| format!("{modulus:#x}"));
        Self {
            characteristic: field.characteristic(),
            degree: field.degree(),
            modulus,
        }
    }

    pub(crate) fn to_field(&self) -> Result<Field, String> {
        let modulus = self
            .modulus
            .as_ref()
            .map(|text| u128::from_str_radix(text.strip_prefix("0x").unwrap_or("?"), 16));
        let field = match modulus {
            Some(Ok(modulus)) => Field::with_modulus(modulus),
            Some(Err(_)) => {
                return Err("the modulus is not a hex number such as \"0x11d\"".into());
            }
            None => Field::prime(self.characteristic),
        };
        let field = field.map_err(|error| error.to_string())?;
        if (field.characteristic(), field.degree()) != (self.characteristic, self.degree) {
            return Err("the field's characteristic, degree and modulus disagree".into());
        }
        Ok(field)
    }
}
