//! Lines through whole-numbered points, with axes and a legend.
//!
//! Both plots count things, so ticks fall only on whole numbers, and the lines at 0 are the axes.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::canvas::{CENTRED, Canvas, GREY, GRID, INK, Point, at, tick_step};

// The area inside the axes, in pixels.
const LEFT: f64 = 70.0;
const TOP: f64 = 76.0;
const WIDTH: f64 = 540.0;
const HEIGHT: f64 = 300.0;

/// The width of one entry of the legend.
const LEGEND_PITCH: f64 = 175.0;

/// This many points run together, and are left unmarked.
const MOST_DOTS: usize = 64;

pub(super) struct Axis {
    pub name: &'static str,
    /// It must hold 0 and 1.
    pub range: RangeInclusive<isize>,
}

impl Axis {
    fn length(&self) -> f64 {
        (self.range.end() - self.range.start()) as f64
    }

    /// From 0 at its start to 1 at its end.
    fn share(&self, value: isize) -> f64 {
        (value - self.range.start()) as f64 / self.length()
    }

    /// Round values, about `most` of them at the most.
    fn ticks(&self, most: f64) -> Vec<isize> {
        let step = tick_step(self.length() / most) as isize;
        self.range
            .clone()
            .filter(|value| value % step == 0)
            .collect()
    }
}

pub(super) struct Series {
    pub name: &'static str,
    pub colour: &'static str,
    /// As SVG's `stroke-dasharray`.
    pub dashes: &'static str,
    /// As (across, up).
    pub points: Vec<(isize, isize)>,
}

pub(super) struct Chart {
    canvas: Canvas,
    across: Axis,
    up: Axis,
    series_drawn: usize,
}

impl Chart {
    pub(super) fn new(title: &str, across: Axis, up: Axis) -> Self {
        let mut chart = Self {
            canvas: Canvas::new(LEFT + WIDTH + 50.0, TOP + HEIGHT + 60.0, title),
            across,
            up,
            series_drawn: 0,
        };
        chart.draw_axes();
        chart
    }

    fn place(&self, across: isize, up: isize) -> Point {
        let x = LEFT + WIDTH * self.across.share(across);
        at(x, TOP + HEIGHT * (1.0 - self.up.share(up)))
    }

    fn draw_axes(&mut self) {
        let stroke = |value| format!(r#"stroke="{}""#, if value == 0 { INK } else { GRID });
        let bottom = TOP + HEIGHT;
        for value in self.across.ticks(12.0) {
            let x = self.place(value, 0).x;
            self.canvas.line(at(x, TOP), at(x, bottom), &stroke(value));
            self.canvas
                .text(at(x, bottom + 18.0), CENTRED, &value.to_string());
        }
        for value in self.up.ticks(10.0) {
            let y = self.place(0, value).y;
            let label = at(LEFT - 8.0, y + 4.5);
            self.canvas
                .line(at(LEFT, y), at(LEFT + WIDTH, y), &stroke(value));
            self.canvas
                .text(label, r#"text-anchor="end""#, &value.to_string());
        }
        let below = at(LEFT + WIDTH / 2.0, bottom + 42.0);
        let beside = at(24.0, TOP + HEIGHT / 2.0);
        self.canvas.text(below, CENTRED, self.across.name);
        self.canvas.upright_text(beside, CENTRED, self.up.name);
    }

    /// Draws a line, and its entry in the legend.
    pub(super) fn draw(&mut self, series: Series) {
        let Series { colour, dashes, .. } = series;
        let style = format!(
            r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#
        );
        let places = series
            .points
            .iter()
            .map(|&(across, up)| self.place(across, up));
        let places: Vec<Point> = places.collect();
        let path = places
            .iter()
            .map(|Point { x, y }| format!("{x:.1},{y:.1}"))
            .join(" ");
        self.canvas
            .add(format!(r#"<polyline points="{path}" {style}/>"#));
        if places.len() < MOST_DOTS {
            for Point { x, y } in places {
                let dot = format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#);
                self.canvas.add(dot);
            }
        }
        let legend = LEFT + LEGEND_PITCH * self.series_drawn as f64;
        self.canvas
            .line(at(legend, 52.0), at(legend + 28.0, 52.0), &style);
        self.canvas.text(at(legend + 34.0, 56.5), "", series.name);
        self.series_drawn += 1;
    }

    /// A small note beside a point.
    pub(super) fn label(&mut self, across: isize, up: isize, text: &str) {
        let Point { x, y } = self.place(across, up);
        let style = format!(r#"font-size="11" fill="{GREY}""#);
        self.canvas.text(at(x + 6.0, y - 7.0), &style, text);
    }

    /// A remark in the place of the next entry of the legend.
    pub(super) fn remark(&mut self, text: &str) {
        let start = at(LEFT + LEGEND_PITCH * self.series_drawn as f64, 56.5);
        self.canvas.text(start, &format!(r#"fill="{GREY}""#), text);
    }

    pub(super) fn finish(self) -> String {
        self.canvas.finish()
    }
}
