//! Step 5 for lists and graphs: which pairs are links, by their further columns.
//!
//! Every column is given one use by `column_use`. A pair is a link only if none of them objects,
//! since a link too many can make a network look secure when it is not.

use itertools::Itertools;

use super::{
    column_use::{self, Use, asks_if_linked, note_unused},
    measures::Mean,
    mesh::{Edge, Mesh},
    scale::Scale,
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{Decimal, Setting},
    problem::LinkProblem,
    syntax::{
        attribute::{Attribute, Sum, widened},
        graph::{Graph, Pair},
    },
    values::mark,
    vocabulary::Topic,
};

/// How many columns are warned of, if none has a threshold.
const MOST_MEASURES_NAMED: usize = 3;

/// Judges each pair of a graph. All begin as links, and each column in turn may object. This takes
/// O(columns × pairs).
pub(crate) fn mesh(graph: Graph, job: &Job) -> Result<Mesh> {
    let weight = column_use::weight(&graph, job)?;
    let as_link = |pair: &Pair| Edge {
        ends: pair.ends,
        is_link: true,
        measure: None,
        place: pair.place,
    };
    let mut edges = graph.pairs.iter().map(as_link).collect_vec();
    let count_links = |edges: &[Edge]| edges.iter().filter(|edge| edge.is_link).count();
    let (mut left_out, mut measures) = (Vec::new(), Vec::new());
    // The weight comes first, so that a state can take its measure away.
    let others = (0..graph.attributes.len()).filter(|&index| Some(index) != weight);
    for index in weight.into_iter().chain(others) {
        let attribute = &graph.attributes[index];
        let sums = graph.pairs.iter().map(|pair| pair.sum(index));
        let is_weight = Some(index) == weight;
        let usage = column_use::use_of(attribute, is_weight, &graph, job)?;
        let is_state = matches!(usage, Use::State);
        let links_before = count_links(&edges);
        match usage {
            Use::State => apply_state(attribute, sums, &mut edges, job)?,
            Use::Measure(scale) => {
                let is_chosen = is_weight && job.is_measuring();
                apply_measure(attribute, scale, is_chosen, sums, &mut edges, job);
                measures.push(attribute);
            }
            Use::None => left_out.push(attribute.name.clone()),
        }
        let objections = links_before - count_links(&edges);
        note_decided(attribute, is_weight || is_state, objections, job);
    }
    job.leave_out(left_out);
    if !job.is_measuring() {
        if weight.is_some() {
            measures.truncate(1);
        }
        note_measures(&measures, job);
    }
    Ok(Mesh {
        has_measures: !measures.is_empty(),
        nodes: graph.nodes,
        edges,
        order: graph.order,
        is_turned: graph.is_turned,
    })
}

/// Puts a column on the account if it `is_meant` to decide, or has objected to some links. A
/// measure that overrules the one with the threshold may be about something else.
fn note_decided(attribute: &Attribute, is_meant: bool, objections: usize, job: &Job) {
    let name = attribute.name.clone();
    if !is_meant && objections > 0 && job.options.has_threshold() {
        job.note(Decision::Overruled(name, objections));
    } else if is_meant || objections > 0 {
        job.note(Decision::LinksBy(name));
    }
}

/// Takes the link from each pair that a column of marks objects to. `sums` are in the order of
/// `edges`.
fn apply_state(
    attribute: &Attribute,
    sums: impl Iterator<Item = Sum>,
    edges: &mut [Edge],
    job: &Job,
) -> Result<()> {
    // The caller's marks hold under any title, but "no" under `disabled` denies nothing.
    let is_by_caller = attribute
        .callers_denial
        .as_deref()
        .is_some_and(|text| mark::link(text) != Some(false));
    let is_inverted = attribute.is_inverted();
    // Where only the exceptions are written, as "down" is, a blank means that all is well.
    let blank_is_no =
        attribute.word.is_none() && (attribute.has_yes || attribute.numbers.nonzero.is_some());
    if attribute.has_blank && !blank_is_no && asks_if_linked(attribute) {
        note_unused(attribute, Some(""), job);
    }
    for (sum, edge) in sums.zip(edges) {
        let says_yes = sum.yes > 0 || sum.numbers > sum.zeros;
        let says_no = sum.no > 0 || sum.zeros > 0;
        if says_yes && says_no {
            let error = ReadError::new(LinkProblem::Contradiction(attribute.name.clone()));
            let by_share = [
                Setting::AtLeast(Decimal::new(1.0)),
                Setting::Ignore(attribute.name.clone()),
            ];
            return Err(error.at(edge.place).settled_by(by_share));
        }
        let objects = match attribute.topic {
            _ if is_inverted => sum.is_denied,
            Topic::Fault if is_by_caller => sum.is_denied || says_yes,
            Topic::Fault => says_yes,
            _ => says_no || sum.has_blank && blank_is_no && !says_yes,
        };
        if objects {
            edge.is_link = false;
            edge.measure = None;
        }
    }
    Ok(())
}

/// Takes the link from each pair whose mean fails the scale. The column that `is_chosen` also gives
/// the pairs their measures, and one without a value there is no link.
fn apply_measure(
    attribute: &Attribute,
    scale: Scale,
    is_chosen: bool,
    sums: impl Iterator<Item = Sum>,
    edges: &mut [Edge],
    job: &Job,
) {
    let needs_value = matches!(
        attribute.topic,
        Topic::Signal | Topic::SignalToNoise | Topic::Quality | Topic::State
    );
    let (mut unmeasured, mut partly_measured) = (0, 0);
    for (sum, edge) in sums.zip(edges) {
        let mean = mean(sum, attribute.has_yes, scale);
        if is_chosen {
            edge.measure = mean;
            edge.place = sum.place.unwrap_or(edge.place);
        }
        if let Some(mean) = mean {
            edge.is_link &= scale.is_link(mean.value);
            let has_gaps = sum.has_blank || sum.no > 0 && !attribute.has_yes;
            partly_measured += usize::from(is_chosen && edge.is_link && has_gaps);
        } else if sum.no > 0 || sum.zeros > 0 {
            edge.is_link = false;
        } else {
            let is_absent = is_chosen && sum.place.is_none();
            let is_blank = sum.has_blank && needs_value && !job.is_measuring();
            unmeasured += usize::from(is_absent || is_blank);
            edge.is_link &= !is_chosen && !is_blank;
        }
    }
    if unmeasured > 0 {
        job.note(Decision::Unmeasured(attribute.name.clone(), unmeasured));
    }
    if partly_measured > 0 {
        job.note(Decision::PartlyMeasured(
            attribute.name.clone(),
            partly_measured,
        ));
    }
}

/// The mean of a pair's numbers. If `counts_marks`, a yes is 1 and a no is 0.
fn mean(sum: Sum, counts_marks: bool, scale: Scale) -> Option<Mean> {
    let written_zeros = if scale.zero_is_blank { 0 } else { sum.zeros };
    let zeros = written_zeros + if counts_marks { sum.no } else { 0 };
    let count = sum.numbers - sum.zeros + zeros + sum.yes;
    let value = (sum.total + sum.yes as f64) / count as f64;
    let mut range = sum.nonzero;
    if zeros > 0 {
        range = Some(widened(range, 0.0));
    }
    if sum.yes > 0 {
        range = Some(widened(range, 1.0));
    }
    let (least, greatest) = range?;
    value.is_finite().then_some(Mean {
        value,
        least,
        greatest,
    })
}

/// Warns of the measures that no threshold applies to. Those with a known title tell most.
fn note_measures(measures: &[&Attribute], job: &Job) {
    let has_known = measures
        .iter()
        .any(|measure| measure.topic != Topic::Unknown);
    let telling = measures
        .iter()
        .filter(|measure| !has_known || measure.topic != Topic::Unknown);
    for measure in telling.take(MOST_MEASURES_NAMED) {
        let (least, most) = measure.numbers.range().unwrap_or_default();
        job.note(Decision::NoThreshold(
            measure.name.clone(),
            Decimal(least),
            Decimal(most),
        ));
    }
}
