//! `sman draw`.
//!
//! A picture picks out what `check`, `trim` or `repair` would report. A network that fails is no
//! failure here, since its witness is what there is to see.

use sman_core::{
    Budget, Costs, Demand, Network, Requirement, Shaped, Verdict, check, check_demand,
    svg::{self, Emphasis},
};

use super::{
    costs::{Request, Task},
    shape::reshape,
};
use crate::{
    failure::{Failure, Outcome},
    io::output::{Access, Output},
    options::{global::Global, networks::DrawArgs, require::Aim},
    reports::{
        check::Asked,
        checked::Checked,
        draw::DrawReport,
        origin::Origin,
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

pub fn run(args: &DrawArgs, global: &Global) -> Outcome<Checked<DrawReport>> {
    let task = match (args.trim, args.repair) {
        (true, _) => Some(Task::Trim),
        (_, true) => Some(Task::Repair),
        _ => None,
    };
    let request = Request {
        task,
        network: &args.network,
        reading: &args.reading,
        costs: &args.costs,
        require: &args.require,
    };
    let site = request.load()?;
    let (network, costs) = (&site.network, site.costs.as_ref());
    let output = Output::create(&args.output, Access::Public, global.rules())?;
    let asked = Asked {
        network,
        origin: &Origin::new(&args.network, &args.reading),
        require: &args.require,
    };
    let picture = match task {
        None => draw_as_it_is(asked, &global.budget())?,
        Some(task) => match reshape(task, asked, costs, global)? {
            Checked::Passed(shaped) => draw_changes(network, task, &shaped, costs),
            Checked::Stopped(stop) => return Ok(Checked::Stopped(stop)),
        },
    };
    let is_on_stdout = output.is_stdout();
    output.write(&picture.svg)?;
    Ok(Checked::Passed(DrawReport {
        size: Size::of(network),
        path: args.output.to_string_lossy().into_owned(),
        shown: picture.shown,
        is_on_stdout,
    }))
}

fn draw_changes(network: &Network, task: Task, shaped: &Shaped, costs: Option<&Costs>) -> Picture {
    let emphasis = match costs {
        Some(costs) => Emphasis::CostedChanges(&shaped.network, costs),
        None => Emphasis::Changes(&shaped.network),
    };
    let links = count(network.links().abs_diff(shaped.network.links()), "link");
    let verb = if task == Task::Trim { "remove" } else { "add" };
    Picture {
        svg: svg::network(network, emphasis),
        shown: format!(", with {links} to {verb}"),
    }
}

fn draw_as_it_is(asked: Asked, budget: &Budget) -> Outcome<Picture> {
    match asked.require.aim(asked.network, budget)? {
        Aim::Paper(requirement) => Ok(draw_check(asked.network, &requirement, budget)),
        Aim::Demand(demand) => draw_demand(asked.network, &demand, budget),
    }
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
