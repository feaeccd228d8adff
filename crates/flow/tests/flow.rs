//! Flows against all cuts, and assignments against all subsets.

use flow::{Assignment, Bipartite, FlowNetwork};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn a_maximum_flow_equals_the_smallest_of_all_cuts() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..500 {
        let nodes = rng.random_range(2..9);
        let mut network = FlowNetwork::new(nodes);
        let mut edges = Vec::new();
        for _ in 0..rng.random_range(0..25) {
            let (from, to) = (rng.random_range(0..nodes), rng.random_range(0..nodes));
            let capacity: u32 = rng.random_range(0..6);
            network.add_edge(from, to, capacity);
            edges.push((from, to, capacity));
        }
        // A side of a cut has a bit for each node.
        let capacity = |side: usize| -> u64 {
            let has = |node: usize| side >> node & 1 == 1;
            let leaving = edges.iter().filter(|&&(from, to, _)| has(from) && !has(to));
            leaving.map(|&(_, _, capacity)| u64::from(capacity)).sum()
        };
        let flow = network.max_flow(0, 1);
        let source_sides = (0..1 << nodes).filter(|side| side & 3 == 1);
        assert_eq!(Some(flow.value), source_sides.map(capacity).min());
        let side: usize = flow.source_side.ones().map(|node| 1 << node).sum();
        assert_eq!((side & 3, capacity(side)), (1, flow.value));
    }
}

#[test]
fn an_assignment_follows_halls_theorem_while_jobs_come_and_go() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..300 {
        let (jobs, workers) = (rng.random_range(1..8), rng.random_range(1..8));
        let mut graph = Bipartite::new(jobs, workers);
        for worker in 0..workers {
            for job in 0..jobs {
                graph.set(job, worker, rng.random_bool(0.35));
            }
        }
        let mask = |jobs: &[usize]| jobs.iter().map(|job| 1usize << job).sum::<usize>();
        let surplus = |set: usize| {
            let usable = graph
                .jobs_of()
                .iter()
                .filter(|can| can.ones().any(|job| set >> job & 1 == 1));
            usable.count() as i32 - set.count_ones() as i32
        };
        let mut assignment = Assignment::new(&graph);
        for _ in 0..20 {
            assignment.release(rng.random_range(0..jobs));
            let job = rng.random_range(0..jobs);
            let wanted = mask(&assignment.assigned().ones().collect::<Vec<_>>()) | 1 << job;
            let subsets = || (1..=wanted).filter(|set| set & !wanted == 0);
            if let Err(witness) = assignment.assign(&graph, job) {
                assert_eq!((mask(&witness) & !wanted, surplus(mask(&witness))), (0, -1));
                continue;
            }
            assert!(subsets().all(|set| surplus(set) >= 0));
            let tight = assignment.tight_jobs(&graph);
            for job in (0..jobs).filter(|job| wanted >> job & 1 == 1) {
                let smallest = subsets().find(|&set| set >> job & 1 == 1 && surplus(set) == 0);
                assert_eq!(
                    assignment.tight_set(&graph, job).map(|set| mask(&set)),
                    smallest
                );
                assert_eq!(tight.contains(job), smallest.is_some());
            }
        }
    }
}
