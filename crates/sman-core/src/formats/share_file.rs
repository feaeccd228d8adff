//! The share file, as `docs/formats.md` specifies it.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::json::{self, FormatError};
use crate::codes::audit::shares::{Content, ShareResult, hex};

const FORMAT: &str = "sman-share";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct ShareFile {
    format: String,
    version: u64,
    #[serde(flatten)]
    content: Content,
    checksum: String,
}

impl Content {
    fn checksum(&self) -> String {
        hex(&Sha256::digest(json::to_text(self))[..8])
    }
}

impl ShareResult {
    /// The share file.
    pub fn to_json(&self) -> String {
        let (content, checksum) = (self.content.clone(), self.content.checksum());
        json::to_text(&ShareFile {
            format: FORMAT.into(),
            version: VERSION,
            content,
            checksum,
        })
    }

    /// Reads a share file.
    pub fn from_json(bytes: &[u8]) -> Result<Self, FormatError> {
        let ShareFile {
            content, checksum, ..
        } = json::from_bytes(bytes, FORMAT, VERSION)?;
        if checksum != content.checksum()
            || content.parts.len() != 2 + content.requirement.block.len()
        {
            return Err(FormatError::Invalid(
                "it was changed after it was written; run that share again".into(),
            ));
        }
        Ok(Self {
            field: content
                .matrix
                .field
                .to_field()
                .map_err(FormatError::Invalid)?,
            content,
        })
    }
}
