//! Pictures of networks and of profiles, as standalone SVG.

mod network;
mod profile;

use std::fmt::Write;

pub use network::{Emphasis, network};
pub use profile::profile;

// The colours stay apart for colour-blind readers, and each also differs in weight or dash.
const INK: &str = "#222222";
const FAINT: &str = "#9aa3ad";
const GRID: &str = "#e3e7eb";
const BLUE: &str = "#0072b2";
const RED: &str = "#d55e00";
const GREEN: &str = "#009e73";

/// The width allowed for one character of 13-pixel text.
const CHARACTER: f64 = 7.6;
const LONGEST_LABEL: usize = 24;

struct Canvas(String);

impl Canvas {
    fn new(width: f64, height: f64, title: &str) -> Self {
        let mut canvas = Self(String::new());
        canvas.add(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="DejaVu Sans, Helvetica, Arial, sans-serif" font-size="13" fill="{INK}">"#
        ));
        canvas.add(format_args!(
            r#"<title>{}</title><rect width="100%" height="100%" fill="white"/>"#,
            escape(title)
        ));
        canvas.text((20.0, 28.0), r#"font-weight="bold""#, title);
        canvas
    }

    fn add(&mut self, element: std::fmt::Arguments) {
        writeln!(self.0, "{element}").expect("written to memory");
    }

    fn text(&mut self, (x, y): (f64, f64), attributes: &str, text: &str) {
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#,
            escape(text)
        ));
    }

    fn line(&mut self, from: (f64, f64), to: (f64, f64), attributes: &str) {
        self.add(format_args!(
            r#"<path d="M{:.1} {:.1}L{:.1} {:.1}" {attributes}/>"#,
            from.0, from.1, to.0, to.1
        ));
    }

    fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

fn escape(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_forbidden, "\u{fffd}")
}

fn shortened(label: String) -> String {
    if label.chars().count() <= LONGEST_LABEL {
        label
    } else {
        label.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
    }
}

fn text_width(text: &str) -> f64 {
    text.chars()
        .map(|c| {
            if c > '\u{2e80}' {
                2.0 * CHARACTER
            } else {
                CHARACTER
            }
        })
        .sum()
}

/// The distance between labelled ticks: the first of 1, 2, 5, 10, 20, ... that is at least `least`.
fn tick_step(least: f64) -> usize {
    let steps = (0..6).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    steps
        .into_iter()
        .find(|&step| step as f64 >= least)
        .unwrap_or(usize::MAX)
}
