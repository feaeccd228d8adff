//! The two trade-offs: taps against losses, and level against strength.
//!
//! What is not proved is dashed or named as a bound, so a picture claims no more than the report
//! does.

use super::{
    canvas::{BLUE, FAINT, ORANGE},
    chart::{Axis, Chart, Series},
};
use crate::analysis::{blocks::profile::LevelBounds, plan::front::Front};

/// With more plans than this, their labels would run together.
const MOST_LABELS: usize = 12;

/// Plots the taps of each [`plan`](crate::plan) against its lost relays, and notes its traffic.
///
/// ```
/// use sman_core::{Budget, plan, svg};
///
/// let network = "111100 / 001111".parse()?;
/// let front = plan(&network, &Default::default(), &Budget::unlimited());
/// assert!(svg::front(&front).contains("proved best"));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn front(front: &Front) -> String {
    let guarantees = front.plans.iter().map(|plan| plan.guarantee);
    let points: Vec<(isize, isize)> = guarantees
        .map(|guarantee| (guarantee.survive as isize, guarantee.taps as isize))
        .collect();
    let most_taps = points.iter().map(|&(_, taps)| taps).max().unwrap_or(0);
    let losses = Axis {
        name: "lost relays survived",
        range: 0..=(points.len() as isize - 1).max(1),
    };
    let taps = Axis {
        name: "taps resisted",
        range: 0..=most_taps + 1,
    };
    let mut chart = Chart::new("What the network can do as it stands", losses, taps);
    if points.is_empty() {
        chart.remark("No code can carry every source.");
        return chart.finish();
    }
    let is_optimal = front.plans.iter().all(|plan| plan.optimal);
    chart.draw(Series {
        name: if is_optimal {
            "proved best"
        } else {
            "best found"
        },
        colour: BLUE,
        dashes: if is_optimal { "none" } else { "6 4" },
        points: points.clone(),
    });
    if points.len() <= MOST_LABELS {
        chart.remark("Beside each plan: bytes relayed for a byte sent.");
        for (plan, (losses, taps)) in front.plans.iter().zip(points) {
            chart.label(losses, taps, &format!("{:.2}", plan.traffic));
        }
    }
    chart.finish()
}

/// Plots a whole [`profile`](crate::profile) beside the best that any network has, k - l.
///
/// ```
/// use sman_core::{Budget, profile, svg};
///
/// let levels = profile(&"11110 / 01111 / 11011".parse()?, &Budget::unlimited());
/// assert!(svg::profile(&levels).contains("a network of 3 sources"));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn profile(levels: &[LevelBounds]) -> String {
    let k = levels.len() as isize + 1;
    let lowest = levels.iter().map(|bounds| bounds.lower).fold(0, isize::min);
    let strength = Axis {
        name: "strength: links tapped",
        range: 0..=k,
    };
    let level = Axis {
        name: "level: size of the groups hidden",
        range: lowest..=k,
    };
    let title = format!("Block security of a network of {k} sources");
    let mut chart = Chart::new(&title, strength, level);

    let points = |level: &dyn Fn(&LevelBounds) -> isize| {
        let point = |bounds: &LevelBounds| (bounds.strength as isize, level(bounds));
        levels.iter().map(point).collect()
    };
    chart.draw(Series {
        name: "best possible",
        colour: FAINT,
        dashes: "6 4",
        points: points(&|bounds| k - bounds.strength as isize),
    });
    let is_exact = levels.iter().all(|bounds| bounds.lower == bounds.upper);
    if !is_exact {
        chart.draw(Series {
            name: "upper bound",
            colour: ORANGE,
            dashes: "2 3",
            points: points(&|bounds| bounds.upper),
        });
    }
    chart.draw(Series {
        name: if is_exact {
            "this network"
        } else {
            "lower bound"
        },
        colour: BLUE,
        dashes: "none",
        points: points(&|bounds| bounds.lower),
    });
    chart.finish()
}
