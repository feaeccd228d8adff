//! The form that all verdicts share.
//!
//! The words are made together with the keys, while the names and the library's verdict are at
//! hand.

use serde::Serialize;
use sman_core::{BlockLevel, Verdict};

use crate::terminal::{colour::answer, page::Page, text::count};

/// `holds`, and with it the keys of the proof `P`, a `witness`, or the share `covered`.
#[derive(Serialize)]
pub struct Entry<P, W> {
    pub holds: Option<bool>,
    #[serde(flatten)]
    pub proof: Option<P>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<W>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covered: Option<f64>,
    /// "yes", "no" or the like.
    #[serde(skip)]
    pub answer: String,
    #[serde(skip)]
    pub reason: String,
}

impl<P, W> Entry<P, W> {
    /// From a verdict of the library, whose proof `Q` and witness `X` become their forms in JSON.
    pub fn new<Q, X>(verdict: &Verdict<Q, X>, reason: String) -> Self
    where
        Q: Copy + Into<P>,
        W: for<'a> From<&'a X>,
    {
        Self {
            holds: verdict.holds(),
            proof: verdict.proof().map(|&proof| proof.into()),
            witness: verdict.witness().map(W::from),
            covered: match verdict {
                Verdict::Undecided(covered) => Some(*covered),
                _ => None,
            },
            answer: answer(verdict.holds()),
            reason,
        }
    }

    /// The property, the answer and the reason, for a table.
    pub fn row(&self, property: &str) -> Vec<String> {
        vec![
            property.to_owned(),
            self.answer.clone(),
            self.reason.clone(),
        ]
    }
}

/// The name of weak security in a table.
pub const WEAK: &str = "Weakly secure";

/// One of the paper's properties.
#[derive(Clone, Copy, PartialEq)]
pub enum Property {
    Mds,
    Weak,
    Block(BlockLevel),
}

/// The verdicts on the paper's properties.
#[derive(Serialize)]
pub struct Properties<P, W> {
    pub mds: Entry<P, W>,
    pub weak: Entry<P, W>,
    pub block: Vec<LevelEntry<P, W>>,
}

#[derive(Serialize)]
pub struct LevelEntry<P, W> {
    #[serde(flatten)]
    pub verdict: Entry<P, W>,
    #[serde(flatten)]
    pub level: BlockLevel,
}

impl<P, W> Properties<P, W> {
    pub fn new<V>(
        mds: &V,
        weak: &V,
        block: &[(BlockLevel, V)],
        entry: impl Fn(&V, Property) -> Entry<P, W>,
    ) -> Self {
        let level_entry = |(level, verdict): &(BlockLevel, V)| LevelEntry {
            verdict: entry(verdict, Property::Block(*level)),
            level: *level,
        };
        Self {
            mds: entry(mds, Property::Mds),
            weak: entry(weak, Property::Weak),
            block: block.iter().map(level_entry).collect(),
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry<P, W>> {
        let levels = self.block.iter().map(|entry| &entry.verdict);
        [&self.mds, &self.weak].into_iter().chain(levels)
    }

    pub fn write(&self, page: &mut Page) {
        page.table(self.rows());
    }

    pub fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![self.mds.row("MDS"), self.weak.row(WEAK)];
        for LevelEntry { verdict, level } in &self.block {
            rows.push(verdict.row(&format!("Block {level}")));
        }
        rows
    }
}

/// A verdict on losses.
#[derive(Serialize)]
pub struct SurviveEntry<P, W> {
    #[serde(flatten)]
    pub verdict: Entry<P, W>,
    pub lost: usize,
}

impl<P, W> SurviveEntry<P, W> {
    pub fn row(&self) -> Vec<String> {
        let lost = count(self.lost, "lost relay");
        self.verdict.row(&format!("Survives {lost}"))
    }
}

/// A verdict on taps.
#[derive(Serialize)]
pub struct TapsEntry<P, W> {
    #[serde(flatten)]
    pub verdict: Entry<P, W>,
    pub links: usize,
}

impl<P, W> TapsEntry<P, W> {
    pub fn row(&self) -> Vec<String> {
        let taps = count(self.links, "tap");
        self.verdict.row(&format!("Resists {taps}"))
    }
}
