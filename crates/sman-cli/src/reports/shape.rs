//! The report of `sman trim`, `sman repair` and `sman generate`.
//!
//! It says what changed, and then how far that is proved the best: in cost if there are costs, and
//! otherwise in links.

use itertools::Itertools;
use serde::Serialize;
use sman_core::{BoundBasis, CostScale, Costs, Names, Network, Shaped};

use super::{
    layout::LayoutEntry, numbers::Position, report::Report, size::Size,
    verdict::demand::DemandVerdicts,
};
use crate::{
    failure::GO_ON,
    terminal::{
        page::Page,
        text::{self, count, grouped, harmless, percent},
    },
};

/// More lines of added links than this are left to the JSON.
const LISTED_SOURCES: usize = 40;

/// What was done, and to which network.
#[derive(Clone, Copy)]
pub enum Change<'a> {
    Trim(&'a Network),
    Repair(&'a Network),
    Generate,
}

#[derive(Serialize)]
pub struct ShapeReport {
    #[serde(flatten)]
    size: Size,
    matrix: Vec<Vec<u8>>,
    sparsest: bool,
    minimal: bool,
    #[serde(flatten)]
    work: Work,
    /// On the links, or for a repair on those added.
    lower_bound: usize,
    bound_basis: BoundBasis,
    #[serde(flatten)]
    price: Option<PriceEntry>,
    #[serde(flatten)]
    demand: Option<MetDemand>,
    /// What the costs stand for.
    #[serde(skip)]
    pub scale: CostScale,
    /// A `design` command that needs no repair, since it uses stripes.
    #[serde(skip)]
    pub without_links: Option<String>,
    /// The file, unless the network went to standard output.
    #[serde(skip)]
    pub written: Option<String>,
}

/// The keys that only one of the three commands has.
#[derive(Serialize)]
#[serde(untagged)]
enum Work {
    Trim {
        #[serde(skip)]
        links_before: usize,
    },
    Repair {
        added: Vec<[Position; 2]>,
        /// The cost of each, if there are costs.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        added_costs: Vec<f64>,
    },
    Generate {},
}

impl Work {
    fn of(change: Change, after: &Network, costs: Option<&Costs>) -> Self {
        match change {
            Change::Trim(before) => Self::Trim {
                links_before: before.links(),
            },
            Change::Repair(before) => {
                let (mut added, mut added_costs) = (Vec::new(), Vec::new());
                for (source, relay) in after.links_not_in(before) {
                    added.push([Position(source), Position(relay)]);
                    added_costs.extend(costs.and_then(|costs| costs.of(source, relay)));
                }
                Self::Repair { added, added_costs }
            }
            Change::Generate => Self::Generate {},
        }
    }
}

#[derive(Serialize)]
struct PriceEntry {
    cost: Cost,
    cost_bound: Cost,
    cheapest: bool,
}

/// A whole cost is written as an integer, as it was given.
#[derive(Clone, Copy)]
struct Cost(f64);

impl Serialize for Cost {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as u64;
        if whole as f64 == self.0 {
            serializer.serialize_u64(whole)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // Twelve digits hide the error of adding decimals, as in 0.1 + 0.2.
        let rounded: f64 = format!("{:.11e}", self.0).parse().unwrap_or(self.0);
        rounded.fmt(f)
    }
}

/// The losses and taps of the result, in the keys that `check` would give.
#[derive(Serialize)]
struct MetDemand {
    #[serde(flatten)]
    verdicts: DemandVerdicts,
    #[serde(flatten)]
    layout: LayoutEntry,
}

impl ShapeReport {
    pub fn new(change: Change, shaped: &Shaped, costs: Option<&Costs>) -> Self {
        let network = &shaped.network;
        let lower_bound = match change {
            Change::Repair(before) => shaped.lower_bound - before.links(),
            Change::Trim(_) | Change::Generate => shaped.lower_bound,
        };
        let matrix = network.matrix();
        Self {
            size: Size::of(network),
            matrix: matrix.outer_iter().map(|row| row.to_vec()).collect(),
            sparsest: shaped.is_sparsest(),
            minimal: shaped.minimal,
            work: Work::of(change, network, costs),
            lower_bound,
            bound_basis: shaped.basis,
            price: shaped.price.map(|price| PriceEntry {
                cost: Cost(price.cost),
                cost_bound: Cost(price.bound),
                cheapest: price.is_cheapest(),
            }),
            demand: shaped.guarantee.map(|guarantee| MetDemand {
                verdicts: DemandVerdicts::met(guarantee),
                layout: LayoutEntry::of(&shaped.layout),
            }),
            scale: CostScale::AsGiven,
            without_links: None,
            written: None,
        }
    }

    fn write_work(&self, page: &mut Page) {
        match &self.work {
            Work::Trim { links_before } => page.line(format!(
                "Removed {} of {}, leaving {}.",
                grouped((links_before - self.size.links) as u64),
                count(*links_before, "link"),
                grouped(self.size.links as u64)
            )),
            Work::Repair { added, .. } if added.is_empty() => {
                page.line("The network meets the requirement as it is.");
            }
            Work::Repair { added, added_costs } => {
                page.line(format!("Add {}:", count(added.len(), "link")));
                self.write_links(page, added, added_costs);
            }
            Work::Generate {} => page.line(format!("A network of {}.", self.size)),
        }
    }

    /// A line for each source. `costs` has one for each link, or is empty.
    fn write_links(&self, page: &mut Page, links: &[[Position; 2]], costs: &[f64]) {
        let names = &self.size.names;
        let mut rows = Vec::new();
        let mut first = 0;
        for of_source in links.chunk_by(|[a, _], [b, _]| a == b) {
            if rows.len() == LISTED_SOURCES {
                rows.push(vec!["  ... (--json lists all)".to_owned()]);
                break;
            }
            let [Position(source), _] = of_source[0];
            let relays = of_source.iter().map(|[_, relay]| relay.0).collect_vec();
            let ends = if costs.is_empty() {
                text::relays(names, &relays)
            } else {
                with_costs(names, &relays, &costs[first..])
            };
            let source = text::sources(names, &[source]);
            rows.push(vec![format!("  {source}"), format!("to {ends}")]);
            first += of_source.len();
        }
        page.table(rows);
    }

    fn write_price(&self, page: &mut Page, price: &PriceEntry) {
        let PriceEntry {
            cost, cost_bound, ..
        } = price;
        if price.cheapest {
            page.line(format!(
                "They cost {cost}, and that is proved the cheapest."
            ));
        } else {
            let gap = percent(1.0 - cost_bound.0 / cost.0);
            page.line(format!(
                "They cost {cost}. No answer costs less than {cost_bound}, a gap of {gap}."
            ));
            page.line(format!("To search for longer, {GO_ON}."));
        }
        match self.scale {
            CostScale::Shortfall { .. } => {
                page.line("A link's cost is how far its measure is from the threshold.")
            }
            CostScale::Weakness { best, .. } => page.line(format!(
                "A link's cost is how far its measure is from the best, {}.",
                Cost(best)
            )),
            _ => {}
        }
    }

    fn write_sparseness(&self, page: &mut Page) {
        let bound = grouped(self.lower_bound as u64);
        if matches!(self.work, Work::Repair { .. }) {
            page.line(if self.sparsest {
                "No repair has fewer: that is proved.".to_owned()
            } else if self.minimal {
                format!("None of them is needless. Any repair needs at least {bound}.")
            } else {
                format!("Any repair needs at least {bound}.")
            });
        } else if self.sparsest {
            page.line(format!(
                "That is the sparsest: it meets the proved lower bound of {bound}."
            ));
        } else if self.is_balanced_first() {
            page.line(format!(
                "The proved lower bound is {bound}. With uneven loads or idle relays, `sman trim` \
                 may come nearer to it."
            ));
        } else if self.minimal {
            page.line(format!(
                "No single link can go, but the proved lower bound is {bound}, so another choice \
                 may have fewer."
            ));
            page.line(format!("To search for longer, {GO_ON}."));
        } else {
            page.line(format!("The proved lower bound is {bound}."));
        }
    }

    /// Whether links may have been kept for the sake of even loads.
    fn is_balanced_first(&self) -> bool {
        matches!(self.work, Work::Generate {}) && self.demand.is_some()
    }

    fn write_loads(&self, page: &mut Page) {
        let unused: &[Position] = match &self.demand {
            Some(demand) => &demand.layout.unused,
            None => &[],
        };
        let load = |relay: usize| self.matrix.iter().filter(|row| row[relay] == 1).count();
        let used = (0..self.size.relays).filter(|&relay| !unused.contains(&Position(relay)));
        let loads = match used.map(load).minmax().into_option().unwrap_or_default() {
            (least, most) if least < most => format!("{least} to {most} sources"),
            (load, _) => count(load, "source"),
        };
        if unused.is_empty() {
            page.line(format!("Each relay hears {loads}."));
        } else {
            let unused = count(unused.len(), "relay");
            page.line(format!(
                "The code leaves {unused} unused. Each other one hears {loads}."
            ));
        }
    }
}

/// "north (2.5), south (4)".
fn with_costs(names: &Names, relays: &[usize], costs: &[f64]) -> String {
    let entry = |(&relay, &cost)| format!("{} ({})", harmless(&names.relay(relay)), Cost(cost));
    text::list(relays.iter().zip(costs).map(entry))
}

/// `None` if nothing was changed, so that there is no bound to speak of.
fn basis_words(basis: BoundBasis) -> Option<&'static str> {
    Some(match basis {
        BoundBasis::Sources => "the links that each source needs by itself",
        BoundBasis::Relays => "the relays that are needed, and the sources that each must hear",
        BoundBasis::Blocks => "separate blocks of missing links, which each need one",
        BoundBasis::Relaxation => "a linear program, in which parts of links may be chosen",
        BoundBasis::Search => "a search by branch and cut",
        _ => return None,
    })
}

impl Report for ShapeReport {
    fn write(&self, page: &mut Page) {
        self.write_work(page);
        if let Some(basis) = basis_words(self.bound_basis) {
            match &self.price {
                Some(price) => self.write_price(page, price),
                None => self.write_sparseness(page),
            }
            page.line(format!("The bound rests on {basis}."));
        }
        if !self.minimal && !self.is_balanced_first() {
            page.line(format!(
                "Time ran out before every link was tested. To go on, {GO_ON}."
            ));
        }
        if let Some(demand) = &self.demand {
            let guarantee = text::guarantee(demand.verdicts.guarantee());
            page.line(format!("It carries a code that {guarantee}."));
        }
        self.write_loads(page);
        if let Some(command) = &self.without_links {
            page.line(format!(
                "That is at one stripe for each source. With more, no link is needed: {command}"
            ));
        }
        if let Some(path) = &self.written {
            page.line(format!("Wrote {path}."));
        }
    }
}
