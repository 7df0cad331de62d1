"""Drive tailpact over gRPC with stock grpcio, as a planning tool would.

The case is read here and sent in messages, so the services need no files.
README.md beside this file says how to generate the stubs and start the services.
"""

import argparse
import csv
import sys
import tomllib
from datetime import datetime
from pathlib import Path

import grpc
from tailpact.airline.v1 import case_pb2 as airline_case
from tailpact.airline.v1 import planning_pb2 as airline_api
from tailpact.airline.v1 import planning_pb2_grpc as airline_grpc
from tailpact.coordinator.v1 import coordinator_pb2 as coordinator_api
from tailpact.coordinator.v1 import coordinator_pb2_grpc as coordinator_grpc
from tailpact.exchange.v1 import exchange_pb2 as exchange
from tailpact.provider.v1 import case_pb2 as provider_case
from tailpact.provider.v1 import planning_pb2 as provider_api
from tailpact.provider.v1 import planning_pb2_grpc as provider_grpc

# A large case does not fit in grpcio's default of 4 MB.
CHANNEL_OPTIONS = [("grpc.max_receive_message_length", 256 << 20)]


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def refuse_rule_tables(folder: Path) -> None:
    """A plan that left them out would look as good as any other."""
    for entry in folder.iterdir():
        if entry.name.lower() == "rules":
            sys.exit(f"this example does not read {entry}")


def read_airline(folder: Path) -> airline_case.Case:
    refuse_rule_tables(folder)
    settings = tomllib.loads((folder / "airline.toml").read_text(encoding="utf-8"))
    case = airline_case.Case(settings=airline_case.Settings(**settings))
    for row in read_table(folder / "flights.csv"):
        case.flights.add(
            flight=row["flight"],
            origin=row["origin"],
            destination=row["destination"],
            departure=datetime.fromisoformat(row["departure"]),
            arrival=datetime.fromisoformat(row["arrival"]),
            fleet=row["fleet"],
            tail=row.get("tail", ""),
            fixed=row.get("fixed", "").lower() not in ("", "false", "no", "0"),
        )
    for row in read_table(folder / "aircraft.csv"):
        case.aircraft.add(
            tail=row["tail"],
            fleet=row["fleet"],
            airport=row["airport"],
            available=datetime.fromisoformat(row["available"]),
            flying_minutes=int(row["flying_minutes"]),
            takeoffs=int(row["takeoffs"]),
            counters_given=True,
            last_check=datetime.fromisoformat(row["last_check"]),
        )
    for row in read_table(folder / "delays.csv"):
        flight = row.pop("flight")
        case.delays.add(flight=flight, minutes=map(int, row.values()))
    return case


def read_provider(folder: Path) -> provider_case.Case:
    refuse_rule_tables(folder)
    settings = tomllib.loads((folder / "provider.toml").read_text(encoding="utf-8"))
    team_cost = {int(size): cost for size, cost in settings.pop("team_cost").items()}
    stations = settings.pop("station")
    return provider_case.Case(team_cost=team_cost, stations=stations, **settings)


def plan(folder: Path, addresses: argparse.Namespace) -> None:
    def connect(address: str) -> grpc.Channel:
        return grpc.insecure_channel(address, CHANNEL_OPTIONS)

    airline = airline_grpc.PlanningServiceStub(connect(addresses.airline))
    provider = provider_grpc.PlanningServiceStub(connect(addresses.provider))
    coordinator = coordinator_grpc.CoordinatorServiceStub(connect(addresses.coordinator))
    flights = read_airline(folder / "airline")
    rosters = read_provider(folder / "provider")

    # Each company on its own: a routing, then a staffing of its visits.
    routed = airline.Solve(airline_api.SolveRequest(case=flights))
    print(f"airline alone: {routed.plan.costs.airline_cost:.2f}")
    staffed = provider.Solve(provider_api.SolveRequest(case=rosters, proposal=routed.proposal))
    print(f"provider alone: {staffed.plan.costs.provider_cost:.2f}")

    # Each case goes to its own company. The coordinator gets only their ids.
    airline_id = airline.SubmitCase(airline_api.SubmitCaseRequest(case=flights)).case_id
    provider_id = provider.SubmitCase(provider_api.SubmitCaseRequest(case=rosters)).case_id
    start = coordinator_api.StartNegotiationRequest(
        airline_case_id=airline_id, provider_case_id=provider_id
    )
    negotiation = coordinator.StartNegotiation(start).negotiation_id
    watch = coordinator_api.WatchNegotiationRequest(negotiation_id=negotiation)
    try:
        for event in coordinator.WatchNegotiation(watch):
            if event.HasField("round"):
                verdict = coordinator_api.Verdict.Name(event.round.verdict)
                print(f"round {event.round.round}: {event.round.visits} visits, {verdict}")
            else:
                print(exchange.Outcome.Name(event.agreement.conclusion.outcome))
    except KeyboardInterrupt:
        cancel = coordinator_api.CancelNegotiationRequest(negotiation_id=negotiation)
        coordinator.CancelNegotiation(cancel)

    routing = airline.GetPlan(airline_api.GetPlanRequest(negotiation_id=negotiation)).plan
    staffing = provider.GetPlan(provider_api.GetPlanRequest(negotiation_id=negotiation)).plan
    print(f"airline negotiated: {routing.costs.airline_cost:.2f}")
    print(f"provider negotiated: {staffing.costs.provider_cost:.2f}")
    airline.DeleteCase(airline_api.DeleteCaseRequest(case_id=airline_id))
    provider.DeleteCase(provider_api.DeleteCaseRequest(case_id=provider_id))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="a folder with airline and provider")
    parser.add_argument("--coordinator", default="127.0.0.1:50050")
    parser.add_argument("--airline", default="127.0.0.1:50051")
    parser.add_argument("--provider", default="127.0.0.1:50052")
    args = parser.parse_args()
    try:
        plan(args.case, args)
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")


if __name__ == "__main__":
    main()
