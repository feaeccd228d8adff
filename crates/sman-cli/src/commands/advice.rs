//! What to suggest when a network lacks what was asked. Each suggestion is tried before it is made.

use std::time::Duration;

use itertools::Itertools;
use sman_core::{Budget, Demand, Guarantee, Names, Network, check_demand, enough_stripes};

use crate::{
    reports::check::Asked,
    terminal::text::{harmless, quoted},
};

/// The time spent on each suggestion, which nobody asked for.
pub const ADVICE_TIME: Duration = Duration::from_millis(500);

/// The `--stripes` flags with which `network` has the guarantee, if the user left the stripes at
/// their default of one and that is too few.
pub fn more_stripes(
    asked: Asked,
    network: &Network,
    guarantee: Guarantee,
    budget: &Budget,
) -> Option<String> {
    if asked.require.stripes().are_given() {
        return None;
    }
    let stripes = enough_stripes(network, guarantee, &budget.capped(ADVICE_TIME))?;
    let flags = stripes_flags(network.names(), &stripes);
    (!flags.is_empty()).then_some(flags)
}

/// The flags with which `repair` reaches the guarantee; `None` if not even all links would.
pub fn repair_flags(asked: Asked, guarantee: Guarantee, budget: &Budget) -> Option<String> {
    let Guarantee { survive, taps } = guarantee;
    let (network, given) = (asked.network, asked.require.stripes());
    let complete = Network::of_any_shape(network.sources(), network.relays(), |_, _| true).ok()?;
    let mut demand = Demand::exactly(guarantee);
    if given.are_given() {
        demand = demand.with_stripes(given.fixed(network).ok()?).as_shaped();
    }
    if check_demand(&complete, &demand, &budget.capped(ADVICE_TIME)).holds() == Some(false) {
        return None;
    }
    let stripes =
        more_stripes(asked, &complete, guarantee, budget).unwrap_or_else(|| given.flags());
    Some(format!(" --survive {survive} --taps {taps}{stripes}"))
}

/// Each flag after a space. One stripe needs none.
fn stripes_flags(names: &Names, stripes: &[usize]) -> String {
    match stripes.iter().all_equal_value() {
        Ok(1) => return String::new(),
        Ok(each) => return format!(" --stripes {each}"),
        Err(_) => {}
    }
    let mut flags = String::new();
    for (source, &count) in stripes.iter().enumerate() {
        if count > 1 {
            let rule = format!("{}={count}", source_word(names, source));
            flags += &format!(" --stripes {}", quoted(&rule));
        }
    }
    flags
}

/// The source's name if a flag would take it for that source, and otherwise its position.
fn source_word(names: &Names, source: usize) -> String {
    let name = names.source(source);
    let namesakes = names.sources.iter().filter(|other| **other == name).count();
    if namesakes == 1 && name.starts_with(char::is_alphabetic) && harmless(&name) == name {
        name
    } else {
        (source + 1).to_string()
    }
}
