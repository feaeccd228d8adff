//! Designs a code over a prime field, and recovers symbols from a lost and a lying relay.

use sman_core::{Budget, DesignOptions, Field, design, generate};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let options = DesignOptions::default().with_field(Field::prime(65537)?);
    let network = generate(4, 7, &options.requirement, &Budget::unlimited())?.network;
    let (scheme, report) = design(&network, &options, &Budget::unlimited())?;
    println!("Weak security: {:?}", report.weak);

    let symbols = [31415, 9265, 35897, 9323];
    let mut received: Vec<Option<u64>> = scheme
        .encode_symbols(&symbols)?
        .into_iter()
        .map(Some)
        .collect();
    received[0] = None;
    received[5] = received[5].map(|symbol| (symbol + 1) % 65537);
    let decoded = scheme.decode_symbols(&received)?;
    assert_eq!(decoded.symbols, symbols);
    println!(
        "Recovered {:?}; the liars are {:?}.",
        decoded.symbols, decoded.liars
    );
    Ok(())
}
