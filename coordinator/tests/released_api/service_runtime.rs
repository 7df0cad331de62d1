//! Written by released/make_api.py.

use clap::{Args, FromArgMatches, Parser};
use prost::{Message, Name};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{
    fmt::Debug, fmt::Display, net::SocketAddr, panic::RefUnwindSafe, panic::UnwindSafe, path::Path,
    path::PathBuf, process::ExitCode, sync::Arc, time::Instant,
};
use tailpact_proto::exchange::v1 as exchange;
use tailpact_service_runtime::{
    Books, Call, Cases, ColonyArgs, CompletionArgs, Dialer, HealthArgs, IdentityArgs, Journal,
    ListenArgs, Listening, LogArgs, MAX_EXCHANGES, MAX_ROUNDS, OpenFlights, Party, Progress,
    Record, Replica, Replicas, ServeArgs, Server, Setting, SolveArgs, SolverArgs, Solving,
    StateArgs, Step, Store, Stored, Summary, TRACE_HEADER, Trace, Workers, check_negotiation_id,
    fingerprint, from_client, invalid, json, log_visits, parse_flags, print, reply, required,
    retry_delay, run_program, solve_in_foreground, stop_signal, time_limit,
};
use tailpact_shared_model::{Answer, Faults, Proposal};
use tailpact_solver_options::{Budget, Options, Solver};
use tonic::{Request, Status, codegen::http::HeaderMap, service::Routes, transport::Channel};
use tracing::Span;

fn dialer_shape<'a>(it: Dialer<'a>) {
    let Dialer { identity, authority } = it;
    let _: Option<&'a IdentityArgs> = identity;
    let _: Option<&'a Path> = authority;
}

fn dialer_channel(it: Dialer<'_>, url: &str) -> anyhow::Result<Channel> {
    Dialer::channel(it, url)
}

fn identity_args_shape(it: IdentityArgs) {
    let IdentityArgs { tls_cert, tls_key, allow_plaintext, .. } = it;
    let _: Option<PathBuf> = tls_cert;
    let _: Option<PathBuf> = tls_key;
    let _: bool = allow_plaintext;
}

const _: fn(&Replica) -> Channel = Replica::channel;
const _: fn(&Replica) = Replica::note_failure;

const _: fn(Dialer<'_>, &str) -> anyhow::Result<Replicas> = Replicas::new;

async fn replicas_pick(it: &Replicas) -> Arc<Replica> {
    super::send(Replicas::pick(it)).await
}

fn call_from_client<T>(request: Request<T>) -> (String, T) {
    from_client::<T>(request)
}

async fn cases_validate<P: Party>(
    it: &Cases<P>,
    case: Option<P::Case>,
) -> Result<Arc<P::Problem>, Status> {
    super::send(Cases::validate(it, case)).await
}

async fn cases_submit<P: Party>(
    it: &Cases<P>,
    client: &str,
    case: Option<P::Case>,
) -> Result<String, Status> {
    super::send(Cases::submit(it, client, case)).await
}

async fn cases_get<P: Party>(
    it: &Cases<P>,
    client: &str,
    id: &str,
) -> Result<Arc<P::Problem>, Status> {
    super::send(Cases::get(it, client, id)).await
}

async fn cases_delete<P: Party>(it: &Cases<P>, client: &str, id: &str) -> Result<(), Status> {
    super::send(Cases::delete(it, client, id)).await
}

fn call_new(
    client: String,
    id: &str,
    step: Step,
    request: &impl Message,
    time_limit: Option<std::time::Duration>,
) -> Call {
    Call::new(client, id, step, request, time_limit)
}

fn journal_shape<P: Party>(it: Journal<P>) {
    let Journal { cases, workers, solving, store } = it;
    let _: Cases<P> = cases;
    let _: Workers = workers;
    let _: Solving = solving;
    let _: Store = store;
}

fn journal_new<P: Party>(
    store: Store,
    solving: Solving,
    served: Option<(&P::Case, Arc<P::Problem>)>,
) -> Journal<P> {
    Journal::new(store, solving, served)
}

async fn journal_open<P: Party>(
    it: &Journal<P>,
    client: String,
    id: &str,
    case_id: &str,
    options: Option<exchange::SolveOptions>,
    request: &impl Message,
) -> Result<Option<exchange::Conclusion>, Status> {
    super::send(Journal::open(it, client, id, case_id, options, request)).await
}

async fn journal_progress<P: Party>(
    it: &Journal<P>,
    id: &str,
) -> Result<(Arc<P::Problem>, u32), Status> {
    super::send(Journal::progress(it, id)).await
}

async fn journal_step<N: Send + 'static, P: Party, R: Message + Default + 'static>(
    it: &Journal<P>,
    call: Call,
    work: impl FnOnce(&mut P, &Setting<'_, P>) -> Result<(R, N), Status> + Send + 'static,
) -> Result<(R, Option<N>), Status> {
    super::send(Journal::step::<R, N>(it, call, work)).await
}

async fn journal_note_failure<P: Party>(
    it: &Journal<P>,
    id: &str,
    cause: String,
) -> Result<(), Status> {
    super::send(Journal::note_failure(it, id, cause)).await
}

async fn journal_read<P: Party>(
    it: &Journal<P>,
    client: &str,
    id: &str,
) -> Result<(Arc<P::Problem>, Stored<P>, Option<exchange::Conclusion>), Status> {
    super::send(Journal::read(it, client, id)).await
}

const _: u32 = MAX_EXCHANGES;
const _: u32 = MAX_ROUNDS;

fn setting_shape<'a, P: Party>(it: Setting<'a, P>) {
    let Setting { problem, solving, budget, .. } = it;
    let _: &'a P::Problem = problem;
    let _: Solving = solving;
    let _: &'a Budget = budget;
}

fn step_shape(it: Step) {
    match it {
        Step::Propose { round } => {
            let _: u32 = round;
        }
        Step::Answer { round, exchange } => {
            let _: u32 = round;
            let _: u32 = exchange;
        }
        Step::Retime { round, exchange } => {
            let _: u32 = round;
            let _: u32 = exchange;
        }
        Step::Review { round } => {
            let _: u32 = round;
        }
        Step::Close(field0) => {
            let _: exchange::Conclusion = field0;
        }
        _ => {}
    }
}

fn stored_shape<P>(it: Stored<P>) {
    let Stored { side, failure, .. } = it;
    let _: P = side;
    let _: String = failure;
}

const _: fn(&str) -> Result<(), Status> = check_negotiation_id;

fn call_fingerprint(message: &impl Message) -> String {
    fingerprint(message)
}

const _: fn(&str, &str, u32, &Proposal, &Answer) = log_visits;

async fn serve_args_serve(
    it: &ServeArgs,
    party: &str,
    port: u16,
    server: impl FnOnce(Solving, Store) -> Server,
) -> anyhow::Result<()> {
    ServeArgs::serve(it, party, port, server).await
}

fn solve_args_shape(it: SolveArgs) {
    let SolveArgs { seed, threads, time_limit, .. } = it;
    let _: Option<u64> = seed;
    let _: Option<u32> = threads;
    let _: Option<f64> = time_limit;
}

fn solving_shape(it: Solving) {
    let Solving { seed, threads, time_limit, solver, max_solves, .. } = it;
    let _: u64 = seed;
    let _: usize = threads;
    let _: Option<std::time::Duration> = time_limit;
    let _: Solver = solver;
    let _: usize = max_solves;
}

fn solving_by(it: Solving, solver: impl Into<Solver>) -> Solving {
    Solving::by(it, solver)
}

const _: fn(Solving, Option<exchange::SolveOptions>) -> Result<Solving, Status> = Solving::with;
const _: fn(&Solving, Instant) -> Option<Instant> = Solving::deadline;

const _: fn(&str, Option<f64>) -> Result<Option<std::time::Duration>, Status> = time_limit;

fn completion_args_print<C: Parser>(it: &CompletionArgs) -> anyhow::Result<()> {
    CompletionArgs::print::<C>(it)
}

const _: fn(&[String]) -> Result<(), OpenFlights> = OpenFlights::none_of;

fn call_parse_flags<C: Parser>() -> C {
    parse_flags::<C>()
}

const _: fn(&str) -> std::io::Result<()> = print;

fn call_run_program(logs: &LogArgs, program: impl Future<Output = anyhow::Result<()>>) -> ExitCode {
    run_program(logs, program)
}

async fn call_stop_signal() {
    super::send(stop_signal()).await
}

const _: fn() -> Progress = Progress::show;
const _: fn(u32) = Progress::note_round;

async fn health_args_check(it: &HealthArgs) -> anyhow::Result<()> {
    super::send(HealthArgs::check(it)).await
}

async fn listen_args_bind(
    it: &ListenArgs,
    port: u16,
    identity: &IdentityArgs,
) -> anyhow::Result<Listening> {
    super::send(ListenArgs::bind(it, port, identity)).await
}

async fn listening_serve(it: Listening, party: &str, server: Server) -> anyhow::Result<()> {
    super::send(Listening::serve(it, party, server)).await
}

const _: fn(Routes, &[&'static str]) -> Server = Server::new;
const _: fn(Server, Arc<dyn Books>) -> Server = Server::with_books;

async fn server_spawn_on_loopback(it: Server) -> anyhow::Result<SocketAddr> {
    super::send(Server::spawn_on_loopback(it)).await
}

fn call_json<M: Message + Name>(message: &M) -> Result<Value, Status> {
    json::<M>(message)
}

const _: fn(Faults) -> Status = invalid;

fn call_reply<T>(message: T) -> tailpact_service_runtime::Reply<T> {
    reply::<T>(message)
}

fn call_required<T: TryFrom<W, Error = Faults>, W>(
    field: &str,
    wire: Option<W>,
) -> Result<T, Status> {
    required::<W, T>(field, wire)
}

const _: fn(&Status) -> Option<std::time::Duration> = retry_delay;

fn record_shape(it: Record) {
    let Record { id, opener, reader, request, settings, rounds, outcome, state, .. } = it;
    let _: String = id;
    let _: String = opener;
    let _: String = reader;
    let _: String = request;
    let _: Vec<u8> = settings;
    let _: u32 = rounds;
    let _: exchange::Outcome = outcome;
    let _: Vec<u8> = state;
}

async fn state_args_open(it: &StateArgs, party: &str) -> anyhow::Result<Store> {
    super::send(StateArgs::open(it, party)).await
}

async fn store_insert(it: &Store, record: &Record, case: Option<&[u8]>) -> Result<Record, Status> {
    super::send(Store::insert(it, record, case)).await
}

async fn store_read(it: &Store, id: &str, client: &str) -> Result<Record, Status> {
    super::send(Store::read(it, id, client)).await
}

async fn store_update(
    it: &Store,
    record: &Record,
    step: Option<(&str, &str, &[u8])>,
) -> Result<bool, Status> {
    super::send(Store::update(it, record, step)).await
}

async fn store_list(it: &Store, client: Option<&str>) -> Result<Vec<Summary>, Status> {
    super::send(Store::list(it, client)).await
}

async fn store_unfinished(it: &Store) -> Result<Vec<Record>, Status> {
    super::send(Store::unfinished(it)).await
}

async fn store_delete(it: &Store, id: &str, client: &str) -> Result<(), Status> {
    super::send(Store::delete(it, id, client)).await
}

async fn store_in_memory(party: &str) -> anyhow::Result<Store> {
    super::send(Store::in_memory(party)).await
}

async fn store_open(location: &str, party: &str) -> anyhow::Result<Store> {
    super::send(Store::open(location, party)).await
}

const _: &str = TRACE_HEADER;

const _: fn(&str) -> Trace = Trace::of_negotiation;
const _: fn(&str) -> Option<Trace> = Trace::parse;
const _: fn(&HeaderMap) -> Option<Trace> = Trace::from_headers;
const _: fn() -> Option<Trace> = Trace::from_environment;
const _: fn(&Trace) -> HeaderMap = Trace::headers;
const _: fn(&Trace) -> String = Trace::header;
const _: fn(&Trace) -> Span = Trace::span;

const _: fn(usize) -> Workers = Workers::new;

async fn workers_solve<T: Send + 'static>(
    it: &Workers,
    threads: usize,
    deadline: Option<Instant>,
    work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    super::send(Workers::solve::<T>(it, threads, deadline, work)).await
}

async fn workers_briefly<T: Send + 'static>(
    it: &Workers,
    work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    super::send(Workers::briefly::<T>(it, work)).await
}

async fn call_solve_in_foreground<T: Send + 'static>(
    solving: Solving,
    began: Instant,
    work: impl FnOnce(&Budget) -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    super::send(solve_in_foreground::<T>(solving, began, work)).await
}

fn call_impls(it: Call) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn cases_impls<P: Party>(it: Cases<P>) -> impl Send + Sync + Unpin {
    it
}

fn colony_args_impls(
    it: ColonyArgs,
) -> impl Args + Clone + Debug + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn completion_args_impls(
    it: CompletionArgs,
) -> impl Args + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn dialer_impls<'a>(
    it: Dialer<'a>,
) -> impl Clone + Copy + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn health_args_impls(
    it: HealthArgs,
) -> impl Args + Clone + Debug + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn identity_args_impls(
    it: IdentityArgs,
) -> impl Args
+ Clone
+ Debug
+ Default
+ FromArgMatches
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn journal_impls<P: Party>(it: Journal<P>) -> impl Send + Sync + Unpin {
    it
}

fn listen_args_impls(
    it: ListenArgs,
) -> impl Args + Clone + Debug + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn listening_impls(it: Listening) -> impl Send + Sync + Unpin {
    it
}

fn log_args_impls(
    it: LogArgs,
) -> impl Args + Clone + Debug + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn open_flights_impls(
    it: OpenFlights,
) -> impl Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error {
    it
}

fn options_impls(it: Options) -> impl From<Solving> {
    it
}

fn progress_impls(it: Progress) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn record_impls(
    it: Record,
) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn replica_impls(it: Replica) -> impl Send + Sync + Unpin {
    it
}

fn replicas_impls(it: Replicas) -> impl Send + Sync + Unpin {
    it
}

fn serve_args_impls(
    it: ServeArgs,
) -> impl Args + Clone + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn server_impls(it: Server) -> impl Send + Sync + Unpin {
    it
}

fn setting_impls<'a, P: Party>(it: Setting<'a, P>) -> impl Send + Sync + Unpin {
    it
}

fn setting_impls_2<'a, P: Party>(it: Setting<'a, P>) -> impl RefUnwindSafe + UnwindSafe
where
    P::Problem: RefUnwindSafe,
{
    it
}

fn solve_args_impls(
    it: SolveArgs,
) -> impl Args
+ Clone
+ Debug
+ Default
+ FromArgMatches
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn solver_impls(
    it: Solver,
) -> impl for<'any> From<&'any ColonyArgs> + for<'any> From<&'any SolverArgs> {
    it
}

fn solver_args_impls(
    it: SolverArgs,
) -> impl Args + Clone + Debug + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn solving_impls(
    it: Solving,
) -> impl Clone
+ Copy
+ Debug
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe
+ for<'any> From<&'any SolveArgs> {
    it
}

fn state_args_impls(
    it: StateArgs,
) -> impl Args + Clone + FromArgMatches + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn step_impls(
    it: Step,
) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn store_impls(it: Store) -> impl Clone + Send + Sync + Unpin {
    it
}

fn stored_impls<'de, P: Deserialize<'de>>(it: Stored<P>) -> impl Deserialize<'de> {
    it
}

fn stored_impls_2<P: Default>(it: Stored<P>) -> impl Default {
    it
}

fn stored_impls_3<P: RefUnwindSafe>(it: Stored<P>) -> impl RefUnwindSafe {
    it
}

fn stored_impls_4<P: Send>(it: Stored<P>) -> impl Send {
    it
}

fn stored_impls_5<P: Serialize>(it: Stored<P>) -> impl Serialize {
    it
}

fn stored_impls_6<P: Sync>(it: Stored<P>) -> impl Sync {
    it
}

fn stored_impls_7<P: Unpin>(it: Stored<P>) -> impl Unpin {
    it
}

fn stored_impls_8<P: UnwindSafe>(it: Stored<P>) -> impl UnwindSafe {
    it
}

fn trace_impls(
    it: Trace,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn workers_impls(it: Workers) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn exchange_solve_options_impls(
    it: exchange::SolveOptions,
) -> impl for<'any> From<&'any SolveArgs> {
    it
}
