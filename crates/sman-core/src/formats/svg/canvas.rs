//! The elements that pictures are made of. All text passes through here, and is escaped.

// The colours stay apart for colour-blind readers, and each also differs in weight or dash.
pub(super) const INK: &str = "#222222";
pub(super) const GREY: &str = "#66707a";
pub(super) const FAINT: &str = "#9aa3ad";
pub(super) const GRID: &str = "#e3e7eb";
pub(super) const BLUE: &str = "#0072b2";
pub(super) const ORANGE: &str = "#d55e00";
pub(super) const PALE: &str = "#fbe3d3";
pub(super) const GREEN: &str = "#009e73";

pub(super) const CENTRED: &str = r#"text-anchor="middle""#;

const FONT: &str = r#"font-family="DejaVu Sans, Helvetica, Arial, sans-serif" font-size="13""#;

/// The width allowed for one character of 13-pixel text.
const CHARACTER: f64 = 7.6;
/// In characters. One long name would otherwise widen its whole column.
const LONGEST_LABEL: usize = 24;

/// In pixels, from the top left.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// The text of a picture so far. Later elements lie over earlier ones.
pub(super) struct Canvas(String);

impl Canvas {
    pub(super) fn new(width: f64, height: f64, title: &str) -> Self {
        let mut canvas = Self(String::new());
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let view = format!(r#"viewBox="0 0 {width:.0} {height:.0}""#);
        canvas.add(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {view} {FONT} fill="{INK}">"#
        ));
        canvas.add(format!(
            r#"<title>{}</title><rect width="100%" height="100%" fill="white"/>"#,
            escape(title)
        ));
        canvas.text(at(20.0, 28.0), r#"font-weight="bold""#, title);
        canvas
    }

    /// The element must hold no text of a user's.
    pub(super) fn add(&mut self, element: String) {
        self.0 += &element;
        self.0.push('\n');
    }

    pub(super) fn text(&mut self, Point { x, y }: Point, attributes: &str, text: &str) {
        let text = escape(text);
        self.add(format!(
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{text}</text>"#
        ));
    }

    /// Text that reads upwards.
    pub(super) fn upright_text(&mut self, start: Point, attributes: &str, text: &str) {
        let attributes = format!(r#"{attributes} transform="rotate(-90)""#);
        self.text(at(-start.y, start.x), &attributes, text);
    }

    pub(super) fn line(&mut self, from: Point, to: Point, attributes: &str) {
        self.add(format!(
            r#"<path d="M{:.1} {:.1}L{:.1} {:.1}" {attributes}/>"#,
            from.x, from.y, to.x, to.y
        ));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// XML cannot hold most control characters, even as references, so they are replaced.
fn escape(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_forbidden, "\u{fffd}")
}

pub(super) fn shortened(label: String) -> String {
    if label.chars().count() <= LONGEST_LABEL {
        return label;
    }
    label.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
}

/// An estimate, in which East Asian characters count twice.
pub(super) fn text_width(text: &str) -> f64 {
    let columns = |c: char| if c > '\u{2e80}' { 2.0 } else { 1.0 };
    CHARACTER * text.chars().map(columns).sum::<f64>()
}

pub(super) fn widest(labels: &[String]) -> f64 {
    let widths = labels.iter().map(|label| text_width(label));
    widths.fold(0.0, f64::max)
}

/// The distance between labelled ticks: the first of 1, 2, 5, 10, 20, ... that is at least `least`.
pub(super) fn tick_step(least: f64) -> usize {
    let mut steps = (0..6).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    steps
        .find(|&step| step as f64 >= least)
        .unwrap_or(usize::MAX)
}
