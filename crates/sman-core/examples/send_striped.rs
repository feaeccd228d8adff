//! Plans a code for a network that is not MDS, and sends a labelled round in which one source is
//! absent and one relay is lost.

use std::io::Cursor;

use sman_core::{
    Amount, Budget, Demand, DesignOptions, check_demand, design_plan,
    files::{self, Mode, Policy, Round},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = "111100000 / 001111100 / 100011110".parse()?;
    let budget = Budget::unlimited();
    let demand = Demand::new(Amount::Exactly(1), Amount::Exactly(3));
    let plan = check_demand(&network, &demand, &budget).plan;
    let plan = plan.ok_or("the network cannot carry that")?;
    let (scheme, _) = design_plan(&network, &plan, &DesignOptions::default(), &budget)?;
    println!("The stripes are {:?}.", scheme.layout().stripes());

    let mut round = Round::default();
    round.label = Some("monday".parse()?);
    round.absent = vec![1];
    let resisted = round.check_secrecy(&scheme, Some(1), &budget)?;
    println!("Taps resisted without that source: {}.", resisted.taps);

    let inputs = vec![("gate.txt", &b"Open."[..]), ("level.txt", b"Falling.")];
    let mut packets = vec![Vec::new(); network.relays()];
    round.encode(&scheme, Mode::Sealed, inputs, &mut packets)?;

    let arrived = scheme.layout().used().into_iter().skip(1);
    let mut arrived: Vec<_> = arrived.map(|relay| Cursor::new(&packets[relay])).collect();
    let mut outputs = vec![Vec::new(); network.sources()];
    let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
    assert_eq!(outputs, [&b"Open."[..], b"", b"Falling."]);
    println!("The absent sources are {:?}.", delivery.findings.absent);
    Ok(())
}
