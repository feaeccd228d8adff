//! How the elements of a binary field lie in byte buffers.
//!
//! The kernels multiply by bytes. So a symbol is not an element's own bits, but its coordinates
//! over the field of bytes. This is part of the packet format.

use crate::{
    field::{Field, FieldError},
    subfield::Subfield,
};

/// How the elements of a field are stored as symbols of 1, 2, 4 or 8 bytes.
///
/// A symbol of GF(2^8) is its byte. A symbol of GF(2^16), GF(2^32) or GF(2^64) is its coordinates
/// over the Conway field GF(2^8), as [`Subfield`] defines them, the constant first; so a factor
/// from that subfield acts on each byte alone. GF(2), GF(2^2) and GF(2^4) are carried by the Conway
/// field GF(2^8), which contains them.
///
/// ```
/// use gf::{Field, SymbolLayout};
///
/// let layout = SymbolLayout::new(&Field::binary(16)?)?;
/// let mut symbol = [0; 2];
/// // The element 2 is x, whose coordinates are 0 and 1.
/// layout.write(2, &mut symbol);
/// assert_eq!((symbol, layout.read(&symbol)), ([0, 1], 2));
/// assert!(SymbolLayout::new(&Field::binary(12)?).is_err());
/// # Ok::<(), gf::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SymbolLayout {
    field: Field,
    carrier: Field,
    field_in_carrier: Subfield,
    bytes_in_carrier: Subfield,
}

impl SymbolLayout {
    /// The layout for `field`.
    ///
    /// # Errors
    /// Unless the field is binary, with a power of 2 as its degree.
    pub fn new(field: &Field) -> Result<Self, FieldError> {
        if field.degree() == 8 {
            Self::over(field, field)
        } else {
            Self::over(field, &Field::binary(8)?)
        }
    }

    /// The same layout over another field of 256 elements.
    pub(crate) fn over(field: &Field, bytes: &Field) -> Result<Self, FieldError> {
        if field.characteristic() != 2 || !field.degree().is_power_of_two() {
            return Err(FieldError::NotBytes {
                order: field.order(),
            });
        }
        let carrier = if field.degree() < 8 { bytes } else { field };
        Ok(Self {
            field: field.clone(),
            carrier: carrier.clone(),
            field_in_carrier: Subfield::new(field, carrier)?,
            bytes_in_carrier: Subfield::new(bytes, carrier)?,
        })
    }

    /// The bytes in one symbol.
    pub fn width(&self) -> usize {
        self.carrier.degree() as usize / 8
    }

    /// The field in which symbols take their values: the field itself, or GF(2^8) for a smaller
    /// one.
    pub fn carrier(&self) -> &Field {
        &self.carrier
    }

    /// The field of single bytes.
    pub fn byte_field(&self) -> &Field {
        self.bytes_in_carrier.field()
    }

    /// An element of the field as an element of the carrier.
    #[inline]
    pub fn lift(&self, element: u64) -> u64 {
        if self.field.degree() < 8 {
            self.field_in_carrier.embed(element)
        } else {
            element
        }
    }

    /// The symbol of an element of the carrier, as a little-endian integer.
    #[inline]
    pub fn symbol(&self, element: u64) -> u64 {
        self.bytes_in_carrier.coordinates(element)
    }

    /// The element of the carrier that a symbol, as a little-endian integer, stands for.
    #[inline]
    pub fn element(&self, symbol: u64) -> u64 {
        self.bytes_in_carrier.element(symbol)
    }

    /// The element of the carrier whose symbol these bytes start with.
    ///
    /// # Panics
    /// If they are fewer than a symbol.
    #[inline]
    pub fn read(&self, bytes: &[u8]) -> u64 {
        let highest_first = bytes[..self.width()].iter().rev();
        self.element(highest_first.fold(0, |high, &byte| high << 8 | u64::from(byte)))
    }

    /// Overwrites the start of these bytes with the symbol of an element of the carrier.
    ///
    /// # Panics
    /// If they are fewer than a symbol.
    #[inline]
    pub fn write(&self, element: u64, bytes: &mut [u8]) {
        let symbol = self.symbol(element).to_le_bytes();
        for (byte, digit) in bytes[..self.width()].iter_mut().zip(symbol) {
            *byte = digit;
        }
    }

    /// The symbol of x^width: what a byte carried out of a symbol comes back as.
    pub(crate) fn carry(&self) -> [u8; 8] {
        self.symbol(self.carrier.pow(2, self.width() as u128))
            .to_le_bytes()
    }
}
