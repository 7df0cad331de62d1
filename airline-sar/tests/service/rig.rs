//! The service on loopback, with its planning client.

use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1::{self as airline, planning_service_client::PlanningServiceClient},
    exchange::v1::SolveOptions,
};
use tailpact_service_runtime::{Dialer, SolveArgs, Solving, Store};
use tailpact_test_cases::assert_valid;
use tonic::{Status, transport::Channel};

pub(crate) struct Rig(PlanningServiceClient<Channel>);

impl Rig {
    pub(crate) async fn new() -> Self {
        let store = Store::in_memory("airline").await.unwrap();
        let server = airline_sar::server(None, Solving::from(&SolveArgs::default()), store);
        let url = format!("http://{}", server.spawn_on_loopback().await.unwrap());
        Self(PlanningServiceClient::new(Dialer::default().channel(&url).unwrap()))
    }

    /// The plan, which the checker has accepted, and which its lower bound does not exceed.
    pub(crate) async fn route(
        &mut self,
        case: &airline::Case,
        options: SolveOptions,
    ) -> Result<PlanFile, Status> {
        let source = Some(airline::solve_request::Source::Case(case.clone()));
        // The bound does not cover retiming.
        let bound = case.settings.as_ref().is_none_or(|settings| settings.retiming.is_none());
        let request = airline::SolveRequest { source, options: Some(options), bound };
        let plan = self.0.solve(request).await?.into_inner().plan.unwrap();
        // The callers hold the plan's cost to be the optimum.
        let costs = plan.costs.unwrap();
        assert!(!bound || costs.lower_bound.unwrap() <= costs.airline_cost, "{costs:?}");
        let plan = plan.into();
        assert_valid(case, None, &plan);
        Ok(plan)
    }
}
