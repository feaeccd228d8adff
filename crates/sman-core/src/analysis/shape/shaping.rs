//! Trims, repairs and new networks, each stated as a problem and a goal.
//!
//! The free functions serve the paper's requirements without costs. [`Shaping`] adds costs, and
//! losses and taps.

use super::{
    losses, paper,
    problem::Problem,
    result::{ShapeError, Shaped},
    solve::UNLIMITED_EFFORT,
};
use crate::{
    base::budget::Budget,
    model::{costs::Costs, demand::Demand, network::Network, requirement::Requirement},
};

/// The effort that a repair without costs spends on proving itself the smallest: a second or two.
/// Every other search goes on until the budget is spent.
const REPAIR_EFFORT: u64 = 20_000_000;

/// Removes links while the requirement holds, evening out the relays' load.
///
/// Without block levels, and for n >= 2k - 3, the result is the sparsest and takes polynomial time.
/// Otherwise the search for the sparsest goes on until it ends or the budget is spent.
///
/// ```
/// use sman_core::{Budget, Requirement, trim};
///
/// let complete = "11111 / 11111 / 11111".parse()?;
/// let trimmed = trim(&complete, &Requirement::weak(), &Budget::unlimited())?;
/// assert_eq!((trimmed.network.links(), trimmed.is_sparsest()), (12, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`Shaping::trim`].
pub fn trim(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    Shaping::for_requirement(requirement).trim(network, budget)
}

/// Adds links until the requirement holds, none of them needless.
///
/// # Errors
/// As for [`Shaping::repair`].
///
/// ```
/// use sman_core::{Budget, Network, Requirement, repair};
///
/// // In the paper's example each source has three relays, and weak security takes four.
/// let network: Network = "111000 / 100110 / 010101 / 001011".parse()?;
/// let repaired = repair(&network, &Requirement::weak(), &Budget::unlimited())?;
/// assert_eq!(repaired.network.links_not_in(&network).len(), 4);
/// assert!(repaired.is_sparsest());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn repair(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    Shaping::for_requirement(requirement).repair(network, budget)
}

/// A sparse network of this size. Without block levels it is the sparsest, and its relays' loads
/// are within one of each other.
///
/// # Errors
/// As for [`Shaping::generate`].
///
/// ```
/// use sman_core::{Budget, Requirement, generate};
///
/// let shaped = generate(3, 4, &Requirement::weak(), &Budget::unlimited())?;
/// assert_eq!(shaped.network, "1110 / 0111 / 1011".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn generate(
    sources: usize,
    relays: usize,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    Shaping::for_requirement(requirement).generate(sources, relays, budget)
}

/// What a network is to be changed for, and what its links cost.
///
/// A greedy answer takes polynomial time, but for block levels and many taps. The cheapest one is
/// then searched for by branch and cut, until that ends or the budget is spent. For losses alone
/// the first linear program settles it, by a theorem of Frank and Tardos, *An Application of
/// Submodular Flows*.
///
/// ```
/// use sman_core::{Amount, Budget, Costs, Demand, Shaping};
///
/// let mut costs = Costs::default();
/// for (source, relay, cost) in [(0, 1, 5.0), (0, 2, 1.5), (1, 0, 2.0), (1, 2, 4.0)] {
///     costs.set(source, relay, cost)?;
/// }
/// let one_loss = Demand::new(Amount::Exactly(1), Amount::Exactly(0));
/// let shaping = Shaping::for_demand(&one_loss).with_costs(&costs);
/// let price = shaping.repair(&"100 / 010".parse()?, &Budget::unlimited())?.price.unwrap();
/// assert_eq!((price.cost, price.is_cheapest()), (3.5, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shaping<'a> {
    aim: Aim,
    costs: Option<&'a Costs>,
}

#[derive(Clone, Debug)]
enum Aim {
    Paper(Requirement),
    Demand(Demand),
}

impl<'a> Shaping<'a> {
    /// For one of the paper's requirements, which all the relays take part in.
    pub fn for_requirement(requirement: &Requirement) -> Self {
        Self {
            aim: Aim::Paper(requirement.clone()),
            costs: None,
        }
    }

    /// For some losses and taps. Stripes that are not fixed are 1, and relays may go unused.
    pub fn for_demand(demand: &Demand) -> Self {
        Self {
            aim: Aim::Demand(demand.as_shaped()),
            costs: None,
        }
    }

    /// Seeks the least cost in place of the fewest links. A link without a cost cannot be added.
    #[must_use]
    pub fn with_costs(self, costs: &'a Costs) -> Self {
        Self {
            costs: Some(costs),
            ..self
        }
    }

    /// Keeps the cheapest links that will do.
    ///
    /// # Errors
    /// If the network fails as it is, that is not decided in time, or a link has no cost.
    ///
    /// ```
    /// use sman_core::{Budget, Demand, Guarantee, Shaping};
    ///
    /// // To survive one loss, each source keeps two of its four relays.
    /// let demand = Demand::exactly(Guarantee { survive: 1, taps: 0 });
    /// let network = "1111 / 1111".parse()?;
    /// let trimmed = Shaping::for_demand(&demand).trim(&network, &Budget::unlimited())?;
    /// assert_eq!((trimmed.network.links(), trimmed.is_sparsest()), (4, true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trim(&self, network: &Network, budget: &Budget) -> Result<Shaped, ShapeError> {
        let empty = network.relinked(|_, _| false);
        let unpriced = network.links_not_in(&self.possible(&empty));
        if let Some(&(source_index, relay)) = unpriced.first() {
            return Err(ShapeError::NoCost {
                source_index,
                relay,
                links: unpriced.len(),
            });
        }
        let problem = Problem::new(&empty, network, self.costs);
        match &self.aim {
            Aim::Paper(requirement) => paper::tasks::trim(&problem, requirement, budget),
            Aim::Demand(demand) => losses::tasks::trim(&problem, demand, budget),
        }
    }

    /// Adds the cheapest links that will do. The best is what all the possible links offer.
    ///
    /// # Errors
    /// If no network has a level of the requirement, the possible links will not do, or that is
    /// not decided in time.
    pub fn repair(&self, network: &Network, budget: &Budget) -> Result<Shaped, ShapeError> {
        let possible = self.possible(network);
        let problem = Problem::new(network, &possible, self.costs);
        let effort = match self.costs {
            Some(_) => UNLIMITED_EFFORT,
            None => REPAIR_EFFORT,
        };
        match &self.aim {
            Aim::Paper(requirement) => paper::tasks::repair(&problem, requirement, effort, budget),
            Aim::Demand(demand) => losses::tasks::repair(&problem, demand, effort, budget),
        }
    }

    /// A sparse network of this size, whatever the costs. Unless there are block levels, the loads
    /// of all its relays are within one of each other, even where leaving some idle would save
    /// links.
    ///
    /// # Errors
    /// If there is no network of this size, or none that will do.
    pub fn generate(
        &self,
        sources: usize,
        relays: usize,
        budget: &Budget,
    ) -> Result<Shaped, ShapeError> {
        let complete = Network::from_fn(sources, relays, |_, _| true)?;
        let empty = complete.relinked(|_, _| false);
        let problem = Problem::new(&empty, &complete, None);
        match &self.aim {
            Aim::Paper(requirement) => paper::tasks::generate(&problem, requirement, budget),
            Aim::Demand(demand) => losses::tasks::generate(&problem, demand, budget),
        }
    }

    /// The links of `network`, and all that may be added.
    fn possible(&self, network: &Network) -> Network {
        network.relinked(|source, relay| {
            let has_cost = |costs: &Costs| costs.of(source, relay).is_some();
            network.linked(source, relay) || self.costs.is_none_or(has_cost)
        })
    }
}
