//! The size of a network and the names in it, with which most reports open.

use std::fmt;

use serde::{Serialize, Serializer};
use sman_core::{Names, Network};

use crate::terminal::text::count;

/// Displays as "4 sources, 6 relays, 16 links".
#[derive(Serialize)]
pub struct Size {
    pub sources: usize,
    pub relays: usize,
    pub links: usize,
    #[serde(flatten, serialize_with = "name_lists")]
    pub names: Names,
}

impl Size {
    pub fn of(network: &Network) -> Self {
        Self {
            sources: network.sources(),
            relays: network.relays(),
            links: network.links(),
            names: network.names().clone(),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sources = count(self.sources, "source");
        let relays = count(self.relays, "relay");
        write!(f, "{sources}, {relays}, {}", count(self.links, "link"))
    }
}

/// The keys `source_names` and `relay_names`, each if there are such names.
pub fn name_lists<S: Serializer>(names: &Names, serializer: S) -> Result<S::Ok, S::Error> {
    let lists = [
        ("source_names", &names.sources),
        ("relay_names", &names.relays),
    ];
    serializer.collect_map(lists.into_iter().filter(|(_, list)| !list.is_empty()))
}
