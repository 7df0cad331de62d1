//! The told-once plan, for the coordinator.

use tailpact_proto::provider::v1::{self as wire, baseline_service_server::BaselineService};
use tailpact_service_runtime::{
    Call, Reply, Setting, Step, from_client, reply, required, time_limit,
};
use tonic::Request;

use super::{Service, negotiation::take_days};
use crate::negotiation::Side;

#[tonic::async_trait]
impl BaselineService for Service {
    async fn staff_once(
        &self,
        request: Request<wire::StaffOnceRequest>,
    ) -> Reply<wire::StaffOnceResponse> {
        let (client, mut request) = from_client(request);
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let step = Step::StaffOnce { exchange: request.exchange };
        let days = take_days(&mut request.proposal);
        let call = Call::new(client, &request.negotiation_id, step, &request, limit);
        request.proposal.iter_mut().for_each(|proposal| proposal.planned_days = days);
        let staff = move |side: &mut Side, setting: &Setting<Side>| {
            let staffing = match request.settled {
                true => side.settle_told_once()?,
                false => {
                    let order = required("proposal", request.proposal)?;
                    let case = side.surroundings.case(setting.problem)?;
                    side.staff_once(
                        &case,
                        order,
                        request.hold_staffing,
                        setting.solving.into(),
                        setting.budget,
                    )?
                }
            };
            let answer = Some(staffing.answer.to_wire(&staffing.proposal));
            Ok((wire::StaffOnceResponse { answer, cut_short: setting.budget.was_cut_short() }, ()))
        };
        reply(self.journal.step(call, staff).await?.0)
    }
}
