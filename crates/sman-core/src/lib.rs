//! x
mod blocks;
mod budget;
mod check;
mod network;
mod shape;
mod verdict;
pub use blocks::{LevelBounds, profile};
pub use budget::Budget;
pub use check::{Bottleneck, NetworkProof, NetworkReport, NetworkVerdict, check, check_by_flows};
pub use network::{MAX_RELAYS, Names, Network, NetworkError};
pub use shape::{ShapeError, Shaped, generate, repair, trim};
pub use verdict::{BlockLevel, ParseBlockError, Requirement, Verdict};
