//! `sman trim`, `sman repair` and `sman generate`.
//!
//! The library finds the links. Here each way in which it can fail becomes the report that says
//! what to do next.

use sman_core::{
    Budget, Costs, Demand, ExportFormat, Guarantee, Network, ShapeError, Shaped, Shaping, export,
};

use super::{
    advice, check,
    costs::{Request, Task},
};
use crate::{
    failure::{Failure, Outcome, Status},
    io::output::{Output, stdout_has_data},
    options::{
        convert::format_of,
        global::Global,
        networks::{Common, GenerateArgs, ShapeArgs},
        require::Aim,
    },
    reports::{
        check::Asked,
        checked::{Checked, Stop},
        impasse::ImpasseReport,
        origin::Origin,
        shape::{Change, ShapeReport},
    },
    terminal::text::{self, shown},
};

pub fn run(task: Task, args: &ShapeArgs, global: &Global) -> Outcome<Checked<ShapeReport>> {
    let require = &args.common.require;
    let request = Request {
        task: Some(task),
        network: &args.network,
        reading: &args.reading,
        costs: &args.costs,
        require,
    };
    let site = request.load()?;
    let output = Output::unless_in_json(args.common.output.as_deref(), global.rules())?;
    let asked = Asked {
        network: &site.network,
        origin: &Origin::new(&args.network, &args.reading),
        require,
    };
    let shaped = match reshape(task, asked, site.costs.as_ref(), global)? {
        Checked::Passed(shaped) => shaped,
        Checked::Stopped(stop) => return Ok(Checked::Stopped(stop)),
    };
    let change = match task {
        Task::Trim => Change::Trim(&site.network),
        Task::Repair => Change::Repair(&site.network),
    };
    let mut report = ShapeReport::new(change, &shaped, site.costs.as_ref());
    report.scale = site.scale;
    if task == Task::Repair && shaped.network != site.network {
        report.without_links = design_as_it_stands(asked, &shaped, global);
    }
    report.written = deliver(&shaped.network, output, &args.common)?;
    Ok(Checked::Passed(report))
}

/// The `design` command that gets by stripes what the repair gets by links, if there is one.
fn design_as_it_stands(asked: Asked, shaped: &Shaped, global: &Global) -> Option<String> {
    let guarantee = shaped.guarantee?;
    advice::more_stripes(asked, asked.network, guarantee, &global.budget())?;
    Some(asked.origin.design_command(guarantee, ""))
}

pub fn generate(args: &GenerateArgs, global: &Global) -> Outcome<Checked<ShapeReport>> {
    let complete = Network::from_fn(args.sources, args.relays, |_, _| true);
    let asked = Asked {
        network: &complete.map_err(Failure::usage)?,
        origin: &Origin::none(),
        require: &args.common.require,
    };
    let output = Output::unless_in_json(args.common.output.as_deref(), global.rules())?;
    let budget = global.budget();
    let aim = asked.require.shaping_aim(asked.network, &budget)?;
    let shaped = match shaping(&aim).generate(args.sources, args.relays, &budget) {
        Ok(shaped) => shaped,
        Err(error) => return explain(error, asked, aim, &global.budget()),
    };
    let mut report = ShapeReport::new(Change::Generate, &shaped, None);
    report.written = deliver(&shaped.network, output, &args.common)?;
    Ok(Checked::Passed(report))
}

/// The trimmed or repaired network, which `draw` shows too.
pub fn reshape(
    task: Task,
    asked: Asked,
    costs: Option<&Costs>,
    global: &Global,
) -> Outcome<Checked<Shaped>> {
    let budget = global.budget();
    let aim = asked.require.shaping_aim(asked.network, &budget)?;
    let mut shaping = shaping(&aim);
    if let Some(costs) = costs {
        shaping = shaping.with_costs(costs);
    }
    let shaped = match task {
        Task::Trim => shaping.trim(asked.network, &budget),
        Task::Repair => shaping.repair(asked.network, &budget),
    };
    match shaped {
        Ok(shaped) => Ok(Checked::Passed(shaped)),
        Err(error) => explain(error, asked, aim, &global.budget()),
    }
}

fn shaping<'a>(aim: &Aim) -> Shaping<'a> {
    match aim {
        Aim::Paper(requirement) => Shaping::for_requirement(requirement),
        Aim::Demand(demand) => Shaping::for_demand(demand),
    }
}

/// Writes the network, and returns the name of its file.
fn deliver(network: &Network, output: Option<Output>, common: &Common) -> Outcome<Option<String>> {
    let path = common.output.as_deref();
    if let Some(output) = output {
        let format = path.and_then(format_of).unwrap_or(ExportFormat::Text);
        output.write(&export(&network.into(), format))?;
    }
    Ok(path.filter(|_| !stdout_has_data()).map(shown))
}

/// A network that fails is checked again, for the whole report that `sman check` would give.
fn explain<R>(error: ShapeError, asked: Asked, aim: Aim, budget: &Budget) -> Outcome<Checked<R>> {
    match error {
        ShapeError::Fails(_) => {
            let report = check::decide(asked, &aim, budget);
            Ok(check::stopped(report, asked, budget))
        }
        ShapeError::Lacks(guarantee) => {
            let mut report = check::decide(asked, &settled(aim, Some(guarantee)), budget);
            report.stripes_flags = advice::more_stripes(asked, asked.network, guarantee, budget);
            Ok(check::stopped(report, asked, budget))
        }
        ShapeError::Impasse(impasse) => {
            let asked = Asked {
                network: &impasse.possible,
                ..asked
            };
            let mut check = check::decide(asked, &settled(aim, impasse.guarantee), budget);
            if let Some(guarantee) = impasse.guarantee {
                check.stripes_flags = advice::more_stripes(asked, asked.network, guarantee, budget);
            }
            let report = ImpasseReport::new(check, *impasse);
            Ok(Checked::Stopped(Stop::Impasse(Box::new(report))))
        }
        ShapeError::NoCost {
            source_index,
            relay,
            links,
            ..
        } => Err(no_cost(asked.network, source_index, relay, links)),
        ShapeError::Undecided => Err(Failure::out_of_time(
            "the network's block levels or taps are not yet checked",
        )),
        ShapeError::Impossible { .. } => Err(Failure {
            status: Status::Fails,
            message: error.to_string(),
        }),
        error => Err(Failure::usage(error)),
    }
}

/// The aim with the numbers and the stripes that the library took it to mean.
fn settled(aim: Aim, guarantee: Option<Guarantee>) -> Aim {
    let (Aim::Demand(demand), Some(guarantee)) = (&aim, guarantee) else {
        return aim;
    };
    let stripes = demand.as_shaped().stripes;
    Aim::Demand(Demand::exactly(guarantee).with_stripes(stripes))
}

fn no_cost(network: &Network, source: usize, relay: usize, links: usize) -> Failure {
    let source = text::sources(network.names(), &[source]);
    let relay = text::relays(network.names(), &[relay]);
    let others = match links - 1 {
        0 => String::new(),
        others => format!(", like {}", text::count(others, "other")),
    };
    Failure::usage(format!(
        "the link from {source} to {relay} has no cost{others}; a trim needs the cost of every \
         link, so add it to the file of --costs"
    ))
}
