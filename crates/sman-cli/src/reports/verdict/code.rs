//! Whether a matrix has the paper's properties.
//!
//! A "yes" always says how it was proved, and a probability is never called a "yes".

use serde::{Serialize, Serializer};
use sman_core::{
    AnyCode, AnyField, BlockLevel, CodeProof, CodeReport, CodeVerdict, Field, FieldEntry, Names,
    Natural, NumberEntry, Scheme, Verdict,
};

use super::{
    entry::{Entry, Properties, Property, WEAK},
    flaw::{Element, FlawEntry, flaw_words},
    submatrix::Submatrix,
};
use crate::{
    reports::size::name_lists,
    terminal::{
        colour::caution,
        page::Page,
        text::{grouped, percent},
    },
};

/// Goes with every probability.
pub const CAVEAT: &str = "A probability is no proof, and holds only for an honest draw: the \
                          file's author can escape it by trying many seeds.";

/// The shape and the field of a code.
#[derive(Serialize)]
pub struct CodeShape {
    pub sources: usize,
    pub relays: usize,
    #[serde(flatten, serialize_with = "name_lists")]
    pub names: Names,
    #[serde(serialize_with = "any_field_entry")]
    pub field: AnyField,
}

impl CodeShape {
    pub fn of_scheme(scheme: &Scheme) -> Self {
        Self {
            sources: scheme.network().sources(),
            relays: scheme.network().relays(),
            names: scheme.network().names().clone(),
            field: scheme.code().field().clone().into(),
        }
    }

    /// An element of the field, in the form that JSON gives it.
    pub fn entry(&self, number: Natural) -> NumberEntry {
        NumberEntry::of(&self.field, &number)
    }

    /// Whether A in `[I | A]` has one row or one column.
    fn has_only_entries_for_minors(&self) -> bool {
        self.sources == 1 || self.relays == self.sources + 1
    }
}

pub fn field_entry<S: Serializer>(field: &Field, serializer: S) -> Result<S::Ok, S::Error> {
    FieldEntry::of(field).serialize(serializer)
}

fn any_field_entry<S: Serializer>(field: &AnyField, serializer: S) -> Result<S::Ok, S::Error> {
    FieldEntry::of_any(field).serialize(serializer)
}

#[derive(Serialize)]
pub struct CodeVerdicts {
    rank: usize,
    #[serde(flatten)]
    pub properties: Properties<CodeProof, FlawEntry>,
    /// For a circulant, those of the minors of `mds` that were computed.
    #[serde(skip_serializing_if = "Option::is_none")]
    computed_minors: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    submatrix: Option<Submatrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<&'static str>,
    /// Whether the text tells of weak security, which JSON always has.
    #[serde(skip)]
    tells_weak: bool,
}

impl CodeVerdicts {
    pub fn new<E: Element>(shape: &CodeShape, audited: &CodeReport<E>) -> Self {
        let entry = |verdict: &CodeVerdict<E>, property| entry(shape, audited, verdict, property);
        let mut properties = Properties::new(&audited.mds, &audited.weak, &audited.block, entry);
        let is_probable = properties
            .entries()
            .any(|entry| matches!(entry.proof, Some(CodeProof::Probabilistic { .. })));
        if let Some(computed) = audited.computed_minors {
            properties.mds.reason += &format!(
                ": {} computed, and the others are their rotations in the circulant",
                grouped(computed)
            );
        }
        Self {
            rank: audited.rank,
            properties,
            computed_minors: audited.computed_minors,
            submatrix: None,
            caveat: is_probable.then_some(CAVEAT),
            tells_weak: true,
        }
    }

    /// The verdicts on `[I | A]`, told in rows and columns of A.
    pub fn of_cipher<E: Element>(shape: &CodeShape, audited: &CodeReport<E>) -> Self {
        let mut verdicts = Self::new(shape, audited);
        verdicts.tells_weak = audited.requirement.weak;
        let reason = &mut verdicts.properties.mds.reason;
        match &audited.mds {
            Verdict::Fails(flaw) => {
                let submatrix = Submatrix::of(&shape.field, shape.sources, flaw);
                *reason = submatrix.words();
                verdicts.submatrix = Some(submatrix);
            }
            Verdict::Holds(CodeProof::Structure) if shape.has_only_entries_for_minors() => {
                *reason = "proved by structure: no entry is 0, and there is no larger minor".into();
            }
            Verdict::Holds(CodeProof::Structure) => {
                *reason = "proved by structure: a Cauchy matrix, up to the scaling of rows and \
                           columns"
                    .to_owned();
            }
            _ => {}
        }
        verdicts
    }

    pub fn write(&self, page: &mut Page, shape: &CodeShape) {
        let mut rows = self.properties.rows();
        if !self.tells_weak {
            rows.retain(|row| row[0] != WEAK);
        }
        page.table(rows);
        let (k, n, field) = (shape.sources, shape.relays, &shape.field);
        if self.rank < k {
            page.line(format!(
                "\nThe matrix is rank-deficient: its {k} rows have rank {}, so no relays can \
                 recover the sources.",
                self.rank
            ));
        }
        if self.properties.mds.holds == Some(false) && AnyCode::is_too_long_for_mds(field, k, n) {
            let (kind, columns) = match self.submatrix {
                Some(_) => ("matrix", n.saturating_sub(k)),
                None => ("code", n),
            };
            page.line(format!(
                "\nThe {kind} is too long for its field: no MDS {kind} over {field:#} has {k} \
                 rows and {columns} columns."
            ));
        }
        if let Some(caveat) = self.caveat {
            page.line(format!("\n{caveat}"));
        }
    }
}

fn entry<E: Element>(
    shape: &CodeShape,
    audited: &CodeReport<E>,
    verdict: &CodeVerdict<E>,
    property: Property,
) -> Entry<CodeProof, FlawEntry> {
    // Weak security is always reported, but counts only if it was required.
    let is_optional = property == Property::Weak && !audited.requirement.weak;
    let reason = match verdict {
        Verdict::Holds(proof) => proof_words(*proof, property, shape.sources, audited.rank),
        Verdict::Fails(flaw) if is_optional => flaw_words(&shape.names, flaw) + " (not required)",
        Verdict::Fails(flaw) => flaw_words(&shape.names, flaw),
        Verdict::Undecided(_) if is_optional => "not required, and not examined".to_owned(),
        Verdict::Undecided(covered) => format!(
            "time ran out with {} of the minors checked",
            percent(*covered)
        ),
    };
    let mut entry = Entry::new(verdict, reason);
    match verdict {
        Verdict::Holds(CodeProof::Probabilistic { .. }) => entry.answer = caution("probably"),
        Verdict::Undecided(_) if is_optional => entry.answer = "-".to_owned(),
        _ => {}
    }
    entry
}

fn proof_words(proof: CodeProof, property: Property, sources: usize, rank: usize) -> String {
    let level = match property {
        Property::Block(level) => level,
        Property::Mds | Property::Weak => BlockLevel {
            strength: sources - 1,
            level: 1,
        },
    };
    let is_vacuous = sources == 1 || level.strength == 0 || level.level == 0;
    // The arms with `_` are all proofs by structure, told apart by what made it so.
    match proof {
        CodeProof::Probabilistic { bound } => format!(
            "not proved: a code drawn this way lacks it with probability at most {bound:.1e}"
        ),
        CodeProof::Certificate => {
            "proved by the certificate, from which the matrix was rebuilt".to_owned()
        }
        CodeProof::Exhaustive { minors } => {
            format!("proved by checking all {} minors", grouped(minors))
        }
        CodeProof::Distance => "proved by the distance, which is the most possible".to_owned(),
        _ if property == Property::Mds => {
            "proved by structure: generalised Reed-Solomon".to_owned()
        }
        _ if rank == 0 => "the matrix is zero, so the links carry nothing".to_owned(),
        _ if is_vacuous => {
            "there is nothing to prove: no link may be tapped, or no source is to be hidden"
                .to_owned()
        }
        _ if level.level == 1 && level.strength >= rank => {
            "proved by elimination: even all the links together give away no source".to_owned()
        }
        _ => "proved by structure: without any hidden rows, it is generalised Reed-Solomon"
            .to_owned(),
    }
}
