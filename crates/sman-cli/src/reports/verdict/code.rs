//! Whether a matrix has the paper's properties.

use serde::{Serialize, Serializer};
use sman_core::{
    BlockLevel, CodeProof, CodeReport, CodeVerdict, Field, FieldEntry, Names, Scheme, Verdict,
};

use super::{
    entry::{Entry, Properties, Property},
    flaw::{FlawEntry, flaw_words},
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
    #[serde(serialize_with = "field_entry")]
    pub field: Field,
}

impl CodeShape {
    pub fn of_scheme(scheme: &Scheme) -> Self {
        Self {
            sources: scheme.network().sources(),
            relays: scheme.network().relays(),
            names: scheme.network().names().clone(),
            field: scheme.code().field().clone(),
        }
    }
}

pub fn field_entry<S: Serializer>(field: &Field, serializer: S) -> Result<S::Ok, S::Error> {
    FieldEntry::of(field).serialize(serializer)
}

#[derive(Serialize)]
pub struct CodeVerdicts {
    rank: usize,
    #[serde(flatten)]
    pub properties: Properties<CodeProof, FlawEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<&'static str>,
}

impl CodeVerdicts {
    pub fn new(shape: &CodeShape, audited: &CodeReport) -> Self {
        let entry = |verdict: &CodeVerdict, property| entry(shape, audited, verdict, property);
        let properties = Properties::new(&audited.mds, &audited.weak, &audited.block, entry);
        let is_probable = properties
            .entries()
            .any(|entry| matches!(entry.proof, Some(CodeProof::Probabilistic { .. })));
        Self {
            rank: audited.rank,
            properties,
            caveat: is_probable.then_some(CAVEAT),
        }
    }

    pub fn write(&self, page: &mut Page, shape: &CodeShape) {
        self.properties.write(page);
        let (k, n, field) = (shape.sources, shape.relays, &shape.field);
        if self.rank < k {
            page.line(format!(
                "\nThe matrix is rank-deficient: its {k} rows have rank {}, so no relays can \
                 recover the sources.",
                self.rank
            ));
        }
        let is_too_long = k >= 2 && n as u128 >= field.order() + k as u128;
        if self.properties.mds.holds == Some(false) && is_too_long {
            page.line(format!(
                "\nThe code is too long for its field: no MDS code over {field:#} has {k} rows \
                 and {n} columns."
            ));
        }
        if let Some(caveat) = self.caveat {
            page.line(format!("\n{caveat}"));
        }
    }
}

fn entry(
    shape: &CodeShape,
    audited: &CodeReport,
    verdict: &CodeVerdict,
    property: Property,
) -> Entry<CodeProof, FlawEntry> {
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
    let is_vacuous =
        sources == 1 || matches!(property, Property::Block(BlockLevel { level: 0, .. }));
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
        _ if property == Property::Mds => {
            "proved by structure: generalised Reed-Solomon".to_owned()
        }
        _ if rank == 0 => "the matrix is zero, so the links carry nothing".to_owned(),
        _ if is_vacuous => {
            "there is nothing to prove: no link may be tapped, or no source is to be hidden"
                .to_owned()
        }
        _ => "proved by structure: without any hidden rows, it is generalised Reed-Solomon"
            .to_owned(),
    }
}
