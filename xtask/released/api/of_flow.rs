//! Each public item of `flow` as released. Generated; never edit it.

use flow::{Assignment, Bipartite, FixedBitSet, FlowNetwork, MaxFlow};

use crate::is;

fn use_Assignment_fields(value: &Assignment) {
    match value {
        Assignment { .. } => {}
    }
}
fn use_Assignment_new(a: &Bipartite) -> Assignment {
    Assignment::new(a)
}
fn use_Assignment_assigned<'this>(a: &'this Assignment) -> &'this fixedbitset::FixedBitSet {
    Assignment::assigned(a)
}
fn use_Assignment_assign(a: &mut Assignment, b: &Bipartite, c: usize) -> Result<(), Vec<usize>> {
    Assignment::assign(a, b, c)
}
fn use_Assignment_release(a: &mut Assignment, b: usize) {
    Assignment::release(a, b)
}
fn use_Assignment_tight_set(a: &mut Assignment, b: &Bipartite, c: usize) -> Option<Vec<usize>> {
    Assignment::tight_set(a, b, c)
}
fn use_Assignment_tight_jobs(a: &Assignment, b: &Bipartite) -> fixedbitset::FixedBitSet {
    Assignment::tight_jobs(a, b)
}
implements! { Assignment: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug }

fn use_Bipartite_fields(value: &Bipartite) {
    match value {
        Bipartite { .. } => {}
    }
}
fn use_Bipartite_new(a: usize, b: usize) -> Bipartite {
    Bipartite::new(a, b)
}
fn use_Bipartite_set(a: &mut Bipartite, b: usize, c: usize, d: bool) {
    Bipartite::set(a, b, c, d)
}
fn use_Bipartite_workers_of<'this>(a: &'this Bipartite) -> &'this [fixedbitset::FixedBitSet] {
    Bipartite::workers_of(a)
}
fn use_Bipartite_jobs_of<'this>(a: &'this Bipartite) -> &'this [fixedbitset::FixedBitSet] {
    Bipartite::jobs_of(a)
}
implements! { Bipartite: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq }

fn use_FlowNetwork_fields(value: &FlowNetwork) {
    match value {
        FlowNetwork { .. } => {}
    }
}
fn use_FlowNetwork_new(a: usize) -> FlowNetwork {
    FlowNetwork::new(a)
}
fn use_FlowNetwork_add_edge(a: &mut FlowNetwork, b: usize, c: usize, d: u32) {
    FlowNetwork::add_edge(a, b, c, d)
}
fn use_FlowNetwork_max_flow(a: &FlowNetwork, b: usize, c: usize) -> MaxFlow {
    FlowNetwork::max_flow(a, b, c)
}
implements! { FlowNetwork: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug }

fn use_MaxFlow_fields(value: &MaxFlow) {
    match value {
        MaxFlow {
            value, source_side, ..
        } => {
            is::<u64>(value);
            is::<fixedbitset::FixedBitSet>(source_side);
        }
    }
}
implements! { MaxFlow: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq }
