//! `sman draw`.

use sman_core::{
    Budget, Demand, Network, Requirement, Verdict, check, check_demand, repair,
    svg::{self, Emphasis},
    trim,
};

use super::{load, shape};
use crate::{
    failure::{Failure, Outcome},
    io::output::{Access, Output},
    options::{global::Global, networks::DrawArgs, require::Aim},
    reports::{
        draw::DrawReport,
        size::Size,
        verdict::{
            demand::{obstacle_words, shortage_words},
            network::{bottleneck_words, heard_by},
        },
    },
    terminal::text::{self, count},
};

struct Picture {
    svg: String,
    /// What it picks out, as the end of a sentence.
    shown: String,
}

pub fn run(args: &DrawArgs, global: &Global) -> Outcome<DrawReport> {
    let network = load::network(&args.network, &args.reading)?;
    let output = Output::create(&args.output, Access::Public, global.rules())?;
    let budget = global.budget();
    let picture = if args.trim || args.repair {
        draw_changes(args, &network, &budget)?
    } else {
        match args.require.aim(&network, &budget)? {
            Aim::Paper(requirement) => draw_check(&network, &requirement, &budget),
            Aim::Demand(demand) => draw_demand(&network, &demand, &budget)?,
        }
    };
    let is_on_stdout = output.is_stdout();
    output.write(&picture.svg)?;
    Ok(DrawReport {
        size: Size::of(&network),
        path: args.output.to_string_lossy().into_owned(),
        shown: picture.shown,
        is_on_stdout,
    })
}

fn draw_changes(args: &DrawArgs, network: &Network, budget: &Budget) -> Outcome<Picture> {
    let requirement = args.require.requirement(network, budget)?;
    let reshape = if args.trim { trim } else { repair };
    let changed = reshape(network, &requirement, budget)
        .map_err(shape::failure)?
        .network;
    let links = count(network.links().abs_diff(changed.links()), "link");
    Ok(Picture {
        svg: svg::network(network, Emphasis::Changes(&changed)),
        shown: format!(
            ", with {links} to {}",
            if args.trim { "remove" } else { "add" }
        ),
    })
}

fn draw_check(network: &Network, requirement: &Requirement, budget: &Budget) -> Picture {
    let checked = check(network, requirement, budget);
    let Some(bottleneck) = checked.bottleneck() else {
        return Picture {
            svg: svg::network(network, Emphasis::None),
            shown: String::new(),
        };
    };
    let words = if network.sources() > network.relays() {
        heard_by(network.names(), &bottleneck.sources, &bottleneck.relays)
    } else {
        bottleneck_words(network.names(), bottleneck)
    };
    Picture {
        svg: svg::network(network, Emphasis::Bottleneck(bottleneck)),
        shown: format!(". It shows that {words}"),
    }
}

fn draw_demand(network: &Network, demand: &Demand, budget: &Budget) -> Outcome<Picture> {
    let checked = check_demand(network, demand, budget);
    if let Some(plan) = &checked.plan {
        return Ok(Picture {
            svg: svg::network(network, Emphasis::Plan(plan)),
            shown: format!(", with a plan that {}", text::guarantee(plan.guarantee)),
        });
    }
    let Verdict::Fails(obstacle) = &checked.taps else {
        return Err(Failure::out_of_time("no plan is found or ruled out yet"));
    };
    let words = match checked.survive.witness() {
        Some(shortage) => shortage_words(network.names(), shortage, checked.guarantee.survive),
        None => obstacle_words(network.names(), obstacle, checked.guarantee),
    };
    Ok(Picture {
        svg: svg::network(network, Emphasis::Obstacle(obstacle)),
        shown: format!(". No plan does that: {words}"),
    })
}
