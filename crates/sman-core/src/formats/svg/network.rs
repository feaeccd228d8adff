//! A network as a graph if it is small, and as a matrix if not.

use itertools::Itertools;

use super::{BLUE, Canvas, FAINT, GREEN, GRID, INK, RED, shortened, text_width, tick_step};
use crate::model::{network::Network, witness::Bottleneck};

/// Past either of these, the lines of a graph cannot be followed.
const GRAPH_RELAYS: usize = 16;
const GRAPH_LINKS: usize = 80;

/// What to pick out in a picture of a network.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Emphasis<'a> {
    /// Nothing.
    None,
    /// Relays that hear too few sources.
    Bottleneck(&'a Bottleneck),
    /// The links that this other network, of the same shape, adds and lacks.
    Changes(&'a Network),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Link,
    Witness,
    /// A link that the bottleneck's relays lack.
    Gap,
    Removed,
    Added,
}

impl Mark {
    fn colour(self) -> &'static str {
        match self {
            Self::Link => FAINT,
            Self::Witness | Self::Removed => RED,
            Self::Gap => "#fbe3d3",
            Self::Added => GREEN,
        }
    }
}

/// Draws the sources, the relays and the sink.
pub fn network(network: &Network, emphasis: Emphasis) -> String {
    let (k, n) = (network.sources(), network.relays());
    let title = format!("{k} sources, {n} relays, {} links", network.links());
    let caption = match emphasis {
        Emphasis::None => String::new(),
        Emphasis::Bottleneck(Bottleneck { relays, sources }) => {
            format!(
                "Orange: {} of the relays hear only {} of the sources.",
                relays.len(),
                sources.len()
            )
        }
        Emphasis::Changes(other) => match (
            network.links_not_in(other).len(),
            other.links_not_in(network).len(),
        ) {
            (0, 0) => "No link changes.".to_owned(),
            (removed, 0) => format!("Orange: links to remove ({removed})."),
            (0, added) => format!("Green: links to add ({added})."),
            (removed, added) => {
                format!("Orange: links to remove ({removed}). Green: links to add ({added}).")
            }
        },
    };
    let picture = Picture {
        network,
        emphasis,
        title,
        caption,
    };
    if n <= GRAPH_RELAYS && network.links() <= GRAPH_LINKS {
        picture.graph()
    } else {
        picture.matrix()
    }
}

struct Picture<'a> {
    network: &'a Network,
    emphasis: Emphasis<'a>,
    title: String,
    caption: String,
}

impl Picture<'_> {
    fn mark(&self, source: usize, relay: usize) -> Option<Mark> {
        let linked = self.network.linked(source, relay);
        match self.emphasis {
            Emphasis::Bottleneck(_) if self.picks_relay(relay) && linked => Some(Mark::Witness),
            Emphasis::Bottleneck(_) if self.picks_relay(relay) && !self.picks_source(source) => {
                Some(Mark::Gap)
            }
            Emphasis::Changes(other) if other.linked(source, relay) != linked => {
                Some(if linked { Mark::Removed } else { Mark::Added })
            }
            _ => linked.then_some(Mark::Link),
        }
    }

    fn picks_source(&self, source: usize) -> bool {
        matches!(self.emphasis, Emphasis::Bottleneck(bottleneck) if bottleneck.sources.binary_search(&source).is_ok())
    }

    fn picks_relay(&self, relay: usize) -> bool {
        matches!(self.emphasis, Emphasis::Bottleneck(bottleneck) if bottleneck.relays.binary_search(&relay).is_ok())
    }

    fn labels(&self) -> [Vec<String>; 2] {
        let names = self.network.names();
        let sources = (0..self.network.sources()).map(|source| shortened(names.source(source)));
        [
            sources.collect(),
            (0..self.network.relays())
                .map(|relay| shortened(names.relay(relay)))
                .collect(),
        ]
    }

    fn canvas(&self, width: f64, height: f64, caption: &str) -> Canvas {
        let width = width
            .max(text_width(caption) + 30.0)
            .max(1.1 * text_width(&self.title) + 40.0);
        let mut canvas = Canvas::new(width, height, &self.title);
        canvas.text((20.0, 48.0), "", caption);
        canvas
    }

    fn graph(&self) -> String {
        const PITCH: f64 = 44.0;
        let [sources, relays] = self.labels();
        let [source_width, relay_width] = [&sources, &relays].map(|labels| {
            labels
                .iter()
                .map(|label| text_width(label))
                .fold(20.0, f64::max)
                + 20.0
        });
        let (top, height) = (88.0, PITCH * relays.len() as f64);
        let y = |index: usize, count: usize| top + height * (index as f64 + 0.5) / count as f64;
        let (source_x, relay_x) = (30.0, 30.0 + source_width + 220.0);
        let sink_x = relay_x + relay_width + 120.0;
        let mut canvas = self.canvas(sink_x + 80.0, top + height + 10.0, &self.caption);
        let marks = (0..sources.len())
            .cartesian_product(0..relays.len())
            .filter_map(|(i, j)| Some((self.mark(i, j)?, i, j)));
        for (mark, source, relay) in marks
            .filter(|(mark, ..)| *mark != Mark::Gap)
            .sorted_by_key(|(mark, ..)| *mark != Mark::Link)
        {
            let style = match mark {
                Mark::Link => r#"stroke-width="1.4""#,
                Mark::Removed => r#"stroke-width="2" stroke-dasharray="6 4""#,
                _ => r#"stroke-width="2.6""#,
            };
            let ends = (
                (source_x + source_width, y(source, sources.len())),
                (relay_x, y(relay, relays.len())),
            );
            canvas.line(
                ends.0,
                ends.1,
                &format!(r#"stroke="{}" {style}"#, mark.colour()),
            );
        }
        for relay in 0..relays.len() {
            canvas.line(
                (relay_x + relay_width, y(relay, relays.len())),
                (sink_x, y(0, 1)),
                &format!(r#"stroke="{FAINT}" stroke-width="1.4""#),
            );
        }
        let mut column = |heading: &str,
                          x: f64,
                          width: f64,
                          labels: &[String],
                          picked: &dyn Fn(usize) -> bool| {
            canvas.text(
                (x + width / 2.0, top - 8.0),
                r##"text-anchor="middle" fill="#66707a""##,
                heading,
            );
            for (index, label) in labels.iter().enumerate() {
                let (middle, (stroke, fill, weight)) = (
                    y(index, labels.len()),
                    if picked(index) {
                        (RED, Mark::Gap.colour(), 2.6)
                    } else {
                        (BLUE, "white", 1.4)
                    },
                );
                let top = middle - 14.0;
                canvas.add(format_args!(
                    r#"<rect x="{x:.1}" y="{top:.1}" width="{width:.1}" height="28" rx="14" fill="{fill}" stroke="{stroke}" stroke-width="{weight}"/>"#
                ));
                canvas.text(
                    (x + width / 2.0, middle + 4.5),
                    r#"text-anchor="middle""#,
                    label,
                );
            }
        };
        column("sources", source_x, source_width, &sources, &|source| {
            self.picks_source(source)
        });
        column("relays", relay_x, relay_width, &relays, &|relay| {
            self.picks_relay(relay)
        });
        column("", sink_x, 56.0, &["sink".to_owned()], &|_| false);
        canvas.finish()
    }

    fn matrix(&self) -> String {
        let [sources, relays] = self.labels();
        let (k, n) = (sources.len(), relays.len());
        let cell = (1400.0 / n as f64).min(14.0);
        let [left, above] = [&sources, &relays].map(|labels| {
            labels
                .iter()
                .map(|label| 0.8 * text_width(label))
                .fold(0.0, f64::max)
        });
        let (left, top) = (left + 28.0, above + 90.0);
        let gaps = if matches!(self.emphasis, Emphasis::Bottleneck(_)) {
            " Pale: the links that they lack."
        } else {
            ""
        };
        let mut canvas = self.canvas(
            (left + cell * n as f64 + 20.0).max(620.0),
            top + cell * k as f64 + 20.0,
            &(self.caption.clone() + gaps),
        );
        canvas.text(
            (20.0, 68.0),
            r##"fill="#66707a""##,
            "Rows are sources, and columns relays. A filled cell is a link. Each relay feeds the sink.",
        );
        let step = tick_step(11.0 / cell);
        let style = |picked: bool| {
            format!(
                r#"font-size="10" fill="{}""#,
                if picked { RED } else { INK }
            )
        };
        for (source, label) in sources.iter().enumerate().skip(step - 1).step_by(step) {
            canvas.text(
                (left - 5.0, top + cell * (source as f64 + 0.5) + 3.5),
                &(style(self.picks_source(source)) + r#" text-anchor="end""#),
                label,
            );
        }
        for (relay, label) in relays.iter().enumerate().skip(step - 1).step_by(step) {
            canvas.text(
                (5.0 - top, left + cell * (relay as f64 + 0.5) + 3.5),
                &(style(self.picks_relay(relay)) + r#" transform="rotate(-90)""#),
                label,
            );
        }
        canvas.add(format_args!(
            r#"<g transform="translate({left:.1} {top:.1}) scale({cell:.4})" shape-rendering="crispEdges" fill="none">"#
        ));
        // A run of equal cells is one stroke, which keeps large pictures small.
        for source in 0..k {
            let (mut start, mut strokes) = (0, Vec::<(Mark, String)>::new());
            for (length, mark) in (0..n)
                .map(|relay| self.mark(source, relay))
                .dedup_with_count()
            {
                if let Some(mark) = mark {
                    let known = strokes
                        .iter()
                        .position(|stroke| stroke.0 == mark)
                        .unwrap_or(strokes.len());
                    strokes.resize(strokes.len().max(known + 1), (mark, String::new()));
                    strokes[known].1 += &format!("M{start} {source}.5h{length}");
                }
                start += length;
            }
            strokes.iter().for_each(|(mark, path)| {
                canvas.add(format_args!(
                    r#"<path d="{path}" stroke="{}"/>"#,
                    mark.colour()
                ))
            });
        }
        let rules = (0..=k)
            .map(|row| format!("M0 {row}h{n}"))
            .chain((0..=n).map(|column| format!("M{column} 0v{k}")));
        let path = if cell >= 6.0 {
            rules.collect()
        } else {
            format!("M0 0h{n}v{k}H0z")
        };
        canvas.add(format_args!(
            r#"<path d="{path}" stroke="{GRID}" stroke-width="{:.4}"/></g>"#,
            1.0 / cell
        ));
        canvas.finish()
    }
}
