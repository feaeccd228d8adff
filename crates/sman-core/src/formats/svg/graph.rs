//! A small network, as columns of sources and relays with lines between them.
//!
//! Lines are drawn first, so that the nodes cover their ends, and those that are picked out last
//! among them.

use itertools::Itertools;

use super::{
    canvas::{
        BLUE, CENTRED, Canvas, FAINT, GREY, GRID, ORANGE, PALE, Point, at, text_width, widest,
    },
    scene::{Mark, MarkedLink, Scene},
};
use crate::analysis::grouping::Grouping;

const TOP: f64 = 88.0;
/// The distance between the nodes of the longer column.
const PITCH: f64 = 44.0;

pub(super) fn draw(scene: &Scene, order: &Grouping) -> String {
    let height = PITCH * order.sources.len().max(order.relays.len()) as f64;
    let sources = Column::new(30.0, height, scene.source_labels(), &order.sources);
    let left = sources.right() + 220.0;
    let relays = Column::new(left, height, scene.relay_labels(), &order.relays);
    let left = relays.right() + 120.0;
    let sink = Column::new(left, height, vec!["sink".to_owned()], &[0]);
    let mut canvas = scene.canvas(sink.right() + 24.0, TOP + height + 10.0, "");

    let links = scene.marks().filter(|link| link.mark != Mark::Gap);
    let links: Vec<MarkedLink> = links.sorted_by_key(|link| link.mark).collect();
    for link in &links {
        let (from, to) = (sources.outlet(link.source), relays.inlet(link.relay));
        canvas.line(from, to, &line_style(link.mark));
    }
    for &relay in &order.relays {
        if !scene.is_unused(relay) {
            canvas.line(relays.outlet(relay), sink.inlet(0), &line_style(Mark::Link));
        }
    }
    let costed = links
        .iter()
        .filter_map(|link| Some((link, scene.cost(link)?)));
    for (number, (link, cost)) in costed.enumerate() {
        // Links cross most in the middle, so neighbouring costs stand at different places.
        let (from, to) = (sources.outlet(link.source), relays.inlet(link.relay));
        let along = 0.55 + 0.15 * (number % 3) as f64;
        let x = from.x + along * (to.x - from.x);
        let y = from.y + along * (to.y - from.y);
        draw_cost(&mut canvas, at(x, y), &cost, link.mark.colour());
    }

    sources.draw(&mut canvas, "sources", |source| {
        node_style(scene.picks_source(source), false)
    });
    relays.draw(&mut canvas, "relays", |relay| {
        node_style(scene.picks_relay(relay), scene.is_unused(relay))
    });
    sink.draw(&mut canvas, "", |_| node_style(false, false));
    canvas.finish()
}

fn line_style(mark: Mark) -> String {
    let weight = match mark {
        Mark::Link | Mark::Idle => r#"stroke-width="1.4""#,
        Mark::Removed => r#"stroke-width="2" stroke-dasharray="6 4""#,
        _ => r#"stroke-width="2.6""#,
    };
    format!(r#"stroke="{}" {weight}"#, mark.colour())
}

fn node_style(is_picked: bool, is_unused: bool) -> String {
    if is_picked {
        format!(r#"fill="{PALE}" stroke="{ORANGE}" stroke-width="2.6""#)
    } else if is_unused {
        format!(r#"fill="{GRID}" stroke="{FAINT}" stroke-dasharray="3 3""#)
    } else {
        format!(r#"fill="white" stroke="{BLUE}" stroke-width="1.4""#)
    }
}

fn draw_cost(canvas: &mut Canvas, middle: Point, cost: &str, colour: &str) {
    let width = 0.85 * text_width(cost) + 6.0;
    let corner = format!(
        r#"x="{:.1}" y="{:.1}""#,
        middle.x - width / 2.0,
        middle.y - 7.0
    );
    canvas.add(format!(
        r#"<rect {corner} width="{width:.1}" height="14" rx="4" fill="white" stroke="{colour}"/>"#
    ));
    let style = format!(r#"{CENTRED} font-size="11""#);
    canvas.text(at(middle.x, middle.y + 4.0), &style, cost);
}

/// Nodes one above the other. They go by their numbers in the network, whatever their order here.
struct Column {
    left: f64,
    width: f64,
    labels: Vec<String>,
    middles: Vec<f64>,
}

impl Column {
    fn new(left: f64, height: f64, labels: Vec<String>, order: &[usize]) -> Self {
        let mut middles = vec![0.0; order.len()];
        for (place, &node) in order.iter().enumerate() {
            middles[node] = TOP + height * (place as f64 + 0.5) / order.len() as f64;
        }
        Self {
            left,
            width: widest(&labels).max(20.0) + 20.0,
            labels,
            middles,
        }
    }

    fn right(&self) -> f64 {
        self.left + self.width
    }

    fn inlet(&self, node: usize) -> Point {
        at(self.left, self.middles[node])
    }

    fn outlet(&self, node: usize) -> Point {
        at(self.right(), self.middles[node])
    }

    fn draw(&self, canvas: &mut Canvas, heading: &str, style: impl Fn(usize) -> String) {
        let centre = self.left + self.width / 2.0;
        canvas.text(
            at(centre, TOP - 8.0),
            &format!(r#"{CENTRED} fill="{GREY}""#),
            heading,
        );
        for (node, (label, middle)) in self.labels.iter().zip(&self.middles).enumerate() {
            let corner = format!(r#"x="{:.1}" y="{:.1}""#, self.left, middle - 14.0);
            let size = format!(r#"width="{:.1}" height="28" rx="14""#, self.width);
            canvas.add(format!("<rect {corner} {size} {}/>", style(node)));
            canvas.text(at(centre, middle + 4.5), CENTRED, label);
        }
    }
}
