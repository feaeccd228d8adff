//! A large network, as a matrix with a filled cell for each link.
//!
//! The cells shrink until the picture fits a screen. Labels do not, so they are thinned out, and
//! those that the picture is about are kept first.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{
    canvas::{Canvas, FAINT, GREY, GRID, INK, ORANGE, at, text_width, tick_step, widest},
    scene::{Mark, Scene},
};
use crate::{
    analysis::{grouping::Grouping, survival::Survival},
    model::layout::Layout,
};

// In pixels.
const LARGEST_CELL: f64 = 14.0;
const LARGEST_SIDE: f64 = 1400.0;
/// The room that a line of labels needs.
const LABEL_PITCH: f64 = 11.0;
/// Labels are 10 pixels high, where widths are estimated for 13.
const LABEL_SCALE: f64 = 0.8;

/// The most costs that are written beside one row.
const COSTS_IN_A_ROW: usize = 8;

/// `is_grouped` says that the network is sparse, and that `order` puts related nodes together.
pub(super) fn draw(scene: &Scene, order: &Grouping, is_grouped: bool) -> String {
    let (k, n) = (order.sources.len(), order.relays.len());
    let (sources, relays) = (scene.source_labels(), scene.relay_labels());
    let grid = Grid {
        scene,
        order,
        left: LABEL_SCALE * widest(&sources) + 28.0,
        top: LABEL_SCALE * widest(&relays) + if is_grouped { 108.0 } else { 90.0 },
        cell: LARGEST_CELL.min(LARGEST_SIDE / k.max(n) as f64),
    };
    let margin = Margin::new(scene, is_grouped);

    let mut notes = vec!["Rows are sources, and columns relays. A filled cell is a link."];
    if is_grouped {
        notes.push(
            "Related ones stand together. On the right: the losses that each source now \
             survives, at one stripe.",
        );
    }
    let width = (grid.right() + margin.width() + 20.0).max(text_width(notes[notes.len() - 1]));
    let gaps = if scene.has_gaps() {
        " Pale: the links that are lacking."
    } else {
        ""
    };
    let mut canvas = scene.canvas(width + 10.0, grid.top + grid.cell * k as f64 + 20.0, gaps);
    for (line, note) in notes.into_iter().enumerate() {
        let start = at(20.0, 68.0 + 18.0 * line as f64);
        canvas.text(start, &format!(r#"fill="{GREY}""#), note);
    }
    grid.draw_labels(&mut canvas, &sources, &relays);
    grid.draw_cells(&mut canvas);
    margin.draw(&mut canvas, &grid);
    canvas.finish()
}

/// Where the cells stand. A row or column is a place in `order`, and not a number in the network.
struct Grid<'a> {
    scene: &'a Scene<'a>,
    order: &'a Grouping,
    left: f64,
    top: f64,
    /// The side of one cell.
    cell: f64,
}

impl Grid<'_> {
    fn right(&self) -> f64 {
        self.left + self.cell * self.order.relays.len() as f64
    }

    /// Where the text of a row or column stands, from the grid's edge.
    fn baseline(&self, place: usize) -> f64 {
        self.cell * (place as f64 + 0.5) + 3.5
    }

    /// The places that there is room to label: the wanted ones first, and then regular ones.
    fn labelled(&self, order: &[usize], is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let step = tick_step(LABEL_PITCH / self.cell);
        let wanted = order.iter().positions(|&member| is_wanted(member));
        let regular = (step - 1..order.len()).step_by(step);
        let mut places: Vec<usize> = Vec::new();
        for place in wanted.chain(regular) {
            if places.iter().all(|other| other.abs_diff(place) >= step) {
                places.push(place);
            }
        }
        places
    }

    fn draw_labels(&self, canvas: &mut Canvas, sources: &[String], relays: &[String]) {
        let scene = self.scene;
        for row in self.labelled(&self.order.sources, |source| scene.picks_source(source)) {
            let source = self.order.sources[row];
            let colour = if scene.picks_source(source) {
                ORANGE
            } else {
                INK
            };
            let end = at(self.left - 5.0, self.top + self.baseline(row));
            canvas.text(
                end,
                &(label_style(colour) + r#" text-anchor="end""#),
                &sources[source],
            );
        }
        for column in self.labelled(&self.order.relays, |relay| scene.picks_relay(relay)) {
            let relay = self.order.relays[column];
            let colour = if scene.picks_relay(relay) {
                ORANGE
            } else if scene.is_unused(relay) {
                FAINT
            } else {
                INK
            };
            let start = at(self.left + self.baseline(column), self.top - 5.0);
            canvas.upright_text(start, &label_style(colour), &relays[relay]);
        }
    }

    /// In units of cells.
    fn draw_cells(&self, canvas: &mut Canvas) {
        let Self {
            left, top, cell, ..
        } = self;
        let transform = format!("translate({left:.1} {top:.1}) scale({cell:.4})");
        canvas.add(format!(
            r#"<g transform="{transform}" shape-rendering="crispEdges" fill="none">"#
        ));
        for row in 0..self.order.sources.len() {
            for (mark, path) in self.strokes(row) {
                canvas.add(format!(r#"<path d="{path}" stroke="{}"/>"#, mark.colour()));
            }
        }
        let (rules, thin) = (self.rules(), 1.0 / cell);
        canvas.add(format!(
            r#"<path d="{rules}" stroke="{GRID}" stroke-width="{thin:.4}"/></g>"#
        ));
    }

    /// A run of equal cells is one stroke, which keeps large pictures small.
    fn strokes(&self, row: usize) -> BTreeMap<Mark, String> {
        let source = self.order.sources[row];
        let marks = self
            .order
            .relays
            .iter()
            .map(|&relay| self.scene.mark(source, relay));
        let mut paths: BTreeMap<Mark, String> = BTreeMap::new();
        let mut column = 0;
        for (length, mark) in marks.dedup_with_count() {
            if let Some(mark) = mark {
                *paths.entry(mark).or_default() += &format!("M{column} {row}.5h{length}");
            }
            column += length;
        }
        paths
    }

    /// Lines between the cells if there is room, and else a frame.
    fn rules(&self) -> String {
        let (k, n) = (self.order.sources.len(), self.order.relays.len());
        if self.cell < 6.0 {
            return format!("M0 0h{n}v{k}H0z");
        }
        let across = (0..=k).map(|row| format!("M0 {row}h{n}"));
        let down = (0..=n).map(|column| format!("M{column} 0v{k}"));
        across.chain(down).collect()
    }
}

fn label_style(colour: &str) -> String {
    format!(r#"font-size="10" fill="{colour}""#)
}

/// What stands to the right of each source's row.
struct Margin {
    /// Empty unless the network is sparse.
    tolerances: Vec<isize>,
    /// The links that change, such as "+north (12.5)".
    costs: Vec<String>,
}

impl Margin {
    const TOLERANCE_WIDTH: f64 = 30.0;

    fn new(scene: &Scene, has_tolerances: bool) -> Self {
        let (network, relays) = (scene.network, scene.relay_labels());
        let mut tolerances = Vec::new();
        if has_tolerances {
            let plain = Layout::plain(network.sources(), network.relays());
            let survival = Survival::of(network, &plain);
            tolerances.extend((0..network.sources()).map(|source| survival.tolerance(source)));
        }
        let mut costs = vec![Vec::new(); network.sources()];
        for link in scene.marks() {
            let Some(cost) = scene.cost(&link) else {
                continue;
            };
            let sign = if link.mark == Mark::Added { '+' } else { '−' };
            costs[link.source].push(format!("{sign}{} ({cost})", relays[link.relay]));
        }
        let listed = |mut row: Vec<String>| {
            if row.len() > COSTS_IN_A_ROW {
                let more = row.split_off(COSTS_IN_A_ROW).len();
                row.push(format!("and {more} more"));
            }
            row.join(", ")
        };
        Self {
            tolerances,
            costs: costs.into_iter().map(listed).collect(),
        }
    }

    fn width(&self) -> f64 {
        Self::TOLERANCE_WIDTH + LABEL_SCALE * widest(&self.costs)
    }

    fn draw(&self, canvas: &mut Canvas, grid: &Grid) {
        let least = self.tolerances.iter().min();
        let is_weakest = |source: usize| least.is_some() && self.tolerances.get(source) == least;
        let is_wanted = |source: usize| is_weakest(source) || !self.costs[source].is_empty();
        for row in grid.labelled(&grid.order.sources, is_wanted) {
            let source = grid.order.sources[row];
            let y = grid.top + grid.baseline(row);
            if let Some(tolerance) = self.tolerances.get(source) {
                let style = if is_weakest(source) {
                    label_style(ORANGE) + r#" font-weight="bold""#
                } else {
                    label_style(GREY)
                };
                canvas.text(at(grid.right() + 6.0, y), &style, &tolerance.to_string());
            }
            if !self.costs[source].is_empty() {
                let start = at(grid.right() + Self::TOLERANCE_WIDTH, y);
                canvas.text(start, &label_style(INK), &self.costs[source]);
            }
        }
    }
}
