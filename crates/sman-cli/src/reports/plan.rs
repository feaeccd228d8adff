//! The report of `sman plan`.
//!
//! One row for each number of losses, then why there is no further row, and then the command for
//! the row that most users want.

use itertools::Itertools;
use serde::Serialize;
use sman_core::{FixedStripes, Front, Network};

use super::{
    layout::PlanEntry,
    numbers::indices,
    origin::{Origin, write_taps_caveat},
    report::Report,
    size::Size,
    verdict::demand::{ShortageEntry, shortage_words},
};
use crate::{
    failure::{GO_ON, Status},
    terminal::{
        page::Page,
        text::{self, count, harmless},
    },
};

/// The most sources whose stripes a cell lists one by one.
const MOST_STRIPE_COUNTS: usize = 12;

/// The most relays or sources that a cell names.
const MOST_NAMES: usize = 4;

#[derive(Serialize)]
pub struct PlanReport {
    #[serde(flatten)]
    size: Size,
    plans: Vec<PlanEntry>,
    tolerance: Vec<isize>,
    /// The sources that do not survive one more loss, or that cannot be carried at all.
    witness: ShortageEntry,
    /// The `design` command for the suggested plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<String>,
    #[serde(skip)]
    suggested: Option<PlanEntry>,
    /// The `witness` in words.
    #[serde(skip)]
    limit: String,
    /// `None` if there are too few relays for the stripes, which no links can mend.
    #[serde(skip)]
    repair_command: Option<String>,
    #[serde(skip)]
    origin: Origin,
}

impl PlanReport {
    /// `stripes` are the flags that gave `fixed`.
    pub fn new(
        network: &Network,
        origin: Origin,
        fixed: &FixedStripes,
        stripes: &str,
        front: Front,
    ) -> Self {
        let best = front.best();
        let repair = origin.repair_command();
        let has_room = fixed.fewest(network.sources()).iter().sum::<usize>() <= network.relays();
        Self {
            size: Size::of(network),
            plans: front.plans.iter().map(PlanEntry::of).collect(),
            witness: (&front.shortage).into(),
            command: best.map(|plan| origin.design_command(plan.guarantee, stripes)),
            suggested: best.map(PlanEntry::of),
            limit: shortage_words(network.names(), &front.shortage, front.plans.len()),
            repair_command: has_room.then(|| format!("{repair} --survive 0 --taps 0{stripes}")),
            tolerance: front.tolerance,
            origin,
        }
    }

    fn write_table(&self, page: &mut Page) {
        let header = [
            "Lost relays",
            "Taps",
            "Traffic",
            "Stripes",
            "Unused relays",
            "Taps limited by",
        ];
        let mut rows = vec![header.map(String::from).to_vec()];
        rows.extend(self.plans.iter().map(|plan| self.row(plan)));
        page.table(rows);

        page.line(
            "\nTraffic is the relays' bytes over the sources' bytes. A liar costs two losses.",
        );
        let names = &self.size.names;
        if !names.sources.is_empty() && self.size.sources <= MOST_STRIPE_COUNTS {
            let order = (0..self.size.sources).map(|source| harmless(&names.source(source)));
            page.line(format!("The stripes are those of {}.", text::list(order)));
        }
    }

    /// For a network that cannot carry its sources.
    fn remedy(&self) -> String {
        match &self.repair_command {
            Some(command) => format!("For links to add, run: {command}"),
            None if self.size.sources > self.size.relays => {
                "Add relays, or leave sources out.".to_owned()
            }
            None => "Add relays, or ask for fewer stripes.".to_owned(),
        }
    }

    fn row(&self, plan: &PlanEntry) -> Vec<String> {
        let names = &self.size.names;
        let stripes = &plan.layout.stripes;
        let stripes = match stripes.iter().minmax().into_option() {
            Some((least, most)) if least == most => format!("{least} each"),
            Some((least, most)) if stripes.len() > MOST_STRIPE_COUNTS => {
                format!("{least} to {most}")
            }
            _ => stripes.iter().join(" "),
        };
        let mark = if plan.optimal { "" } else { "+" };
        vec![
            plan.survive.to_string(),
            format!("{}{mark}", plan.taps),
            format!("{:.2}", plan.traffic),
            stripes,
            cell(&indices(&plan.layout.unused), "relay", |at| names.relay(at)),
            cell(&indices(&plan.limiting), "source", |at| names.source(at)),
        ]
    }
}

/// A few members by name, and more by their number.
fn cell(members: &[usize], noun: &str, name: impl Fn(usize) -> String) -> String {
    match members.len() {
        0 => "-".to_owned(),
        1..=MOST_NAMES => members.iter().map(|&at| harmless(&name(at))).join(", "),
        many => count(many, noun),
    }
}

impl Report for PlanReport {
    fn write(&self, page: &mut Page) {
        page.line(format!("{}: {}\n", self.origin.name, self.size));
        let (Some(plan), Some(command)) = (&self.suggested, &self.command) else {
            page.line(format!("No code can carry every source: {}.", self.limit));
            return page.line(self.remedy());
        };
        self.write_table(page);
        if self.plans.iter().all(|plan| plan.optimal) {
            page.line("No other stripes or relays resist more taps: that is proved.");
        } else {
            page.line(format!(
                "+ Time ran out, so more may be possible. To go on, {GO_ON}."
            ));
        }
        let too_many = count(self.plans.len(), "lost relay");
        page.line(format!("No code survives {too_many}: {}.", self.limit));
        let guarantee = text::guarantee(plan.guarantee());
        page.line(format!("\nFor a code that {guarantee}, run:\n  {command}"));
        write_taps_caveat(page, plan.guarantee());
        if self.plans.len() > 1 {
            page.line("For another row, give its numbers to --survive and --taps.");
        }
    }

    fn status(&self) -> Status {
        Some(!self.plans.is_empty()).into()
    }
}
