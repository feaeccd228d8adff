//! What a picture of a network shows, whether as a graph or as a matrix.
//!
//! Every emphasis comes down to a mark for each pair, some picked nodes and a caption. So neither
//! layout knows of witnesses or plans.

use super::canvas::{Canvas, FAINT, GREEN, GRID, ORANGE, PALE, at, shortened, text_width};
use crate::{
    analysis::plan::planner::Plan,
    model::{
        costs::Costs,
        layout::Layout,
        network::Network,
        witness::{Bottleneck, Obstacle},
    },
};

/// What to pick out in a picture of a network.
///
/// ```
/// use sman_core::svg::{self, Emphasis};
/// use sman_core::{Budget, Requirement, check};
///
/// // The first relay hears one source, so one tap gives that source away.
/// let network = "111 / 011".parse()?;
/// let report = check(&network, &Requirement::weak(), &Budget::unlimited());
/// let picture = svg::network(&network, Emphasis::Bottleneck(report.bottleneck().unwrap()));
/// assert!(picture.contains("1 relay hears only 1 source"));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Emphasis<'a> {
    /// Nothing.
    None,
    /// Relays that hear too few sources.
    Bottleneck(&'a Bottleneck),
    /// The links that this other network adds and lacks. Sources and relays past the end of it
    /// count as having no link there, and those that only it has are not drawn.
    Changes(&'a Network),
    /// The same, each with its cost.
    CostedChanges(&'a Network, &'a Costs),
    /// Why some losses and taps are out of reach.
    Obstacle(&'a Obstacle),
    /// The stripes, the unused relays, and the sources that limit the taps.
    Plan(&'a Plan),
}

/// What stands between a source and a relay. Later ones are drawn over earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    /// A link whose absence makes the witness.
    Gap,
    /// A link of an unused relay.
    Idle,
    Link,
    /// A link of the confined side of a witness.
    Witness,
    Removed,
    Added,
}

impl Mark {
    pub(super) fn colour(self) -> &'static str {
        match self {
            Self::Gap => PALE,
            Self::Idle => GRID,
            Self::Link => FAINT,
            Self::Witness | Self::Removed => ORANGE,
            Self::Added => GREEN,
        }
    }
}

/// The side of a witness that has no links but those to the other side.
#[derive(Clone, Copy, PartialEq)]
enum Confined {
    Neither,
    Relays,
    Sources,
}

pub(super) struct Scene<'a> {
    pub network: &'a Network,
    /// Ascending.
    picked_sources: &'a [usize],
    /// Ascending.
    picked_relays: &'a [usize],
    confined: Confined,
    /// The network after a trim or a repair.
    changed: Option<&'a Network>,
    costs: Option<&'a Costs>,
    layout: Option<&'a Layout>,
    caption: String,
}

impl<'a> Scene<'a> {
    pub(super) fn new(network: &'a Network, emphasis: Emphasis<'a>) -> Self {
        let mut scene = Self {
            network,
            picked_sources: &[],
            picked_relays: &[],
            confined: Confined::Neither,
            changed: None,
            costs: None,
            layout: None,
            caption: String::new(),
        };
        match emphasis {
            Emphasis::None => {}
            Emphasis::Bottleneck(Bottleneck { sources, relays }) => {
                if network.sources() > network.relays() {
                    scene.confine_sources(sources, relays);
                } else {
                    scene.confine_relays(sources, relays);
                }
            }
            Emphasis::Changes(other) => scene.change(other, None),
            Emphasis::CostedChanges(other, costs) => scene.change(other, Some(costs)),
            Emphasis::Obstacle(Obstacle::Shortage(shortage)) => {
                scene.confine_sources(&shortage.sources, &shortage.relays);
            }
            Emphasis::Obstacle(Obstacle::Isolated {
                sources, relays, ..
            }) => scene.confine_relays(sources, relays),
            Emphasis::Obstacle(Obstacle::Search) => {
                scene.caption = "A complete search found no stripes and relays that do.".to_owned();
            }
            Emphasis::Plan(plan) => scene.follow(plan),
        }
        scene
    }

    fn confine_relays(&mut self, sources: &'a [usize], relays: &'a [usize]) {
        self.picked_sources = sources;
        self.picked_relays = relays;
        self.confined = Confined::Relays;
        let subject = counted(relays.len(), "relay hears", "relays hear");
        let heard = match sources.len() {
            0 => "no source".to_owned(),
            count => format!("only {}", counted(count, "source", "sources")),
        };
        self.caption = format!("Orange: {subject} {heard}.");
    }

    fn confine_sources(&mut self, sources: &'a [usize], relays: &'a [usize]) {
        self.picked_sources = sources;
        self.picked_relays = relays;
        self.confined = Confined::Sources;
        let subject = counted(sources.len(), "source is", "sources are");
        let hearers = match relays.len() {
            0 => "no relay".to_owned(),
            count => format!("only {}", counted(count, "relay", "relays")),
        };
        self.caption = format!("Orange: {subject} heard by {hearers}.");
    }

    fn change(&mut self, other: &'a Network, costs: Option<&'a Costs>) {
        self.changed = Some(other);
        self.costs = costs;
        let mut sentences = Vec::new();
        for (mark, meaning) in [
            (Mark::Removed, "Orange: links to remove"),
            (Mark::Added, "Green: links to add"),
        ] {
            let links = self.marks().filter(|link| link.mark == mark).count();
            if links > 0 {
                sentences.push(format!("{meaning} ({links})."));
            }
        }
        if sentences.is_empty() {
            sentences.push("No link changes.".to_owned());
        } else if costs.is_some() {
            sentences.push("Numbers are their costs.".to_owned());
        }
        self.caption = sentences.join(" ");
    }

    fn follow(&mut self, plan: &'a Plan) {
        self.picked_sources = &plan.limiting;
        self.layout = Some(&plan.layout);
        let lost = counted(plan.guarantee.survive, "lost relay", "lost relays");
        let taps = counted(plan.guarantee.taps, "tap", "taps");
        self.caption = format!("Survives {lost}, resists {taps}.");
        if plan.layout.is_striped() {
            self.caption += " ×: stripes.";
        }
        if !plan.layout.unused().is_empty() {
            self.caption += " Faint: unused.";
        }
        if !plan.limiting.is_empty() {
            self.caption += " Orange: sources that limit the taps.";
        }
    }

    /// What to draw for a pair, if anything.
    pub(super) fn mark(&self, source: usize, relay: usize) -> Option<Mark> {
        let linked = self.network.linked(source, relay);
        if let Some(other) = self.changed {
            let is_inside = source < other.sources() && relay < other.relays();
            if linked != (is_inside && other.linked(source, relay)) {
                return Some(if linked { Mark::Removed } else { Mark::Added });
            }
        }
        let (is_confined, meets_witness) = match self.confined {
            Confined::Neither => (false, false),
            Confined::Relays => (self.picks_relay(relay), self.picks_source(source)),
            Confined::Sources => (self.picks_source(source), self.picks_relay(relay)),
        };
        if !linked {
            (is_confined && !meets_witness).then_some(Mark::Gap)
        } else if is_confined {
            Some(Mark::Witness)
        } else if self.is_unused(relay) {
            Some(Mark::Idle)
        } else {
            Some(Mark::Link)
        }
    }

    /// Row by row.
    pub(super) fn marks(&self) -> impl Iterator<Item = MarkedLink> {
        let pairs = itertools::iproduct!(0..self.network.sources(), 0..self.network.relays());
        pairs.filter_map(|(source, relay)| {
            let mark = self.mark(source, relay)?;
            Some(MarkedLink {
                source,
                relay,
                mark,
            })
        })
    }

    /// The cost to write on a link, which it has only if it changes.
    pub(super) fn cost(&self, link: &MarkedLink) -> Option<String> {
        let cost = self.costs?.of(link.source, link.relay)?;
        let rounded = (cost * 1e4).round() / 1e4;
        matches!(link.mark, Mark::Added | Mark::Removed).then(|| rounded.to_string())
    }

    pub(super) fn has_gaps(&self) -> bool {
        self.confined != Confined::Neither
    }

    pub(super) fn picks_source(&self, source: usize) -> bool {
        self.picked_sources.binary_search(&source).is_ok()
    }

    pub(super) fn picks_relay(&self, relay: usize) -> bool {
        self.picked_relays.binary_search(&relay).is_ok()
    }

    pub(super) fn is_unused(&self, relay: usize) -> bool {
        self.layout.is_some_and(|layout| !layout.is_used(relay))
    }

    pub(super) fn source_labels(&self) -> Vec<String> {
        let label = |source: usize| {
            let name = shortened(self.network.names().source(source));
            match self.layout.and_then(|layout| layout.stripes().get(source)) {
                Some(stripes @ 2..) => format!("{name} ×{stripes}"),
                _ => name,
            }
        };
        (0..self.network.sources()).map(label).collect()
    }

    pub(super) fn relay_labels(&self) -> Vec<String> {
        let label = |relay| shortened(self.network.names().relay(relay));
        (0..self.network.relays()).map(label).collect()
    }

    /// A canvas with the title and the caption, widened to hold them.
    pub(super) fn canvas(&self, width: f64, height: f64, more_caption: &str) -> Canvas {
        let title = [
            counted(self.network.sources(), "source", "sources"),
            counted(self.network.relays(), "relay", "relays"),
            counted(self.network.links(), "link", "links"),
        ]
        .join(", ");
        let caption = self.caption.clone() + more_caption;
        let width = width
            .max(text_width(&caption) + 30.0)
            .max(1.1 * text_width(&title) + 40.0);
        let mut canvas = Canvas::new(width, height, &title);
        canvas.text(at(20.0, 48.0), "", &caption);
        canvas
    }
}

pub(super) struct MarkedLink {
    pub source: usize,
    pub relay: usize,
    pub mark: Mark,
}

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
