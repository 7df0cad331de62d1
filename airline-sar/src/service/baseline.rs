//! The told-once plan, for the coordinator.

use tailpact_proto::airline::v1::{self as wire, baseline_service_server::BaselineService};
use tailpact_service_runtime::{Call, Reply, Setting, Step, from_client, invalid, reply};
use tailpact_shared_model::Answer;
use tonic::Request;

use super::{Service, negotiation::opened};
use crate::{
    folder::Validated,
    negotiation::{Side, StoredSide},
};

#[tonic::async_trait]
impl BaselineService for Service {
    async fn tell_once(
        &self,
        request: Request<wire::TellOnceRequest>,
    ) -> Reply<wire::TellOnceResponse> {
        let (client, request) = from_client(request);
        let exchange = request.exchange;
        let call =
            Call::new(client, &request.negotiation_id, Step::TellOnce { exchange }, &request, None);
        let tell = move |side: &mut Side, case: &Validated, _: &Setting<StoredSide>| {
            let told = side.tell_once(exchange)?;
            if exchange > 1 {
                let answer = Answer::try_from((
                    request.answer.unwrap_or_default(),
                    &told.candidate.proposal.proposal,
                ));
                told.retime(case, answer.map_err(|faults| invalid(faults.within("answer")))?);
            }
            Ok((wire::TellOnceResponse { proposal: Some((&told.candidate.proposal).into()) }, ()))
        };
        reply(self.journal.step(call, opened(tell)).await?.0)
    }
}
