//! The report of `sman simulate`. Each line tells of work that was really done.

use itertools::Itertools;
use serde::Serialize;
use sman_core::{CodeProof, Field, Names};

use super::{
    checked::Checked,
    design::{PlannedProofs, Proofs},
    numbers::{Position, indices},
    report::{OneOf, Report},
    size::Size,
    verdict::code::{CodeVerdicts, field_entry},
};
use crate::{
    failure::Status,
    terminal::{
        page::Page,
        text::{self, count},
    },
};

/// `recovered` is there even if the network stopped the run, so a script need test only that.
#[derive(Serialize)]
pub struct SimulateReport {
    recovered: bool,
    #[serde(flatten)]
    course: Checked<Simulation>,
}

impl SimulateReport {
    pub fn new(course: Checked<Simulation>) -> Self {
        let recovered = match &course {
            Checked::Passed(simulation) => simulation.has_recovered(),
            Checked::Stopped(_) => false,
        };
        Self { recovered, course }
    }
}

impl OneOf for SimulateReport {
    fn chosen(&self) -> &dyn Report {
        &self.course
    }
}

#[derive(Serialize)]
pub struct Simulation {
    #[serde(flatten)]
    pub size: Size,
    #[serde(serialize_with = "field_entry")]
    pub field: Field,
    pub kernel: &'static str,
    #[serde(flatten)]
    pub proofs: Proofs,
    pub rounds: Vec<Round>,
    pub tap: Tapping,
    #[serde(skip)]
    pub file: String,
    #[serde(skip)]
    pub survives: usize,
    /// Whether weak security was required.
    #[serde(skip)]
    pub is_weak: bool,
    #[serde(skip)]
    pub sent: Sent,
}

/// What went into the one sending, and what came out.
pub struct Sent {
    pub files: usize,
    pub keys: usize,
    pub is_sealed: bool,
    pub source_bytes: u64,
    pub packets: usize,
    pub packet_bytes: u64,
}

/// One decoding of the packets, with some of them lost or falsified.
#[derive(Serialize)]
pub struct Round {
    pub lost: Vec<Position>,
    pub lying: Vec<Position>,
    /// The relays that the sink blamed.
    pub corrupted: Vec<Position>,
    pub recovered: bool,
    /// Why the sink gave nothing.
    #[serde(skip)]
    pub refusal: Option<String>,
}

/// What some links, picked at random, give away.
#[derive(Serialize)]
pub struct Tapping {
    pub links: Vec<Position>,
    pub rank: usize,
    pub exposed: Vec<Position>,
    #[serde(skip)]
    pub unknowns: usize,
}

/// A table of two columns: the name of a step, and what happened in it.
#[derive(Default)]
struct Steps(Vec<Vec<String>>);

impl Steps {
    fn begin(&mut self, step: &str, words: String) {
        self.0.push(vec![step.to_owned(), words]);
    }

    fn add(&mut self, words: String) {
        self.begin("", words);
    }
}

impl Report for Simulation {
    fn write(&self, page: &mut Page) {
        let Steps(rows) = self.steps();
        page.table(rows);
    }

    fn status(&self) -> Status {
        Some(self.has_recovered()).into()
    }
}

impl Simulation {
    fn has_recovered(&self) -> bool {
        self.rounds.iter().all(|round| round.recovered)
    }

    fn steps(&self) -> Steps {
        let mut steps = Steps::default();
        steps.begin("Network", format!("{}: {}", self.file, self.size));
        match &self.proofs {
            Proofs::Paper(verdicts) => self.tell_paper_design(&mut steps, verdicts),
            Proofs::Planned(proofs) => self.tell_planned_design(&mut steps, proofs),
        }
        self.sent.tell(&mut steps, self.kernel);
        for round in &self.rounds {
            round.tell(&mut steps, &self.size.names, self.sent.packets);
        }
        self.tap.tell(&mut steps, &self.size.names);
        steps
    }

    fn tell_paper_design(&self, steps: &mut Steps, verdicts: &CodeVerdicts) {
        let kind = if self.is_weak {
            "a weakly secure MDS code"
        } else {
            "an MDS code"
        };
        steps.begin("Check", format!("it can carry {kind},"));
        steps.add(format!("which survives {}", text::tolerance(self.survives)));
        steps.begin("Design", format!("a Reed-Solomon code over {}", self.field));
        let properties = &verdicts.properties;
        steps.add(format!("MDS is {}", proof_words(properties.mds.proof)));
        if self.is_weak {
            steps.add(format!(
                "weak security is {}",
                proof_words(properties.weak.proof)
            ));
        }
        for entry in &properties.block {
            steps.add(format!(
                "level {} is {}",
                entry.level,
                proof_words(entry.verdict.proof)
            ));
        }
    }

    fn tell_planned_design(&self, steps: &mut Steps, proofs: &PlannedProofs) {
        let (verdicts, names) = (&proofs.verdicts, &self.size.names);
        let taps = count(verdicts.taps.links, "tap");
        let losses = text::tolerance(self.survives);
        steps.begin(
            "Plan",
            format!("the code resists {taps}, and survives {losses}"),
        );
        steps.add(format!("stripes: {}", verdicts.layout.stripes_words(names)));
        steps.add(format!("unused: {}", verdicts.layout.unused_words(names)));
        steps.begin(
            "Design",
            format!("a Reed-Solomon subcode over {}", self.field),
        );
        steps.add(format!("losses: {}", verdicts.survive.verdict.reason));
        steps.add(format!("taps: {}", verdicts.taps.verdict.reason));
        if let Some(shortfall) = proofs.shortfall() {
            steps.add(shortfall);
        }
    }
}

fn proof_words(proof: Option<CodeProof>) -> String {
    match proof {
        Some(CodeProof::Exhaustive { minors }) => {
            format!("proved by checking all {}", count(minors, "minor"))
        }
        Some(CodeProof::Probabilistic { bound }) => {
            format!("not proved, and fails with probability at most {bound:.1e}")
        }
        Some(CodeProof::Certificate) => "proved by a certificate".to_owned(),
        _ => "proved by the code's structure".to_owned(),
    }
}

impl Sent {
    fn tell(&self, steps: &mut Steps, kernel: &str) {
        let kinds = [(self.files, "file"), (self.keys, "random key")];
        let present = kinds.into_iter().filter(|(number, _)| *number > 0);
        let what = present
            .map(|(number, noun)| count(number, noun))
            .join(" and ");
        let mode = if self.is_sealed { "sealed" } else { "raw" };
        let bytes = count(self.source_bytes, "byte");
        steps.begin("Send", format!("{what}, {mode}: {bytes} in all"));
        steps.add(format!(
            "{} of {} in all, coded on the {kernel} kernel",
            count(self.packets, "packet"),
            count(self.packet_bytes, "byte")
        ));
    }
}

impl Round {
    fn tell(&self, steps: &mut Steps, names: &Names, packets: usize) {
        let relays = |relays: &[Position]| text::relays(names, &indices(relays));
        let lose = format!("lose {}", relays(&self.lost));
        let corrupt = format!(
            "have {} send garbage with good checksums",
            relays(&self.lying)
        );
        if self.lying.is_empty() {
            steps.begin("Lose", lose);
        } else if self.lost.is_empty() {
            steps.begin("Corrupt", corrupt);
        } else {
            steps.begin("Corrupt", format!("{lose}, and {corrupt}"));
        }
        steps.add(if let Some(refusal) = &self.refusal {
            format!("the sink refuses: {refusal}")
        } else if !self.recovered {
            "the sink's output differs from the input".to_owned()
        } else if self.corrupted.is_empty() {
            let arrived = count(packets - self.lost.len(), "packet");
            format!("the sink recovers every source from {arrived}, byte for byte")
        } else {
            let blamed = relays(&self.corrupted);
            format!("the sink recovers every source, byte for byte, and blames {blamed}")
        });
    }
}

impl Tapping {
    fn tell(&self, steps: &mut Steps, names: &Names) {
        let links = text::relays(names, &indices(&self.links));
        steps.begin("Tap", format!("listen to {links}"));
        steps.add(format!(
            "that is {} in {}, which can be solved for {}",
            count(self.rank, "equation"),
            count(self.unknowns, "unknown"),
            text::sources(names, &indices(&self.exposed))
        ));
    }
}
