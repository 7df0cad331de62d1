//! What the coordinator calls. Nothing private may leave through here, in errors either.

use tailpact_checker::Unsound;
use tailpact_proto::airline::v1::{self as wire, negotiation_service_server::NegotiationService};
use tailpact_routing::{NoPlan, Problem, Reason, internal::Attempt};
use tailpact_service_runtime::{
    Call, Reply, Setting, Step, from_client, invalid, log_visits, reply, time_limit,
};
use tailpact_shared_model::{Answer, CostKind, Money, Reply as VisitReply, with_cost_kinds};
use tonic::{Request, Status};
use tracing::{error, info};

use super::{PARTY, Service, audit::audit, costs, market, plan::decisions};
use crate::{
    folder::Validated,
    negotiation::{Covers, Failure, Review, Side, StoredSide},
};

#[tonic::async_trait]
impl NegotiationService for Service {
    async fn open(&self, request: Request<wire::OpenRequest>) -> Reply<wire::OpenResponse> {
        let (client, request) = from_client(request);
        let opened = self.journal.open(
            client,
            &request.negotiation_id,
            &request.case_id,
            request.options,
            &request,
        );
        let conclusion = opened.await?;
        let (problem, rounds) = self.journal.progress(&request.negotiation_id).await?;
        reply(wire::OpenResponse {
            conclusion,
            rounds,
            now: problem.replan.as_ref().and_then(|replan| replan.now).map(Into::into),
            horizon_start: Some(problem.horizon().0.into()),
            bargains: true,
            allows_payments: problem.payments().is_some(),
        })
    }

    async fn propose(
        &self,
        request: Request<wire::ProposeRequest>,
    ) -> Reply<wire::ProposeResponse> {
        let (client, mut request) = from_client(request);
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let left = time_limit("time_left_seconds", request.time_left_seconds.take())?;
        let (limit, covers) = left.map_or((limit, Covers::Call), |_| (left, Covers::Negotiation));
        let stations = std::mem::take(&mut request.provider_stations);
        let reads_packages = std::mem::take(&mut request.provider_reads_work_packages);
        let (round, suppliers) = (request.round, market::suppliers(&request.providers)?);
        let call = Call::new(
            client.clone(),
            &request.negotiation_id,
            Step::Propose { round },
            &request,
            limit,
        );
        let earlier = match request.starts_from.as_str() {
            id if id.is_empty() || round > 1 => None,
            id => {
                Some(self.journal.read_opened(&client, id, &request.negotiation_id).await?.1.side)
            }
        };
        let (report, mut reported) = tokio::sync::oneshot::channel();
        let propose = move |side: &mut Side, case: &Validated, setting: &Setting<StoredSide>| {
            if !reads_packages {
                require_plain_work(case)?;
            }
            if round == 1 {
                side.market.suppliers = suppliers;
            }
            let chose_providers = !side.market.suppliers.is_empty();
            side.market.earlier = market::earlier_providers(case);
            side.market.earlier_after = market::earlier_providers_after(case);
            let earlier = earlier.filter(|stored| std::ptr::eq(stored.case(setting.problem), case));
            side.start_from(earlier.map(|stored| stored.open(case)));
            let known = market::require_providers_of_slots(case, &side.market.suppliers)
                .map_err(Failure::NoPlan);
            let attempt = Attempt::new(setting.solving, setting.budget);
            match known.and_then(|()| side.propose(case, round, &stations, (attempt, covers))) {
                Ok(candidate) => Ok((
                    wire::ProposeResponse {
                        proposal: Some((&candidate.proposal).into()),
                        cut_short: setting.budget.was_cut_short(),
                        chose_providers,
                    },
                    (),
                )),
                Err(Failure::NoPlan(no_plan)) => {
                    let _ = report.send(no_plan.to_string());
                    Err(without_causes(&no_plan))
                }
                Err(out_of_order) => Err(out_of_order.into()),
            }
        };
        let proposed = self.journal.step(call, opened(propose)).await;
        if let Ok(causes) = reported.try_recv() {
            error!(party = PARTY, negotiation = request.negotiation_id, causes, "no plan");
            self.journal.note_failure(&request.negotiation_id, causes).await?;
        }
        reply(proposed?.0)
    }

    async fn retime(&self, request: Request<wire::RetimeRequest>) -> Reply<wire::RetimeResponse> {
        let (client, mut request) = from_client(request);
        let (round, exchange) = (request.round, request.exchange);
        // The reason says it too, and a coordinator that is upgraded on the way must not seem to differ.
        for refusal in request.answer.iter_mut().flat_map(|answer| &mut answer.refusals) {
            if std::mem::take(&mut refusal.proved)
                && let VisitReply::Refused(reason) = VisitReply::proved_refusal(&refusal.reason)
            {
                refusal.reason = reason;
            }
        }
        let call = Call::new(
            client,
            &request.negotiation_id,
            Step::Retime { round, exchange },
            &request,
            None,
        );
        let retime = move |side: &mut Side, case: &Validated, _: &Setting<StoredSide>| {
            let proposal = &side.awaiting(round, exchange)?.proposal.proposal;
            let answer = Answer::try_from((request.answer.unwrap_or_default(), proposal));
            let candidate =
                side.retime(case, answer.map_err(|faults| invalid(faults.within("answer")))?);
            Ok((
                wire::RetimeResponse {
                    proposal: candidate.map(|candidate| (&candidate.proposal).into()),
                },
                (),
            ))
        };
        reply(self.journal.step(call, opened(retime)).await?.0)
    }

    async fn review(&self, request: Request<wire::ReviewRequest>) -> Reply<wire::ReviewResponse> {
        let (client, request) = from_client(request);
        let (id, round) = (request.negotiation_id.clone(), request.round);
        let call = Call::new(
            client,
            &id,
            Step::Review { round },
            &market::without_steering(&request),
            None,
        );
        let (report, mut reported) = tokio::sync::oneshot::channel();
        let review = move |side: &mut Side, case: &Validated, _: &Setting<StoredSide>| {
            let (opinions, mut sound) =
                (market::opinions(request, side.market.suppliers.len())?, true);
            let may_stand =
                opinions.iter().all(|opinion| opinion.accepts || opinion.stake.payments.is_some());
            if let Some(candidate) = side.under_review().filter(|_| may_stand)
                && let Err(unsound) = audit(case, &decisions(case, candidate), candidate)
            {
                let _ = report.send(unsound.to_string());
                // With an earlier plan to fall back on, the negotiation goes on.
                if side.standing.is_none() {
                    return Err(Status::internal(format!(
                        "{}; the airline's log has more",
                        Unsound::SUMMARY
                    )));
                }
                sound = false;
            }
            let review = side.review((case, case.payments()), round, sound, &opinions)?;
            let payments = review.candidate.deal.payments.iter().filter(|_| review.stands);
            Ok((
                wire::ReviewResponse {
                    stands: review.stands,
                    plan_changed: review.plan_changed,
                    payments: payments.map(Into::into).collect(),
                },
                review,
            ))
        };
        let reviewed = self.journal.step(call, opened(review)).await;
        if let Ok(causes) = reported.try_recv() {
            error!(party = PARTY, negotiation = id, round, causes, "plan withheld");
            if reviewed.is_err() {
                self.journal.note_failure(&id, causes).await?;
            }
        }
        let (response, committed) = reviewed?;
        committed.inspect(|review| log_round(&id, round, review));
        reply(response)
    }

    async fn close(&self, request: Request<wire::CloseRequest>) -> Reply<wire::CloseResponse> {
        let (client, mut request) = from_client(request);
        let (conclusion, keep_reviewed) =
            (request.conclusion.unwrap_or_default(), std::mem::take(&mut request.keep_reviewed));
        let call =
            Call::new(client, &request.negotiation_id, Step::Close(conclusion), &request, None);
        let close = move |side: &mut Side, _: &Validated, _: &Setting<StoredSide>| {
            Ok((
                wire::CloseResponse {},
                side.close(conclusion.rounds, conclusion.agreed_round, keep_reviewed)?,
            ))
        };
        reply(self.journal.step(call, opened(close)).await?.0)
    }
}

/// A step on the stored side of a negotiation, from one on the side itself.
pub(super) fn opened<T>(
    step: impl FnOnce(&mut Side, &Validated, &Setting<StoredSide>) -> T,
) -> impl FnOnce(&mut StoredSide, &Setting<StoredSide>) -> T {
    |stored, setting| {
        let case = stored.case(setting.problem);
        stored.change(case, |side| step(side, case, setting))
    }
}

fn require_plain_work(problem: &Problem) -> Result<(), Status> {
    match problem.programme.kinds[..problem.programme.useful_kinds]
        .iter()
        .all(|kind| kind.work.is_plain())
    {
        true => Ok(()),
        false => Err(Status::failed_precondition(
            "this programme has work with licences, a max_team or no bay, which the provider or \
             the coordinator would take for plain checks; upgrade them",
        )),
    }
}

/// The causes name flights and counters, so they go only to the airline's own log and tools.
fn without_causes(no_plan: &NoPlan) -> Status {
    match no_plan.reason {
        Reason::Impossible => {
            Status::failed_precondition("no plan exists; the airline's log says why")
        }
        Reason::Unsupported => Status::failed_precondition(
            "the solver cannot honour a rule of the case; the airline's log says which",
        ),
        _ => {
            Status::not_found("no plan was found, though one may exist; the airline's log has more")
        }
    }
}

fn log_round(negotiation: &str, round: u32, review: &Review) {
    let candidate = &review.candidate;
    let costs = candidate.ready_times().map(|_| costs(candidate.totals));
    // `tracing` needs the names of an event's fields at compile time.
    macro_rules! log {
        ($($group:ident { $($(#[$doc:meta])* $kind:ident: $key:ident, $label:literal;)* })*) => {
            info!(
                party = PARTY,
                negotiation,
                round,
                stands = review.stands,
                plan_changed = review.plan_changed,
                rotations_changed = review.rotations_changed,
                visits = candidate.asks.len(),
                open_flights = Some(review.open_flights).filter(|&open| open > 0),
                propagated_minutes = costs.map(|costs| costs.propagated_minutes),
                $($($key = costs.and_then(|costs| CostKind::$kind.shown(costs)),)*)*
                retimed = Some(review.retimed).filter(|&count| count > 0),
                held = Some(review.held).filter(|&count| count > 0),
                airline_cost = costs.map(|costs| costs.airline_cost),
                providers_gain = Some(candidate.deal.gain.to_the_cent()).filter(|&gain| gain != 0.0),
                payment = Some(candidate.deal.paid().to_the_cent()).filter(|&paid| paid != 0.0),
                forgone = review.forgone.map(Money::to_the_cent),
                "round"
            )
        };
    }
    with_cost_kinds!(log);
    if let Some(answer) = &candidate.answer {
        log_visits(PARTY, negotiation, round, &candidate.proposal, answer);
    }
}
