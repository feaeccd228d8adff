//! The conditions on losses and taps, by brute force over all sets, stripes and relays.

use itertools::Itertools;
use sman_core::{Code, FixedStripes, Guarantee, Layout, Network};

use crate::naive::rank_of;

fn source_sets(network: &Network) -> impl Iterator<Item = Vec<usize>> {
    (0..network.sources()).powerset().skip(1)
}

fn stripes_of(layout: &Layout, sources: &[usize]) -> usize {
    sources.iter().map(|&source| layout.stripes()[source]).sum()
}

/// The used relays that hear some of `sources`, less their stripes.
pub fn surplus(network: &Network, layout: &Layout, sources: &[usize]) -> isize {
    let hears = |&relay: &usize| sources.iter().any(|&source| network.linked(source, relay));
    let relays = layout.used().into_iter().filter(hears).count();
    relays as isize - stripes_of(layout, sources) as isize
}

/// The least surplus of any set that holds `source`.
pub fn tolerance(network: &Network, layout: &Layout, source: usize) -> isize {
    let sets = source_sets(network).filter(|sources| sources.contains(&source));
    sets.map(|sources| surplus(network, layout, &sources))
        .min()
        .unwrap()
}

pub fn most_losses(network: &Network, layout: &Layout) -> isize {
    let surpluses = source_sets(network).map(|sources| surplus(network, layout, &sources));
    surpluses.min().unwrap()
}

/// Whether as many used relays as their stripes hear only `sources`.
pub fn is_crowd(network: &Network, layout: &Layout, sources: &[usize]) -> bool {
    let is_own = |&relay: &usize| {
        let heard = network.sources_of(relay);
        !heard.is_empty() && heard.iter().all(|source| sources.contains(source))
    };
    layout.used().into_iter().filter(is_own).count() >= stripes_of(layout, sources)
}

/// The layout must carry the sources, so that all of them together are a crowd.
pub fn most_taps(network: &Network, layout: &Layout) -> usize {
    let crowds = source_sets(network).filter(|sources| is_crowd(network, layout, sources));
    let sizes = crowds.map(|sources| stripes_of(layout, &sources));
    sizes.min().unwrap() - 1
}

pub fn has(network: &Network, layout: &Layout, guarantee: Guarantee) -> bool {
    most_losses(network, layout) >= guarantee.survive as isize
        && most_taps(network, layout) >= guarantee.taps
}

/// Every choice of stripes and relays that could carry the sources.
pub fn layouts(network: &Network, fixed: &FixedStripes) -> Vec<Layout> {
    let choices = |source| match fixed.of(source) {
        Some(stripes) => stripes..=stripes,
        None => 1..=network.relays_of(source).len(),
    };
    let all_stripes = (0..network.sources())
        .map(choices)
        .multi_cartesian_product();
    let mut layouts = Vec::new();
    for stripes in all_stripes {
        for unused in (0..network.relays()).powerset() {
            if stripes.iter().sum::<usize>() + unused.len() <= network.relays() {
                layouts.push(Layout::new(stripes.clone(), network.relays(), &unused).unwrap());
            }
        }
    }
    layouts
}

/// The best that there is for some number of losses.
#[derive(Clone, Copy, Debug)]
pub struct Optimum {
    pub taps: usize,
    pub traffic: f64,
}

/// For each number of losses from 0 up, the most taps and then the least traffic.
pub fn front(network: &Network, fixed: &FixedStripes) -> Vec<Optimum> {
    let mut front: Vec<Optimum> = Vec::new();
    for layout in layouts(network, fixed) {
        let Ok(losses) = usize::try_from(most_losses(network, &layout)) else {
            continue;
        };
        let found = Optimum {
            taps: most_taps(network, &layout),
            traffic: layout.traffic(network),
        };
        front.resize(front.len().max(losses + 1), found);
        for best in &mut front[..=losses] {
            if (found.taps, -found.traffic) > (best.taps, -best.traffic) {
                *best = found;
            }
        }
    }
    front
}

/// Whether any `lost` relays can be lost.
pub fn code_survives(code: &Code, lost: usize) -> bool {
    let Some(left) = code.relays().checked_sub(lost) else {
        return false;
    };
    let mut sets = (0..code.relays()).combinations(left);
    sets.all(|relays| rank_of(code, &relays, &[]) == code.sources())
}

/// How many independent combinations of the stripes of `source` the links give.
pub fn learnt(code: &Code, layout: &Layout, relays: &[usize], source: usize) -> usize {
    let rows = layout.rows_of(source).collect_vec();
    rank_of(code, relays, &[]) - rank_of(code, relays, &rows)
}

/// Whether no `taps` links determine a source, other than the `known` ones.
pub fn code_resists(code: &Code, layout: &Layout, taps: usize, known: &[usize]) -> bool {
    let known_rows = known
        .iter()
        .flat_map(|&source| layout.rows_of(source))
        .collect_vec();
    let exposes = |relays: &[usize], source: usize| {
        let rows = layout
            .rows_of(source)
            .chain(known_rows.clone())
            .collect_vec();
        let gained = rank_of(code, relays, &known_rows) - rank_of(code, relays, &rows);
        gained == layout.stripes()[source]
    };
    let hidden = (0..layout.stripes().len()).filter(|source| !known.contains(source));
    let mut sets = (0..code.relays()).combinations(taps.min(code.relays()));
    sets.all(|relays| !hidden.clone().any(|source| exposes(&relays, source)))
}
