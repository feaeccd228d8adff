//! Drawing schemes on one pattern, and choosing the field.
//!
//! Draws are numbered and seeded, so a design can be repeated exactly. Small fields are tried
//! first, since they code bytes fastest.

use gf::Field;

use super::{
    options::DesignError,
    recipe::{Assurance, Hope, Recipe},
};
use crate::{
    codes::{
        certificate::{Base, Certificate},
        draw::Draw,
        odds::default_fields,
        pattern::Pattern,
        scheme::{Claim, Scheme},
    },
    model::{layout::Layout, network::Network},
};

/// All of a scheme but its random choices.
pub(super) struct Blueprint<'a> {
    pub network: &'a Network,
    pub layout: &'a Layout,
    pub pattern: Pattern,
    pub claim: Claim,
    pub seed: u64,
}

impl Blueprint<'_> {
    /// The recipe's attempts in order, each a scheme unless its certificate fails.
    pub(super) fn draws<'a>(
        &'a self,
        recipe: &'a Recipe,
    ) -> impl Iterator<Item = Option<Scheme>> + 'a {
        let base = Base::new(&recipe.field, recipe.subfield_degree)
            .expect("a degree that divides the field's");
        (0..recipe.attempts).map(move |attempt| self.draw(recipe, &base, attempt))
    }

    /// `None` if the certificate fails its checks.
    fn draw(&self, recipe: &Recipe, base: &Base, attempt: u64) -> Option<Scheme> {
        let draw = Draw {
            seed: self.seed,
            attempt,
            // A probability holds only if the field could not be chosen to suit the draw.
            is_bound: recipe.assurance == Assurance::Probable,
        };
        let certificate = Certificate::draw(base, &self.pattern, recipe.level, draw);
        let built = certificate.build_over(&recipe.field, base, &self.pattern);
        Some(Scheme::new(
            self.network.clone(),
            self.layout.clone(),
            built.ok()?,
            certificate,
            self.claim.clone(),
        ))
    }
}

/// A scheme and its report, or `None` if the fields gave none.
pub(super) type Attempt<R> = Result<Option<(Scheme, R)>, DesignError>;

/// Designs in the `given` field, or else in the first default one that serves. If the given field
/// fails, the error names one in which a design has succeeded.
pub(super) fn choose_field<R>(
    given: Option<&Field>,
    mut design_in: impl FnMut(&[Field], Hope) -> Attempt<R>,
) -> Result<(Scheme, R), DesignError> {
    let Some(given) = given else {
        return design_in(&default_fields(), Hope::Likely)?.ok_or(DesignError::OutOfReach);
    };
    if let Some(designed) = design_in(std::slice::from_ref(given), Hope::Any)? {
        return Ok(designed);
    }
    for fields in [larger_primes(given), default_fields()] {
        if let Some((scheme, _)) = design_in(&fields, Hope::Likely)? {
            return Err(DesignError::Field {
                given: given.clone(),
                enough: scheme.code().field().clone(),
            });
        }
    }
    Err(DesignError::OutOfReach)
}

/// For a prime field, the first prime after each power of 2 above it, smallest first.
fn larger_primes(field: &Field) -> Vec<Field> {
    if field.degree() > 1 {
        return Vec::new();
    }
    let powers = (1..64)
        .map(|exponent| 1u64 << exponent)
        .filter(|&power| power > field.characteristic());
    let next_prime = |start: u64| (start..).find_map(|candidate| Field::prime(candidate).ok());
    powers.filter_map(next_prime).collect()
}
