//! The report of `sman check`, which other commands give too when their network fails.
//!
//! It gives the verdicts, then what they mean, and then the next command to run.

use serde::Serialize;
use sman_core::{DemandReport, Guarantee, Network, NetworkReport, Plan};

use super::{
    layout::{LayoutEntry, PlanEntry, traffic_row},
    origin::{Origin, write_taps_caveat},
    report::Report,
    size::Size,
    verdict::{
        demand::DemandVerdicts,
        network::{NetworkVerdicts, network_verdicts},
    },
};
use crate::{
    failure::{GO_ON, Status},
    options::require::Require,
    terminal::{
        page::Page,
        text::{self, count, tolerance},
    },
};

#[derive(Serialize)]
pub struct CheckReport {
    #[serde(flatten)]
    size: Size,
    #[serde(flatten)]
    verdicts: Verdicts,
    /// What the network can do, if it fails what was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    instead: Option<PlanEntry>,
    #[serde(skip)]
    holds: Option<bool>,
    #[serde(skip)]
    origin: Origin,
    /// The flags that ask `repair` for what is lacking, unless no links would do.
    #[serde(skip)]
    pub repair_flags: Option<String>,
    /// The flags that mend it, if the network lacks only stripes.
    #[serde(skip)]
    pub stripes_flags: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Verdicts {
    Paper(NetworkVerdicts),
    Demand(DemandFindings),
}

#[derive(Serialize)]
struct DemandFindings {
    #[serde(flatten)]
    verdicts: DemandVerdicts,
    #[serde(flatten)]
    solution: Option<Solution>,
}

/// How a demand is met.
#[derive(Serialize)]
struct Solution {
    #[serde(flatten)]
    layout: LayoutEntry,
    traffic: f64,
    optimal: bool,
    #[serde(skip)]
    design_command: String,
}

/// A network, and how it was asked about.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub network: &'a Network,
    pub origin: &'a Origin,
    pub require: &'a Require,
}

impl CheckReport {
    pub fn on_paper(asked: Asked, checked: &NetworkReport) -> Self {
        let verdicts = Verdicts::Paper(network_verdicts(asked.network, checked));
        Self::new(asked, verdicts, checked.holds())
    }

    pub fn on_demand(asked: Asked, checked: &DemandReport) -> Self {
        let stripes = asked.require.stripes().flags();
        let solution = |plan: &Plan| Solution {
            layout: LayoutEntry::of(&plan.layout),
            traffic: plan.traffic,
            optimal: plan.optimal,
            design_command: asked.origin.design_command(plan.guarantee, &stripes),
        };
        let findings = DemandFindings {
            verdicts: DemandVerdicts::new(asked.network.names(), checked),
            solution: checked.plan.as_ref().map(solution),
        };
        Self::new(asked, Verdicts::Demand(findings), checked.holds())
    }

    fn new(asked: Asked, verdicts: Verdicts, holds: Option<bool>) -> Self {
        Self {
            size: Size::of(asked.network),
            verdicts,
            instead: None,
            holds,
            origin: asked.origin.clone(),
            repair_flags: Some(asked.require.paper_flags()),
            stripes_flags: None,
        }
    }

    pub fn fails(&self) -> bool {
        self.holds == Some(false)
    }

    /// The losses and taps in question, unless the question is the paper's.
    pub fn guarantee(&self) -> Option<Guarantee> {
        match &self.verdicts {
            Verdicts::Paper(_) => None,
            Verdicts::Demand(findings) => Some(findings.verdicts.guarantee()),
        }
    }

    /// Adds what the network can do in place of what was asked.
    pub fn offer(&mut self, plan: &Plan) {
        self.instead = Some(PlanEntry::of(plan));
    }

    /// Only the verdicts, for a report that draws its own conclusions.
    pub fn write_verdicts(&self, page: &mut Page) {
        match &self.verdicts {
            Verdicts::Paper(verdicts) => verdicts.write(page),
            Verdicts::Demand(findings) => findings.verdicts.write(page),
        }
    }

    /// The paper's verdicts, in terms of what a code can do.
    fn write_meaning(&self, page: &mut Page, verdicts: &NetworkVerdicts) {
        let (k, n) = (self.size.sources, self.size.relays);
        match verdicts.mds.holds {
            Some(true) => {
                let losses = tolerance(n - k);
                page.line(format!("A code on this network survives {losses}."));
            }
            Some(false) if k > n => {
                page.line("No code can carry more sources than there are relays.");
            }
            Some(false) => page.line(format!(
                "Whatever the code, some set of {} cannot recover the sources.",
                count(k, "relay")
            )),
            None => {}
        }
        match (verdicts.weak.holds, verdicts.mds.holds) {
            (Some(true), _) if k > 1 => page.line(format!(
                "It can hide each single source from someone who taps any {}.",
                count(k - 1, "link")
            )),
            (Some(false), Some(true)) => page
                .line("Whatever the MDS code, tapping the relays named above gives a source away."),
            _ => {}
        }
    }

    fn write_solution(&self, page: &mut Page, solution: &Solution, guarantee: Guarantee) {
        let mut rows = solution.layout.rows(&self.size.names);
        rows.push(traffic_row(solution.traffic));
        page.table(rows);
        if !solution.optimal {
            page.line(format!(
                "\nTime ran out, so more may be possible. To go on, {GO_ON}."
            ));
        }
        page.line(format!("\nFor the code, run: {}", solution.design_command));
        write_taps_caveat(page, guarantee);
    }

    /// The first remedy that applies: ask for less, add relays, add stripes, or add links.
    fn write_remedies(&self, page: &mut Page) {
        let k = self.size.sources;
        if let Verdicts::Paper(verdicts) = &self.verdicts {
            let mut levels = verdicts.block.iter().map(|entry| entry.level);
            if let Some(level) = levels.find(|level| !level.is_possible(k)) {
                let sources = count(k, "source");
                return page.line(format!(
                    "No network of {sources} has level {level}: L + B can be at most {k}."
                ));
            }
        }
        if k > self.size.relays {
            return page.line("Add relays, or leave sources out.");
        }
        if let Some(flags) = &self.stripes_flags {
            return page.line(stripes_advice(flags));
        }
        match &self.repair_flags {
            Some(flags) => {
                let repair = self.origin.repair_command();
                page.line(format!("For links to add, run: {repair}{flags}"));
            }
            None => page.line("No further links would do: that takes more relays."),
        }
        if let Verdicts::Demand(DemandFindings { verdicts, .. }) = &self.verdicts
            && verdicts.survive.verdict.holds == Some(true)
        {
            page.line("For a code that survives as much and hides nothing, pass --taps 0.");
        }
        if let Some(plan) = &self.instead {
            self.write_offer(page, plan);
        }
    }

    fn write_offer(&self, page: &mut Page, plan: &PlanEntry) {
        let guarantee = text::guarantee(plan.guarantee());
        let design = self.origin.design_command(plan.guarantee(), "");
        page.line(format!(
            "\nAs it stands, it carries a code that {guarantee}."
        ));
        page.line(format!("For that code, run: {design}"));
        write_taps_caveat(page, plan.guarantee());
        page.line(format!(
            "For all it can do, run: {}",
            self.origin.command("plan")
        ));
    }
}

pub fn stripes_advice(flags: &str) -> String {
    format!("That is at one stripe for each source. It can be done if you add{flags}")
}

impl Report for CheckReport {
    fn write(&self, page: &mut Page) {
        page.line(format!("{}: {}\n", self.origin.name, self.size));
        self.write_verdicts(page);
        page.line("");
        match &self.verdicts {
            Verdicts::Paper(verdicts) => self.write_meaning(page, verdicts),
            Verdicts::Demand(findings) => {
                if let Some(solution) = &findings.solution {
                    self.write_solution(page, solution, findings.verdicts.guarantee());
                }
            }
        }
        match self.holds {
            Some(true) => {}
            Some(false) => self.write_remedies(page),
            None => page.line(format!("To go on, {GO_ON}.")),
        }
    }

    fn status(&self) -> Status {
        self.holds.into()
    }
}
