//! Prime fields above 2^64, in the Montgomery arithmetic of `crypto-bigint`.
//!
//! That crate's residues each carry a copy of the modulus and its constants, which would make a
//! matrix four times as large. So an element here is the bare Montgomery form, and is dressed for
//! one operation at a time. Audited matrices are public, so nothing needs constant time.

use crypto_bigint::{
    Odd, Uint,
    modular::{FixedMontyForm, FixedMontyParams},
};

use crate::{
    arithmetic::Arithmetic,
    kernel::Kernel,
    minors::{scalar, screen::MinorScreen},
    natural::Natural,
};

/// GF(p) for an odd prime of at most `LIMBS` limbs.
#[derive(Clone)]
pub(super) struct WidePrime<const LIMBS: usize>(FixedMontyParams<LIMBS>);

impl<const LIMBS: usize> WidePrime<LIMBS> {
    /// `None` if the prime is 2, or has too many limbs.
    pub(super) fn new(prime: &Natural) -> Option<Self> {
        let odd = Odd::new(Self::fit(prime)?).into_option()?;
        Some(Self(FixedMontyParams::new_vartime(odd)))
    }

    /// The number in `LIMBS` limbs, if it has no more.
    fn fit(number: &Natural) -> Option<Uint<LIMBS>> {
        (number.bits() <= Uint::<LIMBS>::BITS).then(|| number.to_wide().resize())
    }

    /// Dresses a bare element for one operation. [`bare`] undoes that.
    #[inline(always)]
    fn residue(&self, element: Limbs<LIMBS>) -> FixedMontyForm<LIMBS> {
        FixedMontyForm::from_montgomery(Uint::from_words(element), &self.0)
    }
}

/// The limbs of a Montgomery form. Unlike a `Uint`, they are compared in variable time.
type Limbs<const LIMBS: usize> = [crypto_bigint::Word; LIMBS];

impl<const LIMBS: usize> Arithmetic for WidePrime<LIMBS> {
    type Element = Limbs<LIMBS>;

    const ZERO: Limbs<LIMBS> = [0; LIMBS];

    fn one(&self) -> Limbs<LIMBS> {
        self.0.one().to_words()
    }

    fn size(&self) -> Natural {
        Natural::from_uint(self.0.modulus().as_ref()).expect("it was a Natural")
    }

    fn element(&self, number: &Natural) -> Option<Limbs<LIMBS>> {
        let integer = Self::fit(number).filter(|integer| integer < self.0.modulus().as_ref())?;
        Some(bare(&FixedMontyForm::new(&integer, &self.0)))
    }

    fn number(&self, element: Limbs<LIMBS>) -> Natural {
        Natural::from_uint(&self.residue(element).retrieve()).expect("less than the prime")
    }

    #[inline]
    fn add(&self, a: Limbs<LIMBS>, b: Limbs<LIMBS>) -> Limbs<LIMBS> {
        bare(&self.residue(a).add(&self.residue(b)))
    }

    #[inline]
    fn sub(&self, a: Limbs<LIMBS>, b: Limbs<LIMBS>) -> Limbs<LIMBS> {
        bare(&self.residue(a).sub(&self.residue(b)))
    }

    #[inline]
    fn mul(&self, a: Limbs<LIMBS>, b: Limbs<LIMBS>) -> Limbs<LIMBS> {
        bare(&self.residue(a).mul(&self.residue(b)))
    }

    /// As a sum of two products, which needs only one reduction.
    #[inline]
    fn cross(
        &self,
        a: Limbs<LIMBS>,
        b: Limbs<LIMBS>,
        c: Limbs<LIMBS>,
        d: Limbs<LIMBS>,
    ) -> Limbs<LIMBS> {
        let first = (&self.residue(a), &self.residue(b));
        let second = (&self.residue(c).neg(), &self.residue(d));
        bare(&FixedMontyForm::lincomb_vartime(&[first, second]))
    }

    fn inv(&self, a: Limbs<LIMBS>) -> Option<Limbs<LIMBS>> {
        let inverse = self.residue(a).invert_vartime().into_option()?;
        Some(bare(&inverse))
    }

    fn screen(&self, _: Kernel) -> MinorScreen<Limbs<LIMBS>> {
        scalar::screen(self)
    }
}

#[inline(always)]
fn bare<const LIMBS: usize>(residue: &FixedMontyForm<LIMBS>) -> Limbs<LIMBS> {
    residue.as_montgomery().to_words()
}
