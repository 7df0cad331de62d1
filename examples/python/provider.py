"""The least that a maintenance provider's own gRPC server must do, with stock grpcio.

Every check takes the same time and never waits, so there is nothing to store or to search.
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
from tailpact.exchange.v1 import exchange_pb2 as exchange
from tailpact.provider.v1 import negotiation_pb2 as api
from tailpact.provider.v1 import negotiation_pb2_grpc as api_grpc

TURNAROUND_MINUTES = 420
ROOM = 3.0
HALF_HOUR_SECONDS = 1800


class Provider(api_grpc.NegotiationServiceServicer):
    def __init__(self, think_seconds: float) -> None:
        self.think_seconds = think_seconds
        self.proposals: dict[tuple[str, int], exchange.Proposal] = {}

    def Open(self, request: api.OpenRequest, context: grpc.ServicerContext) -> api.OpenResponse:
        return api.OpenResponse()

    def Answer(
        self, request: api.AnswerRequest, context: grpc.ServicerContext
    ) -> api.AnswerResponse:
        if (request.round, request.exchange) == (1, 1):
            time.sleep(self.think_seconds)
        self.proposals[request.negotiation_id, request.round] = request.proposal
        answer = exchange.Answer()
        for visit in request.proposal.visits:
            ready = [landed + TURNAROUND_MINUTES for landed in visit.landed_minutes]
            answer.releases.add(tail=visit.tail, arrival=visit.arrival, ready_minutes=ready)
        return api.AnswerResponse(answer=answer)

    def Review(
        self, request: api.ReviewRequest, context: grpc.ServicerContext
    ) -> api.ReviewResponse:
        proposal = self.proposals[request.negotiation_id, request.round]
        start = proposal.horizon_start.seconds // HALF_HOUR_SECONDS * HALF_HOUR_SECONDS
        span = proposal.horizon_end.seconds - start
        outlook = exchange.Outlook()
        for station in sorted({visit.station for visit in proposal.visits}):
            entry = outlook.stations.add(station=station, room_ceiling=ROOM)
            entry.start.FromSeconds(start)
            entry.room.extend([ROOM] * (span // HALF_HOUR_SECONDS + 1))
            for hours in sorted({visit.workload_hours for visit in proposal.visits}):
                entry.quotes.add(workload_hours=hours, turnaround_minutes=TURNAROUND_MINUTES)
        return api.ReviewResponse(accepts=True, outlook=outlook)

    def Close(self, request: api.CloseRequest, context: grpc.ServicerContext) -> api.CloseResponse:
        return api.CloseResponse()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--listen", default="127.0.0.1:50052")
    parser.add_argument("--think", type=float, default=0, help="seconds for the first answer")
    args = parser.parse_args()
    server = grpc.server(ThreadPoolExecutor())
    api_grpc.add_NegotiationServiceServicer_to_server(Provider(args.think), server)
    port = server.add_insecure_port(args.listen)
    server.start()
    print(f"listening address={args.listen.rpartition(':')[0]}:{port}", file=sys.stderr, flush=True)
    server.wait_for_termination()


if __name__ == "__main__":
    main()
