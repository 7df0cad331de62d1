//! The paper's nested ant colonies.

use tailpact_input_files::PlanFile;
use tailpact_proto::exchange::v1::{Outcome, SolveOptions};
use tailpact_service_runtime::{Parameters, Solver};
use tailpact_test_cases::*;

use super::rig::{Rig, run};

/// Runs for all 300 iterations, so that both colonies send the same number of ants.
fn colony(alpha: f64) -> Solver {
    let mut parameters = Parameters::default();
    (parameters.alpha, parameters.iterations, parameters.patience) = (alpha, 300, 300);
    Solver::Ants(parameters)
}

#[tokio::test]
async fn the_airlines_colony_beats_as_many_ants_that_ignore_pheromone() {
    let case = shuttles(1, 12, 10);
    let (mut learning, mut blind) = (Rig::with(colony(1.0)).await, Rig::with(colony(0.0)).await);
    for seed in 1..=3 {
        let options = SolveOptions { seed: Some(seed), ..Default::default() };
        let cost = |plan: PlanFile| plan.airline.unwrap().airline_cost;
        let (learnt, guessed) = (
            learning.route(&case, options).await.unwrap().0,
            blind.route(&case, options).await.unwrap().0,
        );
        assert!(cost(learnt) < cost(guessed), "seed {seed}");
    }
}

#[tokio::test]
async fn the_providers_colony_beats_as_many_ants_that_ignore_pheromone() {
    let (airline, provider) = (shuttles(1, 9, 10), provider_at(&["HUB", "BASE"], 60));
    let (mut routing, proposal) =
        Rig::new().await.route(&airline, SolveOptions::default()).await.unwrap();
    routing.airline = None;
    let mut costs = Vec::new();
    for alpha in [1.0, 0.0] {
        let mut staffing = Rig::with(colony(alpha))
            .await
            .staff(&provider, proposal.clone())
            .await
            .unwrap()
            .plan
            .unwrap();
        staffing.costs = None;
        let plan = routing.clone().with_staffing(&staffing);
        costs.push(assert_valid(&airline, Some(&provider), &plan).figures.unwrap().provider_cost);
    }
    assert!(costs[0] < costs[1], "{costs:?}");
}

#[tokio::test]
async fn the_nested_colonies_reach_an_equilibrium() {
    let (airline, provider) = (shuttles(2, 5, 5), provider_at(&["HUB", "BASE"], 25));
    let mut rig = Rig::with(Solver::Ants(Parameters::default())).await;
    let negotiation = rig.prepare(&airline, &provider).await;
    assert_eq!(run(&negotiation).await.unwrap().0.conclusion.outcome(), Outcome::Equilibrium);
    rig.plans(&negotiation.id, &airline, &provider).await;
}
