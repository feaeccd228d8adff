//! Level against strength.

use itertools::Itertools;

use super::{BLUE, Canvas, FAINT, GRID, INK, RED, tick_step};
use crate::analysis::blocks::LevelBounds;

const LEFT: f64 = 70.0;
const TOP: f64 = 76.0;
const WIDTH: f64 = 540.0;
const HEIGHT: f64 = 300.0;

/// Plots a whole [`profile`](crate::profile) beside the best that any network has, k - l.
pub fn profile(levels: &[LevelBounds]) -> String {
    let k = levels.len() + 1;
    let lowest = levels.iter().map(|bounds| bounds.lower).fold(0, isize::min);
    let x = |strength: usize| LEFT + WIDTH * strength as f64 / k as f64;
    let y =
        |level: isize| TOP + HEIGHT * (k as isize - level) as f64 / (k as isize - lowest) as f64;
    let mut canvas = Canvas::new(
        LEFT + WIDTH + 30.0,
        TOP + HEIGHT + 60.0,
        &format!("Block security of a network of {k} sources"),
    );
    let (grid, axis) = (format!(r#"stroke="{GRID}""#), format!(r#"stroke="{INK}""#));
    for strength in (0..k).step_by(tick_step(k as f64 / 12.0)).skip(1) {
        canvas.line((x(strength), TOP), (x(strength), TOP + HEIGHT), &grid);
        canvas.text(
            (x(strength), TOP + HEIGHT + 18.0),
            r#"text-anchor="middle""#,
            &strength.to_string(),
        );
    }
    let step = tick_step((k as isize - lowest) as f64 / 10.0) as isize;
    for level in (lowest..=k as isize).filter(|level| level % step == 0) {
        canvas.line(
            (LEFT, y(level)),
            (LEFT + WIDTH, y(level)),
            if level == 0 { &axis } else { &grid },
        );
        canvas.text(
            (LEFT - 8.0, y(level) + 4.5),
            r#"text-anchor="end""#,
            &level.to_string(),
        );
    }
    canvas.line((LEFT, TOP), (LEFT, TOP + HEIGHT), &axis);
    canvas.text(
        (LEFT + WIDTH / 2.0, TOP + HEIGHT + 42.0),
        r#"text-anchor="middle""#,
        "strength: links tapped",
    );
    canvas.text(
        (-TOP - HEIGHT / 2.0, 24.0),
        r#"text-anchor="middle" transform="rotate(-90)""#,
        "level: size of the groups hidden",
    );

    let is_exact = levels.iter().all(|bounds| bounds.lower == bounds.upper);
    let mut legend = LEFT;
    let mut series =
        |name: &str, colour: &str, dash: &str, level: &dyn Fn(&LevelBounds) -> isize| {
            let style = format!(
                r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dash}""#
            );
            let points = || {
                levels
                    .iter()
                    .map(|bounds| (x(bounds.strength), y(level(bounds))))
            };
            canvas.add(format_args!(
                r#"<polyline points="{}" {style}/>"#,
                points().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
            ));
            for (x, y) in points().filter(|_| k <= 64) {
                canvas.add(format_args!(
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#
                ));
            }
            canvas.line((legend, 52.0), (legend + 28.0, 52.0), &style);
            canvas.text((legend + 34.0, 56.5), "", name);
            legend += 175.0;
        };
    series("best possible", FAINT, "6 4", &|bounds| {
        (k - bounds.strength) as isize
    });
    if !is_exact {
        series("upper bound", RED, "2 3", &|bounds| bounds.upper);
    }
    series(
        if is_exact {
            "this network"
        } else {
            "lower bound"
        },
        BLUE,
        "none",
        &|bounds| bounds.lower,
    );
    canvas.finish()
}
