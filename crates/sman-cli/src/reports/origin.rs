//! Where a network came from, so that a report can name the next command in full.

use std::path::Path;

use sman_core::Guarantee;

use crate::{
    io::input::is_dash,
    options::reading::Reading,
    terminal::{
        page::Page,
        text::{shown, typed},
    },
};

/// Up to this many taps are proved in moments on any network. More can take too long, so a
/// suggested design asks for the most that can be proved.
const QUICK_TAPS: usize = 6;

#[derive(Clone)]
pub struct Origin {
    /// The file, for a heading.
    pub name: String,
    /// The file and the flags that it was read with.
    arguments: String,
    /// The flag that keeps a repair to the pairs that were measured, if this is a survey.
    own_costs: String,
}

impl Origin {
    pub fn new(path: &Path, reading: &Reading) -> Self {
        let is_survey = reading.has_threshold() && !is_dash(path);
        let own_costs = is_survey.then(|| format!(" --costs {}", typed(path)));
        Self {
            own_costs: own_costs.unwrap_or_default(),
            name: shown(path),
            arguments: typed(path) + &reading.flags(),
        }
    }

    /// For a network that no file holds.
    pub fn none() -> Self {
        Self {
            name: String::new(),
            arguments: String::new(),
            own_costs: String::new(),
        }
    }

    /// A command that reads the same network.
    pub fn command(&self, name: &str) -> String {
        format!("sman {name} {}", self.arguments)
    }

    pub fn repair_command(&self) -> String {
        self.command("repair") + &self.own_costs
    }

    /// The command that builds a code with this guarantee. `stripes` are the flags that fix them.
    pub fn design_command(&self, guarantee: Guarantee, stripes: &str) -> String {
        let taps = match guarantee.taps {
            taps @ ..=QUICK_TAPS => taps.to_string(),
            _ => "best".to_owned(),
        };
        let (design, survive) = (self.command("design"), guarantee.survive);
        format!("{design} --survive {survive} --taps {taps}{stripes} -o scheme.json")
    }
}

/// Follows a design command that asks for `best` in place of the guarantee's taps.
pub fn write_taps_caveat(page: &mut Page, guarantee: Guarantee) {
    if guarantee.taps > QUICK_TAPS {
        page.line(format!(
            "It takes as many of those {} taps as can be proved of the code in time.",
            guarantee.taps
        ));
    }
}
