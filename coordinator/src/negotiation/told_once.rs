//! The told-once plan: the first proposal that stood, with its true due times, staffed once. It is what the companies
//! would get from one message, so savings are claimed against it. Each keeps its own side of it.

use futures_util::future::try_join_all;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::WorkOrder;
use tonic::{Code, Status};
use tracing::warn;

use super::{
    Negotiation, PARTY,
    peers::Provider,
    round::{RESTAFFING_EXCHANGES, most_exchanges},
};

/// The most that its staffing gets of the time that is left. One that is cut short would flatter the negotiation.
const STAFFING_TIME: f64 = 0.15;

impl Negotiation {
    /// Returns whether time cut a search short.
    pub(super) async fn tell_once(
        &self,
        allotted: impl Fn(WorkOrder) -> Result<WorkOrder, Status>,
    ) -> Result<bool, Status> {
        let cause = match self.exchange_true_due_times(allotted).await {
            Ok(Some(cut_short)) => return Ok(cut_short),
            Ok(None) => "its visits could not all be staffed",
            // An earlier release with TLS takes a service that it does not know for one of its owner's.
            Err(status)
                if [Code::Unimplemented, Code::PermissionDenied].contains(&status.code()) =>
            {
                "a company's service does not offer it; it may be of an earlier release"
            }
            Err(status) => return Err(status),
        };
        warn!(party = PARTY, negotiation = self.id, cause, "no told-once plan");
        Ok(false)
    }

    /// None if a visit is refused, or the times do not settle.
    async fn exchange_true_due_times(
        &self,
        allotted: impl Fn(WorkOrder) -> Result<WorkOrder, Status>,
    ) -> Result<Option<bool>, Status> {
        let airline = self.peers.airline_baseline();
        let tell = async |exchange, answer| {
            let request =
                airline::TellOnceRequest { negotiation_id: self.id.clone(), exchange, answer };
            let told = airline
                .call(self, request, async |mut client, request| client.tell_once(request).await)
                .await?;
            allotted(airline.validate(told.proposal.unwrap_or_default())?)
        };
        let (mut order, mut cut_short) = (tell(1, None).await?, false);
        for exchange in 1..most_exchanges(&order) {
            let request = provider::StaffOnceRequest {
                negotiation_id: self.id.clone(),
                exchange,
                hold_staffing: exchange > RESTAFFING_EXCHANGES,
                time_limit_seconds: self.share(STAFFING_TIME),
                ..Default::default()
            };
            let staff = |provider, share| {
                self.staff_once(
                    provider,
                    provider::StaffOnceRequest { proposal: Some(share), ..request.clone() },
                )
            };
            let (answer, was_cut_short) = self.answer(&order, staff).await?;
            cut_short |= was_cut_short;
            if answer.ready_times().is_none() {
                break;
            }
            let retimed = tell(exchange + 1, Some(answer.to_wire(&order))).await?;
            if retimed == order {
                let last =
                    provider::StaffOnceRequest { exchange: exchange + 1, settled: true, ..request };
                try_join_all(
                    self.peers
                        .providers
                        .iter()
                        .map(|provider| self.staff_once(provider, last.clone())),
                )
                .await?;
                return Ok(Some(cut_short));
            }
            order = retimed;
        }
        Ok(None)
    }

    async fn staff_once(
        &self,
        provider: &Provider,
        request: provider::StaffOnceRequest,
    ) -> Result<provider::AnswerResponse, Status> {
        let staffed = provider
            .baseline()
            .call(self, request, async |mut client, request| client.staff_once(request).await)
            .await?;
        Ok(provider::AnswerResponse {
            answer: staffed.answer,
            cut_short: staffed.cut_short,
            replaces_nothing: false,
        })
    }
}
