//! What make_api.py leaves out: traits, aliases, re-exports, and types that have no public name.

use std::{
    collections::BTreeMap,
    panic::{RefUnwindSafe, UnwindSafe},
};

use airline_sar::DataCommand;
use prost::Message;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use tailpact_ant_colony::{Colony, Parameters, Walk};
use tailpact_proto::exchange::v1::NegotiationSummary;
use tailpact_routing as routing;
use tailpact_service_runtime::{self as runtime, Books, Party, Store};
use tailpact_shared_model::{self as model, Faults};
use tailpact_solver_options as options;
use tailpact_staffing as staffing;
use tonic::{Response, Status};

const _: fn(Colony<u8>) -> runtime::Colony<u8> = |it| it;
const _: fn(Parameters) -> runtime::Parameters = |it| it;
const _: fn(Walk<u8, ()>) -> runtime::Walk<u8, ()> = |it| it;
const _: fn(runtime::Reply<u8>) -> Result<Response<u8>, Status> = |it| it;
const _: fn(runtime::Summary) -> NegotiationSummary = |it| it;
const _: fn(options::Budget) -> runtime::Budget = |it| it;
const _: fn(options::Solver) -> runtime::Solver = |it| it;
const _: fn(Parameters) -> options::Parameters = |it| it;
const _: fn(routing::Rotations) -> BTreeMap<String, Vec<routing::Activity<String>>> = |it| it;

/// Each item of `$library` is the one of `$home`.
macro_rules! passed_on {
    ($library:ident, $home:ident: $($item:ident),+) => {
        $(const _: fn($home::$item) -> $library::$item = |it| it;)+
    };
}

passed_on!(routing, model: Faults, Minute, Money);
passed_on!(routing, options: Budget, Options, Solver);
passed_on!(staffing, model: Answer, Faults, Minute, Money, Proposal, Reply, Scenarios, Visit, WorkOrder, WorkPackage);
passed_on!(staffing, options: Budget, Options, Solver);

fn cases_can_be_filled() {
    model::filled!(routing::case::Ban { tail: "A" });
    routing::filled!(routing::case::Ban { tail: "A" });
    staffing::filled!(staffing::case::Shift { start: "00:00" });
}

const _: fn(DataCommand) -> anyhow::Result<()> = DataCommand::run;

fn data_command_impls(
    it: DataCommand,
) -> impl clap::FromArgMatches + RefUnwindSafe + Send + clap::Subcommand + Sync + Unpin + UnwindSafe
{
    it
}

fn data_commands_hold_arguments(it: DataCommand) {
    fn arguments(_: impl clap::Args + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe) {}
    match it {
        DataCommand::Import(it) => arguments(it),
        DataCommand::Scenarios(it) => arguments(it),
        DataCommand::StarterProvider(it) => arguments(it),
        _ => {}
    }
}

/// It has no more than the traits asked for, so a new demand fails.
#[derive(Default, Serialize, Deserialize)]
struct Least;

#[derive(Message)]
struct LeastCase {}

struct LeastProblem;

impl TryFrom<LeastCase> for LeastProblem {
    type Error = Faults;

    fn try_from(_: LeastCase) -> Result<Self, Faults> {
        Ok(Self)
    }
}

impl Party for Least {
    type Case = LeastCase;
    type Problem = LeastProblem;
}

fn party_implies<P: Party>(side: P, case: P::Case, problem: P::Problem) {
    fn implied<C: Message + Default + 'static>(
        _: impl Default + Serialize + DeserializeOwned + Send + 'static,
        _: C,
        _: impl TryFrom<C, Error = Faults> + Send + Sync + 'static,
    ) {
    }
    implied(side, case, problem);
}

#[tonic::async_trait]
impl Books for Least {
    fn store(&self) -> &Store {
        unreachable!()
    }

    async fn negotiation(&self, _: &str, _: &str) -> Result<Value, Status> {
        unreachable!()
    }
}

struct Overriding<'a>(&'a dyn Books);

#[tonic::async_trait]
impl Books for Overriding<'_> {
    fn store(&self) -> &Store {
        self.0.store()
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<Value, Status> {
        self.0.negotiation(client, id).await
    }

    async fn report(&self, client: &str, id: &str) -> Result<String, Status> {
        self.0.report(client, id).await
    }

    async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        self.0.delete(client, id).await
    }
}
