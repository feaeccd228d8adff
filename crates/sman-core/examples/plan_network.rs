//! Checks a network, repairs it, and trims a dense one.

use sman_core::{Budget, Network, Requirement, check, repair, trim};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (requirement, budget) = (Requirement::weak(), Budget::unlimited());
    let network: Network = "111000 / 100110 / 010101 / 001011".parse()?;
    if let Some(bottleneck) = check(&network, &requirement, &budget).bottleneck() {
        println!(
            "Relays {:?} hear only sources {:?}, counting from 0.",
            bottleneck.relays, bottleneck.sources
        );
    }
    let repaired = repair(&network, &requirement, &budget)?;
    println!(
        "Add the links {:?}.",
        repaired.network.links_not_in(&network)
    );

    let trimmed = trim(&Network::from_fn(4, 6, |_, _| true)?, &requirement, &budget)?;
    println!(
        "Of 24 links, {} are enough:\n{}",
        trimmed.network.links(),
        trimmed.network
    );
    Ok(())
}
